#include "postproc/correlations/symbols.hpp"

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

}  // namespace finflow
