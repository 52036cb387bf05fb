#include "solver/flow/flow_level.hpp"

#include <numeric>

namespace finflow::solver {

void set_inlet(const mesh::FlowGrid& grid, const FlowProblem& problem, FlowState& state) {
  const Layout& layout = grid.partition.layout();
  for (int k = 0; k < layout.size[Z] && grid.partition.holds_inlet(); ++k) {
    for (int j = -1; j <= layout.size[Y]; ++j) {
      if (grid.metrics.open_area[X][layout.at(-1, j, k)] == 0) continue;
      state.velocity[X][layout.at(-1, j, k)] =
          problem.inlet_velocity(node_position(grid.grid, grid.partition, X, {-1, j, k}));
    }
  }
}

FlowLevel::FlowLevel(const mesh::FlowGrid& grid, const FlowProblem& problem, Convection convection,
                     Coupling coupling, FlowState& state)
    : grid_(grid),
      problem_(problem),
      coupling_(coupling),
      state_(state),
      halo_depth_(convection == Convection::power_law ? 1 : 2),
      momentum_(grid, problem, convection, coupling),
      step_(grid.partition.layout()),
      rhs_(grid.partition.layout()),
      pressure_solver_(grid.grid, grid.partition,
                       {.coarse_prefix = "pressure_coarse_", .flat_coarsest = true}),
      inverse_section_(
          by_cell_widths(grid.grid, grid.partition, [](double y, double z) { return 1 / (y * z); })) {
  set_inlet(grid, problem, state);
  if (grid.partition.periodic(X)) flow_rate.emplace(grid, problem);
  for (const Axis axis : all_axes)
    pointwise(grid.partition.layout(), std::tie(state.velocity[axis], grid.metrics.open_area[axis]),
              [](double& velocity, float open) { velocity = open > 0 ? velocity : 0; });
  update_ghosts();
}

void FlowLevel::update_ghosts(Ghosts ghosts, const PlaneWork& write) {
  const Partition& partition = grid_.partition;
  const Layout& layout = partition.layout();
  if (ghosts == Ghosts::none) {
    for_each_plane(layout, write);
    return;
  }
  FaceField<double>& velocity = state_.velocity;
  const auto halo = [&](Axis axis) {
    return mesh::Halo(velocity[axis], halo_depth_)
        .rounded(ghosts != Ghosts::exact)
        .nearest(ghosts == Ghosts::nearest);
  };
  // A level that corrects a finer one holds only a change of the pressure.
  const bool corrects = !source.cells.empty();
  partition.exchange(
      {halo(X), halo(Y), halo(Z), mesh::Halo(state_.pressure).rounded(corrects && ghosts != Ghosts::exact)},
      write);
  if (partition.periodic(X)) {
    const auto shift = [&](int i, double by) {
      for_each_value(layout.plane, [=, ghost = state_.pressure.plane(i)](int n) { ghost[n] += by; });
    };
    if (partition.holds_first_plane()) shift(-1, state_.drop);
    if (partition.holds_last_plane()) shift(layout.size[X], -state_.drop);
  }
  if (partition.holds_outlet()) {
    // Fluid that comes back in brings no momentum, so backflow cannot feed itself.
    for_each_value(layout.plane, [last = state_.velocity[X].plane(layout.size[X] - 1),
                                  ghost = state_.velocity[X].plane(layout.size[X])](int n) {
      ghost[n] = positive_part(last[n]);
    });
  }
}

// Adds change(n) to plane i of the state and of the sum of steps.
template <class Change>
void FlowLevel::add_change(int location, int i, Change change) {
  const int count = grid_.partition.layout().plane;
  double* values = (location == mesh::centred ? state_.pressure : state_.velocity[location]).plane(i);
  Field<float>& total = location == mesh::centred ? step_sum.cells : step_sum.faces[location];
  if (total.empty()) {
    for_each_value(count, [=](Index n) { values[n] += change(n); });
    return;
  }
  for_each_value(count, [=, sums = total.plane(i)](Index n) {
    const float step = change(n);
    values[n] += step;
    sums[n] += step;
  });
}

Imbalance FlowLevel::smooth(const Damping& damping, const StepPlan& plan) {
  constexpr float textbook_pressure_relaxation = 0.3F;
  const bool textbook = coupling_ == Coupling::textbook;
  Imbalance imbalance;
  FaceField<float>& change = step_.faces;
  if (coupling_ == Coupling::time_step) {
    momentum_.march(state_, source.faces, damping, change,
                    plan.renews_response ? &pressure_solver_.stencil().link : nullptr);
  } else {
    for (const Axis component : all_axes)
      imbalance.force += predict(component, damping, plan.renews_response);
  }
  if (const auto& shear = momentum_.shear()) shear->follow_layers(change);
  const auto closing = [](Field<float>& faces, Axis axis) { return mesh::Halo(faces).closing(axis); };
  if (plan.renews_response) {
    grid_.partition.exchange({closing(change[X], X), closing(change[Y], Y), closing(change[Z], Z),
                              closing(response(X), X), closing(response(Y), Y), closing(response(Z), Z)});
    mark_open_cells(pressure_solver_.stencil());
    pressure_solver_.prepare();
  } else {
    grid_.partition.exchange({closing(change[X], X), closing(change[Y], Y), closing(change[Z], Z)});
  }
  if (flow_rate) drive_flow_rate();
  imbalance.mass = find_mass_errors(&step_.faces, rhs_);
  // SIMPLE needs its correction solved closely; a smoother does not.
  plan.is_local ? pressure_solver_.solve_locally(rhs_, step_.cells)
                : pressure_solver_.solve(rhs_, step_.cells, textbook ? 2 : 1);
  textbook ? correct(textbook_pressure_relaxation, 0, plan.ghosts) : correct(1, 1, plan.ghosts);
  return imbalance;
}

double FlowLevel::predict(Axis component, const Damping& damping, bool renew_response) {
  Field<float>& change = step_.faces[component];
  const double force = momentum_.linearise(component, state_, source.faces[component], damping, rhs_, change,
                                           renew_response ? &response(component) : nullptr);
  for (std::size_t sweep = 0; sweep < (coupling_ == Coupling::textbook ? 1 : momentum_sweeps.size());
       ++sweep) {
    if (approximates_ghosts) {
      grid_.partition.fill_ghosts_alone(change);
    } else {
      grid_.partition.exchange(change);
    }
    relax(momentum_.stencil(), rhs_, change, momentum_sweeps[sweep]);
  }
  return force;
}

// Adds to the predicted step the steps in pressure that give each plane of faces its flow rate.
void FlowLevel::drive_flow_rate() {
  const Layout& layout = grid_.partition.layout();
  const std::vector<double> falls =
      flow_rate->pressure_falls(state_.velocity[X], step_.faces[X], response(X));
  std::vector<double> fallen(falls.size() + 1);
  std::partial_sum(falls.begin(), falls.end(), fallen.begin() + 1);
  for_each_plane(layout, [&](int i) {
    const int global = grid_.partition.owned().begin[X] + i;
    for_each_value(layout.plane, [step = step_.faces[X].plane(i), link = response(X).plane(i),
                                  open = grid_.metrics.open_area[X].plane(i),
                                  fall = static_cast<float>(falls[global] / problem_.density)](int n) {
      const float driven = link[n] * fall / open[n];
      step[n] += open[n] > 0 ? driven : 0.0F;
    });
    add_change(mesh::centred, i, [change = static_cast<float>(-fallen[global])](Index) { return change; });
  });
  grid_.partition.exchange(step_.faces[X]);
  add_drop(fallen.back());
}

void FlowLevel::add_drop(double change) {
  state_.drop += change;
  step_sum.drop += change;
}

void FlowLevel::infer_drop() {
  const Partition& partition = grid_.partition;
  const int last = partition.layout().size[X] - 1;
  momentum_.find_residual(X, state_, source.faces[X], rhs_);
  const std::vector<float> owned = mesh::owned_places(partition.layout());
  std::array<double, 2> force_and_area{};
  for (int n = 0; n < partition.layout().plane && partition.holds_last_plane(); ++n) {
    force_and_area[0] += rhs_.plane(last)[n];
    force_and_area[1] += owned[n] * grid_.metrics.open_area[X].plane(last)[n];
  }
  partition.sum(force_and_area);
  state_.drop -= force_and_area[0] / force_and_area[1];
  update_ghosts();
}

double FlowLevel::find_mass_errors(const FaceField<float>* change, Field<float>& errors) {
  return mass_residual(grid_.partition.layout(), problem_.density, grid_.metrics.mass_area, state_.velocity,
                       change, source.cells, errors);
}

void FlowLevel::correct(float relaxation, float viscous_share, Ghosts ghosts) {
  const Layout& layout = grid_.partition.layout();
  const mesh::GridLines& x = grid_.grid[X];
  grid_.partition.exchange({mesh::Halo(step_.cells).ahead()});
  update_ghosts(ghosts, [&](int i) {
    const float* correction = step_.cells.plane(i);
    for (const Axis axis : all_axes) {
      add_change(axis, i,
                 [=, predicted = step_.faces[axis].plane(i), link = response(axis).plane(i),
                  open = grid_.metrics.mass_area[axis].plane(i), next = layout.stride(axis),
                  density = static_cast<float>(problem_.density)](Index n) {
                   const float mass_flux = link[n] * (correction[n] - correction[n + next]);
                   const float change = predicted[n] + mass_flux / (density * open[n]);
                   return open[n] > 0 ? change : 0.0F;
                 });
    }
    // Viscosity resists a local compression, which the correction leaves out (Cahouet and Chabard 1988).
    const int global = grid_.partition.owned().begin[X] + i;
    const auto resistance = static_cast<float>(viscous_share * problem_.viscosity(x.centre(global)) /
                                               problem_.density / x.width(global));
    const auto change_pressure = [&](auto local_ratio) {
      add_change(
          mesh::centred, i, [=, mass_error = rhs_.plane(i), inverse = inverse_section_.data()](Index n) {
            return relaxation * correction[n] + resistance * inverse[n] * local_ratio(n) * mass_error[n];
          });
    };
    if (grid_.metrics.kinematic_ratio.empty()) {
      change_pressure([](Index) { return 1.0F; });
    } else {
      change_pressure([ratio = grid_.metrics.kinematic_ratio.plane(i)](Index n) { return ratio[n]; });
    }
  });
}

FlowVector& FlowLevel::find_residuals() {
  FlowVector& residuals = step_;
  for (const Axis component : all_axes)
    momentum_.find_residual(component, state_, source.faces[component], residuals.faces[component]);
  find_mass_errors(nullptr, residuals.cells);
  return residuals;
}

void FlowLevel::take_step() {
  add_drop(step_.drop);
  update_ghosts(approximates_ghosts ? Ghosts::rounded : Ghosts::exact, [&](int i) {
    for (int location = 0; location <= mesh::centred; ++location) {
      const float* change = (location == mesh::centred ? step_.cells : step_.faces[location]).plane(i);
      add_change(location, i, [=](Index n) { return change[n]; });
    }
  });
}

double FlowLevel::project(double tolerated, int steps) {
  const Layout& layout = grid_.partition.layout();
  const double errors = grid_.partition.sum(find_mass_errors(nullptr, rhs_));
  if (errors <= tolerated || !std::isfinite(errors)) return errors;
  pressure_solver_.solve_by_gradients(steps, rhs_, step_.cells, step_.faces);
  for (Field<float>& component : step_.faces) mesh::clear(layout, component);
  correct(0, 0, Ghosts::exact);
  return errors;
}

}  // namespace finflow::solver
