#include "solver/linear/stencil.hpp"

#include <cmath>
#include <utility>

#include "solver/linear/line_solver.hpp"

namespace finflow::solver {
namespace {

// Calls work with a StencilPlane of the kind that suits the stencil.
template <class Work>
void with_plane(const Stencil& stencil, int i, const Work& work) {
  if (stencil.convects()) {
    work(StencilPlane<true>(stencil, i));
  } else {
    work(StencilPlane<false>(stencil, i));
  }
}

// A plane of x, and those on either side.
struct Neighbourhood {
  const float* west;
  const float* own;
  const float* east;
};

// rhs - A x. Finite, but meaningless where there is no unknown.
template <class Plane>
[[gnu::always_inline]] inline float residual_at(const Plane& plane, const float* rhs, const Neighbourhood& x,
                                                Index n) {
  const Index row = plane.stride[Z];
  const float own = x.own[n];
  return rhs[n] - plane.sink[n] * own + plane.template below<X>(n) * (x.west[n] - own) +
         plane.template above<X>(n) * (x.east[n] - own) + plane.template below<Y>(n) * (x.own[n - 1] - own) +
         plane.template above<Y>(n) * (x.own[n + 1] - own) +
         plane.template below<Z>(n) * (x.own[n - row] - own) +
         plane.template above<Z>(n) * (x.own[n + row] - own);
}

template <class Plane>
[[gnu::always_inline]] inline void residual_of(const Plane plane, int count, const float* rhs,
                                               const Neighbourhood x, float* residual) {
  for_each_value(count, [=](Index n) {
    const float sum = residual_at(plane, rhs, x, n);
    residual[n] = plane.sink[n] >= 0 ? sum : 0.0F;
  });
}

// Solves a plane's lines for their residuals, and adds that to `values`. `change` is room for a plane, with a
// row of zeros before its first row and behind its last.
template <class Plane>
[[gnu::flatten]] void relax_plane(const Plane plane, const Layout& layout, const float* rhs,
                                  const Neighbourhood x, float* change, float* values) {
  if (layout.periodic_z()) {
    residual_of(plane, layout.plane, rhs, x, change);
    solve_plane(plane, layout, change);
    for_each_value(layout.plane, [=](int n) { values[n] += change[n]; });
    return;
  }
  const Index row = layout.row;
  const Index end = layout.row_start(layout.size[Z]);
  for (Index start = 0; start < end; start += row) {
    for_each_in_row(layout.row, [=](Index j) {
      const Index n = start + j;
      change[n] = eliminated(plane, n, residual_at(plane, rhs, x, n), change);
    });
  }
  for (Index start = end - row; start >= 0; start -= row) {
    for_each_in_row(layout.row, [=](Index j) {
      const Index n = start + j;
      change[n] += from_above(plane, n, change);
      values[n] += change[n];
    });
  }
}

void sweep_slab(const Stencil& stencil, const Field<float>& rhs, Field<float>& x, Sweep sweep, int begin,
                int end) {
  const Layout& layout = stencil.layout;
  const int count = layout.plane;
  const int margin = 2 * layout.row;
  thread_local mesh::Scratch scratch;
  float* before = scratch.floats(std::size_t{3} * (count + margin));
  float* after = before + count;
  float* change = after + count + margin;
  std::fill_n(change - margin, margin, 0.0F);
  std::fill_n(change + layout.row_start(layout.size[Z]), layout.row, 0.0F);
  // Copies of the planes that other threads are about to change make the result repeatable.
  std::copy_n(x.plane(begin - 1), count, before);
  std::copy_n(x.plane(end), count, after);
  mesh::wait_for_slabs();
  for (int step = 0; step < end - begin; ++step) {
    const int i = sweep == Sweep::downstream ? begin + step : end - 1 - step;
    const Neighbourhood around{i == begin ? before : x.plane(i - 1), x.plane(i),
                               i == end - 1 ? after : x.plane(i + 1)};
    with_plane(stencil, i, [&](const auto plane) {
      relax_plane(plane, layout, rhs.plane(i), around, change, x.plane(i));
    });
  }
}

}  // namespace

Stencil::Stencil(const Layout& cells, bool with_flux)
    : layout(cells), link(mesh::make_face_field<float>(cells)), sink(cells), inverse_pivot(cells) {
  if (cells.periodic_z()) ring_response = Field<float>(cells);
  if (with_flux) flux = mesh::make_face_field<float>(cells);
}

void Stencil::move_to(int i) {
  for (FaceField<float>* faces : {&link, &flux}) {
    for (Field<float>& field : *faces) field.renumber(i);
  }
  for (Field<float>* field : {&sink, &inverse_pivot, &ring_response}) field->renumber(i);
  for (Field<float>* faces : {&link[X], &flux[X]})
    std::copy_n(faces->plane(i), layout.plane, faces->plane(i - 1));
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

void relax_from_zero(const Stencil& stencil, int i, bool west_swept, const Field<float>& rhs,
                     Field<float>& x) {
  with_plane(stencil, i, [&](const auto plane) {
    const float* source = rhs.plane(i);
    const float* west = x.plane(i - 1);
    float* values = x.plane(i);
    if (west_swept) {
      for_each_value(stencil.layout.plane,
                     [=](Index n) { values[n] = source[n] + plane.template below<X>(n) * west[n]; });
    } else {
      std::copy_n(source, stencil.layout.plane, values);
    }
    solve_plane(plane, stencil.layout, values);
  });
}

[[gnu::flatten]] void couple_lines(const Stencil& stencil, int i, bool west_swept, const Field<float>& rhs,
                                   Field<float>& x) {
  // Two repeats are usual. A wake on cells that are long and thin needs more, and would blow up without them.
  constexpr float tolerated_change = 0.1F;
  constexpr int most_repeats = 16;
  const Layout& layout = stencil.layout;
  const StencilPlane<true> plane(stencil, i);
  thread_local mesh::Scratch scratch;
  float* given = scratch.floats(std::size_t{2} * layout.plane);
  float* next = given + layout.plane;
  float* values = x.plane(i);
  const float size =
      sum_over_values(layout.plane, [=, source = rhs.plane(i), west = west_swept ? x.plane(i - 1) : values,
                                     share = west_swept ? 1.0F : 0.0F](Index n) {
        given[n] = source[n] + share * plane.below<X>(n) * west[n];
        return std::abs(values[n]);
      });
  for (int done = 0; done < most_repeats; ++done) {
    for_each_value(layout.plane, [=](Index n) {
      const float held = jacobi_damping * values[n];
      next[n] =
          given[n] + plane.below<Y>(n) * (values[n - 1] + held) + plane.above<Y>(n) * (values[n + 1] + held);
    });
    solve_plane(plane, layout, next);
    const float change = sum_over_values(
        layout.plane, [=](Index n) { return std::abs(next[n] - std::exchange(values[n], next[n])); });
    if (change <= tolerated_change * size) break;
  }
}

void solve_lines(const Stencil& stencil, int i, float* values) {
  with_plane(stencil, i, [&](const auto plane) { solve_plane(plane, stencil.layout, values); });
}

void plane_residual(const Stencil& stencil, int i, const Field<float>& rhs, const Field<float>& x,
                    float* residual) {
  with_plane(stencil, i, [&](const auto plane) {
    residual_of(plane, stencil.layout.plane, rhs.plane(i), {x.plane(i - 1), x.plane(i), x.plane(i + 1)},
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
