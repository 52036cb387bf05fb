#pragma once

#include "mesh/geometry/sheet_heat.hpp"
#include "solver/model.hpp"
#include "solver/time/backward_step.hpp"

namespace finflow::solver {

// Follows a model's temperature in time, one step behind its flow. It adds to the steady equation
//
//   residual += capacity rate (target - theta),   with the rate and the target of BackwardStep.
//
// Real fins take thousands of the flow's periods to warm up, so they see only its mean. The mean does not
// depend on how slow they are. So the solids get just the capacity that makes them respond in `solid_time`.
//
// If x is periodic, the unknown is the profile of Decay, and the rate of decay is steered so that the profile
// neither grows nor fades. All collective.
class HeatStepper {
 public:
  // The model's theta should be near its mean. It falls by `period_factor` in a period, if x is periodic.
  HeatStepper(Model& model, const HeatProperties& properties, double solid_time, double period_factor = 1);

  // By `length` [s], in the model's present flow.
  void advance(double length);

  // To be called after any other change of the model's theta.
  void adopt_theta();

  // The heat that the walls take, per unit of temperature difference [W/K].
  [[nodiscard]] double into_walls() const;

  // Unless x is periodic, the outlet is taken to be the grid line `exit`, which lies behind all walls. That
  // has the same mean, and spares the wait for the air to reach the true outlet. The imbalance has a sign.
  [[nodiscard]] HeatBudget budget(int exit) const;

 private:
  HeatStepper(Model& model, const HeatProperties& properties, EnergyProblem problem);

  void start_decay(double period_factor);
  void set_capacities(double solid_time);
  void take_flow();
  void prepare_operator(bool new_rate);
  void iterate();
  void steer(Decay& decay);
  void normalise();
  [[nodiscard]] double scale(int i) const;
  Field<double>& unknown() { return decay_ ? decay_->profile() : temperature_.theta; }
  void update_theta();

  const Model& model_;
  const Partition& partition_;
  const Layout& layout_;
  Temperature& temperature_;
  double volume_capacity_;  // of the fluid [J/(m3 K)]
  Stencil steady_;          // the steady equation's upwind part
  EnergyEquation equation_;
  Multigrid multigrid_;  // on that, plus the inertia
  BackwardStep step_;
  Field<float> capacity_;  // [J/K]
  Field<float> before_;
  Field<float> target_;
  Field<float> residual_;
  Field<float> change_;
  std::vector<double> solid_capacities_;  // by owned plane [J/K]
  mesh::PassingAir passing_air_;
  FaceField<float> plain_links_;  // before that changes them; empty without a sheet
  std::optional<Decay> decay_;
  std::optional<WallGroups> wall_groups_;
  double capacity_rate_ = 0;  // of the flow [W/K]
  int steps_ = 0;
};

}  // namespace finflow::solver
