#pragma once

#include "solver/model.hpp"
#include "solver/time/time_step.hpp"

namespace finflow::solver {

// Follows a model's flow in time. Each step is implicit, and is solved by the pressure corrections of the
// steady solver, with inertia added. So a flow that comes to rest satisfies the steady equations. All
// collective.
//
// Properties that vary are those of the temperature at the step's beginning. Continuity stays div(rho u) = 0:
// the term d(rho)/dt has no mean in time, and would couple the pressure to every change of the temperature.
class FlowStepper {
 public:
  explicit FlowStepper(Model& model);

  // By `length` [s]. The inlet takes the problem's velocity anew, which should be that at the step's end.
  void advance(double length);

  // The longest step in which no cell passes this Courant number [s].
  [[nodiscard]] double longest_step(double courant_number) const;

  // The root mean square of du/dt over the last step, in the fluid between two x [m/s2].
  [[nodiscard]] double acceleration(const mesh::Interval& extent) const;

  // Of the velocity along y or z, over the fluid in the plane of cells at x [m/s].
  [[nodiscard]] double mean_velocity(Axis axis, double x) const;

  // To be called after any other change of the flow.
  void update_ghosts() { level_.update_ghosts(); }

 private:
  void watch_for_overshoot(std::array<double, 2> errors);

  Model& model_;
  const mesh::FlowGrid& grid_;
  const FlowProblem& problem_;
  FlowState& state_;
  FlowLevel level_;
  BackwardStep step_;
  int steps_taken_ = 0;
  FaceField<float> before_;      // the velocity at the last step's beginning
  Field<float> true_before_;     // likewise w, if the grid is sheared
  std::vector<float> owned_;     // 1 at a plane's owned places
  double inflow_;                // [kg/s]
  std::size_t overshoots_ = 0;   // see dampings_along_z
  int wild_steps_ = 0;           // in a row
  double first_wild_error_ = 0;  // of those [kg/s]
  bool newly_damped_ = false;
};

}  // namespace finflow::solver
