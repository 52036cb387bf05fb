// The surfaces other than staggered plain fins, against measurements in the steady laminar range.
#include <fmt/format.h>

#include <cmath>

#include "base/properties/liquid.hpp"
#include "correlations/catalogue.hpp"
#include "correlations/efficiency.hpp"
#include "mesh/surface/tube_section.hpp"
#include "rating/coil/tube_flow.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/published.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/comparison.hpp"

namespace finflow::validation {
namespace {

// The tables of one type of fin, at those of the given Re that they have.
Comparison against_kays_london(const Setting& setting, const std::string& type,
                               std::initializer_list<double> reynolds) {
  Comparison comparison("Kays-London", {"j", "Fanning f"}, Origin::data_file);
  for (const CorePoint& point : setting.cores) {
    if (point.surface.type != type || std::ranges::count(reynolds, point.reynolds) == 0) continue;
    Case coil = coil_in_air(
        point.surface, point.reynolds * mesh::reference_length(point.surface) / point.hydraulic_diameter);
    // Steep waves need more than the standard grid.
    coil.numerics.resolution = mesh::kind_of(coil.surface)
                                   .blueprint(coil.surface, grid_requests(coil, false).front())
                                   .resolution_needed;
    const CoilAnswer answer = solve_coil(setting, fmt::format("{}, Re {}", point.name, point.reynolds), coil);
    comparison.add(point.name, point.reynolds, {point.j, point.f_fanning},
                   {answer.figure(&Performance::j), answer.figure(&Performance::f_fanning)}, answer.note);
  }
  return comparison;
}

// Says so if the group has had to do without the tables.
Findings with_tables_noted(const Setting& setting, Findings findings) {
  if (setting.cores.empty()) findings.skipped = Diagnostic("kays_london_data_not_given"_code);
  return findings;
}

void add_against(const Setting& setting, const char* correlation, const std::string& name,
                 const mesh::SurfaceDimensions& surface, double reynolds, Comparison& comparison) {
  const Case coil = coil_in_air(surface, reynolds);
  comparison.add_correlated(correlation, name, coil,
                            solve_coil(setting, fmt::format("{}, Re {:.0f}", name, reynolds), coil));
}

// The large radiator of Tarrad, Abdul Wahed and Khudor at its lower air flow, 1250 cfm through 400 x 405 mm,
// and 1800 l/h of water at 50 C. Its heat balance does not close, so the air and the water each give a
// reference.
std::vector<Check> against_tarrad(const Setting& setting) {
  constexpr double air_in = 18;
  constexpr double air_out = 30;
  constexpr double water_mean = (50 + 46.5) / 2;
  constexpr double water_heat_over_air_heat = 7.24 / 8.75;
  Case coil =
      coil_in_air(long_tube_surface({4, 3, 12, 16, 6.35, 0.5, copper}, mesh::TubeShape::elliptical, 13), 1);
  coil.mean_density_velocity = 0.58993 / (0.4 * 0.405);
  // 34 tubes share the water; no wall thickness is given.
  const mesh::TubeSection tube = mesh::tube_section(coil.surface);
  const Bore bore{.section = tube.area(), .perimeter = tube.perimeter(), .length = 0.4};
  const Fluid water = liquid_water(273.15 + water_mean);
  const double water_reynolds =
      water.density * 1.8 / 3600 / (34 * bore.section) * bore.diameter() / water.viscosity;
  coil.tube_side.coefficient =
      tube_nusselt(bore, water_reynolds, water.prandtl()) * water.conductivity / bore.diameter();
  // The steady solution at this Re takes minutes on the standard grid.
  coil.numerics.resolution = coarse_resolution;

  const CoilAnswer answer = solve_coil(setting, "Tarrad's radiator", coil);
  const double by_air = (air_out - air_in) / (water_mean - air_in);
  const std::string name = fmt::format("Tarrad, Re {:.0f}: effectiveness, by the ", reynolds_number(coil));
  const std::string note = answer.note.empty() ? "beyond the laminar range; coarse grid" : answer.note;
  const auto by = [&](const char* side, double reference) {
    return Check{name + side,
                 reference,
                 answer.figure(&Performance::effectiveness),
                 {},
                 note,
                 "Tarrad, effectiveness",
                 Origin::publication};
  };
  return {by("air", by_air), by("water", by_air * water_heat_over_air_heat)};
}

}  // namespace

Findings compare_long_tubes(const Setting& setting) {
  const Comparison tables = against_kays_london(setting, "plain", {400, 600, 1000, 1500});
  Findings findings = findings_of({&tables}, "long-tubes", "Flat tubes through plain fins");
  for (Check& check : against_tarrad(setting)) findings.checks.push_back(std::move(check));
  return with_tables_noted(setting, findings);
}

Findings compare_annular_banks(const Setting& setting) {
  const Comparison tables = against_kays_london(setting, "annular", {400, 500, 600});
  Comparison briggs("Briggs-Young");
  // The gap is an eighth of the fin height in the first bank, and nearly half in the second.
  for (const auto& [name, surface] :
       {std::pair{"Close fins", annular_surface({4, 25.4, 60.33, 52.07, 2.309, 0.406, aluminium}, 57.2)},
        {"Open fins", annular_surface({4, 15.9, 31.75, 27.5, 3.2, 0.4, aluminium}, 28.6)}}) {
    for (const double reynolds : {1000, 2000})
      add_against(setting, "briggs-young-1963", name, surface, reynolds, briggs);
  }
  return with_tables_noted(setting, findings_of({&tables, &briggs}, "annular", "Banks of annular fins"));
}

// Kang's h has the fin efficiency in it, and his Nu and Graetz number are on the fin gap.
Findings compare_single_tubes(const Setting& setting) {
  struct Sample {
    double tube, fin, pitch, thickness;  // [mm]
  };
  constexpr std::array<Sample, 7> samples{{{25.4, 38.1, 2.54, 0.4},
                                           {25.4, 38.1, 4.68, 0.4},
                                           {25.4, 44.6, 2.54, 0.4},
                                           {25.4, 44.6, 4.68, 0.4},
                                           {25.4, 57.2, 2.54, 0.4},
                                           {25.4, 57.2, 4.68, 0.4},
                                           {16.7, 28.3, 3.45, 0.5}}};
  // The paper does not give the duct's width.
  constexpr double duct_in_fin_diameters = 2;
  Comparison kang("Kang", {"Nu on the gap", ""});
  for (const Sample& sample : samples) {
    for (const double face_velocity : {0.5, 1.0}) {
      Case coil = coil_in_air(annular_surface({1, sample.tube, duct_in_fin_diameters * sample.fin, sample.fin,
                                               sample.pitch, sample.thickness, copper},
                                              sample.fin),
                              1);
      coil.mean_density_velocity = face_velocity;
      const double gap = coil.surface.fin_pitch - coil.surface.fin_thickness;
      const double speed = face_velocity * (1 + 1 / mesh::surface_areas(coil.surface).sigma()) / 2;
      const double graetz = speed * gap * gap * coil.fluid.density * coil.fluid.specific_heat /
                            coil.fluid.conductivity /
                            ((coil.surface.tube_diameter + coil.surface.at("fin_diameter")) / 2);
      const std::string name =
          fmt::format("{} / {} / {} mm, Gz {:.1f}", sample.tube, sample.fin, sample.pitch, graetz);
      const CoilAnswer answer = solve_coil(setting, name, coil);
      const double reynolds = reynolds_number(coil);
      const PublishedFigures law = published_figures(*find_published("kang-single-tube"), coil, reynolds);
      const double law_h = law.nu * coil.fluid.conductivity / coil.surface.collar_diameter;
      const double per_coefficient = gap / coil.fluid.conductivity;
      kang.add(name, reynolds, {law_h * surface_efficiency(coil.surface, law_h) * per_coefficient, no_result},
               {answer.figure(&Performance::overall_coefficient) * per_coefficient, no_result},
               answer.note.empty() && !law.prediction.in_range ? "out of its range" : answer.note);
    }
  }
  return findings_of({&kang}, "single-tube", "Single tubes with annular fins");
}

Findings compare_offset_strips(const Setting& setting) {
  const Comparison tables = against_kays_london(setting, "offset-strip", {400, 500, 800});
  Comparison manglik("Manglik-Bergles");
  for (const auto& [name, drawing] : {std::pair{"Tall channels", StripDrawing{6.35, 1.627, 0.1016, 3.175}},
                                      {"Low channels", StripDrawing{1.905, 1.313, 0.1016, 2.54}}}) {
    for (const double reynolds : {300, 500, 800})
      add_against(setting, "manglik-bergles-1995", name, strip_surface(drawing), reynolds, manglik);
  }
  return with_tables_noted(setting, findings_of({&tables, &manglik}, "offset-strip", "Offset strips"));
}

Findings compare_slit_fins(const Setting& setting) {
  Comparison wang("Wang");
  for (const double fin_pitch : {1.8, 2.4}) {
    const mesh::SurfaceDimensions surface =
        staggered_surface({2, 10.1, 25.4, 22, fin_pitch, 0.12, aluminium}, "slit",
                          {{"slit_pitch", 2.2e-3}, {"slit_height", 0.99e-3}});
    for (const double reynolds : {500, 1000, 2000})
      add_against(setting, "wang-1999-slit", fmt::format("Fin pitch {} mm", fin_pitch), surface, reynolds,
                  wang);
  }
  return findings_of({&wang}, "slit", "Slit fins");
}

// The three correlations are fitted to like coils, and their spread shows how well those are known.
Findings compare_wavy_fins(const Setting& setting) {
  const Comparison tables = against_kays_london(setting, "wavy", {500, 800});
  Comparison wang_1997("Wang 1997");
  Comparison wang_2000("Wang 2000");
  Comparison wang_2002("Wang 2002");
  const mesh::SurfaceDimensions surface =
      staggered_surface({2, 10.06, 25.4, 19.05, 2, 0.12, aluminium}, "wavy",
                        {{"wave_height", 1.5e-3}, {"wave_length", 9.525e-3}});
  for (const double reynolds : {600, 1500}) {
    const Case coil = coil_in_air(surface, reynolds);
    const CoilAnswer answer = solve_coil(setting, fmt::format("Herringbone, Re {}", reynolds), coil);
    wang_1997.add_correlated("wang-1997-wavy", "Wang 1997", coil, answer);
    wang_2000.add_correlated("wang-2000-wavy", "Wang 2000", coil, answer);
    wang_2002.add_correlated("wang-2002-wavy", "Wang 2002", coil, answer);
  }
  return with_tables_noted(setting,
                           findings_of({&tables, &wang_1997, &wang_2000, &wang_2002}, "wavy", "Wavy fins"));
}

// The flat-tube core is of the kind that Kim and Bullard tested.
Findings compare_louvered_fins(const Setting& setting) {
  const mesh::SurfaceDimensions core = louver_surface({20, 2, 8.15, 1.4, 0.1, 1.7, 6.4, 23, aluminium});
  Comparison park("Park-Jacobi");
  Comparison chang("Chang-Wang");
  Comparison kim("Kim-Bullard");
  for (const double on_louver : {120, 400}) {
    const Case coil = coil_in_air(core, on_louver * mesh::reference_length(core) / core.at("louver_pitch"));
    const CoilAnswer answer =
        solve_coil(setting, fmt::format("Louvers, Re {} on their pitch", on_louver), coil);
    park.add_correlated("park-jacobi-2009", "Park-Jacobi", coil, answer);
    chang.add_correlated("chang-wang-1997", "Chang-Wang", coil, answer);
    kim.add_correlated("kim-bullard-2002", "Kim-Bullard", coil, answer);
  }
  Comparison wang("Wang");
  const mesh::SurfaceDimensions plate =
      staggered_surface({1, 10.1, 25.4, 19.05, 1.8, 0.12, aluminium}, "louver",
                        {{"louver_pitch", 2.35e-3}, {"louver_height", 1.07e-3}});
  for (const double reynolds : {600, 1500})
    add_against(setting, "wang-1999-louver", "Round tubes", plate, reynolds, wang);
  return findings_of({&park, &chang, &kim, &wang}, "louver", "Louvered fins");
}

}  // namespace finflow::validation
