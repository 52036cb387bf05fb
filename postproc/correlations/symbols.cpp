#include "postproc/correlations/symbols.hpp"

#include <numbers>

#include "mesh/surface/any_surface.hpp"

namespace finflow::postproc {

Symbols::Symbols(const mesh::SurfaceDimensions& dimensions, const AirSidePoint& air)
    : surface(dimensions),
      point(air),
      reference_length(mesh::reference_length(dimensions)),
      re(air.re),
      ln_re(std::log(air.re)),
      n(dimensions.rows),
      dc(dimensions.collar_diameter),
      pt(dimensions.transverse_pitch),
      pl(dimensions.longitudinal_pitch),
      fp(dimensions.fin_pitch),
      t(dimensions.fin_thickness),
      s(fp - t) {
  const mesh::SurfaceAreas areas = mesh::surface_areas(dimensions);
  depth = areas.depth;
  dh = areas.hydraulic_diameter();
  sigma = areas.sigma();
  fin_share = areas.fin / areas.total;
  const double perimeter =
      dimensions.tube_shape == mesh::TubeShape::flat ? 2 * dimensions.tube_depth : std::numbers::pi * dc;
  area_ratio = areas.total / (n * perimeter * fp);
}

}  // namespace finflow::postproc
