#include "mesh/surface/faults.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/surface/tube_section.hpp"

namespace finflow::mesh {
namespace {

std::string millimetres_text(double length) { return fmt::format("{:.4g} mm", 1e3 * length); }

std::optional<SurfaceFault> overlap_fault(const SurfaceDimensions& surface, const char* key,
                                          const char* neighbours, double distance) {
  if (distance <= surface.collar_diameter) {
    return SurfaceFault{
        key,
        fmt::format("tubes {} overlap: their centres are {} apart and their collars {} across", neighbours,
                    millimetres_text(distance), millimetres_text(surface.collar_diameter)),
        "widen the pitch or reduce tube_diameter"};
  }
  constexpr double rounding = 1e-9;  // annular fins may touch
  if (distance * (1 + rounding) < surface.fin_diameter) {
    return SurfaceFault{
        key,
        fmt::format("the fins of tubes {} overlap: they are {} across and their centres {} apart", neighbours,
                    millimetres_text(surface.fin_diameter), millimetres_text(distance)),
        "widen the pitch or reduce fin_diameter"};
  }
  return std::nullopt;
}

std::optional<SurfaceFault> round_tube_fault(const SurfaceDimensions& surface) {
  if (surface.collar_diameter < surface.tube_diameter) {
    return SurfaceFault{"collar_diameter", "is smaller than tube_diameter", "the collar lies round the tube"};
  }
  if (2 * surface.tube_wall_thickness >= surface.tube_diameter) {
    return SurfaceFault{"tube_wall_thickness", "leaves no bore", "make it less than half of tube_diameter"};
  }
  if (surface.type == FinType::annular && surface.fin_diameter <= surface.collar_diameter) {
    return SurfaceFault{
        "fin_diameter",
        fmt::format("is no larger than the collar, {}", millimetres_text(surface.collar_diameter)),
        "give the diameter over the fin tips"};
  }
  const double offset = surface.layout == TubeLayout::staggered ? surface.transverse_pitch / 2 : 0;
  auto fault = overlap_fault(surface, "transverse_pitch", "in one row", surface.transverse_pitch);
  if (!fault && surface.rows > 1) {
    fault = overlap_fault(surface, "longitudinal_pitch", "in successive rows",
                          std::hypot(offset, surface.longitudinal_pitch));
  }
  if (!fault && surface.rows > 2) {
    fault = overlap_fault(surface, "longitudinal_pitch", "two rows apart", 2 * surface.longitudinal_pitch);
  }
  return fault;
}

std::optional<SurfaceFault> long_tube_fault(const SurfaceDimensions& surface) {
  if (surface.tube_depth < surface.tube_thickness) {
    return SurfaceFault{"tube_depth", "is less than tube_thickness", "the long axis lies along the flow"};
  }
  const auto overlaps = [&](double along, double across) {
    return tube_section(surface).clearance({along, across}) <= 0;
  };
  if (overlaps(0, surface.transverse_pitch)) {
    return SurfaceFault{"transverse_pitch", "tubes in one row overlap", "make it more than tube_thickness"};
  }
  const double offset = surface.layout == TubeLayout::staggered ? surface.transverse_pitch / 2 : 0;
  if ((surface.rows > 1 && overlaps(surface.longitudinal_pitch, offset)) ||
      (surface.rows > 2 && overlaps(2 * surface.longitudinal_pitch, 0))) {
    return SurfaceFault{"longitudinal_pitch", "tubes in different rows overlap",
                        "widen it or reduce tube_depth"};
  }
  return std::nullopt;
}

std::optional<SurfaceFault> flat_tube_fault(const SurfaceDimensions& surface) {
  if (surface.fin_height <= surface.fin_thickness) {
    return SurfaceFault{"fin_height", "leaves no channel between the tubes",
                        "make it more than fin_thickness"};
  }
  if (surface.louver_length > surface.fin_height) {
    return SurfaceFault{"louver_length", "is more than fin_height", "the louver is cut into the fin"};
  }
  if (surface.louver_angle >= std::numbers::pi / 2) {
    return SurfaceFault{"louver_angle", "must be below 90 deg", "measure it from the plane of the fin"};
  }
  if (!surface.periodic && surface.strip_length > surface.rows * surface.tube_depth) {
    return SurfaceFault{"strip_length", "is more than the depth of the core", "give the length of one strip"};
  }
  return std::nullopt;
}

}  // namespace

std::optional<SurfaceFault> find_fault(const SurfaceDimensions& surface) {
  if (surface.periodic && surface.tube_shape != TubeShape::flat) {
    // Three rows hold every pair of neighbours.
    SurfaceDimensions three_rows = surface;
    three_rows.periodic = false;
    three_rows.rows = 3;
    return find_fault(three_rows);
  }
  if (surface.fin_thickness >= surface.fin_pitch) {
    return SurfaceFault{
        "fin_thickness",
        fmt::format("a fin {} thick leaves no gap at a fin pitch of {}",
                    millimetres_text(surface.fin_thickness), millimetres_text(surface.fin_pitch)),
        "make it thinner than the pitch"};
  }
  if (surface.tube_shape == TubeShape::round) return round_tube_fault(surface);
  if (2 * surface.tube_wall_thickness >= std::min(surface.tube_thickness, surface.tube_depth)) {
    return SurfaceFault{"tube_wall_thickness", "leaves no bore", "make it less than half of tube_thickness"};
  }
  return surface.tube_shape == TubeShape::flat ? flat_tube_fault(surface) : long_tube_fault(surface);
}

}  // namespace finflow::mesh
