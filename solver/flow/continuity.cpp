#include "solver/flow/continuity.hpp"

#include <cmath>

namespace finflow::solver {

void compute_flux(const Layout& layout, double density, const Field<float>& area,
                  const Field<double>& velocity, Field<float>& flux) {
  pointwise(layout, -1, layout.size[X] + 1, std::tie(flux, area, velocity),
            [=](float& through, float open, double speed) {
              through = static_cast<float>(density * open * speed);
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

FlowRate::FlowRate(const mesh::FlowGrid& grid, const FlowProblem& problem)
    : grid_(grid),
      density_(problem.density),
      given_(problem.density * problem.inlet_velocity({}) * grid.grid[Y].length() * grid.grid[Z].length()),
      wanted_(grid.grid[X].cells(), given_),
      owned_(mesh::owned_places(grid.partition.layout())) {}

template <class Value>
double FlowRate::through(int i, const Field<Value>& velocity) const {
  return density_ *
         sum_over_values(grid_.partition.layout().plane,
                         [owned = owned_.data(), area = grid_.metrics.open_area[X].plane(i),
                          speed = velocity.plane(i)](int n) { return owned[n] * area[n] * speed[n]; });
}

std::vector<double> FlowRate::flows(const Field<double>& velocity) const {
  return plane_totals(grid_.partition, [&](int i) { return through(i, velocity); });
}

void FlowRate::follow(const FlowRate& fine, const Field<double>& fine_velocity,
                      const Field<double>& velocity) {
  const std::vector<double> fine_flows = fine.flows(fine_velocity);
  wanted_ = flows(velocity);
  int fine_plane = 0;
  for (int plane = 0; plane < std::ssize(wanted_); ++plane) {
    while (fine.grid_.grid[X].centre(fine_plane + 1) < grid_.grid[X].upper(plane)) ++fine_plane;
    wanted_[plane] += fine.wanted_[fine_plane] - fine_flows[fine_plane];
  }
}

std::vector<double> FlowRate::pressure_falls(const Field<double>& velocity, const Field<float>& change,
                                             const Field<float>& response) const {
  std::vector<double> falls =
      plane_totals(grid_.partition, [&](int i) { return through(i, velocity) + through(i, change); });
  const std::vector<double> responses = plane_totals(grid_.partition, [&](int i) {
    return sum_over_values(grid_.partition.layout().plane, [owned = owned_.data(), link = response.plane(i)](
                                                               int n) { return owned[n] * link[n]; });
  });
  for (std::size_t plane = 0; plane < falls.size(); ++plane)
    falls[plane] = (wanted_[plane] - falls[plane]) / responses[plane];
  return falls;
}

}  // namespace finflow::solver
