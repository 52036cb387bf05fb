#include "postproc/report/field_planes.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/kinds.hpp"

namespace finflow {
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
      if (has_fin[other] == 0) continue;
      const double apart = std::abs(cell_centre(faces, k) - cell_centre(faces, other));
      clearance =
          std::min({clearance, apart, snapshot.periodic[Z] ? faces.back() - faces.front() - apart : apart});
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

// Gathers, on the first rank, planes along x and one other axis.
class PlaneGatherer {
 public:
  PlaneGatherer(MPI_Comm ranks, const Snapshot& snapshot, const mesh::Interval& x, mesh::Axis other)
      : ranks_(ranks),
        snapshot_(snapshot),
        other_(other),
        along_(shown_cells(snapshot.faces[X], x.begin, x.end, 700)),
        across_(shown_cells(snapshot.faces[other], snapshot.faces[other].front(),
                            snapshot.faces[other].back(), 120)) {}

  // value(cell) in the given layer of cells along the third axis.
  template <class Value>
  [[nodiscard]] GridValues gather(int layer, const Value& value) const {
    GridValues plane{.x = {}, .y = {}, .values = std::vector<double>(along_.size() * across_.size())};
    for (const int i : along_) plane.x.push_back(cell_centre(snapshot_.faces[X], i));
    for (const int n : across_) plane.y.push_back(cell_centre(snapshot_.faces[other_], n));
    // The outer cells reach to the sides, so that images join.
    plane.y.front() = snapshot_.faces[other_].front();
    plane.y.back() = snapshot_.faces[other_].back();

    const mesh::Box& owned = snapshot_.owned;
    std::vector<double> own(plane.values.size());
    for (std::size_t node = 0; node < own.size(); ++node) {
      mesh::Counts cell{along_[node % along_.size()], layer, layer};
      cell[other_] = across_[node / along_.size()];
      const int i = cell[X] - owned.begin[X];
      const int j = cell[Y] - owned.begin[Y];
      if (i < 0 || i >= owned.size(X) || j < 0 || j >= owned.size(Y)) continue;
      own[node] = value((static_cast<std::size_t>(cell[Z]) * owned.size(Y) + j) * owned.size(X) + i);
    }
    MPI_Reduce(own.data(), plane.values.data(), static_cast<int>(own.size()), MPI_DOUBLE, MPI_SUM, 0, ranks_);
    return plane;
  }

 private:
  MPI_Comm ranks_;
  const Snapshot& snapshot_;
  mesh::Axis other_;
  std::vector<int> along_;
  std::vector<int> across_;
};

FieldPlanes gather_stretch(MPI_Comm ranks, const Snapshot& snapshot, PlaneLayers layers,
                           const mesh::Interval& x) {
  const auto velocity = [&](int axis) {
    return [&snapshot, axis](std::size_t cell) { return snapshot.velocity[3 * cell + axis]; };
  };
  const auto speed = [&](std::size_t cell) {
    return std::hypot(velocity(X)(cell), velocity(Y)(cell), velocity(Z)(cell));
  };
  const auto temperature = [&](std::size_t cell) { return snapshot.temperature[cell]; };
  const auto air_fraction = [&](std::size_t cell) { return snapshot.air_fraction[cell]; };
  const auto metal = [&](std::size_t cell) {
    return snapshot.region[cell] == Region::air ? NAN : temperature(cell);
  };
  const PlaneGatherer plan(ranks, snapshot, x, Y);
  const PlaneGatherer side(ranks, snapshot, x, Z);
  const int between_tubes =
      mesh::GridLines(snapshot.faces[Y]).nearest_face(0.8 * snapshot.faces[Y].back()) - 1;
  return {plan.gather(layers.mid_gap, velocity(X)),
          plan.gather(layers.mid_gap, velocity(Y)),
          plan.gather(layers.mid_gap, temperature),
          plan.gather(layers.mid_gap, air_fraction),
          plan.gather(layers.fin, metal),
          side.gather(between_tubes, speed),
          side.gather(between_tubes, temperature),
          side.gather(between_tubes, air_fraction),
          snapshot.periodic[Z]};
}

}  // namespace

std::vector<FieldPlanes> gather_field_planes(MPI_Comm ranks, const Case& coil, const Snapshot& snapshot) {
  constexpr int most_rows_in_one_picture = 8;
  const PlaneLayers layers = find_layers(ranks, snapshot);
  const double pitch = mesh::endless(coil.surface).longitudinal_pitch;
  const mesh::Interval core = mesh::core_extent(coil.surface);
  const mesh::Interval shown{core.begin - 0.5 * pitch, core.end + pitch};
  std::vector<FieldPlanes> stretches;
  if (core.length() < (most_rows_in_one_picture + 0.9) * pitch) {
    stretches.push_back(gather_stretch(ranks, snapshot, layers, shown));
  } else {
    stretches.push_back(gather_stretch(ranks, snapshot, layers, {shown.begin, shown.begin + 5 * pitch}));
    stretches.push_back(gather_stretch(ranks, snapshot, layers, {shown.end - 5 * pitch, shown.end}));
  }
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  return rank == 0 ? stretches : std::vector<FieldPlanes>();
}

}  // namespace finflow
