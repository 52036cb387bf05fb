#include "mesh/cad/drawing.hpp"

#include <algorithm>

namespace finflow::mesh {
namespace {

struct FaceSamples {
  double weight = 0;  // of all faces
  std::vector<const Face*> faces{};
};

// Spread evenly by weight_of(triangle).
template <typename Weight>
FaceSamples sample_faces(const Solid& solid, int count, const Weight& weight_of) {
  FaceSamples samples;
  for (const Face& face : solid.faces) samples.weight += weight_of(solid.triangle(face));
  double passed = 0;
  for (const Face& face : solid.faces) {
    passed += weight_of(solid.triangle(face));
    while (static_cast<double>(samples.faces.size()) + 0.5 < count * passed / samples.weight)
      samples.faces.push_back(&face);
  }
  return samples;
}

// The depths of the metal under a part of the surface.
struct SheetDepths {
  double area = 0;  // that no other body covers
  double median = INFINITY;
  double thinnest = INFINITY;
};

// Of the surface as seen along a direction, or of all of it.
SheetDepths sheet_depths(const Drawing& drawing, const std::optional<Point>& facing) {
  constexpr int count = 101;
  const FaceSamples samples = sample_faces(drawing.solid, count, [&](const Triangle& triangle) {
    return facing ? std::abs(dot(area_vector(triangle), *facing)) : norm(area_vector(triangle));
  });
  std::vector<double> depths;
  for (const Face* face : samples.faces) {
    if (const std::optional<double> depth = drawing.probe.depth_under(drawing.solid.triangle(*face)))
      depths.push_back(*depth);
  }
  if (depths.empty()) return {};
  return {samples.weight * static_cast<double>(depths.size()) / count, quantile(depths, 0.5),
          quantile(depths, 0.1)};
}

// Without tubes through it, the sheet faces the axis of its box from which most of it is seen. The walls of
// flat tubes may be as large, but are thicker.
Frame frame_facing_sheet(const Drawing& drawing, const Frame& box) {
  std::array<SheetDepths, 3> seen;
  for (const Axis axis : all_axes) seen[axis] = sheet_depths(drawing, box[axis]);
  const double largest = std::ranges::max(seen, {}, &SheetDepths::area).area;
  double thinnest = INFINITY;
  for (const SheetDepths& side : seen)
    thinnest = side.area > 0.15 * largest ? std::min(thinnest, side.median) : thinnest;
  const Axis normal = std::ranges::max(
      all_axes, {}, [&](Axis axis) { return 0.7 * seen[axis].median <= thinnest ? seen[axis].area : 0; });
  return {box[normal == X ? Y : X], box[normal == Z ? Y : Z], box[normal]};
}

void measure_thickness(Drawing& drawing) {
  const SheetDepths whole = sheet_depths(drawing, std::nullopt);
  const SheetDepths facing = sheet_depths(drawing, drawing.frame[Z]);
  // They differ where tubes make up much of the surface.
  const SheetDepths& sheet =
      std::abs(whole.median / facing.median - 1) < 0.2 && !drawing.tubes ? whole : facing;
  drawing.thickness = sheet.median;
  drawing.thinnest = sheet.thinnest;
  for (const Axis axis : all_axes) drawing.box[axis] = extent_along(drawing.solid, drawing.frame[axis]);
}

double formed_share(const Drawing& drawing, Axis axis) {
  constexpr int count = 200;
  const Interval& box = drawing.box[axis];
  const FaceSamples samples = sample_faces(drawing.solid, count, [&](const Triangle& triangle) {
    const double seen = std::abs(dot(area_vector(triangle), drawing.frame[axis]));
    const double place = dot(centroid(triangle), drawing.frame[axis]);
    const bool is_edge = std::min(place - box.begin, box.end - place) < drawing.thickness / 10;
    return is_edge || seen < 0.02 * norm(area_vector(triangle)) ? 0 : seen;
  });
  const auto counts = [&](const Face* face) {
    const Point at = in_frame(drawing.frame, centroid(drawing.solid.triangle(*face)));
    return !(drawing.tubes && is_near_tube(*drawing.tubes, {at[X], at[Y]})) &&
           drawing.probe.depth_under(drawing.solid.triangle(*face));
  };
  return samples.weight * static_cast<double>(std::ranges::count_if(samples.faces, counts)) / count /
         drawing.solid.area;
}

[[noreturn]] void refuse_as_no_fin(const Drawing& drawing) {
  const auto& box = drawing.box;
  throw InputError(fin_file_key(), "cad_not_a_fin"_code,
                   {{"size", std::vector{box[X].length(), box[Y].length(), box[Z].length()}},
                    {"thickness", drawing.thickness}});
}

// A flat tube that is as deep as the fins does not pass through them: they stand between such tubes.
bool parts_the_fins(const Drawing& drawing, const DrawnTubes& tubes) {
  const Axis along = std::abs(tubes.lengthwise[X]) > std::abs(tubes.lengthwise[Y]) ? X : Y;
  return tubes.outside.shape != TubeShape::round && tubes.outside.depth > 0.97 * drawing.box[along].length();
}

// The least box round a few slanted legs lies along the outer ones, and not along the folds.
void square_to_folds(Drawing& drawing, const Channel channel) {
  const Point across = drawing.frame[channel.across];
  const double cos = std::cos(channel.mean_lean);
  const double sin = std::sin(channel.mean_lean);
  const Point turned = plus(times(across, cos), times(drawing.frame[Z], sin));
  if (extent_along(drawing.solid, turned).length() > 0.999 * drawing.box[channel.across].length()) return;
  drawing.frame[channel.across] = turned;
  drawing.frame[Z] = plus(times(drawing.frame[Z], cos), times(across, -sin));
  measure_thickness(drawing);
  drawing.channel = find_channel(drawing, channel.across);
}

}  // namespace

double quantile(std::vector<double> values, double share) {
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::ranges::nth_element(values, place);
  return *place;
}

// Roberts's sequence, from the plastic number.
PlanePoint spread_point(const std::array<Interval, 2>& region, int n) {
  const auto along = [&](Axis axis, double step) {
    return std::lerp(region[axis].begin, region[axis].end, std::fmod(0.5 + (n + 1) * step, 1));
  };
  return {along(X, 0.7548776662466927), along(Y, 0.5698402909980532)};
}

std::vector<Interval> Drawing::sheets_at(const PlanePoint& point) const {
  std::vector<Interval> chords = chords_at(point);
  std::erase_if(chords, [&](const Interval& chord) {
    return chord.length() > 3.2 * thickness || chord.length() < seam_share * thickness;
  });
  return chords;
}

Stack find_stack(const Drawing& drawing, const std::array<Interval, 2>& region) {
  constexpr int lines = 1000;
  const int step =
      drawing.channel && drawing.channel->is_slanted ? 2 : 1;  // to the next fin that is parallel
  std::vector<std::vector<Interval>> hits;
  std::vector<double> counts;
  std::vector<double> spacings;
  for (int n = 0; n < lines; ++n) {
    const PlanePoint at = spread_point(region, n);
    if (drawing.tubes && is_near_tube(*drawing.tubes, at)) continue;
    const std::vector<Interval> sheets = drawing.sheets_at(at);
    if (sheets.empty()) continue;
    hits.push_back(sheets);
    counts.push_back(static_cast<double>(sheets.size()));
    for (int fin = step; fin < std::ssize(sheets); ++fin)
      spacings.push_back((middle_of(sheets[fin]) - middle_of(sheets[fin - step])) / step);
  }
  if (hits.size() < lines / 50) refuse_as_no_fin(drawing);
  Stack stack;
  if (quantile(counts, 0.3) > step) {
    stack = {static_cast<int>(quantile(counts, 0.5)), quantile(spacings, 0.5)};
    const Interval usual{quantile(spacings, 0.1), quantile(spacings, 0.9)};
    if (stack.fins == 2 && usual.length() > 0.25 * stack.pitch) refuse_as_no_fin(drawing);  // such as a pipe
    if (usual.length() > 0.05 * stack.pitch) {
      throw InputError(fin_file_key(), "cad_stack_uneven"_code,
                       {{"least", usual.begin}, {"most", usual.end}});
    }
  }
  for (const std::vector<Interval>& sheets : hits) {
    // What else a line meets, such as a return bend, is no fin.
    if (std::ssize(sheets) > stack.fins + (stack.fins > 1 ? 1 : 0) || std::ssize(sheets) < stack.fins - 1)
      continue;
    const Interval& one = sheets[(sheets.size() - 1) / 2];
    stack.middle = widened(widened(stack.middle, one.begin), one.end);
    stack.all = widened(widened(stack.all, sheets.front().begin), sheets.back().end);
  }
  if (!(stack.all.length() > 0)) refuse_as_no_fin(drawing);
  return stack;
}

Drawing::Drawing(Solid mended) : solid(std::move(mended)), probe(solid) {
  const LikelyAxes likely = likely_axes(solid);
  frame = frame_facing_sheet(*this, likely.box);
  measure_thickness(*this);
  // The side from which most is seen comes first.
  std::vector<Point> axes = likely.of_tubes;
  std::stable_partition(axes.begin(), axes.end(),
                        [&](const Point& axis) { return std::abs(dot(axis, frame[Z])) > 0.99999; });
  tubes = find_tubes(*this, axes);
  if (tubes) measure_thickness(*this);
  if (tubes && parts_the_fins(*this, *tubes)) tubes.reset();
  if (!(std::min(box[X].length(), box[Y].length()) > 4 * thickness)) refuse_as_no_fin(*this);

  std::array region{box[X], box[Y]};
  for (const Axis across : {Y, X}) {
    if (!tubes && !channel) channel = find_channel(*this, across);
  }
  if (channel && channel->is_slanted) square_to_folds(*this, *channel);
  if (channel) region[channel->across] = channel->straight;
  stack = find_stack(*this, region);
  if (tubes) describe_tubes(*this, *tubes);
  formed = {formed_share(*this, X), formed_share(*this, Y)};
}

}  // namespace finflow::mesh
