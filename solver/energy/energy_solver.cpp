#include "solver/energy/energy_solver.hpp"

#include <cmath>
#include <numeric>

namespace finflow::solver {

constexpr int history_depth = 6;

EnergySolver::EnergySolver(const Grid& grid, const Partition& partition, EnergyProblem problem,
                           Field<double>& theta)
    : partition_(partition),
      theta_(theta),
      multigrid_(grid, partition, {.convects = true, .coarse_prefix = "energy_coarse_", .extra_sweeps = 1}),
      equation_(grid, partition, std::move(problem), multigrid_.stencil()),
      residual_(partition.layout()),
      step_(partition.layout()),
      acceleration_(partition, {{&theta, &step_, true}}, history_depth),
      weights_(partition.layout().size[X], 1) {
  const Layout& layout = partition.layout();
  const Stencil& stencil = multigrid_.stencil();
  multigrid_.prepare();
  for_each_plane(layout, [&](int i) {
    for_each_value(layout.plane, [value = theta.plane(i), sink = stencil.sink.plane(i)](int n) {
      value[n] = sink[n] >= 0 ? value[n] : 0;
    });
  });
  if (partition.holds_inlet()) {
    const std::vector<float> owned = mesh::owned_places(layout);
    std::copy(owned.begin(), owned.end(), theta.plane(-1));
    capacity_rate_ = std::inner_product(owned.begin(), owned.end(), stencil.flux[X].plane(-1), 0.0);
  }
  capacity_rate_ = partition.sum(capacity_rate_);
  partition.exchange(theta, 2);
}

// In a deep coil theta falls by many decades, and the log-mean difference needs the last of them as
// accurately as the first. So the acceleration measures steps against the local size of theta.
void EnergySolver::follow_decay() {
  constexpr double smallest_theta = 1e-28;
  constexpr double tolerated_factor = 4;
  const Layout& layout = partition_.layout();
  const int first = partition_.owned().begin[X];
  // The squared size of theta in each plane of the grid.
  std::vector<double> sizes(partition_.cells()[X]);
  for_each_plane(layout, [&](int i) {
    sizes[first + i] =
        sum_over_values(layout.plane, [value = theta_.plane(i)](int n) { return value[n] * value[n]; });
  });
  partition_.sum(sizes);
  std::vector<float> wanted(sizes.size());
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    wanted[i] = static_cast<float>(1 / std::clamp(std::sqrt(sizes[i] / sizes.front()), smallest_theta, 1.0));
  }
  const auto near = [&](float a, float b) { return a < tolerated_factor * b && b < tolerated_factor * a; };
  if (all_weights_.size() == wanted.size() &&
      std::equal(wanted.begin(), wanted.end(), all_weights_.begin(), near))
    return;
  all_weights_ = wanted;
  std::copy_n(&wanted[first], weights_.size(), weights_.begin());
  acceleration_.restart();
}

EnergyResiduals EnergySolver::iterate() {
  // Closed eddies lose their heat slowly, which upwind sweeps overstate; a long history makes up for it.
  constexpr int usual_iterations = 50;
  constexpr int long_history_depth = 24;
  if (++iterations_ == usual_iterations)
    acceleration_ = Anderson(partition_, {{&theta_, &step_, true}}, long_history_depth);
  follow_decay();
  const double unbalanced = equation_.gain(theta_, residual_);
  multigrid_.solve(residual_, step_);
  for_each_plane(partition_.layout(), [&](int i) {
    for_each_value(partition_.layout().plane,
                   [value = theta_.plane(i), step = step_.plane(i)](int n) { value[n] += step[n]; });
  });
  const double step_squared = acceleration_.extrapolate(weights_);
  partition_.exchange(theta_, 2);
  const auto cells = static_cast<double>(mesh::Box{{}, partition_.cells()}.cells());
  return {partition_.sum(unbalanced) / capacity_rate_, std::sqrt(step_squared / cells)};
}

std::vector<double> EnergySolver::bulk_thetas() const {
  const Layout& layout = partition_.layout();
  std::vector<double> bulk(partition_.cells()[X] + 1);
  for_each_plane(layout, partition_.holds_inlet() ? -1 : 0, layout.size[X], [&](int i) {
    bulk[partition_.owned().begin[X] + i + 1] = equation_.convected(theta_, i) / capacity_rate_;
  });
  partition_.sum(bulk);
  return bulk;
}

double EnergySolver::outlet_theta() const {
  const int last = partition_.layout().size[X] - 1;
  return partition_.sum(partition_.holds_outlet() ? equation_.convected(theta_, last) : 0) / capacity_rate_;
}

double EnergySolver::imbalance() const {
  const double entering =
      partition_.holds_inlet() ? equation_.convected(theta_, -1) + equation_.conducted(theta_, -1) : 0;
  const double walls = into_walls();
  return std::abs(
      (partition_.sum(entering + equation_.from_sources()) - outlet_theta() * capacity_rate_ - walls) /
      walls);
}

}  // namespace finflow::solver
