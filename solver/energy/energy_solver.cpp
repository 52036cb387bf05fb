#include "solver/energy/energy_solver.hpp"

#include <cmath>
#include <numeric>

namespace finflow::solver {

EnergySolver::EnergySolver(const Grid& grid, const Partition& partition, EnergyProblem problem,
                           Temperature& temperature)
    : partition_(partition),
      theta_(temperature.theta),
      wall_thetas_(temperature.walls),
      multigrid_(grid, partition, {.convects = true, .coarse_prefix = "energy_coarse_", .extra_sweeps = 1}),
      equation_(grid, partition, problem, multigrid_.stencil(), wall_thetas_),
      residual_(partition.layout()),
      step_(partition.layout()),
      weights_(partition.layout().size[X], 1) {
  const Layout& layout = partition.layout();
  const Stencil& stencil = multigrid_.stencil();
  multigrid_.prepare();
  for_each_plane(layout, [&](int i) {
    for_each_value(layout.plane, [value = theta_.plane(i), sink = stencil.sink.plane(i)](int n) {
      value[n] = sink[n] >= 0 ? value[n] : 0;
    });
  });
  if (partition.holds_first_plane()) {
    const std::vector<float> owned = mesh::owned_places(layout);
    std::copy(owned.begin(), owned.end(), theta_.plane(-1));
    capacity_rate_ = std::inner_product(owned.begin(), owned.end(), stencil.flux[X].plane(-1), 0.0);
  }
  capacity_rate_ = partition.sum(capacity_rate_);
  if (partition.periodic(X)) decay_.emplace(grid, partition, stencil.flux[X], stencil.sink, theta_);
  if (!problem.wall_groups.empty()) {
    wall_groups_.emplace(
        grid, partition, problem.wall_groups, stencil, capacity_rate_,
        [this](double x) { return decay_ ? decay_->factor(x) : 1; }, theta_);
  }
  constexpr int history_depth = 6;
  accelerate(history_depth);
  update_theta();
}

void EnergySolver::accelerate(int history_depth) {
  std::vector<Anderson::Scalar> scalars;
  if (wall_groups_) scalars = wall_groups_->unknowns();
  if (decay_) scalars.push_back(decay_->unknown());
  acceleration_ = std::make_unique<Anderson>(
      partition_, std::vector<Anderson::Unknown>{{&unknown(), &step_, true}}, history_depth, scalars);
}

void EnergySolver::renew(const std::function<void(Stencil&)>& write,
                         const std::function<double(double)>& group_ratio) {
  write(multigrid_.stencil());
  equation_.adopt(multigrid_.stencil());
  multigrid_.prepare();
  if (wall_groups_) wall_groups_->scale_conductances(group_ratio);
}

void EnergySolver::update_theta() {
  if (decay_) {
    decay_->expand(theta_);
  } else {
    partition_.exchange(theta_, 2);
  }
  if (wall_groups_) wall_groups_->expand(wall_thetas_);
}

// In a deep coil theta falls by many decades, and the log-mean difference needs the last of them as
// accurately as the first. So the acceleration measures steps against the local size of theta.
void EnergySolver::follow_decay() {
  constexpr double smallest_theta = 1e-28;
  constexpr double tolerated_factor = 4;
  // The squared size of theta in each plane of the grid.
  const std::vector<double> sizes = plane_totals(partition_, [&](int i) {
    return sum_over_values(partition_.layout().plane,
                           [value = theta_.plane(i)](int n) { return value[n] * value[n]; });
  });
  std::vector<float> wanted(sizes.size());
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    wanted[i] = static_cast<float>(1 / std::clamp(std::sqrt(sizes[i] / sizes.front()), smallest_theta, 1.0));
  }
  const auto near = [&](float a, float b) { return a < tolerated_factor * b && b < tolerated_factor * a; };
  if (all_weights_.size() == wanted.size() &&
      std::equal(wanted.begin(), wanted.end(), all_weights_.begin(), near))
    return;
  all_weights_ = wanted;
  std::copy_n(&wanted[partition_.owned().begin[X]], weights_.size(), weights_.begin());
  acceleration_->restart();
}

EnergyResiduals EnergySolver::iterate() {
  // Closed eddies lose their heat slowly, which upwind sweeps overstate; a long history makes up for it.
  constexpr int usual_iterations = 50;
  constexpr int long_history_depth = 24;
  if (++iterations_ == usual_iterations) accelerate(long_history_depth);
  if (!decay_) follow_decay();
  const double unbalanced = equation_.find_residual(theta_, residual_);
  if (wall_groups_) wall_groups_->plan_steps(equation_, theta_, residual_);
  if (decay_) decay_->weigh(residual_);
  multigrid_.solve(residual_, step_);
  const double growth = decay_ ? decay_->normalise(step_) : 1;
  if (wall_groups_) wall_groups_->take_steps(growth);
  for_each_plane(partition_.layout(), [&](int i) {
    for_each_value(partition_.layout().plane,
                   [value = unknown().plane(i), step = step_.plane(i)](int n) { value[n] += step[n]; });
  });
  const double step_squared = acceleration_->extrapolate(weights_);
  update_theta();
  const auto cells = static_cast<double>(mesh::Box{{}, partition_.cells()}.cells());
  return {partition_.sum(unbalanced) / capacity_rate_, std::sqrt(step_squared / cells)};
}

std::vector<double> EnergySolver::bulk_thetas() const {
  const Layout& layout = partition_.layout();
  std::vector<double> bulk(partition_.cells()[X] + 1);
  for_each_plane(layout, partition_.holds_first_plane() ? -1 : 0, layout.size[X], [&](int i) {
    bulk[partition_.owned().begin[X] + i + 1] = equation_.convected(theta_, i) / capacity_rate_;
  });
  partition_.sum(bulk);
  return bulk;
}

double EnergySolver::outlet_theta() const {
  if (decay_) return decay_->period_factor();
  const int last = partition_.layout().size[X] - 1;
  return partition_.sum(partition_.holds_outlet() ? equation_.convected(theta_, last) : 0) / capacity_rate_;
}

double EnergySolver::into_walls() const {
  if (wall_groups_) return wall_groups_->passed_on();
  return partition_.sum(
      sum_over_planes(partition_.layout(), [&](int i) { return equation_.into_walls(theta_, i); }));
}

double EnergySolver::imbalance() const {
  const auto through = [&](int i) { return equation_.convected(theta_, i) + equation_.conducted(theta_, i); };
  const double entering = partition_.holds_first_plane() ? through(-1) : 0;
  const double leaving = partition_.holds_last_plane() ? through(partition_.layout().size[X] - 1) : 0;
  return std::abs(partition_.sum(entering + equation_.from_sources() - leaving) / into_walls() - 1);
}

}  // namespace finflow::solver
