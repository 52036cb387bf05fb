#include "report/rating/rating_curve.hpp"

#include <algorithm>

#include "report/rating/rating_output.hpp"
#include "report/rating/rating_page.hpp"

namespace finflow {
namespace {

std::vector<Facts> shared_coil_facts(const std::vector<Appraisal>& points, const Display& display) {
  std::vector<Facts> shared = coil_facts(points.front(), display);
  for (const Appraisal& point : points) {
    const std::vector<Facts> own = coil_facts(point, display);
    for (std::size_t group = 0; group < shared.size(); ++group) {
      std::erase_if(shared[group].rows, [&](const Fact& fact) {
        const auto same = std::ranges::find(own[group].rows, fact.name, &Fact::name);
        return same == own[group].rows.end() || *same->value.lone_value() != *fact.value.lone_value();
      });
    }
  }
  return shared;
}

}  // namespace

CurvePoint rated_point(const Appraisal& appraisal, const std::optional<Rating>& published) {
  CurvePoint point{appraisal.rating.converged ? Status::converged : Status::not_converged,
                   rating_record(appraisal), rating_json(appraisal), appraisal.rating.warnings};
  if (published) {
    point.published.push_back(
        {published->heat_correlation,
         published->in_range,
         {{"heat_rate_w", published->heat_rate}, {"air_pressure_drop_pa", published->air_pressure_drop}}});
  }
  return point;
}

void describe_rating_curve(Curve& curve, const std::vector<Appraisal>& converged, const Display& display) {
  curve.columns = {{"heat_rate_w", "Heat rate", true},
                   {"air_outlet_temperature_k", "Air out"},
                   {"water_outlet_temperature_k", "Liquid out"},
                   {"air_pressure_drop_pa", "Air dp", true},
                   {"water_pressure_drop_pa", "Liquid dp"}};
  curve.published_columns = {{"heat_rate_w", "Published heat"}, {"air_pressure_drop_pa", "Published dp"}};
  curve.plots = {{"Heat rate", {{"heat_rate_w", "total"}}},
                 {"Air pressure drop", {{"air_pressure_drop_pa", "air"}}},
                 {"Leaving temperatures",
                  {{"air_outlet_temperature_k", "air"}, {"water_outlet_temperature_k", "liquid"}}},
                 {"Liquid pressure drop", {{"water_pressure_drop_pa", "liquid"}}}};
  if (std::ranges::any_of(converged, [](const Appraisal& point) { return point.rating.wet_share > 0; })) {
    curve.columns.insert(curve.columns.begin() + 1, {"sensible_heat_w", "Sensible"});
    curve.plots.front().figures.push_back({"sensible_heat_w", "sensible"});
  }
  if (converged.empty()) return;
  curve.inputs = shared_coil_facts(converged, display);
  const bool has_one_source = std::ranges::all_of(converged, [&](const Appraisal& point) {
    return point.rating.heat_correlation == converged.front().rating.heat_correlation;
  });
  curve.notes.push_back(
      has_one_source
          ? air_side_source(converged.front())
          : "The air-side correlation changes along the curve; curve.csv names it for each point.");
}

}  // namespace finflow
