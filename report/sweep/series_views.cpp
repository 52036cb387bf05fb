#include "report/sweep/sweep_results.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "report/fit/fit_report.hpp"
#include "report/sweep/citations.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

using Members = std::vector<SeriesMember>;

std::string spoken_key(const Setting& setting) {
  std::string words = setting.short_key();
  std::ranges::replace(words, '_', ' ');
  return setting.key == "flow.reynolds" ? "Re" : words;
}

// The values of the members' k-th setting, in the unit of the first; none unless all are numbers.
std::optional<std::vector<double>> numeric_levels(const Members& members, std::size_t k, std::string& unit) {
  std::vector<double> values;
  for (const SeriesMember& member : members) {
    const std::optional<TypedNumber> measure = TypedNumber::read(member.varied[k].text);
    if (measure && values.empty()) unit = measure->unit;
    const std::optional<double> value = measure ? measure->in(unit) : std::nullopt;
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

// One curve for each combination of the settings other than the k-th.
std::vector<SweepCurve> curves_along(const Members& members, std::size_t k, const std::vector<double>& x) {
  std::vector<SweepCurve> curves;
  std::map<std::string, std::size_t> place_of;
  for (std::size_t m = 0; m < members.size(); ++m) {
    std::string label;
    for (std::size_t other = 0; other < members[m].varied.size(); ++other) {
      const Setting& setting = members[m].varied[other];
      if (other != k) label += (label.empty() ? "" : ", ") + spoken_key(setting) + " " + setting.text;
    }
    const auto [entry, is_new] = place_of.emplace(label, curves.size());
    if (is_new) curves.push_back({label, {}});
    curves[entry->second].points.emplace_back(x[m], members[m].index);
  }
  for (SweepCurve& curve : curves) std::ranges::sort(curve.points);
  return curves;
}

std::vector<double> reynolds_numbers(const Study& study, const Members& members) {
  std::vector<double> values;
  for (const SeriesMember& member : members) values.push_back(study.cases[member.index].resolved.reynolds);
  return values;
}

SweepView scatter_view(const Study& study, const Members& members) {
  SweepCurve all;
  for (const SeriesMember& member : members)
    all.points.emplace_back(study.cases[member.index].resolved.reynolds, member.index);
  return {.curves = {all}, .joined = false};
}

// Along the flow rate if that varies, else along the numeric key with the most values.
SweepView curve_view(const Study& study, const Members& members) {
  const Settings& keys = members.front().varied;
  SweepView best{.curves = curves_along(members, keys.size(), reynolds_numbers(study, members))};
  for (std::size_t k = 0; k < keys.size(); ++k) {
    std::string unit;
    const std::optional<std::vector<double>> x = numeric_levels(members, k, unit);
    if (!x) continue;
    const bool is_flow_rate = keys[k].key == "flow.reynolds" || keys[k].key == "flow.face_velocity";
    SweepView view{spoken_key(keys[k]), unit, is_flow_rate, curves_along(members, k, *x)};
    if (is_flow_rate && view.curves.size() < members.size()) return view;
    if (view.curves.size() < best.curves.size()) best = std::move(view);
  }
  constexpr std::size_t most_curves = 22;
  return best.curves.size() <= most_curves ? best : scatter_view(study, members);
}

// For one curve only, or the chart could not be read.
void add_published_curves(Chart& chart, const SweepResults& results, const SweepCurve& curve,
                          bool of_friction) {
  constexpr int total_colour = 5;  // the published ones follow
  constexpr int most_drawn = 3;
  if (curve.points.size() < 2) return;
  const auto coil = [&](std::size_t index) -> const Case& {
    return results.study.cases[index].resolved.coil;
  };
  const std::string of_curve = curve.label.empty() ? "" : ", " + curve.label;
  if (of_friction) {
    // Most published friction factors come from tests, and have the end losses in them.
    ChartSeries total{"with end losses" + of_curve, {}, SeriesStyle::line, total_colour};
    for (const auto& [x, index] : curve.points) {
      const double f = results.figure("f_collar", index) * results.figure("dp_total_pa", index) /
                       results.figure("dp_core_pa", index);
      total.points.push_back({x, results.stored[index].has_converged() ? f : NAN});
    }
    chart.series.push_back(total);
  }
  const std::size_t middle = curve.points[curve.points.size() / 2].second;
  int drawn = 0;
  for (const SurfaceCorrelation* source :
       comparable_correlations(coil(middle), results.figure("re", middle))) {
    ChartSeries line{
        with_citations(source->name) + of_curve, {}, SeriesStyle::dashed, total_colour + 1 + drawn};
    if (of_friction && !source->f_includes_end_losses) line.label += ", core";
    for (const auto& [x, index] : curve.points) {
      const PublishedFigures published = published_figures(*source, coil(index), results.figure("re", index));
      line.points.push_back({x, of_friction ? published.f_collar : published.nu});
      if (!published.prediction.in_range) line.style = SeriesStyle::dotted;
    }
    if (std::ranges::none_of(line.points, [](const auto& point) { return std::isfinite(point[1]); }))
      continue;
    chart.series.push_back(line);
    if (++drawn == most_drawn) return;
  }
}

}  // namespace

std::vector<SweepView> series_views(const Study& study, const StudySeries& series) {
  std::vector<SweepView> views;
  const Members& members = series.members;
  for (auto first = members.begin(); first != members.end();) {
    const auto last = std::find_if(first, members.end(), [&](const SeriesMember& member) {
      return member.varied.front().key != first->varied.front().key;
    });
    const bool is_scattered =
        series.design == Sampling::sobol || (series.design == Sampling::list && first->varied.size() > 1);
    views.push_back((is_scattered ? scatter_view : curve_view)(study, {first, last}));
    first = last;
  }
  return views;
}

Chart view_chart(const SweepResults& results, const SweepView& view, const std::string& column,
                 const Display& display) {
  const ShownKey key = shown_key(column);
  const std::string name = column_title(column) == column ? key.name : column_title(column);
  const auto shown = [&](const std::string& source, std::size_t index) {
    return display.number(results.figure(source, index), key.as);
  };
  const bool follows_power_law =
      column == "nu" || column == "j" || column.starts_with("f_") || column.starts_with("dp_");
  Chart chart{name + " against " + view.x_name,
              {view.x_name + (view.x_unit.empty() ? "" : " (" + view.x_unit + ")"), view.along_flow_rate},
              {printed_label(display, name, key.as), view.along_flow_rate && follows_power_law}};
  const bool has_published = view.joined && (column == "nu" || column == "f_collar");
  const bool has_errors = results.has_column(uncertainty_key(column));
  std::vector<ChartSeries> unsteady;
  for (const SweepCurve& curve : view.curves) {
    const auto colour = static_cast<int>(chart.series.size());
    ChartSeries steady{curve.label, {}, view.joined ? SeriesStyle::line_and_points : SeriesStyle::points};
    ChartSeries means{unsteady.empty() ? "unsteady, mean" : "", {}, SeriesStyle::open_points, colour};
    for (const auto& [x, index] : curve.points) {
      const StoredCase& stored = results.stored[index];
      steady.points.push_back({x, stored.has_converged() ? shown(column, index) : NAN});
      if (has_errors) steady.errors.push_back(shown(uncertainty_key(column), index));
      if (stored.status == Status::unsteady) means.points.push_back({x, shown(column, index)});
    }
    if (steady.label.empty() && has_published) steady.label = column == "nu" ? "finflow" : "finflow, core";
    chart.series.push_back(steady);
    if (!means.points.empty()) unsteady.push_back(means);
  }
  chart.series.insert(chart.series.end(), unsteady.begin(), unsteady.end());
  if (has_published)
    add_published_curves(chart, results, view.curves[(view.curves.size() - 1) / 2], column == "f_collar");
  return chart;
}

}  // namespace finflow
