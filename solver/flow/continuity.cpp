#include "solver/flow/continuity.hpp"

#include <cmath>

namespace finflow::solver {

void compute_flux(const Layout& layout, double density, const Field<float>& area,
                  const Field<double>& velocity, Field<float>& flux) {
  for_each_plane(layout, -1, layout.size[X] + 1, [&](int i) {
    for_each_value(layout.plane,
                   [=, through = flux.plane(i), open = area.plane(i), speed = velocity.plane(i)](Index n) {
                     through[n] = static_cast<float>(density * open[n] * speed[n]);
                   });
  });
}

double mass_residual(const Layout& layout, double density, const FaceField<float>& area,
                     const FaceField<double>& velocity, const FaceField<float>* change,
                     const Field<float>& source, Field<float>& residual) {
  const std::vector<float> owned = mesh::owned_places(layout);
  const std::vector<float> none(layout.plane);
  return sum_over_planes(layout, [&](int i) {
    const auto volume_flux = [open = planes_of(area, i), speed = planes_of(velocity, i),
                              change_share = change != nullptr ? 1.0F : 0.0F,
                              added = planes_of(change != nullptr ? *change : area, i)](int axis, Index n) {
      return open[axis][n] * (speed[axis][n] + change_share * added[axis][n]);
    };
    return sum_over_values(
        layout.plane, [=, out = residual.plane(i), is_owned = owned.data(), plane = layout.plane,
                       row = layout.row, given = source.empty() ? none.data() : source.plane(i)](Index n) {
          const double inflow = volume_flux(X, n - plane) - volume_flux(X, n) + volume_flux(Y, n - 1) -
                                volume_flux(Y, n) + volume_flux(Z, n - row) - volume_flux(Z, n);
          out[n] = is_owned[n] * (static_cast<float>(density * inflow) + given[n]);
          return std::abs(out[n]);
        });
  });
}

void mark_open_cells(Stencil& stencil) {
  const Layout& layout = stencil.layout;
  for_each_plane(layout, [&](int i) {
    float* sink = stencil.sink.plane(i);
    std::fill_n(sink, layout.plane, mesh::no_unknown);
    for (int k = 0; k < layout.size[Z]; ++k) {
      for_each_value(layout.size[Y],
                     [=, faces = StencilPlane<false>(stencil, i), first = layout.in_plane(0, k)](int j) {
                       const Index n = first + j;
                       sink[n] = faces.in_plane(n) + faces.along_z(n) > 0 ? 0.0F : mesh::no_unknown;
                     });
    }
  });
}

}  // namespace finflow::solver
