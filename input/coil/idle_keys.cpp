// Keys of a coil file that rightly describe the coil, but that its rating does not depend on.
#include "correlations/catalogue.hpp"
#include "input/coil/coil_reader.hpp"
#include "rating/coil/air_side.hpp"
#include "rating/coil/rating.hpp"

namespace finflow {
namespace {

// All that a rating takes from the surface and these laws, the checks of their ranges included.
std::vector<double> air_side_figures(const std::vector<const SurfaceCorrelation*>& laws, const Symbols& x) {
  std::vector<double> figures{x.area_ratio, x.sigma};
  for (const SurfaceCorrelation* law : laws) {
    figures.insert(figures.end(), {common_j(*law, x).value_or(0), common_f(*law, x).value_or(0)});
    for (const RangeLimit& limit : law->limits) figures.push_back(limit.value(x));
  }
  return figures;
}

// A formula does not say what it uses, so each dimension of the fins is tried with another value.
Diagnostics idle_dimensions(const Table& table, const RatingCase& rated, const Rating& rating) {
  const AirSideChoice choice = settled_air_side(rated);
  const std::vector<const SurfaceCorrelation*> laws = correlations_in_use(choice, rating.wet_share > 0);
  std::vector<std::string> names;
  for (const SurfaceCorrelation* law : laws) {
    // A run or a fit holds for its own dimensions, and checks them all.
    if (find_published(names.emplace_back(law->name)) == nullptr) return {};
  }
  const mesh::SurfaceDimensions& surface = rated.coil.surface;
  const std::vector<double> figures = air_side_figures(laws, {surface, rating.streams.point});
  std::vector<std::string> keys;
  for (const mesh::Parameter& parameter : mesh::parameters_of(surface)) {
    const std::optional<double> value = surface.find(parameter.key);
    if (!value || !parameter.seen_by_air) continue;
    mesh::SurfaceDimensions other = surface;
    parameter.set(other, parameter.is_dimension() ? *value * 1.01 : *value + 1);
    if (air_side_figures(laws, {other, rating.streams.point}) == figures) keys.push_back(parameter.key);
  }
  return idle_keys(table, keys, {"idle_in_correlation"_code, {{"correlations", names}}});
}

}  // namespace

Diagnostics idle_coil_keys(const Table& root, const RatingCase& rated, const Rating& rating) {
  Diagnostics notes = idle_dimensions(root.table("surface"), rated, rating);
  if (rating.wet_share == 0)
    add_new(notes, idle_keys(root.table("air_side"), {"wet_correlation"}, "idle_on_dry_fins"_code));
  if (rated.air.gas)
    add_new(notes, idle_keys(root.table("air"), {"pressure", "altitude"}, "idle_beside_fluid"_code));
  return notes;
}

}  // namespace finflow
