#include "report/sweep/series_views.hpp"

#include <algorithm>
#include <map>

namespace finflow {
namespace {

using Members = std::vector<SeriesMember>;

std::string spoken_key(const Setting& setting) {
  std::string words = setting.short_key();
  std::ranges::replace(words, '_', ' ');
  return words == "reynolds" ? "Re" : words;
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
  return {.x = {"Re", true}, .curves = {all}, .joined = false};
}

// Along the flow rate if that varies, else along the numeric key with the most values.
SweepView curve_view(const Study& study, const Members& members) {
  const Settings& keys = members.front().varied;
  SweepView best{.x = {"Re", true},
                 .curves = curves_along(members, keys.size(), reynolds_numbers(study, members))};
  for (std::size_t k = 0; k < keys.size(); ++k) {
    std::string unit;
    const std::optional<std::vector<double>> x = numeric_levels(members, k, unit);
    if (!x) continue;
    const bool is_flow_rate = keys[k].key == "flow.reynolds" || keys[k].key == "flow.face_velocity";
    SweepView view{.x = {spoken_key(keys[k]) + (unit.empty() ? "" : " (" + unit + ")"), is_flow_rate},
                   .curves = curves_along(members, k, *x)};
    if (is_flow_rate && view.curves.size() < members.size()) return view;
    if (view.curves.size() < best.curves.size()) best = std::move(view);
  }
  constexpr std::size_t most_curves = 22;
  return best.curves.size() <= most_curves ? best : scatter_view(study, members);
}

}  // namespace

SeriesSection series_section(const Study& study, const StudySeries& series) {
  SeriesSection section{.name = series.name, .fixed = settings_label(series.fixed)};
  for (const PlacedText& column : series.plotted) section.columns.push_back(column.text);
  const Members& members = series.members;
  for (auto first = members.begin(); first != members.end();) {
    const auto last = std::find_if(first, members.end(), [&](const SeriesMember& member) {
      return member.varied.front().key != first->varied.front().key;
    });
    const bool is_scattered =
        series.design == Sampling::sobol || (series.design == Sampling::list && first->varied.size() > 1);
    section.views.push_back((is_scattered ? scatter_view : curve_view)(study, {first, last}));
    first = last;
  }
  return section;
}

}  // namespace finflow
