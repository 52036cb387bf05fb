#include "postproc/performance/comparison.hpp"

#include <algorithm>
#include <functional>

namespace finflow {
namespace {

using PointFigure = std::function<double(const SurfacePoint&)>;

// A curve between its points: a parabola in logarithms, through three of them.
struct Interpolant {
  const SurfaceCurve& curve;
  double heat_shift = 0;  // in error bars
  double drop_shift = 0;
  double bend = 1;  // 0 gives straight lines

  [[nodiscard]] bool has(std::size_t n) const {
    return n < curve.points.size() && std::isfinite(std::log(curve.points[n].units * curve.points[n].drop));
  }

  // From point n to the next.
  [[nodiscard]] SurfacePoint between(std::size_t n, double velocity) const {
    const SurfacePoint& low = curve.points[n];
    const SurfacePoint& high = curve.points[n + 1];
    const SurfacePoint* third = has(n + 2)   ? &curve.points[n + 2]
                                : has(n - 1) ? &curve.points[n - 1]
                                             : nullptr;
    const auto figure = [&](double SurfacePoint::*member) {
      const auto slope = [&](const SurfacePoint& to) {
        return std::log(to.*member / low.*member) / std::log(to.velocity / low.velocity);
      };
      const double curvature =
          third != nullptr ? (slope(*third) - slope(high)) / std::log(third->velocity / high.velocity) : 0;
      return low.*member * std::pow(velocity / low.velocity,
                                    slope(high) + bend * curvature * std::log(velocity / high.velocity));
    };
    const auto shifted = [&](double shift, double SurfacePoint::*error) {
      const double share = (velocity - low.velocity) / (high.velocity - low.velocity);
      return shift == 0 ? 1 : 1 + shift * std::lerp(low.*error, high.*error, share);
    };
    const double heat = shifted(heat_shift, &SurfacePoint::heat_error);
    const double drop = shifted(drop_shift, &SurfacePoint::drop_error);
    return {velocity, figure(&SurfacePoint::capacity), heat * figure(&SurfacePoint::units),
            drop * figure(&SurfacePoint::drop), heat / drop * figure(&SurfacePoint::j_over_f)};
  }

  // The point at which a figure that rises with the velocity has this value.
  [[nodiscard]] SurfacePoint where(const PointFigure& figure, double value) const {
    constexpr double rounding = 1e-4;
    constexpr int halvings = 60;
    for (std::size_t n = 0; n < curve.points.size(); ++n) {
      if (!has(n) || !has(n + 1)) continue;
      double low = curve.points[n].velocity * (1 - rounding);
      double high = curve.points[n + 1].velocity * (1 + rounding);
      if (!(figure(between(n, low)) <= value && value <= figure(between(n, high)))) continue;
      for (int step = 0; step < halvings; ++step) {
        const double middle = (low + high) / 2;
        (figure(between(n, middle)) < value ? low : high) = middle;
      }
      return between(n, low);
    }
    return {NAN};
  }
};

constexpr std::array all_ratios{
    &Ratios::heat_at_equal_fan_power, &Ratios::heat_at_equal_drop, &Ratios::heat_at_equal_flow,
    &Ratios::drop_at_equal_flow,      &Ratios::j_over_f,           &Ratios::volume_at_equal_duty};

Ratios ratios_between(const Interpolant& first, const Interpolant& other, double velocity) {
  const SurfacePoint base = first.where(&SurfacePoint::velocity, velocity);
  const auto at_equal = [&](const PointFigure& figure) { return other.where(figure, figure(base)); };
  const auto fan_power = [](const SurfacePoint& at) { return at.drop * at.velocity; };
  const auto conductance = [](const SurfacePoint& at) { return at.capacity * at.units; };
  const SurfacePoint same_flow = at_equal(&SurfacePoint::velocity);
  const SurfacePoint same_duty =
      at_equal([&](const SurfacePoint& at) { return fan_power(at) / conductance(at); });
  return {{at_equal(fan_power).heat() / base.heat()},
          {at_equal(&SurfacePoint::drop).heat() / base.heat()},
          {same_flow.heat() / base.heat()},
          {same_flow.drop / base.drop},
          {same_flow.j_over_f / base.j_over_f},
          {conductance(base) / first.curve.depth / (conductance(same_duty) / other.curve.depth)}};
}

}  // namespace

Ratios compare_surfaces(const SurfaceCurve& first, const SurfaceCurve& other, double velocity) {
  constexpr double step = 1e-5;  // of each source of error; a whole one might leave the curves
  Ratios found = ratios_between({first}, {other}, velocity);
  const std::array moved{
      ratios_between({first, step}, {other}, velocity), ratios_between({first, 0, step}, {other}, velocity),
      ratios_between({first}, {other, step}, velocity), ratios_between({first}, {other, 0, step}, velocity),
      ratios_between({first, 0, 0, 1 - step}, {other, 0, 0, 1 - step}, velocity)};
  const auto has_bars = [](const SurfaceCurve& curve) {
    return std::ranges::any_of(curve.points, [](const SurfacePoint& at) { return at.heat_error >= 0; });
  };
  if (!has_bars(first) || !has_bars(other)) return found;
  for (const auto member : all_ratios) {
    Ratio& ratio = found.*member;
    ratio.error = 0;
    for (const Ratios& one : moved)
      ratio.error = std::hypot(ratio.error, ((one.*member).value - ratio.value) / step);
  }
  return found;
}

}  // namespace finflow
