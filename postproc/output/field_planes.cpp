#include "postproc/output/field_planes.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/cad/fin_plan.hpp"
#include "mesh/cad/section.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

using enum mesh::Axis;

double cell_centre(const std::vector<double>& faces, int cell) { return (faces[cell] + faces[cell + 1]) / 2; }

// The layer of cells that is farthest from any with fin in it.
int mid_gap_layer(MPI_Comm ranks, const Snapshot& snapshot) {
  const std::vector<double>& faces = snapshot.faces[Z];
  const int layers = static_cast<int>(faces.size()) - 1;
  const std::ptrdiff_t per_layer = std::ptrdiff_t{snapshot.owned.size(X)} * snapshot.owned.size(Y);
  std::vector<int> has_fin(layers);
  for (int k = 0; k < layers; ++k) {
    const auto layer = snapshot.region.begin() + k * per_layer;
    has_fin[k] = std::find(layer, layer + per_layer, Region::fin) != layer + per_layer ? 1 : 0;
  }
  MPI_Allreduce(MPI_IN_PLACE, has_fin.data(), layers, MPI_INT, MPI_MAX, ranks);
  int found = 0;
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
      found = k;
    }
  }
  return found;
}

// The y at which a section passes through a flat fin and shows its shape [m].
double side_cut(const mesh::SurfaceDimensions& surface, double half_pitch) {
  if (const auto rim = surface.find("fin_diameter")) return (*rim + surface.collar_diameter) / 4;
  const bool has_lane = surface.type == "plain" && surface.tube_shape == mesh::TubeShape::round &&
                        surface.collar_diameter < 0.9 * half_pitch;
  return (has_lane ? 0.5 : 0.8) * half_pitch;
}

// Where the pictures cut the fields.
class Cuts {
 public:
  Cuts(MPI_Comm ranks, const mesh::SurfaceDimensions& surface, const Snapshot& snapshot)
      : z_(snapshot.faces[Z], snapshot.periodic[Z]), columns_(snapshot.faces[X].size() - 1) {
    const mesh::GridLines y(snapshot.faces[Y]);
    if (snapshot.sheet) {
      plan_.emplace(snapshot.sheet->triangles, mesh::GridLines(snapshot.faces[X]), y);
      side_row = mesh::most_formed_row(*plan_, surface);
      follow_sheet(surface.fin_thickness);
      return;
    }
    mid_gap_layer_ = mid_gap_layer(ranks, snapshot);
    side_row =
        std::max(0, y.nearest_face(side_cut(surface, y.length() / (snapshot.periodic[Y] ? 2 : 1))) - 1);
  }

  // A layer of cells in a column, and the share of the next one to mix in.
  struct Level {
    int layer;
    double share = 0;
  };

  [[nodiscard]] Level mid_gap(int i, int j) const {
    return plan_ ? level_at(heights_[j * columns_ + i] + z_.length() / 2) : Level{mid_gap_layer_};
  }

  int side_row = 0;

 private:
  [[nodiscard]] Level level_at(double z) const {
    z -= z_.length() * std::floor((z - z_.centre(0)) / z_.length());
    int layer = 0;
    while (z_.centre(layer + 1) < z) ++layer;
    return {z_.inside(layer), (z - z_.centre(layer)) / z_.node_gap(layer, false)};
  }

  // The surface bridges openings and upright parts along x, and goes on level into the open air.
  void follow_sheet(double thickness) {
    constexpr double steepest = 3.1;  // a chord over the thickness, at a slope of 71 deg
    heights_.resize(columns_ * plan_->lines(Y).cells());
    for (int j = 0; j < plan_->lines(Y).cells(); ++j) {
      GridValues known{.x = {}, .y = {0}, .values = {}};
      for (int i = 0; i < static_cast<int>(columns_); ++i) {
        if (plan_->chords(i, j).empty() || plan_->chords(i, j).front().length() > steepest * thickness)
          continue;
        known.x.push_back(plan_->lines(X).centre(i));
        known.values.push_back(plan_->height(i, j));
      }
      if (known.x.size() < 2) continue;
      for (int i = 0; i < static_cast<int>(columns_); ++i)
        heights_[j * columns_ + i] = known.interpolate(plan_->lines(X).centre(i), 0);
    }
  }

  mesh::GridLines z_;
  std::size_t columns_;
  int mid_gap_layer_ = 0;              // of fins made of plates
  std::optional<mesh::FinPlan> plan_;  // this and the next: of a formed fin
  std::vector<double> heights_;        // of its middle surface, by column [m]
};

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

  // value(cell) at the level along the third axis that level_of() gives for each cell of the plane.
  template <class LevelOf, class Value>
  [[nodiscard]] GridValues gather(const LevelOf& level_of, const Value& value) const {
    GridValues plane{.x = {}, .y = {}, .values = std::vector<double>(along_.size() * across_.size())};
    for (const int i : along_) plane.x.push_back(cell_centre(snapshot_.faces[X], i));
    for (const int n : across_) plane.y.push_back(cell_centre(snapshot_.faces[other_], n));
    // The outer cells reach to the sides, so that images join.
    plane.y.front() = snapshot_.faces[other_].front();
    plane.y.back() = snapshot_.faces[other_].back();

    const mesh::Box& owned = snapshot_.owned;
    std::vector<double> own(plane.values.size());
    for (std::size_t node = 0; node < own.size(); ++node) {
      const auto [layer, share] = level_of(along_[node % along_.size()], across_[node / along_.size()]);
      mesh::Counts cell{along_[node % along_.size()], layer, layer};
      cell[other_] = across_[node / along_.size()];
      const int i = cell[X] - owned.begin[X];
      const int j = cell[Y] - owned.begin[Y];
      if (i < 0 || i >= owned.size(X) || j < 0 || j >= owned.size(Y)) continue;
      const auto in_layer = [&](std::size_t k) -> double {
        return value((k % owned.size(Z) * owned.size(Y) + j) * owned.size(X) + i);
      };
      own[node] = share > 0 ? std::lerp(in_layer(cell[Z]), in_layer(cell[Z] + 1), share) : in_layer(cell[Z]);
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

// The flow-weighted mean temperature in each plane of cells along x, as a grid that is one node high.
GridValues bulk_temperatures(MPI_Comm ranks, const Snapshot& snapshot, bool density_varies) {
  const mesh::Box& owned = snapshot.owned;
  const std::size_t planes = snapshot.faces[X].size() - 1;
  std::vector<double> sums(2 * planes);
  std::size_t cell = 0;
  for (int k = 0; k < owned.size(Z); ++k) {
    for (int j = owned.begin[Y]; j < owned.end[Y]; ++j) {
      const double area = (snapshot.faces[Y][j + 1] - snapshot.faces[Y][j]) *
                          (snapshot.faces[Z][k + 1] - snapshot.faces[Z][k]);
      for (int i = owned.begin[X]; i < owned.end[X]; ++i, ++cell) {
        const double flow = snapshot.velocity[3 * cell + X] * snapshot.air_fraction[cell] * area /
                            (density_varies ? snapshot.temperature[cell] : 1);
        sums[i] += flow * snapshot.temperature[cell];
        sums[planes + i] += flow;
      }
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, sums.data(), static_cast<int>(sums.size()), MPI_DOUBLE, MPI_SUM, ranks);
  GridValues bulk{.x = {}, .y = {0}, .values = {}};
  for (std::size_t i = 0; i < planes; ++i) {
    bulk.x.push_back(cell_centre(snapshot.faces[X], static_cast<int>(i)));
    bulk.values.push_back(sums[i] / sums[planes + i]);
  }
  return bulk;
}

// The sum over the nodes within `reach` of each, with weights that fall off linearly.
GridValues blurred(const GridValues& grid, int reach) {
  GridValues sums = grid;
  const int width = static_cast<int>(grid.x.size());
  const int height = static_cast<int>(grid.y.size());
  for (int node = 0; node < width * height; ++node) {
    const int i = node % width;
    const int j = node / width;
    sums.values[node] = 0;
    for (int b = std::max(0, j - reach); b <= std::min(height - 1, j + reach); ++b) {
      for (int a = std::max(0, i - reach); a <= std::min(width - 1, i + reach); ++a)
        sums.values[node] += (reach + 1 - std::abs(a - i)) * (reach + 1 - std::abs(b - j)) * grid.at(a, b);
    }
  }
  return sums;
}

void add_fin_planes(FieldPlanes& planes, const Snapshot& snapshot, const PlaneGatherer& plan,
                    const GridValues& bulk) {
  const auto of_columns = [&](auto FinColumn::*figure) {
    return plan.gather([](int, int) { return Cuts::Level{0}; },
                       [&](std::size_t column) { return snapshot.fin[column].*figure; });
  };
  const GridValues area = of_columns(&FinColumn::area);
  planes.fin_temperature = of_columns(&FinColumn::temperature);
  GridValues drive = planes.fin_temperature;
  for (std::size_t n = 0; n < drive.values.size(); ++n)
    drive.values[n] = area.values[n] * (bulk.interpolate(drive.x[n % drive.x.size()], 0) - drive.values[n]);
  // A formed fin fills cells in steps, and the heat gathers at each step.
  const int reach = snapshot.sheet ? 3 : 0;
  drive = blurred(drive, reach);
  GridValues& h = planes.local_h = blurred(of_columns(&FinColumn::heat), reach);
  constexpr double least_area = 0.2;         // a sliver beside a tube holds too little fin
  constexpr double least_difference = 1e-4;  // [K]
  for (std::size_t n = 0; n < h.values.size(); ++n) {
    const bool is_known = area.values[n] > least_area && std::abs(drive.values[n]) > least_difference;
    h.values[n] = is_known ? h.values[n] / drive.values[n] : NAN;
    if (area.values[n] == 0) planes.fin_temperature.values[n] = NAN;
  }
}

FieldPlanes gather_stretch(MPI_Comm ranks, const Snapshot& snapshot, const Cuts& cuts, const GridValues& bulk,
                           const mesh::Interval& x) {
  const auto velocity = [&](int axis) {
    return [&snapshot, axis](std::size_t cell) { return snapshot.velocity[3 * cell + axis]; };
  };
  const auto speed = [&](std::size_t cell) {
    return std::hypot(velocity(X)(cell), velocity(Y)(cell), velocity(Z)(cell));
  };
  const auto temperature = [&](std::size_t cell) { return snapshot.temperature[cell]; };
  const auto air_fraction = [&](std::size_t cell) { return snapshot.air_fraction[cell]; };
  const auto pressure = [&](std::size_t cell) {
    return snapshot.region[cell] == Region::air ? snapshot.pressure[cell] : NAN;
  };
  const auto off_tubes = [&](std::size_t cell) {
    return snapshot.sheet && snapshot.region[cell] == Region::fin ? 1 : air_fraction(cell);
  };
  const auto mid_gap = [&](int i, int j) { return cuts.mid_gap(i, j); };

  const auto side_row = [&](int /*i*/, int /*k*/) { return Cuts::Level{cuts.side_row}; };
  const PlaneGatherer plan(ranks, snapshot, x, Y);
  const PlaneGatherer side(ranks, snapshot, x, Z);
  FieldPlanes planes{plan.gather(mid_gap, velocity(X)),
                     plan.gather(mid_gap, velocity(Y)),
                     plan.gather(mid_gap, temperature),
                     plan.gather(mid_gap, air_fraction),
                     {},
                     plan.gather(mid_gap, pressure),
                     {},
                     side.gather(side_row, speed),
                     side.gather(side_row, temperature),
                     side.gather(side_row, off_tubes),
                     snapshot.periodic[Z]};
  planes.whole_width = snapshot.periodic[Y];
  add_fin_planes(planes, snapshot, plan, bulk);
  if (snapshot.sheet) {
    planes.side_outlines =
        mesh::section_outlines(snapshot.sheet->triangles, Y, cell_centre(snapshot.faces[Y], cuts.side_row));
  }
  return planes;
}

}  // namespace

std::vector<FieldPlanes> gather_field_planes(MPI_Comm ranks, const Case& coil, const Snapshot& snapshot) {
  constexpr int most_rows_in_one_picture = 8;
  const Cuts cuts(ranks, coil.surface, snapshot);
  const GridValues bulk = bulk_temperatures(ranks, snapshot, coil.numerics.variable_properties);
  const double pitch = mesh::endless(coil.surface).longitudinal_pitch;
  const mesh::Interval core = mesh::core_extent(coil.surface);
  // A formed fin's details are small, and get most of the picture.
  const double open_air = snapshot.sheet ? std::min(pitch, core.length() / 4) : pitch;
  const mesh::Interval shown{core.begin - 0.5 * open_air, core.end + open_air};
  std::vector<FieldPlanes> stretches;
  if (core.length() < (most_rows_in_one_picture + 0.9) * pitch) {
    stretches.push_back(gather_stretch(ranks, snapshot, cuts, bulk, shown));
  } else {
    stretches.push_back(gather_stretch(ranks, snapshot, cuts, bulk, {shown.begin, shown.begin + 5 * pitch}));
    stretches.push_back(gather_stretch(ranks, snapshot, cuts, bulk, {shown.end - 5 * pitch, shown.end}));
  }
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  return rank == 0 ? stretches : std::vector<FieldPlanes>();
}

}  // namespace finflow
