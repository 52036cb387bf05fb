#include "solver/flow/eddy_reynolds.hpp"

#include <cmath>
#include <numeric>
#include <optional>

#include "solver/flow/sheared_flow.hpp"
#include "solver/linear/multigrid.hpp"

namespace finflow::solver {
namespace {

bool holds(const mesh::Interval& extent, double x) { return x > extent.begin && x < extent.end; }

// The time in which viscosity stops the fluid on each face along x [s]. It is the speed that a unit
// acceleration gives to a creeping flow with no pressure: density + div(viscosity grad time) = 0.
Field<float> damping_times(const mesh::FlowGrid& grid, double density, const mesh::Interval& extent) {
  constexpr int cycles = 3;
  const Layout& layout = grid.partition.layout();
  Multigrid multigrid(grid.grid, grid.partition, {.coarse_prefix = "damping_coarse_"});
  Stencil& stencil = multigrid.stencil();
  Field<float> masses(layout);
  for_each_plane(layout, -1, layout.size[X],
                 [&](int i) { mesh::find_viscous_links(grid.metrics, layout, X, i, stencil.link); });
  for_each_plane(layout, [&](int i) {
    const int global = grid.partition.owned().begin[X] + i;
    const bool inside = holds(extent, grid.grid[X].centre(global));
    const auto thickness = static_cast<float>(inside ? density * grid.grid[X].volume_width(global, true) : 0);
    // Open air has no walls, so it is held at zero.
    for_each_value(layout.plane, [=, faces = StencilPlane<false>(stencil, i), sink = stencil.sink.plane(i),
                                  mass = masses.plane(i), wall = grid.metrics.friction[X].wall.plane(i),
                                  area = grid.metrics.open_area[X].plane(i)](Index n) {
      sink[n] = wall[n] + (wall[n] >= 0 && !inside ? faces.in_plane(n) : 0);
      mass[n] = wall[n] >= 0 ? thickness * area[n] : 0;
    });
  });
  multigrid.prepare();
  Field<float> times(layout);
  multigrid.solve(masses, times, cycles);
  return times;
}

// Vortices count by Q of Hunt, Wray and Moin (1988), which is left out where strain prevails. Shear along the
// fins has no Q, but rolls up at a share of its vorticity (Michalke 1964). Shear across them does not [1/s2].
double squared_swirl(const mesh::FlowGrid& grid, const std::array<const Field<double>*, 3>& velocity,
                     const mesh::Counts& cell) {
  const Layout& layout = grid.partition.layout();
  const Index n = layout.at(cell[X], cell[Y], cell[Z]);
  const auto along_grid = [&](Axis of, Axis along) {
    const int global = grid.partition.owned().begin[along] + cell[along];
    if (!grid.grid[along].contains(global + 1)) return 0.0;
    return ((*velocity[of])[n + layout.stride(along)] - (*velocity[of])[n]) /
           grid.grid[along].node_gap(global, of == along);
  };
  const double shear = grid.metrics.slopes.empty() ? 0 : grid.metrics.slopes[cell[X] + 1];
  const auto slope = [&](Axis of, Axis along) {
    return along_grid(of, along) - (along == X ? shear * along_grid(of, Z) : 0);
  };
  double q = 0;
  for (const Axis axis : all_axes) {
    const Axis next = all_axes[(axis + 1) % all_axes.size()];
    q -= slope(axis, next) * slope(next, axis) + std::pow(slope(axis, axis), 2) / 2;
  }
  constexpr double roll_up_share = 0.19;
  return std::isfinite(q) ? std::max(q, 0.0) + std::pow(roll_up_share * (slope(X, Y) - slope(Y, X)), 2)
                          : INFINITY;
}

}  // namespace

double eddy_reynolds(const mesh::FlowGrid& grid, double density, const FlowState& state,
                     const mesh::Interval& extent, double passage) {
  // A wake can shed by itself, however short the core is, so sweeping shortens a life only so many times.
  constexpr double most_shortening = 3;
  const Layout& layout = grid.partition.layout();
  const Field<float> times = damping_times(grid, density, extent);
  std::array velocity{&state.velocity[X], &state.velocity[Y], &state.velocity[Z]};
  std::optional<ShearedFlow> sheared;
  if (!grid.metrics.slopes.empty()) velocity[Z] = &sheared.emplace(grid).true_velocity(state);
  std::vector<double> volumes(layout.size[X]);
  std::vector<double> squares(layout.size[X]);
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    const Index face = layout.at(i, j, k);
    const int global = grid.partition.owned().begin[X] + i;
    if (!holds(extent, grid.grid[X].centre(global)) || !(times[face] > 0)) return;
    const double life = times[face] / std::min(1 + times[face] / passage, most_shortening);
    const double volume = grid.grid[X].width(global) * grid.metrics.open_area[X][face];
    volumes[i] += volume;
    squares[i] += volume * life * life * squared_swirl(grid, velocity, {i, j, k});
  });
  std::array sums{std::reduce(squares.begin(), squares.end()), std::reduce(volumes.begin(), volumes.end())};
  grid.partition.sum(sums);
  return std::sqrt(sums[0] / sums[1]);
}

}  // namespace finflow::solver
