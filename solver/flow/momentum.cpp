#include "solver/flow/momentum.hpp"

#include <cmath>

namespace finflow::solver {
namespace {

// The operator leaves the gains out, to stay symmetric; dividing the equation by the largest makes up for it.
[[gnu::always_inline]] inline float equation_scale(float gain_in_plane, float gain_along_z) {
  return 1 / mesh::larger(mesh::larger(gain_in_plane, gain_along_z), 1.0F);
}

}  // namespace

FaceField<float> body_forces(const mesh::FlowGrid& grid, const FlowProblem& problem) {
  const Layout& layout = grid.partition.layout();
  FaceField<float> forces = mesh::make_face_field<float>(layout);
  for (const Axis axis : all_axes) {
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      const mesh::Counts cell{i, j, k};
      const double volume =
          grid.metrics.open_area[axis][layout.at(i, j, k)] *
          grid.grid[axis].volume_width(grid.partition.owned().begin[axis] + cell[axis], true);
      forces[axis][layout.at(i, j, k)] = static_cast<float>(
          volume * problem.force(axis, node_position(grid.grid, grid.partition, axis, cell)));
    });
  }
  return forces;
}

MomentumEquations::MomentumEquations(const mesh::FlowGrid& grid, const FlowProblem& problem,
                                     Convection convection)
    : partition_(grid.partition),
      metrics_(grid.metrics),
      density_(static_cast<float>(problem.density)),
      convection_(convection),
      no_source_(partition_.layout().plane) {
  for (const Axis component : all_axes) {
    weights_.emplace_back(grid.grid, partition_, component, convection, problem.high_order);
    near_walls_.emplace_back(metrics_.friction[component].wall_faces, partition_.layout(), weights_.back(),
                             convection);
  }
}

double MomentumEquations::linearise(Axis component, const FlowState& state, const FaceField<float>& mass_flux,
                                    const Field<float>& source, const Damping* damping, Stencil& stencil,
                                    Field<float>& residual) const {
  assemble_faces(component, mass_flux, stencil);
  return sum_over_planes(stencil.layout, [&](int i) {
    const float* given = source.empty() ? no_source_.data() : source.plane(i);
    if (convection_ == Convection::power_law) {
      balance_plane<Convection::power_law>(component, state, given, i, stencil, residual.plane(i));
    } else {
      balance_plane<Convection::third_order>(component, state, given, i, stencil, residual.plane(i));
    }
    return damping != nullptr ? complete_plane(component, *damping, i, stencil, residual.plane(i)) : 0;
  });
}

// A control volume is half of each of two cells, so its fluxes are the means of theirs.
void MomentumEquations::assemble_faces(Axis component, const FaceField<float>& mass_flux,
                                       Stencil& stencil) const {
  const Layout& layout = stencil.layout;
  const Index next = layout.stride(component);
  for_each_plane(layout, -1, layout.size[X], [&](int i) {
    for (const Axis axis : all_axes) {
      const float* cell_flux = mass_flux[axis].plane(i);
      const float* viscous = metrics_.friction[component].link[axis].plane(i);
      float* flux = stencil.flux[axis].plane(i);
      float* link = stencil.link[axis].plane(i);
      for_each_value(layout.plane, [=](Index n) { flux[n] = (cell_flux[n] + cell_flux[n + next]) / 2; });
      if (convection_ == Convection::power_law) {
        for_each_value(layout.plane, [=](Index n) { link[n] = power_law_link(viscous[n], flux[n]); });
      } else {
        std::copy_n(viscous, layout.plane, link);
      }
    }
  });
}

template <Convection scheme>
void MomentumEquations::balance_plane(Axis component, const FlowState& state, const float* source, int i,
                                      const Stencil& stencil, float* unbalanced) const {
  const mesh::Friction& friction = metrics_.friction[component];
  const TransportPlane<scheme, float> transport(stencil, weights_[component], state.velocity[component], i);
  const float* wall = friction.wall.plane(i);
  const float* gain_in_plane = friction.gain_in_plane.plane(i);
  const float* gain_along_z = friction.gain_along_z.plane(i);
  const float* area = metrics_.open_area[component].plane(i);
  const double* pressure = state.pressure.plane(i);
  const Index next = stencil.layout.stride(component);
  for_each_value(stencil.layout.plane, [=](Index n) {
    const float force = transport.gain(n, gain_in_plane[n], gain_along_z[n]) -
                        wall[n] * static_cast<float>(transport.value[n]) +
                        area[n] * static_cast<float>(pressure[n] - pressure[n + next]) + source[n];
    unbalanced[n] = wall[n] >= 0 ? force : 0.0F;
  });
  near_walls_[component].add_gains(stencil, weights_[component], state.velocity[component], friction.wall, i,
                                   unbalanced);
}

double MomentumEquations::complete_plane(Axis component, const Damping& damping, int i, Stencil& stencil,
                                         float* unbalanced) const {
  const Layout& layout = stencil.layout;
  const mesh::Friction& friction = metrics_.friction[component];
  const float* wall = friction.wall.plane(i);
  const float* gain_in_plane = friction.gain_in_plane.plane(i);
  const float* gain_along_z = friction.gain_along_z.plane(i);
  float* sink = stencil.sink.plane(i);
  return sum_over_values(layout.plane, [=, faces = StencilPlane<true>(stencil, i)](Index n) {
    const float scale = equation_scale(gain_in_plane[n], gain_along_z[n]);
    const float in_plane = faces.below<X>(n) + faces.above<X>(n) + faces.below<Y>(n) + faces.above<Y>(n);
    const float along_z = faces.below<Z>(n) + faces.above<Z>(n) + wall[n];
    const float damped = scale * wall[n] + damping.in_plane * in_plane + damping.along_z * along_z;
    const float force = unbalanced[n];
    sink[n] = wall[n] >= 0 ? damped : mesh::no_unknown;
    unbalanced[n] = scale * force;
    return std::abs(force);
  });
}

void MomentumEquations::pressure_response(Axis component, bool consistent, Stencil& stencil,
                                          Field<float>& response) const {
  const Layout& layout = stencil.layout;
  const mesh::Friction& friction = metrics_.friction[component];
  if (consistent) factor_lines(stencil, LineSystem::isolated);
  for_each_plane(layout, [&](int i) {
    const float* area = metrics_.open_area[component].plane(i);
    float* values = response.plane(i);
    for_each_value(layout.plane,
                   [=, in_plane = friction.gain_in_plane.plane(i), along_z = friction.gain_along_z.plane(i)](
                       Index n) { values[n] = area[n] * equation_scale(in_plane[n], along_z[n]); });
    if (consistent) {
      solve_lines(stencil, i, values);
    } else {
      for_each_value(layout.plane, [=, faces = StencilPlane<true>(stencil, i)](Index n) {
        const float diagonal = faces.sink[n] + faces.below<X>(n) + faces.above<X>(n) + faces.below<Y>(n) +
                               faces.above<Y>(n) + faces.below<Z>(n) + faces.above<Z>(n);
        const float velocity = values[n] / diagonal;
        values[n] = faces.sink[n] >= 0 ? velocity : 0.0F;
      });
    }
    for_each_value(layout.plane, [=, density = density_](Index n) { values[n] *= density * area[n]; });
  });
  partition_.exchange(response);
}

}  // namespace finflow::solver
