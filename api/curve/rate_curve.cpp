#include "api/curve/conclude_curve.hpp"
#include "input/coil/coil_reader.hpp"
#include "report/rating/data_sheet.hpp"
#include "report/rating/rating_output.hpp"
#include "api/request.hpp"
#include "report/run/case_facts.hpp"
#include "base/io/output_folder.hpp"

namespace finflow {
namespace {

// The same coil by the default correlations, unless those are what it is rated by.
void add_published_rating(CurvePoint& point, RatingCase rated) {
  if (!rated.air_side.heat && !rated.air_side.friction) return;
  rated.air_side.heat = rated.air_side.friction = std::nullopt;
  try {
    const Rating rating = rate_coil(rated);
    if (!rating.converged) return;
    point.published.push_back({rating.heat_correlation,
                               rating.in_range,
                               {{"heat_rate_w", rating.heat_rate}, {"air_pressure_drop_pa", rating.air_pressure_drop}}});
  } catch (const InputError&) {
    point.published.clear();  // none covers this surface
  }
}

void describe_rate_curve(Curve& curve, const Display& display) {
  std::vector<nlohmann::ordered_json> rated;
  for (const CurvePoint& point : curve.points) {
    if (point.is_answered()) rated.push_back(point.json);
  }
  const bool is_wet = std::ranges::any_of(rated, [](const auto& point) { return point.at("wet_share") > 0; });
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
  if (is_wet) {
    curve.columns.insert(curve.columns.begin() + 1, {"sensible_heat_w", "Sensible"});
    curve.plots.front().figures.push_back({"sensible_heat_w", "sensible"});
  }
  if (rated.empty()) return;
  const nlohmann::ordered_json shared = shared_values(rated);
  curve.inputs = coil_facts(shared, display);
  if (shared.contains("correlation"))
    curve.notes.push_back(air_side_source(rated.front()));
  else
    curve.notes.emplace_back(
        "The air-side correlation changes along the curve; curve.csv names it for each point.");
}

}  // namespace

Answer rate_curve(const CoilRequest& request, const std::string& vary, const Listener& listener) {
  const Display display(request.units);
  Curve curve{"Rating curve", title_of(file_of(request.input)), Variation::read(vary)};
  curve.points.resize(curve.variation.values.size(), pending_point({"command_was_stopped"_code}));
  const auto refusals = curve.variation.refusals([&](std::size_t point) {
    if (listener.stop_requested()) return;
    Input input = request.input;
    input.overrides.push_back(curve.variation.setting(point));
    const Table root = load_coil_document(input).root();
    const RatingCase rated = read_rating_case(root, request.with);
    const Rating rating = blaming_input(root, [&] { return rate_coil(rated); });
    const Json json = rating_json(rated, rating);
    curve.points[point] = {rating.converged ? Status::converged : Status::not_converged, record_from(json), json,
                           stored_warnings(json)};
    add_published_rating(curve.points[point], rated);
    curve.input_notes = unit_readings(root);
  });
  for (std::size_t point = 0; point < refusals.size(); ++point) {
    if (refusals[point]) curve.points[point] = failed_point(*refusals[point]);
  }
  describe_rate_curve(curve, display);
  std::optional<OutputFolder> lock;
  if (!request.output.empty()) lock.emplace(request.output);
  const Answer answer = curve_answer(curve, display);
  conclude_curve(curve, answer, request.output, {listener, display});
  return answer;
}

}  // namespace finflow
