#include "postproc/output/snapshot.hpp"

#include <cmath>

#include "mesh/geometry/materials.hpp"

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

// The fields of a sheared grid, averaged onto even, level layers that are thinner than the fin.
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

// What metal takes from the air is what it conducts away, and the solver's own conductances give that for a
// fin of any shape.
std::vector<FinColumn> fin_columns(const Case& coil, const solver::Model& model,
                                   const mesh::Materials& materials) {
  const mesh::Box& owned = model.partition().owned();
  const mesh::Layout& layout = model.partition().layout();
  const mesh::Conductances conduction =
      mesh::heat_conductances(model.domain(), model.partition(), coil.fluid.conductivity);
  const mesh::Columns<mesh::Cut>& cuts = model.cell_cuts();
  const auto share = [&](mesh::Index place) { return model.temperature_share(model.theta()[place]); };
  const double difference = coil.inlet_temperature - coil.wall_temperature;

  // To the tubes and to the metal round it [W/K].
  const auto conducted_away = [&](const mesh::Counts& cell, int i, mesh::Index place) {
    double heat = conduction.wall[place] * (share(place) - model.temperature_share(model.wall_theta(i)));
    for (const mesh::Axis axis : mesh::all_axes) {
      for (const int side : {-1, 1}) {
        const mesh::Counts next = mesh::shifted(cell, axis, side);
        if (!model.grid()[axis].contains(next[axis]) || materials.fluid(next)) continue;
        const mesh::Index there = place + side * layout.stride(axis);
        heat += conduction.link[axis][std::min(place, there)] * (share(place) - share(there));
      }
    }
    return heat;
  };

  std::vector<FinColumn> columns(static_cast<std::size_t>(layout.size[X]) * layout.size[Y]);
#pragma omp parallel for
  for (int i = 0; i < layout.size[X]; ++i) {
    for (int j = 0; j < layout.size[Y]; ++j) {
      mesh::Counts cell{owned.begin[X] + i, owned.begin[Y] + j, 0};
      double heat = 0;
      double height = 0;
      double share_sum = 0;
      for (int k = 0; k < layout.size[Z]; ++k) {
        cell[Z] = k;
        const mesh::Index place = layout.at(i, j, k);
        if (materials.fluid(cell) || conduction.wall[place] == mesh::no_unknown) continue;
        heat += conducted_away(cell, i, place);
        height += model.grid()[Z].width(k);
        share_sum += model.grid()[Z].width(k) * share(place);
      }
      if (height == 0) continue;
      const double plan_area = model.grid()[X].width(cell[X]) * model.grid()[Y].width(cell[Y]);
      columns[static_cast<std::size_t>(j) * layout.size[X] + i] = {
          static_cast<float>(heat * difference / plan_area),
          static_cast<float>(2 * height * cuts(cell[X], cell[Y]).open / coil.surface.fin_thickness),
          coil.wall_temperature + difference * share_sum / height};
    }
  }
  return columns;
}

}  // namespace

Snapshot take_snapshot(const Case& coil, const solver::Model& model) {
  const mesh::Box& owned = model.partition().owned();
  const mesh::Layout& layout = model.partition().layout();
  const auto count = static_cast<std::size_t>(owned.cells());
  Snapshot snapshot{{model.grid()[0].faces(), model.grid()[1].faces(), model.grid()[2].faces()},
                    owned,
                    std::vector<float>(3 * count),
                    std::vector<float>(count),
                    std::vector<double>(count, coil.wall_temperature),
                    std::vector<Region>(count, Region::tube),
                    std::vector<float>(count),
                    mesh::periodic_axes(model.grid()),
                    model.domain().sheet};
  const double datum = snapshot.periodic[X] ? model.section_pressures({model.grid()[X].length()})[0] : 0;
  mesh::Domain by_centres = model.domain();
  by_centres.walls = mesh::WallModel::stepwise;
  const mesh::Materials at_centre(by_centres, owned);
  const mesh::Materials materials(model.domain(), owned);
  const mesh::Columns<mesh::Cut>& cuts = model.cell_cuts();

  // The fields run along y and the snapshot along x, so a few planes at a time keep both in cache.
  constexpr int planes_together = 16;
#pragma omp parallel for
  for (int first = 0; first < layout.size[X]; first += planes_together) {
    for (int column = 0; column < layout.size[Z] * layout.size[Y]; ++column) {
      const int j = column % layout.size[Y];
      const int k = column / layout.size[Y];
      for (int i = first; i < std::min(first + planes_together, layout.size[X]); ++i) {
        const std::size_t out = static_cast<std::size_t>(column) * layout.size[X] + i;
        const mesh::Counts cell{owned.begin[X] + i, owned.begin[Y] + j, k};
        const mesh::Index place = layout.at(i, j, k);
        const bool air = at_centre.fluid(cell);
        if (materials.fluid(cell)) snapshot.air_fraction[out] = cuts(cell[X], cell[Y]).open;
        const bool tube = !air && at_centre.conductivity(cell) == mesh::isothermal;
        if (!tube) snapshot.region[out] = air ? Region::air : Region::fin;
        snapshot.temperature[out] +=
            model.temperature_share(tube ? model.wall_theta(i) : model.theta()[place]) *
            (coil.inlet_temperature - coil.wall_temperature);
        if (!air) continue;
        snapshot.pressure[out] = static_cast<float>(model.flow().pressure[place] - datum);
        for (const mesh::Axis axis : mesh::all_axes) {
          const mesh::Field<double>& velocity = model.flow().velocity[axis];
          snapshot.velocity[3 * out + axis] =
              static_cast<float>((velocity[place] + velocity[place - layout.stride(axis)]) / 2);
        }
      }
    }
  }
  snapshot.fin = fin_columns(coil, model, materials);
  if (const auto& shear = model.domain().shear) return levelled(snapshot, *shear);
  return snapshot;
}

}  // namespace finflow
