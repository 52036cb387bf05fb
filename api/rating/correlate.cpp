#include <cmath>
#include <nlohmann/json.hpp>

#include "api/answer.hpp"
#include "api/request.hpp"
#include "input/source/correlation_source.hpp"
#include "report/fit/correlation_output.hpp"

namespace finflow {
namespace {

std::optional<double> amount_given(const char* option, double value) {
  if (std::isnan(value)) return std::nullopt;
  if (value < 0 || std::isinf(value)) throw InputError({.key = option}, "negative_or_infinite"_code);
  return value;
}

void add_condensate_and_frost(const CorrelateRequest& request, AirSidePoint& point) {
  point.film_reynolds = amount_given("--film-reynolds", request.film_reynolds);
  const auto mass = amount_given("--frost-mass", request.frost_mass);
  const auto humidity = amount_given("--frost-humidity", request.frost_humidity);
  if (mass || humidity) point.frost = {mass.value_or(0), humidity.value_or(0)};
}

Answer catalogue_answer(const CorrelationList& chosen, const Display& display) {
  return {.json = json_text(catalogue_json(chosen)),
          .summary = terminal_text(catalogue_page(chosen, display))};
}

}  // namespace

Answer correlate(const CorrelateRequest& request, const Listener& listener) try {
  const Display display(request.units);
  if (request.input.file.empty() && request.input.text.empty()) {
    if (!request.list) throw InputError({}, "nothing_to_evaluate"_code);
    CorrelationList named;
    for (const std::string& name : request.with) named.push_back(named_correlation(name, {"--with"}));
    return deliver(listener, catalogue_answer(named.empty() ? catalogue() : named, display));
  }
  CorrelatedCase given = read_correlated_case(file_of(request.input));
  add_condensate_and_frost(request, given.at.point);
  const CorrelationList chosen = correlations_for(given, request.with);
  if (request.list) return deliver(listener, catalogue_answer(chosen, display));
  std::vector<Evaluation> found;
  for (const SurfaceCorrelation& law : chosen) {
    if (!request.with.empty()) require_values(law, given.at);
    found.push_back(evaluation_of(law, given.at));
  }
  return deliver(listener, {.json = json_text(predictions_json(found, given.at)),
                            .summary = terminal_text(predictions_page(found, given, display))});
} catch (const Error& error) {
  throw_to_caller(error, request.units);
}

}  // namespace finflow
