#include "solver/flow/momentum.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "solver/linear/line_solver.hpp"

namespace finflow::solver {
namespace {

// The operator leaves the factors out, to stay symmetric. Dividing by the largest makes up for that.
[[gnu::always_inline]] inline float equation_scale(const mesh::DiffusionFactors& factors) {
  return 1 / mesh::larger(mesh::larger(factors.in_plane(), factors.along_z()), 1.0F);
}

// 1 where the drag is mesh::no_unknown, else 0. A comparison would branch, and the loop not vectorise.
[[gnu::always_inline]] inline float closed_mask(float drag) {
  return (std::abs(drag) - drag) / (-2 * mesh::no_unknown);
}

// The forces on one plane of control volumes [N].
struct PlaneForces {
  const float* drag;
  const mesh::DiffusionFactors* factors;
  const float* area;
  const double* pressure;
  Index next;  // from the cell behind a face to that ahead
  const float* source;

  template <class Row>
  [[gnu::always_inline]] [[nodiscard]] float residual(const Row& transport, Index n) const {
    const float inflow = transport.net_inflow(n, factors[n].in_plane(), factors[n].along_z());
    const float wall_shear = drag[n] * transport.window.value(n);
    const float pressure_force = area[n] * static_cast<float>(pressure[n] - pressure[n + next]);
    return inflow - wall_shear + pressure_force + source[n];
  }
};

// The sink of the linear system: the scaled drag, and the under-relaxation.
[[gnu::always_inline]] inline float damped_sink(const StencilPlane<true>& faces, Index n, float drag,
                                                float scale, const Damping& damping) {
  const float in_plane = faces.in_plane(n);
  const float along_z = faces.along_z(n) + drag;
  return scale * drag + damping.in_plane * in_plane + damping.along_z * along_z;
}

// The factorisation of a plane's z lines and the forward half of relax_from_zero(), row by row.
struct ForwardElimination {
  float* inverse_pivot;
  float* change;
  const float* west;    // the change of the plane before,
  float west_share;     // which counts only if that has been swept
  float* passed;        // by place in the row below; see Pivot
  float* change_below;  // likewise

  [[gnu::always_inline]] void step(const StencilPlane<true>& faces, Index n, Index j, float sink,
                                   float rhs) const {
    const Pivot pivot = next_pivot(faces, LineSystem::smoothing, n, sink, passed[j]);
    change[n] = change_below[j] = pivot.inverse * (rhs + west_share * faces.below<X>(n) * west[n] +
                                                   faces.below<Z>(n) * change_below[j]);
    inverse_pivot[n] = pivot.inverse;
    passed[j] = pivot.passed;
  }
};

Layout one_plane(Layout layout) {
  layout.size[X] = 1;
  return layout;
}

template <class... Values>
[[gnu::always_inline]] inline void prefetch_row(const Layout& layout, int k, const Values*... planes) {
  constexpr int line_bytes = 64;
  constexpr int into_second_cache = 2;
  const auto fetch = [&](const auto* row) {
    for (int j = 0; j < layout.row; j += line_bytes / sizeof(*row))
      __builtin_prefetch(row + j, 0, into_second_cache);
  };
  (fetch(planes + layout.row_start(k)), ...);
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
      layout_(grid.partition.layout()),
      stencil_(coupling == Coupling::time_step ? one_plane(layout_) : layout_, true) {
  if (!metrics_.slopes.empty()) shear_.emplace(grid);
  pointwise(stencil_.layout, std::tie(stencil_.sink), [](float& sink) { sink = mesh::no_unknown; });
  for (const Axis component : all_axes) {
    drag_[component] = metrics_.friction[component].wall.alias();
    weights_.emplace_back(grid.grid, grid.partition, component, convection, problem.high_order);
    near_walls_.emplace_back(metrics_.friction[component].wall_faces, layout_, weights_.back(), convection);
  }
}

void MomentumEquations::add_inertia(const mesh::FlowGrid& grid, double rate) {
  const Layout& layout = layout_;
  if (!std::exchange(has_inertia_, true)) drag_ = mesh::make_face_field<float>(layout);
  for (const Axis axis : all_axes) {
    // Times the mass area, this is the mass of a control volume times the rate.
    std::vector<double> factors(layout.size[axis]);
    for (int n = 0; n < layout.size[axis]; ++n)
      factors[n] =
          density_ * rate * grid.grid[axis].volume_width(grid.partition.owned().begin[axis] + n, true);
    pointwise(layout, std::tie(drag_[axis], metrics_.friction[axis].wall),
              [](float& drag, float wall) { drag = wall; });
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      const Index face = layout.at(i, j, k);
      drag_[axis][face] += static_cast<float>(factors[axis == X   ? i
                                                      : axis == Y ? j
                                                                  : k] *
                                              metrics_.mass_area[axis][face]);
    });
  }
}

const Field<double>& MomentumEquations::transported(Axis component, const FlowState& state) {
  return shear_ && component == Z ? shear_->true_velocity(state) : state.velocity[component];
}

void MomentumEquations::start_step_from(const FlowState& state, FaceField<float>& source) {
  for (const Axis axis : all_axes) {
    pointwise(layout_,
              std::tie(source[axis], drag_[axis], metrics_.friction[axis].wall, transported(axis, state)),
              [](float& force, float drag, float wall, double start) {
                force += (drag - wall) * static_cast<float>(start);
              });
  }
}

// What one pass over the equations of a component reads and writes.
struct MomentumEquations::Pass {
  Axis component;
  Stencil& stencil;
  const FlowState& state;
  const Field<double>& velocity;  // of that component
  const Field<float>& source;
  Field<float>& residual;
  // The rest serve a pass that linearises.
  Damping damping{};
  Field<float>* change = nullptr;
  Field<float>* response = nullptr;
  double* forces = nullptr;  // by plane
};

// A control volume is half of each of two cells, so its fluxes are the means of theirs.
void MomentumEquations::set_faces(const Pass& pass, int i) {
  const Axis component = pass.component;
  const Layout& layout = layout_;
  // One loop for all three axes keeps more of the memory's streams going.
  for_each_value(layout.plane, [x = pass.stencil.flux[X].plane(i), y = pass.stencil.flux[Y].plane(i),
                                z = pass.stencil.flux[Z].plane(i), area = planes_of(metrics_.mass_area, i),
                                speed = planes_of(pass.state.velocity, i), next = layout.stride(component),
                                half_density = density_ / 2](Index n) {
    const auto mean_flux = [&](Axis axis) {
      return half_density * (area[axis][n] * static_cast<float>(speed[axis][n]) +
                             area[axis][n + next] * static_cast<float>(speed[axis][n + next]));
    };
    x[n] = mean_flux(X);
    y[n] = mean_flux(Y);
    z[n] = mean_flux(Z);
  });
  mesh::find_viscous_links(metrics_, layout, component, i, pass.stencil.link);
  if (convection_ != Convection::power_law) return;
  for (const Axis axis : all_axes) {
    for_each_value(layout.plane,
                   [link = pass.stencil.link[axis].plane(i), flux = pass.stencil.flux[axis].plane(i)](
                       Index n) { link[n] = power_law_link(link[n], flux[n]); });
  }
}

// Takes plane i as far as `stage`. One loop does all stages, while their inputs are in registers.
template <Convection scheme, MomentumEquations::Stage stage>
[[gnu::flatten]] void MomentumEquations::balance_rows(const Pass& pass, const SingleWindow& velocity, int i,
                                                      bool west_swept) {
  const Layout& layout = layout_;
  const Axis component = pass.component;
  const mesh::Friction& friction = metrics_.friction[component];
  thread_local mesh::Scratch scratch;
  float* source = scratch.floats(layout.plane + 2 * layout.row);
  float* passed = source + layout.plane;
  float* change_below = passed + layout.row;
  std::fill_n(passed, layout.row, 1.0F);
  std::fill_n(change_below, layout.row, 0.0F);
  if (pass.source.empty()) {
    std::fill_n(source, layout.plane, 0.0F);
  } else {
    std::copy_n(pass.source.plane(i), layout.plane, source);
  }
  near_walls_[component].add_to_residuals(pass.stencil, weights_[component], pass.velocity, friction.wall, i,
                                          source);
  add_mixed_diffusion(layout, friction.diagonal, pass.velocity, i, source);
  if (shear_ && component == X) shear_->add_pressure_force(pass.state.pressure, i, source);

  const PlaneForces forces{.drag = drag_[component].plane(i),
                           .factors = friction.factors.plane(i),
                           .area = metrics_.open_area[component].plane(i),
                           .pressure = pass.state.pressure.plane(i),
                           .next = layout.stride(component),
                           .source = source};
  float* change = stage == Stage::elimination ? pass.change->plane(i) : nullptr;
  const ForwardElimination elimination{.inverse_pivot = pass.stencil.inverse_pivot.plane(i),
                                       .change = change,
                                       .west = west_swept ? change - layout.plane : forces.drag,
                                       .west_share = west_swept ? 1.0F : 0.0F,
                                       .passed = passed,
                                       .change_below = change_below};
  const Damping damping = pass.damping;
  float* residuals = pass.residual.plane(i);
  float* sinks = pass.stencil.sink.plane(i);
  for (int k = 0; k < layout.size[Z]; ++k) {
    if (coupling_ == Coupling::time_step) {
      // These come in bursts of a plane, which are too short for the processor to foresee.
      prefetch_row(
          layout, k, friction.factors.plane(i + 1), drag_[component].plane(i + 1), pass.source.plane(i + 1),
          pass.change->plane(i + 1), pass.state.pressure.plane(std::min(i + 2, layout.size[X])),
          metrics_.open_area[component].plane(i + 2), pass.velocity.plane(std::min(i + 3, layout.size[X])));
    }
    const TransportRow<scheme, SingleWindow> transport(pass.stencil, weights_[component], velocity, i, k);
    for_each_in_row(layout.row, [=](Index j) {
      const Index n = transport.start + j;
      const float closed = closed_mask(forces.drag[n]);
      const float scale = stage == Stage::residual ? 1 : equation_scale(forces.factors[n]);
      const float residual = (1 - closed) * scale * forces.residual(transport, n);
      if constexpr (stage != Stage::residual) {
        const float sink = (1 - closed) * damped_sink(transport.stencil, n, forces.drag[n], scale, damping) +
                           closed * mesh::no_unknown;
        if constexpr (stage == Stage::elimination) elimination.step(transport.stencil, n, j, sink, residual);
        sinks[n] = sink;
      }
      residuals[n] = residual;
    });
  }
}

// `west_swept` says that this thread has just done the plane before.
template <Convection scheme>
void MomentumEquations::process_plane(const Pass& pass, const SingleWindow& velocity, int i,
                                      bool west_swept) {
  const Layout& layout = layout_;
  if (pass.change == nullptr) {
    balance_rows<scheme, Stage::residual>(pass, velocity, i, false);
    return;
  }
  if (pass.response == nullptr && !layout.periodic_z()) {
    balance_rows<scheme, Stage::elimination>(pass, velocity, i, west_swept);
    substitute(StencilPlane<true>(pass.stencil, i), 0, layout.row_start(layout.size[Z] - 1),
               pass.change->plane(i));
  } else {
    // Responses and rings need the plane's whole system first.
    balance_rows<scheme, Stage::system>(pass, velocity, i, false);
    if (pass.response != nullptr) find_response(pass, i);
    factor_lines(pass.stencil, i, LineSystem::smoothing);
    relax_from_zero(pass.stencil, i, west_swept, pass.residual, *pass.change);
  }
  if (pass.forces != nullptr)
    pass.forces[i] =
        sum_of_magnitudes(layout.size[Z] * layout.row, pass.residual.plane(i) + layout.row_start(0));
}

void MomentumEquations::process_plane(const Pass& pass, const SingleWindow& velocity, int i,
                                      bool west_swept) {
  if (convection_ == Convection::power_law) {
    process_plane<Convection::power_law>(pass, velocity, i, west_swept);
  } else {
    process_plane<Convection::third_order>(pass, velocity, i, west_swept);
  }
}

// Takes each plane on as soon as its faces are set, while they are still in cache.
void MomentumEquations::sweep(const Pass& pass) {
  mesh::for_each_slab(layout_, 0, layout_.size[X], [&](int begin, int end) {
    // The next slab begins with these faces.
    set_faces(pass, end - 1);
    if (begin == 0) set_faces(pass, -1);
    mesh::wait_for_slabs();
    thread_local mesh::Scratch room;
    WindowSlider velocity(layout_, pass.velocity, room);
    for (int i = begin; i < end; ++i) {
      if (i < end - 1) set_faces(pass, i);
      process_plane(pass, velocity.around(i), i, i > begin);
    }
  });
}

void MomentumEquations::march(const FlowState& state, const FaceField<float>& source, const Damping& damping,
                              FaceField<float>& change, FaceField<float>* response) {
  while (plane_systems_.size() < all_axes.size() * omp_get_max_threads()) {
    plane_systems_.push_back({Stencil(stencil_.layout, true), Field<float>(stencil_.layout)});
    std::fill_n(plane_systems_.back().stencil.sink.plane(0), layout_.plane, mesh::no_unknown);
  }
  const std::array<const Field<double>*, 3> velocity{&transported(X, state), &transported(Y, state),
                                                     &transported(Z, state)};
  mesh::for_each_slab(layout_, 0, layout_.size[X], [&](int begin, int end) {
    thread_local std::array<mesh::Scratch, 3> room;
    std::vector<std::pair<Pass, WindowSlider>> passes;
    for (const Axis axis : all_axes) {
      PlaneSystem& system = plane_systems_[all_axes.size() * omp_get_thread_num() + axis];
      passes.emplace_back(Pass{axis, system.stencil, state, *velocity[axis], source[axis], system.rhs,
                               damping, &change[axis], response != nullptr ? &(*response)[axis] : nullptr},
                          WindowSlider(layout_, *velocity[axis], room[axis]));
    }
    for (int i = begin - 1; i < end; ++i) {
      for (auto& [pass, slider] : passes) {
        pass.stencil.move_to(i);
        pass.residual.renumber(i);
        set_faces(pass, i);
        if (i < begin) continue;
        process_plane(pass, slider.around(i), i, i > begin);
        couple_lines(pass.stencil, i, i > begin, pass.residual, *pass.change);
      }
    }
  });
}

void MomentumEquations::find_residual(Axis component, const FlowState& state, const Field<float>& source,
                                      Field<float>& residual) {
  sweep({component, stencil_, state, transported(component, state), source, residual});
}

double MomentumEquations::linearise(Axis component, const FlowState& state, const Field<float>& source,
                                    const Damping& damping, Field<float>& rhs, Field<float>& change,
                                    Field<float>* response) {
  std::vector<double> forces(layout_.size[X]);
  sweep({component, stencil_, state, transported(component, state), source, rhs, damping, &change, response,
         forces.data()});
  return std::accumulate(forces.begin(), forces.end(), 0.0);
}

void MomentumEquations::find_response(const Pass& pass, int i) {
  const Axis component = pass.component;
  float* response = pass.response->plane(i);
  const int count = layout_.plane;
  const mesh::Friction& friction = metrics_.friction[component];
  const float* area = metrics_.open_area[component].plane(i);
  for_each_value(count, [=, factors = friction.factors.plane(i)](Index n) {
    response[n] = area[n] * equation_scale(factors[n]);
  });
  if (coupling_ == Coupling::textbook) {
    // SIMPLE holds the neighbours still.
    for_each_value(count, [=, faces = StencilPlane<true>(pass.stencil, i)](Index n) {
      const float diagonal = faces.sink[n] + faces.below<X>(n) + faces.above<X>(n) + faces.below<Y>(n) +
                             faces.above<Y>(n) + faces.below<Z>(n) + faces.above<Z>(n);
      const float velocity = response[n] / diagonal;
      response[n] = faces.sink[n] >= 0 ? velocity : 0.0F;
    });
  } else {
    // SIMPLEC lets those along x and y move alike; along z the profile is solved for.
    factor_lines(pass.stencil, i, LineSystem::isolated);
    solve_lines(pass.stencil, i, response);
  }
  for_each_value(count, [=, density = density_, mass_area = metrics_.mass_area[component].plane(i)](Index n) {
    response[n] *= density * mass_area[n];
  });
}

}  // namespace finflow::solver
