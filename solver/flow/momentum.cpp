#include "solver/flow/momentum.hpp"

#include <cmath>
#include <numeric>

namespace finflow::solver {
namespace {

// The operator leaves the gains out, to stay symmetric; dividing the equation by the largest makes up for it.
[[gnu::always_inline]] inline float equation_scale(const mesh::Gains& gains) {
  return 1 / mesh::larger(mesh::larger(gains.in_plane(), gains.along_z()), 1.0F);
}

}  // namespace

FaceField<float> over_volumes(const mesh::FlowGrid& grid,
                              const std::function<double(int, const mesh::Point&)>& density) {
  const Layout& layout = grid.partition.layout();
  FaceField<float> totals = mesh::make_face_field<float>(layout);
  for (const Axis axis : all_axes) {
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      const mesh::Counts cell{i, j, k};
      const double volume =
          grid.metrics.open_area[axis][layout.at(i, j, k)] *
          grid.grid[axis].volume_width(grid.partition.owned().begin[axis] + cell[axis], true);
      totals[axis][layout.at(i, j, k)] =
          static_cast<float>(volume * density(axis, node_position(grid.grid, grid.partition, axis, cell)));
    });
  }
  return totals;
}

MomentumEquations::MomentumEquations(const mesh::FlowGrid& grid, const FlowProblem& problem,
                                     Convection convection, Coupling coupling)
    : metrics_(grid.metrics),
      density_(static_cast<float>(problem.density)),
      convection_(convection),
      coupling_(coupling),
      stencil_(grid.partition.layout(), true, convection == Convection::power_law),
      no_source_(grid.partition.layout().plane) {
  for (const Axis component : all_axes) {
    drag_[component] = metrics_.friction[component].wall.alias();
    weights_.emplace_back(grid.grid, grid.partition, component, convection, problem.high_order);
    near_walls_.emplace_back(metrics_.friction[component].wall_faces, stencil_.layout, weights_.back(),
                             convection);
  }
}

void MomentumEquations::add_inertia(const mesh::FlowGrid& grid, double rate) {
  drag_ = over_volumes(grid, [&](int, const mesh::Point&) { return density_ * rate; });
  for_each_plane(stencil_.layout, [&](int i) {
    for (const Axis axis : all_axes) {
      for_each_value(stencil_.layout.plane,
                     [drag = drag_[axis].plane(i), wall = metrics_.friction[axis].wall.plane(i)](int n) {
                       drag[n] += wall[n];
                     });
    }
  });
}

void MomentumEquations::start_step_from(const FlowState& state, FaceField<float>& source) const {
  for_each_plane(stencil_.layout, [&](int i) {
    for (const Axis axis : all_axes) {
      for_each_value(stencil_.layout.plane, [force = source[axis].plane(i), drag = drag_[axis].plane(i),
                                             wall = metrics_.friction[axis].wall.plane(i),
                                             velocity = state.velocity[axis].plane(i)](int n) {
        force[n] += (drag[n] - wall[n]) * static_cast<float>(velocity[n]);
      });
    }
  });
}

// Calls work(i, follows) for each plane as soon as its faces are set, while they are still in cache.
// `follows` says that this thread has just done the plane before.
template <class Work>
void MomentumEquations::for_each_assembled_plane(Axis component, const FlowState& state, const Work& work) {
  for (const Axis axis : all_axes) {
    if (convection_ != Convection::power_law)
      stencil_.link[axis] = metrics_.friction[component].link[axis].alias();
  }
  mesh::for_each_slab(stencil_.layout, 0, stencil_.layout.size[X], [&](int begin, int end) {
    // The next slab begins with these faces.
    assemble_plane(component, state, end - 1);
    if (begin == 0) assemble_plane(component, state, -1);
    mesh::wait_for_slabs();
    for (int i = begin; i < end; ++i) {
      if (i < end - 1) assemble_plane(component, state, i);
      work(i, i > begin);
    }
  });
}

void MomentumEquations::find_residual(Axis component, const FlowState& state, const Field<float>& source,
                                      Field<float>& residual) {
  for_each_assembled_plane(
      component, state, [&](int i, bool) { balance_plane(component, state, source, i, residual.plane(i)); });
}

double MomentumEquations::linearise(Axis component, const FlowState& state, const Field<float>& source,
                                    const Damping& damping, Field<float>& rhs, Field<float>& change,
                                    Field<float>* response) {
  std::vector<double> forces(stencil_.layout.size[X]);
  for_each_assembled_plane(component, state, [&](int i, bool follows) {
    balance_plane(component, state, source, i, rhs.plane(i));
    forces[i] = complete_plane(component, damping, i, rhs.plane(i));
    if (response != nullptr) respond_plane(component, i, response->plane(i));
    factor_lines(stencil_, i, LineSystem::smoothing);
    relax_from_zero(stencil_, i, follows, rhs, change);
  });
  return std::accumulate(forces.begin(), forces.end(), 0.0);
}

// A control volume is half of each of two cells, so its fluxes are the means of theirs.
void MomentumEquations::assemble_plane(Axis component, const FlowState& state, int i) {
  const Layout& layout = stencil_.layout;
  for (const Axis axis : all_axes) {
    float* flux = stencil_.flux[axis].plane(i);
    for_each_value(layout.plane,
                   [=, area = metrics_.open_area[axis].plane(i), speed = state.velocity[axis].plane(i),
                    next = layout.stride(component), half_density = density_ / 2](Index n) {
                     flux[n] = half_density * (area[n] * static_cast<float>(speed[n]) +
                                               area[n + next] * static_cast<float>(speed[n + next]));
                   });
    if (convection_ != Convection::power_law) continue;
    for_each_value(layout.plane, [=, link = stencil_.link[axis].plane(i),
                                  viscous = metrics_.friction[component].link[axis].plane(i)](Index n) {
      link[n] = power_law_link(viscous[n], flux[n]);
    });
  }
}

void MomentumEquations::balance_plane(Axis component, const FlowState& state, const Field<float>& source,
                                      int i, float* unbalanced) const {
  const mesh::Friction& friction = metrics_.friction[component];
  const Field<double>& velocity = state.velocity[component];
  const float* given = source.empty() ? no_source_.data() : source.plane(i);
  const float* wall = drag_[component].plane(i);
  const mesh::Gains* gains = friction.gains.plane(i);
  const float* area = metrics_.open_area[component].plane(i);
  const double* pressure = state.pressure.plane(i);
  const Index next = stencil_.layout.stride(component);
  const auto balance = [=, count = stencil_.layout.plane](const auto transport) {
    for_each_value(count, [=](Index n) {
      const float force = transport.gain(n, gains[n].in_plane(), gains[n].along_z()) -
                          wall[n] * static_cast<float>(transport.value[n]) +
                          area[n] * static_cast<float>(pressure[n] - pressure[n + next]) + given[n];
      unbalanced[n] = wall[n] >= 0 ? force : 0.0F;
    });
  };
  if (convection_ == Convection::power_law) {
    balance(TransportPlane<Convection::power_law, float>(stencil_, weights_[component], velocity, i));
  } else {
    balance(TransportPlane<Convection::third_order, float>(stencil_, weights_[component], velocity, i));
    near_walls_[component].add_gains(stencil_, weights_[component], velocity, friction.wall, i, unbalanced);
  }
}

double MomentumEquations::complete_plane(Axis component, const Damping& damping, int i, float* unbalanced) {
  const mesh::Friction& friction = metrics_.friction[component];
  const float* wall = drag_[component].plane(i);
  const mesh::Gains* gains = friction.gains.plane(i);
  float* sink = stencil_.sink.plane(i);
  return sum_over_values(stencil_.layout.plane, [=, faces = StencilPlane<true>(stencil_, i)](Index n) {
    const float scale = equation_scale(gains[n]);
    const float in_plane = faces.below<X>(n) + faces.above<X>(n) + faces.below<Y>(n) + faces.above<Y>(n);
    const float along_z = faces.below<Z>(n) + faces.above<Z>(n) + wall[n];
    const float damped = scale * wall[n] + damping.in_plane * in_plane + damping.along_z * along_z;
    const float force = unbalanced[n];
    sink[n] = wall[n] >= 0 ? damped : mesh::no_unknown;
    unbalanced[n] = scale * force;
    return std::abs(force);
  });
}

void MomentumEquations::respond_plane(Axis component, int i, float* response) {
  const int count = stencil_.layout.plane;
  const mesh::Friction& friction = metrics_.friction[component];
  const float* area = metrics_.open_area[component].plane(i);
  for_each_value(count, [=, gains = friction.gains.plane(i)](Index n) {
    response[n] = area[n] * equation_scale(gains[n]);
  });
  if (coupling_ == Coupling::textbook) {
    // SIMPLE holds the neighbours still.
    for_each_value(count, [=, faces = StencilPlane<true>(stencil_, i)](Index n) {
      const float diagonal = faces.sink[n] + faces.below<X>(n) + faces.above<X>(n) + faces.below<Y>(n) +
                             faces.above<Y>(n) + faces.below<Z>(n) + faces.above<Z>(n);
      const float velocity = response[n] / diagonal;
      response[n] = faces.sink[n] >= 0 ? velocity : 0.0F;
    });
  } else {
    // SIMPLEC lets those along x and y move alike; along z the profile is solved for.
    factor_lines(stencil_, i, LineSystem::isolated);
    solve_lines(stencil_, i, response);
  }
  for_each_value(count, [=, density = density_](Index n) { response[n] *= density * area[n]; });
}

}  // namespace finflow::solver
