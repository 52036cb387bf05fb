#include "input/source/correlated_case.hpp"

#include "correlations/catalogue.hpp"
#include "input/case/case_reader.hpp"
#include "input/coil/coil_reader.hpp"
#include "input/source/correlation_source.hpp"
#include "rating/coil/streams.hpp"

namespace finflow {

CorrelatedCase read_correlated_case(const InputFile& input) {
  const bool is_coil = load_document(input).root().has("coil");
  const Document document = is_coil ? load_coil_document(input) : load_case_document(input);
  const auto found = [&](const mesh::SurfaceDimensions& surface, const AirSidePoint& point) {
    return CorrelatedCase{
        {surface, point}, surface.periodic, name_of(input).string(), unit_readings(document.root())};
  };
  if (document.root().has("coil")) {
    const RatingCase rated = read_rating_case(document.root());
    return found(rated.coil.surface,
                 streams_of(rated, rated.air.inlet.temperature, rated.tubes.temperature).point);
  }
  const ResolvedCase resolved = read_case(document);
  const Fluid& fluid = resolved.coil.fluid;
  return found(resolved.coil.surface,
               {.re = resolved.reynolds, .prandtl = fluid.prandtl(), .conductivity = fluid.conductivity});
}

std::vector<SurfaceCorrelation> correlations_for(const CorrelatedCase& given,
                                                 const std::vector<std::string>& with) {
  const Symbols& at = given.at;
  std::vector<SurfaceCorrelation> chosen;
  chosen.reserve(with.size());
  for (const std::string& source : with) chosen.push_back(load_air_side(source, {}, at.surface, {"--with"}));
  for (const SurfaceCorrelation& law : catalogue()) {
    const bool wanted = law.wetness != Wetness::frosted || at.point.frost;
    if (with.empty() && wanted && applies_to(law, at.surface)) chosen.push_back(law);
  }
  if (chosen.empty()) {
    const char* key = at.surface.tube_shape == mesh::TubeShape::round ? "surface.type" : "surface.tube_shape";
    throw InputError({.file = given.file, .key = key}, "nothing_to_correlate_with"_code,
                     {{"type", at.surface.type}});
  }
  const bool is_gas = at.point.prandtl > least_air_prandtl && at.point.prandtl < most_air_prandtl;
  for (SurfaceCorrelation& law : chosen) {
    // The published data are all of air.
    if (!is_gas && find_published(law.name) != nullptr)
      law.limits.push_back(prandtl_limit(least_air_prandtl, most_air_prandtl));
    if (given.periodic)
      law.doubts.warnings.push_back(
          {"periodic_taken_as_rows"_code, {{"rows", at.surface.rows}}, {.key = "surface.rows"}});
  }
  return chosen;
}

void require_values(const SurfaceCorrelation& law, const Symbols& at) {
  const Place place{.file = "--with", .key = law.name};
  if (law.wetness == Wetness::frosted && !at.point.frost) throw InputError(place, "frost_not_given"_code);
  const Prediction prediction = predict(law, at.surface, at.point);
  if ((law.j && !prediction.j) || (law.f_fanning && !prediction.f_fanning))
    throw InputError(place, "named_correlation_without_value"_code, {{"causes", prediction.warnings}});
}

}  // namespace finflow
