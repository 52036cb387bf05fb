// Fins of any shape, given as a solid of triangles: waves, louvers, winglets and CAD files.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "mesh/cad/cad_fin.hpp"
#include "mesh/surface/flat_tubes.hpp"
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {
namespace {

// A cell of the standard grid spans this share of the sheet's thickness along the sheet's normal, so that a
// cell of the coarse grid still fits inside.
constexpr double cell_share_of_sheet = 0.64;
constexpr double growth_from_sheet = 0.25;

// The cell widths that the sheet allows along one axis, in narrow bins.
class WidthLimits {
 public:
  WidthLimits(const Interval& span, double bin, bool periodic)
      : span_(span),
        periodic_(periodic),
        widths_(static_cast<std::size_t>(std::ceil(span.length() / bin)), span.length()),
        bin_(span.length() / static_cast<double>(widths_.size())) {}

  void limit(double from, double to, double width) {
    for (long bin = bin_of(from); bin <= bin_of(to); ++bin) at(bin) = std::min(at(bin), width);
  }

  // Those widths, growing gradually away from where they were set.
  [[nodiscard]] Spacing spacing() {
    for (const int step : {1, -1}) {
      for (long bin = -step * std::ssize(widths_); step * bin < 2 * std::ssize(widths_); bin += step)
        at(bin + step) = std::min(at(bin + step), at(bin) + growth_from_sheet * bin_);
    }
    return [limits = std::make_shared<WidthLimits>(*this)](double position) {
      const double outside = std::max({0.0, limits->span_.begin - position, position - limits->span_.end});
      return limits->at(limits->bin_of(position)) + growth_from_sheet * outside;
    };
  }

 private:
  [[nodiscard]] long bin_of(double position) const {
    const long bin = std::lround(std::floor((position - span_.begin) / bin_));
    return periodic_ ? bin : std::clamp(bin, 0L, std::ssize(widths_) - 1);
  }
  double& at(long bin) {
    const long count = std::ssize(widths_);
    return widths_[periodic_ ? (bin % count + count) % count : std::clamp(bin, 0L, count - 1)];
  }

  Interval span_;
  bool periodic_;
  std::vector<double> widths_;
  double bin_;
};

// Whether all of a triangle lies beyond a plane of symmetry, in a tube or on the joint between two periods.
bool is_hidden(const SurfaceDimensions& surface, const Blueprint& blueprint, const Interval& core,
               const Triangle& triangle) {
  const double slack = surface.fin_thickness / 100;
  const double lowest = surface.tube_shape == TubeShape::flat ? flat_tube_wall(surface) : 0;
  const auto all = [&](const auto& holds) { return std::ranges::all_of(triangle, holds); };
  const auto on_joint = [&](const Point& p) { return std::abs(std::remainder(p[X], core.length())) < slack; };
  return all([&](const Point& p) { return p[Y] < lowest + slack; }) ||
         all([&](const Point& p) { return p[Y] > surface.transverse_pitch / 2 - slack; }) ||
         (surface.periodic && all(on_joint) &&
          std::abs(triangle[0][X] - triangle[1][X]) + std::abs(triangle[0][X] - triangle[2][X]) < slack) ||
         std::ranges::any_of(blueprint.tubes, [&](const auto& tube) {
           return all([&](const Point& p) { return tube->locate({p[X], p[Y]}).distance < slack; });
         });
}

// Of a laminar boundary layer at the end of a mean uncut piece of the sheet [m]. Between bends and tubes, a
// layer grows for a few fin pitches at most.
double layer_thickness(const SurfaceDimensions& surface, const GridRequest& request,
                       const Triangles& exposed) {
  double all = 0;
  double leading_edges = 0;
  for (const Triangle& triangle : exposed) {
    const Point area = area_vector(triangle);
    const double size = std::hypot(area[X], area[Y], area[Z]);
    all += size;
    leading_edges += -area[X] > size / std::numbers::sqrt2 ? size : 0;
  }
  const double length = std::min(surface.fin_thickness * all / (2 * leading_edges), 4 * surface.fin_pitch);
  return layer_after(std::max(length, surface.fin_pitch / 2), surface, request);
}

// Along each axis. With the normal n, sum(|n_a| width_a) is at most `allowed`; z takes half of that where the
// sheet faces it.
std::array<Spacing, 3> sheet_spacings(const SurfaceDimensions& surface, const Triangles& exposed,
                                      double allowed) {
  const double bin = surface.fin_thickness / 4;
  const Interval core = core_extent(surface);
  std::array<WidthLimits, 3> limits{{{core, bin, surface.periodic},
                                     {{0, surface.transverse_pitch / 2}, bin, false},
                                     {{0, fin_period(surface)}, bin, true}}};
  for (const Triangle& triangle : exposed) {
    Point normal = area_vector(triangle);
    const double area = std::hypot(normal[X], normal[Y], normal[Z]);
    if (!(area > 0)) continue;
    for (double& part : normal) part = std::abs(part) / area;
    const double in_plane = allowed * (1 - std::sqrt(normal[Z]) / 2);
    // x and y share theirs in proportion to the normal's parts.
    const double both = in_plane / (normal[X] + normal[Y]);
    for (const Axis axis : all_axes) {
      constexpr double negligible = 1e-3;
      if (normal[axis] < negligible) continue;
      const auto [low, high] = std::minmax({triangle[0][axis], triangle[1][axis], triangle[2][axis]});
      const double width = axis == Z ? allowed / 2 / std::sqrt(normal[Z])
                                     : both * std::sqrt(std::max(normal[X], normal[Y]) / normal[axis]);
      limits[axis].limit(low, high, width);
    }
  }
  return {limits[X].spacing(), limits[Y].spacing(), limits[Z].spacing()};
}

// A plate or a disc from CAD that has nothing formed in it, and so lies between z = 0 and its thickness.
bool is_flat_on_tubes(const SurfaceDimensions& surface, const Triangles& exposed) {
  if (!surface.cad || surface.cad->is_as_typed || surface.tube_shape == TubeShape::flat) return false;
  const double half = surface.fin_thickness / 2;
  const auto is_in_sheet = [&](const Point& corner) {
    return std::abs(std::remainder(corner[Z] - half, surface.fin_pitch)) < 1.05 * half;
  };
  double all = 0;
  double flat = 0;
  for (const Triangle& triangle : exposed) {
    const double area = norm(area_vector(triangle));
    all += area;
    flat += std::ranges::all_of(triangle, is_in_sheet) ? area : 0;
  }
  return flat > 0.99 * all;
}

}  // namespace

Blueprint formed_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request) {
  Triangles fin = kind_of(surface).solid(surface);
  Blueprint blueprint = surface.tube_shape == TubeShape::flat
                            ? between_flat_tubes(surface)
                            : tube_bank(surface, request, bank_widths(surface, request));
  blueprint.periodic[Z] = true;
  Triangles exposed =
      surface.cad && !surface.cad->is_as_typed ? outer_faces(fin, surface.fin_thickness) : fin;
  if (spans_pitch(surface)) {  // the grid's other half is a mirror image
    Triangles image = exposed;
    reflect(image, surface.transverse_pitch / 2);
    exposed.insert(exposed.end(), image.begin(), image.end());
  }
  std::erase_if(exposed, [&, core = core_extent(surface)](const Triangle& triangle) {
    return is_hidden(surface, blueprint, core, triangle);
  });

  // Three cells should fit in a boundary layer. The standard grid follows that only as far as it can afford,
  // which is further between flat tubes, where few cells lie along y.
  const double by_thickness = cell_share_of_sheet * surface.fin_thickness;
  const double by_layer = layer_thickness(surface, request, exposed) / 3;
  const double allowed =
      std::clamp(by_layer, by_thickness / (surface.tube_shape == TubeShape::flat ? 2 : 1), by_thickness);
  blueprint.least_resolution = allowed / surface.fin_thickness;
  const std::array<Spacing, 3> by_sheet = sheet_spacings(surface, exposed, allowed);
  for (const Axis axis : {X, Y}) {
    for (Segment& segment : blueprint.segments[axis])
      segment = graded_segment(segment.begin, segment.end, finest_of({segment.spacing, by_sheet[axis]}));
  }
  if (is_flat_on_tubes(surface, exposed)) {
    // It keeps the layers of the built-in flat fins, whose middle is at z = 0.
    if (!request.whole_pitch) complete_pitch(blueprint);
    for (Triangle& triangle : fin) {
      for (Point& corner : triangle) corner[Z] -= surface.fin_thickness / 2;
    }
  } else {
    blueprint.segments[Z] = {graded_segment(0, fin_period(surface),
                                            finest_of({even_spacing(surface.fin_pitch / 16), by_sheet[Z]}))};
    blueprint.resolution_needed = std::max(blueprint.resolution_needed, allowed / by_layer);
  }

  blueprint.sheet =
      std::make_shared<Sheet>(Sheet{std::move(fin), surface.fin_conductivity, surface.fin_thickness});
  return blueprint;
}

}  // namespace finflow::mesh
