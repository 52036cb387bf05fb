#include "postproc/output/levelled.hpp"

#include <cmath>

namespace finflow {
namespace {

using enum mesh::Axis;

// The layers of a sheared column that lie between two heights.
struct Overlap {
  std::vector<std::pair<int, double>> shares;  // by layer; they add up to one
  int middle = 0;                              // the layer that holds the mean height
};

Overlap overlap_of(const mesh::GridLines& z, double low, double height) {
  low -= z.length() * std::floor(low / z.length());
  Overlap overlap;
  for (int k = 0; z.lower(k) < low + height; ++k) {
    const double shared = std::min(z.upper(k), low + height) - std::max(z.lower(k), low);
    if (shared > 0) overlap.shares.emplace_back(z.inside(k), shared / height);
    if (z.lower(k) <= low + height / 2) overlap.middle = z.inside(k);
  }
  return overlap;
}

// `column` is the place of the lowest cell, and `layer` the step to the next.
void average_cell(const Snapshot& from, const Overlap& overlap, std::size_t column, std::size_t layer,
                  double slope, Snapshot& to, std::size_t cell) {
  const Region region = to.region[cell] = from.region[column + overlap.middle * layer];
  double alike = 0;
  for (const auto& [k, share] : overlap.shares) {
    to.air_fraction[cell] += static_cast<float>(share) * from.air_fraction[column + k * layer];
    if (from.region[column + k * layer] == region) alike += share;
  }
  for (const auto& [k, share] : overlap.shares) {
    const std::size_t source = column + k * layer;
    if (from.region[source] != region) continue;
    const auto weight = static_cast<float>(share / alike);
    to.temperature[cell] += share / alike * from.temperature[source];
    to.pressure[cell] += weight * from.pressure[source];
    for (const mesh::Axis axis : mesh::all_axes)
      to.velocity[3 * cell + axis] += weight * from.velocity[3 * source + axis];
  }
  to.velocity[3 * cell + Z] += static_cast<float>(slope) * to.velocity[3 * cell + X];
}

}  // namespace

Snapshot levelled(const Snapshot& sheared, const mesh::Shear& shear) {
  constexpr double layers_in_fin = 1.5;
  const mesh::GridLines x(sheared.faces[X], sheared.periodic[X]);
  const mesh::GridLines z(sheared.faces[Z], true);
  const int layers =
      std::max(z.cells(), static_cast<int>(std::ceil(layers_in_fin * z.length() / shear.fin->thickness)));
  const mesh::Box& owned = sheared.owned;
  const std::size_t layer = static_cast<std::size_t>(owned.size(X)) * owned.size(Y);
  Snapshot level{{sheared.faces[X], sheared.faces[Y], {}},
                 {owned.begin, {owned.end[X], owned.end[Y], layers}},
                 std::vector<float>(3 * layers * layer),
                 std::vector<float>(layers * layer),
                 std::vector<double>(layers * layer),
                 std::vector<Region>(layers * layer),
                 std::vector<float>(layers * layer),
                 sheared.periodic,
                 shear.fin,
                 sheared.fin};
  for (int k = 0; k <= layers; ++k) level.faces[Z].push_back(z.length() * k / layers);
#pragma omp parallel for
  for (int k = 0; k < layers; ++k) {
    for (int i = 0; i < owned.size(X); ++i) {
      const int global = owned.begin[X] + i;
      const double height = (shear.height(x.lower(global)) + shear.height(x.upper(global))) / 2;
      const Overlap overlap = overlap_of(z, level.faces[Z][k] - height, z.length() / layers);
      const double slope = shear.slope(x, global);
      for (std::size_t column = i; column < layer; column += owned.size(X))
        average_cell(sheared, overlap, column, layer, slope, level, k * layer + column);
    }
  }
  return level;
}

}  // namespace finflow
