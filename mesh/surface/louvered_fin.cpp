// Louvered fins between flat tubes.
#include <numbers>

#include "mesh/surface/flat_tubes.hpp"

namespace finflow::mesh {
namespace {

Fault louver_fault(const SurfaceDimensions& surface) {
  if (surface.find("louver_length") > surface.fin_height)
    return fault("louver_length", "is more than fin_height", "the louver is cut into the fin");
  if (surface.find("louver_angle") >= std::numbers::pi / 2)
    return fault("louver_angle", "must be below 90 deg", "measure it from the plane of the fin");
  return std::nullopt;
}

}  // namespace

SurfaceKind louvered_fin() {
  using enum Parameter::Need;
  return {.name = "louver",
          .tube_shapes = {TubeShape::flat},
          .parameters = {{"louver_pitch", "Lp, from one louver to the next", to_simulate},
                         {.key = "louver_length",
                          .meaning = "across the flow",
                          .need = to_simulate,
                          .scales_with = &SurfaceDimensions::fin_height},
                         {.key = "louver_angle",
                          .meaning = "from the plane of the fin",
                          .need = to_simulate,
                          .quantity = Quantity::angle},
                         {.key = "louver_banks",
                          .meaning = "groups of louvers that lean the same way",
                          .need = defaulted,
                          .usual = [](const SurfaceDimensions&) { return std::optional(2.0); },
                          .quantity = Quantity::dimensionless,
                          .form = Parameter::Form::count,
                          .most = 20}},
          .areas = [](const SurfaceDimensions& surface) { return flat_tube_areas(surface); },
          .fault = louver_fault};
}

}  // namespace finflow::mesh
