#include "solver/flow/sheared_flow.hpp"

namespace finflow::solver {
namespace {

constexpr float no_area = 1e-30F;  // [m2]

}  // namespace

ShearedFlow::ShearedFlow(const mesh::FlowGrid& grid) : grid_(grid), true_velocity_(grid.partition.layout()) {}

// Calls use(n, s u) for the faces along z in plane i, with zero for those that are closed.
template <class Real, class Use>
void ShearedFlow::for_each_rise(const Field<Real>& u, int i, Use use) const {
  const Layout& layout = grid_.partition.layout();
  const mesh::GridLines& z = grid_.grid[Z];
  for (int k = 0; k < layout.size[Z]; ++k) {
    for_each_in_row(layout.row,
                    [=, start = Index{layout.row_start(k)}, row = layout.row, plane = layout.plane,
                     speed = u.plane(i), area = grid_.metrics.open_area[X].plane(i),
                     open = grid_.metrics.open_area[Z].plane(i), slope = grid_.metrics.slopes[i + 1],
                     upper_share = static_cast<float>(z.width(k) / (z.width(k) + z.width(k + 1)))](Index j) {
                      const auto in_cell = [&](Index n) {
                        const float ahead = area[n] / mesh::larger(area[n] + area[n - plane], no_area);
                        return speed[n - plane] + ahead * (speed[n] - speed[n - plane]);
                      };
                      const Index n = start + j;
                      const Real rise = slope * (in_cell(n) + upper_share * (in_cell(n + row) - in_cell(n)));
                      use(n, open[n] > 0 ? rise : Real{0});
                    });
  }
}

Field<double>& ShearedFlow::true_velocity(const FlowState& state) {
  for_each_plane(grid_.partition.layout(), [&](int i) {
    for_each_rise(state.velocity[X], i,
                  [w = true_velocity_.plane(i), across = state.velocity[Z].plane(i)](Index n, double rise) {
                    w[n] = across[n] + rise;
                  });
  });
  grid_.partition.exchange(true_velocity_, 2);
  return true_velocity_;
}

void ShearedFlow::follow_layers(FaceField<float>& change) const {
  grid_.partition.exchange({mesh::Halo(change[X]).closing(X)});
  for_each_plane(grid_.partition.layout(), [&](int i) {
    for_each_rise(change[X], i, [w = change[Z].plane(i)](Index n, float rise) { w[n] -= rise; });
  });
}

// A control volume is half of each of two cells. Beside a fin, a cell takes the gradient of its open face.
void ShearedFlow::add_pressure_force(const Field<double>& pressure, int i, float* forces) const {
  const Layout& layout = grid_.partition.layout();
  const mesh::GridLines& z = grid_.grid[Z];
  for (const int cell : {i, i + 1}) {
    const auto rise = static_cast<float>(grid_.metrics.slopes[cell + 1] *
                                         grid_.grid[X].width(grid_.partition.owned().begin[X] + cell) / 2);
    for (int k = 0; k < layout.size[Z] && rise != 0; ++k) {
      for_each_in_row(layout.row, [=, start = Index{layout.row_start(k)}, row = layout.row,
                                   p = pressure.plane(cell), open = grid_.metrics.open_area[Z].plane(cell),
                                   area = grid_.metrics.open_area[X].plane(i),
                                   below = static_cast<float>(1 / z.node_gap(k - 1, false)),
                                   above = static_cast<float>(1 / z.node_gap(k, false))](Index j) {
        const Index n = start + j;
        const float weighted = open[n - row] * below * static_cast<float>(p[n] - p[n - row]) +
                               open[n] * above * static_cast<float>(p[n + row] - p[n]);
        forces[n] += area[n] * rise * (weighted / mesh::larger(open[n - row] + open[n], no_area));
      });
    }
  }
}

}  // namespace finflow::solver
