#include "mesh/surface/faults.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/surface/kinds.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow::mesh {
namespace {

Fault overlap_fault(const SurfaceDimensions& surface, const char* key, const char* neighbours,
                    double distance) {
  if (distance <= surface.collar_diameter) {
    return fault(
        key,
        fmt::format("tubes {} overlap: their centres are {} apart and their collars {} across", neighbours,
                    millimetres_text(distance), millimetres_text(surface.collar_diameter)),
        "widen the pitch or reduce tube_diameter");
  }
  constexpr double rounding = 1e-9;  // annular fins may touch
  if (distance * (1 + rounding) < surface.find("fin_diameter")) {
    return fault(
        key,
        fmt::format("the fins of tubes {} overlap: they are {} across and their centres {} apart", neighbours,
                    millimetres_text(surface.at("fin_diameter")), millimetres_text(distance)),
        "widen the pitch or reduce fin_diameter");
  }
  return std::nullopt;
}

Fault round_tube_fault(const SurfaceDimensions& surface) {
  if (surface.collar_diameter < surface.tube_diameter) {
    return fault("collar_diameter", "is smaller than tube_diameter", "the collar lies round the tube");
  }
  const double offset = surface.layout == TubeLayout::staggered ? surface.transverse_pitch / 2 : 0;
  Fault found = overlap_fault(surface, "transverse_pitch", "in one row", surface.transverse_pitch);
  if (!found && surface.rows > 1)
    found = overlap_fault(surface, "longitudinal_pitch", "in successive rows",
                          std::hypot(offset, surface.longitudinal_pitch));
  if (!found && surface.rows > 2)
    found = overlap_fault(surface, "longitudinal_pitch", "two rows apart", 2 * surface.longitudinal_pitch);
  return found;
}

Fault long_tube_fault(const SurfaceDimensions& surface) {
  if (surface.tube_depth < surface.tube_thickness) {
    return fault("tube_depth", "is less than tube_thickness", "the long axis lies along the flow");
  }
  const auto overlaps = [&](double along, double across) {
    return tube_section(surface).clearance({along, across}) <= 0;
  };
  if (overlaps(0, surface.transverse_pitch)) {
    return fault("transverse_pitch", "tubes in one row overlap", "make it more than tube_thickness");
  }
  const double offset = surface.layout == TubeLayout::staggered ? surface.transverse_pitch / 2 : 0;
  if ((surface.rows > 1 && overlaps(surface.longitudinal_pitch, offset)) ||
      (surface.rows > 2 && overlaps(2 * surface.longitudinal_pitch, 0))) {
    return fault("longitudinal_pitch", "tubes in different rows overlap", "widen it or reduce tube_depth");
  }
  return std::nullopt;
}

Fault flat_tube_fault(const SurfaceDimensions& surface) {
  if (surface.fin_height <= surface.fin_thickness) {
    return fault("fin_height", "leaves no channel between the tubes", "make it more than fin_thickness");
  }
  return std::nullopt;
}

}  // namespace

std::string millimetres_text(double length) { return fmt::format("{:.4g} mm", 1e3 * length); }

Fault find_fault(const SurfaceDimensions& surface) {
  if (surface.periodic && surface.tube_shape != TubeShape::flat) {
    // Three rows hold every pair of neighbours.
    SurfaceDimensions three_rows = surface;
    three_rows.periodic = false;
    three_rows.rows = 3;
    return find_fault(three_rows);
  }
  if (surface.fin_thickness >= surface.fin_pitch) {
    return fault("fin_thickness",
                 fmt::format("a fin {} thick leaves no gap at a fin pitch of {}",
                             millimetres_text(surface.fin_thickness), millimetres_text(surface.fin_pitch)),
                 "make it thinner than the pitch");
  }
  const bool round = surface.tube_shape == TubeShape::round;
  const TubeSection tube = tube_section(surface);
  if (surface.wall_thickness() >= std::min(tube.thickness, tube.depth) / 2) {
    return fault("tube_wall_thickness", "leaves no bore",
                 std::string("make it less than half of ") + (round ? "tube_diameter" : "tube_thickness"));
  }
  const auto own_fault = kind_of(surface).fault;
  if (Fault found = own_fault != nullptr ? own_fault(surface) : std::nullopt) return found;
  if (round) return round_tube_fault(surface);
  return surface.tube_shape == TubeShape::flat ? flat_tube_fault(surface) : long_tube_fault(surface);
}

}  // namespace finflow::mesh
