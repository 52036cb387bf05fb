#include "report/sweep/sweep_results.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "report/fit/expression_text.hpp"
#include "report/fit/fit_output.hpp"
#include "report/page/figures.hpp"
#include "report/run/grid_table.hpp"
#include "report/run/result_json.hpp"
#include "report/sweep/curve.hpp"
#include "report/table/rows.hpp"
#include "simulation/cost.hpp"

namespace finflow {
namespace {

// The columns that come before a result's own.
Record leading_columns(const StudyCase& one) {
  Record row{{"case", one.id}, {"series", one.series}, {"status", Datum()}, {"re", one.resolved.reynolds}};
  update_row(row, case_columns(one.resolved));
  return row;
}

// The same for every sweep of like cases, whichever of them fail.
std::vector<std::string> column_names(const Study& study) {
  Record columns;
  bool is_transient = false;
  bool has_accuracy = false;
  for (const StudyCase& one : study.cases) {
    update_row(columns, leading_columns(one));
    is_transient =
        is_transient || one.resolved.coil.numerics.transient || one.resolved.coil.numerics.chooses_time;
    has_accuracy = has_accuracy || one.resolved.coil.numerics.accuracy;
  }
  Result fullest;
  fullest.status = Status::converged;
  fullest.amplitudes.emplace();
  if (is_transient) fullest.time_average.emplace();
  if (study.grid_study || has_accuracy) fullest.grid_study.emplace();
  update_row(columns, result_record({study.cases.front().resolved, fullest}));
  if (has_accuracy) update_row(columns, {{"accuracy_met", Datum()}});
  if (study.seed_from_neighbours) update_row(columns, {{"seeded_from", Datum()}});
  std::vector<std::string> names;
  for (const Entry& column : columns) names.push_back(column.name);
  std::erase(names, "peak_memory_bytes");
  return names;
}

std::vector<Record> result_rows(const Study& study, const std::vector<StoredCase>& stored) {
  const std::vector<std::string> names = column_names(study);
  std::vector<Record> rows(stored.size());
  for (std::size_t index = 0; index < rows.size(); ++index) {
    Record all = leading_columns(study.cases[index]);
    update_row(all, stored[index].record);
    for (const std::string& name : names) rows[index].emplace_back(name, datum_in(all, name));
  }
  return rows;
}

// A correlation that this sweep has not replaced would pass for one of its results.
void warn_of_outdated_correlations(SweepResults& results) {
  std::set<std::string> names{FitPlan().name};
  for (const FitPlan& plan : results.study.fits) names.insert(plan.name);
  for (const FitSection& section : results.fits) names.erase(section.name);
  for (const std::string& name : names) {
    if (std::filesystem::exists(results.folder / (name + ".json")))
      results.warnings.push_back({"correlation_left_from_before"_code, {{"name", name}}});
  }
}

Json case_heading_json(const StudyCase& one) {
  return {{"id", one.id}, {"label", one.label}, {"series", one.series}};
}

void store_skipped(Json& object, const Diagnostics& skipped) {
  object["skipped"] = Json::array();
  for (const Diagnostic& one : skipped) object["skipped"].push_back(sentence(one));
  object["skipped_diagnostics"] = json_of(Datum(skipped));
}

// What the first series that has the case sets for it. A key without a symbol is spelt out.
std::vector<std::string> settings_in_symbols(const Study& study, std::size_t index) {
  std::vector<std::string> parts;
  for (const StudySeries& series : study.series) {
    const auto member = std::ranges::find(series.members, index, &SeriesMember::index);
    if (member == series.members.end()) continue;
    for (const Settings* settings : {&series.fixed, &member->varied}) {
      for (const Setting& setting : *settings) {
        std::string key = setting.short_key();
        const bool has_symbol = has_latex_symbol(key);
        if (!has_symbol) std::ranges::replace(key, '_', ' ');
        parts.push_back((has_symbol ? inline_latex(Expression(key)) : key) + " = " + setting.text);
      }
    }
    break;
  }
  return parts;
}

// Of the cases with the widest error bars in Nu and in f.
Page grid_study_page(const SweepResults& results) {
  Page page{Display()};
  std::optional<std::size_t> shown;
  for (const std::string key : {"nu", "f_collar"}) {
    std::optional<std::size_t> worst;
    double widest = 0;
    for (std::size_t index = 0; index < results.rows.size(); ++index) {
      const double bar = results.figure(key + "_uncertainty", index) / results.figure(key, index);
      if (!results.stored[index].has_converged() || !(bar > widest)) continue;
      worst = index;
      widest = bar;
    }
    if (!worst || worst == shown) continue;
    shown = worst;
    page.paragraph({"The case with the widest error bar of {} has {}.", inline_latex(Expression(key)),
                    settings_in_symbols(results.study, *worst)});
    add_grid_table(page, results.stored[*worst].record);
  }
  if (shown) add_grid_symbols(page, results.study.cases[*shown].resolved.coil.surface);
  return page;
}

}  // namespace

Diagnostics SweepResults::failures() const {
  Diagnostics found;
  for (const std::size_t index : chosen) {
    const std::string& label = study.cases[index].label;
    if (const StoredCase& one = stored[index]; !one.has_converged()) {
      found.push_back(
          {"case_not_converged"_code,
           {{"label", label}, {"status", progress_name(one.status)}, {"advice", Datum(one.advice)}}});
    } else if (one.accuracy_missed) {
      found.push_back({"case_misses_accuracy"_code, {{"label", label}}});
    }
  }
  return found;
}

SweepResults read_sweep(const Study& study, const CaseStore& store, const std::vector<std::size_t>& chosen) {
  SweepResults results{study, store.folder().parent_path(), chosen,
                       std::vector<StoredCase>(study.cases.size())};
  for (const std::size_t index : chosen) {
    results.stored[index] = store.load(study.cases[index]);
    if (!results.stored[index].status) ++results.missing;
  }
  return results;
}

void tabulate_and_fit(SweepResults& results) {
  results.rows = result_rows(results.study, results.stored);
  // The fits see what `finflow fit` sees in results.csv, so both give the same laws and name the same lines.
  CsvTable table = parse_csv(table_csv(results.rows), (results.folder / "results.csv").string());
  table.decimal_mark = DecimalMark::point;
  for (const FitPlan& plan : results.study.fits) {
    try {
      const std::vector<TableFit> fits = run_fit_plan(plan, table);
      auto section = std::ranges::find(results.fits, plan.name, &FitSection::name);
      if (section == results.fits.end()) section = results.fits.insert(section, {plan.name, {}});
      section->fits.insert(section->fits.end(), fits.begin(), fits.end());
    } catch (const InputError& error) {
      results.warnings.push_back({"no_new_fit"_code, {{"name", plan.name}, {"cause", error.diagnostic}}});
      results.lacks_a_fit = true;
    }
  }
  warn_of_outdated_correlations(results);
}

void check_column_names(const Study& study) {
  CsvTable table;
  for (const std::string& name : column_names(study)) table.columns.push_back({name, ""});
  const auto require = [&](const std::string& name, const Place& place) {
    try {
      static_cast<void>(table.at(name));
    } catch (const InputError& error) {
      throw InputError(place, "no_such_result_column"_code, {{"name", name}, {"cause", error.diagnostic}});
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

Json sweep_json(const SweepResults& results) {
  const Status status = results.missing > 0          ? Status::interrupted
                        : results.failures().empty() ? Status::converged
                                                     : Status::not_converged;
  Json json{{"format_version", result_format_version},
            {"status", status_name(status)},
            {"folder", results.folder.string()},
            {"cases", Json::array()}};
  for (const std::size_t index : results.chosen) {
    const StoredCase& stored = results.stored[index];
    Json& entry = json["cases"].emplace_back(case_heading_json(results.study.cases[index]));
    entry["status"] = progress_name(stored.status);
    for (const char* key : {"nu", "j", "f_collar", "f_fanning"})
      entry[key] = json_of(datum_in(stored.record, key));
    store_warnings(entry, stored.warnings);
  }
  store_skipped(json, results.study.skipped);
  json["fits"] = Json::object();
  for (const FitSection& section : results.fits) {
    for (const TableFit& fit : section.fits) json["fits"][section.name].push_back(law_json(fit.law));
  }
  store_warnings(json, results.warnings);
  return json;
}

void write_sweep(const SweepResults& results, const Page& page) {
  StagedFiles staged;
  stage_csv(staged, results.folder / "results.csv", results.rows, page.display, true);
  for (const FitSection& section : results.fits) {
    FittedCorrelation correlation{.name = results.study.title, .laws = {}};
    for (const TableFit& fit : section.fits) correlation.laws.push_back(fit.law);
    stage_correlation_files(staged, correlation, results.folder, section.name);
  }
  staged.add(results.folder / "report.html", html_text(page));
  stage_figures(staged, results.folder / "figures", page);
  const Page grids = grid_study_page(results);
  if (!grids.blocks().empty()) staged.add(results.folder / "grid-study.tex", latex_text(grids));
  if (grids.blocks().empty()) std::filesystem::remove(results.folder / "grid-study.tex");
  staged.publish();
}

Json study_json(const Study& study, const std::vector<std::size_t>& chosen) {
  Json json{{"format_version", result_format_version}, {"cases", Json::array()}};
  for (const std::size_t index : chosen) {
    const StudyCase& one = study.cases[index];
    Json& entry = json["cases"].emplace_back(case_heading_json(one));
    entry["cells"] = std::llround(one.cells());
    entry["memory_bytes"] = one.plan.memory_bytes;
    entry["likely_core_s"] = likely_seconds(one.resolved.coil, one.plan);
    entry["may_not_settle"] = unsettled_seconds(one.resolved.coil, one.plan) > 0;
    store_warnings(entry, one.plan.warnings);
  }
  store_skipped(json, study.skipped);
  return json;
}

std::string duration_text(double seconds) { return sentence(rounded_duration(seconds)); }

Diagnostic case_outcome(const SolvedCase& run) {
  const Performance& figures = run.result.performance;
  const Measure time{run.cost.wall_seconds, Shown::time};
  if (run.result.status == Status::converged)
    return {"ended_converged"_code, {{"nu", figures.nu}, {"f_collar", figures.f_collar}, {"time", time}}};
  return {"ended_unconverged"_code, {{"status", status_name(run.result.status)}, {"time", time}}};
}

Diagnostic case_ended(const QueueProgress& now, const std::string& label, const Diagnostic& outcome) {
  const bool has_estimate = now.done < now.jobs && !std::isnan(now.seconds_left);
  return {"case_ended"_code,
          {{"done", now.done},
           {"cases", now.jobs},
           {"left", has_estimate ? Datum(rounded_duration(now.seconds_left)) : Datum()},
           {"label", label},
           {"outcome", outcome}}};
}

Json solved_case_json(const SolvedCase& run, const std::string& seed) {
  Json json = result_json(run);
  json.erase("peak_memory_bytes");  // the process's peak belongs to its largest case, not to this one
  if (!seed.empty()) json["seeded_from"] = seed;
  return json;
}

Json failed_case_json(const ResolvedCase& resolved, const Diagnostic& error) {
  Json json{{"format_version", result_format_version}, {"re", resolved.reynolds}};
  json.update(failed_point(error).json);
  json.update({{"case", case_json(resolved)}, {"program_version", program_version()}});
  return json;
}

}  // namespace finflow
