#pragma once

#include <cmath>
#include <functional>

#include "solver/linear/stencil.hpp"

namespace finflow::solver {

enum class Convection {
  power_law,    // Patankar's; first order
  third_order,  // Leonard's QUICK; unbounded
  bounded,      // third order through Koren's (1993) limiter
};

// The power law of Patankar (1980): link max(0, 1 - 0.1 |Pe|)^5, where Pe = flux / link.
[[gnu::always_inline]] inline float power_law_link(float link, float flux) {
  const float share = positive_part(1 - 0.1F * mesh::larger(flux, -flux) / mesh::larger(link, 1e-30F));
  return link * (share * share) * (share * share) * share;
}

// The share, from 0 to 1, of the high-order correction that is applied at a given x [m].
using OrderBlend = std::function<double(double)>;

// Weights that take a face's value beyond its upwind node's:
//   face = upwind + ahead (downwind - upwind) + behind (upwind - far upwind).
class FaceWeights {
 public:
  struct View {
    const float* ahead_forward;  // flow along the axis
    const float* behind_forward;
    const float* ahead_backward;
    const float* behind_backward;
  };

  // For the unknowns at `location`: an axis or mesh::centred.
  FaceWeights(const Grid& grid, const Partition& partition, int location, Convection scheme,
              const OrderBlend& blend);

  // From the face above an owned plane or row; along y, from that above the first place in a row.
  [[nodiscard]] View along(int axis, int index = 0) const {
    const auto& weights = weights_[axis];
    return {&weights[0][index + 1], &weights[1][index + 1], &weights[2][index + 1], &weights[3][index + 1]};
  }
  // The blend of plane i, for its y and z faces; those along x include it.
  [[nodiscard]] float blend(int i) const { return blend_[i]; }

 private:
  std::array<std::array<std::vector<float>, 4>, 3> weights_;
  std::vector<float> blend_;
};

// A face's value less its upwind node's, signed as flux times value is. `across` is the rise over the face,
// `before` and `after` those over the faces on either side.
template <Convection scheme, class Real>
[[gnu::always_inline]] inline Real beyond_upwind(const FaceWeights::View& weights, Index face, float flux,
                                                 Real before, Real across, Real after) {
  // Choosing by a comparison would branch, and the loop not vectorise.
  const Real forward = 0.5F + std::copysign(0.5F, flux);
  const Real backward = 1 - forward;
  const Real ahead =
      (forward * weights.ahead_forward[face] - backward * weights.ahead_backward[face]) * across;
  const Real behind =
      forward * weights.behind_forward[face] * before - backward * weights.behind_backward[face] * after;
  if constexpr (scheme == Convection::bounded) {
    // The third-order value, unless that is beyond twice either one-sided estimate. It also stays short of
    // the downwind value, which shrinking cells would pass: there a cell's balance no longer depends on its
    // own value, and the iteration chatters.
    const Real most = Real{0.4} * (forward - backward) * across;
    const Real highest = 2 * positive_part(mesh::smaller(mesh::smaller(ahead, most), behind));
    const Real lowest = 2 * mesh::smaller(mesh::larger(mesh::larger(ahead, most), behind), Real{0});
    return mesh::smaller(mesh::larger((2 * ahead + behind) * Real{1.0 / 3}, lowest), highest);
  } else {
    return ahead + behind;
  }
}

// The flux times that.
template <Convection scheme, class Real>
[[gnu::always_inline]] inline Real high_order_flux(const FaceWeights::View& weights, Index face, float flux,
                                                   Real before, Real across, Real after) {
  if constexpr (scheme == Convection::bounded) {
    return flux * beyond_upwind<scheme>(weights, face, flux, before, across, after);
  } else {
    // Both directions in one sum take fewer instructions than choosing between them.
    return positive_part(flux) *
               (weights.ahead_forward[face] * across + weights.behind_forward[face] * before) +
           negative_part(flux) *
               (weights.ahead_backward[face] * across + weights.behind_backward[face] * after);
  }
}

// What transport needs of a field round one plane: its values there, and its rises from each node to the
// next.
class DoubleWindow {
 public:
  using Real = double;
  DoubleWindow(const Layout& layout, const Field<double>& field, int i)
      : values_(field.plane(i)), stride_{layout.plane, 1, layout.row} {}

  [[gnu::always_inline]] [[nodiscard]] double value(Index n) const { return values_[n]; }
  // From the node `offset` steps along the axis.
  template <Axis axis>
  [[gnu::always_inline]] [[nodiscard]] double rise(Index n, int offset) const {
    const Index step = axis == Y ? 1 : stride_[axis];
    return values_[n + (offset + 1) * step] - values_[n + offset * step];
  }

 private:
  const double* values_;
  std::array<Index, 3> stride_;
};

// Convection and diffusion of a field phi into the control volumes P of one row (Patankar 1980):
//
//   net inflow = sum over faces [factor link (phi_N - phi_P) + F (phi_face - phi_P)]
//
// N is the neighbour, and F the flux into P. Taking phi_P off each face's value subtracts phi_P times the
// continuity equation. phi_face is the upwind value, plus the blend times beyond_upwind().
template <Convection scheme, class Window>
struct TransportRow {
  using Real = typename Window::Real;

  TransportRow(const Stencil& operator_stencil, const FaceWeights& face_weights, const Window& field, int i,
               int k)
      : stencil(operator_stencil, i),
        start(operator_stencil.layout.row_start(k)),
        weights{face_weights.along(X, i), face_weights.along(Y), face_weights.along(Z, k)},
        blend(face_weights.blend(i)),
        window(field) {}

  [[gnu::always_inline]] [[nodiscard]] Real net_inflow(Index n, float factor_in_plane = 1,
                                                       float factor_along_z = 1) const {
    const Terms x = terms<X>(n);
    const Terms y = terms<Y>(n);
    const Terms z = terms<Z>(n);
    const Real diffusion = factor_in_plane * (x.diffusion + y.diffusion) + factor_along_z * z.diffusion;
    const Real first_order = diffusion + x.upwind + y.upwind + z.upwind;
    if constexpr (scheme == Convection::power_law) return first_order;
    return first_order + x.high_order + blend * (y.high_order + z.high_order);
  }

  StencilPlane<true> stencil;
  Index start;
  std::array<FaceWeights::View, 3> weights;
  float blend;
  Window window;

 private:
  // The net inflow through the two faces along one axis.
  struct Terms {
    Real diffusion;
    Real upwind;
    Real high_order;
  };

  template <Axis axis>
  [[gnu::always_inline]] [[nodiscard]] Terms terms(Index n) const {
    const Index step = axis == Y ? 1 : stencil.stride[axis];
    const auto rise = [=, this](int offset) { return window.template rise<axis>(n, offset); };
    const Index face = axis == Y ? n - start : 0;
    const Real rise_below = rise(-1);
    const Real rise_above = rise(0);
    const float flux_below = stencil.flux[axis][n - step];
    const float flux_above = stencil.flux[axis][n];
    return {
        .diffusion = stencil.link[axis][n] * rise_above - stencil.link[axis][n - step] * rise_below,
        .upwind = negative_part(flux_above) * rise_above - positive_part(flux_below) * rise_below,
        .high_order =
            high_order_flux<scheme>(weights[axis], face - 1, flux_below, rise(-2), rise_below, rise_above) -
            high_order_flux<scheme>(weights[axis], face, flux_above, rise_below, rise_above, rise(1))};
  }
};

// On a sheared grid with the slope s, the Laplacian gains -d/dx (s d/dz) - d/dz (s d/dx). Adds that inflow to
// plane i, from the links of mesh::Conductances::diagonal. A node's own value cancels.
inline void add_mixed_diffusion(const Layout& layout, const std::vector<float>& diagonal,
                                const Field<double>& field, int i, float* inflow) {
  if (diagonal.empty()) return;
  const float* ahead = &diagonal[layout.in_columns(i, -layout.ghost_columns)];
  for (int k = 0; k < layout.size[Z]; ++k) {
    for_each_in_row(layout.row, [ahead, row = Index{layout.row}, plane = Index{layout.plane},
                                 sum = inflow + layout.row_start(k),
                                 value = field.plane(i) + layout.row_start(k)](Index j) {
      const auto rise = [&](Index n) { return static_cast<float>(value[n + row] - value[n - row]); };
      sum[j] += ahead[j - row] * rise(j - plane) - ahead[j] * rise(j + plane);
    });
  }
}

}  // namespace finflow::solver
