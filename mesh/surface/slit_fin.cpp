// Plate fins on round tubes, with strips cut between the tubes and raised to one side on upright legs.
// Re, Nu and the areas are those of the plain fin, as in Wang's correlations.
#include <fmt/core.h>

#include <cmath>

#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// By default as many as fit in a row, with as much fin between and beside them.
int slit_count(const SurfaceDimensions& surface) {
  constexpr double most = 1000;
  const double fitting = std::min((surface.longitudinal_pitch / surface.slit_pitch - 1) / 2 + 1e-9, most);
  return surface.slits_per_row > 0 ? surface.slits_per_row : std::max(static_cast<int>(fitting), 1);
}

// From a tube's centre line to the legs [m]. By default they stand one slit height clear of the collars.
double leg_distance(const SurfaceDimensions& surface) {
  return surface.slit_length > 0 ? (surface.transverse_pitch - surface.slit_length) / 2
                                 : surface.collar_diameter / 2 + surface.slit_height;
}

// The front and rear edge of each strip in turn, from the centre of its row.
std::vector<double> slit_edges(const SurfaceDimensions& surface) {
  const int count = slit_count(surface);
  std::vector<double> edges(std::size_t{2} * count);
  for (int edge = 0; edge < 2 * count; ++edge) edges[edge] = (edge - count + 0.5) * surface.slit_pitch;
  return edges;
}

void add_slits(const SurfaceDimensions& surface, Blueprint& blueprint) {
  const double thickness = surface.fin_thickness;
  const double leg = leg_distance(surface);
  const std::vector<double> edges = slit_edges(surface);
  for (const PlanePoint& centre : tube_centres(surface)) {
    for (std::size_t edge = 0; edge < edges.size(); edge += 2) {
      const auto add_box = [&](double from_tube, double top, double conductivity) {
        const double near = std::abs(centre[Y] - from_tube);
        const double far = surface.transverse_pitch / 2 - centre[Y];
        blueprint.plates.push_back({{centre[X] + edges[edge], std::min(near, far), 0},
                                    {centre[X] + edges[edge + 1], std::max(near, far), top},
                                    conductivity});
      };
      add_box(leg, surface.slit_height + thickness, surface.fin_conductivity);
      add_box(leg + thickness, surface.slit_height, opening);
    }
  }
}

// Nothing is symmetric along z, so it is periodic: from the underside of one fin to that of the next.
Blueprint slit_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  const double thickness = surface.fin_thickness;
  const BankWidths widths = bank_widths(surface, request);
  const double edge = std::clamp(thickness / 2, widths.edge / 2, widths.edge);
  TubePattern pattern{{slit_edges(surface), {leg_distance(surface), leg_distance(surface) + thickness}}};
  pattern.wishes[X] = {refined_edges(pattern.lines[X], edge, 0.4)};
  pattern.wishes[Y] = {refined_edges(pattern.lines[Y], 2 * edge, 0.4)};
  Blueprint blueprint = tube_bank(surface, request, widths, pattern);

  const std::vector<double> faces{0, thickness, surface.slit_height, surface.slit_height + thickness,
                                  surface.fin_pitch};
  blueprint.periodic[Z] = true;
  blueprint.segments[Z] = segments_through(
      faces, finest_of({refined_edges(faces, 0.8 * edge, 0.35), even_spacing(surface.fin_pitch / 12)}), 0);
  blueprint.plates = {fin_sheet(surface, core_extent(surface), thickness / 2)};
  add_slits(surface, blueprint);
  return blueprint;
}

std::optional<SurfaceFault> slit_fin_obstacle(const SurfaceDimensions& surface) {
  constexpr int most_slits = 50;
  const double thickness = surface.fin_thickness;
  if (surface.slit_pitch == 0)
    return SurfaceFault{"slit_pitch", "a simulation needs the size of the slits",
                        "give slit_pitch and slit_height"};
  if (surface.slit_height <= thickness || surface.slit_height >= surface.fin_pitch - thickness) {
    return SurfaceFault{"slit_height", "leaves no gap on one side of the strips",
                        fmt::format("make it between {:.4g} and {:.4g} mm", 1e3 * thickness,
                                    1e3 * (surface.fin_pitch - thickness))};
  }
  if (surface.slit_pitch <= thickness || slit_count(surface) > most_slits)
    return SurfaceFault{"slit_pitch", "gives strips too short or too many to resolve",
                        "make it more than fin_thickness, with at most 50 in a row"};
  if (2 * (slit_edges(surface).back() + thickness) >= surface.longitudinal_pitch) {
    return SurfaceFault{surface.slits_per_row > 0 ? "slits_per_row" : "slit_pitch",
                        "the slits do not fit in one longitudinal pitch", "make it smaller"};
  }
  if (leg_distance(surface) < surface.collar_diameter / 2)
    return SurfaceFault{"slit_length", "the slits run into the collars",
                        "make it at most transverse_pitch less the collar diameter"};
  if (leg_distance(surface) + 2 * thickness >= surface.transverse_pitch / 2)
    return SurfaceFault{"slit_length", "leaves no opening between the legs of a strip",
                        "make it more than four times fin_thickness"};
  return tube_bank_obstacle(surface);
}

}  // namespace

SurfaceKind slit_fin() { return {plate_fin_areas, slit_fin_blueprint, slit_fin_obstacle}; }

}  // namespace finflow::mesh
