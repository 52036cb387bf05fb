// Round tubes with circular fins, in a bank or alone in a duct. Re and Nu are on the root diameter.
#include <cmath>
#include <numbers>

#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// The fin area includes the rim.
SurfaceAreas annular_fin_areas(const SurfaceDimensions& surface) {
  const double root = surface.collar_diameter;
  const double rim = surface.at("fin_diameter");
  const auto passage = [&](double tube_pitch) {
    return (tube_pitch - root) * surface.fin_pitch - (rim - root) * surface.fin_thickness;
  };
  double minimum_flow = passage(surface.transverse_pitch);
  if (has_offset_rows(surface)) {
    const double diagonal_pitch = std::hypot(surface.transverse_pitch / 2, surface.longitudinal_pitch);
    minimum_flow = std::min(minimum_flow, 2 * passage(diagonal_pitch));
  }
  const double fin =
      surface.rows * std::numbers::pi * ((rim * rim - root * root) / 2 + rim * surface.fin_thickness);
  const double tube = surface.rows * std::numbers::pi * root * (surface.fin_pitch - surface.fin_thickness);
  return {.depth = surface.rows * surface.longitudinal_pitch,
          .frontal = surface.transverse_pitch * surface.fin_pitch,
          .minimum_flow = minimum_flow,
          .fin = fin,
          .total = fin + tube};
}

Fault annular_fin_fault(const SurfaceDimensions& surface) {
  if (surface.at("fin_diameter") > surface.collar_diameter) return std::nullopt;
  return fault("fin_diameter", "fin_within_collar"_code,
               {{"collar", surface.collar_diameter, Shown::small_length}});
}

// A fin fills the cells whose centres it holds. This is the radius at which those have the area of the half
// disc, so that the steps of the rim neither add fin nor take it away.
double radius_of_equal_area(const Grid& grid, const PlanePoint& centre, double radius) {
  const double search_radius = 1.5 * radius;
  int first = 0;
  while (grid[X].contains(first - 1) && grid[X].centre(first - 1) > centre[X] - search_radius) --first;
  std::vector<std::pair<double, double>> distances_and_areas;
  for (int i = first; grid[X].contains(i) && grid[X].centre(i) < centre[X] + search_radius; ++i) {
    for (int j = 0; j < grid[Y].cells() && grid[X].centre(i) > centre[X] - search_radius; ++j) {
      distances_and_areas.emplace_back(
          std::hypot(grid[X].centre(i) - centre[X], grid[Y].centre(j) - centre[Y]),
          grid[X].width(i) * grid[Y].width(j));
    }
  }
  std::ranges::sort(distances_and_areas);
  double left = std::numbers::pi * radius * radius / 2;
  double least_error = left;
  double best = radius;
  double inside = 0;
  for (const auto& [distance, area] : distances_and_areas) {
    // Cells at one distance, to rounding, go together.
    if (distance - inside > 1e-9 * radius && std::abs(left) < least_error) {
      least_error = std::abs(left);
      best = (inside + distance) / 2;
    }
    left -= area;
    inside = distance;
  }
  return best;
}

Blueprint annular_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  BankWidths widths = bank_widths(surface, request);
  // The leading edge curves through the whole grid, so no cell on the fin may be coarse.
  widths.coarse.fill(std::min(1.8 * widths.fine, surface.at("fin_diameter") / 64));
  widths.edge = widths.fine;
  widths.approach_growth = 0.3;
  Blueprint blueprint = tube_bank(surface, request, widths);

  blueprint.finish = [surface](Domain& domain) {
    const Interval core = core_extent(surface);
    for (const PlanePoint& centre : tube_centres(surface)) {
      const auto rim = std::make_shared<Circle>(
          centre, radius_of_equal_area(domain.grid, centre, surface.at("fin_diameter") / 2));
      for (const double z : {0.0, surface.fin_pitch})
        domain.plates.emplace_back(fin_sheet(surface, core, z)).outline = rim;
    }
  };
  return blueprint;
}

}  // namespace

SurfaceKind annular_fin() {
  return {.name = "annular",
          .tube_shapes = {TubeShape::round},
          .parameters = {{"fin_diameter", "over the fin tips"}},
          .areas = annular_fin_areas,
          .fault = annular_fin_fault,
          .blueprint = annular_fin_blueprint,
          .obstacle = tube_bank_obstacle};
}

}  // namespace finflow::mesh
