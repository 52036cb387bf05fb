#include "solver/time/heat_stepper.hpp"

#include <cmath>
#include <numeric>

#include "solver/flow/continuity.hpp"

namespace finflow::solver {
namespace {

void copy_links(const Layout& layout, const FaceField<float>& from, FaceField<float>& to) {
  for_each_plane(layout, -1, layout.size[X], [&](int i) {
    for (const Axis axis : all_axes) std::copy_n(from[axis].plane(i), layout.plane, to[axis].plane(i));
  });
}

}  // namespace

HeatStepper::HeatStepper(Model& model, const HeatProperties& properties, EnergyProblem problem)
    : model_(model),
      partition_(model.partition()),
      layout_(partition_.layout()),
      temperature_(model.temperature()),
      volume_capacity_(model.problem().density * properties.specific_heat),
      steady_(layout_, false, false),
      equation_(model.grid(), partition_, problem, steady_, temperature_.walls),
      multigrid_(model.grid(), partition_, {.convects = true, .coarse_prefix = "energy_coarse_"}),
      capacity_(mesh::open_volumes(model.domain(), partition_)),
      before_(layout_),
      target_(layout_),
      residual_(layout_),
      change_(layout_),
      solid_capacities_(layout_.size[X]),
      passing_air_(model.domain(), partition_) {}

HeatStepper::HeatStepper(Model& model, const HeatProperties& properties, double solid_time,
                         double period_factor)
    : HeatStepper(
          model, properties,
          EnergyProblem{mesh::heat_conductances(model.domain(), model.partition(), properties.conductivity),
                        mesh::make_face_field<float>(model.partition().layout()), properties.convection,
                        model.problem().high_order}) {
  for (const Axis axis : all_axes) {
    multigrid_.stencil().link[axis] = steady_.link[axis].alias();
    multigrid_.stencil().flux[axis] = steady_.flux[axis].alias();
  }
  if (model.domain().sheet) {
    plain_links_ = mesh::make_face_field<float>(layout_);
    copy_links(layout_, steady_.link, plain_links_);
  }
  take_flow();
  if (partition_.holds_first_plane()) {
    const std::vector<float> owned = mesh::owned_places(layout_);
    std::copy(owned.begin(), owned.end(), temperature_.theta.plane(-1));
    capacity_rate_ = std::inner_product(owned.begin(), owned.end(), steady_.flux[X].plane(-1), 0.0);
  }
  capacity_rate_ = partition_.sum(capacity_rate_);
  if (partition_.periodic(X)) start_decay(period_factor);
  if (!properties.wall_groups.empty()) {
    wall_groups_.emplace(
        model.grid(), partition_, properties.wall_groups, steady_, capacity_rate_,
        [this](double x) { return decay_ ? decay_->factor(x) : 1; }, temperature_.theta);
  }
  update_theta();
  set_capacities(solid_time);
}

void HeatStepper::start_decay(double period_factor) {
  Decay& decay = decay_.emplace(model_.grid(), partition_, steady_.flux[X], steady_.sink, temperature_.theta);
  *decay.unknown().value = std::log(-std::log(period_factor) / model_.grid()[X].length());
  adopt_theta();
}

void HeatStepper::adopt_theta() {
  for_each_plane(layout_, [&](int i) {
    for_each_value(layout_.plane, [value = unknown().plane(i), theta = temperature_.theta.plane(i),
                                   factor = scale(i)](int n) { value[n] = theta[n] / factor; });
  });
  update_theta();
}

// The solids' response time is the heat that they hold, over that which passes through them.
void HeatStepper::set_capacities(double solid_time) {
  const mesh::Box& owned = partition_.owned();
  const mesh::Materials materials(model_.domain(), owned);
  const auto solid = [&](int i, int j, int k) {
    return !materials.fluid({owned.begin[X] + i, owned.begin[Y] + j, k});
  };
  std::vector<double> held(layout_.size[X]);
  mesh::for_each_cell(layout_, [&](int i, int j, int k) {
    if (solid(i, j, k)) held[i] += capacity_[layout_.at(i, j, k)] * temperature_.theta[layout_.at(i, j, k)];
  });
  const double all_held = partition_.sum(std::accumulate(held.begin(), held.end(), 0.0));
  const double heat = into_walls();
  const double of_solids = std::max(all_held > 0 ? solid_time * heat / all_held : 0, volume_capacity_);
  mesh::for_each_cell(layout_, [&](int i, int j, int k) {
    float& capacity = capacity_[layout_.at(i, j, k)];
    capacity *= static_cast<float>(solid(i, j, k) ? of_solids : volume_capacity_);
    if (solid(i, j, k)) solid_capacities_[i] += capacity;
  });
}

void HeatStepper::take_flow() {
  for (const Axis axis : all_axes) {
    compute_flux(layout_, volume_capacity_, model_.metrics().open_area[axis], model_.flow().velocity[axis],
                 steady_.flux[axis]);
  }
  if (!plain_links_[X].empty()) {
    copy_links(layout_, plain_links_, steady_.link);
    passing_air_.allow_for(steady_.flux, steady_.link);
  }
  equation_.adopt(steady_);
}

void HeatStepper::prepare_operator(bool new_rate) {
  if (new_rate) {
    for_each_plane(layout_, [&](int i) {
      for_each_value(layout_.plane, [sink = multigrid_.stencil().sink.plane(i), wall = steady_.sink.plane(i),
                                     capacity = capacity_.plane(i), rate = static_cast<float>(step_.rate())](
                                        int n) { sink[n] = wall[n] + rate * capacity[n]; });
    });
    std::vector<double> inertia = solid_capacities_;
    for (double& of_plane : inertia) of_plane *= step_.rate();
    if (wall_groups_) wall_groups_->set_inertia(inertia);
  }
  // The coarse levels serve mainly the solids, so they may lag behind the flow.
  constexpr int steps_per_coarsening = 8;
  if (steps_++ % steps_per_coarsening == 0 || new_rate) {
    multigrid_.prepare();
  } else {
    factor_lines(multigrid_.stencil());
  }
}

// theta over the unknown, in an owned plane.
double HeatStepper::scale(int i) const {
  return decay_ ? decay_->factor(model_.grid()[X].centre(partition_.owned().begin[X] + i)) : 1;
}

void HeatStepper::update_theta() {
  if (decay_) {
    decay_->expand(temperature_.theta);
  } else {
    partition_.exchange(temperature_.theta, 2);
  }
  if (wall_groups_) wall_groups_->expand(temperature_.walls);
}

void HeatStepper::advance(double length) {
  if (decay_ && steps_ > 0) {
    steer(*decay_);
    normalise();
  }
  take_flow();
  prepare_operator(step_.next(length));
  for_each_plane(layout_, [&](int i) {
    step_.begin(layout_.plane, unknown().plane(i), before_.plane(i),
                model_.problem().high_order(model_.grid()[X].centre(partition_.owned().begin[X] + i)),
                [targets = target_.plane(i)](Index n, float target) { targets[n] = target; });
  });
  update_theta();
  iterate();
  iterate();
}

void HeatStepper::iterate() {
  equation_.find_residual(temperature_.theta, residual_);
  for_each_plane(layout_, [&](int i) {
    for_each_value(layout_.plane,
                   [residual = residual_.plane(i), capacity = capacity_.plane(i), target = target_.plane(i),
                    value = unknown().plane(i), rate = static_cast<float>(step_.rate() * scale(i))](int n) {
                     residual[n] += rate * capacity[n] * static_cast<float>(target[n] - value[n]);
                   });
  });
  if (wall_groups_) {
    wall_groups_->plan_steps(equation_, temperature_.theta, residual_);
    wall_groups_->take_steps(1);
  }
  if (decay_) decay_->weigh(residual_);
  multigrid_.solve(residual_, change_);
  for_each_plane(layout_, [&](int i) {
    for_each_value(layout_.plane,
                   [value = unknown().plane(i), change = change_.plane(i)](int n) { value[n] += change[n]; });
  });
  update_theta();
}

// The heat that the profile gives to the walls is made up by the decay. That part of its balance goes as the
// rate where convection carries the heat, and as its square where conduction does.
void HeatStepper::steer(Decay& decay) {
  constexpr double share_per_step = 0.1;
  const double gained = partition_.sum(sum_over_planes(layout_, [&](int i) {
    return sum_over_values(
        layout_.plane, [capacity = capacity_.plane(i), value = unknown().plane(i),
                        before = before_.plane(i)](int n) { return capacity[n] * (value[n] - before[n]); });
  })) / step_.length();
  const double given = partition_.sum(sum_over_planes(
      layout_, [&](int i) { return equation_.into_walls(temperature_.theta, i) / scale(i); }));
  *decay.unknown().value -= share_per_step * gained / std::max(given, std::abs(gained));
}

// Takes the bulk theta at the period's beginning slowly to 1. Scaling all unknowns alike changes nothing
// else.
void HeatStepper::normalise() {
  constexpr double share_per_step = 0.05;
  const double entering =
      partition_.sum(partition_.holds_first_plane() ? equation_.convected(temperature_.theta, -1) : 0);
  const double factor = std::pow(capacity_rate_ / entering, share_per_step);
  for_each_plane(layout_, [&](int i) {
    for_each_value(layout_.plane, [=, value = unknown().plane(i), before = before_.plane(i)](int n) {
      value[n] *= factor;
      before[n] = static_cast<float>(factor * before[n]);
    });
  });
  if (!wall_groups_) return;
  for (const Anderson::Scalar& wall : wall_groups_->unknowns()) *wall.value *= factor;
}

double HeatStepper::into_walls() const {
  return partition_.sum(
      sum_over_planes(layout_, [&](int i) { return equation_.into_walls(temperature_.theta, i); }));
}

HeatBudget HeatStepper::budget(int exit) const {
  const Field<double>& theta = temperature_.theta;
  const int lines = partition_.cells()[X] + 1;
  // The heat convected through each grid line, then that conducted, and then that stored behind it.
  std::vector<double> flows(std::size_t{3} * lines);
  for_each_plane(layout_, partition_.holds_first_plane() ? -1 : 0, layout_.size[X], [&](int i) {
    const int line = partition_.owned().begin[X] + i + 1;
    if (line > exit) return;
    flows[line] = equation_.convected(theta, i);
    if (line == 0 || line == exit) flows[lines + line] = equation_.conducted(theta, i);
    if (line == 0) return;
    flows[2 * lines + line] =
        step_.rate() * sum_over_values(layout_.plane, [capacity = capacity_.plane(i), value = theta.plane(i),
                                                       target = target_.plane(i), factor = scale(i)](int n) {
          return capacity[n] * (value[n] - factor * target[n]);
        });
  });
  partition_.sum(flows);
  const double leaving = flows[exit] + flows[lines + exit];
  const double stored = std::accumulate(flows.begin() + 2 * lines, flows.end(), 0.0);

  HeatBudget budget{{},
                    wall_groups_ ? wall_groups_->thetas() : std::vector<double>(),
                    decay_ ? decay_->period_factor() : leaving / capacity_rate_,
                    (flows[0] + flows[lines] - leaving - stored) / into_walls() - 1};
  for (int line = 0; line < lines; ++line)
    budget.bulk_thetas.push_back(line < exit || decay_ ? flows[line] / capacity_rate_ : budget.outlet_theta);
  return budget;
}

}  // namespace finflow::solver
