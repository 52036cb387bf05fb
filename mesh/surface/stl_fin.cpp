// Any fin from a CAD file, on round tubes or between flat ones.

#include "mesh/cad/cad_fin.hpp"
#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// Those of a plain fin, but for the fin's own faces.
SurfaceAreas stl_areas(const SurfaceDimensions& surface) {
  SurfaceAreas areas =
      surface.tube_shape == TubeShape::flat ? flat_tube_areas(surface) : plate_fin_areas(surface);
  const double added = areas.fin * (surface.cad->area_ratio - 1);
  areas.fin += added;
  areas.total += added;
  return areas;
}

Triangles stl_solid(const SurfaceDimensions& surface) { return placed_triangles(*surface.cad, surface); }

Fault stl_obstacle(const SurfaceDimensions& surface) {
  if (surface.cad->depth < core_depth(surface) - surface.cad->thickness) {
    return fault("fin_file", "cad_fin_too_shallow"_code,
                 {{"depth", surface.cad->depth, Shown::small_length},
                  {"is_periodic", surface.periodic},
                  {"core", core_depth(surface), Shown::small_length}});
  }
  return surface.tube_shape == TubeShape::round ? tube_bank_obstacle(surface) : std::nullopt;
}

}  // namespace

SurfaceKind stl_fin() {
  std::vector<std::string> units;
  for (const FileUnit& unit : file_units) units.emplace_back(unit.name);
  Parameter file = word_parameter("fin_file", "the fin as a closed solid, in an STL file", {});
  Parameter unit = word_parameter("fin_file_unit", "of the file's coordinates", units);
  Parameter digest = word_parameter("fin_file_digest", "of the file's triangles and their unit", {});
  // Two surfaces are the same if their files' contents are, whatever the names.
  file.seen_by_air = unit.seen_by_air = false;
  digest.need = Parameter::Need::derived;
  return {.name = "stl",
          .tube_shapes = {TubeShape::round, TubeShape::flat},
          .parameters = {file, unit, digest},
          .areas = stl_areas,
          .blueprint = formed_fin_blueprint,
          .obstacle = stl_obstacle,
          .solid = stl_solid};
}

}  // namespace finflow::mesh
