#include <fmt/format.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include "api/case/case_reader.hpp"
#include "api/rating/coil_reader.hpp"
#include "api/rating/correlation_output.hpp"
#include "api/rating/correlation_source.hpp"
#include "api/run/result_json.hpp"
#include "postproc/correlations/catalogue.hpp"
#include "rating/coil/streams.hpp"

namespace finflow {
namespace {

// The surface and the flow of a case file, or of a coil file at its inlet.
Symbols correlated_point(const Arguments& arguments) {
  const std::string& file = arguments.value("CASE");
  if (Document::load(file).root().has("coil")) {
    const RatingCase rated = read_rating_case(load_coil_document(file, arguments.values("--set")).root());
    return {rated.coil.surface,
            streams_of(rated, rated.air.inlet.temperature, rated.tubes.temperature).point};
  }
  const ResolvedCase resolved = read_case(load_case_document(file, arguments.values("--set")));
  const Fluid& fluid = resolved.coil.fluid;
  return {resolved.coil.surface,
          {.re = resolved.reynolds, .prandtl = fluid.prandtl(), .conductivity = fluid.conductivity}};
}

void add_condensate_and_frost(const Arguments& arguments, AirSidePoint& point) {
  for (const char* name : {"--film-reynolds", "--frost-mass", "--frost-humidity"}) {
    if (arguments.number(name).value_or(0) < 0) {
      throw InputError({.key = name}, "must not be negative");
    }
  }
  point.film_reynolds = arguments.number("--film-reynolds");
  if (arguments.has("--frost-mass") || arguments.has("--frost-humidity")) {
    point.frost = {arguments.number("--frost-mass").value_or(0),
                   arguments.number("--frost-humidity").value_or(0)};
  }
}

// A correlation that was asked for by name must give its numbers.
void refuse_without_value(const SurfaceCorrelation& law, const Symbols& at) {
  const Place place{.file = "--with", .key = law.name};
  if (law.wetness == Wetness::frosted && !at.point.frost) {
    throw InputError(place, "needs the frost", "add --frost-mass and --frost-humidity");
  }
  const Prediction prediction = predict(law, at.surface, at.point);
  if ((law.j && !prediction.j) || (law.f_fanning && !prediction.f_fanning)) {
    throw InputError(place, fmt::format("{}", fmt::join(prediction.warnings, "; ")));
  }
}

CorrelationList correlations_for(const Arguments& arguments, const Symbols& at) {
  CorrelationList chosen;
  for (const std::string& source : arguments.values("--with")) {
    chosen.push_back(load_air_side(source, {}, at.surface, {.file = "--with"}));
    if (!arguments.has("--list")) {
      refuse_without_value(chosen.back(), at);
    }
  }
  for (const SurfaceCorrelation& law : published_correlations()) {
    const bool wanted = law.wetness != Wetness::frosted || at.point.frost;
    if (!arguments.has("--with") && wanted && applies_to(law, at.surface)) {
      chosen.push_back(law);
    }
  }
  if (chosen.empty()) {
    throw InputError({.file = arguments.value("CASE"), .key = "surface.tube_shape"},
                     "no published correlation covers plate fins on these tubes",
                     "simulate it with finflow run, or fit a sweep and name that with --with");
  }
  return chosen;
}

CorrelationList correlations_without_case(const Arguments& arguments) {
  if (!arguments.has("--list")) {
    throw InputError({}, "there is nothing to evaluate", "name a case or coil file, or ask for --list");
  }
  CorrelationList chosen;
  for (const std::string& name : arguments.values("--with")) {
    chosen.push_back(named_correlation(name, {.file = "--with"}));
  }
  return chosen.empty() ? published_correlations() : chosen;
}

ExitStatus correlate_case(const Arguments& arguments) {
  const bool as_json = arguments.has("--json");
  CorrelationList chosen;
  if (arguments.has("CASE")) {
    Symbols at = correlated_point(arguments);
    add_condensate_and_frost(arguments, at.point);
    chosen = correlations_for(arguments, at);
    if (!arguments.has("--list")) {
      std::cout << (as_json ? json_text(predictions_json(chosen, at)) : predictions_text(chosen, at));
      return ExitStatus::done;
    }
  } else {
    chosen = correlations_without_case(arguments);
  }
  std::cout << (as_json ? json_text(catalogue_json(chosen)) : catalogue_text(chosen));
  return ExitStatus::done;
}

}  // namespace

Command correlate_command() {
  return {"correlate",
          "Evaluate the published correlations, or your own, for a surface",
          {positional("CASE", "A case file or a coil file (TOML)"),
           flag("--list", "Show each correlation's source, definitions, range and uncertainty"),
           with_option(), set_option(), json_option(),
           option("--film-reynolds", "RE", "Of the condensate, for wet friction factors (default: 1)"),
           option("--frost-mass", "KG_M2", "Frost per air-side area, for the frost ratios"),
           option("--frost-humidity", "KG_KG", "Humidity ratio of the air less that at the frost")},
          correlate_case};
}

}  // namespace finflow
