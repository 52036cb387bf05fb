#include "postproc/output/fin_surface.hpp"

#include <cmath>
#include <map>

#include "mesh/cad/section.hpp"

namespace finflow {
namespace {

using enum mesh::Axis;
using Polygon = std::vector<mesh::Point>;  // convex

// What lies below a plane across an axis, and what lies above it.
std::array<Polygon, 2> divided(const Polygon& polygon, int axis, double plane) {
  std::array<Polygon, 2> parts;
  for (std::size_t n = 0; n < polygon.size(); ++n) {
    if (polygon[n][axis] <= plane) parts[0].push_back(polygon[n]);
    if (polygon[n][axis] >= plane) parts[1].push_back(polygon[n]);
    // Always from the same end, so that both polygons of an edge find the same point.
    const auto [low, high] = std::minmax(polygon[n], polygon[(n + 1) % polygon.size()],
                                         [&](const auto& a, const auto& b) { return a[axis] < b[axis]; });
    if (low[axis] >= plane || high[axis] <= plane) continue;
    mesh::Point crossing = mesh::part_way(low, high, (plane - low[axis]) / (high[axis] - low[axis]));
    crossing[axis] = plane;
    for (Polygon& part : parts) part.push_back(crossing);
  }
  return parts;
}

// Cuts along planes of x and y that are `step` apart, so that the corners can show the temperature. A long
// sliver, as CAD programs write them, gives pieces only in proportion to its length.
void add_pieces(const Polygon& polygon, double step, std::vector<float>& points) {
  for (const mesh::Axis axis : {mesh::X, mesh::Y}) {
    const auto [low, high] = std::ranges::minmax(polygon, {}, [&](const mesh::Point& p) { return p[axis]; });
    const double plane = step * std::round((low[axis] + high[axis]) / 2 / step);
    if (std::min(plane - low[axis], high[axis] - plane) < 1e-6 * step) continue;
    for (const Polygon& part : divided(polygon, axis, plane)) add_pieces(part, step, points);
    return;
  }
  for (std::size_t n = 2; n < polygon.size(); ++n) {
    for (const mesh::Point& corner : {polygon[0], polygon[n - 1], polygon[n]})
      points.insert(points.end(), corner.begin(), corner.end());
  }
}

// The sums of w T and of w over this rank's metal cells near a point. The weight w falls steeply with
// distance.
std::array<double, 2> weighted_metal(const Snapshot& snapshot, const mesh::Grid& grid, mesh::Point point) {
  point[Z] -= grid[Z].length() * std::floor((point[Z] - grid[Z].lower(0)) / grid[Z].length());
  const mesh::Box& owned = snapshot.owned;
  mesh::Box near;
  for (const mesh::Axis axis : mesh::all_axes) {
    const auto above = static_cast<int>(std::ranges::upper_bound(grid[axis].faces(), point[axis]) -
                                        grid[axis].faces().begin());
    near.begin[axis] = axis == Z ? above - 3 : std::max(above - 3, owned.begin[axis]);
    near.end[axis] = axis == Z ? above + 2 : std::min(above + 2, owned.end[axis]);
  }
  const double thickness_squared = std::pow(snapshot.sheet->thickness, 2);
  std::array<double, 2> sums{};
  for (int k = near.begin[Z]; k < near.end[Z]; ++k) {
    const auto layer = static_cast<std::size_t>(grid[Z].inside(k));
    const double z = grid[Z].centre(k);
    for (int j = near.begin[Y]; j < near.end[Y]; ++j) {
      for (int i = near.begin[X]; i < near.end[X]; ++i) {
        const std::size_t cell =
            (layer * owned.size(Y) + j - owned.begin[Y]) * owned.size(X) + i - owned.begin[X];
        if (snapshot.region[cell] == Region::air) continue;
        const mesh::Point apart = mesh::between(point, {grid[X].centre(i), grid[Y].centre(j), z});
        const double spread = mesh::dot(apart, apart) / thickness_squared + 0.1;
        sums[0] += snapshot.temperature[cell] / (spread * spread);
        sums[1] += 1 / (spread * spread);
      }
    }
  }
  return sums;
}

}  // namespace

FinSurface gather_fin_surface(MPI_Comm ranks, const Snapshot& snapshot) {
  if (!snapshot.sheet) return {};
  const mesh::Grid grid{mesh::GridLines(snapshot.faces[X]), mesh::GridLines(snapshot.faces[Y]),
                        mesh::GridLines(snapshot.faces[Z], true)};
  const double step = std::max(grid[Y].length() / 16, grid[X].length() / 2000);
  FinSurface surface;
  for (const mesh::Triangle& triangle :
       mesh::trimmed(mesh::trimmed(snapshot.sheet->triangles, Y, 0, -1), Y, grid[Y].length(), 1))
    add_pieces({triangle.begin(), triangle.end()}, step, surface.points);

  std::vector<std::array<double, 2>> sums;
  std::map<mesh::Point, std::array<double, 2>> recent;  // about six triangles share a corner
  for (auto point = surface.points.begin(); point != surface.points.end(); point += 3) {
    constexpr std::size_t most_recent = 4096;
    if (recent.size() > most_recent) recent.clear();
    const auto [entry, is_new] = recent.try_emplace({point[X], point[Y], point[Z]});
    if (is_new) entry->second = weighted_metal(snapshot, grid, entry->first);
    sums.push_back(entry->second);
  }
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  MPI_Reduce(rank == 0 ? MPI_IN_PLACE : sums.data(), sums.data(), static_cast<int>(2 * sums.size()),
             MPI_DOUBLE, MPI_SUM, 0, ranks);
  if (rank != 0) return {};
  for (const auto& [weighted, weight] : sums)
    surface.temperature.push_back(static_cast<float>(weighted / weight));
  return surface;
}

}  // namespace finflow
