#include "solver/linear/multigrid.hpp"

namespace finflow::solver {

Multigrid::Multigrid(const Grid& grid, const Partition& partition, MultigridSettings settings)
    : settings_(std::move(settings)) {
  // Among ranks, gathering a larger level costs less than the messages of the levels that it replaces. Each
  // rank solves the whole of a flat one, so that has to be small on many ranks.
  const int columns_per_rank = settings_.flat_coarsest ? 1 : 4;
  const int ranks = partition.rank_count();
  const int fewest_columns =
      ranks > 1 ? std::max(petsc_lu_columns, columns_per_rank * ranks) : eigen_lu_columns;
  levels_.push_back({partition, Stencil(partition.layout(), settings_.convects), {}, {}});
  do {
    const Grid fine = coarsenings_.empty() ? grid : coarsenings_.back().grid();
    const Partition& coarse = coarsenings_.emplace_back(fine, levels_.back().partition).partition();
    const Layout& layout = coarse.layout();
    levels_.push_back(
        {coarse, Stencil(layout, settings_.convects), Field<float>(layout), Field<float>(layout)});
  } while (mesh::column_count(coarsenings_.back().grid()) > fewest_columns);
  coarse_solver_ = std::make_unique<CoarseSolver>(levels_.back().partition, settings_.convects,
                                                  settings_.flat_coarsest, settings_.coarse_prefix);
}

void Multigrid::prepare() {
  const Profiled stage(phase());
  prepared_ = 0;
  prepare_levels(1);
}

void Multigrid::prepare_levels(std::size_t count) {
  for (; prepared_ < count; ++prepared_) {
    if (prepared_ == levels_.size()) {
      coarse_solver_->set_matrix(levels_.back().stencil);
      continue;
    }
    const Profiled event(Event::coarsen);
    if (prepared_ > 0)
      coarsenings_[prepared_ - 1].coarsen(levels_[prepared_ - 1].stencil, levels_[prepared_].stencil);
    factor_lines(levels_[prepared_].stencil);
  }
}

void Multigrid::smooth(std::size_t depth, const Field<float>& rhs, Field<float>& x, Sweep sweep) const {
  const Profiled event(Event::smooth);
  if (sweep != Sweep::from_zero) levels_[depth].partition.exchange(x);
  relax(levels_[depth].stencil, rhs, x, sweep);
}

// Corrects a smooth x by what solve_coarser(rhs, x) finds on the next level, and smooths it again.
template <class SolveCoarser>
void Multigrid::correct(std::size_t depth, const Field<float>& rhs, Field<float>& x,
                        const SolveCoarser& solve_coarser) {
  const Level& level = levels_[depth];
  Level& coarse = levels_[depth + 1];
  level.partition.exchange(x);
  coarsenings_[depth].restrict_residual(level.stencil, rhs, x, coarse.rhs);
  solve_coarser(coarse.rhs, coarse.x);
  // These ghosts only set slopes, so those from before the coarse level's last sweep will do.
  mesh::Halo slopes(coarse.x);
  if (depth + 2 < levels_.size() || settings_.flat_coarsest) slopes.wanted = {};
  coarse.partition.exchange({slopes});
  coarsenings_[depth].prolong(level.stencil, coarse.stencil, coarse.x, x);
  for (int sweep = 0; sweep <= settings_.extra_sweeps; ++sweep)
    smooth(depth, rhs, x, sweep % 2 == 0 ? Sweep::upstream : Sweep::downstream);
}

void Multigrid::cycle(std::size_t depth, const Field<float>& rhs, Field<float>& x, Sweep first) {
  if (depth + 1 == levels_.size()) {
    coarse_solver_->solve(levels_[depth].stencil, rhs, x);
    if (settings_.flat_coarsest) smooth(depth, rhs, x, Sweep::downstream);
    return;
  }
  smooth(depth, rhs, x, first);
  correct(depth, rhs, x, [&](const Field<float>& coarse_rhs, Field<float>& coarse_x) {
    cycle(depth + 1, coarse_rhs, coarse_x, Sweep::from_zero);
  });
}

void Multigrid::solve(const Field<float>& rhs, Field<float>& x, int cycles) {
  const Profiled stage(phase());
  prepare_levels(levels_.size() + 1);
  for (int done = 0; done < cycles; ++done)
    cycle(0, rhs, x, done == 0 ? Sweep::from_zero : Sweep::downstream);
}

void Multigrid::solve_locally(const Field<float>& rhs, Field<float>& x) {
  const Profiled stage(phase());
  prepare_levels(2);
  smooth(0, rhs, x, Sweep::from_zero);
  correct(0, rhs, x, [&](const Field<float>& coarse_rhs, Field<float>& coarse_x) {
    for (const Sweep sweep : {Sweep::from_zero, Sweep::upstream}) smooth(1, coarse_rhs, coarse_x, sweep);
  });
}

void Multigrid::solve_by_gradients(int steps, Field<float>& rhs, Field<float>& x, FaceField<float>& room) {
  const Profiled stage(Phase::pressure);
  const Profiled event(Event::projection);
  const Partition& partition = levels_.front().partition;
  const Layout& layout = partition.layout();
  Field<float>& guess = room[0];
  Field<float>& direction = room[1];
  Field<float>& product = room[2];  // -A direction, which is zero where there is no unknown
  const auto dot = [&](const Field<float>& first, const Field<float>& second) {
    return partition.sum(sum_over_planes(layout, [&](int i) {
      return sum_over_values(
          layout.plane, [a = first.plane(i), b = second.plane(i)](int n) { return double{a[n]} * b[n]; });
    }));
  };
  // to = kept to + share from
  const auto combine = [&](double kept, Field<float>& to, double share, const Field<float>& from) {
    pointwise(layout, std::tie(to, from),
              [a = static_cast<float>(kept), b = static_cast<float>(share)](float& out, float in) {
                out = a * out + b * in;
              });
  };
  mesh::clear(layout, x);
  double curvature = 0;
  for (int step = 0; step < steps; ++step) {
    solve(rhs, guess);
    combine(step > 0 ? dot(guess, product) / curvature : 0, direction, 1, guess);
    partition.exchange(direction);
    mesh::clear(layout, product);
    for_each_plane(layout,
                   [&](int i) { plane_residual(stencil(), i, product, direction, product.plane(i)); });
    curvature = -dot(direction, product);
    if (!(curvature > 0)) return;
    const double length = dot(direction, rhs) / curvature;
    combine(1, x, length, direction);
    combine(1, rhs, length, product);
  }
}

}  // namespace finflow::solver
