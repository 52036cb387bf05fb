#include "report/sweep/results_table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "base/table/csv_writer.hpp"
#include "report/run/result_json.hpp"
#include "report/table/tables.hpp"

namespace finflow {
namespace {

// A result as one flat row, with the inputs after the status. `result` may be null.
nlohmann::ordered_json flat_row(const StudyCase& one, const nlohmann::ordered_json& result) {
  nlohmann::ordered_json row{
      {"case", one.id}, {"series", one.series}, {"status", "failed"}, {"re", one.resolved.reynolds}};
  for (const nlohmann::ordered_json& section : case_json(one.resolved)) row.update(section);
  row.erase("reynolds");
  for (const auto& [key, value] : result.items()) {
    if (!value.is_object() && key != "case") row[key] = value;
  }
  return row;
}

// The same for every sweep of like cases, whichever of them fail.
std::vector<std::string> column_names(const Study& study) {
  Result fullest;
  fullest.status = Status::converged;
  fullest.amplitudes.emplace();
  if (std::ranges::any_of(study.cases,
                          [](const StudyCase& one) { return one.resolved.coil.numerics.transient; }))
    fullest.time_average.emplace();
  const auto to_accuracy = std::ranges::find_if(
      study.cases, [](const StudyCase& one) { return one.resolved.coil.numerics.accuracy.has_value(); });
  if (study.grid_study || to_accuracy != study.cases.end()) fullest.grid_study.emplace();
  nlohmann::ordered_json columns = nlohmann::ordered_json::object();
  for (const StudyCase& one : study.cases) columns.update(flat_row(one, {}));
  columns.update(flat_row(study.cases.front(), result_json(study.cases.front().resolved, fullest, {})));
  columns.erase("peak_memory_bytes");
  if (to_accuracy != study.cases.end()) columns["accuracy_met"] = "";
  if (study.seed_from_neighbours) columns["seeded_from"] = "";
  std::vector<std::string> names;
  for (const auto& column : columns.items()) names.push_back(column.key());
  return names;
}

std::string scalar_text(const nlohmann::ordered_json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  return value.is_null() ? "" : value.dump();
}

}  // namespace

CsvCell table_cell(const nlohmann::ordered_json& value) {
  if (value.is_number()) return value.get<double>();
  if (!value.is_array()) return scalar_text(value);
  std::vector<std::string> items;
  for (const nlohmann::ordered_json& item : value) items.push_back(scalar_text(item));
  return fmt::format("{}", fmt::join(items, "; "));
}

SweepResults sweep_results(const Study& study, const CaseStore& store) {
  const std::vector<std::string> names = column_names(study);
  SweepResults results{csv_text(names, {})};
  for (const StudyCase& one : study.cases) {
    nlohmann::ordered_json all = flat_row(one, store.load(one));
    nlohmann::ordered_json row;
    std::vector<CsvCell> cells;
    for (const std::string& name : names) cells.push_back(table_cell(row[name] = all[name]));
    results.csv += csv_line(cells);
    add_table_row(results.columns, row);
  }
  return results;
}

void check_column_names(const Study& study) {
  CsvTable table;
  for (const std::string& name : column_names(study)) table.columns.push_back({name, ""});
  const auto require = [&](const std::string& name, const Place& place) {
    try {
      static_cast<void>(table.at(name));
    } catch (const InputError& error) {
      throw InputError(place, "results.csv has no column " + name, error.old_fix());
    }
  };
  for (const StudySeries& series : study.series) {
    for (const PlacedText& column : series.plotted) require(column.text, column.place);
  }
  for (const FitPlan& plan : study.fits) {
    std::vector<Expression> expressions = plan.groups;
    expressions.insert(expressions.end(), plan.responses.begin(), plan.responses.end());
    if (plan.rows.where) expressions.push_back(*plan.rows.where);
    for (const Expression& expression : expressions) {
      for (const std::string& name : expression.names()) require(name, plan.place);
    }
  }
}

}  // namespace finflow
