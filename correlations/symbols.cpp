#include "correlations/symbols.hpp"

#include <numbers>

#include "mesh/surface/areas.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow {
namespace {

mesh::SurfaceDimensions with_ends(mesh::SurfaceDimensions surface) {
  if (!surface.periodic) return surface;
  surface.periodic = false;
  surface.rows = deep_coil_rows;
  return surface;
}

}  // namespace

Symbols::Symbols(const mesh::SurfaceDimensions& dimensions, const AirSidePoint& air)
    : surface(with_ends(dimensions)),
      point(air),
      reference_length(mesh::reference_length(dimensions)),
      re(air.re),
      ln_re(std::log(air.re)),
      n(surface.rows),
      dc(dimensions.collar_diameter),
      pt(dimensions.transverse_pitch),
      pl(surface.longitudinal_pitch),
      fp(dimensions.fin_pitch),
      t(dimensions.fin_thickness),
      s(fp - t) {
  const mesh::SurfaceAreas areas = mesh::surface_areas(surface);
  depth = areas.depth;
  dh = areas.hydraulic_diameter();
  sigma = areas.sigma();
  fin_share = areas.fin / areas.total;
  const double perimeter = dimensions.tube_shape == mesh::TubeShape::flat
                               ? 2 * dimensions.tube_depth
                               : mesh::collar_section(surface).perimeter();
  area_ratio = areas.total / (n * perimeter * fp);
}

double Symbols::laminar_friction() const {
  if (surface.tube_shape == mesh::TubeShape::flat) {
    const Bore bore = channel();
    return bore.laminar_darcy_re / 4 / re_on(bore.diameter()) * dh / bore.diameter();
  }
  const double rim = surface.find("fin_diameter").value_or(0);
  const double covered = rim > 0 ? std::numbers::pi / 4 * (rim * rim - dc * dc) / (pt * pl) : 1;
  return covered * 24 / re_on(2 * s) * (sigma * fp / s) * dh / (2 * s);
}

}  // namespace finflow
