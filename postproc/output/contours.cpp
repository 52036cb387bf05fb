#include "postproc/output/contours.hpp"

#include <algorithm>
#include <boost/geometry/algorithms/simplify.hpp>
#include <boost/geometry/geometries/adapted/std_array.hpp>
#include <boost/geometry/geometries/linestring.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <cmath>
#include <limits>
#include <map>
#include <set>

BOOST_GEOMETRY_REGISTER_STD_ARRAY_CS(cs::cartesian)

namespace finflow {
namespace {

// The interval that holds `at`, and the share of the way through it.
std::pair<std::size_t, double> locate_between(const std::vector<double>& nodes, double at) {
  if (nodes.size() < 2) return {0, 0};
  const auto above = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, at);
  return {above - nodes.begin() - 1, std::clamp((at - above[-1]) / (above[0] - above[-1]), 0.0, 1.0)};
}

// A grid edge is numbered 2 n from node n along x, and 2 n + 1 along y.
using EdgeLinks = std::map<std::size_t, std::size_t>;

// In each cell, links the edge where a line comes in to that where it leaves, high values on its left.
EdgeLinks link_crossed_edges(const GridValues& grid, double level, bool blanks_are_low) {
  EdgeLinks links;
  const std::size_t width = grid.x.size();
  for (std::size_t j = 0; j + 1 < grid.y.size(); ++j) {
    for (std::size_t i = 0; i + 1 < width; ++i) {
      const std::size_t n = j * width + i;
      const std::array<double, 4> corners{grid.values[n], grid.values[n + 1], grid.values[n + width + 1],
                                          grid.values[n + width]};
      const auto is_high = [&](std::size_t corner) { return corners[corner % 4] >= level; };
      if (is_high(0) == is_high(1) && is_high(1) == is_high(2) && is_high(2) == is_high(3)) continue;
      if (!blanks_are_low && std::isnan(corners[0] + corners[1] + corners[2] + corners[3])) continue;
      const std::array<std::size_t, 4> edges{2 * n, 2 * (n + 1) + 1, 2 * (n + width), 2 * n + 1};
      for (std::size_t entry = 0; entry < 4; ++entry) {
        if (!is_high(entry) || is_high(entry + 1)) continue;
        std::size_t exit = entry + 1;
        while (!is_high(exit + 1)) ++exit;
        links[edges[entry]] = edges[exit % 4];
      }
    }
  }
  return links;
}

std::array<double, 2> crossing_on_edge(const GridValues& grid, double level, std::size_t edge) {
  const std::size_t i = edge / 2 % grid.x.size();
  const std::size_t j = edge / 2 / grid.x.size();
  const std::size_t next_i = i + 1 - edge % 2;
  const std::size_t next_j = j + edge % 2;
  const double share = (level - grid.at(i, j)) / (grid.at(next_i, next_j) - grid.at(i, j));
  const double known_share = std::isfinite(share) ? share : 0.5;
  return {std::lerp(grid.x[i], grid.x[next_i], known_share),
          std::lerp(grid.y[j], grid.y[next_j], known_share)};
}

std::vector<Polyline> trace_contours(const GridValues& grid, double level, bool blanks_are_low) {
  EdgeLinks links = link_crossed_edges(grid, level, blanks_are_low);
  std::vector<Polyline> lines;
  const auto follow = [&](std::size_t edge) {
    Polyline& line = lines.emplace_back(1, crossing_on_edge(grid, level, edge));
    for (auto link = links.find(edge); link != links.end(); link = links.find(edge)) {
      edge = link->second;
      links.erase(link);
      line.push_back(crossing_on_edge(grid, level, edge));
    }
  };
  std::set<std::size_t> open_starts;
  for (const auto& link : links) open_starts.insert(link.first);
  for (const auto& link : links) open_starts.erase(link.second);
  for (const std::size_t edge : open_starts) follow(edge);
  while (!links.empty()) follow(links.begin()->first);
  return lines;
}

}  // namespace

double GridValues::interpolate(double at_x, double at_y) const {
  const auto [i, along_x] = locate_between(x, at_x);
  const auto [j, along_y] = locate_between(y, at_y);
  const std::size_t next_i = std::min(i + 1, x.size() - 1);
  const std::size_t next_j = std::min(j + 1, y.size() - 1);
  return (1 - along_y) * ((1 - along_x) * at(i, j) + along_x * at(next_i, j)) +
         along_y * ((1 - along_x) * at(i, next_j) + along_x * at(next_i, next_j));
}

std::vector<Polyline> contour_lines(const GridValues& grid, double level) {
  return trace_contours(grid, level, false);
}

std::vector<Polyline> contour_regions(const GridValues& grid, double level) {
  if (grid.values.empty()) return {};
  // A rim of blanks, of no width, closes every line along the edge of the grid.
  GridValues rimmed{.x = grid.x, .y = grid.y, .values = {}};
  for (std::vector<double>* nodes : {&rimmed.x, &rimmed.y}) {
    nodes->insert(nodes->begin(), nodes->front());
    nodes->push_back(nodes->back());
  }
  rimmed.values.assign(rimmed.x.size() * rimmed.y.size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t j = 0; j < grid.y.size(); ++j) {
    std::copy_n(&grid.values[j * grid.x.size()], grid.x.size(),
                &rimmed.values[(j + 1) * rimmed.x.size() + 1]);
  }
  return trace_contours(rimmed, level, true);
}

Polyline simplified(const Polyline& line, double tolerance) {
  using Line = boost::geometry::model::linestring<Polyline::value_type>;
  Line kept;
  boost::geometry::simplify(Line(line.begin(), line.end()), kept, tolerance);
  return {kept.begin(), kept.end()};
}

}  // namespace finflow
