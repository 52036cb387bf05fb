// Flows with eddies against measurements and correlations, with the steady answer beside each.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "mesh/surface/areas.hpp"
#include "validation/suite/comparison.hpp"

namespace finflow::validation {
namespace {

// The laws and the cores are less certain than this, and 5 % would take hours.
constexpr double accuracy_for_reports = 0.08;

// The note gains how the steady flow on a coarse grid compares. Finer grids seldom have one.
CoilAnswer beside_steady(const Setting& setting, const std::string& name, Case coil,
                         double accuracy = accuracy_for_reports) {
  coil.numerics.accuracy = accuracy;
  CoilAnswer answer = solve_to_accuracy(setting, name, coil);
  coil.numerics.accuracy.reset();
  coil.numerics.resolution = coarse_resolution;
  coil.numerics.tolerance = 1e-3;
  coil.numerics.max_iterations = 360;
  if (!answer.in_time) return answer;
  const CoilAnswer steady = solve_coil(setting, name + ", steady", coil);
  answer.note += !steady.figures ? "; no steady flow"
                                 : fmt::format("; steady Nu {:+.0f} % and f {:+.0f} % from that",
                                               100 * (steady.nu / answer.nu - 1),
                                               100 * (steady.f_collar / answer.f_collar - 1));
  setting.announce(fmt::format("Nu {:.2f}, f {:.4f}; {}", answer.nu, answer.f_collar, answer.note));
  return answer;
}

// Endless cores, since the tables leave out the entrance.
void add_table_points(const Setting& setting, const std::string& surface,
                      std::initializer_list<double> reynolds, Comparison& comparison,
                      double accuracy = accuracy_for_reports) {
  for (const CorePoint& point : setting.cores) {
    if (point.name != surface || std::ranges::count(reynolds, point.reynolds) == 0) continue;
    const mesh::SurfaceDimensions core = mesh::endless(point.surface);
    const Case coil =
        coil_in_air(core, point.reynolds * mesh::reference_length(core) / point.hydraulic_diameter);
    const CoilAnswer answer =
        beside_steady(setting, fmt::format("{}, Re {}", surface, point.reynolds), coil, accuracy);
    comparison.add(surface, point.reynolds, {point.j, point.f_fanning},
                   {answer.figure(&Performance::j), answer.figure(&Performance::f_fanning)}, answer.note,
                   answer.in_time);
  }
}

}  // namespace

// The tables' Re is on the hydraulic diameter. On the tube it runs from 1,200 to 19,000.
Findings compare_eddy_bank(const Setting& setting) {
  if (setting.cores.empty()) return {.skipped = Diagnostic("kays_london_data_not_given"_code)};
  Comparison tables("Kays-London", {"j", "Fanning f"}, Origin::data_file);
  add_table_points(setting, "CF-8.72(c)", {500, 1000, 2000, 4000, 8000}, tables, eddy_accuracy);
  Findings findings = findings_of({&tables}, "eddy-bank", "A bank of annular fins with eddies");
  for (const auto& [symbol, most] : {std::pair{"j", 12.0}, {"Fanning f", 15.0}}) {
    double worst = 0;
    for (const Check& check : findings.checks) {
      if (check.comparison == fmt::format("Kays-London, {}", symbol) &&
          !(std::abs(check.deviation()) <= worst))
        worst = std::abs(check.deviation());
    }
    findings.checks.push_back(
        at_most(fmt::format("Worst deviation in {} [%]", symbol), 0, 100 * worst, most));
  }
  return findings;
}

Findings compare_eddy_cores(const Setting& setting) {
  if (setting.cores.empty()) return {.skipped = Diagnostic("kays_london_data_not_given"_code)};
  Comparison waves("Kays-London, waves", {"j", "Fanning f"}, Origin::data_file);
  Comparison strips("Kays-London, strips", {"j", "Fanning f"}, Origin::data_file);
  add_table_points(setting, "11.44-3/8W", {1500, 3000}, waves);
  add_table_points(setting, "1/8-13.95", {3000}, strips);
  return findings_of({&waves, &strips}, "eddy-cores", "Wavy and strip cores with eddies");
}

Findings compare_eddy_plain_fins(const Setting& setting) {
  Comparison gray("Gray-Webb");
  for (const double reynolds : {6000, 12000, 24000}) {
    const Case coil = coil_in_air(mesh::endless(staggered_surface(nominal_drawing)), reynolds);
    gray.add_correlated("gray-webb-1986", "Periodic", coil,
                        beside_steady(setting, fmt::format("Periodic, Re {}", reynolds), coil));
  }
  return findings_of({&gray}, "eddy-plain", "Deep plain fins with eddies");
}

// The laws are those for four rows or more, and leave out the end losses.
Findings compare_eddy_coolers(const Setting& setting) {
  Comparison esdu("ESDU", {"j", "f"});
  Comparison vdi("VDI", {"j", ""});
  const auto add = [&](const std::string& name, const mesh::SurfaceDimensions& bank, double re) {
    const Case coil = coil_in_air(mesh::endless(bank), re);
    const CoilAnswer answer = beside_steady(setting, fmt::format("{}, Re {}", name, re), coil);
    const double tube = bank.collar_diameter;
    const double gap_over_height =
        (bank.fin_pitch - bank.fin_thickness) / ((bank.at("fin_diameter") - tube) / 2);
    const double area_ratio =
        mesh::surface_areas(bank).total / (bank.rows * std::numbers::pi * tube * bank.fin_pitch);
    // ESDU 86022 (1986), and the VDI Heat Atlas after Ganguli.
    const double esdu_j = 0.242 * std::pow(re, -0.342) * std::pow(gap_over_height, 0.297) *
                          std::pow(bank.transverse_pitch / bank.longitudinal_pitch, -0.091);
    const double per_row = 4.567 * std::pow(re, -0.242) * std::pow(area_ratio, 0.504) *
                           std::pow(bank.transverse_pitch / tube, -0.376) *
                           std::pow(bank.longitudinal_pitch / tube, -0.546);
    const double vdi_j = 0.38 * std::pow(re, -0.4) * std::pow(area_ratio, -0.15);
    const double j = answer.figure(&Performance::j);
    esdu.add(name, re, {esdu_j, per_row * tube / bank.longitudinal_pitch}, {j, answer.f_collar}, answer.note,
             answer.in_time);
    vdi.add("VDI, " + name, re, {vdi_j, no_result}, {j, no_result}, "", answer.in_time);
  };
  for (const double re : {10000, 50000})
    add("1 in tube", annular_surface({4, 25.4, 60.33, 52.07, 2.309, 0.406, aluminium}, 57.2), re);
  add("Open bank", annular_surface({4, 26, 78.2, 52.4, 2.886, 0.305, aluminium}, 44.1), 16000);
  return findings_of({&esdu, &vdi}, "eddy-coolers", "Banks of air-cooler tubes");
}

Findings compare_eddy_kang(const Setting& setting) {
  if (setting.measured.empty()) return {.skipped = Diagnostic("kang_data_not_given"_code)};
  constexpr double reynolds = 4000;
  Comparison kang("Kang", {"Nu", "f"}, Origin::data_file);
  for (const KangCoil& tested : setting.measured) {
    if (!tested.nu) continue;
    Case coil = coil_in_air(tested.surface, reynolds);
    coil.numerics.transient = true;
    coil.numerics.accuracy = accuracy_near_transition;
    const CoilAnswer answer = solve_to_accuracy(setting, tested.name, coil);
    kang.add(tested.name, reynolds, {fitted_value(tested.nu, reynolds), fitted_value(tested.f, reynolds)},
             {answer.nu, answer.f_with_end_losses}, answer.note, answer.in_time);
  }
  Findings findings = findings_of({&kang}, "eddy-kang", "Kang's coils in time");
  findings.remarks.emplace_back("The group kang has the steady answers.");
  return findings;
}

}  // namespace finflow::validation
