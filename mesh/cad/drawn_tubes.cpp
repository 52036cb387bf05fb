// Which rings belong to tubes, and what they tell of them.
#include <algorithm>
#include <map>
#include <numbers>

#include "mesh/cad/drawing.hpp"

namespace finflow::mesh {
namespace {

// The rings about one centre, from the widest inwards.
using Site = std::vector<Ring>;

double distance_between(const PlanePoint& a, const PlanePoint& b) {
  return std::hypot(a[X] - b[X], a[Y] - b[Y]);
}

// The outside of a collar or a tube, and not the cut edge of a sheet.
bool is_sleeve(const Ring& ring, double thickness) {
  return !ring.is_hollow && ring.tallest > 1.8 * thickness;
}

std::vector<Site> sites_of(std::vector<Ring> rings) {
  std::ranges::stable_sort(rings, std::greater(), [](const Ring& ring) { return ring.section.depth; });
  std::multimap<double, Site> by_x;
  for (const Ring& ring : rings) {
    const double slack = 0.05 * ring.section.thickness;
    const auto last = by_x.upper_bound(ring.centre[X] + slack);
    const auto site = std::find_if(by_x.lower_bound(ring.centre[X] - slack), last, [&](const auto& known) {
      return distance_between(known.second[0].centre, ring.centre) < slack;
    });
    (site != last ? site : by_x.emplace(ring.centre[X], Site()))->second.push_back(ring);
  }
  std::vector<Site> sites;
  for (auto& entry : by_x) sites.push_back(std::move(entry.second));
  return sites;
}

// The ring that gives a site its size: a sleeve, or else a hole, or else the rim of a disc. Null for what no
// tube passes through, such as a dimple.
const Ring* main_ring(const Drawing& drawing, const Frame& frame, const Site& site) {
  const auto metal_at = [&](double aside) {
    const Point at = from_frame(frame, {site[0].centre[X], site[0].centre[Y] + aside, 0});
    double longest = 0;
    for (const Interval& chord : drawing.probe.chords(at, frame[Z]))
      longest = std::max(longest, chord.length());
    return longest;
  };
  // The centre itself may lie on the edge of a file that holds half a tube.
  const double near = 0.1 * site.back().section.thickness;
  const double inside = std::max(metal_at(-near), metal_at(near));
  const auto sleeve =
      std::ranges::find_if(site, [&](const Ring& ring) { return is_sleeve(ring, drawing.thickness); });
  if (sleeve != site.end()) return inside == 0 || inside > 3 * drawing.thickness ? &*sleeve : nullptr;
  if (site.back().is_hollow) return inside == 0 ? &site.back() : nullptr;
  const double beyond = 0.505 * site[0].section.depth;
  const bool is_rim =
      site[0].section.shape == TubeShape::round && site[0].section.depth > 10 * drawing.thickness;
  return is_rim && metal_at(-beyond) + metal_at(beyond) == 0 ? site.data() : nullptr;
}

// Of several sizes of hole, the tubes' are large and many.
std::optional<DrawnTubes> tubes_among(const Drawing& drawing, const Frame& frame,
                                      const std::vector<Site>& sites) {
  std::vector<std::pair<const Ring*, const Site*>> mains;
  for (const Site& site : sites) {
    const Ring* ring = main_ring(drawing, frame, site);
    if (ring != nullptr && ring->section.thickness > 2 * drawing.thickness) mains.emplace_back(ring, &site);
  }
  const auto area = [](const auto& entry) { return entry.first->section.area(); };
  std::ranges::stable_sort(mains, std::greater(), area);
  std::optional<DrawnTubes> best;
  double most = 0;
  for (auto first = mains.begin(), last = first; first != mains.end(); first = last) {
    last = std::find_if(first, mains.end(),
                        [&](const auto& other) { return area(other) < 0.95 * area(*first); });
    const bool has_sleeves = is_sleeve(*first->first, drawing.thickness);
    const double weight =
        static_cast<double>(last - first) * std::pow(area(*first), 1.5) * (has_sleeves ? 10 : 1);
    if (weight <= most) continue;
    most = weight;
    const Ring& usual = *first[(last - first) / 2].first;
    best = {.outside = has_sleeves || usual.is_hollow ? usual.section : TubeSection{},
            .lengthwise = usual.lengthwise};
    for (auto one = first; one != last; ++one) {
      best->centres.push_back(one->first->centre);
      if (one->second->size() > best->rings.size()) best->rings = *one->second;
    }
  }
  // A tube whose main ring is broken still has its others.
  for (const Site& site : sites) {
    const auto is_usual = [&](const Ring& ring) {
      return std::ranges::any_of(best->rings, [&](const Ring& usual) {
        return std::abs(ring.section.area() / usual.section.area() - 1) < 0.02;
      });
    };
    const auto is_here = [&](const PlanePoint& centre) {
      return distance_between(centre, site[0].centre) < site[0].section.thickness / 2;
    };
    if (best && std::ranges::any_of(site, is_usual) && std::ranges::none_of(best->centres, is_here))
      best->centres.push_back(site[0].centre);
  }
  return best;
}

// From the underside of the sheet to the collar's top. A bend or a flare counts, unless waves reach the
// collar.
double collar_height_of(const Drawing& drawing, const Ring& collar) {
  const auto round_collar = [&](double aside, const auto& visit) {
    constexpr int lines = 16;
    for (int n = 0; n < lines; ++n) {
      const double angle = 2 * std::numbers::pi * (n + 0.3) / lines;
      const double along = (collar.section.depth / 2 + aside) * std::cos(angle);
      const double across = (collar.section.thickness / 2 + aside) * std::sin(angle);
      const auto [x, y] = collar.lengthwise;
      const std::vector<Interval> chords = drawing.chords_at(
          {collar.centre[X] + along * x - across * y, collar.centre[Y] + along * y + across * x});
      if (!chords.empty()) visit(Interval{chords.front().begin, chords.back().end});
    }
  };
  Interval height = collar.span;
  const auto include = [&](const Interval& metal) {
    height = widened(widened(height, metal.begin), metal.end);
  };
  round_collar(-drawing.thickness / 3, include);
  Interval level = no_span;
  const double bend = collar.section.thickness / 10;
  round_collar(bend, [&](const Interval& metal) { level = widened(level, metal.begin); });
  if (level.length() < drawing.thickness / 20) {
    for (const double share : {0.1, 0.3, 0.5, 0.7, 1.0}) round_collar(share * bend, include);
  }
  return height.length();
}

// Zero unless each tube has a disc of its own, whole or serrated.
double disc_diameter_of(const Drawing& drawing, const DrawnTubes& tubes) {
  if (tubes.outside.shape != TubeShape::round) return 0;
  const auto to_nearest = [&](const PlanePoint& point, double beyond) {
    double least = INFINITY;
    for (const PlanePoint& centre : tubes.centres) {
      const double squared = std::pow(point[X] - centre[X], 2) + std::pow(point[Y] - centre[Y], 2);
      if (squared >= beyond * beyond) least = std::min(least, squared);
    }
    return std::sqrt(least);
  };
  const double room = 0.501 * to_nearest(tubes.centres[0], drawing.thickness);
  double radius = 0;
  for (std::uint32_t n = 0; n < drawing.solid.points.size() && radius <= room; ++n) {
    const Point at = in_frame(drawing.frame, drawing.solid.point(n));
    if (at[Z] > drawing.stack.all.begin - drawing.thickness / 2 &&
        at[Z] < drawing.stack.all.end + drawing.thickness / 2)
      radius = std::max(radius, to_nearest({at[X], at[Y]}, 0));
  }
  if (radius > room) return 0;
  // A plate has metal beyond that between its tubes. Round one tube, it comes that far only at its corners.
  int in_rim = 0;
  int metal_in_rim = 0;
  for (int n = 0; n < 4000; ++n) {
    const PlanePoint at = spread_point({drawing.box[X], drawing.box[Y]}, n);
    const double distance = to_nearest(at, 0);
    if (distance < 0.85 * radius) continue;
    const bool has_metal = !drawing.sheets_at(at).empty();
    if (has_metal && distance > radius) return 0;
    in_rim += 1;
    metal_in_rim += has_metal ? 1 : 0;
  }
  return metal_in_rim > 0.8 * in_rim ? 0 : 2 * radius;
}

}  // namespace

bool is_near_tube(const DrawnTubes& tubes, const PlanePoint& point) {
  const auto [x, y] = tubes.lengthwise;
  const double straight = (tubes.outside.depth - tubes.outside.thickness) / 2;
  return std::ranges::any_of(tubes.centres, [&, x = x, y = y](const PlanePoint& centre) {
    const PlanePoint apart{point[X] - centre[X], point[Y] - centre[Y]};
    return std::hypot(std::max(std::abs(apart[X] * x + apart[Y] * y) - straight, 0.0),
                      apart[Y] * x - apart[X] * y) < 0.6 * tubes.outside.thickness;
  });
}

std::optional<DrawnTubes> find_tubes(Drawing& drawing, const std::vector<Point>& likely_axes) {
  RingFinder finder(drawing.solid, drawing.probe);
  for (const Point& axis : likely_axes) {
    double seen = 0;
    for (const Face& face : drawing.solid.faces)
      seen += std::abs(dot(area_vector(drawing.solid.triangle(face)), axis));
    if (seen < 0.03 * drawing.solid.area) continue;
    const Frame frame = frame_about(drawing.solid, axis);
    // The wall of a hole leans where its two edges have their corners in different places.
    std::optional<DrawnTubes> best;
    for (const double most_lean : {0.02, 0.3, 0.75}) {
      std::optional<DrawnTubes> found = tubes_among(drawing, frame, sites_of(finder.rings(frame, most_lean)));
      if (found && (!best || std::pair(found->centres.size(), found->rings.size()) >
                                 std::pair(best->centres.size(), best->rings.size())))
        best = std::move(found);
    }
    if (!best) continue;
    constexpr std::size_t most_tubes = 2000;
    if (best->centres.size() > most_tubes)
      throw InputError(fin_file_key(), "cad_too_many_tubes"_code,
                       {{"count", best->centres.size()}, {"limit", most_tubes}});
    drawing.frame = frame;
    return best;
  }
  return std::nullopt;
}

void describe_tubes(const Drawing& drawing, DrawnTubes& tubes) {
  const double thickness = drawing.thickness;
  tubes.disc_diameter = disc_diameter_of(drawing, tubes);
  std::vector<Ring> sleeves = tubes.rings;
  std::erase_if(sleeves, [&](const Ring& ring) { return !is_sleeve(ring, thickness); });
  // The pieces of one sleeve may differ a little in size.
  const auto is_alike = [&](const Ring& a, const Ring& b) {
    return a.section.thickness - b.section.thickness < thickness / 2;
  };
  sleeves.erase(std::unique(sleeves.begin(), sleeves.end(), is_alike), sleeves.end());
  tubes.is_bare_hole = sleeves.empty();
  tubes.tube_diameter = tubes.outside.thickness;
  if (sleeves.empty()) return;
  double bore = 0;
  for (const Ring& ring : tubes.rings) bore = ring.is_hollow ? ring.section.thickness : bore;
  const Interval& span = sleeves[0].span;
  const bool passes_through =
      span.begin < drawing.stack.all.begin - thickness && span.end > drawing.stack.all.end + thickness;
  // A collar is drawn from the sheet, and so is no thicker.
  const bool is_lone_collar =
      sleeves.size() == 1 && !passes_through && tubes.outside.thickness - bore < 3 * thickness;
  tubes.has_collars = is_lone_collar || sleeves.size() > 1;
  tubes.tube_diameter = is_lone_collar ? bore : sleeves.back().section.thickness;
  // Within a solid rod, a hollow ring is only the root of a fin that was drawn into it.
  const bool is_rod = std::ranges::any_of(drawing.chords_at(sleeves[0].centre), [&](const Interval& metal) {
    return metal.begin < drawing.stack.middle.end && metal.end > drawing.stack.middle.begin;
  });
  if (!is_lone_collar && !is_rod && bore > 0 && bore < 0.99 * tubes.tube_diameter)
    tubes.wall_thickness = (tubes.tube_diameter - bore) / 2;
  if (tubes.has_collars && drawing.stack.fins == 1)
    tubes.collar_height = collar_height_of(drawing, sleeves[0]);
}

}  // namespace finflow::mesh
