// Small aids for cases that drive the solver directly.
#pragma once

#include "mesh/grid/grading.hpp"
#include "solver/converge.hpp"
#include "solver/model.hpp"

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

// The iteration error stays well below the discretisation errors that the cases measure.
inline constexpr solver::Limits verification_limits{.tolerance = 2e-6, .max_iterations = 500};

// Returns whether it converged. A pressure drop near zero has to settle relative to `pressure_scale` instead.
// With `coupled`, the temperature is iterated along, for properties that follow it.
inline bool solve_flow(solver::Model& model, double pressure_scale = 0,
                       const solver::HeatProperties* coupled = nullptr) {
  const auto flow = model.flow_solver();
  const auto energy = coupled != nullptr ? model.energy_solver(*coupled) : nullptr;
  const auto pressure_drop = [&](const solver::FlowResiduals& residuals) {
    const double change = energy ? model.couple(*flow, residuals, *energy) : 0;
    const double drop = model.partition().periodic(mesh::X)
                            ? model.flow().drop
                            : model.section_pressures({model.grid()[mesh::X].lower(0)}).front();
    return solver::Observation{.figure = pressure_scale + drop, .change = change};
  };
  return solver::converge(*flow, verification_limits, pressure_drop) == solver::Outcome::converged;
}

// Null unless it converged.
inline std::unique_ptr<solver::EnergySolver> solve_heat(solver::Model& model,
                                                        const solver::HeatProperties& properties) {
  auto energy = model.energy_solver(properties);
  const auto heat = [&](const solver::EnergyResiduals&) { return solver::Observation{energy->into_walls()}; };
  if (solver::converge(*energy, verification_limits, heat) != solver::Outcome::converged) return nullptr;
  return energy;
}

}  // namespace finflow::validation
