#include "solver/energy/heat_inertia.hpp"

#include <numeric>

namespace finflow::solver {

// The solids' response time is the heat that they hold, over that which passes through them.
HeatInertia::HeatInertia(const Partition& partition, HeatStorage storage, const Field<double>& theta,
                         double heat)
    : count_(partition.layout().plane),
      capacity_(std::move(storage.volumes)),
      before_(partition.layout()),
      target_(partition.layout()),
      volume_ratio_(std::move(storage.volume_ratio)),
      solid_capacities_(partition.layout().size[X]) {
  const Layout& layout = partition.layout();
  std::vector<double> by_plane(layout.size[X]);
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    const Index cell = layout.at(i, j, k);
    if (storage.is_fluid[cell] == 0) by_plane[i] += capacity_[cell] * theta[cell];
  });
  const double held = partition.sum(std::accumulate(by_plane.begin(), by_plane.end(), 0.0));
  const double solid_capacity =
      std::max(held > 0 ? storage.solid_time * heat / held : 0, storage.fluid_capacity);
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    const Index cell = layout.at(i, j, k);
    const bool solid = storage.is_fluid[cell] == 0;
    capacity_[cell] *= static_cast<float>(solid ? solid_capacity : storage.fluid_capacity);
    if (solid) solid_capacities_[i] += capacity_[cell];
  });
  if (volume_ratio_.empty()) return;
  fluid_capacity_ = std::move(storage.is_fluid);
  pointwise(layout, std::tie(fluid_capacity_, capacity_),
            [](float& of_fluid, float any) { of_fluid *= any; });
}

void HeatInertia::follow_density(int i) {
  if (volume_ratio_.empty()) return;
  for_each_value(count_, [capacity = capacity_.plane(i), fluid = fluid_capacity_.plane(i),
                          ratio = volume_ratio_.plane(i)](int n) {
    const float scaled = fluid[n] / ratio[n];
    capacity[n] = fluid[n] > 0 ? scaled : capacity[n];
  });
}

void HeatInertia::begin(int i, double* unknown, double scale, double share) {
  step_.begin(count_, unknown, before_.plane(i), share,
              [targets = target_.plane(i), factor = static_cast<float>(scale)](Index n, float target) {
                targets[n] = factor * target;
              });
}

void HeatInertia::write_sink(int i, const float* wall, float* sink) const {
  for_each_value(count_, [=, capacity = capacity_.plane(i), rate = static_cast<float>(step_.rate())](int n) {
    sink[n] = wall[n] + rate * capacity[n];
  });
}

void HeatInertia::add_to_residuals(int i, const double* theta, float* residuals) const {
  for_each_value(count_, [=, capacity = capacity_.plane(i), target = target_.plane(i),
                          rate = static_cast<float>(step_.rate())](int n) {
    residuals[n] += rate * capacity[n] * static_cast<float>(target[n] - theta[n]);
  });
}

std::vector<double> HeatInertia::of_solids() const {
  std::vector<double> inertia = solid_capacities_;
  for (double& of_plane : inertia) of_plane *= step_.rate();
  return inertia;
}

double HeatInertia::stored(int i, const double* theta) const {
  return step_.rate() * sum_over_values(count_, [=, capacity = capacity_.plane(i), target = target_.plane(i)](
                                                    int n) { return capacity[n] * (theta[n] - target[n]); });
}

double HeatInertia::gained(int i, const double* unknown) const {
  return sum_over_values(count_, [=, capacity = capacity_.plane(i), before = before_.plane(i)](
                                     int n) { return capacity[n] * (unknown[n] - before[n]); }) /
         step_.length();
}

void HeatInertia::rescale(int i, double* unknown, double factor) {
  for_each_value(count_, [=, before = before_.plane(i)](int n) {
    unknown[n] *= factor;
    before[n] = static_cast<float>(factor * before[n]);
  });
}

}  // namespace finflow::solver
