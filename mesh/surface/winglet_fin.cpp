// Plate fins on round tubes, with a pair of winglets punched beside each tube and bent upright. Each is as
// large as the hole that it leaves, so Re, Nu and the areas are those of the plain fin.

#include <cmath>
#include <numbers>

#include "mesh/surface/prisms.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// The winglet on the side of positive y, in the plane of the fin and from its tube's centre. Its hole lies on
// the side that faces away from the tube's centre line.
struct Winglet {
  explicit Winglet(const SurfaceDimensions& surface)
      : length(value_of(surface, "winglet_length")),
        height(value_of(surface, "winglet_height")),
        angle(value_of(surface, "winglet_angle") *
              (surface.word("winglet_orientation") == "common-flow-up" ? -1 : 1)),
        middle{value_of(surface, "winglet_position") - surface.longitudinal_pitch / 2,
               value_of(surface, "winglet_spacing") / 2},
        outline{{-length / 2, 0}, {length / 2, 0}, {length / 2, height}} {
    if (surface.word("winglet_shape") == "rectangular") outline.push_back({-length / 2, height});
  }

  // From the middle of the fold: along it, and across it into the hole.
  [[nodiscard]] PlanePoint at(double along, double across) const {
    return {middle[X] + along * std::cos(angle) - across * std::sin(angle),
            middle[Y] + along * std::sin(angle) + across * std::cos(angle)};
  }

  double length, height;
  double angle;                     // positive if the pair spreads along the flow [rad]
  PlanePoint middle;                // of the fold
  std::vector<PlanePoint> outline;  // along the fold and away from it, anticlockwise
};

Triangles winglet_solid(const SurfaceDimensions& surface) {
  const Winglet winglet(surface);
  const double thickness = surface.fin_thickness;
  const double width = surface.transverse_pitch / 2;
  Triangles solid;
  std::vector<std::vector<PlanePoint>> holes(surface.rows);
  for (int row = 0; row < surface.rows; ++row) {
    const bool offset = has_offset_rows(surface) && row % 2 != 0;
    const auto place = [&](double along, double across, double z) {
      const auto [x, y] = winglet.at(along, across);
      return Point{(row + 0.5) * surface.longitudinal_pitch + x, offset ? width - y : y, z};
    };
    std::array<std::vector<Point>, 2> faces;
    for (const auto& [along, across] : winglet.outline) {
      const Point corner = place(along, across, 0);
      holes[row].push_back({corner[X], corner[Y]});
      faces[0].push_back(place(along, 0, thickness / 2 + across));
      faces[1].push_back(place(along, -thickness, thickness / 2 + across));
    }
    if (offset) {
      std::ranges::reverse(holes[row]);
      std::swap(faces[0], faces[1]);
    }
    add_prism(faces[0], faces[1], solid);
  }
  add_punched_plate({surface.longitudinal_pitch, width, thickness}, holes, solid);
  return solid;
}

// The least distance from the origin to a broken line that is closed.
double distance_to_outline(const std::vector<PlanePoint>& corners) {
  double least = INFINITY;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    const auto [x, y] = corners[corner];
    const double dx = corners[(corner + 1) % corners.size()][X] - x;
    const double dy = corners[(corner + 1) % corners.size()][Y] - y;
    const double share = std::clamp(-(x * dx + y * dy) / (dx * dx + dy * dy), 0.0, 1.0);
    least = std::min(least, std::hypot(x + share * dx, y + share * dy));
  }
  return least;
}

Fault winglet_fault(const SurfaceDimensions& surface) {
  const double gap = surface.fin_pitch - surface.fin_thickness;
  if (surface.find("winglet_height") > gap * (1 + 1e-9))
    return fault("winglet_height", "winglet_higher_than_gap"_code, {{"most", gap, Shown::small_length}});
  if (surface.find("winglet_angle") > std::numbers::pi / 2 * (1 + 1e-9))
    return fault("winglet_angle", "winglet_angle_too_large"_code);
  return std::nullopt;
}

Fault winglet_obstacle(const SurfaceDimensions& surface) {
  if (Fault found = tube_bank_obstacle(surface)) return found;
  const Winglet winglet(surface);
  const double thickness = surface.fin_thickness;
  if (std::min(winglet.height, winglet.length) < 2 * thickness) {
    return fault(winglet.height < 2 * thickness ? "winglet_height" : "winglet_length",
                 "winglets_too_small"_code);
  }
  // What the winglet and its hole cover.
  std::vector<PlanePoint> covered{winglet.at(-winglet.length / 2, -thickness),
                                  winglet.at(winglet.length / 2, -thickness)};
  for (std::size_t corner = 2; corner <= winglet.outline.size(); ++corner) {
    const auto [along, across] = winglet.outline[corner % winglet.outline.size()];
    covered.push_back(winglet.at(along, across));
  }
  // They must stay one fin thickness inside these bounds; the key's value is `scale` times a distance.
  const auto outside = [&](Axis axis, const Interval& bounds, const std::string& key, double scale) -> Fault {
    const auto [low, high] = std::ranges::minmax(covered, {}, [&](const PlanePoint& p) { return p[axis]; });
    const double least = value_of(surface, key) + scale * (bounds.begin + thickness - low[axis]);
    const double most = value_of(surface, key) + scale * (bounds.end - thickness - high[axis]);
    if (least <= value_of(surface, key) && value_of(surface, key) <= most) return std::nullopt;
    if (least > most)
      return fault("winglet_length", "winglets_too_large"_code, {{"is_along_flow", axis == X}});
    return fault(key, "winglets_misplaced"_code,
                 {{"is_along_flow", axis == X},
                  {"least", least, Shown::small_length},
                  {"most", most, Shown::small_length}});
  };
  if (Fault found = outside(X, {-surface.longitudinal_pitch / 2, surface.longitudinal_pitch / 2},
                            "winglet_position", 1))
    return found;
  if (Fault found = outside(Y, {0, surface.transverse_pitch / 2}, "winglet_spacing", 2)) return found;
  if (distance_to_outline(covered) < surface.collar_diameter / 2) {
    return fault("winglet_spacing", "winglets_in_collars"_code);
  }
  return std::nullopt;
}

std::optional<double> usual_winglet_height(const SurfaceDimensions& surface) {
  return std::min(0.8 * (surface.fin_pitch - surface.fin_thickness), surface.collar_diameter / 4);
}

// The inner ends of the folds lie two fin thicknesses outside the collar's width.
std::optional<double> usual_winglet_spacing(const SurfaceDimensions& surface) {
  return surface.collar_diameter + 4 * surface.fin_thickness +
         value_of(surface, "winglet_length") * std::sin(value_of(surface, "winglet_angle"));
}

// Level with the rear of the collar, or as far back as leaves room for the hole on either side of the fold.
std::optional<double> usual_winglet_position(const SurfaceDimensions& surface) {
  const double angle = value_of(surface, "winglet_angle");
  const double room = value_of(surface, "winglet_length") / 2 * std::cos(angle) +
                      value_of(surface, "winglet_height") * std::sin(angle) + 2 * surface.fin_thickness;
  return std::min((surface.longitudinal_pitch + surface.collar_diameter) / 2,
                  surface.longitudinal_pitch - room);
}

}  // namespace

SurfaceKind winglet_fin() {
  using enum Parameter::Need;
  return {
      .name = "winglet",
      .tube_shapes = {TubeShape::round},
      .parameters =
          {word_parameter("winglet_shape", "of a winglet", {"delta", "rectangular"}),
           word_parameter("winglet_orientation", "of a pair", {"common-flow-down", "common-flow-up"}),
           {"winglet_angle", "of attack, from the direction of the flow", defaulted,
            [](const SurfaceDimensions&) { return std::optional(std::numbers::pi / 6); }, Quantity::angle},
           {"winglet_height", "above the face of the fin", optional, usual_winglet_height},
           {"winglet_length", "along its fold", optional,
            [](const SurfaceDimensions& surface) {
              return std::optional(2 * value_of(surface, "winglet_height"));
            }},
           {"winglet_position", "from the front of a row to the middle of a fold", optional,
            usual_winglet_position},
           {"winglet_spacing", "between the middles of a pair's folds", optional, usual_winglet_spacing}},
      .areas = plate_fin_areas,
      .fault = winglet_fault,
      .blueprint = formed_fin_blueprint,
      .obstacle = winglet_obstacle,
      .solid = winglet_solid};
}

}  // namespace finflow::mesh
