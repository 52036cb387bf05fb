#include "mesh/geometry/sheet_heat.hpp"

#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {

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
