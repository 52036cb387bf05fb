#include "mesh/geometry/materials.hpp"
#include "mesh/geometry/metrics.hpp"
#include "mesh/geometry/sheet_heat.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

class HeatVolumes {
 public:
  HeatVolumes(const Domain& domain, const Box& owned, double fluid_conductivity)
      : grid_(domain.grid),
        materials_(domain, owned),
        plane_(domain_cuts(domain, owned, centred)),
        cuts_(plane_->cuts),
        fluid_conductivity_(fluid_conductivity) {
    if (domain.sheet) sheet_.emplace(domain, materials_, owned);
  }

  [[nodiscard]] const WallFaces& wall_faces() const { return plane_->wall_faces; }
  [[nodiscard]] double conductivity(const Counts& cell) const {
    return materials_.fluid(cell) ? fluid_conductivity_ : materials_.conductivity(cell);
  }
  [[nodiscard]] bool solved(const Counts& cell) const {
    return cuts_(cell[X], cell[Y]).open > 0 && conductivity(cell) != isothermal;
  }

  // To the next cell [W/K], one of the two being solved for. Only fluid conducts to the inlet.
  [[nodiscard]] double conductance(const Counts& cell, int axis) const {
    if (!grid_[axis].contains(cell[axis] + 1, axis == X && materials_.fluid(cell) ? 0 : 1)) return 0;
    const Cut& cut = cuts_(cell[X], cell[Y]);
    const auto width = [&](int along) { return grid_[along % 3].width(cell[along % 3]); };
    return (axis == Z ? cut.open : cut.link[axis]) * width(axis + 1) * width(axis + 2) /
           resistance(cell, axis);
  }

  // To all that is held at the wall temperature [W/K].
  [[nodiscard]] double wall(const Counts& cell) const {
    double total = cuts_(cell[X], cell[Y]).wall * grid_[Z].width(cell[Z]) * conductivity(cell);
    if (sheet_ && materials_.in_sheet(cell)) total *= sheet_->root_factor(cell);
    for (const Axis axis : all_axes) {
      if (!solved(shifted(cell, axis, 1))) total += conductance(cell, axis);
      if (!solved(shifted(cell, axis, -1))) total += conductance(shifted(cell, axis, -1), axis);
    }
    return total;
  }

  [[nodiscard]] double volume(const Counts& cell) const {
    const double whole = grid_[X].width(cell[X]) * grid_[Y].width(cell[Y]) * grid_[Z].width(cell[Z]);
    return solved(cell) ? cuts_(cell[X], cell[Y]).open * whole : 0;
  }

 private:
  // From a cell's centre to the next one's [m2 K/W].
  [[nodiscard]] double resistance(const Counts& cell, int axis) const {
    const Counts next = shifted(cell, axis, 1);
    const double plain = grid_[axis].width(cell[axis]) / 2 / conductivity(cell) +
                         grid_[axis].width(next[axis]) / 2 / conductivity(next);
    if (!sheet_ || (!materials_.in_sheet(cell) && !materials_.in_sheet(next))) return plain;
    if (materials_.in_sheet(cell) == materials_.in_sheet(next))
      return plain / sheet_->link_factor(cell, axis);
    const auto& [metal, other] = materials_.in_sheet(cell) ? std::tie(cell, next) : std::tie(next, cell);
    if (!materials_.fluid(other)) return plain / sheet_->root_factor(metal);
    const double in_air = sheet_->way_to_surface(other, axis, metal[axis] - other[axis]);
    return grid_[axis].node_gap(cell[axis], false) *
           (in_air / conductivity(other) + (1 - in_air) / conductivity(metal));
  }

  const Grid& grid_;
  Materials materials_;
  std::optional<SheetConduction> sheet_;
  std::shared_ptr<const CutPlane> plane_;
  const Columns<Cut>& cuts_;
  double fluid_conductivity_;
};

}  // namespace

Conductances heat_conductances(const Domain& domain, const Partition& partition, double fluid_conductivity) {
  const Layout& layout = partition.layout();
  const Box& owned = partition.owned();
  const HeatVolumes volumes(domain, owned, fluid_conductivity);
  Conductances heat{make_face_field<float>(layout), Field<float>(layout), volumes.wall_faces()};
  for_each_plane(layout, -1, layout.size[X], [&](int i) {
    std::fill_n(heat.wall.plane(i), layout.plane, no_unknown);
    for (int k = layout.lowest_row(); k < layout.size[Z]; ++k) {
      for (int j = -1; j < layout.size[Y]; ++j) {
        const Counts cell{owned.begin[X] + i, owned.begin[Y] + j, k};
        if (!volumes.solved(cell)) continue;
        const Index place = layout.at(i, j, k);
        for (const Axis axis : all_axes) {
          if (!volumes.solved(shifted(cell, axis, 1)) || (cell[X] < 0 && axis != X)) continue;
          heat.link[axis][place] = static_cast<float>(volumes.conductance(cell, axis));
        }
        if (i >= 0 && j >= 0 && k >= 0) heat.wall[place] = static_cast<float>(volumes.wall(cell));
      }
    }
  });
  return heat;
}

Field<float> open_volumes(const Domain& domain, const Partition& partition) {
  const Layout& layout = partition.layout();
  const Box& owned = partition.owned();
  const HeatVolumes cells(domain, owned, 1);
  Field<float> volumes(layout);
  for_each_cell(layout, [&](int i, int j, int k) {
    volumes[layout.at(i, j, k)] =
        static_cast<float>(cells.volume({owned.begin[X] + i, owned.begin[Y] + j, k}));
  });
  return volumes;
}

}  // namespace finflow::mesh
