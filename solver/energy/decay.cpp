#include "solver/energy/decay.hpp"

#include <cmath>

namespace finflow::solver {

Decay::Decay(const Grid& grid, const Partition& partition, const Field<float>& flux, const Field<float>& sink,
             const Field<double>& theta, std::optional<double> given_factor)
    : x_(grid[X]),
      partition_(partition),
      flux_(flux),
      owned_(mesh::owned_places(partition.layout())),
      profile_(partition.layout()) {
  pointwise(partition.layout(), std::tie(profile_, sink),
            [](double& value, float wall) { value = wall >= 0 ? 1 : 0; });
  capacity_rate_ = end_flows(profile_)[0];

  const auto [first, last] = end_flows(theta);
  const bool guessed = first > last && last > 0;
  constexpr double usual_fall = 0.3;
  log_rate_ =
      std::log((guessed ? std::log(first / last) : usual_fall) / (x_.centre(x_.cells() - 1) - x_.centre(0)));
  if (given_factor) log_rate_ = std::log(-std::log(*given_factor) / x_.length());
  if (guessed || given_factor) adopt(theta);
}

void Decay::adopt(const Field<double>& theta) {
  const Layout& layout = partition_.layout();
  for_each_plane(layout, [&](int i) {
    for_each_value(layout.plane, [value = profile_.plane(i), given = theta.plane(i),
                                  scale = 1 / plane_factor(i)](int n) { value[n] = scale * given[n]; });
  });
}

double Decay::factor(double x) const { return std::exp(-std::exp(log_rate_) * (x - x_.lower(0))); }

double Decay::plane_factor(int i) const { return factor(x_.centre(partition_.owned().begin[X] + i)); }

// The flux through the periodic ends, times the values in the first plane and times those in the last.
template <class Value>
std::array<double, 2> Decay::end_flows(const Field<Value>& field) const {
  const int last = partition_.layout().size[X] - 1;
  const auto carried = [&](int faces, int cells) {
    return sum_over_values(partition_.layout().plane,
                           [owned = owned_.data(), flux = flux_.plane(faces), value = field.plane(cells)](
                               int n) { return owned[n] * flux[n] * double{value[n]}; });
  };
  std::array<double, 2> flows{partition_.holds_first_plane() ? carried(-1, 0) : 0,
                              partition_.holds_last_plane() ? carried(last, last) : 0};
  partition_.sum(flows);
  return flows;
}

void Decay::weigh(Field<float>& residual) const {
  for_each_plane(partition_.layout(), [&](int i) {
    for_each_value(partition_.layout().plane,
                   [heat = residual.plane(i), scale = static_cast<float>(1 / plane_factor(i))](int n) {
                     heat[n] *= scale;
                   });
  });
}

double Decay::normalise(Field<float>& step) {
  const auto size = [&](const auto& field) {
    const auto [first, last] = end_flows(field);
    return (first + last) / (2 * capacity_rate_);
  };
  constexpr double least_growth = 0.1;
  const double growth = std::max(size(profile_) + size(step), least_growth);
  for_each_plane(partition_.layout(), [&](int i) {
    for_each_value(partition_.layout().plane,
                   [=, change = step.plane(i), value = profile_.plane(i), owned = owned_.data()](int n) {
                     change[n] = owned[n] * static_cast<float>((value[n] + change[n]) / growth - value[n]);
                   });
  });
  // The growth goes as the rate where convection carries the heat, and as its square where conduction does.
  constexpr double power = 1.25;
  log_rate_step_ = -std::log(growth) / power;
  log_rate_ += log_rate_step_;
  return growth;
}

void Decay::expand(Field<double>& theta) {
  const Layout& layout = partition_.layout();
  for_each_plane(layout, -Layout::ghost_planes, layout.size[X] + Layout::ghost_planes, [&](int i) {
    for_each_value(layout.plane, [value = theta.plane(i), profile = profile_.plane(i),
                                  scale = plane_factor(i)](int n) { value[n] = scale * profile[n]; });
  });
}

}  // namespace finflow::solver
