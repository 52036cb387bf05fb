#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "report/fit/fit_report.hpp"
#include "report/sweep/citations.hpp"
#include "report/sweep/curve.hpp"

namespace finflow {
namespace {

// Null if the point has none of that name. Without a name, the default correlation.
const PublishedPoint* published_at(const CurvePoint& point, const std::string& name = "") {
  for (const PublishedPoint& published : point.published) {
    if (name.empty() || published.correlation == name) return &published;
  }
  return nullptr;
}

double published_figure(const PublishedPoint* published, const std::string& key) {
  return published != nullptr ? datum_in(published->figures, key).number() : NAN;
}

bool is_out_of_range(const PublishedPoint* published) { return published != nullptr && !published->in_range; }

// The default may pass from one correlation to another along the curve.
std::string default_names(const Curve& curve) {
  std::vector<std::string> names;
  for (const CurvePoint& point : curve.points) {
    const PublishedPoint* usual = published_at(point);
    if (usual != nullptr && std::ranges::count(names, usual->correlation) == 0)
      names.push_back(usual->correlation);
  }
  return fmt::format("{}", fmt::join(names, ", then "));
}

std::string varied_label(const Variation& variation) {
  std::string name = variation.is_reynolds() ? "Re" : spoken_name(variation.key);
  std::ranges::replace(name, '.', ' ');
  return variation.unit.empty() ? name : fmt::format("{} [{}]", name, variation.unit);
}

void add_point_table(Page& page, const Curve& curve) {
  std::vector<Column> columns{{varied_label(curve.variation), Shown::number, "5"}};
  std::vector<Row> rows;
  for (const double value : curve.variation.values) rows.push_back({value});
  // Leaves out a column in which no point has a figure.
  const auto add = [&](const Column& column, const std::function<double(const CurvePoint&)>& figure,
                       bool is_published = false) {
    if (std::ranges::none_of(curve.points,
                             [&](const CurvePoint& point) { return std::isfinite(figure(point)); }))
      return;
    columns.push_back(column);
    for (std::size_t n = 0; n < rows.size(); ++n) {
      const double value = figure(curve.points[n]);
      const bool is_starred =
          is_published && std::isfinite(value) && is_out_of_range(published_at(curve.points[n]));
      rows[n].push_back(is_starred ? Text("{:#!}*", Measure{value, column.as}) : Text(value));
    }
  };
  for (const CurveFigure& figure : curve.columns) {
    const std::string& key = figure.key;
    if (key == "re" && curve.variation.is_reynolds()) continue;
    add({figure.name, shown_key(key).as, "#"}, [&](const CurvePoint& point) { return point.figure(key); });
    if (!figure.with_error) continue;
    add({"+/-", Shown::percent, ".1f"}, [&](const CurvePoint& point) {
      return std::abs(point.figure(uncertainty_key(key)) / point.figure(key));
    });
  }
  for (const CurveFigure& figure : curve.published_columns) {
    add(
        {figure.name, shown_key(figure.key).as, "#"},
        [&](const CurvePoint& point) { return published_figure(published_at(point), figure.key); }, true);
  }
  columns.push_back({"Status"});
  for (std::size_t n = 0; n < rows.size(); ++n)
    rows[n].emplace_back(progress_name(curve.points[n].status) +
                         (curve.points[n].in_time ? ", in time" : "") +
                         (curve.points[n].warnings.empty() ? "" : ", warning"));
  page.table(columns, rows);
}

bool is_drawn(const std::array<double, 2>& point) { return std::isfinite(point[1]); }

void add_published_series(Chart& chart, const Curve& curve, const std::string& key, const Display& display) {
  constexpr std::size_t most_drawn = 3;
  const std::vector<PublishedPoint>& sources =
      std::ranges::max_element(curve.points, {}, [](const CurvePoint& point) {
        return point.published.size();
      })->published;
  for (std::size_t s = 0, drawn = 0; s < sources.size() && drawn < most_drawn; ++s) {
    const std::string name = s == 0 ? "" : sources[s].correlation;
    ChartSeries line{with_citations(s == 0 ? default_names(curve) : name),
                     {},
                     SeriesStyle::dashed,
                     static_cast<int>(1 + s)};
    if (key == "f_fanning" && sources[s].f_includes_end_losses == false) line.label += ", core";
    for (std::size_t n = 0; n < curve.points.size(); ++n) {
      const PublishedPoint* published = published_at(curve.points[n], name);
      line.points.push_back(
          {curve.variation.values[n], display.number(published_figure(published, key), shown_key(key).as)});
      if (is_out_of_range(published)) line.style = SeriesStyle::dotted;
    }
    // A formula that fails at some points is seldom sound at the others.
    const auto known = std::ranges::count_if(line.points, is_drawn);
    if (known < 2 || (s > 0 && known < std::ranges::count_if(curve.points, &CurvePoint::is_answered)))
      continue;
    chart.series.push_back(line);
    ++drawn;
  }
}

}  // namespace

std::vector<Chart> curve_charts(const Curve& curve, const Display& display) {
  constexpr int warning_colour = 4;
  constexpr int second_colour = 6;  // those between are for the published
  std::vector<Chart> charts;
  for (const CurvePlot& plot : curve.plots) {
    const Shown as = shown_key(plot.figures.front().key).as;
    Chart chart{plot.title, {varied_label(curve.variation)}, {printed_label(display, plot.title, as)}};
    ChartSeries doubtful{"with a warning", {}, SeriesStyle::open_points, warning_colour};
    for (const CurveFigure& figure : plot.figures) {
      ChartSeries line{
          figure.name, {}, SeriesStyle::line_and_points, chart.series.empty() ? 0 : second_colour};
      for (std::size_t n = 0; n < curve.points.size(); ++n) {
        const CurvePoint& point = curve.points[n];
        const double value = point.figure(figure.key);
        line.points.push_back({curve.variation.values[n], display.number(value, as)});
        line.errors.push_back(display.number(value + point.figure(uncertainty_key(figure.key)), as) -
                              line.points.back()[1]);
        if (std::isfinite(value) && (point.status != Status::converged || !point.warnings.empty()))
          doubtful.points.push_back(line.points.back());
      }
      if (std::ranges::any_of(line.points, is_drawn)) chart.series.push_back(line);
    }
    if (chart.series.empty()) continue;
    if (!doubtful.points.empty()) chart.series.push_back(doubtful);
    add_published_series(chart, curve, plot.figures.front().key, display);
    charts.push_back(chart);
  }
  return charts;
}

Page curve_page(const Curve& curve, const Display& display) {
  Page page(display, curve.kind, curve.title, curve.subtitle);
  const Text count("{} of {} points converged.", curve.converged_points(), curve.points.size());
  page.in(ShownIn::summary).notices("Note", curve.input_notes);
  page.paragraph(count);
  if (curve.converged_points() < curve.points.size())
    page.in(ShownIn::report).failure("The curve is not complete.", count);
  add_point_table(page.in(ShownIn::both), curve);
  const Diagnostics warnings = curve_warnings(curve);
  page.in(ShownIn::report).warnings(warnings);

  page.in(ShownIn::both);
  const std::string published = default_names(curve);
  if (!published.empty()) {
    page.note({"The published figures are by {}{?; * marks a point where its j or its f is out of range|}.",
               published, std::ranges::any_of(curve.points, is_out_of_range, [](const CurvePoint& point) {
                 return published_at(point);
               })});
  }
  for (const Text& note : curve.notes) page.note(note);

  std::vector<std::string> drawn;
  for (const Chart& chart : curve_charts(curve, display)) drawn.push_back(chart_svg(chart));
  page.in(ShownIn::report).charts(drawn);
  if (!published.empty())
    page.note("Published correlations are dashed, or dotted if a point lies outside their range.");
  if (!curve.findings.rows.empty()) {
    page.in(ShownIn::both).heading(curve.findings.title);
    page.in(ShownIn::report).paragraph(curve.findings_note);
    page.in(ShownIn::both).facts({{"", curve.findings.rows}});
  }
  if (!curve.inputs.empty()) {
    page.in(ShownIn::report).heading("What all points share");
    page.facts(curve.inputs);
  }
  page.in(ShownIn::summary).warnings(warnings);
  return page;
}

}  // namespace finflow
