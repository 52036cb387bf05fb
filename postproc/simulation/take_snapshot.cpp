#include "postproc/simulation/take_snapshot.hpp"

#include "mesh/geometry/materials.hpp"

namespace finflow::postproc {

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
                    mesh::periodic_axes(model.grid())};
  const double datum =
      snapshot.periodic[mesh::X] ? model.section_pressures({model.grid()[mesh::X].length()})[0] : 0;
  mesh::Domain by_centres = model.domain();
  by_centres.walls = mesh::WallModel::stepwise;
  const mesh::Materials at_centre(by_centres, owned);
  const mesh::Materials materials(model.domain(), owned);
  const mesh::Columns<mesh::Cut> cuts = mesh::domain_cuts(model.domain(), owned, mesh::centred);

  // Along x innermost, as the snapshot runs; neighbouring y share their cache lines.
#pragma omp parallel for
  for (int k = 0; k < layout.size[mesh::Z]; ++k) {
    for (int j = 0; j < layout.size[mesh::Y]; ++j) {
      std::size_t out = (static_cast<std::size_t>(k) * layout.size[mesh::Y] + j) * layout.size[mesh::X];
      for (int i = 0; i < layout.size[mesh::X]; ++i, ++out) {
        const mesh::Counts cell{owned.begin[mesh::X] + i, owned.begin[mesh::Y] + j, k};
        const mesh::Index place = layout.at(i, j, k);
        const bool air = at_centre.fluid(cell);
        if (materials.fluid(cell)) snapshot.air_fraction[out] = cuts(cell[mesh::X], cell[mesh::Y]).open;
        const bool tube = !air && at_centre.conductivity(cell) == mesh::isothermal;
        if (!tube) snapshot.region[out] = air ? Region::air : Region::fin;
        snapshot.temperature[out] += (tube ? model.wall_theta(i) : model.theta()[place]) *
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
  return snapshot;
}

}  // namespace finflow::postproc
