#pragma once

#include <functional>

#include "solver/linear/stencil.hpp"

namespace finflow::solver {

enum class Convection {
  power_law,    // Patankar's; first order
  third_order,  // Leonard's QUICK; unbounded
  bounded,      // third order through Koren's (1993) limiter
};

// Patankar's power law: what is left of a link that a flux crosses.
[[gnu::always_inline]] inline float power_law_link(float link, float flux) {
  const float share = positive_part(1 - 0.1F * mesh::larger(flux, -flux) / mesh::larger(link, 1e-30F));
  return link * (share * share) * (share * share) * share;
}

// The share, from 0 to 1, of the high-order correction that is applied at a given x [m].
using OrderBlend = std::function<double(double)>;

// Weights that take a face's value beyond its upwind node's:
//   face = upwind + ahead (downwind - upwind) + behind (upwind - far upwind).
// They are indexed like the faces: by plane along x, and by place in a plane along y and z.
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

  [[nodiscard]] View along(int axis, int i) const;
  // The blend of plane i, for its y and z faces; those along x include it.
  [[nodiscard]] float blend(int i) const { return blend_[i]; }

 private:
  std::array<std::array<std::vector<float>, 4>, 3> weights_;
  std::array<int, 3> origin_{};
  std::vector<float> blend_;
};

// A face's value less its upwind node's, signed as flux times value is. `across` is the rise over the face,
// `before` and `after` those over the faces on either side.
template <Convection scheme, class Real>
[[gnu::always_inline]] inline Real beyond_upwind(const FaceWeights::View& weights, Index face, float flux,
                                                 Real before, Real across, Real after) {
  const Real forward_ahead = weights.ahead_forward[face];
  const Real forward_behind = weights.behind_forward[face] * before;
  const Real backward_ahead = weights.ahead_backward[face];
  const Real backward_behind = weights.behind_backward[face] * after;
  const Real ahead = (flux > 0 ? forward_ahead : -backward_ahead) * across;
  const Real behind = flux > 0 ? forward_behind : -backward_behind;
  if constexpr (scheme == Convection::bounded) {
    // The third-order value, unless that is beyond twice either one-sided estimate. It also stays short of
    // the downwind value, which shrinking cells would pass: there a cell's balance no longer depends on its
    // own value, and the iteration chatters.
    const Real most = Real{0.4} * (flux > 0 ? across : -across);
    const Real highest = 2 * positive_part(mesh::smaller(mesh::smaller(ahead, most), behind));
    const Real lowest = 2 * mesh::smaller(mesh::larger(mesh::larger(ahead, most), behind), Real{0});
    return mesh::smaller(mesh::larger((2 * ahead + behind) * Real{1.0 / 3}, lowest), highest);
  } else {
    return ahead + behind;
  }
}

// What high-order face values add to a control volume's gain along one axis.
template <Convection scheme, Axis axis, class Real>
[[gnu::always_inline]] inline Real high_order_gain(const FaceWeights::View& weights,
                                                   const StencilPlane<true>& stencil, const double* value,
                                                   Index n) {
  const Index step = axis == Y ? 1 : stencil.stride[axis];
  const auto rise = [=](int from) {
    return static_cast<Real>(value[n + (from + 1) * step] - value[n + from * step]);
  };
  const float lower = stencil.flux[axis][n - step];
  const float upper = stencil.flux[axis][n];
  return lower *
             beyond_upwind<scheme>(weights, axis == X ? -1 : n - step, lower, rise(-2), rise(-1), rise(0)) -
         upper * beyond_upwind<scheme>(weights, axis == X ? 0 : n, upper, rise(-1), rise(0), rise(1));
}

// A control volume's gain along one axis by diffusion, times `diffusion_gain`, and by upwind convection.
template <Axis axis, class Real>
[[gnu::always_inline]] inline Real low_order_gain(const StencilPlane<true>& stencil, float diffusion_gain,
                                                  const double* value, Index n) {
  const Index step = axis == Y ? 1 : stencil.stride[axis];
  const auto below = static_cast<Real>(value[n] - value[n - step]);
  const auto above = static_cast<Real>(value[n + step] - value[n]);
  return diffusion_gain * (stencil.link[axis][n] * above - stencil.link[axis][n - step] * below) +
         positive_part(-stencil.flux[axis][n]) * above - positive_part(stencil.flux[axis][n - step]) * below;
}

// One plane's convection and diffusion, the sink aside.
template <Convection scheme, class Real>
struct TransportPlane {
  TransportPlane(const Stencil& operator_stencil, const FaceWeights& face_weights, const Field<double>& field,
                 int i)
      : stencil(operator_stencil, i),
        weights{face_weights.along(X, i), face_weights.along(Y, i), face_weights.along(Z, i)},
        blend(face_weights.blend(i)),
        value(field.plane(i)) {}

  [[gnu::always_inline]] [[nodiscard]] Real gain(Index n, float gain_in_plane, float gain_along_z) const {
    const Real low = low_order_gain<X, Real>(stencil, gain_in_plane, value, n) +
                     low_order_gain<Y, Real>(stencil, gain_in_plane, value, n) +
                     low_order_gain<Z, Real>(stencil, gain_along_z, value, n);
    if constexpr (scheme == Convection::power_law) return low;
    return low + high_order_gain<scheme, X, Real>(weights[X], stencil, value, n) +
           blend * (high_order_gain<scheme, Y, Real>(weights[Y], stencil, value, n) +
                    high_order_gain<scheme, Z, Real>(weights[Z], stencil, value, n));
  }

  StencilPlane<true> stencil;
  std::array<FaceWeights::View, 3> weights;
  float blend;
  const double* value;
};

}  // namespace finflow::solver
