#include <algorithm>
#include <cmath>
#include <numeric>

#include "report/fit/fit_report.hpp"
#include "report/page/figures.hpp"
#include "report/sweep/curve.hpp"
#include "report/sweep/sweep_results.hpp"
#include "report/table/rows.hpp"
#include "simulation/cost.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

std::size_t warned_cases(const SweepResults& results) {
  return std::ranges::count_if(results.stored, [](const StoredCase& one) { return !one.warnings.empty(); });
}

Diagnostics opening_warnings(const SweepResults& results) {
  constexpr std::size_t most_shown = 50;
  Diagnostics shown = results.warnings;
  std::ranges::copy(results.failures(), std::back_inserter(shown));
  for (const Diagnostic& skipped : results.study.skipped)
    shown.push_back({"case_skipped"_code, {{"cause", skipped}}});
  if (const std::size_t all = shown.size(); all > most_shown) {
    shown.erase(shown.begin() + most_shown, shown.end());
    shown.push_back({"more_not_shown"_code, {{"count", all - most_shown}}});
  }
  if (const std::size_t warned = warned_cases(results); warned > 0)
    shown.push_back({"cases_have_warnings"_code, {{"count", warned}}});
  return shown;
}

void add_overview(Page& page, const SweepResults& results) {
  std::vector<double> re;
  for (std::size_t index = 0; index < results.rows.size(); ++index) {
    if (results.stored[index].has_converged()) re.push_back(results.figure("re", index));
  }
  Text count("{} of {}", re.size(), results.rows.size());
  if (!re.empty()) count += Text(", at Re {} to {}", std::ranges::min(re), std::ranges::max(re));
  const double share = static_cast<double>(re.size()) / static_cast<double>(results.rows.size());
  std::vector<KeyFigure> keys{{"Cases that converged", {share, Shown::percent}, NAN, count}};
  std::vector<TableFit> fits;
  for (const FitSection& section : results.fits) std::ranges::copy(section.fits, std::back_inserter(fits));
  std::ranges::copy(fit_figures(fits), std::back_inserter(keys));
  page.key_figures(keys);
  Diagnostics warnings = opening_warnings(results);
  add_new(warnings, fit_warnings(fits));
  page.warnings(warnings);
  page.note(
      "Re and Nu are on the collar diameter (the hydraulic one, unless the tubes are round) and the velocity "
      "in the narrowest section; f (collar) is the core's pressure drop in velocity heads per such diameter "
      "of depth. Published correlations are dashed, or dotted where they are used outside their range. "
      "Unless their f is marked as of the core, compare it with the curve that has the end losses.");
}

void add_series(Page& page, const SweepResults& results, const StudySeries& series) {
  page.heading(series.name);
  if (!series.fixed.empty()) page.paragraph({"With {}.", settings_label(series.fixed)});
  for (const SweepView& view : series_views(results.study, series)) {
    std::vector<Chart> charts;
    for (const PlacedText& column : series.plotted)
      charts.push_back(view_chart(results, view, column_key(column.text), page.display));
    add_figures(page, charts, series.name);
  }
}

// The mean, least and greatest of the finite values.
Text spread_of(std::vector<double> fractions) {
  std::erase_if(fractions, [](double value) { return !std::isfinite(value); });
  if (fractions.empty()) return Datum();
  const double mean =
      std::accumulate(fractions.begin(), fractions.end(), 0.0) / static_cast<double>(fractions.size());
  const auto [least, most] = std::ranges::minmax(fractions);
  return {"{:+.1f} ({:+.1f} to {:+.1f})", Measure{mean, Shown::percent}, Measure{least, Shown::percent},
          Measure{most, Shown::percent}};
}

void add_published_table(Page& page, const SweepResults& results) {
  const std::vector<StudyCase>& cases = results.study.cases;
  std::vector<Row> rows;
  for (const SurfaceCorrelation* source :
       comparable_correlations(cases.front().resolved.coil, results.figure("re", 0))) {
    std::vector<double> heat;
    std::vector<double> friction;
    int in_range = 0;
    for (std::size_t index = 0; index < cases.size(); ++index) {
      const Case& coil = cases[index].resolved.coil;
      if (!results.stored[index].has_converged() || !applies_to(*source, coil.surface)) continue;
      const auto figure = [&](const char* column) { return results.figure(column, index); };
      const PublishedFigures published = published_figures(*source, coil, figure("re"));
      const double f =
          comparable_friction(*source, figure("f_collar"), figure("dp_core_pa"), figure("dp_total_pa"));
      heat.push_back(figure("nu") / published.nu - 1);
      friction.push_back(f / published.f_collar - 1);
      in_range += published.prediction.in_range ? 1 : 0;
    }
    rows.push_back({source->name,
                    {"{} of {}", in_range, heat.size()},
                    spread_of(heat),
                    spread_of(friction),
                    source->caution});
  }
  page.heading("Against published correlations");
  page.paragraph(
      "How far finflow lies above each, over all converged cases: the mean, then the extremes. Where a "
      "correlation's f includes the entrance and exit losses, it is set against the total pressure drop.");
  page.table({{"Correlation"}, {"Cases in its range"}, {"Nu"}, {"f"}, {""}}, rows);
}

void add_folded_table(Page& page, const Text& summary, const std::vector<Column>& columns,
                      const std::vector<Row>& rows) {
  page.begin_folded(summary);
  page.table(columns, rows);
  page.end_folded();
}

void add_case_tables(Page& page, const SweepResults& results) {
  constexpr std::size_t most_listed = 2000;
  std::vector<std::string> keys{"re", "nu", "f_collar", "h_w_m2k", "dp_core_pa"};
  if (results.has_column("nu_uncertainty"))
    keys.insert(keys.end(),
                {"nu_extrapolated", "nu_uncertainty", "f_collar_extrapolated", "f_collar_uncertainty"});
  std::vector<Column> columns{{"Case"}, {"Status"}};
  for (const std::string& key : keys) columns.push_back({column_title(key), shown_key(key).as});
  std::vector<Row> rows;
  std::vector<Row> warnings;
  for (std::size_t index = 0; index < results.rows.size(); ++index) {
    const StoredCase& stored = results.stored[index];
    const std::string& label = results.study.cases[index].label;
    if (!stored.warnings.empty() && warnings.size() < most_listed)
      warnings.push_back({label, Datum(stored.warnings)});
    if (index >= most_listed) continue;
    const bool in_time = datum_in(stored.record, "time_model") == Datum("transient");
    rows.push_back({label, progress_name(stored.status) + (in_time ? ", in time" : "")});
    for (const std::string& key : keys) rows.back().emplace_back(results.figure(key, index));
  }
  page.heading("Cases");
  add_folded_table(page, {"{} of {} cases; results.csv has every figure", rows.size(), results.rows.size()},
                   columns, rows);
  if (!warnings.empty()) add_folded_table(page, {"Warnings of {} cases", warnings.size()}, {}, warnings);
}

void add_shared_inputs(Page& page, const Study& study) {
  std::vector<Record> inputs;
  for (const StudyCase& one : study.cases) {
    inputs.push_back({{"series", one.series}, {"reynolds", one.resolved.reynolds}});
    update_row(inputs.back(), case_columns(one.resolved));
  }
  page.begin_folded("What all cases share");
  page.facts({facts_of("", shared_entries(inputs))});
  page.end_folded();
}

}  // namespace

Page sweep_page(const SweepResults& results, const Display& display) {
  Page page(display, "Sweep report", results.study.title);
  if (results.missing > 0) return page;
  Text count("{} of {} cases converged", std::ranges::count_if(results.stored, &StoredCase::has_converged),
             results.chosen.size());
  if (const std::size_t warned = warned_cases(results); warned > 0)
    count += Text("; {} have warnings", warned);
  page.in(ShownIn::summary).paragraph(count + ".");
  for (const Diagnostic& failure : results.failures()) page.paragraph({"  {}", failure});
  if (results.rows.empty()) return page;

  add_overview(page.in(ShownIn::report), results);
  for (const StudySeries& series : results.study.series) add_series(page, results, series);
  for (const auto& [name, fits] : results.fits) {
    page.in(ShownIn::summary).heading({"{}.json", (results.folder / name).string()});
    page.paragraph("");
    page.in(ShownIn::report).heading({"Fit: {}.json", name});
    add_fits(page, fits);
  }
  add_published_table(page.in(ShownIn::report), results);
  add_case_tables(page, results);
  add_shared_inputs(page, results.study);
  return page;
}

Page study_page(const Study& study, const std::vector<std::size_t>& chosen, const Display& display) {
  Page page(display);
  double memory = 0;
  CostOfCases cost;
  std::size_t warned = 0;
  for (const std::size_t index : chosen) {
    const StudyCase& one = study.cases[index];
    page.paragraph({"{}  {:>9.0f} cells  {}", one.id, one.cells(), one.label});
    page.notices("  Warning", one.plan.warnings);
    warned += one.plan.warnings.empty() ? 0 : 1;
    memory = std::max(memory, one.plan.memory_bytes);
    cost.add(one.resolved.coil, one.plan);
  }
  for (const Diagnostic& skipped : study.skipped)
    page.paragraph(Diagnostic("case_skipped"_code, {{"cause", skipped}}));
  page.paragraph(
      {"{} cases; the largest needs about {:.0f} of memory.", chosen.size(), Measure{memory, Shown::memory}});
  if (warned > 0) page.paragraph({"{} of them {#has|have} warnings.", warned, warned});
  if (!std::isfinite(cost.likely)) return page;
  page.paragraph(
      {"They will take roughly {} of one core, which the jobs or ranks share.", duration_text(cost.likely)});
  if (cost.unsettled_cases > 0) {
    page.paragraph({"The flow may not be steady in {} of them, which can add about {}.", cost.unsettled_cases,
                    duration_text(cost.unsettled)});
  }
  return page;
}

}  // namespace finflow
