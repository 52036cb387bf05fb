// Small aids for cases that drive the solver directly.
#pragma once

#include "mesh/grid/grading.hpp"
#include "solver/converge.hpp"

namespace finflow::validation {

inline mesh::Segment even_segment(double begin, double end, int cells) {
  return {begin, end, mesh::even_spacing((end - begin) / cells), static_cast<double>(cells)};
}

inline mesh::GridLines lines_through(const std::vector<mesh::Segment>& segments) {
  return mesh::place_lines(segments, mesh::scaled_counts(segments, 1));
}

// A plate that fills the domain between two places on one axis.
inline mesh::Plate slab(mesh::Axis axis, double low, double high, double conductivity = mesh::isothermal) {
  constexpr double far = 1e30;
  mesh::Plate plate{{-far, -far, -far}, {far, far, far}, conductivity};
  plate.low[axis] = low;
  plate.high[axis] = high;
  return plate;
}

// Of a fluid of unit density that enters at one speed.
inline solver::FlowProblem uniform_flow(double viscosity, double speed = 1) {
  return {1, [=](double) { return viscosity; }, [=](const mesh::Point&) { return speed; }};
}

inline mesh::GridLines even_period(double length, int cells) {
  return mesh::place_lines({even_segment(0, length, cells)}, {cells}, true);
}

// The iteration error stays well below the discretisation errors that the cases measure.
inline const solver::Limits verification_limits{.tolerance = 2e-6, .max_iterations = 500};

// Watches the pressure drop and the heat. A drop near zero has to settle relative to `pressure_scale`
// instead.
inline solver::SteadyDriver steady_driver(solver::Model& model, const solver::HeatProperties& heat = {},
                                          double pressure_scale = 0) {
  const auto pressure_drop = [&model, pressure_scale](const solver::FlowResiduals&) {
    const double drop = model.partition().periodic(mesh::X)
                            ? model.flow().drop
                            : model.section_pressures({model.grid()[mesh::X].lower(0)}).front();
    return solver::Observation{pressure_scale + drop};
  };
  const auto into_walls = [](const solver::EnergySolver& energy, const solver::EnergyResiduals&) {
    return solver::Observation{energy.into_walls()};
  };
  return {model, heat, {pressure_drop, into_walls}};
}

// Returns whether it converged. `heat` is needed if the properties follow the temperature.
inline bool solve_flow(solver::Model& model, double pressure_scale = 0,
                       const solver::HeatProperties& heat = {}) {
  return steady_driver(model, heat, pressure_scale).solve_flow(verification_limits) ==
         solver::Outcome::converged;
}

// Null unless it converged.
inline std::shared_ptr<const solver::EnergySolver> solve_heat(solver::Model& model,
                                                              const solver::HeatProperties& properties) {
  const auto [outcome, energy] = steady_driver(model, properties).solve_heat(verification_limits);
  return outcome == solver::Outcome::converged ? energy : nullptr;
}

}  // namespace finflow::validation
