#include "solver/flow/continuity.hpp"

#include <cmath>

namespace finflow::solver {

void compute_mass_flux(const Layout& layout, double density, const FaceField<float>& area,
                       const FaceField<double>& velocity, FaceField<float>& mass_flux) {
  for_each_plane(layout, -1, layout.size[X] + 1, [&](int i) {
    for (const Axis axis : all_axes) {
      for_each_value(layout.plane, [=, flux = mass_flux[axis].plane(i), open = area[axis].plane(i),
                                    speed = velocity[axis].plane(i)](Index n) {
        flux[n] = static_cast<float>(density * open[n] * speed[n]);
      });
    }
  });
}

double mass_gain(const Layout& layout, double density, const FaceField<float>& area,
                 const FaceField<double>& velocity, const FaceField<float>* change,
                 const Field<float>& source, Field<float>& gain) {
  const std::vector<float> owned = mesh::owned_places(layout);
  const std::vector<float> none(layout.plane);
  return sum_over_planes(layout, [&](int i) {
    const auto flux = [open = planes_of(area, i), speed = planes_of(velocity, i),
                       changed = change != nullptr ? 1.0F : 0.0F,
                       added = planes_of(change != nullptr ? *change : area, i)](int axis, Index n) {
      return open[axis][n] * (speed[axis][n] + changed * added[axis][n]);
    };
    return sum_over_values(
        layout.plane, [=, out = gain.plane(i), counts = owned.data(), plane = layout.plane, row = layout.row,
                       given = source.empty() ? none.data() : source.plane(i)](Index n) {
          const double inflow =
              flux(X, n - plane) - flux(X, n) + flux(Y, n - 1) - flux(Y, n) + flux(Z, n - row) - flux(Z, n);
          out[n] = counts[n] * (static_cast<float>(density * inflow) + given[n]);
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
      for_each_value(
          layout.size[Y], [=, faces = StencilPlane<false>(stencil, i), first = layout.in_plane(0, k)](int j) {
            const Index n = first + j;
            sink[n] = faces.below<X>(n) + faces.above<X>(n) + faces.below<Y>(n) + faces.above<Y>(n) > 0
                          ? 0.0F
                          : mesh::no_unknown;
          });
    }
  });
}

void add_pressure_driven(const Stencil& stencil, double density, const FaceField<float>& area,
                         const Field<float>& correction, FaceField<float>& change) {
  const Layout& layout = stencil.layout;
  for_each_plane(layout, [&](int i) {
    for (const Axis axis : all_axes) {
      for_each_value(layout.plane, [velocity = change[axis].plane(i), link = stencil.link[axis].plane(i),
                                    open = area[axis].plane(i), pressure = correction.plane(i),
                                    next = layout.stride(axis), rho = static_cast<float>(density)](Index n) {
        const float driven = link[n] * (pressure[n] - pressure[n + next]) / (rho * open[n]);
        velocity[n] += open[n] > 0 ? driven : 0.0F;
      });
    }
  });
}

}  // namespace finflow::solver
