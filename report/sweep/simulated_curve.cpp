#include "report/sweep/curve.hpp"

#include <algorithm>
#include <cmath>

#include "correlations/evidence.hpp"
#include "correlations/fit/porous_medium.hpp"
#include "mesh/surface/areas.hpp"
#include "report/run/result_json.hpp"
#include "report/run/run_page.hpp"
#include "report/table/rows.hpp"
#include "simulation/cost.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

std::vector<PublishedPoint> published_points(const Case& coil, const Performance& run) {
  std::vector<PublishedPoint> points;
  const auto usual = compare_with_published(coil, run);
  if (!usual) return points;
  const auto add = [&](const std::string& name, bool in_range, double nu, double f, bool with_end_losses) {
    points.push_back({name,
                      in_range,
                      {{"j", nu / run.nu * run.j},
                       {"f_fanning", f},
                       {"h_w_m2k", nu / run.nu * run.h},
                       {"dp_total_pa", with_end_losses ? f / (run.f_fanning / run.dp_core) : NAN}},
                      with_end_losses});
  };
  add(usual->name + (usual->friction_name == usual->name ? "" : " (f by " + usual->friction_name + ")"),
      usual->in_range && usual->friction_in_range, usual->nu, usual->f_fanning, usual->f_includes_end_losses);
  for (const SurfaceCorrelation* source : comparable_correlations(coil, run.re)) {
    if (source->name == usual->name) continue;
    const PublishedFigures figures = published_figures(*source, coil, run.re);
    add(source->name, figures.prediction.in_range, figures.nu, figures.prediction.f_fanning.value_or(NAN),
        source->f_includes_end_losses);
  }
  return points;
}

void add_porous_medium(Curve& curve, const std::vector<SolvedCase>& answered) {
  const Case& coil = answered.back().resolved.coil;
  const double depth = mesh::surface_areas(coil.surface).depth;
  std::vector<double> velocities;
  std::vector<double> gradients;
  for (const SolvedCase& run : answered) {
    if (!(run.result.performance.dp_total > 0)) continue;
    velocities.push_back(run.resolved.coil.mean_density_velocity);
    gradients.push_back(run.result.performance.dp_total / depth);
  }
  if (velocities.size() < 3) {  // two would fit exactly, and say nothing of the error
    curve.notes.emplace_back("The porous-medium coefficients need three points with a result.");
    return;
  }
  const PorousMedium medium = fit_porous_medium(velocities, gradients, coil.fluid);
  const auto [slowest, fastest] = std::ranges::minmax(velocities);
  curve.more_json["porous_medium"] = {{"openfoam_d_per_m2", medium.viscous},
                                      {"openfoam_f_per_m", medium.inertial},
                                      {"fluent_viscous_resistance_per_m2", medium.viscous},
                                      {"fluent_c2_per_m", medium.inertial},
                                      {"mean_deviation", medium.mean_deviation},
                                      {"max_deviation", medium.max_deviation},
                                      {"depth_m", depth},
                                      {"min_velocity_m_s", slowest},
                                      {"max_velocity_m_s", fastest},
                                      {"density_kg_m3", coil.fluid.density},
                                      {"viscosity_pa_s", coil.fluid.viscosity}};
  const Measure worst{medium.max_deviation, Shown::percent};
  curve.findings = {
      "The coil as a porous medium",
      {{"OpenFOAM d, Fluent 1/alpha", {"{:.4g} 1/m2", medium.viscous}},
       {"OpenFOAM f, Fluent C2", {"{:.4g} 1/m", medium.inertial}},
       {"Depth of the zone", Measure{depth, Shown::small_length}},
       {"Error of the fit",
        {"{:.1f} on average, {:.1f} at most", Measure{medium.mean_deviation, Shown::percent}, worst}}}};
  curve.findings_note =
      "For the CFD of a whole unit. The law Δp / L = d μ u + f ρ u² / 2 is fitted to the pressure drop with "
      "its entrance and exit losses, where u is the superficial velocity. The coefficients are for the "
      "direction of the flow, and in SI units.";
  if (coil.numerics.variable_properties) {
    curve.notes.emplace_back(
        "With variable properties, the pressure drop and the porous-medium coefficients include the "
        "acceleration of the air, and hold at these temperatures only.");
  }
  constexpr double notable_deviation = 0.05;
  if (medium.max_deviation > notable_deviation)
    curve.warnings.push_back({"porous_law_misses"_code, {{"deviation", worst}}});
}

void add_shared_case(Curve& curve, const std::vector<SolvedCase>& answered) {
  std::vector<CaseSection> shared = case_sections(answered.front().resolved);
  for (const SolvedCase& run : answered) {
    const std::vector<CaseSection> sections = case_sections(run.resolved);
    for (std::size_t s = 0; s < shared.size(); ++s)
      shared[s].record = shared_entries({shared[s].record, sections[s].record});
  }
  for (const auto& [name, record] : shared) curve.inputs.push_back(facts_of(spoken_name(name), record));
  const Record& surface = shared.front().record;
  curve.subtitle = described_surface(answered.back().resolved.coil.surface,
                                     std::ranges::count(surface, "rows", &Entry::name) > 0);
}

}  // namespace

Record case_columns(const ResolvedCase& resolved) {
  Record columns;
  for (const CaseSection& section : case_sections(resolved)) update_row(columns, section.record);
  std::erase_if(columns, [](const Entry& entry) { return entry.name == "reynolds"; });
  return columns;
}

CurvePoint solved_point(const SolvedCase& run) {
  const Result& result = run.result;
  CurvePoint point{result.status,   result_record(run), result_json(run),
                   result.warnings, result.advice,      result.accuracy_missed};
  point.in_time = result.transient;
  if (point.is_answered()) {
    const Performance& figures = result.performance;
    const double f_total = figures.f_fanning / figures.dp_core * figures.dp_total;
    Record totals{{"f_fanning_total", f_total}};
    if (result.grid_study)
      totals.emplace_back("f_fanning_total_uncertainty",
                          std::abs(relative_errors(result).friction * f_total));
    update_row(point.record, totals);
    point.json.update(json_of(totals));
    point.published = published_points(run.resolved.coil, figures);
  }
  update_row(point.record, case_columns(run.resolved));
  return point;
}

void describe_simulated_curve(Curve& curve, const std::vector<SolvedCase>& answered) {
  curve.columns = {{"re", "Re"},
                   {"j", "j", true},
                   {"f_fanning", "f core"},
                   {"f_fanning_total", "f total"},
                   {"h_w_m2k", "h"},
                   {"dp_total_pa", "dp total", true}};
  curve.published_columns = {{"j", "Published j"}, {"f_fanning", "Published f"}};
  curve.plots = {
      {"Colburn factor j", {{"j", "finflow"}}},
      {"Fanning friction factor f", {{"f_fanning", "finflow, core"}, {"f_fanning_total", "with end losses"}}},
      {"Heat transfer coefficient", {{"h_w_m2k", "finflow"}}},
      {"Pressure drop", {{"dp_total_pa", "finflow, with end losses"}}}};
  if (answered.empty()) return;
  add_shared_case(curve, answered);
  curve.notes.emplace_back("f is Fanning's; \"total\" adds the entrance loss and the exit's recovery.");
  if (const CurvePoint& sample = *std::ranges::find_if(curve.points, &CurvePoint::is_answered);
      !sample.published.empty()) {
    curve.notes.back() += sample.published.front().f_includes_end_losses == true
                              ? " So does the published f."
                              : " The published f does not.";
  }
  curve.notes.emplace_back(answered.front().result.grid_study
                               ? "The error bars cover the grid, and not the physical model."
                               : "There was no grid study, so there are no error bars.");
  if (std::ranges::any_of(answered, [](const SolvedCase& run) {
        return run.result.transient && run.resolved.coil.numerics.accuracy;
      }))
    curve.notes.back() += " For means in time, they also cover the time step and the averaging.";
  if (is_like_air(answered.back().resolved.coil.fluid)) {
    Diagnostics findings;  // a claim must hold for every point
    for (const auto& point : answered)
      findings.push_back(validation_finding(point.resolved.coil.surface, {point.resolved.reynolds}));
    const auto is_claim = [](const Diagnostic& finding) { return finding.code == "validated_here"_code; };
    const auto unclaimed = std::ranges::find_if_not(findings, is_claim);
    curve.notes.emplace_back("Validation: {}.", unclaimed == findings.end() ? findings.front() : *unclaimed);
  }
  if (curve.variation.is_flow_rate()) add_porous_medium(curve, answered);
}

std::optional<Diagnostic> cost_of_curve(const PlannedCurve& planned) {
  CostOfCases cost;
  for (std::size_t n = 0; n < planned.cases.size(); ++n) {
    if (!planned.refusals[n]) cost.add(planned.cases[n].coil, planned.plans[n]);
  }
  if (!(cost.likely + cost.unsettled > notable_seconds)) return std::nullopt;
  return Diagnostic("cost_of_curve"_code, cost.details());
}

Page planned_curve_page(const PlannedCurve& planned, const Display& display) {
  Page page(display);
  for (std::size_t n = 0; n < planned.cases.size(); ++n) {
    const Text point("{} = {}: ", planned.variation.key, planned.variation.value_text(n));
    if (planned.refusals[n]) {
      page.paragraph(point + Text("impossible: {:located}", planned.refusals[n]));
      continue;
    }
    const Plan& plan = planned.plans[n];
    page.paragraph(point + Text("Re {:.0f}, ", planned.cases[n].reynolds) + described_grid(plan.grid) +
                   Text(", about {:.0f}", Measure{plan.memory_bytes, Shown::memory}));
    page.notices("  Warning", plan.warnings);
  }
  if (const auto cost = cost_of_curve(planned)) page.paragraph(*cost);
  return page;
}

Json planned_curve_json(const PlannedCurve& planned) {
  const Variation& variation = planned.variation;
  Json json{{"format_version", result_format_version}, {"varied", variation.key}, {"unit", variation.unit}};
  for (std::size_t n = 0; n < planned.cases.size(); ++n) {
    const std::optional<Diagnostic>& refusal = planned.refusals[n];
    Json point{{"value", variation.values[n]}};
    point.update(refusal ? failed_point(*refusal).json : plan_json(planned.cases[n], planned.plans[n]));
    point.erase("format_version");
    json["points"].push_back(point);
  }
  return json;
}

}  // namespace finflow
