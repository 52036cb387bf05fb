#include <algorithm>
#include <cmath>

#include "mesh/geometry/control_volumes.hpp"
#include "mesh/geometry/metrics.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

// Conduction in and round a sheet, whose cells are those with their centres in it.
class SheetConduction {
 public:
  SheetConduction(const Domain& domain, const Materials& materials, const Box& owned)
      : grid_(domain.grid), materials_(materials), thickness_(domain.sheet->thickness) {
    for (const Axis axis : all_axes)
      through_centres_.emplace_back(*domain.sheet, grid_, owned, centred, axis);
    for (const Axis axis : {X, Y}) across_faces_.emplace_back(*domain.sheet, grid_, owned, axis, Z);
  }

  // From a cell of air to the sheet's surface, as a share of the way to the next cell, which is in the sheet.
  [[nodiscard]] double way_to_surface(const Counts& air, int axis, int side) const {
    constexpr double least = 0.02;
    const double gap = grid_[axis].node_gap(std::min(air[axis], air[axis] + side), false);
    return std::clamp(through_centres_[axis].distance(air, side) / gap, least, 1.0);
  }

  // Factor on the conductance from a cell of the sheet to the next, which gives the steps of cells the
  // conductance of the smooth sheet. Along x that is k h (1 - n_x^2) for a unit of width and length, where h
  // is the sheet's height along z and n its normal; y is alike. For that to hold, the steps must not add to
  // the resistance, so heat crosses the sheet almost freely. Upright sheets are left as they are.
  [[nodiscard]] double link_factor(const Counts& cell, int axis) const {
    constexpr double across_sheet = 20;
    const std::optional<double> height =
        lying_height(axis == Z ? through_centres_[Z] : across_faces_[axis], cell);
    if (!height) return 1;
    if (axis == Z) return across_sheet;
    const double length = through_centres_[axis].chord(cell).value_or(Interval{}).length();
    const double normal_squared =
        std::clamp(1 - std::pow(thickness_ / *height, 2), 0.0, std::pow(thickness_ / length, 2));
    return *height * (1 - normal_squared) / height_of_cells(cell, shifted(cell, axis, 1));
  }

  // The same from a cell of the sheet to a tube.
  [[nodiscard]] double root_factor(const Counts& cell) const {
    const std::optional<double> height = lying_height(through_centres_[Z], cell);
    return height ? *height / height_of_cells(cell, cell) : 1;
  }

 private:
  // Nothing where the sheet is steeper than about 70 degrees.
  [[nodiscard]] std::optional<double> lying_height(const SheetLines& lines, const Counts& node) const {
    const std::optional<Interval> chord = lines.chord(node);
    return chord && chord->length() < 3 * thickness_ ? std::optional(chord->length()) : std::nullopt;
  }

  // Of the unbroken layers round these two cells in which both are of the sheet [m].
  [[nodiscard]] double height_of_cells(const Counts& one, const Counts& other) const {
    double height = grid_[Z].width(one[Z]);
    for (const int side : {-1, 1}) {
      for (int step = side;
           height < grid_[Z].length() && (grid_[Z].contains(one[Z] + step)) &&
           materials_.in_sheet(shifted(one, Z, step)) && materials_.in_sheet(shifted(other, Z, step));
           step += side)
        height += grid_[Z].width(one[Z] + step);
    }
    return height;
  }

  const Grid& grid_;
  const Materials& materials_;
  double thickness_;
  std::vector<SheetLines> through_centres_;  // by axis
  std::vector<SheetLines> across_faces_;     // along z, through the faces along x and y
};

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

PassingAir::PassingAir(const Domain& domain, const Partition& partition)
    : layout_(partition.layout()), faces_(layout_.size[X] + 1) {
  if (!domain.sheet) return;
  const Box& owned = partition.owned();
  const Materials materials(domain, owned);
  const SheetConduction sheet(domain, materials, owned);
  for_each_plane(layout_, -1, layout_.size[X], [&](int i) {
    for (int k = layout_.lowest_row(); k < layout_.size[Z]; ++k) {
      for (int j = -1; j < layout_.size[Y]; ++j) {
        const Counts cell{owned.begin[X] + i, owned.begin[Y] + j, k};
        for (const Axis axis : all_axes) {
          const Counts next = shifted(cell, axis, 1);
          if (materials.in_sheet(cell) == materials.in_sheet(next)) continue;
          const int side = materials.in_sheet(next) ? 1 : -1;
          faces_[i + 1].push_back({layout_.at(i, j, k), axis, side,
                                   std::max(sheet.way_to_surface(side > 0 ? cell : next, axis, side), 0.5)});
        }
      }
    }
  });
}

// Let the surface lie at the share w of the way from the air's centre to the metal's, and let temperatures be
// above the metal's and over the air's. The face then has 1 - 1 / (2 w). Air that leaves the metal's cell
// gets 0 from the scheme, and air that enters it gets the third-order value 2 / 3 - 1 / (6 w).
void PassingAir::allow_for(const FaceField<float>& capacity_flux, FaceField<float>& link) const {
  for_each_plane(layout_, -1, layout_.size[X], [&](int i) {
    for (const auto& [place, axis, side, way] : faces_[i + 1]) {
      const double flux = capacity_flux[axis][place];
      const double excess = flux * side > 0 ? (1 / way - 1) / 3 : 1 - 0.5 / way;
      link[axis][place] = std::max(link[axis][place] - static_cast<float>(std::abs(flux) * excess), 0.0F);
    }
  });
}

}  // namespace finflow::mesh
