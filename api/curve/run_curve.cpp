#include <fmt/format.h>

#include <cctype>
#include <cmath>

#include "report/sweep/curve.hpp"
#include "report/run/case_facts.hpp"
#include "api/run/checked_plan.hpp"
#include "report/run/result_json.hpp"
#include "api/run/solve_case.hpp"
#include "report/run/summary.hpp"
#include "base/io/output_folder.hpp"
#include "api/session.hpp"
#include "base/io/words.hpp"
#include "mesh/surface/areas.hpp"
#include "correlations/fit/porous_medium.hpp"
#include "correlations/evidence.hpp"
#include "report/text/text.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

using nlohmann::ordered_json;

// Every point, read and planned before the first is solved.
struct PlannedCurve {
  PlannedCurve(const RunRequest& request, const Variation& variation, int ranks, int local_ranks)
      : cases(variation.values.size()), plans(cases.size()) {
    refusals = variation.refusals([&](std::size_t point) {
      const Document document = load_case_document(variation.input_at(request.input, point));
      cases[point] = read_case(document);
      plans[point] = checked_plan(document, cases[point].coil, request.grid_study, ranks, local_ranks);
      notes = unit_notes(document.root(), Display(request.units));
    });
  }

  std::vector<ResolvedCase> cases;
  std::vector<Plan> plans;
  std::vector<std::string> refusals;  // empty for a point that can be solved
  std::string notes;
};

Answer check_curve(const RunRequest& request, const Variation& variation, const Display& display) {
  const PlannedCurve planned(request, variation, 1, 1);
  ordered_json json{
      {"format_version", result_format_version}, {"varied", variation.key}, {"unit", variation.unit}};
  std::string summary;
  for (std::size_t n = 0; n < planned.cases.size(); ++n) {
    ordered_json point{{"value", variation.values[n]}};
    summary += fmt::format("{} = {}: ", variation.key, variation.value_text(n));
    if (const Plan& plan = planned.plans[n]; planned.refusals[n].empty()) {
      point.update({{"case", case_json(planned.cases[n])},
                    {"grid", plan.grid},
                    {"cells", mesh::Box{.end = plan.grid}.cells()},
                    {"memory_bytes", plan.memory_bytes},
                    {"warnings", plan.warnings}});
      summary += fmt::format("Re {:.0f}, {}, about {}\n", planned.cases[n].reynolds, grid_text(plan.grid),
                             memory_text(plan.memory_bytes));
      for (const std::string& warning : plan.warnings)
        summary += "  Warning: " + display.restated(warning) + "\n";
    } else {
      point.update(empty_point("failed", planned.refusals[n]));
      summary += "impossible: " + display.restated(planned.refusals[n]) + "\n";
    }
    json["points"].push_back(point);
  }
  return {.json = json_text(json), .summary = summary};
}

// Named by the value, so that --restart finds a point again in a curve with other points.
std::filesystem::path point_folder(const std::filesystem::path& folder, std::string value) {
  std::erase_if(value, [](unsigned char c) { return std::isalnum(c) == 0 && c != '.' && c != '-'; });
  return folder / "points" / value;
}

// Collective. Whatever goes wrong stays with this point.
ordered_json solve_point(const ParallelSession& session, RunRequest request, const Variation& variation,
                         std::size_t point, const Listener& listener, bool& lost_files) {
  request.input = variation.input_at(request.input, point);
  if (!request.output.empty()) request.output = point_folder(request.output, variation.value_text(point));
  request.return_fields = false;
  std::error_code unreadable;
  const bool has_state =
      request.restart && session.is_root() &&
      std::filesystem::exists(std::filesystem::path(request.output) / "state.h5", unreadable);
  request.restart = session.sum(has_state ? 1 : 0) > 0;

  std::string text;
  std::string failure;
  const Listener of_point{.progress = listener.progress,
                          .stop_requested = listener.stop_requested,
                          .answer = [&](const Answer& answer) { text = answer.json; }};
  try {
    session.guard([&] { solve_case(session, request, of_point, std::chrono::steady_clock::now()); });
  } catch (const std::invalid_argument& error) {
    failure = error.what();
  } catch (const std::runtime_error& error) {
    failure = error.what();
  }
  broadcast(text, 0, session.world());
  if (text.empty()) return empty_point("failed", failure);
  if (!failure.empty()) {
    lost_files = true;
    if (session.is_root()) listener.note("error: " + failure);
  }
  return ordered_json::parse(text);
}

void add_published_figures(ordered_json& point, const Case& coil) {
  const double re = point.at("re");
  const double f_per_pascal = figure_of(point, "f_fanning") / figure_of(point, "dp_core_pa");
  point["f_fanning_total"] = f_per_pascal * figure_of(point, "dp_total_pa");
  if (point.contains("dp_total_uncertainty_pa"))
    point["f_fanning_total_uncertainty"] = f_per_pascal * figure_of(point, "dp_total_uncertainty_pa");

  Performance at_re;
  at_re.re = re;
  const auto usual = compare_with_published(coil, at_re);
  if (!usual) return;
  const auto add = [&](const std::string& name, bool in_range, double nu, double f, bool with_end_losses) {
    const double share = nu / figure_of(point, "nu");
    point["published"].push_back({{"correlation", name},
                                  {"in_range", in_range},
                                  {"j", share * figure_of(point, "j")},
                                  {"f_fanning", f},
                                  {"f_includes_end_losses", with_end_losses},
                                  {"h_w_m2k", share * figure_of(point, "h_w_m2k")},
                                  {"dp_total_pa", with_end_losses ? f / f_per_pascal : std::nan("")}});
  };
  add(usual->name + (usual->friction_name == usual->name ? "" : " (f by " + usual->friction_name + ")"),
      usual->in_range && usual->friction_in_range, usual->nu, usual->f_fanning, usual->f_includes_end_losses);
  for (const SurfaceCorrelation* source : comparable_correlations(coil, re)) {
    if (source->name == usual->name) continue;
    const PublishedFigures figures = published_figures(*source, coil, re);
    add(source->name, figures.prediction.in_range, figures.nu, figures.prediction.f_fanning.value_or(NAN),
        source->f_includes_end_losses);
  }
}

void add_porous_medium(Curve& curve, const std::vector<ResolvedCase>& cases, const Display& display) {
  const std::string key = lower_case(curve.variation.key);
  if (!key.ends_with("face_velocity") && !key.ends_with("reynolds")) return;
  std::vector<double> velocities;
  std::vector<double> gradients;
  const Case* coil = nullptr;
  for (std::size_t n = 0; n < cases.size(); ++n) {
    if (!is_answered(curve.points[n]) || !(figure_of(curve.points[n], "dp_total_pa") > 0)) continue;
    coil = &cases[n].coil;
    velocities.push_back(coil->mean_density_velocity);
    gradients.push_back(figure_of(curve.points[n], "dp_total_pa") / mesh::surface_areas(coil->surface).depth);
  }
  if (velocities.size() < 3) {  // two would fit exactly, and say nothing of the error
    curve.notes.emplace_back("The porous-medium coefficients need three points with a result.");
    return;
  }
  const double depth = mesh::surface_areas(coil->surface).depth;
  const PorousMedium medium = fit_porous_medium(velocities, gradients, coil->fluid);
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
                                      {"density_kg_m3", coil->fluid.density},
                                      {"viscosity_pa_s", coil->fluid.viscosity}};
  curve.findings = {
      "The coil as a porous medium",
      {{"OpenFOAM d, Fluent 1/alpha", fmt::format("{:.4g} 1/m2", medium.viscous)},
       {"OpenFOAM f, Fluent C2", fmt::format("{:.4g} 1/m", medium.inertial)},
       {"Depth of the zone", display.text(depth, Shown::small_length)},
       {"Error of the fit", fmt::format("{:.1f} % on average, {:.1f} % at most", 100 * medium.mean_deviation,
                                        100 * medium.max_deviation)}}};
  curve.findings_note =
      "For the CFD of a whole unit. The law Δp / L = d μ u + f ρ u² / 2 is fitted to the pressure drop with "
      "its "
      "entrance and exit losses, where u is the superficial velocity. The coefficients are for the direction "
      "of "
      "the flow, and in SI units.";
  if (coil->numerics.variable_properties) {
    curve.notes.emplace_back(
        "With variable properties, the pressure drop and the porous-medium coefficients include the "
        "acceleration of the air, and hold at these temperatures only.");
  }
  constexpr double notable_deviation = 0.05;
  if (medium.max_deviation > notable_deviation) {
    curve.warnings.push_back(
        fmt::format("the porous-medium law misses a point by {:.0f} %; use a narrower range",
                    100 * medium.max_deviation));
  }
}

void describe_run_curve(Curve& curve, const std::vector<ResolvedCase>& cases, const Display& display) {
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
  std::vector<ordered_json> inputs;
  const Case* coil = nullptr;
  for (std::size_t n = 0; n < cases.size(); ++n) {
    if (!is_answered(curve.points[n])) continue;
    coil = &cases[n].coil;
    add_published_figures(curve.points[n], *coil);
    inputs.push_back(curve.points[n].at("case"));
  }
  if (coil == nullptr) return;
  const ordered_json shared = shared_values(inputs);
  curve.subtitle = surface_description(coil->surface, shared.at("surface").contains("rows"));
  curve.inputs = case_facts(shared, display);
  const ordered_json& sample = *std::ranges::find_if(curve.points, is_answered);
  curve.notes.emplace_back("f is Fanning's; \"total\" adds the entrance loss and the exit's recovery.");
  if (sample.contains("published")) {
    curve.notes.back() += sample.at("published")[0].at("f_includes_end_losses") == true
                              ? " So does the published f."
                              : " The published f does not.";
  }
  curve.notes.emplace_back(sample.contains("nu_uncertainty")
                               ? "The error bars cover the grid, and not the physical model."
                               : "There was no grid study, so there are no error bars.");
  if (is_like_air(coil->fluid))
    curve.notes.push_back("Validation: " + sentence(validation_finding(coil->surface)) + ".");
  add_porous_medium(curve, cases, display);
}

Answer solve_curve(const ParallelSession& session, const RunRequest& request, Curve curve,
                   const Listener& listener) {
  const Display display(request.units);
  const Variation& variation = curve.variation;
  std::optional<PlannedCurve> planned;
  std::optional<OutputFolder> lock;
  session.together([&] { planned.emplace(request, variation, session.ranks(), session.local_ranks()); });
  std::string work = variation.key;
  for (std::size_t n = 0; n < variation.values.size(); ++n)
    work += variation.value_text(n) + (planned->refusals[n].empty() ? "," : "!");
  session.require_same_work(work);
  session.on_root([&] {
    if (!request.output.empty()) lock.emplace(request.output);
  });

  bool stopped = false;
  bool lost_files = false;
  for (std::size_t n = 0; n < variation.values.size(); ++n) {
    if (stopped) {
      curve.points.push_back(empty_point("pending", "repeat the command with --restart"));
      continue;
    }
    const ordered_json& point = curve.points.emplace_back(
        planned->refusals[n].empty() ? solve_point(session, request, variation, n, listener, lost_files)
                                     : empty_point("failed", planned->refusals[n]));
    stopped = point.at("status") == "interrupted";
    if (!session.is_root()) continue;
    listener.note(fmt::format("[{}/{}] {} = {}: {}", n + 1, variation.values.size(), variation.key,
                              variation.value_text(n), point.at("status").get<std::string>()));
  }
  describe_run_curve(curve, planned->cases, display);
  Answer answer = curve_answer(curve, display);
  answer.summary.insert(0, planned->notes);
  if (lost_files) answer.status = ExitStatus::failed;
  session.on_root([&] {
    listener.answer(answer);
    if (lock) write_curve(request.output, curve, display, listener);
  });
  return answer;
}

}  // namespace

Answer run_curve(const RunRequest& request, const std::string& vary, const Listener& listener) {
  const Curve curve{"Simulated curve", title_of(request.input), Variation::read(vary)};
  if (request.check) return deliver(listener, check_curve(request, curve.variation, Display(request.units)));
  if (request.restart && request.output.empty())
    throw InputError({"--restart"}, "there is no state to resume from",
                     "name the earlier run's output folder");
  return in_session(request.resources, listener,
                    [&](const ParallelSession& session) { return solve_curve(session, request, curve, listener); });
}

}  // namespace finflow
