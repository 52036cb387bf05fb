// Any fin from a CAD file: a plate or discs on tubes, or a fin between flat tubes.

#include <numbers>

#include "mesh/cad/fitting.hpp"
#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// Those of the nearest built-in fin, but for the fin's own faces and rim.
SurfaceAreas cad_areas(const SurfaceDimensions& surface) {
  const CadFin& fin = *surface.cad;
  SurfaceAreas areas;
  double added = 0;
  if (const std::optional<double> diameter = surface.find("fin_diameter")) {
    SurfaceDimensions annular = surface;
    annular.type = "annular";
    annular.parameters = {{"fin_diameter", *diameter}};
    areas = surface_areas(annular);
    const double rims = surface.rows * surface.fin_thickness * std::numbers::pi * *diameter;
    added = (areas.fin - rims) * (fin.area_ratio - 1) +
            surface.rows * surface.fin_thickness * fin.rim_length - rims;
  } else {
    const auto strip_length = fin.strip_length > 0 ? std::optional(fin.strip_length) : std::nullopt;
    areas = surface.tube_shape == TubeShape::flat ? flat_tube_areas(surface, strip_length)
                                                  : plate_fin_areas(surface);
    added = areas.fin * (fin.area_ratio - 1);
  }
  areas.fin += added;
  areas.total += added;
  return areas;
}

Triangles cad_solid(const SurfaceDimensions& surface) { return placed_triangles(*surface.cad, surface); }

Fault cad_obstacle(const SurfaceDimensions& surface) {
  if (surface.cad->depth < core_depth(surface) - surface.fin_thickness) {
    return fault("fin_file", "cad_fin_too_shallow"_code,
                 {{"depth", surface.cad->depth, Shown::small_length},
                  {"is_periodic", surface.periodic},
                  {"core", core_depth(surface), Shown::small_length}});
  }
  return surface.tube_shape == TubeShape::flat ? std::nullopt : tube_bank_obstacle(surface);
}

SurfaceKind cad_kind(std::vector<TubeShape> shapes) {
  std::vector<std::string> units;
  for (const FileUnit& unit : file_units) units.emplace_back(unit.name);
  Parameter file = word_parameter("fin_file", "the fin as a solid, in a STEP or STL file", {});
  Parameter unit = word_parameter("fin_file_unit", "of an STL file's coordinates", units);
  Parameter digest =
      word_parameter("fin_file_digest", "of the file's triangles, their unit and the flow", {});
  Parameter flow = word_parameter("flow_direction", "in the file's axes", {});
  // Two surfaces are the same if their digests are, whatever the names.
  file.seen_by_air = unit.seen_by_air = flow.seen_by_air = false;
  digest.need = Parameter::Need::derived;
  return {.name = "stl",
          .tube_shapes = std::move(shapes),
          .parameters = {file, unit, digest, flow},
          .areas = cad_areas,
          .blueprint = formed_fin_blueprint,
          .obstacle = cad_obstacle,
          .solid = cad_solid};
}

}  // namespace

SurfaceKind cad_fin_on_round_tubes() {
  SurfaceKind kind = cad_kind({TubeShape::round});
  kind.parameters.push_back({"fin_diameter", "over the tips of separate discs", Parameter::Need::optional});
  kind.parameters.push_back(
      {"segment_height", "the depth of the cuts in serrated discs", Parameter::Need::optional});
  kind.parameters.push_back({"segment_width", "between those cuts", Parameter::Need::optional});
  return kind;
}

SurfaceKind cad_fin_on_long_tubes() { return cad_kind({TubeShape::oblong, TubeShape::elliptical}); }

SurfaceKind cad_fin_between_tubes() { return cad_kind({TubeShape::flat}); }

}  // namespace finflow::mesh
