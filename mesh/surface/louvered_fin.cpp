// Louvered fins between flat tubes.
#include <numbers>

#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/louvers.hpp"

namespace finflow::mesh {
namespace {

Fault louver_fault(const SurfaceDimensions& surface) {
  if (surface.find("louver_length") > surface.fin_height)
    return fault("louver_length", "louver_longer_than_fin"_code);
  if (surface.find("louver_angle") >= std::numbers::pi / 2)
    return fault("louver_angle", "louver_too_steep"_code);
  return std::nullopt;
}

std::optional<double> usual_louvers_in_core(const SurfaceDimensions& surface) {
  if (!surface.find("louver_pitch")) return std::nullopt;
  return usual_louver_count(flat_tube_areas(surface).depth / surface.at("louver_banks"),
                            surface.at("louver_pitch"));
}

LouverBanks core_louvers(const SurfaceDimensions& surface) {
  return {.stretch = core_extent(surface),
          .banks = static_cast<int>(surface.at("louver_banks")),
          .count = static_cast<int>(value_of(surface, "louvers_per_bank")),
          .pitch = surface.at("louver_pitch"),
          .angle = surface.at("louver_angle")};
}

// The louvers lie midway between the tubes, with flat fin beside them unless they reach the folds.
Triangles louvered_solid(const SurfaceDimensions& surface) {
  const double thickness = surface.fin_thickness;
  const double middle = surface.transverse_pitch / 2;
  const bool has_flat = surface.at("louver_length") < (surface.fin_height - thickness) * (1 - 1e-9);
  const double side = has_flat ? middle - surface.at("louver_length") / 2 : 0;
  Triangles solid;
  if (has_flat) add_sheet(bent_sheet({{0, 0}, {core_extent(surface).end, 0}}, thickness), {0, side}, solid);
  add_louvers(core_louvers(surface), thickness, {side, middle}, solid);
  return solid;
}

Fault louvered_obstacle(const SurfaceDimensions& surface) {
  if (surface.at("louver_length") <= 4 * surface.fin_thickness)
    return fault("louver_length", "louver_too_short"_code);
  return louver_obstacle(surface, core_louvers(surface), "louver_angle");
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
                          .most = 20},
                         {"louvers_per_bank", "whole louvers in each bank", optional, usual_louvers_in_core,
                          Quantity::dimensionless, Parameter::Form::count, 200}},
          .areas = [](const SurfaceDimensions& surface) { return flat_tube_areas(surface); },
          .fault = louver_fault,
          .blueprint = solid_blueprint,
          .obstacle = louvered_obstacle,
          .solid = louvered_solid};
}

}  // namespace finflow::mesh
