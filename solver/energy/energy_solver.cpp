#include "solver/energy/energy_solver.hpp"

#include <cmath>
#include <numeric>

namespace finflow::solver {

EnergySolver::EnergySolver(const Grid& grid, const Partition& partition, EnergyProblem problem,
                           Temperature& temperature)
    : partition_(partition),
      layout_(partition.layout()),
      theta_(temperature.theta),
      wall_thetas_(temperature.walls),
      renewal_(std::move(problem.renewal)),
      exit_line_(problem.exit_line.value_or(partition.cells()[X])),
      multigrid_(
          grid, partition,
          {.convects = true, .coarse_prefix = "energy_coarse_", .extra_sweeps = problem.storage ? 0 : 1}),
      equation_(grid, partition, problem, multigrid_.stencil(), wall_thetas_),
      residual_(layout_),
      step_(layout_),
      weights_(partition.cells()[X], 1) {
  const Field<float>& flux = multigrid_.stencil().flux[X];
  pointwise(layout_, std::tie(theta_, equation_.wall()),
            [](double& value, float wall) { value = wall >= 0 ? value : 0; });
  if (partition.holds_first_plane()) {
    const std::vector<float> owned = mesh::owned_places(layout_);
    std::copy(owned.begin(), owned.end(), theta_.plane(-1));
    capacity_rate_ = std::inner_product(owned.begin(), owned.end(), flux.plane(-1), 0.0);
  }
  capacity_rate_ = partition.sum(capacity_rate_);
  if (partition.periodic(X))
    decay_.emplace(grid, partition, flux, equation_.wall(), theta_, problem.period_factor);
  if (!problem.wall_groups.empty()) {
    wall_groups_.emplace(
        grid, partition, problem.wall_groups, equation_, capacity_rate_,
        [this](double x) { return decay_ ? decay_->factor(x) : 1; }, theta_);
  }
  update_theta();
  if (problem.storage) {
    inertia_ =
        std::make_unique<HeatInertia>(partition, std::move(*problem.storage), theta_, from_cells_to_walls());
    multigrid_.stencil().sink = Field<float>(layout_);
  } else {
    constexpr int short_history_depth = 6;
    accelerate(short_history_depth);
    multigrid_.prepare();
  }
}

void EnergySolver::take_coefficients() {
  if (!renewal_.write) return;
  renewal_.write(multigrid_.stencil().flux, multigrid_.stencil().link, equation_.wall());
  equation_.adapt_coefficients();
  if (renewal_.group_ratio && wall_groups_) wall_groups_->scale_conductances(renewal_.group_ratio);
}

void EnergySolver::renew() {
  take_coefficients();
  if (renewal_.write) multigrid_.prepare();
}

void EnergySolver::adopt_theta() {
  if (decay_) decay_->adopt(theta_);
  update_theta();
}

void EnergySolver::update_theta(const PlaneWork& write) {
  partition_.exchange({mesh::Halo(unknown(), 2)}, write);
  if (decay_) decay_->expand(theta_);
  if (wall_groups_) wall_groups_->expand(wall_thetas_);
}

void EnergySolver::take_step(int i) {
  for_each_value(layout_.plane,
                 [value = unknown().plane(i), step = step_.plane(i)](int n) { value[n] += step[n]; });
}

// Steps the scalar unknowns, and leaves the field's step to take_step(). Returns this rank's sum of the
// residuals' magnitudes.
double EnergySolver::correct(bool is_local) {
  const double unbalanced = equation_.find_residual(theta_, residual_, inertia_.get());
  if (wall_groups_) wall_groups_->plan_steps(theta_, residual_);
  if (decay_) decay_->weigh(residual_);
  is_local ? multigrid_.solve_locally(residual_, step_) : multigrid_.solve(residual_, step_);
  const double growth = decay_ && !inertia_ ? decay_->normalise(step_) : 1;
  if (wall_groups_) wall_groups_->take_steps(growth);
  return unbalanced;
}

EnergyResiduals EnergySolver::iterate() {
  // Closed eddies lose their heat slowly, which upwind sweeps overstate; a long history makes up for it.
  constexpr int long_history_depth = 24;
  if (calls_++ == short_history_iterations) accelerate(long_history_depth);
  if (!decay_) follow_decay();
  const double unbalanced = correct();
  for_each_plane(layout_, [&](int i) { take_step(i); });
  const double step_squared = acceleration_->extrapolate(weights_);
  update_theta();
  const auto cells = static_cast<double>(mesh::Box{{}, partition_.cells()}.cells());
  return {partition_.sum(unbalanced) / capacity_rate_, std::sqrt(step_squared / cells)};
}

void EnergySolver::advance(double length) {
  // The coarse levels serve mainly the solids, so they may lag behind the flow.
  constexpr int steps_per_coarsening = 8;
  if (decay_ && calls_ > 0) steer_decay(*decay_);
  take_coefficients();
  const bool new_rate = inertia_->next(length);
  if (new_rate && wall_groups_) wall_groups_->set_inertia(inertia_->of_solids());
  const bool coarsens = calls_++ % steps_per_coarsening == 0 || new_rate;
  update_theta([&](int i) {
    inertia_->follow_density(i);
    inertia_->write_sink(i, equation_.wall().plane(i), multigrid_.stencil().sink.plane(i));
    inertia_->begin(i, unknown().plane(i), scale(i), equation_.high_order(i));
    if (!coarsens) factor_lines(multigrid_.stencil(), i, LineSystem::smoothing);
  });
  if (coarsens) multigrid_.prepare();
  // The long waves cost the most messages, and one correction of them is enough.
  for (const bool is_local : {true, false}) {
    correct(is_local);
    update_theta([&](int i) { take_step(i); });
  }
}

void EnergySolver::accelerate(int history_depth) {
  std::vector<Anderson::Scalar> scalars;
  if (wall_groups_) scalars = wall_groups_->unknowns();
  if (decay_) scalars.push_back(decay_->unknown());
  acceleration_ = std::make_unique<Anderson>(
      partition_, std::vector<Anderson::Unknown>{{&unknown(), &step_, true}}, history_depth, scalars);
}

// In a deep coil theta falls by many decades, and the log-mean difference needs the last of them as
// accurately as the first. So the acceleration measures steps against the local size of theta.
void EnergySolver::follow_decay() {
  constexpr double smallest_theta = 1e-28;
  constexpr double tolerated_factor = 4;
  // The squared size of theta in each plane of the grid.
  const std::vector<double> sizes = plane_totals(partition_, [&](int i) {
    return sum_over_values(layout_.plane, [value = theta_.plane(i)](int n) { return value[n] * value[n]; });
  });
  std::vector<float> wanted(sizes.size());
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    wanted[i] = static_cast<float>(1 / std::clamp(std::sqrt(sizes[i] / sizes.front()), smallest_theta, 1.0));
  }
  const auto near = [&](float a, float b) { return a < tolerated_factor * b && b < tolerated_factor * a; };
  if (calls_ > 1 && std::ranges::equal(wanted, weights_, near)) return;
  weights_ = wanted;
  acceleration_->restart();
}

// In time, the rate of decay is steered so that the profile neither grows nor fades. The heat that the
// profile gives to the walls is made up by the decay. That part of its balance goes as the rate where
// convection carries the heat, and as its square where conduction does.
void EnergySolver::steer_decay(Decay& decay) {
  constexpr double rate_share_per_step = 0.1;
  constexpr double size_share_per_step = 0.05;
  std::array<double, 3> sums{
      sum_over_planes(layout_, [&](int i) { return inertia_->gained(i, unknown().plane(i)); }),
      sum_over_planes(layout_, [&](int i) { return equation_.into_walls(theta_, i) / scale(i); }),
      partition_.holds_first_plane() ? equation_.convected(theta_, -1) : 0};
  partition_.sum(sums);
  const auto [gained, given, entering] = sums;
  *decay.unknown().value -= rate_share_per_step * gained / std::max(given, std::abs(gained));

  // The bulk theta at the period's beginning goes slowly to 1. Scaling all unknowns alike changes nothing
  // else.
  const double factor = std::pow(capacity_rate_ / entering, size_share_per_step);
  for_each_plane(layout_, [&](int i) { inertia_->rescale(i, unknown().plane(i), factor); });
  if (!wall_groups_) return;
  for (const Anderson::Scalar& wall : wall_groups_->unknowns()) *wall.value *= factor;
}

// This rank's share of the heat through a grid line along x [W/K].
double EnergySolver::through(int line) const {
  const int i = line - 1 - partition_.owned().begin[X];
  if (i < (partition_.holds_first_plane() ? -1 : 0) || i >= layout_.size[X]) return 0;
  return equation_.convected(theta_, i) + equation_.conducted(theta_, i);
}

std::vector<double> EnergySolver::bulk_thetas() const {
  std::vector<double> bulk(partition_.cells()[X] + 1);
  for_each_plane(layout_, partition_.holds_first_plane() ? -1 : 0, layout_.size[X], [&](int i) {
    const int line = partition_.owned().begin[X] + i + 1;
    if (line < exit_line_ || decay_) bulk[line] = equation_.convected(theta_, i) / capacity_rate_;
  });
  if (!decay_) std::fill(bulk.begin() + exit_line_, bulk.end(), through(exit_line_) / capacity_rate_);
  partition_.sum(bulk);
  return bulk;
}

double EnergySolver::outlet_theta() const {
  return decay_ ? decay_->period_factor() : partition_.sum(through(exit_line_)) / capacity_rate_;
}

double EnergySolver::from_cells_to_walls() const {
  return partition_.sum(sum_over_planes(layout_, [&](int i) { return equation_.into_walls(theta_, i); }));
}

// In time, a group of walls lags behind the heat that it takes.
double EnergySolver::into_walls() const {
  return wall_groups_ && !inertia_ ? wall_groups_->passed_on() : from_cells_to_walls();
}

double EnergySolver::imbalance() const {
  const double released = sum_over_planes(layout_, [&](int i) {
    if (partition_.owned().begin[X] + i >= exit_line_) return 0.0;
    return equation_.from_source(i) - (inertia_ ? inertia_->stored(i, theta_.plane(i)) : 0);
  });
  return partition_.sum(through(0) + released - through(exit_line_)) / into_walls() - 1;
}

}  // namespace finflow::solver
