#include "postproc/report/field_planes.hpp"

#include <algorithm>
#include <cmath>

namespace finflow::postproc {
namespace {

using mesh::X;
using mesh::Y;
using mesh::Z;

struct PlaneLayers {
  int mid_gap = 0;
  int fin = 0;
};

double cell_centre(const std::vector<double>& faces, int cell) { return (faces[cell] + faces[cell + 1]) / 2; }

// The first layer of cells with fin in it, and the layer farthest from any such.
PlaneLayers find_layers(MPI_Comm ranks, const Snapshot& snapshot) {
  const std::vector<double>& faces = snapshot.faces[Z];
  const int layers = static_cast<int>(faces.size()) - 1;
  const std::ptrdiff_t per_layer = std::ptrdiff_t{snapshot.owned.size(X)} * snapshot.owned.size(Y);
  std::vector<int> has_fin(layers);
  for (int k = 0; k < layers; ++k) {
    const auto layer = snapshot.region.begin() + k * per_layer;
    has_fin[k] = std::find(layer, layer + per_layer, Region::fin) != layer + per_layer ? 1 : 0;
  }
  MPI_Allreduce(MPI_IN_PLACE, has_fin.data(), layers, MPI_INT, MPI_MAX, ranks);
  PlaneLayers found{.fin = static_cast<int>(std::ranges::max_element(has_fin) - has_fin.begin())};
  double widest = 0;
  for (int k = 0; k < layers; ++k) {
    double clearance = INFINITY;
    for (int other = 0; other < layers; ++other) {
      if (has_fin[other] != 0)
        clearance = std::min(clearance, std::abs(cell_centre(faces, k) - cell_centre(faces, other)));
    }
    if (clearance > widest) {
      widest = clearance;
      found.mid_gap = k;
    }
  }
  return found;
}

// The cells that cover `from` to `to`, thinned where they are finer than `most` across the stretch.
std::vector<int> shown_cells(const std::vector<double>& faces, double from, double to, int most) {
  std::vector<int> cells;
  const int count = static_cast<int>(faces.size()) - 1;
  for (int cell = 0; cell < count; ++cell) {
    if (faces[cell + 1] <= from || faces[cell] >= to) continue;
    const bool is_last = cell + 1 == count || faces[cell + 1] >= to;
    if (cells.empty() || is_last ||
        cell_centre(faces, cell) - cell_centre(faces, cells.back()) >= (to - from) / most) {
      cells.push_back(cell);
    }
  }
  return cells;
}

FieldPlanes gather_stretch(MPI_Comm ranks, const Snapshot& snapshot, PlaneLayers layers, double from,
                           double to) {
  const std::vector<double>& y_faces = snapshot.faces[Y];
  const std::vector<int> along = shown_cells(snapshot.faces[X], from, to, 700);
  const std::vector<int> across = shown_cells(y_faces, y_faces.front(), y_faces.back(), 120);
  GridValues blank{.x = {}, .y = {}, .values = std::vector<double>(along.size() * across.size())};
  for (const int i : along) blank.x.push_back(cell_centre(snapshot.faces[X], i));
  for (const int j : across) blank.y.push_back(cell_centre(y_faces, j));
  // The outer cells reach to the planes of symmetry, so that mirror images join.
  blank.y.front() = y_faces.front();
  blank.y.back() = y_faces.back();

  FieldPlanes planes{blank, blank, blank, blank, blank};
  const mesh::Box& owned = snapshot.owned;
  for (std::size_t node = 0; node < blank.values.size(); ++node) {
    const int i = along[node % along.size()] - owned.begin[X];
    const int j = across[node / along.size()] - owned.begin[Y];
    if (i < 0 || i >= owned.size(X) || j < 0 || j >= owned.size(Y)) continue;
    const auto cell = [&](int k) {
      return (static_cast<std::size_t>(k) * owned.size(Y) + j) * owned.size(X) + i;
    };
    const std::size_t air = cell(layers.mid_gap);
    const std::size_t fin = cell(layers.fin);
    planes.u.values[node] = snapshot.velocity[3 * air];
    planes.v.values[node] = snapshot.velocity[3 * air + 1];
    planes.air_temperature.values[node] = snapshot.temperature[air];
    planes.air_fraction.values[node] = snapshot.air_fraction[air];
    planes.fin_temperature.values[node] =
        snapshot.region[fin] == Region::air ? NAN : snapshot.temperature[fin];
  }
  for (GridValues* plane :
       {&planes.u, &planes.v, &planes.air_temperature, &planes.air_fraction, &planes.fin_temperature}) {
    const std::vector<double> own = plane->values;
    MPI_Reduce(own.data(), plane->values.data(), static_cast<int>(own.size()), MPI_DOUBLE, MPI_SUM, 0, ranks);
  }
  return planes;
}

}  // namespace

std::vector<FieldPlanes> gather_field_planes(MPI_Comm ranks, const Case& coil, const Snapshot& snapshot) {
  constexpr int most_rows_in_one_picture = 8;
  const PlaneLayers layers = find_layers(ranks, snapshot);
  const double pitch = coil.surface.longitudinal_pitch;
  const double depth = coil.surface.rows * pitch;
  std::vector<FieldPlanes> stretches;
  if (coil.surface.rows <= most_rows_in_one_picture) {
    stretches.push_back(gather_stretch(ranks, snapshot, layers, -0.5 * pitch, depth + pitch));
  } else {
    stretches.push_back(gather_stretch(ranks, snapshot, layers, -0.5 * pitch, 4.5 * pitch));
    stretches.push_back(gather_stretch(ranks, snapshot, layers, depth - 4 * pitch, depth + pitch));
  }
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  return rank == 0 ? stretches : std::vector<FieldPlanes>();
}

}  // namespace finflow::postproc
