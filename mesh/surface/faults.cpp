#include "mesh/surface/faults.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/kinds.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow::mesh {
namespace {

Fault overlap_fault(const SurfaceDimensions& surface, const char* key, int rows_apart, double distance) {
  const auto overlap_of = [&](const Code& code, double diameter) {
    return fault(key, code,
                 {{"rows_apart", rows_apart},
                  {"distance", distance, Shown::small_length},
                  {"diameter", diameter, Shown::small_length}});
  };
  if (distance <= surface.collar_diameter) return overlap_of("collars_overlap"_code, surface.collar_diameter);
  constexpr double rounding = 1e-9;  // annular fins may touch
  if (distance * (1 + rounding) < surface.find("fin_diameter"))
    return overlap_of("annular_fins_overlap"_code, surface.at("fin_diameter"));
  return std::nullopt;
}

Fault round_tube_fault(const SurfaceDimensions& surface) {
  if (surface.collar_diameter < surface.tube_diameter) {
    return fault("collar_diameter", "collar_inside_tube"_code);
  }
  const double offset = surface.layout == TubeLayout::staggered ? surface.transverse_pitch / 2 : 0;
  Fault found = overlap_fault(surface, "transverse_pitch", 0, surface.transverse_pitch);
  if (!found && surface.rows > 1)
    found = overlap_fault(surface, "longitudinal_pitch", 1, std::hypot(offset, surface.longitudinal_pitch));
  if (!found && surface.rows > 2)
    found = overlap_fault(surface, "longitudinal_pitch", 2, 2 * surface.longitudinal_pitch);
  return found;
}

Fault long_tube_fault(const SurfaceDimensions& surface) {
  if (surface.tube_depth < surface.tube_thickness) {
    return fault("tube_depth", "tube_depth_below_thickness"_code);
  }
  const auto overlaps = [&](double along, double across) {
    return tube_section(surface).clearance({along, across}) <= 0;
  };
  if (overlaps(0, surface.transverse_pitch)) {
    return fault("transverse_pitch", "tubes_overlap_in_row"_code);
  }
  const double offset = surface.layout == TubeLayout::staggered ? surface.transverse_pitch / 2 : 0;
  if ((surface.rows > 1 && overlaps(surface.longitudinal_pitch, offset)) ||
      (surface.rows > 2 && overlaps(2 * surface.longitudinal_pitch, 0))) {
    return fault("longitudinal_pitch", "tubes_overlap_between_rows"_code);
  }
  return std::nullopt;
}

}  // namespace

Fault find_fault(const SurfaceDimensions& surface) {
  if (surface.periodic && surface.tube_shape != TubeShape::flat) {
    // Three rows hold every pair of neighbours.
    SurfaceDimensions three_rows = surface;
    three_rows.periodic = false;
    three_rows.rows = 3;
    return find_fault(three_rows);
  }
  if (surface.fin_thickness >= surface.fin_pitch) {
    return fault("fin_thickness", "no_gap_between_fins"_code,
                 {{"thickness", surface.fin_thickness, Shown::small_length},
                  {"pitch", surface.fin_pitch, Shown::small_length}});
  }
  const bool round = surface.tube_shape == TubeShape::round;
  const TubeSection tube = tube_section(surface);
  if (surface.wall_thickness() >= std::min(tube.thickness, tube.depth) / 2) {
    return fault("tube_wall_thickness", "no_bore"_code,
                 {{"outside", round ? "tube_diameter" : "tube_thickness"}});
  }
  const auto own_fault = kind_of(surface).fault;
  if (Fault found = own_fault != nullptr ? own_fault(surface) : std::nullopt) return found;
  if (round) return round_tube_fault(surface);
  if (surface.tube_shape != TubeShape::flat) return long_tube_fault(surface);
  if (surface.fin_height <= surface.fin_thickness)
    return fault("fin_height", "no_channel_between_tubes"_code);
  return std::nullopt;
}

}  // namespace finflow::mesh
