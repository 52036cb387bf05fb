#include "mesh/geometry/sheet_heat.hpp"

#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {

// Let the surface lie at the share w of the way from the air's centre to the metal's, and let temperatures be
// above the metal's and over the air's. The face then has 1 - 1 / (2 w). Air that leaves the metal's cell
// gets 0 from the scheme, and air that enters it gets the third-order value 2 / 3 - 1 / (6 w).
void allow_for_passing_air(const Domain& domain, const Partition& partition,
                           const FaceField<float>& capacity_flux, Conductances& heat) {
  if (!domain.sheet) return;
  const Layout& layout = partition.layout();
  const Box& owned = partition.owned();
  const Materials materials(domain, owned);
  const SheetConduction sheet(domain, materials, owned);
  for_each_plane(layout, -1, layout.size[X], [&](int i) {
    for (int k = layout.lowest_row(); k < layout.size[Z]; ++k) {
      for (int j = -1; j < layout.size[Y]; ++j) {
        const Counts cell{owned.begin[X] + i, owned.begin[Y] + j, k};
        for (const Axis axis : all_axes) {
          const float flux = capacity_flux[axis][layout.at(i, j, k)];
          const Counts next = shifted(cell, axis, 1);
          if (flux == 0 || materials.in_sheet(cell) == materials.in_sheet(next)) continue;
          const int side = materials.in_sheet(next) ? 1 : -1;
          const double way = std::max(sheet.way_to_surface(side > 0 ? cell : next, axis, side), 0.5);
          const double excess = flux * side > 0 ? (1 / way - 1) / 3 : 1 - 0.5 / way;
          float& link = heat.link[axis][layout.at(i, j, k)];
          link = std::max(link - static_cast<float>(std::abs(flux) * excess), 0.0F);
        }
      }
    }
  });
}

}  // namespace finflow::mesh
