#include "validation/suite/coils.hpp"

#include "postproc/simulation/coil_model.hpp"
#include "postproc/simulation/simulate.hpp"

namespace finflow::validation {

mesh::SurfaceDimensions staggered_surface(const Drawing& drawing) {
  constexpr double millimetre = 1e-3;
  return {.rows = drawing.rows,
          .tube_diameter = drawing.tube_diameter * millimetre,
          .collar_diameter = (drawing.tube_diameter + 2 * drawing.fin_thickness) * millimetre,
          .transverse_pitch = drawing.transverse_pitch * millimetre,
          .longitudinal_pitch = drawing.longitudinal_pitch * millimetre,
          .fin_pitch = drawing.fin_pitch * millimetre,
          .fin_thickness = drawing.fin_thickness * millimetre,
          .fin_conductivity = drawing.fin_conductivity};
}

postproc::Case coil_in_air(const mesh::SurfaceDimensions& surface, double reynolds) {
  postproc::Case coil{
      .surface = surface,
      .fluid = {.density = 1.177, .viscosity = 1.846e-5, .conductivity = 0.02624, .specific_heat = 1005},
      .face_velocity = 1,
      .inlet_temperature = 353.15,
      .wall_temperature = 303.15,
      .numerics = {}};
  coil.face_velocity = reynolds / postproc::collar_reynolds(coil);
  return coil;
}

CoilAnswer solve_coil(const Setting& setting, const std::string& name, const postproc::Case& coil,
                      bool grid_study) {
  using postproc::Status;
  setting.announce(name);
  postproc::RunControl control;
  control.grid_study = grid_study;
  const postproc::Result result = postproc::simulate(coil, setting.ranks, control).result;
  if (result.status != Status::converged) {
    return {.status = result.status,
            .note = result.status == Status::unsteady   ? "unsteady"
                    : result.status == Status::diverged ? "diverged"
                                                        : "not converged"};
  }
  const postproc::Performance& figures = result.performance;
  return {result.status,
          figures.nu,
          figures.f_collar,
          figures.f_collar * figures.dp_total / figures.dp_core,
          std::max(figures.mass_imbalance, figures.energy_imbalance),
          result.grid_study};
}

}  // namespace finflow::validation
