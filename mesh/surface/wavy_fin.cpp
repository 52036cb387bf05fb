// Fins folded into waves along the flow, on round tubes or between flat ones. The leading edge lies in a
// valley, at z = 0.

#include <cmath>
#include <numbers>
#include <utility>

#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/prisms.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

struct Wave {
  explicit Wave(const SurfaceDimensions& surface)
      : height(surface.at("wave_height")),
        length(surface.at("wave_length")),
        sine(surface.word("wave_shape") == "sine") {}

  [[nodiscard]] double middle(double x) const {
    const double from_valley = 2 * std::abs(std::remainder(x, length)) / length;
    return height * (sine ? (1 - std::cos(std::numbers::pi * from_valley)) / 2 : from_valley);
  }
  // The sheet's length over its projection, which is also its extent along z over its thickness.
  [[nodiscard]] double stretch(double x) const {
    const double steepness = sine ? std::numbers::pi * std::sin(2 * std::numbers::pi * x / length) : 2;
    return std::hypot(1, steepness * height / length);
  }
  [[nodiscard]] double steepest_slope() const { return (sine ? std::numbers::pi : 2) * height / length; }

  double height, length;
  bool sine;
};

// The mean of a function over 0 to 1, by the midpoint rule.
double midpoint_mean(const auto& function) {
  constexpr int points = 256;
  double sum = 0;
  for (int point = 0; point < points; ++point) sum += function((point + 0.5) / points);
  return sum / points;
}

double developed_length(const Wave& wave, double depth) {
  if (!wave.sine) return depth * wave.stretch(0);
  const auto up_to = [&](double x) {
    return x * midpoint_mean([&](double share) { return wave.stretch(share * x); });
  };
  const double whole_waves = std::floor(depth / wave.length);
  return whole_waves * up_to(wave.length) + up_to(depth - whole_waves * wave.length);
}

// The flat fin's areas, corrected for the slope of the sheet. Ac stays that of the flat fin.
SurfaceAreas wavy_areas(const SurfaceDimensions& surface) {
  const bool flat = surface.tube_shape == TubeShape::flat;
  SurfaceAreas areas = flat ? flat_tube_areas(surface) : plate_fin_areas(surface);
  if (!surface.find("wave_height")) return areas;
  const Wave wave(surface);
  const double added_length = developed_length(wave, areas.depth) - areas.depth;
  double added_face =
      added_length * (flat ? surface.fin_height - surface.fin_thickness : surface.transverse_pitch);
  double added_root = flat ? 2 * added_length : 0;  // the line along which the fin covers the tubes
  for (int row = 0; !flat && row < surface.rows; ++row) {
    const double radius = surface.collar_diameter / 2;
    // The mean round the collar of the added stretch, weighted by a power of the sine of the angle.
    const auto round_collar = [&](int power) {
      return midpoint_mean([&](double share) {
        const double angle = std::numbers::pi * share;
        const double x = (row + 0.5) * surface.longitudinal_pitch + radius * std::cos(angle);
        return (wave.stretch(x) - 1) * std::pow(std::sin(angle), power);
      });
    };
    added_face -= 2 * std::numbers::pi * radius * radius * round_collar(2);
    added_root += 2 * std::numbers::pi * radius * round_collar(0);
  }
  areas.fin += 2 * added_face;
  areas.total += 2 * added_face - surface.fin_thickness * added_root;
  return areas;
}

// Its ends are cut along z.
Triangles wavy_solid(const SurfaceDimensions& surface) {
  constexpr int facets_per_sine = 128;  // they flatten the wave by 0.02 %
  const Wave wave(surface);
  const double depth = core_extent(surface).end;
  const double step = wave.length / (wave.sine ? facets_per_sine : 2);
  SheetProfile profile;
  const auto add_point = [&](double x) {
    const double half = surface.fin_thickness / 2 * wave.stretch(x);
    profile.push_back({{{x, wave.middle(x) - half}, {x, wave.middle(x) + half}}});
  };
  for (int point = 0; (point + 1e-3) * step < depth; ++point) add_point(point * step);
  add_point(depth);
  Triangles solid;
  add_sheet(profile, {0, surface.transverse_pitch / 2}, solid);
  return solid;
}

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
  blueprint.segments[Z] = across_fins(flat, layer_after(surface.fin_pitch, surface, request), request);
  complete_pitch(blueprint);
  // Much of the pressure drop arises at the corners of the tube.
  constexpr double growth = 0.35;
  refine(blueprint.segments[Y], refined_edges({flat_tube_wall(surface)}, surface.fin_pitch / 40, growth));
  if (!surface.periodic)
    refine(blueprint.segments[X],
           refined_edges({0, core_extent(surface).end}, surface.fin_pitch / 60, growth));
  return blueprint;
}

// Gentle waves as flat plates on a grid that follows them, whose cells may be much thicker than the fin. The
// factors are empirical. They were chosen by refining each axis in turn on random coils.
Blueprint sheared_blueprint(const SurfaceDimensions& surface, GridRequest request, const Wave& wave) {
  const double depth = core_extent(surface).end;
  Shear shear{.height = [wave, depth, periodic = surface.periodic](
                            double x) { return wave.middle(periodic ? x : std::clamp(x, 0.0, depth)); },
              .fin = std::make_shared<Sheet>(
                  Sheet{wavy_solid(surface), surface.fin_conductivity, surface.fin_thickness})};
  for (int crest = 0; crest * wave.length / 2 < depth + wave.length / 1000; ++crest)
    shear.crests.push_back(crest * wave.length / 2);
  // The steep parts have most of the friction.
  const auto moment = [&](int power) {
    return midpoint_mean([&](double share) { return std::pow(wave.stretch(share * wave.length), power); });
  };
  SurfaceDimensions flat = surface;
  flat.fin_thickness = surface.fin_thickness * moment(5) / moment(4);
  request.whole_pitch = true;
  Blueprint blueprint = surface.tube_shape == TubeShape::flat
                            ? plates_between_flat_tubes(surface, flat, request)
                            : tube_bank(flat, request, bank_widths(flat, request));
  blueprint.periodic[Z] = true;
  add_plate_fins(flat, blueprint);

  // Most of the error arises where the flow turns at a crest, so cells are spent there and not across the
  // gap.
  constexpr double share_of_layers = 0.7;
  constexpr double rise_at_crest = 0.015;  // of the fin over one cell, as a share of the gap
  constexpr double growth_from_crest = 0.27;
  constexpr double gentlest_slope = 0.1;
  constexpr double gentler_sine = 4;  // its crests are rounded
  for (Segment& segment : blueprint.segments[Z]) segment.cells *= share_of_layers;
  const double at_crest = rise_at_crest * (surface.fin_pitch - flat.fin_thickness) /
                          std::max(wave.steepest_slope() / (wave.sine ? gentler_sine : 1), gentlest_slope);
  refine(blueprint.segments[X], refined_edges(shear.crests, at_crest, growth_from_crest), shear.crests,
         at_crest / 2);
  // Behind steep crests the flow separates, from about this slope times Re on the fin pitch.
  constexpr double attached = 80;
  constexpr double for_tube_corners = 1.25;
  const double separation =
      wave.steepest_slope() * request.reynolds * surface.fin_pitch / reference_length(surface) / attached;
  blueprint.resolution_needed =
      std::max(blueprint.resolution_needed, std::pow(separation, request.for_eddies ? 0.25 : 0.5)) *
      (surface.tube_shape == TubeShape::flat ? for_tube_corners : 1);
  blueprint.shear = std::make_shared<Shear>(std::move(shear));
  return blueprint;
}

// A sheared grid needs far fewer cells. There the sheet has one extent along z, which for a
// sine is a mean: that must narrow or widen the gap too little to matter.
Blueprint wavy_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  constexpr double steepest_stretch = 1.25;  // 37 deg
  const Wave wave(surface);
  const double most = wave.stretch(wave.length / 4);
  const double gap_change =
      surface.fin_thickness * (most - wave.stretch(0)) / (surface.fin_pitch - most * surface.fin_thickness);
  if (request.walls == WallModel::stepwise || request.lines || most > steepest_stretch ||
      gap_change > 2 * request.accuracy)
    return formed_fin_blueprint(surface, request);
  return sheared_blueprint(surface, request, wave);
}

Fault wavy_fault(const SurfaceDimensions& surface) {
  if (!surface.find("wave_height")) return std::nullopt;
  const Wave wave(surface);
  if (surface.fin_thickness * wave.stretch(wave.length / 4) < surface.fin_pitch) return std::nullopt;
  return fault("wave_height", "waves_touch"_code);
}

Fault wavy_obstacle(const SurfaceDimensions& surface) {
  constexpr int most_waves = 200;
  constexpr double steepest_stretch = 3;  // 70 deg
  constexpr double rounding = 1e-3;       // of a wave
  const Wave wave(surface);
  const double depth = core_extent(surface).end;
  const double waves = depth / wave.length;
  if (wave.stretch(wave.length / 4) > steepest_stretch) {
    return fault("wave_height", "waves_too_steep"_code);
  }
  if (waves > most_waves) return fault("wave_length", "too_many_waves"_code, {{"most", most_waves}});
  if (const double whole = std::max(std::round(waves), 1.0);
      surface.periodic && std::abs(waves - whole) > rounding) {
    return fault("wave_length", "waves_not_whole"_code,
                 {{"period", depth, Shown::small_length},
                  {"waves", waves},
                  {"fitting", depth / whole, Shown::small_length}});
  }
  return surface.tube_shape == TubeShape::flat ? std::nullopt : tube_bank_obstacle(surface);
}

}  // namespace

SurfaceKind wavy_fin() {
  using enum Parameter::Need;
  return {.name = "wavy",
          .tube_shapes = {TubeShape::round, TubeShape::flat},
          .parameters = {{"wave_height", "of the fin's mid-surface, from peak to valley", to_simulate},
                         {"wave_length", "from peak to peak, along the flow", to_simulate},
                         word_parameter("wave_shape", "of the waves", {"herringbone", "sine"})},
          .areas = wavy_areas,
          .fault = wavy_fault,
          .blueprint = wavy_blueprint,
          .obstacle = wavy_obstacle,
          .period =
              [](const SurfaceDimensions& surface) {
                return surface.find("wave_length").value_or(surface.tube_depth);
              },
          .solid = wavy_solid};
}

}  // namespace finflow::mesh
