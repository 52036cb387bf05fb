#pragma once

#include <optional>

#include "solver/flow/continuity.hpp"
#include "solver/flow/momentum.hpp"
#include "solver/linear/multigrid.hpp"

namespace finflow::solver {

// A change of the flow, or the residuals of its equations: forces [N] and net mass inflows [kg/s].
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

// What a change of the state is followed by.
enum class Ghosts {
  exact,
  rounded,  // other ranks' velocities come in single precision
  nearest,  // and only their nearest layer comes
  none,     // the caller will update them
};

// What one step of a FlowLevel does besides its usual work, or leaves out.
struct StepPlan {
  bool renews_response = false;
  bool is_local = false;  // it leaves the long waves of the pressure correction to another step
  Ghosts ghosts = Ghosts::exact;
};

void set_inlet(const mesh::FlowGrid& grid, const FlowProblem& problem, FlowState& state);

// The flow on one grid, and the pressure-correction step that improves it.
class FlowLevel {
 public:
  // Sets the inlet of `state` and clears its closed faces.
  FlowLevel(const mesh::FlowGrid& grid, const FlowProblem& problem, Convection convection, Coupling coupling,
            FlowState& state);

  // One step of SIMPLE or SIMPLEC. Returns the imbalance before it.
  Imbalance smooth(const Damping& damping, const StepPlan& plan);

  // The end of such a step (Patankar 1980). With the predicted change u* and the correction p' in step(), and
  // the mass residual m of that prediction in rhs():
  //
  //   u += u* + response (p' behind - p' ahead) / (density open area)
  //   p += relaxation p' + viscous_share viscosity m / (density cell volume)
  void correct(float relaxation, float viscous_share, Ghosts ghosts);

  // What the equations leave unbalanced. To save memory, the result overwrites step().
  FlowVector& find_residuals();

  // Adds step() to the state, and to `step_sum`.
  void take_step();

  // To be called after any other change of the state, or with `write` to make that change plane by plane.
  void update_ghosts(Ghosts ghosts = Ghosts::exact, const PlaneWork& write = {});

  // Corrects the velocities unless the cells' mass errors add up to less than `tolerated` [kg/s].
  // Returns their sum before that. Follows smooth(), and takes so many `steps` of the Krylov solver.
  double project(double tolerated, int steps);

  // Takes the pressure drop of a periodic flow from the forces on its last plane of faces.
  void infer_drop();

  [[nodiscard]] const mesh::FlowGrid& grid() const { return grid_; }
  [[nodiscard]] const std::vector<float>& inverse_sections() const { return inverse_section_; }
  MomentumEquations& momentum() { return momentum_; }
  FlowState& state() { return state_; }
  FlowVector& step() { return step_; }
  Field<float>& rhs() { return rhs_; }
  // The mass flux that a pressure difference drives through each face [kg/(s Pa)].
  Field<float>& response(Axis axis) { return pressure_solver_.stencil().link[axis]; }

  FlowVector source;                  // added to the equations' residuals, where not empty
  FlowVector step_sum;                // sums the steps taken, where not empty
  std::optional<FlowRate> flow_rate;  // if x is periodic
  std::vector<Sweep> momentum_sweeps{Sweep::upstream, Sweep::downstream};  // after the linearisation's own
  // Those sweeps take the change on other ranks as zero, and transfers between levels leave the ghosts
  // rounded.
  bool approximates_ghosts = false;

 private:
  double find_mass_errors(const FaceField<float>* change, Field<float>& errors);
  double predict(Axis component, const Damping& damping, bool renew_response);
  void drive_flow_rate();
  void add_drop(double change);
  template <class Change>
  void add_change(int location, int i, Change change);

  const mesh::FlowGrid& grid_;
  const FlowProblem& problem_;
  Coupling coupling_;
  FlowState& state_;
  int halo_depth_;
  MomentumEquations momentum_;
  FlowVector step_;   // a change of the state that is not yet taken
  Field<float> rhs_;  // of the linear system in hand: momentum, then pressure correction
  Multigrid pressure_solver_;
  std::vector<float> inverse_section_;  // of the cells across x, by place in a plane [1/m2]
};

}  // namespace finflow::solver
