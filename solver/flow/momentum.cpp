#include "solver/flow/momentum.hpp"

#include <cmath>
#include <numeric>

#include "solver/linear/line_solver.hpp"

namespace finflow::solver {
namespace {

// The operator leaves the gains out, to stay symmetric; dividing the equation by the largest makes up for it.
[[gnu::always_inline]] inline float equation_scale(const mesh::Gains& gains) {
  return 1 / mesh::larger(mesh::larger(gains.in_plane(), gains.along_z()), 1.0F);
}

// Inlined, this loop is not vectorised.
[[gnu::noinline]] float sum_of_magnitudes(int count, const float* values) {
  return sum_over_values(count, [=](int n) { return std::abs(values[n]); });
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
      stencil_(grid.partition.layout(), true, convection == Convection::power_law) {
  for_each_plane(stencil_.layout, [&](int i) {
    std::fill_n(stencil_.sink.plane(i), stencil_.layout.plane, mesh::no_unknown);
  });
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

// What one pass over the equations of a component reads and writes.
struct MomentumEquations::Pass {
  Axis component;
  const FlowState& state;
  const Field<float>& source;
  Field<float>& unbalanced;
  // The rest serve a pass that linearises.
  Damping damping{};
  Field<float>* change = nullptr;
  Field<float>* response = nullptr;
  double* forces = nullptr;  // by plane
};

// A control volume is half of each of two cells, so its fluxes are the means of theirs.
void MomentumEquations::assemble_plane(Axis component, const FlowState& state, int i) {
  const Layout& layout = stencil_.layout;
  // One loop for all three axes keeps more of the memory's streams going.
  for_each_value(layout.plane,
                 [x = stencil_.flux[X].plane(i), y = stencil_.flux[Y].plane(i), z = stencil_.flux[Z].plane(i),
                  area = planes_of(metrics_.open_area, i), speed = planes_of(state.velocity, i),
                  next = layout.stride(component), half_density = density_ / 2](Index n) {
                   const auto mean_flux = [&](Axis axis) {
                     return half_density * (area[axis][n] * static_cast<float>(speed[axis][n]) +
                                            area[axis][n + next] * static_cast<float>(speed[axis][n + next]));
                   };
                   x[n] = mean_flux(X);
                   y[n] = mean_flux(Y);
                   z[n] = mean_flux(Z);
                 });
  if (convection_ != Convection::power_law) return;
  for (const Axis axis : all_axes) {
    for_each_value(layout.plane, [link = stencil_.link[axis].plane(i), flux = stencil_.flux[axis].plane(i),
                                  viscous = metrics_.friction[component].link[axis].plane(i)](Index n) {
      link[n] = power_law_link(viscous[n], flux[n]);
    });
  }
}

// Writes the unbalanced forces. For the linear system it scales them and sets the sinks, and for elimination
// it also factors the lines and does the forward half of a sweep from zero, while all is in registers.
template <Convection scheme, MomentumEquations::Depth depth>
[[gnu::flatten]] void MomentumEquations::balance_rows(const Pass& pass, const SingleWindow& velocity, int i,
                                                      bool follows) {
  const Layout& layout = stencil_.layout;
  const Axis component = pass.component;
  const mesh::Friction& friction = metrics_.friction[component];
  thread_local mesh::Scratch scratch;
  float* given = scratch.floats(layout.plane + 2 * layout.row);
  float* passed = given + layout.plane;
  float* change_below = passed + layout.row;
  std::fill_n(passed, layout.row, 1.0F);
  std::fill_n(change_below, layout.row, 0.0F);
  if (pass.source.empty()) {
    std::fill_n(given, layout.plane, 0.0F);
  } else {
    std::copy_n(pass.source.plane(i), layout.plane, given);
  }
  near_walls_[component].add_gains(stencil_, weights_[component], pass.state.velocity[component],
                                   friction.wall, i, given);

  const float* wall = drag_[component].plane(i);
  const mesh::Gains* gains = friction.gains.plane(i);
  const float* area = metrics_.open_area[component].plane(i);
  const double* pressure = pass.state.pressure.plane(i);
  const Index next = layout.stride(component);
  const Damping damping = pass.damping;
  float* unbalanced = pass.unbalanced.plane(i);
  float* sinks = stencil_.sink.plane(i);
  float* inverse_pivots = stencil_.inverse_pivot.plane(i);
  float* changes = depth == Depth::elimination ? pass.change->plane(i) : nullptr;
  const float* west = follows ? changes - layout.plane : wall;
  const float west_share = follows ? 1 : 0;
  for (int k = 0; k < layout.size[Z]; ++k) {
    const TransportRow<scheme, SingleWindow> transport(stencil_, weights_[component], velocity, i, k);
    for_each_in_row(layout.row, [=](Index j) {
      const Index n = transport.start + j;
      // 1 where there is no unknown, else 0. A comparison would let the compiler branch, and not vectorise.
      const float absent = (std::abs(wall[n]) - wall[n]) / (-2 * mesh::no_unknown);
      const float scale = depth == Depth::residual ? 1 : equation_scale(gains[n]);
      const float force =
          (1 - absent) * scale *
          (transport.gain(n, gains[n].in_plane(), gains[n].along_z()) - wall[n] * transport.window.value(n) +
           area[n] * static_cast<float>(pressure[n] - pressure[n + next]) + given[n]);
      if constexpr (depth != Depth::residual) {
        const StencilPlane<true>& faces = transport.stencil;
        const float in_plane = faces.below<X>(n) + faces.above<X>(n) + faces.below<Y>(n) + faces.above<Y>(n);
        const float along_z = faces.below<Z>(n) + faces.above<Z>(n) + wall[n];
        const float sink =
            (1 - absent) * (scale * wall[n] + damping.in_plane * in_plane + damping.along_z * along_z) +
            absent * mesh::no_unknown;
        if constexpr (depth == Depth::elimination) {
          const Pivot pivot = next_pivot(faces, LineSystem::smoothing, n, sink, passed[j]);
          changes[n] = change_below[j] = pivot.inverse * (force + west_share * faces.below<X>(n) * west[n] +
                                                          faces.below<Z>(n) * change_below[j]);
          inverse_pivots[n] = pivot.inverse;
          passed[j] = pivot.passed;
        }
        sinks[n] = sink;
      }
      unbalanced[n] = force;
    });
  }
}

// `follows` says that this thread has just done the plane before.
template <Convection scheme>
void MomentumEquations::process_plane(const Pass& pass, const SingleWindow& velocity, int i, bool follows) {
  const Layout& layout = stencil_.layout;
  if (pass.change == nullptr) {
    balance_rows<scheme, Depth::residual>(pass, velocity, i, false);
    return;
  }
  if (pass.response == nullptr && !layout.periodic_z()) {
    balance_rows<scheme, Depth::elimination>(pass, velocity, i, follows);
    substitute(StencilPlane<true>(stencil_, i), 0, layout.row_start(layout.size[Z] - 1),
               pass.change->plane(i));
  } else {
    // Responses and rings need the plane's whole system first.
    balance_rows<scheme, Depth::system>(pass, velocity, i, false);
    if (pass.response != nullptr) respond_plane(pass.component, i, pass.response->plane(i));
    factor_lines(stencil_, i, LineSystem::smoothing);
    relax_from_zero(stencil_, i, follows, pass.unbalanced, *pass.change);
  }
  pass.forces[i] =
      sum_of_magnitudes(layout.size[Z] * layout.row, pass.unbalanced.plane(i) + layout.row_start(0));
}

// Takes each plane on as soon as its faces are set, while they are still in cache.
void MomentumEquations::sweep(const Pass& pass) {
  const bool power_law = convection_ == Convection::power_law;
  for (const Axis axis : all_axes) {
    if (!power_law) stencil_.link[axis] = metrics_.friction[pass.component].link[axis].alias();
  }
  mesh::for_each_slab(stencil_.layout, 0, stencil_.layout.size[X], [&](int begin, int end) {
    // The next slab begins with these faces.
    assemble_plane(pass.component, pass.state, end - 1);
    if (begin == 0) assemble_plane(pass.component, pass.state, -1);
    mesh::wait_for_slabs();
    WindowSlider velocity(stencil_.layout, pass.state.velocity[pass.component]);
    for (int i = begin; i < end; ++i) {
      if (i < end - 1) assemble_plane(pass.component, pass.state, i);
      if (power_law) {
        process_plane<Convection::power_law>(pass, velocity.around(i), i, i > begin);
      } else {
        process_plane<Convection::third_order>(pass, velocity.around(i), i, i > begin);
      }
    }
  });
}

void MomentumEquations::find_residual(Axis component, const FlowState& state, const Field<float>& source,
                                      Field<float>& residual) {
  sweep({component, state, source, residual});
}

double MomentumEquations::linearise(Axis component, const FlowState& state, const Field<float>& source,
                                    const Damping& damping, Field<float>& rhs, Field<float>& change,
                                    Field<float>* response) {
  std::vector<double> forces(stencil_.layout.size[X]);
  sweep({component, state, source, rhs, damping, &change, response, forces.data()});
  return std::accumulate(forces.begin(), forces.end(), 0.0);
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
