#include "mesh/geometry/control_volumes.hpp"
#include "mesh/geometry/metrics.hpp"
#include "mesh/geometry/sheet_heat.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

class HeatVolumes : public ControlVolumes {
 public:
  static constexpr std::uint8_t is_solved = 1;
  static constexpr std::uint8_t is_fluid = 2;

  HeatVolumes(const Domain& domain, const Box& owned, double fluid_conductivity)
      : ControlVolumes(domain, owned, centred),
        grid_(domain.grid),
        shear_(domain.shear.get()),
        materials_(domain, owned),
        fluid_conductivity_(fluid_conductivity) {
    if (domain.sheet) sheet_.emplace(domain, materials_, owned);
    set_flags([&](Counts cell, std::uint8_t* flag) {
      for (const bool open = cut(cell).open > 0; cell[Z] < box().end[Z]; ++cell[Z]) {
        *flag++ = (open && materials_.conductivity(cell) != isothermal ? is_solved : 0) |
                  (materials_.fluid(cell) ? is_fluid : 0);
      }
    });
  }

  [[nodiscard]] double conductivity(const Counts& cell) const {
    return materials_.fluid(cell) ? fluid_conductivity_ : materials_.conductivity(cell);
  }
  [[nodiscard]] bool solved(const Counts& cell) const { return (*flags(cell) & is_solved) != 0; }

  // To the next cell [W/K], one of the two being solved for. Only fluid conducts to the inlet.
  [[gnu::noinline]] [[nodiscard]] double conductance(const Counts& cell, int axis) const {
    if (!grid_[axis].contains(cell[axis] + 1, axis == X && materials_.fluid(cell) ? 0 : 1)) return 0;
    return area_over_distance(cell, axis) / (inverse_gap(cell, axis) * resistance(cell, axis));
  }

  // To all that is held at the wall temperature [W/K].
  [[nodiscard]] double wall(const Counts& cell) const {
    double total = 0;
    if (cut(cell).wall > 0) {
      total = cut(cell).wall * width(cell, Z) * conductivity(cell);
      if (sheet_ && materials_.in_sheet(cell)) total *= sheet_->root_factor(cell);
    }
    if ((shared_by_neighbours(flags(cell), stride(X), stride(Y)) & is_solved) != 0) return total;
    for (const Axis axis : all_axes) {
      if (!solved(shifted(cell, axis, 1))) total += conductance(cell, axis);
      if (!solved(shifted(cell, axis, -1))) total += conductance(shifted(cell, axis, -1), axis);
    }
    return total;
  }

 private:
  // From a cell's centre to the next one's [m2 K/W].
  [[nodiscard]] double resistance(const Counts& cell, int axis) const {
    const Counts next = shifted(cell, axis, 1);
    const double plain = grid_[axis].width(cell[axis]) / 2 / conductivity(cell) +
                         grid_[axis].width(next[axis]) / 2 / conductivity(next);
    // Along a sloping fin, the way is longer and the section smaller than they seem.
    if (shear_ != nullptr && axis == X && !materials_.fluid(cell) && !materials_.fluid(next))
      return plain * (1 + shear_->mean_slope(grid_[X], cell[X], true, 2));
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
  const Shear* shear_;
  Materials materials_;
  std::optional<SheetConduction> sheet_;

  double fluid_conductivity_;
};

}  // namespace

Conductances heat_conductances(const Domain& domain, const Partition& partition, double fluid_conductivity) {
  const Layout& layout = partition.layout();
  const Box& owned = partition.owned();
  const HeatVolumes volumes(domain, owned, fluid_conductivity);
  Conductances heat{make_face_field<float>(layout), Field<float>(layout), volumes.wall_faces(),
                    volumes.diagonal_links(layout, [=](double) { return fluid_conductivity; })};
  for_each_plane(layout, -1, layout.size[X], [&](int i) {
    std::fill_n(heat.wall.plane(i), layout.plane, no_unknown);
    for (int j = -1; j < layout.size[Y]; ++j) {
      Counts cell{owned.begin[X] + i, owned.begin[Y] + j, layout.lowest_row()};
      std::array<double, 3> of_fluid{};
      for (const Axis axis : all_axes) of_fluid[axis] = fluid_conductivity * volumes.column_link(cell, axis);
      for (const std::uint8_t* flags = volumes.flags(cell); cell[Z] < layout.size[Z]; ++cell[Z], ++flags) {
        if ((*flags & HeatVolumes::is_solved) == 0) continue;
        const Index place = layout.at(i, j, cell[Z]);
#pragma GCC unroll 3
        for (const Axis axis : {X, Y, Z}) {
          const std::uint8_t both = *flags & flags[volumes.stride(axis)];
          if ((both & HeatVolumes::is_solved) == 0 || (cell[X] < 0 && axis != X)) continue;
          heat.link[axis][place] = static_cast<float>((both & HeatVolumes::is_fluid) != 0
                                                          ? of_fluid[axis] * volumes.layer_link(cell, axis)
                                                          : volumes.conductance(cell, axis));
        }
        if (i >= 0 && j >= 0 && cell[Z] >= 0) heat.wall[place] = static_cast<float>(volumes.wall(cell));
      }
    }
  });
  return heat;
}

Field<float> open_volumes(const Domain& domain, const Partition& partition) {
  const Layout& layout = partition.layout();
  const Box& owned = partition.owned();
  const ControlVolumes cells(domain, owned, centred);
  const Materials materials(domain, owned);
  Field<float> volumes(layout);
  for_each_cell(layout, [&](int i, int j, int k) {
    const Counts cell{owned.begin[X] + i, owned.begin[Y] + j, k};
    if (materials.conductivity(cell) == isothermal) return;
    volumes[layout.at(i, j, k)] = static_cast<float>(cells.cut(cell).open * cells.width(cell, X) *
                                                     cells.width(cell, Y) * cells.width(cell, Z));
  });
  return volumes;
}

}  // namespace finflow::mesh
