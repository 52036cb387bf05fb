#pragma once

#include "solver/vocabulary.hpp"

namespace finflow::solver {

// On a sheared grid with the slope s, the Laplacian gains -d/dx (s d/dz) - d/dz (s d/dx). Adds that inflow to
// plane i, from the links of mesh::Conductances::diagonal. A node's own value cancels.
inline void add_mixed_diffusion(const Layout& layout, const std::vector<float>& diagonal,
                                const Field<double>& field, int i, float* inflow) {
  if (diagonal.empty()) return;
  const float* ahead = &diagonal[layout.in_columns(i, -layout.ghost_columns)];
  for (int k = 0; k < layout.size[Z]; ++k) {
    for_each_in_row(layout.row, [ahead, row = Index{layout.row}, plane = Index{layout.plane},
                                 sum = inflow + layout.row_start(k),
                                 value = field.plane(i) + layout.row_start(k)](Index j) {
      const auto rise = [&](Index n) { return static_cast<float>(value[n + row] - value[n - row]); };
      sum[j] += ahead[j - row] * rise(j - plane) - ahead[j] * rise(j + plane);
    });
  }
}

}  // namespace finflow::solver
