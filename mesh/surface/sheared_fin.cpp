#include "mesh/surface/sheared_fin.hpp"

#include <cmath>
#include <utility>

#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/tube_bank.hpp"

// The factors of this grid are empirical. They were chosen by refining each axis in turn on random coils.
namespace finflow::mesh {
namespace {

// Makes an axis at least as fine as `spacing`, with grid lines at those of `lines` that are within it.
void refine(std::vector<Segment>& axis, const Spacing& spacing, const std::vector<double>& lines = {},
            double tolerance = 0) {
  for (const Segment& segment : std::exchange(axis, {})) {
    std::vector<double> inside{segment.begin, segment.end};
    std::ranges::copy_if(lines, std::back_inserter(inside),
                         [&](double x) { return x > segment.begin && x < segment.end; });
    std::ranges::move(segments_through(inside, finest_of({segment.spacing, spacing}), tolerance),
                      std::back_inserter(axis));
  }
}

// `flat` is the surface with the sheet's extent for its thickness.
Blueprint plates_between_flat_tubes(const SurfaceDimensions& surface, const SurfaceDimensions& flat,
                                    const GridRequest& request) {
  Blueprint blueprint = between_flat_tubes(surface);
  // Between bends, a layer grows for about a fin pitch.
  const double layer = std::sqrt(surface.fin_pitch * reference_length(surface) / request.reynolds) /
                       std::cbrt(std::max(request.prandtl, 1.0));
  blueprint.segments[Z] = across_fins(flat, layer, request);
  complete_pitch(blueprint);
  // Much of the pressure drop arises at the corners of the tube.
  constexpr double growth = 0.35;
  refine(blueprint.segments[Y], refined_edges({flat_tube_wall(surface)}, surface.fin_pitch / 40, growth));
  if (!surface.periodic)
    refine(blueprint.segments[X],
           refined_edges({0, core_extent(surface).end}, surface.fin_pitch / 60, growth));
  return blueprint;
}

}  // namespace

Blueprint sheared_fin_blueprint(const SurfaceDimensions& surface, GridRequest request, Shear shear,
                                const WaveSheet& sheet) {
  SurfaceDimensions flat = surface;
  flat.fin_thickness = sheet.extent;
  request.whole_pitch = true;
  Blueprint blueprint = surface.tube_shape == TubeShape::flat
                            ? plates_between_flat_tubes(surface, flat, request)
                            : tube_bank(flat, request, bank_widths(flat, request));
  blueprint.periodic[Z] = true;
  // Flat tubes override the fin.
  const std::vector<Plate> tubes = std::exchange(blueprint.plates, {});
  add_plate_fins(flat, blueprint);
  blueprint.plates.insert(blueprint.plates.end(), tubes.begin(), tubes.end());

  // Most of the error arises where the flow turns at a crest, so cells are spent there and not across the
  // gap.
  constexpr double share_of_layers = 0.7;
  constexpr double rise_at_crest = 0.015;  // of the fin over one cell, as a share of the gap
  constexpr double growth_from_crest = 0.27;
  constexpr double gentlest_slope = 0.1;
  constexpr double gentler_sine = 4;  // its crests are rounded
  for (Segment& segment : blueprint.segments[Z]) segment.cells *= share_of_layers;
  const double at_crest = rise_at_crest * (surface.fin_pitch - sheet.extent) /
                          std::max(sheet.slope / (sheet.is_folded ? 1 : gentler_sine), gentlest_slope);
  refine(blueprint.segments[X], refined_edges(shear.crests, at_crest, growth_from_crest), shear.crests,
         at_crest / 2);
  // Behind steep crests the flow separates, from about this slope times Re on the fin pitch.
  constexpr double attached = 80;
  constexpr double for_tube_corners = 1.25;
  const double separation =
      sheet.slope * request.reynolds * surface.fin_pitch / reference_length(surface) / attached;
  blueprint.resolution_needed = std::max(blueprint.resolution_needed, std::sqrt(separation)) *
                                (surface.tube_shape == TubeShape::flat ? for_tube_corners : 1);
  blueprint.shear = std::make_shared<Shear>(std::move(shear));
  return blueprint;
}

}  // namespace finflow::mesh
