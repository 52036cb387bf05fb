#include "validation/suite/coils.hpp"

#include <fmt/format.h>

#include "simulation/coil_model.hpp"
#include "simulation/grid_study.hpp"
#include "simulation/simulate.hpp"

namespace finflow::validation {

constexpr double millimetre = 1e-3;

mesh::SurfaceDimensions staggered_surface(const Drawing& drawing, const std::string& type,
                                          const Parameters& parameters) {
  return {.type = type,
          .rows = drawing.rows,
          .tube_diameter = drawing.tube_diameter * millimetre,
          .collar_diameter = (drawing.tube_diameter + 2 * drawing.fin_thickness) * millimetre,
          .transverse_pitch = drawing.transverse_pitch * millimetre,
          .longitudinal_pitch = drawing.longitudinal_pitch * millimetre,
          .fin_pitch = drawing.fin_pitch * millimetre,
          .fin_thickness = drawing.fin_thickness * millimetre,
          .fin_conductivity = drawing.fin_conductivity,
          .parameters = parameters};
}

mesh::SurfaceDimensions annular_surface(const Drawing& drawing, double fin_diameter) {
  mesh::SurfaceDimensions surface =
      staggered_surface(drawing, "annular", {{"fin_diameter", fin_diameter * millimetre}});
  surface.collar_diameter = surface.tube_diameter;
  return surface;
}

mesh::SurfaceDimensions long_tube_surface(const Drawing& drawing, mesh::TubeShape shape, double tube_depth) {
  mesh::SurfaceDimensions surface = staggered_surface(drawing);
  surface.tube_shape = shape;
  surface.tube_depth = tube_depth * millimetre;
  surface.tube_thickness = surface.tube_diameter;
  surface.tube_diameter = surface.collar_diameter = 0;
  return surface;
}

mesh::SurfaceDimensions flat_tube_surface(const std::string& type, const Drawing& drawing, double fin_height,
                                          const Parameters& parameters) {
  mesh::SurfaceDimensions surface =
      long_tube_surface(drawing, mesh::TubeShape::flat, drawing.longitudinal_pitch);
  surface.type = type;
  surface.layout = mesh::TubeLayout::in_line;
  surface.fin_height = fin_height * millimetre;
  surface.parameters = parameters;
  return surface;
}

mesh::SurfaceDimensions strip_surface(const StripDrawing& drawing) {
  // An endless core does not feel the size of its tubes.
  constexpr double tube_thickness = 1;
  return mesh::endless(
      flat_tube_surface("offset-strip",
                        {1, tube_thickness, drawing.plate_spacing + tube_thickness, 8 * drawing.strip_length,
                         drawing.fin_pitch, drawing.fin_thickness, aluminium},
                        drawing.plate_spacing, {{"strip_length", drawing.strip_length * millimetre}}));
}

Case coil_in_air(const mesh::SurfaceDimensions& surface, double reynolds) {
  Case coil{
      .surface = surface,
      .fluid = {.density = 1.177, .viscosity = 1.846e-5, .conductivity = 0.02624, .specific_heat = 1005},
      .mean_density_velocity = 1,
      .inlet_temperature = 353.15,
      .wall_temperature = 303.15,
      .numerics = {}};
  coil.mean_density_velocity = reynolds / reynolds_number(coil);
  return coil;
}

Case coil_in_real_air(const mesh::SurfaceDimensions& surface, double velocity, double inlet, double wall) {
  const Fluid air = dry_air((inlet + wall) / 2);
  const double expansion = dry_air(inlet).density / air.density;
  return {.surface = surface,
          .fluid = air,
          .mean_density_velocity = velocity * expansion,
          .inlet_temperature = inlet,
          .wall_temperature = wall,
          .numerics = {.variable_properties = true},
          .expansion = expansion,
          .is_air = true};
}

CoilAnswer solve_coil(const Setting& setting, const std::string& name, const Case& coil, bool grid_study,
                      std::optional<double> memory_bytes) {
  setting.announce(name);
  RunControl control;
  control.memory_bytes = memory_bytes.value_or(control.memory_bytes);
  control.grid_study = grid_study;
  // The comparisons need the steady flow, even where it is slow to find.
  Case patient = coil;
  if (coil.numerics.algorithm != Algorithm::simple && !coil.numerics.transient &&
      !coil.numerics.chooses_time && !coil.numerics.max_iterations)
    patient.numerics.max_iterations = 2000;
  return answer_of(simulate(patient, setting.ranks, control).result);
}

CoilAnswer solve_to_accuracy(const Setting& setting, const std::string& name, Case coil, bool chooses_time) {
  coil.numerics.accuracy = coil.numerics.accuracy.value_or(eddy_accuracy);
  coil.numerics.chooses_time = chooses_time;
  // This keeps the usual patience with a steady flow that does not settle.
  if (!chooses_time) coil.numerics.max_iterations = 360;
  // An unstable steady flow can go on changing with the grid, and the largest grids would take an hour.
  constexpr double steady_memory_bytes = 5e8;
  CoilAnswer answer = solve_coil(setting, name, coil, false,
                                 chooses_time ? std::nullopt : std::optional(steady_memory_bytes));
  if (const auto& study = answer.grid_study) {
    answer.note =
        fmt::format("{}, ± {:.1f} %", answer.in_time ? "in time" : "steady", 100 * wider_bar(*study));
  }
  return answer;
}

CoilAnswer answer_of(const Result& result) {
  if (result.status != Status::converged) {
    return {.status = result.status,
            .note = result.status == Status::unsteady   ? "unsteady"
                    : result.status == Status::diverged ? "diverged"
                                                        : "not converged"};
  }
  const Performance& figures = result.performance;
  return {result.status,
          figures.nu,
          figures.f_collar,
          figures.f_collar * figures.dp_total / figures.dp_core,
          std::max(figures.mass_imbalance, figures.energy_imbalance),
          result.grid_study,
          "",
          figures,
          result.transient,
          result.eddy_reynolds};
}

}  // namespace finflow::validation
