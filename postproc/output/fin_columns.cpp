#include "postproc/output/fin_columns.hpp"

#include "mesh/geometry/materials.hpp"

namespace finflow {

std::vector<FinColumn> fin_columns(const Case& coil, const solver::Model& model) {
  using enum mesh::Axis;
  const mesh::Box& owned = model.partition().owned();
  const mesh::Layout& layout = model.partition().layout();
  const mesh::Materials materials(model.domain(), owned);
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

}  // namespace finflow
