// Plate fins on round tubes, with strips cut between the tubes and raised to one side on upright legs.
// Re, Nu and the areas are those of the plain fin, as in Wang's correlations.

#include <cmath>

#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

constexpr int most_slits = 50;  // in a row

// As many as fit in a row, with as much fin between and beside them.
std::optional<double> usual_slit_count(const SurfaceDimensions& surface) {
  const std::optional<double> pitch = surface.find("slit_pitch");
  if (!pitch) return std::nullopt;
  return std::clamp(std::floor((surface.longitudinal_pitch / *pitch - 1) / 2 + 1e-9), 1.0, most_slits + 1.0);
}

int slit_count(const SurfaceDimensions& surface) {
  return static_cast<int>(value_of(surface, "slits_per_row"));
}

// From a tube's centre line to the legs [m]. By default they stand one slit height clear of the collars.
double leg_distance(const SurfaceDimensions& surface) {
  const std::optional<double> length = surface.find("slit_length");
  return length ? (surface.transverse_pitch - *length) / 2
                : surface.collar_diameter / 2 + surface.at("slit_height");
}

std::optional<double> usual_slit_length(const SurfaceDimensions& surface) {
  if (!surface.find("slit_height")) return std::nullopt;
  return surface.transverse_pitch - 2 * leg_distance(surface);
}

// The front and rear edge of each strip in turn, from the centre of its row.
std::vector<double> slit_edges(const SurfaceDimensions& surface) {
  const int count = slit_count(surface);
  std::vector<double> edges(std::size_t{2} * count);
  for (int edge = 0; edge < 2 * count; ++edge) edges[edge] = (edge - count + 0.5) * surface.at("slit_pitch");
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
      add_box(leg, surface.at("slit_height") + thickness, surface.fin_conductivity);
      add_box(leg + thickness, surface.at("slit_height"), opening);
    }
  }
}

// Nothing is symmetric along z, so it is periodic: from the underside of one fin to that of the next.
Blueprint slit_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  const double thickness = surface.fin_thickness;
  const BankWidths widths = bank_widths(surface, request);
  const double edge = std::clamp(thickness / 2, widths.edge / 2, widths.edge);
  TubePattern pattern{{slit_edges(surface), {leg_distance(surface), leg_distance(surface) + thickness}}};
  pattern.spacings[X] = {refined_edges(pattern.lines[X], edge, 0.4)};
  pattern.spacings[Y] = {refined_edges(pattern.lines[Y], 2 * edge, 0.4)};
  Blueprint blueprint = tube_bank(surface, request, widths, pattern);

  const std::vector<double> faces{0, thickness, surface.at("slit_height"),
                                  surface.at("slit_height") + thickness, surface.fin_pitch};
  blueprint.periodic[Z] = true;
  blueprint.segments[Z] = segments_through(
      faces, finest_of({refined_edges(faces, 0.8 * edge, 0.35), even_spacing(surface.fin_pitch / 12)}), 0);
  blueprint.plates = {fin_sheet(surface, core_extent(surface), thickness / 2)};
  add_slits(surface, blueprint);
  return blueprint;
}

Fault slit_fin_obstacle(const SurfaceDimensions& surface) {
  const double thickness = surface.fin_thickness;
  if (surface.at("slit_height") <= thickness || surface.at("slit_height") >= surface.fin_pitch - thickness) {
    return fault("slit_height", "slit_height_out_of_range"_code,
                 {{"least", thickness, Shown::small_length},
                  {"most", surface.fin_pitch - thickness, Shown::small_length}});
  }
  if (surface.at("slit_pitch") <= thickness || slit_count(surface) > most_slits)
    return fault("slit_pitch", "slits_too_fine"_code, {{"most", most_slits}});
  if (2 * (slit_edges(surface).back() + thickness) >= surface.longitudinal_pitch) {
    return fault(surface.find("slits_per_row") ? "slits_per_row" : "slit_pitch", "slits_beyond_row"_code);
  }
  if (leg_distance(surface) < surface.collar_diameter / 2)
    return fault("slit_length", "slits_in_collars"_code);
  if (leg_distance(surface) + 2 * thickness >= surface.transverse_pitch / 2)
    return fault("slit_length", "slits_too_short"_code);
  return tube_bank_obstacle(surface);
}

}  // namespace

SurfaceKind slit_fin() {
  using enum Parameter::Need;
  using enum Parameter::Form;
  return {
      .name = "slit",
      .tube_shapes = {TubeShape::round},
      .parameters = {{"slit_length", "across the flow, legs included", optional, usual_slit_length},
                     {"slit_pitch", "the length of one strip along the flow, and of the fin left between two",
                      to_simulate},
                     {"slit_height", "by which a strip is raised", to_simulate},
                     {"slits_per_row", "strips in each row of tubes", optional, usual_slit_count,
                      Quantity::dimensionless, count, most_slits},
                     {.key = "hydrophilic",
                      .meaning = "whether the fins are coated",
                      .need = defaulted,
                      .usual = [](const SurfaceDimensions&) { return std::optional(0.0); },
                      .quantity = Quantity::dimensionless,
                      .form = on_off,
                      .seen_by_air = false}},
      .areas = plate_fin_areas,
      .blueprint = slit_fin_blueprint,
      .obstacle = slit_fin_obstacle};
}

}  // namespace finflow::mesh
