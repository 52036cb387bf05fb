#include "report/sweep/curve.hpp"

#include <algorithm>
#include <utility>

#include "base/version.hpp"
#include "input/result/stored_run.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

CurvePoint empty_point(std::optional<Status> status, const Diagnostic& reason) {
  CurvePoint point{.status = status, .advice = {reason}};
  point.record = {{"status", progress_name(status)}, {"warnings", Datum(point.warnings)}, {"advice", reason}};
  point.json = json_of(point.record);
  store_warnings(point.json, point.warnings);
  store_advice(point.json, point.advice);
  return point;
}

Diagnostics point_warnings(const CurvePoint& point) {
  Diagnostics all;
  if (point.status != Status::converged) {
    all.emplace_back(point.is_answered() ? "point_gives_means"_code : "point_without_result"_code,
                     Record{{"status", progress_name(point.status)}, {"advice", Datum(point.advice)}});
  }
  add_new(all, point.warnings);
  return all;
}

std::string curve_status(const Curve& curve) {
  if (curve.converged_points() == curve.points.size()) return status_name(Status::converged);
  const bool was_stopped = std::ranges::any_of(curve.points, [](const CurvePoint& point) {
    return !point.status || point.status == Status::interrupted;
  });
  return status_name(was_stopped ? Status::interrupted : Status::not_converged);
}

Json published_json(const PublishedPoint& published) {
  Record record{{"correlation", published.correlation}, {"in_range", published.in_range}};
  update_row(record, published.figures);
  if (published.f_includes_end_losses)
    record.emplace_back("f_includes_end_losses", published.f_includes_end_losses);
  return json_of(record);
}

}  // namespace

CurvePoint failed_point(const Diagnostic& error) {
  return empty_point(Status::failed, {"case_failed"_code, {{"cause", error}}});
}

CurvePoint pending_point(const Diagnostic& reason) { return empty_point(std::nullopt, reason); }

std::string progress_name(const std::optional<Status>& status) {
  return status ? status_name(*status) : "pending";
}

std::size_t Curve::converged_points() const {
  return std::ranges::count(points, std::optional(Status::converged), &CurvePoint::status);
}

bool Curve::is_whole() const {
  return converged_points() == points.size() && std::ranges::none_of(points, &CurvePoint::accuracy_missed);
}

Diagnostics curve_warnings(const Curve& curve) {
  const Variation& variation = curve.variation;
  using Occurrences = std::pair<Diagnostic, std::vector<double>>;
  std::vector<Occurrences> found;
  for (std::size_t n = 0; n < curve.points.size(); ++n) {
    for (const Diagnostic& warning : point_warnings(curve.points[n])) {
      auto entry = std::ranges::find(found, warning, &Occurrences::first);
      if (entry == found.end()) entry = found.insert(entry, {warning, {}});
      entry->second.push_back(variation.values[n]);
    }
  }
  Diagnostics warnings;
  for (const auto& [warning, values] : found) {
    // The values stay in the unit that the user wrote them in.
    warnings.push_back(values.size() == curve.points.size()
                           ? Diagnostic("at_every_point"_code, {{"cause", warning}})
                           : Diagnostic("at_some_points"_code, {{"varied", variation.key},
                                                                {"values", values},
                                                                {"unit", variation.unit},
                                                                {"cause", warning}}));
  }
  warnings.insert(warnings.end(), curve.warnings.begin(), curve.warnings.end());
  return warnings;
}

Json curve_json(const Curve& curve) {
  Json json{{"format_version", result_format_version},
            {"status", curve_status(curve)},
            {"varied", curve.variation.key},
            {"unit", curve.variation.unit}};
  json.update(curve.more_json);
  store_warnings(json, curve_warnings(curve));
  for (std::size_t n = 0; n < curve.points.size(); ++n) {
    Json point{{"value", curve.variation.values[n]}};
    point.update(curve.points[n].json);
    for (const PublishedPoint& published : curve.points[n].published)
      point["published"].push_back(published_json(published));
    json["points"].push_back(point);
  }
  json["program_version"] = program_version();
  return json;
}

std::vector<Record> curve_rows(const Curve& curve) {
  std::vector<Record> rows;
  for (std::size_t n = 0; n < curve.points.size(); ++n) {
    const CurvePoint& point = curve.points[n];
    Record row{{"varied", curve.variation.key},
               {"value", curve.variation.values[n]},
               {"unit", curve.variation.unit},
               {"status", progress_name(point.status)}};
    for (const CurveFigure& column : curve.columns) row.emplace_back(column.key, Datum());
    const PublishedPoint* usual = point.published.empty() ? nullptr : &point.published.front();
    for (const CurveFigure& column : curve.published_columns)
      row.emplace_back("published_" + column.key,
                       usual != nullptr ? datum_in(usual->figures, column.key) : Datum());
    row.emplace_back("published_correlation", usual != nullptr ? Datum(usual->correlation) : Datum());
    row.emplace_back("published_in_range", usual != nullptr ? Datum(usual->in_range) : Datum());
    update_row(row, point.record);
    rows.push_back(std::move(row));
  }
  return rows;
}

void write_curve(const std::filesystem::path& folder, const Curve& curve, const Display& display) {
  StagedFiles staged;
  staged.add_main(folder / "curve.json", json_text(curve_json(curve)));
  stage_csv(staged, folder / "curve.csv", curve_rows(curve), display);
  staged.add(folder / "curve.svg", charts_svg(curve_charts(curve, display)));
  staged.add(folder / "report.html", html_text(curve_page(curve, display)));
  staged.publish();
}

}  // namespace finflow
