#include "simulation/assumptions.hpp"

#include <algorithm>
#include <cmath>

#include "correlations/flue_gas_limits.hpp"
#include "correlations/property_ratio.hpp"
#include "mesh/surface/areas.hpp"
#include "mesh/surface/tube_bank.hpp"
#include "simulation/eddy_grids.hpp"

namespace finflow {
namespace {

bool is_gas(const Case& coil) { return coil.fluid.density < lightest_liquid; }

// Of the flow between the fins, on the hydraulic diameter of that duct. A duct turns turbulent although its
// steady flow has no swirl, and although small disturbances die out in it.
double transition_reynolds(const Case& coil) {
  constexpr double in_ducts = 2300;
  if (coil.surface.tube_shape == mesh::TubeShape::flat) return in_ducts;
  return in_ducts * reynolds_number(coil) / (2 * gap_reynolds(coil));
}

bool is_beyond_transition(const Case& coil) { return reynolds_number(coil) > transition_reynolds(coil); }

Diagnostic beyond_laminar_range(const Case& coil) {
  const Numerics& numerics = coil.numerics;
  return {"beyond_laminar_range"_code,
          {{"re", reynolds_number(coil)},
           {"limit", transition_reynolds(coil)},
           {"was_tried", numerics.transient || numerics.chooses_time},
           {"setting", transient_setting(coil)}}};
}

// See docs/validation/eddies.md.
void check_reynolds(const Case& coil, Diagnostics& warnings) {
  const double highest = coil.surface.tube_shape == mesh::TubeShape::flat ? 3000
                         : mesh::has_plate_fins(coil.surface)             ? 24000
                                                                          : 50000;
  const double re = reynolds_number(coil);
  constexpr double rounding = 1 + 1e-9;
  if (is_beyond_transition(coil) && !coil.numerics.transient && !coil.numerics.chooses_time)
    warnings.push_back(beyond_laminar_range(coil));
  if (re > highest * rounding)
    warnings.push_back({"beyond_tested_reynolds"_code, {{"re", re}, {"limit", highest}}});
}

void check_speed(const Case& coil, Diagnostics& warnings) {
  constexpr double highest_mach = 0.3;          // the density then changes by 5 %
  constexpr double fastest_gas = 20;            // at the face [m/s]
  constexpr double fastest_liquid = 3;          // likewise
  constexpr double sound_per_root_kelvin = 20;  // sqrt(gamma R) of air [m/(s K^0.5)]
  constexpr double gravity = 9.81;              // [m/s2]
  const double face = inlet_velocity(coil);
  const double fastest =
      std::max(face, coil.mean_density_velocity) / mesh::surface_areas(coil.surface).sigma();
  if (face > (is_gas(coil) ? fastest_gas : fastest_liquid)) {
    warnings.push_back({"face_velocity_unrealistic"_code, {{"velocity", face, Shown::air_velocity}}});
  }
  if (!is_gas(coil)) return;
  const double mach = fastest / (sound_per_root_kelvin * std::sqrt(coil.inlet_temperature));
  if (mach > highest_mach) {
    warnings.push_back({"mach_beyond_incompressible"_code, {{"mach", mach}, {"limit", highest_mach}}});
  }
  const double expansion = 2 * std::abs(coil.inlet_temperature - coil.wall_temperature) /
                           (coil.inlet_temperature + coil.wall_temperature);
  const double richardson = gravity * expansion * mesh::reference_length(coil.surface) / (fastest * fastest);
  if (richardson > 1) {
    warnings.push_back(
        {"buoyancy_left_out"_code, {{"velocity", face, Shown::air_velocity}, {"richardson", richardson}}});
  }
}

void check_fluid(const Case& coil, Diagnostics& warnings) {
  // At 1.27, air loses 7 % more pressure. Coils in air get an estimate from their result instead.
  constexpr double widest_temperature_ratio = 1.25;
  constexpr double severe_temperature_ratio = 1.5;
  const auto [cold, hot] = std::minmax(coil.inlet_temperature, coil.wall_temperature);
  if (hot > widest_temperature_ratio * cold && (!coil.is_air || coil.surface.periodic)) {
    warnings.push_back({"constant_properties_wide_range"_code,
                        {{"ratio", hot / cold}, {"severe", hot > severe_temperature_ratio * cold}}});
  }
  if (!is_like_air(coil.fluid)) {
    warnings.push_back(
        {"simulated_fluid_not_air"_code,
         {{"prandtl", coil.fluid.prandtl()}, {"density", coil.fluid.density, Shown::density}}});
  }
}

void check_constant_properties(const Case& coil, const Performance& figures, Diagnostics& warnings) {
  constexpr double tolerated_error = 0.05;
  if (!coil.is_air || coil.surface.periodic || coil.numerics.variable_properties) return;
  const double ratio = likely_pressure_ratio(
      {coil.surface, {.re = figures.re, .prandtl = coil.fluid.prandtl()}}, figures.j, figures.f_fanning,
      {coil.inlet_temperature, figures.outlet_temperature, coil.wall_temperature, coil.wall_temperature});
  if (std::abs(1 / ratio - 1) <= tolerated_error) return;
  warnings.push_back({"constant_properties_pressure_error"_code,
                      {{"error", std::abs(ratio - 1), Shown::percent}, {"more", ratio > 1}},
                      {.key = "numerics.properties"}});
}

void check_flue_gas(const Case& coil, const Performance& figures, Diagnostics& warnings) {
  if (!coil.flue_gas) return;
  const double tubes = coil.wall_temperature;
  const std::vector<double>& walls = figures.row_wall_temperature;
  add_new(warnings, flue_gas_warnings(*coil.flue_gas, coil.surface,
                                      {coil.pressure,
                                       {coil.inlet_temperature, figures.outlet_temperature, tubes, tubes},
                                       walls.empty() ? tubes : std::ranges::min(walls),
                                       figures.h}));
}

// Nu describes convection only while the stream, and not conduction along it, carries the heat downstream.
void check_convection(const Case& coil, const Performance& figures, Diagnostics& warnings) {
  constexpr double spent_effectiveness = 0.9999;
  // Ordinary coils have 0.88 or more, and stainless fins at Re 200 have 0.74.
  constexpr double least_efficiency_ratio = 0.6;
  constexpr double high_effectiveness = 0.8;
  constexpr double least_peclet = 10;  // on the hydraulic diameter
  // Beyond it, Nu of aluminium and copper fins is 10 to 45 % below that of fins at one temperature.
  constexpr double most_units_in_row = 3;
  const mesh::SurfaceAreas areas = mesh::surface_areas(coil.surface);
  const double effective_area = areas.total - (1 - figures.fin_efficiency_schmidt) * areas.fin;
  const double units_in_row = figures.nu / (figures.re * coil.fluid.prandtl()) * effective_area /
                              areas.minimum_flow / coil.surface.rows;
  const double peclet =
      figures.re * coil.fluid.prandtl() * areas.hydraulic_diameter() / mesh::reference_length(coil.surface);
  if (figures.effectiveness > spent_effectiveness) {
    warnings.push_back({"air_leaves_at_wall_temperature"_code, {{"limit", spent_effectiveness}}});
  } else if (figures.effectiveness > high_effectiveness &&
             figures.fin_efficiency_field < least_efficiency_ratio * figures.fin_efficiency_schmidt) {
    warnings.push_back(
        {"nu_set_by_fin_conduction"_code,
         {{"from_field", figures.fin_efficiency_field}, {"from_formula", figures.fin_efficiency_schmidt}}});
  } else if (peclet < least_peclet) {
    warnings.push_back({"nu_set_by_stream_conduction"_code, {{"peclet", peclet}}});
  } else if (units_in_row > most_units_in_row) {
    warnings.push_back(
        {"air_spent_within_a_row"_code, {{"share", 1 - std::exp(-units_in_row), Shown::percent}}});
  }
}

}  // namespace

Case transient_if_turbulent(Case coil) {
  coil.numerics.transient |= coil.numerics.chooses_time && is_beyond_transition(coil);
  return coil;
}

bool may_shed_eddies(const Result& steady) {
  return steady.status == Status::unsteady || steady.eddy_reynolds > calm_eddy_reynolds;
}

double gap_reynolds(const Case& coil) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  return reynolds_number(coil) * (surface.fin_pitch - surface.fin_thickness) /
         mesh::reference_length(surface);
}

double gain_by_turbulence(const Case& coil, double entry_unrest, double deep_unrest) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  if (!mesh::has_plate_fins(surface) || !mesh::has_offset_rows(surface)) return 0;
  // It grows between two Re on the fin gap.
  const auto doubt = [re = gap_reynolds(coil)](double unrest, double laminar_up_to, double turbulent_from) {
    constexpr double unrest_of_turbulence = 0.7;
    if (unrest > unrest_of_turbulence) return 0.0;
    return std::clamp((re - laminar_up_to) / (turbulent_from - laminar_up_to), 0.0, 1.0);
  };
  constexpr double gain_of_row = 0.42;
  const double of_entry_row = gain_of_row * doubt(entry_unrest, 600, 850);
  const double of_deep_row = gain_of_row * doubt(deep_unrest, 550, 620);
  if (surface.periodic) return of_deep_row;
  constexpr int laminar_rows = 2;
  // The joint to the periodic cell counts as one more entry row.
  const int entry_rows = std::min(surface.rows, EddyGrids::entry_rows + 1);
  return (of_entry_row * (entry_rows - laminar_rows) + of_deep_row * (surface.rows - entry_rows)) /
         surface.rows;
}

Diagnostic turbulence_in_doubt(const Case& coil, double gain) {
  return {"turbulence_in_doubt"_code,
          {{"gain", gain, Shown::percent}, {"has_bar", coil.numerics.accuracy.has_value()}}};
}

Diagnostic transient_setting(const Case& coil) {
  return {"transient_setting"_code,
          {{"paper_method", coil.numerics.method == Method::paper},
           {"accuracy", coil.numerics.accuracy.has_value()}}};
}

Diagnostics warnings_of_case(const Case& coil) {
  Diagnostics warnings;
  check_reynolds(coil, warnings);
  check_speed(coil, warnings);
  check_fluid(coil, warnings);
  return warnings;
}

Diagnostics warnings_of_result(const Case& coil, const Result& result) {
  constexpr double largest_pressure_share = 0.05;
  const Performance& figures = result.performance;
  Diagnostics warnings;
  if (result.status == Status::converged && !coil.numerics.chooses_time && !result.transient &&
      may_shed_eddies(result)) {
    warnings.push_back({"may_shed_eddies"_code,
                        {{"eddy_reynolds", result.eddy_reynolds}, {"setting", transient_setting(coil)}},
                        {.key = "numerics.time"}});
  }
  if (result.time_average && result.time_average->unrest == 0 && is_beyond_transition(coil))
    warnings.push_back(beyond_laminar_range(coil));
  // With an accuracy, the refinement weighs this.
  if (result.time_average && !coil.numerics.accuracy && coil.numerics.resolution < 1) {
    constexpr double notable_gain = 0.05;
    const double gain = gain_by_turbulence(coil, result.time_average->unrest, result.time_average->unrest);
    if (gain > notable_gain) warnings.push_back(turbulence_in_doubt(coil, gain));
  }
  // See docs/validation/eddies.md.
  constexpr double highest_verified_re = 9000;
  if (result.transient && result.grid_study && figures.re > highest_verified_re)
    warnings.push_back({"error_bar_unverified"_code, {{"verified_re", highest_verified_re}}});
  check_convection(coil, figures, warnings);
  check_constant_properties(coil, figures, warnings);
  check_flue_gas(coil, figures, warnings);
  const double drop = std::max(figures.dp_core, figures.dp_total);
  if (is_gas(coil) && drop > largest_pressure_share * coil.pressure) {
    warnings.push_back(
        {"pressure_loss_beyond_incompressible"_code, {{"share", drop / coil.pressure, Shown::percent}}});
  }
  // The paper's method has no outlet zone, so an open wake is usual there. The summary notes it at dp_total.
  if (figures.outlet_backflow > notable_backflow && coil.numerics.method != Method::paper)
    warnings.emplace_back("wake_reaches_outlet"_code);
  return warnings;
}

}  // namespace finflow
