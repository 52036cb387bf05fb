#include "postproc/output/snapshot.hpp"

#include "mesh/geometry/materials.hpp"
#include "postproc/output/levelled.hpp"

namespace finflow {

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
  const double datum =
      snapshot.periodic[mesh::X] ? model.section_pressures({model.grid()[mesh::X].length()})[0] : 0;
  mesh::Domain by_centres = model.domain();
  by_centres.walls = mesh::WallModel::stepwise;
  const mesh::Materials at_centre(by_centres, owned);
  const mesh::Materials materials(model.domain(), owned);
  const mesh::Columns<mesh::Cut>& cuts = model.cell_cuts();

  // The fields run along y and the snapshot along x, so a few planes at a time keep both in cache.
  constexpr int planes_together = 16;
#pragma omp parallel for
  for (int first = 0; first < layout.size[mesh::X]; first += planes_together) {
    for (int column = 0; column < layout.size[mesh::Z] * layout.size[mesh::Y]; ++column) {
      const int j = column % layout.size[mesh::Y];
      const int k = column / layout.size[mesh::Y];
      for (int i = first; i < std::min(first + planes_together, layout.size[mesh::X]); ++i) {
        const std::size_t out = static_cast<std::size_t>(column) * layout.size[mesh::X] + i;
        const mesh::Counts cell{owned.begin[mesh::X] + i, owned.begin[mesh::Y] + j, k};
        const mesh::Index place = layout.at(i, j, k);
        const bool air = at_centre.fluid(cell);
        if (materials.fluid(cell)) snapshot.air_fraction[out] = cuts(cell[mesh::X], cell[mesh::Y]).open;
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
  snapshot.fin = fin_columns(coil, model);
  if (const auto& shear = model.domain().shear) return levelled(snapshot, *shear);
  return snapshot;
}

}  // namespace finflow
