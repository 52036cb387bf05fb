#include "solver/linear/stencil.hpp"

#include "solver/linear/line_solver.hpp"

namespace finflow::solver {
namespace {

template <class Plane>
[[gnu::always_inline]] inline void residual_of(const Plane plane, int count, const float* rhs,
                                               const float* west, const float* x, const float* east,
                                               float* residual) {
  const Index row = plane.stride[Z];
  for_each_value(count, [=](Index n) {
    const float own = x[n];
    const float sum =
        rhs[n] - plane.sink[n] * own + plane.template below<X>(n) * (west[n] - own) +
        plane.template above<X>(n) * (east[n] - own) + plane.template below<Y>(n) * (x[n - 1] - own) +
        plane.template above<Y>(n) * (x[n + 1] - own) + plane.template below<Z>(n) * (x[n - row] - own) +
        plane.template above<Z>(n) * (x[n + row] - own);
    residual[n] = plane.sink[n] >= 0 ? sum : 0.0F;
  });
}

void sweep_slab(const Stencil& stencil, const Field<float>& rhs, Field<float>& x, Sweep sweep, int begin,
                int end) {
  const int count = stencil.layout.plane;
  // Copies of the planes that other threads are about to change make the result repeatable.
  thread_local mesh::Scratch scratch;
  float* change = scratch.floats(std::size_t{3} * count);
  float* before = change + count;
  float* after = before + count;
  std::copy_n(x.plane(begin - 1), count, before);
  std::copy_n(x.plane(end), count, after);
  mesh::wait_for_slabs();
  for (int step = 0; step < end - begin; ++step) {
    const int i = sweep == Sweep::downstream ? begin + step : end - 1 - step;
    with_plane(stencil, i, [&](const auto plane) {
      float* values = x.plane(i);
      residual_of(plane, count, rhs.plane(i), i == begin ? before : x.plane(i - 1), values,
                  i == end - 1 ? after : x.plane(i + 1), change);
      solve_plane(plane, stencil.layout, change);
      for_each_value(count, [=](int n) { values[n] += change[n]; });
    });
  }
}

}  // namespace

Stencil::Stencil(const Layout& cells, bool with_flux, bool own_links)
    : layout(cells), sink(cells), inverse_pivot(cells) {
  if (own_links) link = mesh::make_face_field<float>(cells);
  if (cells.periodic_z()) ring_response = Field<float>(cells);
  if (with_flux) flux = mesh::make_face_field<float>(cells);
}

void factor_lines(Stencil& stencil) {
  for_each_plane(stencil.layout, [&](int i) { factor_lines(stencil, i, LineSystem::smoothing); });
}

void factor_lines(Stencil& stencil, int i, LineSystem system) {
  thread_local mesh::Scratch scratch;
  float* passed = scratch.floats(stencil.layout.row);
  with_plane(stencil, i, [&](const auto plane) {
    factor_plane(plane, stencil.layout, system, stencil.inverse_pivot.plane(i), passed);
    if (stencil.layout.periodic_z())
      close_rings(plane, stencil.layout, system, stencil.inverse_pivot.plane(i),
                  stencil.ring_response.plane(i));
  });
}

void relax_from_zero(const Stencil& stencil, int i, bool follows, const Field<float>& rhs, Field<float>& x) {
  with_plane(stencil, i, [&](const auto plane) {
    const float* source = rhs.plane(i);
    const float* west = x.plane(i - 1);
    float* values = x.plane(i);
    if (follows) {
      for_each_value(stencil.layout.plane,
                     [=](Index n) { values[n] = source[n] + plane.template below<X>(n) * west[n]; });
    } else {
      std::copy_n(source, stencil.layout.plane, values);
    }
    solve_plane(plane, stencil.layout, values);
  });
}

void solve_lines(const Stencil& stencil, int i, float* values) {
  with_plane(stencil, i, [&](const auto plane) { solve_plane(plane, stencil.layout, values); });
}

void plane_residual(const Stencil& stencil, int i, const Field<float>& rhs, const Field<float>& x,
                    float* residual) {
  with_plane(stencil, i, [&](const auto plane) {
    residual_of(plane, stencil.layout.plane, rhs.plane(i), x.plane(i - 1), x.plane(i), x.plane(i + 1),
                residual);
  });
}

void relax(const Stencil& stencil, const Field<float>& rhs, Field<float>& x, Sweep sweep) {
  mesh::for_each_slab(stencil.layout, 0, stencil.layout.size[X], [&](int begin, int end) {
    if (sweep == Sweep::from_zero) {
      for (int i = begin; i < end; ++i) relax_from_zero(stencil, i, i > begin, rhs, x);
    } else {
      sweep_slab(stencil, rhs, x, sweep, begin, end);
    }
  });
}

}  // namespace finflow::solver
