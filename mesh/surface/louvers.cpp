// Louvered fins, between flat tubes or on round ones.
#include "mesh/surface/louvers.hpp"

#include <cmath>
#include <numbers>

#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/prisms.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// Why these banks cannot be simulated, if so. `angle_key` is the dimension that sets their angle.
Fault louver_obstacle(const SurfaceDimensions& surface, const LouverBanks& louvers,
                      const std::string& angle_key) {
  constexpr int most_louvers = 200;
  const double thickness = surface.fin_thickness;
  if (louvers.pitch <= 2 * thickness || louvers.banks * louvers.count > most_louvers) {
    return fault("louver_pitch", "louvers_too_fine"_code, {{"most", most_louvers}});
  }
  if (louvers.entry() < thickness * (1 - 1e-6)) {
    const double bank = louvers.stretch.length() / louvers.banks;
    const double room = bank - 2 * thickness;
    const double most = std::floor(room / louvers.pitch + 1e-9) - 1;
    if (most >= 1)
      return fault("louvers_per_bank", "too_many_louvers_for_bank"_code,
                   {{"bank", bank, Shown::small_length}, {"most", static_cast<int>(most)}});
    return fault("louver_pitch", "louvers_too_wide_for_bank"_code,
                 {{"bank", bank, Shown::small_length}, {"most", room / 2, Shown::small_length}});
  }
  if (surface.fin_pitch * std::cos(louvers.angle) <= thickness) return fault(angle_key, "louvers_touch"_code);
  return std::nullopt;
}

// Adds the whole stretch about z = 0, over a span of y.
void add_louvers(const LouverBanks& louvers, double thickness, const Interval& span, Triangles& solid) {
  const auto add = [&](const std::vector<SidePoint>& middle) {
    add_sheet(bent_sheet(middle, thickness), span, solid);
  };
  const double dx = louvers.pitch / 2 * std::cos(louvers.angle);
  double dz = louvers.pitch / 2 * std::sin(louvers.angle);
  std::vector<SidePoint> flat{{louvers.stretch.begin, 0}};
  for (int bank = 0; bank < louvers.banks; ++bank, dz = -dz) {
    const double first = louvers.centre(bank, 0);
    flat.insert(flat.end(), {{first, 0}, {first + dx, dz}});
    add(flat);
    for (int louver = 1; louver <= louvers.count; ++louver) {
      const double centre = louvers.centre(bank, louver);
      add({{centre - dx, -dz}, {centre + dx, dz}});
    }
    const double last = louvers.centre(bank, louvers.count + 1);
    flat = {{last - dx, -dz}, {last, 0}};
  }
  flat.push_back({louvers.stretch.end, 0});
  add(flat);
}

// Adds upright walls, over a span of y, that join the whole end of each louver to the flat fin at z = 0.
void add_louver_ends(const LouverBanks& louvers, double thickness, const Interval& span, Triangles& solid) {
  const double dx = louvers.pitch / 2 * std::cos(louvers.angle);
  const double half = thickness / 2;
  for (int bank = 0; bank < louvers.banks; ++bank) {
    const double dz = (bank % 2 == 0 ? 1 : -1) * louvers.pitch / 2 * std::sin(louvers.angle);
    for (int louver = 0; louver <= louvers.count + 1; ++louver) {
      SheetProfile wall;
      for (int edge = louver == 0 ? 0 : -1; edge <= (louver > louvers.count ? 0 : 1); ++edge) {
        const double x = louvers.centre(bank, louver) + edge * dx;
        wall.push_back({{{x, std::min(edge * dz, 0.0) - half}, {x, std::max(edge * dz, 0.0) + half}}});
      }
      add_sheet(wall, span, solid);
    }
  }
}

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

// On round tubes, the banks are cut between the tubes of each row. Re, Nu and the areas are those of the
// plain fin, and the louvers' angle is that of Wang's correlations.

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

double usual_louver_count(double bank_length, double louver_pitch) {
  constexpr double beyond_any_grid = 1e6;
  return std::clamp(std::floor(bank_length / louver_pitch + 1e-9) - 2, 1.0, beyond_any_grid);
}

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
          .blueprint = formed_fin_blueprint,
          .obstacle = louvered_obstacle,
          .solid = louvered_solid};
}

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
      .blueprint = formed_fin_blueprint,
      .obstacle = louvered_plate_obstacle,
      .solid = louvered_plate_solid};
}

}  // namespace finflow::mesh
