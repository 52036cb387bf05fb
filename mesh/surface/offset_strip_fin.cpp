// Strips between flat tubes, each set half a fin pitch aside from the last. Re and Nu are on Manglik and
// Bergles's hydraulic diameter.
#include <algorithm>

#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

SurfaceAreas strip_areas(const SurfaceDimensions& surface) {
  return flat_tube_areas(surface, surface.at("strip_length"));
}

// Where the strips begin and end along x. The last is cut short, or takes up a scrap that is left.
std::vector<double> strip_ends(const SurfaceDimensions& surface) {
  const double depth = strip_areas(surface).depth;
  std::vector<double> ends;
  for (int strip = 0; (strip + 0.1) * surface.at("strip_length") < depth; ++strip)
    ends.push_back(strip * surface.at("strip_length"));
  ends.push_back(depth);
  return ends;
}

// z runs from the middle of one strip to that of the next, both planes of symmetry; a whole pitch is periodic
// instead.
Blueprint offset_strip_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  const double thickness = surface.fin_thickness;
  const double half_pitch = surface.fin_pitch / 2;
  const double gap = half_pitch - thickness;
  const double layer = layer_after(surface.at("strip_length"), surface, request);
  // Eddies need cells that are as fine all along a strip as across the gap, and pay in steps for thin ones.
  const double edge =
      (request.for_eddies ? 2 : 1) * std::clamp(std::min(thickness, layer) / 5, gap / 80, gap / 16);
  const double longest = std::min(surface.at("strip_length") / 10, request.for_eddies ? gap / 5 : INFINITY);
  const std::vector<double> ends = strip_ends(surface);

  Blueprint blueprint = flat_tube(surface, 2 * edge, 0.2, surface.fin_height / 16);
  blueprint.periodic[Z] = request.whole_pitch;
  blueprint.segments[X] =
      segments_through(ends, finest_of({refined_edges(ends, edge, 0.3), even_spacing(longest)}), 0);
  add_open_air(blueprint, std::max(ends.back(), surface.transverse_pitch), refined_edges(ends, edge, 0.25),
               refined_edges(ends, edge, 0.3));
  const std::vector<double> faces{thickness / 2, half_pitch - thickness / 2};
  blueprint.segments[Z] =
      segments_through({0, faces[0], faces[1], half_pitch},
                       finest_of({refined_edges(faces, edge, 0.25), even_spacing(gap / 7)}), 0);
  if (request.whole_pitch) complete_pitch(blueprint);

  for (std::size_t strip = 0; strip + 1 < ends.size(); ++strip) {
    const double z = strip % 2 == 0 ? 0 : half_pitch;
    add_fin_sheets(surface, {ends[strip], ends[strip + 1]}, z, blueprint);
  }
  return blueprint;
}

Fault offset_strip_fault(const SurfaceDimensions& surface) {
  if (surface.periodic || surface.at("strip_length") <= surface.rows * surface.tube_depth)
    return std::nullopt;
  return fault("strip_length", "strip_longer_than_core"_code);
}

Fault offset_strip_obstacle(const SurfaceDimensions& surface) {
  constexpr int most_strips = 1000;
  if (2 * surface.fin_thickness >= surface.fin_pitch)
    return fault("fin_thickness", "strips_close_channel"_code);
  if (strip_areas(surface).depth > most_strips * surface.at("strip_length"))
    return fault("strip_length", "too_many_strips"_code, {{"most", most_strips}});
  return std::nullopt;
}

}  // namespace

SurfaceKind offset_strip_fin() {
  return {.name = "offset-strip",
          .tube_shapes = {TubeShape::flat},
          .parameters = {{"strip_length", "of one strip, along the flow"}},
          .areas = strip_areas,
          .fault = offset_strip_fault,
          .blueprint = offset_strip_blueprint,
          .obstacle = offset_strip_obstacle,
          .period = [](const SurfaceDimensions& surface) { return 2 * surface.at("strip_length"); }};
}

}  // namespace finflow::mesh
