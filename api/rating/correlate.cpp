#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "api/request.hpp"
#include "base/io/words.hpp"
#include "correlations/catalogue.hpp"
#include "input/case/case_reader.hpp"
#include "input/coil/coil_reader.hpp"
#include "input/source/correlation_source.hpp"
#include "rating/coil/streams.hpp"
#include "report/fit/correlation_output.hpp"
#include "report/run/result_json.hpp"

namespace finflow {
namespace {

Document correlated_document(const Input& input) {
  return load_document(input).root().has("coil") ? load_coil_document(file_of(input))
                                                 : load_case_document(input);
}

// The surface and the flow of a case file, or of a coil file at its inlet.
Symbols correlated_point(const Input& input) {
  const Document document = correlated_document(input);
  if (document.root().has("coil")) {
    const RatingCase rated = read_rating_case(document.root());
    return {rated.coil.surface,
            streams_of(rated, rated.air.inlet.temperature, rated.tubes.temperature).point};
  }
  const ResolvedCase resolved = read_case(document);
  const Fluid& fluid = resolved.coil.fluid;
  return {resolved.coil.surface,
          {.re = resolved.reynolds, .prandtl = fluid.prandtl(), .conductivity = fluid.conductivity}};
}

std::optional<double> amount_given(const char* option, double value) {
  if (std::isnan(value)) return std::nullopt;
  if (value < 0 || std::isinf(value)) throw InputError({.key = option}, "must not be negative or infinite");
  return value;
}

void add_condensate_and_frost(const CorrelateRequest& request, AirSidePoint& point) {
  point.film_reynolds = amount_given("--film-reynolds", request.film_reynolds);
  const auto mass = amount_given("--frost-mass", request.frost_mass);
  const auto humidity = amount_given("--frost-humidity", request.frost_humidity);
  if (mass || humidity) point.frost = {mass.value_or(0), humidity.value_or(0)};
}

// A correlation that was asked for by name must give its numbers.
void refuse_without_value(const SurfaceCorrelation& law, const Symbols& at) {
  const Place place{.file = "--with", .key = law.name};
  if (law.wetness == Wetness::frosted && !at.point.frost) {
    throw InputError(place, "needs the frost", "add --frost-mass and --frost-humidity");
  }
  const Prediction prediction = predict(law, at.surface, at.point);
  if ((law.j && !prediction.j) || (law.f_fanning && !prediction.f_fanning)) {
    throw InputError(place, fmt::format("{}", fmt::join(old_strings(prediction.warnings), "; ")));
  }
}

CorrelationList correlations_for(const CorrelateRequest& request, const Symbols& at) {
  CorrelationList chosen;
  for (const std::string& source : request.with) {
    chosen.push_back(load_air_side(source, {}, at.surface, {.file = "--with"}));
    if (!request.list) {
      refuse_without_value(chosen.back(), at);
    }
  }
  for (const SurfaceCorrelation& law : catalogue()) {
    const bool wanted = law.wetness != Wetness::frosted || at.point.frost;
    if (request.with.empty() && wanted && applies_to(law, at.surface)) {
      chosen.push_back(law);
    }
  }
  // The published data are all of air.
  for (SurfaceCorrelation& law : chosen) {
    const bool of_gas = at.point.prandtl > least_air_prandtl && at.point.prandtl < most_air_prandtl;
    if (of_gas || find_published(law.name) == nullptr) continue;
    law.limits.push_back({"prandtl", "", [](const Symbols& x) { return x.point.prandtl; }, least_air_prandtl,
                          most_air_prandtl});
  }
  if (chosen.empty()) {
    throw InputError(
        {.file = name_of(request.input),
         .key = at.surface.tube_shape == mesh::TubeShape::round ? "surface.type" : "surface.tube_shape"},
        "no published correlation covers " + at.surface.type + " fins on these tubes",
        "simulate it with finflow run, or fit a sweep and name that with --with");
  }
  return chosen;
}

CorrelationList correlations_without_case(const CorrelateRequest& request) {
  if (!request.list) {
    throw InputError({}, "there is nothing to evaluate", "name a case or coil file, or ask for --list");
  }
  CorrelationList chosen;
  for (const std::string& name : request.with) {
    chosen.push_back(named_correlation(name, {.file = "--with"}));
  }
  return chosen.empty() ? catalogue() : chosen;
}

Answer catalogue_answer(const CorrelationList& chosen, const Display& display) {
  return {.json = json_text(catalogue_json(chosen)), .summary = catalogue_text(chosen, display)};
}

}  // namespace

Answer correlate(const CorrelateRequest& request, const Listener& listener) {
  const Display display(request.units);
  if (request.input.file.empty() && request.input.text.empty()) {
    return deliver(listener, catalogue_answer(correlations_without_case(request), display));
  }
  Symbols at = correlated_point(request.input);
  add_condensate_and_frost(request, at.point);
  CorrelationList chosen = correlations_for(request, at);
  const Document document = correlated_document(request.input);
  const Table surface = document.root().table("surface");
  if (surface.has("rows") && lower_case(surface.at("rows").text()) == "periodic") {
    for (SurfaceCorrelation& law : chosen)
      law.doubts.warnings.push_back(fmt::format(
          "the periodic coil is taken as {} rows with an entrance, which raises j", at.surface.rows));
  }
  if (request.list) return deliver(listener, catalogue_answer(chosen, display));
  const std::string notes = unit_notes(document.root(), display);
  return deliver(listener, {.json = json_text(predictions_json(chosen, at)),
                            .summary = notes + predictions_text(chosen, at, display)});
}

}  // namespace finflow
