#include "solver/flow/flow_level.hpp"

#include "solver/flow/continuity.hpp"
#include "solver/linear/krylov.hpp"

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
      momentum_(grid, problem, convection),
      mass_flux_(mesh::make_face_field<float>(grid.partition.layout())),
      work_(grid.partition.layout()),
      scratch_(grid.partition.layout()),
      momentum_solver_(
          grid.grid, grid.partition,
          {.convects = true, .most_levels = 1, .extra_sweeps = coupling == Coupling::textbook ? 0 : 1}),
      pressure_solver_(grid.grid, grid.partition, {.coarse_prefix = "pressure_coarse_"}),
      inverse_section_(grid.partition.layout().plane) {
  const Layout& layout = grid.partition.layout();
  const FaceField<float>& area = grid.metrics.open_area;
  for (int k = 0; k < layout.size[Z]; ++k) {
    for (int j = 0; j < layout.size[Y]; ++j) {
      const double section = grid.grid[Y].width(grid.partition.owned().begin[Y] + j) * grid.grid[Z].width(k);
      inverse_section_[layout.in_plane(j, k)] = static_cast<float>(1 / section);
    }
  }
  set_inlet(grid, problem, state);
  for_each_plane(layout, [&](int i) {
    for (const Axis axis : all_axes) {
      for_each_value(layout.plane, [velocity = state.velocity[axis].plane(i), open = area[axis].plane(i)](
                                       int n) { velocity[n] = open[n] > 0 ? velocity[n] : 0; });
    }
  });
  update_ghosts();
}

void FlowLevel::update_ghosts() {
  const Partition& partition = grid_.partition;
  const Layout& layout = partition.layout();
  for (Field<double>& component : state_.velocity) partition.exchange(component, 2);
  partition.exchange(state_.pressure);
  if (partition.holds_outlet()) {
    // Fluid that comes back in brings no momentum, so backflow cannot feed itself.
    for_each_value(layout.plane, [last = state_.velocity[X].plane(layout.size[X] - 1),
                                  ghost = state_.velocity[X].plane(layout.size[X])](int n) {
      ghost[n] = positive_part(last[n]);
    });
  }
  compute_mass_flux(layout, problem_.density, grid_.metrics.open_area, state_.velocity, mass_flux_);
}

Imbalance FlowLevel::smooth(const Damping& damping, bool renew_response) {
  Imbalance met;
  Stencil& stencil = momentum_solver_.stencil();
  for (const Axis component : all_axes) {
    met.force += momentum_.linearise(component, state_, mass_flux_, source.faces[component], &damping,
                                     stencil, scratch_);
    if (renew_response) {
      momentum_.pressure_response(component, coupling_ != Coupling::textbook, stencil,
                                  pressure_solver_.stencil().link[component]);
    }
    momentum_solver_.prepare();
    momentum_solver_.solve(scratch_, work_.faces[component]);
    grid_.partition.exchange(work_.faces[component]);
  }
  if (renew_response) {
    mark_open_cells(pressure_solver_.stencil());
    pressure_solver_.prepare();
  }
  met.mass = find_mass_errors(&work_.faces);
  // SIMPLE needs its correction solved closely; a smoother does not.
  pressure_solver_.solve(scratch_, work_.cells, coupling_ == Coupling::textbook ? 2 : 1);
  correct_velocities();
  finish_pressure_step();
  take_step();
  return met;
}

double FlowLevel::find_mass_errors(const FaceField<float>* change) {
  return mass_gain(grid_.partition.layout(), problem_.density, grid_.metrics.open_area, state_.velocity,
                   change, source.cells, scratch_);
}

void FlowLevel::correct_velocities() {
  grid_.partition.exchange(work_.cells);
  add_pressure_driven(pressure_solver_.stencil(), problem_.density, grid_.metrics.open_area, work_.cells,
                      work_.faces);
}

void FlowLevel::finish_pressure_step() {
  constexpr float textbook_relaxation = 0.3F;
  const bool textbook = coupling_ == Coupling::textbook;
  const Layout& layout = grid_.partition.layout();
  const mesh::GridLines& x = grid_.grid[X];
  for_each_plane(layout, [&](int i) {
    const int global = grid_.partition.owned().begin[X] + i;
    // Viscosity resists a local compression, which the correction leaves out (Cahouet and Chabard 1988).
    const auto viscous = static_cast<float>(
        textbook ? 0 : problem_.viscosity(x.centre(global)) / problem_.density / x.width(global));
    for_each_value(layout.plane,
                   [=, step = work_.cells.plane(i), gain = scratch_.plane(i),
                    inverse = inverse_section_.data(), share = textbook ? textbook_relaxation : 1.0F](int n) {
                     step[n] = share * step[n] + viscous * inverse[n] * gain[n];
                   });
  });
}

void FlowLevel::find_residuals() {
  for (const Axis component : all_axes) {
    momentum_.linearise(component, state_, mass_flux_, source.faces[component], nullptr,
                        momentum_solver_.stencil(), work_.faces[component]);
  }
  mass_gain(grid_.partition.layout(), problem_.density, grid_.metrics.open_area, state_.velocity, nullptr,
            source.cells, work_.cells);
}

void FlowLevel::take_step() {
  const int count = grid_.partition.layout().plane;
  for_each_plane(grid_.partition.layout(), [&](int i) {
    const auto add = [&](const Field<float>& change, Field<double>& value, Field<float>& total) {
      for_each_value(count, [step = change.plane(i), sum = value.plane(i)](int n) { sum[n] += step[n]; });
      if (!total.empty())
        for_each_value(count, [step = change.plane(i), sum = total.plane(i)](int n) { sum[n] += step[n]; });
    };
    for (const Axis axis : all_axes) add(work_.faces[axis], state_.velocity[axis], tally.faces[axis]);
    add(work_.cells, state_.pressure, tally.cells);
  });
  update_ghosts();
}

bool FlowLevel::project(double tolerated) {
  // Single precision limits what one solve can gain.
  constexpr double reduction = 1e-2;
  const Layout& layout = grid_.partition.layout();
  if (!(grid_.partition.sum(find_mass_errors(nullptr)) > tolerated)) return true;
  krylov_solve(grid_.partition, pressure_solver_, "projection_", reduction, scratch_, work_.cells);
  for (Field<float>& component : work_.faces) mesh::clear(layout, component);
  correct_velocities();
  mesh::clear(layout, work_.cells);
  take_step();
  return false;
}

}  // namespace finflow::solver
