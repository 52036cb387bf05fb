#pragma once

#include "solver/linear/stencil.hpp"

// The tridiagonal systems along z of one StencilPlane, all its lines side by side. Where z is periodic they
// are rings, and the last unknown of each is eliminated last.
namespace finflow::solver {

// Jacobi leaves a zigzag along y undamped unless this share of its couplings is added to the diagonal.
inline constexpr float jacobi_damping = 0.35;

// What stands on the diagonal besides the couplings along z.
template <class Plane>
[[gnu::always_inline]] inline float line_sink(const Plane& plane, LineSystem system, Index n, float sink) {
  const float x_weight = system == LineSystem::smoothing ? 1 : 0;
  return sink + x_weight * (plane.template below<X>(n) + plane.template above<X>(n)) +
         x_weight * (1 + jacobi_damping) * (plane.template below<Y>(n) + plane.template above<Y>(n));
}

// One step of the factorisation. `passed` is the share of a z coupling that elimination leaves on the next
// diagonal; 1 below the first row. Carrying it avoids the cancellation in diagonal - below * above / pivot.
struct Pivot {
  float inverse;
  float passed;
};

template <class Plane>
[[gnu::always_inline]] inline Pivot next_pivot(const Plane& plane, LineSystem system, Index n, float sink,
                                               float passed) {
  const float excess = line_sink(plane, system, n, sink) + plane.template below<Z>(n) * passed;
  const float pivot = excess + plane.template above<Z>(n);
  const bool solved = (sink >= 0) & (pivot > 0);
  const float inverse = solved ? 1 / pivot : 0.0F;
  return {inverse, solved ? excess * inverse : 1.0F};
}

// `passed` is room for one row.
template <class Plane>
void factor_plane(const Plane& plane, const Layout& layout, LineSystem system, float* inverse_pivot,
                  float* passed) {
  std::fill_n(passed, layout.row, 1.0F);
  for (Index start = layout.row_start(0); start < layout.row_start(layout.size[Z]); start += layout.row) {
    for_each_in_row(layout.row, [&](Index j) {
      const auto [inverse, passing] = next_pivot(plane, system, start + j, plane.sink[start + j], passed[j]);
      inverse_pivot[start + j] = inverse;
      passed[j] = passing;
    });
  }
}

// The Thomas algorithm at one unknown: forward elimination, and what back substitution then adds.
template <class Plane>
[[gnu::always_inline]] inline float eliminated(const Plane& plane, Index n, float rhs, const float* values) {
  return (rhs + plane.template below<Z>(n) * values[n - plane.stride[Z]]) * plane.inverse_pivot[n];
}
template <class Plane>
[[gnu::always_inline]] inline float from_above(const Plane& plane, Index n, const float* values) {
  return plane.template above<Z>(n) * plane.inverse_pivot[n] * values[n + plane.stride[Z]];
}

// Back-substitutes from the row that starts at `last` down to that at `first`.
template <class Plane>
[[gnu::always_inline]] inline void substitute(const Plane& plane, int first, int last, float* values) {
  const auto row = static_cast<int>(plane.stride[Z]);
  for (int start = last - row; start >= first; start -= row) {
    for_each_in_row(row, [&](Index j) {
      const Index n = Index{start} + j;
      values[n] += from_above(plane, n, values);
    });
  }
}

// Follows factor_plane. Finds each unknown's response to the last of its ring, and that one's pivot.
template <class Plane>
void close_rings(const Plane& plane, const Layout& layout, LineSystem system, float* inverse_pivot,
                 float* response) {
  const int row = layout.row;
  const int first = layout.row_start(0);
  const int last = layout.row_start(layout.size[Z] - 1);
  // First what each falls short of following the last, which is a sum of positive terms.
  float* shortfall = response;
  for (int start = first; start < last; start += row) {
    for_each_in_row(row, [&, after_first = start > first ? 1.0F : 0.0F](Index j) {
      const Index n = Index{start} + j;
      const float lost = line_sink(plane, system, n, plane.sink[n]) +
                         after_first * plane.template below<Z>(n) * shortfall[n - row];
      shortfall[n] = inverse_pivot[n] > 0 ? lost * inverse_pivot[n] : 1.0F;
    });
  }
  substitute(plane, first, last - row, shortfall);
  for_each_in_row(row, [&](Index j) {
    const Index n = Index{last} + j;
    const float pivot = line_sink(plane, system, n, plane.sink[n]) +
                        plane.template below<Z>(n) * shortfall[n - row] +
                        plane.template above<Z>(n) * shortfall[first + j];
    const bool solved = (plane.sink[n] >= 0) & (pivot > 0);
    inverse_pivot[n] = solved ? 1 / pivot : 0.0F;
  });
  for_each_value(last - first, [=](int n) { response[first + n] = 1 - shortfall[first + n]; });
}

// Given the other unknowns as they are with the last at zero.
template <class Plane>
void finish_rings(const Plane& plane, const Layout& layout, float* values) {
  const int row = layout.row;
  const int first = layout.row_start(0);
  const int last = layout.row_start(layout.size[Z] - 1);
  for_each_in_row(row, [&](Index j) {
    const Index n = Index{last} + j;
    values[n] = plane.inverse_pivot[n] * (values[n] + plane.template below<Z>(n) * values[n - row] +
                                          plane.template above<Z>(n) * values[first + j]);
  });
  for (int start = first; start < last; start += row) {
    for_each_in_row(row,
                    [&](Index j) { values[start + j] += plane.ring_response[start + j] * values[last + j]; });
  }
  std::fill_n(values, first, 0.0F);
  std::fill_n(values + last + row, first, 0.0F);
}

// In place.
template <class Plane>
[[gnu::always_inline]] inline void solve_plane(const Plane& plane, const Layout& layout, float* values) {
  const int row = layout.row;
  const int first = layout.row_start(0);
  const int last = layout.row_start(layout.size[Z] - (layout.periodic_z() ? 2 : 1));
  for_each_in_row(row, [&](Index j) { values[first + j] *= plane.inverse_pivot[first + j]; });
  for (int start = first + row; start <= last; start += row) {
    for_each_in_row(row, [&](Index j) {
      const Index n = Index{start} + j;
      values[n] = eliminated(plane, n, values[n], values);
    });
  }
  substitute(plane, first, last, values);
  if (layout.periodic_z()) finish_rings(plane, layout, values);
}

}  // namespace finflow::solver
