#include "solver/linear/multigrid.hpp"

#include "solver/linear/coarse_solver.hpp"

namespace finflow::solver {

Multigrid::Multigrid(const Grid& grid, const Partition& partition, MultigridSettings settings)
    : settings_(std::move(settings)) {
  // Among ranks, gathering a larger level costs less than the messages of the levels that it replaces.
  const bool shared = partition.rank_count() > 1;
  const int fewest_columns = shared ? std::max(256, 4 * partition.rank_count()) : 64;
  levels_.push_back({partition, Stencil(partition.layout(), settings_.convects), {}, {}});
  do {
    const Grid fine = coarsenings_.empty() ? grid : coarsenings_.back().grid();
    const Partition& coarse = coarsenings_.emplace_back(fine, levels_.back().partition).partition();
    const Layout& layout = coarse.layout();
    levels_.push_back(
        {coarse, Stencil(layout, settings_.convects), Field<float>(layout), Field<float>(layout)});
  } while (mesh::column_count(coarsenings_.back().grid()) > fewest_columns);
  coarse_solver_ = shared ? gathering_solver(coarsenings_.back().grid(), levels_.back().partition, settings_)
                          : direct_solver(levels_.back().partition, settings_);
}

Multigrid::~Multigrid() = default;

void Multigrid::prepare() {
  for (std::size_t depth = 0; depth < levels_.size(); ++depth) {
    if (depth > 0) coarsenings_[depth - 1].coarsen(levels_[depth - 1].stencil, levels_[depth].stencil);
    factor_lines(levels_[depth].stencil);
  }
  coarse_solver_->set_matrix(levels_.back().stencil);
}

void Multigrid::solve(const Field<float>& rhs, Field<float>& x, int cycles) {
  for (int done = 0; done < cycles; ++done) cycle(0, rhs, x, done == 0);
}

void Multigrid::cycle(std::size_t depth, const Field<float>& rhs, Field<float>& x, bool from_zero,
                      bool local) {
  const Level& level = levels_[depth];
  const auto smooth = [&](Sweep sweep) {
    if (sweep != Sweep::from_zero) level.partition.exchange(x);
    relax(level.stencil, rhs, x, sweep);
  };
  if (local && depth > 0) {
    smooth(Sweep::from_zero);
    smooth(Sweep::upstream);
    return;
  }
  if (depth + 1 == levels_.size()) {
    coarse_solver_->solve(level.stencil, rhs, x);
    if (settings_.flat_coarsest) smooth(Sweep::downstream);
    return;
  }
  smooth(from_zero ? Sweep::from_zero : Sweep::downstream);
  Level& coarse = levels_[depth + 1];
  level.partition.exchange(x);
  coarsenings_[depth].restrict_residual(level.stencil, rhs, x, coarse.rhs);
  cycle(depth + 1, coarse.rhs, coarse.x, true, local);
  // These ghosts only set slopes, so those from before the coarse level's last sweep will do.
  mesh::Halo slopes(coarse.x);
  if (depth + 2 < levels_.size() || settings_.flat_coarsest) slopes.wanted = {};
  coarse.partition.exchange({slopes});
  coarsenings_[depth].prolong(level.stencil, coarse.stencil, coarse.x, x);
  for (int sweep = 0; sweep <= settings_.extra_sweeps; ++sweep) {
    smooth(sweep % 2 == 0 ? Sweep::upstream : Sweep::downstream);
  }
}

}  // namespace finflow::solver
