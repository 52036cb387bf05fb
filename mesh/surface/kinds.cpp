#include "mesh/surface/kinds.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/cad/cad_fin.hpp"

namespace finflow::mesh {

// Each line names a function of this folder. Of those that share a type, the first is
// the usual one.
#define FINFLOW_SURFACE_KINDS(KIND) \
  KIND(plain_fin)                   \
  KIND(long_tube_fin)               \
  KIND(annular_fin)                 \
  KIND(offset_strip_fin)            \
  KIND(straight_fin)                \
  KIND(slit_fin)                    \
  KIND(wavy_fin)                    \
  KIND(winglet_fin)                 \
  KIND(louvered_plate_fin)          \
  KIND(louvered_fin)                \
  KIND(cad_fin_on_round_tubes)      \
  KIND(cad_fin_on_long_tubes)       \
  KIND(cad_fin_between_tubes)       \
  KIND(serrated_fin)

#define FINFLOW_DECLARE(kind) SurfaceKind kind();
#define FINFLOW_CALL(kind) kind(),
FINFLOW_SURFACE_KINDS(FINFLOW_DECLARE)

const std::vector<SurfaceKind>& surface_kinds() {
  static const std::vector<SurfaceKind> kinds{FINFLOW_SURFACE_KINDS(FINFLOW_CALL)};
  return kinds;
}

const SurfaceKind& kind_of(const SurfaceDimensions& surface) {
  for (const SurfaceKind& kind : surface_kinds()) {
    if (kind.name == surface.type && std::ranges::count(kind.tube_shapes, surface.tube_shape) > 0)
      return kind;
  }
  throw std::logic_error("there are no " + surface.type + " fins on these tubes");
}

SurfaceAreas surface_areas(const SurfaceDimensions& surface) { return kind_of(surface).areas(surface); }

double reference_length(const SurfaceDimensions& surface) {
  return surface.tube_shape == TubeShape::round ? surface.collar_diameter
                                                : surface_areas(surface).hydraulic_diameter();
}

double layer_after(double length, const SurfaceDimensions& surface, const GridRequest& request) {
  return std::sqrt(length * reference_length(surface) / request.reynolds) /
         std::cbrt(std::max(request.prandtl, 1.0));
}

Domain surface_domain(const SurfaceDimensions& surface, const GridRequest& request) {
  return build_domain(kind_of(surface).blueprint(surface, request), request);
}

Interval core_extent(const SurfaceDimensions& surface) {
  const double of_discs = (surface.find("fin_diameter").value_or(0) - surface.longitudinal_pitch) / 2;
  const double overhang = surface.periodic ? 0 : std::max(of_discs, surface.cad ? surface.cad->overhang : 0);
  return {-overhang, surface_areas(surface).depth + overhang};
}

SurfaceDimensions endless(SurfaceDimensions surface) {
  surface.periodic = true;
  surface.rows = surface.layout == TubeLayout::staggered ? 2 : 1;
  if (const auto period = kind_of(surface).period;
      period != nullptr && surface.tube_shape == TubeShape::flat) {
    surface.rows = 1;
    surface.longitudinal_pitch = period(surface);
  }
  return surface;
}

}  // namespace finflow::mesh
