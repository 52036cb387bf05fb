#pragma once

#include <optional>

#include "mesh/geometry/flow_grids.hpp"
#include "solver/flow/flow_rate.hpp"
#include "solver/flow/momentum.hpp"
#include "solver/linear/multigrid.hpp"

namespace finflow::solver {

// A change of the flow, or what its equations leave unbalanced: forces [N] and mass gains [kg/s].
struct FlowVector {
  FlowVector() = default;
  explicit FlowVector(const Layout& layout) : faces(mesh::make_face_field<float>(layout)), cells(layout) {}

  FaceField<float> faces;
  Field<float> cells;
  double drop = 0;  // as in FlowState
};

// Sums of magnitudes on this rank.
struct Imbalance {
  double force = 0;  // [N]
  double mass = 0;   // [kg/s]
};

void set_inlet(const mesh::FlowGrid& grid, const FlowProblem& problem, FlowState& state);

// The flow on one grid, and the pressure-correction step that improves it.
class FlowLevel {
 public:
  // Sets the inlet of `state` and clears its closed faces.
  FlowLevel(const mesh::FlowGrid& grid, const FlowProblem& problem, Convection convection, Coupling coupling,
            FlowState& state);

  // One step of SIMPLE or SIMPLEC. Returns the imbalance that it met.
  Imbalance smooth(const Damping& damping, bool renew_response);

  // The end of such a step: takes the predicted change in work(), and what the pressure correction there
  // adds.
  void correct(float pressure_share, bool viscous);

  // Puts what the equations leave unbalanced in work().
  void find_residuals();

  // Adds the change in work() to the state, and to `tally`.
  void take_step();

  // To be called after any other change of the state.
  void update_ghosts();

  // Corrects the velocities unless the cells' mass errors add up to less than `tolerated` [kg/s].
  // Returns whether they did. Follows smooth(). The Krylov solver gains more where plain cycles are slow.
  bool project(double tolerated, bool by_krylov);

  // Takes the pressure drop of a periodic flow from the forces on its last plane of faces.
  void infer_drop();

  [[nodiscard]] const mesh::FlowGrid& grid() const { return grid_; }
  MomentumEquations& momentum() { return momentum_; }
  FlowState& state() { return state_; }
  FlowVector& work() { return work_; }
  Field<float>& scratch() { return scratch_; }

  FlowVector source;                  // added to the equations' residuals, where not empty
  FlowVector tally;                   // sums the steps taken, where not empty
  std::optional<FlowRate> flow_rate;  // if x is periodic

 private:
  double find_mass_errors(const FaceField<float>* change);
  double predict(Axis component, const Damping& damping, bool renew_response);
  void drive_flow_rate();
  void add_drop(double change);
  template <class Change>
  void add_change(int location, int i, Change change);

  const mesh::FlowGrid& grid_;
  const FlowProblem& problem_;
  Coupling coupling_;
  FlowState& state_;
  MomentumEquations momentum_;
  FlowVector work_;
  Field<float> scratch_;
  Multigrid pressure_solver_;
  std::vector<float> inverse_section_;  // of the cells across x, by place in a plane [1/m2]
};

}  // namespace finflow::solver
