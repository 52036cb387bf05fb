// Round tubes with circular fins, solid or serrated, in a bank or alone in a duct. Re and Nu are on the root
// diameter. A serrated fin is a strip that is cut into segments and wound round the tube, so that they fan
// out.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// At the foot of the segments, or over the tips of a solid fin.
double uncut_diameter(const SurfaceDimensions& surface) {
  return surface.at("fin_diameter") - 2 * surface.find("segment_height").value_or(0);
}

// Of one face of one fin, with the tube's section.
double outline_area(const SurfaceDimensions& surface) {
  const double uncut = uncut_diameter(surface);
  return std::numbers::pi * uncut * (uncut / 4 + surface.find("segment_height").value_or(0));
}

// Round one fin, along the sides of its segments too.
double outline_length(const SurfaceDimensions& surface) {
  const double sides =
      2 * surface.find("segment_height").value_or(0) / surface.find("segment_width").value_or(1);
  return std::numbers::pi * uncut_diameter(surface) * (1 + sides);
}

// The fin area includes the rim and the cut edges. Seen along the flow, the segments hide the gaps.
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
  const double fin = surface.rows * (2 * outline_area(surface) - std::numbers::pi * root * root / 2 +
                                     outline_length(surface) * surface.fin_thickness);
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

Fault serrated_fin_fault(const SurfaceDimensions& surface) {
  if (Fault found = annular_fin_fault(surface)) return found;
  constexpr double rounding = 1e-9;  // the cuts may reach the root
  if (uncut_diameter(surface) * (1 + rounding) < surface.collar_diameter) {
    return fault(
        "segment_height", "cuts_deeper_than_fin"_code,
        {{"height", (surface.at("fin_diameter") - surface.collar_diameter) / 2, Shown::small_length}});
  }
  if (surface.at("segment_width") < uncut_diameter(surface) / 2) return std::nullopt;
  return fault("segment_width", "segments_too_wide"_code,
               {{"most", uncut_diameter(surface) / 2, Shown::small_length}});
}

// A disc with a whole number of segments, one of which points into the flow. It trims a plate, which asks
// only whether a point lies inside. So it need not be convex, and its extent and chords are those over its
// tips.
class FinOutline final : public Shape {
 public:
  FinOutline(const SurfaceDimensions& surface, const PlanePoint& centre, double tip_radius)
      : centre_(centre), tips_(centre, tip_radius), uncut_radius_(uncut_diameter(surface) / 2) {
    if (const auto width = surface.find("segment_width"))
      angle_ = 2 * std::numbers::pi / std::round(2 * std::numbers::pi * uncut_radius_ / *width);
  }

  [[nodiscard]] Interval extent(int axis) const override { return tips_.extent(axis); }
  [[nodiscard]] Interval chord(int axis, double across) const override { return tips_.chord(axis, across); }
  [[nodiscard]] WallPosition locate(const PlanePoint& point) const override {
    WallPosition position = tips_.locate(point);
    if (angle_ == 0 || position.distance > 0) return position;
    const double radius = std::hypot(point[X] - centre_[X], point[Y] - centre_[Y]);
    const double turned = std::remainder(std::atan2(point[Y] - centre_[Y], centre_[X] - point[X]), angle_);
    const double beside_segment = radius * std::abs(std::sin(turned)) - uncut_radius_ * angle_ / 2;
    position.distance = std::max(position.distance, std::min(beside_segment, radius - uncut_radius_));
    return position;
  }

 private:
  PlanePoint centre_;
  Circle tips_;
  double uncut_radius_;
  double angle_ = 0;  // from one segment to the next; 0 for a solid fin
};

// A fin fills the cells whose centres it holds. This is the radius of the tips at which those have the area
// of half the fin, so that the steps of the rim neither add fin nor take it away.
double radius_of_equal_area(const SurfaceDimensions& surface, const Grid& grid, const PlanePoint& centre) {
  const double radius = surface.at("fin_diameter") / 2;
  const FinOutline endless_tips(surface, centre, INFINITY);
  const double search_radius = 1.5 * radius;
  int first = 0;
  while (grid[X].contains(first - 1) && grid[X].centre(first - 1) > centre[X] - search_radius) --first;
  std::vector<std::pair<double, double>> distances_and_areas;
  for (int i = first; grid[X].contains(i) && grid[X].centre(i) < centre[X] + search_radius; ++i) {
    for (int j = 0; j < grid[Y].cells() && grid[X].centre(i) > centre[X] - search_radius; ++j) {
      if (endless_tips.locate({grid[X].centre(i), grid[Y].centre(j)}).distance >= 0) continue;
      distances_and_areas.emplace_back(
          std::hypot(grid[X].centre(i) - centre[X], grid[Y].centre(j) - centre[Y]),
          grid[X].width(i) * grid[Y].width(j));
    }
  }
  std::ranges::sort(distances_and_areas);
  double left = outline_area(surface) / 2;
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
  if (const auto segment = surface.find("segment_width")) {
    constexpr double cells_across_segment = 5;
    widths.coarse.fill(std::min(widths.coarse[X], *segment / cells_across_segment));
  }
  widths.edge = widths.fine;
  widths.approach_growth = 0.3;
  Blueprint blueprint = tube_bank(surface, request, widths);

  blueprint.finish = [surface](Domain& domain) {
    const Interval core = core_extent(surface);
    for (const PlanePoint& centre : tube_centres(surface)) {
      const auto rim =
          std::make_shared<FinOutline>(surface, centre, radius_of_equal_area(surface, domain.grid, centre));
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

SurfaceKind serrated_fin() {
  SurfaceKind kind = annular_fin();
  kind.name = "serrated";
  kind.parameters.insert(kind.parameters.end(), {{"segment_width", "from one cut to the next"},
                                                 {"segment_height", "the depth of the cuts, from the tips"}});
  kind.fault = serrated_fin_fault;
  return kind;
}

}  // namespace finflow::mesh
