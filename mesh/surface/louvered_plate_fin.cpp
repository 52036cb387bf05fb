// Plate fins on round tubes, with banks of louvers cut between the tubes of each row. Re, Nu and the areas
// are those of the plain fin, and the louvers' angle is that of Wang's correlations.

#include <cmath>

#include "mesh/surface/louvers.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// Two, if each has room for one louver, two half louvers and their flats.
std::optional<double> usual_banks_in_row(const SurfaceDimensions& surface) {
  if (!surface.find("louver_pitch")) return std::nullopt;
  return surface.longitudinal_pitch > 4 * (surface.at("louver_pitch") + surface.fin_thickness) ? 2 : 1;
}

std::optional<double> usual_louvers_in_row(const SurfaceDimensions& surface) {
  if (!surface.find("louver_pitch")) return std::nullopt;
  return usual_louver_count(surface.longitudinal_pitch / value_of(surface, "louver_banks"),
                            surface.at("louver_pitch"));
}

// They end one louver height clear of the collars.
std::optional<double> usual_louver_length(const SurfaceDimensions& surface) {
  if (!surface.find("louver_height")) return std::nullopt;
  return surface.transverse_pitch - surface.collar_diameter -
         2 * std::max(surface.at("louver_height"), 2 * surface.fin_thickness);
}

LouverBanks row_louvers(const SurfaceDimensions& surface, int row) {
  return {.stretch = {row * surface.longitudinal_pitch, (row + 1) * surface.longitudinal_pitch},
          .banks = static_cast<int>(value_of(surface, "louver_banks")),
          .count = static_cast<int>(value_of(surface, "louvers_per_bank")),
          .pitch = surface.at("louver_pitch"),
          .angle = std::atan(surface.at("louver_height") / surface.at("louver_pitch"))};
}

Triangles louvered_plate_solid(const SurfaceDimensions& surface) {
  const double width = surface.transverse_pitch / 2;
  const double half_length = value_of(surface, "louver_length") / 2;
  Triangles solid;
  for (int row = 0; row < surface.rows; ++row) {
    const LouverBanks louvers = row_louvers(surface, row);
    const bool offset = has_offset_rows(surface) && row % 2 != 0;
    const double side = offset ? half_length : width - half_length;
    const Interval near{0, side};
    const Interval far{side, width};
    add_sheet(bent_sheet({{louvers.stretch.begin, 0}, {louvers.stretch.end, 0}}, surface.fin_thickness),
              offset ? far : near, solid);
    add_louvers(louvers, surface.fin_thickness, offset ? near : far, solid);
    // A real louver is twisted at its ends, and conducts over its whole width. These walls stand for that.
    const double wall = offset ? side : side - surface.fin_thickness;
    add_louver_ends(louvers, surface.fin_thickness, {wall, wall + surface.fin_thickness}, solid);
  }
  return solid;
}

Fault louvered_plate_obstacle(const SurfaceDimensions& surface) {
  const double length = value_of(surface, "louver_length");
  const double between_collars =
      surface.transverse_pitch - surface.collar_diameter - 2 * surface.fin_thickness;
  if (length > between_collars || length <= 4 * surface.fin_thickness) {
    return fault("louver_length", "louver_length_out_of_range"_code,
                 {{"is_too_long", length > between_collars},
                  {"least", 4 * surface.fin_thickness, Shown::small_length},
                  {"most", between_collars, Shown::small_length}});
  }
  if (Fault found = tube_bank_obstacle(surface)) return found;
  return louver_obstacle(surface, row_louvers(surface, 0), "louver_height");
}

}  // namespace

SurfaceKind louvered_plate_fin() {
  using enum Parameter::Need;
  return {
      .name = "louver",
      .tube_shapes = {TubeShape::round},
      .parameters = {{"louver_pitch", "Lp, from one louver to the next", to_simulate},
                     {"louver_height", "Lh, which is Lp times the tangent of the louver angle", to_simulate},
                     {"louver_length", "across the flow", optional, usual_louver_length},
                     {"louver_banks", "groups of louvers that lean the same way", optional,
                      usual_banks_in_row, Quantity::dimensionless, Parameter::Form::count, 20},
                     {"louvers_per_bank", "whole louvers in each bank", optional, usual_louvers_in_row,
                      Quantity::dimensionless, Parameter::Form::count, 200}},
      .areas = plate_fin_areas,
      .blueprint = solid_blueprint,
      .obstacle = louvered_plate_obstacle,
      .solid = louvered_plate_solid};
}

}  // namespace finflow::mesh
