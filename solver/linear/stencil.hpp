#pragma once

#include "solver/vocabulary.hpp"

namespace finflow::solver {

// A seven-point upwind convection-diffusion operator, in single precision:
//
//   (A x)[c] = sum over faces (link + inflow) (x[c] - x[neighbour]) + sink[c] x[c]
//
// Differences keep their accuracy where links are a million times the sink, as across a thin cell.
// Beyond the domain x is zero, except where that is periodic.
struct Stencil {
  Stencil(const Layout& cells, bool with_flux);

  [[nodiscard]] bool convects() const { return !flux[X].empty(); }

  // For a stencil of one plane, which then stands for plane i. Its faces along x become those below.
  void move_to(int i);

  Layout layout;
  FaceField<float> link;
  FaceField<float> flux;       // positive along the axis; empty for pure diffusion
  Field<float> sink;           // negative where there is no unknown
  Field<float> inverse_pivot;  // of the z-line systems; zero where there is no unknown
  Field<float> ring_response;  // if z is periodic: of each unknown to the last of its line
};

// One plane of a stencil, as kernels read it.
template <bool convects>
struct StencilPlane {
  StencilPlane(const Stencil& stencil, int i)
      : link(planes_of(stencil.link, i)),
        flux(convects ? planes_of(stencil.flux, i) : link),
        sink(stencil.sink.plane(i)),
        inverse_pivot(stencil.inverse_pivot.plane(i)),
        ring_response(stencil.ring_response.empty() ? nullptr : stencil.ring_response.plane(i)),
        stride{stencil.layout.plane, 1, stencil.layout.row} {}

  // The weights of the neighbours along an axis.
  template <Axis axis>
  [[gnu::always_inline]] [[nodiscard]] float above(Index n) const {
    return convects ? link[axis][n] + negative_part(flux[axis][n]) : link[axis][n];
  }
  template <Axis axis>
  [[gnu::always_inline]] [[nodiscard]] float below(Index n) const {
    const Index face = n - (axis == Y ? 1 : stride[axis]);
    return convects ? link[axis][face] + positive_part(flux[axis][face]) : link[axis][face];
  }

  // The sum of those along x and y, and of those along z.
  [[gnu::always_inline]] [[nodiscard]] float in_plane(Index n) const {
    return below<X>(n) + above<X>(n) + below<Y>(n) + above<Y>(n);
  }
  [[gnu::always_inline]] [[nodiscard]] float along_z(Index n) const { return below<Z>(n) + above<Z>(n); }

  std::array<const float*, 3> link;
  std::array<const float*, 3> flux;
  const float* sink;
  const float* inverse_pivot;
  const float* ring_response;
  std::array<Index, 3> stride;
};

// Which couplings count on the diagonal of the z-line systems.
enum class LineSystem {
  smoothing,  // all, for relax()
  isolated,   // only the sink and z: the response to a force that is the same on neighbouring lines
};

// Sets the inverse pivots, of all planes or of plane i.
void factor_lines(Stencil& stencil);
void factor_lines(Stencil& stencil, int i, LineSystem system);

// Solves plane i's z-line systems in place.
void solve_lines(const Stencil& stencil, int i, float* values);

// Plane i of rhs - A x.
void plane_residual(const Stencil& stencil, int i, const Field<float>& rhs, const Field<float>& x,
                    float* residual);

// Plane i of a sweep from zero. `west_swept` says that the plane before it has been swept.
void relax_from_zero(const Stencil& stencil, int i, bool west_swept, const Field<float>& rhs,
                     Field<float>& x);

// Follows that. Repeats the plane's line solves, by damped Jacobi along y, until they change it little.
void couple_lines(const Stencil& stencil, int i, bool west_swept, const Field<float>& rhs, Field<float>& x);

enum class Sweep { from_zero, downstream, upstream };

// One sweep for A x = rhs: exact along z, Gauss-Seidel along x in each thread's slab, damped Jacobi along y.
// With a for the neighbours' weights, the change d of each z line solves, by the Thomas algorithm,
//
//   (sink + sum of a + jacobi_damping (sum of a along y)) d[k] - a_below d[k - 1] - a_above d[k + 1] = rhs -
//   A x
void relax(const Stencil& stencil, const Field<float>& rhs, Field<float>& x, Sweep sweep);

}  // namespace finflow::solver
