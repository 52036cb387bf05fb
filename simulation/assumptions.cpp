#include "simulation/assumptions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "correlations/property_ratio.hpp"
#include "mesh/surface/areas.hpp"

namespace finflow {
namespace {

using Warnings = std::vector<std::string>;

bool is_gas(const Case& coil) { return coil.fluid.density < lightest_liquid; }

// Up to this Re, steady Nu and f of plain staggered coils are within 3 % of their means in time: see
// docs/transient.md.
double shedding_reynolds(const mesh::SurfaceDimensions& surface) {
  constexpr double highest_on_gap = 660;
  constexpr double tested_rows = 3;
  constexpr double row_exponent = 0.3;  // disturbances grow from row to row
  constexpr double many_rows = 12;
  const double rows = surface.periodic ? many_rows : std::clamp<double>(surface.rows, tested_rows, many_rows);
  return highest_on_gap * std::pow(tested_rows / rows, row_exponent) * mesh::reference_length(surface) /
         (surface.fin_pitch - surface.fin_thickness);
}

// Other surfaces get a margin too.
double steady_reynolds(const mesh::SurfaceDimensions& surface, double laminar_reynolds) {
  const bool is_tested = surface.type == "plain" && surface.tube_shape == mesh::TubeShape::round &&
                         surface.layout == mesh::TubeLayout::staggered;
  return std::min(shedding_reynolds(surface), (is_tested ? 1 : 2.0 / 3) * laminar_reynolds);
}

void check_steady(const Case& coil, const mesh::Blueprint& blueprint, Warnings& warnings) {
  const double limit = blueprint.laminar_reynolds;
  const double between_waves = blueprint.steady_wave_reynolds.value_or(INFINITY);
  const double re = reynolds_number(coil);
  const double steady = steady_reynolds(coil.surface, limit);
  constexpr double rounding = 1 + 1e-9;
  if (re > limit * rounding) {
    warnings.push_back(fmt::format(
        "Re {:.0f} is beyond the laminar range, which ends near Re {:.0f} for this coil: the real "
        "flow is likely {}turbulent, with more heat transfer than computed",
        re, limit, coil.numerics.transient ? "" : "unsteady or "));
  } else if (!coil.numerics.transient && re > between_waves * rounding) {
    warnings.push_back(fmt::format(
        "the flow between these waves may oscillate above about Re {:.0f}, and Re is {:.0f}: in a deep core, "
        "the means in time have had up to 63 % more Nu and 37 % less f than a steady run. Set {}",
        between_waves, re, transient_setting(coil)));
  } else if (!coil.numerics.transient && coil.surface.tube_shape != mesh::TubeShape::flat &&
             re > steady * rounding) {
    warnings.push_back(
        fmt::format("steady Nu and f are not settled above about Re {:.0f} for this coil, and Re is {:.0f}: "
                    "the flow may shed eddies, "
                    "and their means in time may be more than 3 % higher. Set {}",
                    steady, re, transient_setting(coil)));
  }
}

void check_speed(const Case& coil, Warnings& warnings) {
  constexpr double highest_mach = 0.3;          // the density then changes by 5 %
  constexpr double fastest_gas = 20;            // at the face [m/s]
  constexpr double fastest_liquid = 3;          // likewise
  constexpr double sound_per_root_kelvin = 20;  // sqrt(gamma R) of air [m/(s K^0.5)]
  constexpr double gravity = 9.81;              // [m/s2]
  const double face = inlet_velocity(coil);
  const double fastest =
      std::max(face, coil.mean_density_velocity) / mesh::surface_areas(coil.surface).sigma();
  if (face > (is_gas(coil) ? fastest_gas : fastest_liquid)) {
    warnings.push_back(fmt::format(
        "a face velocity of {:.3g} m/s is far above that of real coils: check the flow and the units", face));
  }
  if (!is_gas(coil)) return;
  const double mach = fastest / (sound_per_root_kelvin * std::sqrt(coil.inlet_temperature));
  if (mach > highest_mach) {
    warnings.push_back(fmt::format(
        "the flow is taken as incompressible, but it reaches about Mach {:.2f} between the tubes, "
        "and that holds only up to Mach {}",
        mach, highest_mach));
  }
  const double expansion = 2 * std::abs(coil.inlet_temperature - coil.wall_temperature) /
                           (coil.inlet_temperature + coil.wall_temperature);
  const double richardson = gravity * expansion * mesh::reference_length(coil.surface) / (fastest * fastest);
  if (richardson > 1) {
    warnings.push_back(
        fmt::format("buoyancy is left out, but at a face velocity of {:.2g} m/s natural convection is as "
                    "strong as the forced flow (Gr / Re^2 is {:.3g})",
                    face, richardson));
  }
}

void check_fluid(const Case& coil, Warnings& warnings) {
  // At 1.27, air loses 7 % more pressure. Coils in air get an estimate from their result instead.
  constexpr double widest_temperature_ratio = 1.25;
  const auto [cold, hot] = std::minmax(coil.inlet_temperature, coil.wall_temperature);
  if (hot > widest_temperature_ratio * cold && (!coil.is_air || coil.surface.periodic)) {
    warnings.push_back(fmt::format(
        "constant properties are assumed, but the absolute temperature changes by a factor of {:.2f} from "
        "inlet to wall: Nu may be several per cent off, and the pressure drop {}",
        hot / cold, hot > 1.5 * cold ? "tens of per cent" : "about 10 % or more"));
  }
  if (!is_like_air(coil.fluid)) {
    warnings.push_back(
        fmt::format("the fluid is not air (Pr {:.3g}, density {:.4g} kg/m3): the automatic grid, the "
                    "validation and the published correlations are for air",
                    coil.fluid.prandtl(), coil.fluid.density));
  }
}

void check_constant_properties(const Case& coil, const Performance& figures, Warnings& warnings) {
  constexpr double tolerated_error = 0.05;
  if (!coil.is_air || coil.surface.periodic || coil.numerics.variable_properties) return;
  const double ratio = likely_pressure_ratio(
      {coil.surface, {.re = figures.re, .prandtl = coil.fluid.prandtl()}}, figures.j, figures.f_fanning,
      {coil.inlet_temperature, figures.outlet_temperature, coil.wall_temperature, coil.wall_temperature});
  if (std::abs(1 / ratio - 1) <= tolerated_error) return;
  warnings.push_back(fmt::format(
      "constant properties are assumed, but at these temperatures real air would lose about {:.0f} % {} "
      "pressure: set numerics.properties = \"variable\"",
      100 * std::abs(ratio - 1), ratio > 1 ? "more" : "less"));
}

// Nu describes convection only while the stream, and not conduction along it, carries the heat downstream.
void check_convection(const Case& coil, const Performance& figures, Warnings& warnings) {
  constexpr double spent_effectiveness = 0.9999;
  // Ordinary coils have 0.88 or more, and stainless fins at Re 200 have 0.74.
  constexpr double least_efficiency_ratio = 0.6;
  constexpr double high_effectiveness = 0.8;
  constexpr double least_peclet = 10;  // on the hydraulic diameter
  const double peclet = figures.re * coil.fluid.prandtl() *
                        mesh::surface_areas(coil.surface).hydraulic_diameter() /
                        mesh::reference_length(coil.surface);
  if (figures.effectiveness > spent_effectiveness) {
    warnings.emplace_back(
        "the air leaves at the wall temperature (effectiveness above 0.9999), so Nu reflects conduction "
        "along the fins and says little about the surface");
  } else if (figures.effectiveness > high_effectiveness &&
             figures.fin_efficiency_field < least_efficiency_ratio * figures.fin_efficiency_schmidt) {
    warnings.push_back(
        fmt::format("Nu is set by conduction along the fins, not by convection: the fin efficiency is {:.2f} "
                    "from the fin's temperature, against {:.2f} from the formula, so use the heat rate and "
                    "not Nu",
                    figures.fin_efficiency_field, figures.fin_efficiency_schmidt));
  } else if (peclet < least_peclet) {
    warnings.push_back(fmt::format(
        "Nu is set by conduction along the stream as well as by convection: the Peclet number is only {:.2g}",
        peclet));
  }
}

}  // namespace

bool may_shed_eddies(const Case& coil) { return reynolds_number(coil) > shedding_reynolds(coil.surface); }

std::string transient_setting(const Case& coil) {
  const Numerics& numerics = coil.numerics;
  return fmt::format("numerics.time = \"transient\"{}{}{}",
                     numerics.method == Method::paper ? ", with method = \"accurate\"" : "",
                     numerics.variable_properties ? ", with constant properties" : "",
                     numerics.accuracy ? ", without an accuracy" : "");
}

Warnings warnings_of_case(const Case& coil, const mesh::Blueprint& blueprint) {
  Warnings warnings;
  check_steady(coil, blueprint, warnings);
  check_speed(coil, warnings);
  check_fluid(coil, warnings);
  return warnings;
}

Warnings warnings_of_result(const Case& coil, const Performance& figures) {
  constexpr double largest_pressure_share = 0.05;
  Warnings warnings;
  check_convection(coil, figures, warnings);
  check_constant_properties(coil, figures, warnings);
  const double drop = std::max(figures.dp_core, figures.dp_total);
  if (is_gas(coil) && drop > largest_pressure_share * coil.pressure) {
    warnings.push_back(
        fmt::format("the flow is taken as incompressible, but it loses {:.0f} % of its absolute pressure",
                    100 * drop / coil.pressure));
  }
  // The paper's method has no outlet zone, so an open wake is usual there. The summary notes it at dp_total.
  if (figures.outlet_backflow > notable_backflow && coil.numerics.method != Method::paper)
    warnings.emplace_back(open_wake_warning);
  return warnings;
}

}  // namespace finflow
