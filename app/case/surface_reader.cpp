#include "app/case/surface_reader.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

namespace finflow::app {
namespace {

constexpr int max_tube_rows = 200;

std::string in_millimetres(double length) { return fmt::format("{:.4g} mm", 1e3 * length); }

double read_fin_pitch(const Table& table) {
  constexpr double metres_per_inch = 0.0254;
  return table.one_of({"fin_pitch", "fins_per_inch"}) == "fin_pitch"
             ? table.at("fin_pitch").positive(Quantity::length)
             : metres_per_inch / table.at("fins_per_inch").positive();
}

double read_fin_conductivity(const Table& table) {
  if (table.one_of({"fin_material", "fin_conductivity"}) == "fin_conductivity") {
    return table.at("fin_conductivity").positive(Quantity::conductivity);
  }
  // [W/(m K)] near room temperature.
  return table.at("fin_material")
      .choice<double>(
          {{"copper", 398}, {"aluminium", 237}, {"aluminum", 237}, {"steel", 50}, {"stainless-steel", 15}});
}

void refuse_overlapping_tubes(const Table& table, const mesh::SurfaceDimensions& surface) {
  const auto require_gap = [&](const char* key, const char* neighbours, double distance) {
    if (distance <= surface.collar_diameter) {
      table.fail(key,
                 fmt::format("tubes {} overlap: their centres are {} apart and their collars {} across",
                             neighbours, in_millimetres(distance), in_millimetres(surface.collar_diameter)),
                 "widen the pitch or reduce tube_diameter");
    }
  };
  require_gap("transverse_pitch", "in one row", surface.transverse_pitch);
  const bool staggered = surface.layout == mesh::TubeLayout::staggered;
  if (surface.rows > 1) {
    require_gap("longitudinal_pitch", "in successive rows",
                std::hypot(staggered ? surface.transverse_pitch / 2 : 0, surface.longitudinal_pitch));
  }
  if (surface.rows > 2) {
    require_gap("longitudinal_pitch", "two rows apart", 2 * surface.longitudinal_pitch);
  }
}

}  // namespace

std::vector<std::string> surface_keys() {
  return {"type",
          "layout",
          "rows",
          "tube_diameter",
          "collar_diameter",
          "transverse_pitch",
          "longitudinal_pitch",
          "fin_pitch",
          "fins_per_inch",
          "fin_thickness",
          "fin_material",
          "fin_conductivity"};
}

mesh::SurfaceDimensions read_surface(const Table& table) {
  table.allow_only(surface_keys());
  mesh::SurfaceDimensions surface;
  if (const auto type = table.find("type")) {
    surface.type = type->choice<mesh::FinType>({{"plain", mesh::FinType::plain}});
  }
  if (const auto layout = table.find("layout")) {
    surface.layout = layout->choice<mesh::TubeLayout>(
        {{"staggered", mesh::TubeLayout::staggered}, {"inline", mesh::TubeLayout::in_line}});
  }
  surface.rows = table.at("rows").integer(1, max_tube_rows);
  surface.tube_diameter = table.at("tube_diameter").positive(Quantity::length);
  surface.transverse_pitch = table.at("transverse_pitch").positive(Quantity::length);
  surface.longitudinal_pitch = table.at("longitudinal_pitch").positive(Quantity::length);
  surface.fin_pitch = read_fin_pitch(table);
  surface.fin_thickness = table.at("fin_thickness").positive(Quantity::length);
  surface.fin_conductivity = read_fin_conductivity(table);
  const auto collar = table.find("collar_diameter");
  surface.collar_diameter =
      collar ? collar->positive(Quantity::length) : surface.tube_diameter + 2 * surface.fin_thickness;

  if (surface.fin_thickness >= surface.fin_pitch) {
    table.fail("fin_thickness",
               fmt::format("a fin {} thick leaves no gap at a fin pitch of {}",
                           in_millimetres(surface.fin_thickness), in_millimetres(surface.fin_pitch)),
               "make it thinner than the pitch");
  }
  if (surface.collar_diameter < surface.tube_diameter) {
    table.fail("collar_diameter", "is smaller than tube_diameter", "the collar lies round the tube");
  }
  refuse_overlapping_tubes(table, surface);
  return surface;
}

nlohmann::ordered_json surface_json(const mesh::SurfaceDimensions& surface) {
  return {{"type", "plain"},
          {"layout", surface.layout == mesh::TubeLayout::staggered ? "staggered" : "inline"},
          {"rows", surface.rows},
          {"tube_diameter_m", surface.tube_diameter},
          {"collar_diameter_m", surface.collar_diameter},
          {"transverse_pitch_m", surface.transverse_pitch},
          {"longitudinal_pitch_m", surface.longitudinal_pitch},
          {"fin_pitch_m", surface.fin_pitch},
          {"fin_thickness_m", surface.fin_thickness},
          {"fin_conductivity_w_mk", surface.fin_conductivity}};
}

}  // namespace finflow::app
