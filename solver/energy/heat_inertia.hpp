#pragma once

#include "solver/time/time_step.hpp"

namespace finflow::solver {

// What can hold heat.
struct HeatStorage {
  Field<float> volumes;         // [m3]
  Field<float> is_fluid;        // 1 or 0
  double fluid_capacity = 0;    // [J/(m3 K)]
  double solid_time = 0;        // in which the solids are to respond [s]
  Field<float> volume_ratio{};  // optional: divides the fluid's capacity, and may change between steps
};

// The term that a time step adds to the energy equation:
//
//   residual += capacity rate (target - theta),   with the rate and the target of BackwardStep.
//
// Real fins take thousands of the flow's periods to warm up, so they see only its mean. The mean does not
// depend on how slow they are. So the solids get just the capacity that makes them respond in `solid_time`.
class HeatInertia {
 public:
  // `theta` should be near its mean, at which the walls take `heat` [W/K]. Collective.
  HeatInertia(const Partition& partition, HeatStorage storage, const Field<double>& theta, double heat);

  // Goes on to a step of this length [s]. Returns whether the rate has changed.
  bool next(double length) { return step_.next(length); }

  // Begins that step in plane i, where theta is `scale` times the unknown. Moves the unknown on by `share` of
  // its last change, as the first guess.
  void begin(int i, double* unknown, double scale, double share);

  // Takes up the present density in plane i.
  void follow_density(int i);

  // The operator's sink in plane i: the conductance to the walls, plus capacity times rate.
  void write_sink(int i, const float* wall, float* sink) const;

  void add_to_residuals(int i, const double* theta, float* residuals) const;

  // Capacity times rate of the solids, by owned plane [W/K].
  [[nodiscard]] std::vector<double> of_solids() const;

  // The heat that plane i stores, as the equation has it [W/K].
  [[nodiscard]] double stored(int i, const double* theta) const;
  // Capacity times the unknown's change in the last step, over its length [W/K].
  [[nodiscard]] double gained(int i, const double* unknown) const;

  // Scales the unknown of plane i, and its past with it.
  void rescale(int i, double* unknown, double factor);

 private:
  int count_;  // of the places in a plane
  BackwardStep step_;
  Field<float> capacity_;                 // [J/K]
  Field<float> before_;                   // the unknown at the step's beginning
  Field<float> target_;                   // of theta
  Field<float> volume_ratio_;             // see HeatStorage
  Field<float> fluid_capacity_;           // if there is one: before that ratio, and zero in solids [J/K]
  std::vector<double> solid_capacities_;  // by owned plane [J/K]
};

}  // namespace finflow::solver
