#include "mesh/geometry/open_region.hpp"

#include <algorithm>
#include <cmath>

namespace finflow::mesh {
namespace {

struct GaussPoint {
  double place;  // in 0..1
  double weight;
};
constexpr std::array<GaussPoint, 2> two_points{{{0.2113248654051871, 0.5}, {0.7886751345948129, 0.5}}};
constexpr std::array<GaussPoint, 5> five_points{{{0.0469100770306680, 0.1184634425280945},
                                                 {0.2307653449471585, 0.2393143352496832},
                                                 {0.5, 0.2844444444444446},
                                                 {0.7692346550528415, 0.2393143352496832},
                                                 {0.9530899229693320, 0.1184634425280945}}};

}  // namespace

Samples sample_open_line(const NearShapes& shapes, int axis, const Interval& span, double across) {
  boost::container::small_vector<Interval, 4> blocked;
  for (const Shape* shape : shapes) {
    const Interval chord = shape->chord(axis, across);
    if (chord.length() > 0 && chord.begin < span.end && chord.end > span.begin) blocked.push_back(chord);
  }
  std::sort(blocked.begin(), blocked.end(),
            [](const Interval& a, const Interval& b) { return a.begin < b.begin; });
  blocked.push_back({span.end, span.end});

  Samples samples;
  double from = span.begin;
  for (const Interval& next : blocked) {
    const double length = next.begin - from;
    for (const GaussPoint& gauss : two_points) {
      if (length <= 0) break;
      Sample& sample = samples.emplace_back(Sample{{across, across}, gauss.weight * length});
      sample.point[axis] = from + gauss.place * length;
    }
    from = std::max(from, next.end);
  }
  return samples;
}

Samples sample_open_rectangle(const NearShapes& shapes, const Interval& x, const Interval& y) {
  // The open height is smooth in x between the places where an outline starts, ends or crosses a side.
  boost::container::small_vector<double, 16> breaks{x.begin, x.end};
  for (const Shape* shape : shapes) {
    for (const Interval& covered : {shape->extent(0), shape->chord(0, y.begin), shape->chord(0, y.end)}) {
      for (const double place : {covered.begin, covered.end}) {
        if (covered.length() > 0 && place > x.begin && place < x.end) breaks.push_back(place);
      }
    }
  }
  std::sort(breaks.begin(), breaks.end());

  Samples samples;
  for (std::size_t piece = 0; piece + 1 < breaks.size(); ++piece) {
    const double width = breaks[piece + 1] - breaks[piece];
    for (const GaussPoint& gauss : five_points) {
      // Substituting x = 3 s^2 - 2 s^3 smooths the square root where an outline starts or ends.
      const double s = gauss.place;
      for (Sample sample : sample_open_line(shapes, 1, y, breaks[piece] + width * s * s * (3 - 2 * s))) {
        sample.weight *= gauss.weight * width * 6 * s * (1 - s);
        if (sample.weight > 0) samples.push_back(sample);
      }
    }
  }
  return samples;
}

}  // namespace finflow::mesh
