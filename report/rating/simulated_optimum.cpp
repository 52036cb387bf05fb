// What a search by simulation adds to the output of an optimum.
#include <nlohmann/json.hpp>

#include "report/rating/optimum_output.hpp"
#include "report/rating/rating_output.hpp"

namespace finflow {
namespace {

const char* stage_name(Trial::Stage stage) {
  return std::array{"spread", "refinement", "confirmation"}.at(static_cast<std::size_t>(stage));
}

Record confirmed_record(const ConfirmedDesign& design) {
  const Appraisal& appraisal = design.appraisal;
  return {{"objective", design.objective},
          {"heat_rate_w", appraisal.rating.heat_rate},
          {"heat_rate_uncertainty_w", appraisal.heat_rate_error},
          {"air_pressure_drop_pa", appraisal.rating.air_pressure_drop},
          {"air_pressure_drop_uncertainty_pa", appraisal.air_pressure_drop_error},
          {"fan_power_w", appraisal.rating.fan_power},
          {"feasible", design.feasible}};
}

void add_confirmation(Page& page, const SimulatedSearch& search) {
  if (!search.optimum || !search.reference) return;
  const Rating& expected = search.found.search.best.rating.value();
  std::vector<Row> rows;
  const auto add = [&](const char* name, Shown as, double Rating::*figure,
                       std::optional<double> Appraisal::*error) {
    Row& row = rows.emplace_back(1, printed_label(page.display, name, as, Typeface::plain));
    for (const Appraisal* of : {&search.reference->appraisal, &search.optimum->appraisal}) {
      row.emplace_back("{:!}", Measure{of->rating.*figure, as});
      if (error != nullptr && of->*error) row.back() += Text(" +/- {:2!}", Measure{(of->*error).value(), as});
    }
    row.emplace_back(
        "{:+.1f}", Measure{expected.*figure / search.optimum->appraisal.rating.*figure - 1, Shown::percent});
  };
  add("heat rate", Shown::heat_rate, &Rating::heat_rate, &Appraisal::heat_rate_error);
  add("air pressure drop", Shown::air_pressure_drop, &Rating::air_pressure_drop,
      &Appraisal::air_pressure_drop_error);
  add("fan power", Shown::fan_power, &Rating::fan_power, nullptr);
  if (search.space.value().problem().weighted)
    rows.push_back({"objective", search.reference->objective, search.optimum->objective});
  page.heading("Confirmation at a tighter accuracy");
  page.table({{""}, {"reference"}, {"optimum"}, {"surrogate's error"}}, rows);
}

}  // namespace

std::vector<Record> trial_records(const DesignProblem& problem, const SimulatedSearch& search) {
  std::vector<Record> rows;
  for (const Trial& trial : search.trials) {
    Record& row = rows.emplace_back(
        Record{{"id", trial.id}, {"stage", stage_name(trial.stage)}, {"status", trial.status}});
    for (std::size_t n = 0; n < trial.values.size(); ++n)
      row.emplace_back(problem.variables[n].column(), trial.values[n]);
    row.insert(row.end(), {{"re", trial.reynolds},
                           {"j", trial.point ? trial.point->j : NAN},
                           {"f_fanning_total", trial.point ? trial.point->f_fanning : NAN},
                           {"advice", trial.advice}});
  }
  return rows;
}

void store_simulated_search(Json& json, const DesignProblem& problem, const SimulatedSearch& search) {
  if (search.failure || (search.found.optimum && !search.is_confirmed())) json["status"] = "not_converged";
  if (search.failure) store_reason(json, *search.failure);
  if (!search.advice.empty()) store_advice(json, search.advice);
  if (search.found.optimum) store_warnings(json, search.warnings);
  json["possible_gain"] = search.possible_gain;
  if (search.optimum && search.reference) {
    json["confirmation"] = {{"reference", json_of(confirmed_record(*search.reference))},
                            {"optimum", json_of(confirmed_record(*search.optimum))}};
  }
  json["simulations"] = Json::array();
  for (Record row : trial_records(problem, search)) {
    row.pop_back();
    json["simulations"].push_back(json_of(row));
  }
}

void add_simulated_search(Page& page, const SimulatedSearch& search) {
  page.in(ShownIn::both)
      .paragraph({"The search took {} simulations. Its figures are by a surrogate of their j and f, which is "
                  "best near the optimum.",
                  search.trials.size()});
  add_confirmation(page, search);
  page.warnings(search.warnings);
}

}  // namespace finflow
