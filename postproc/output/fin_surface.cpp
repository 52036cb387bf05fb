#include "postproc/output/fin_surface.hpp"

#include <cmath>

#include "mesh/cad/section.hpp"
#include "mesh/cad/vectors.hpp"

namespace finflow {
namespace {

// Halves the longest edge until none is too long. Neighbours split the edge that they share alike.
void add_split_triangle(mesh::Triangle triangle, double longest, std::vector<float>& points) {
  std::array<double, 3> edges{};
  for (int n = 0; n < 3; ++n)
    edges[n] = mesh::vectors::norm(mesh::vectors::between(triangle[n], triangle[(n + 1) % 3]));
  const auto split = std::ranges::max_element(edges);
  if (*split <= longest) {
    for (const mesh::Point& corner : triangle) points.insert(points.end(), corner.begin(), corner.end());
    return;
  }
  std::rotate(triangle.begin(), triangle.begin() + (split - edges.begin()), triangle.end());
  const auto [first, second] = std::minmax(triangle[0], triangle[1]);
  const mesh::Point middle = mesh::vectors::part_way(first, second, 0.5);
  add_split_triangle({triangle[0], middle, triangle[2]}, longest, points);
  add_split_triangle({middle, triangle[1], triangle[2]}, longest, points);
}

// The sums of w T and of w over this rank's metal cells near a point. The weight w falls steeply with
// distance.
std::array<double, 2> weighted_metal(const Snapshot& snapshot, const mesh::Grid& grid, mesh::Point point) {
  using enum mesh::Axis;
  point[Z] -= grid[Z].length() * std::floor((point[Z] - grid[Z].lower(0)) / grid[Z].length());
  const mesh::Box& owned = snapshot.owned;
  mesh::Box near;
  for (const mesh::Axis axis : mesh::all_axes) {
    const auto above = static_cast<int>(std::ranges::upper_bound(grid[axis].faces(), point[axis]) -
                                        grid[axis].faces().begin());
    near.begin[axis] = axis == Z ? above - 3 : std::max(above - 3, owned.begin[axis]);
    near.end[axis] = axis == Z ? above + 2 : std::min(above + 2, owned.end[axis]);
  }
  std::array<double, 2> sums{};
  for (int k = near.begin[Z]; k < near.end[Z]; ++k) {
    const auto layer = static_cast<std::size_t>(grid[Z].inside(k));
    const double z = grid[Z].centre(k);
    for (int j = near.begin[Y]; j < near.end[Y]; ++j) {
      for (int i = near.begin[X]; i < near.end[X]; ++i) {
        const std::size_t cell =
            (layer * owned.size(Y) + j - owned.begin[Y]) * owned.size(X) + i - owned.begin[X];
        if (snapshot.region[cell] == Region::air) continue;
        const mesh::Point apart = mesh::vectors::between(point, {grid[X].centre(i), grid[Y].centre(j), z});
        const double spread = mesh::vectors::dot(apart, apart) / std::pow(snapshot.sheet->thickness, 2) + 0.1;
        sums[0] += snapshot.temperature[cell] / (spread * spread);
        sums[1] += 1 / (spread * spread);
      }
    }
  }
  return sums;
}

}  // namespace

FinSurface gather_fin_surface(MPI_Comm ranks, const Snapshot& snapshot) {
  using enum mesh::Axis;
  if (!snapshot.sheet) return {};
  const mesh::Grid grid{mesh::GridLines(snapshot.faces[X]), mesh::GridLines(snapshot.faces[Y]),
                        mesh::GridLines(snapshot.faces[Z], true)};
  const double longest = std::max(grid[Y].length() / 12, grid[X].length() / 2000);
  FinSurface surface;
  for (const mesh::Triangle& triangle :
       mesh::trimmed(mesh::trimmed(snapshot.sheet->triangles, Y, 0, -1), Y, grid[Y].length(), 1))
    add_split_triangle(triangle, longest, surface.points);

  std::vector<std::array<double, 2>> sums;
  for (auto point = surface.points.begin(); point != surface.points.end(); point += 3)
    sums.push_back(weighted_metal(snapshot, grid, {point[X], point[Y], point[Z]}));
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
