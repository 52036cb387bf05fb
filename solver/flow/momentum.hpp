#pragma once

#include "solver/flow/sheared_flow.hpp"
#include "solver/transport/single_window.hpp"
#include "solver/transport/wall_convection.hpp"

#include <optional>

namespace finflow::solver {

// How much is added to the momentum equations' diagonal, to keep a step within their linearisation.
struct Damping {
  float in_plane = 0;  // times the couplings along x and y
  float along_z = 0;   // times those along z and to walls
};

enum class Coupling {
  multigrid,  // SIMPLEC as the smoother of nonlinear multigrid, under Anderson acceleration
  textbook,   // SIMPLE as in Patankar (1980)
  time_step,  // SIMPLEC alone, which is enough with the inertia of a time step
};

// The discrete momentum equations, one component u at a time, on the staggered grid of Patankar (1980):
//
//   residual = net inflow of u (see TransportRow) - drag u + open area (p behind - p ahead) + source
//
// All terms are forces [N]. `source` may be empty.
class MomentumEquations {
 public:
  MomentumEquations(const mesh::FlowGrid& grid, const FlowProblem& problem, Convection convection,
                    Coupling coupling);

  // Writes the force [N] that `state` leaves unbalanced.
  void find_residual(Axis component, const FlowState& state, const Field<float>& source,
                     Field<float>& residual);

  // Linearises the equations about `state`, and sweeps once downstream for the change that balances them.
  // Leaves their right-hand side in `rhs`, and returns the sum of its magnitudes on this rank [N].
  // If given, `response` gets the mass flux that a pressure difference drives through each face [kg/(s Pa)].
  double linearise(Axis component, const FlowState& state, const Field<float>& source, const Damping& damping,
                   Field<float>& rhs, Field<float>& change, Field<float>* response);

  // The same for all components of a time step. With its inertia, one pass downstream nearly solves them, so
  // only a plane of each operator is ever stored.
  void march(const FlowState& state, const FaceField<float>& source, const Damping& damping,
             FaceField<float>& change, FaceField<float>* response);

  // Makes the equations those of one implicit time step, of 1 / `rate` [s], from rest. It takes the density
  // and the viscosity as they are now.
  void add_inertia(const mesh::FlowGrid& grid, double rate);

  // Adds to `source` what makes that step start from `state` instead.
  void start_step_from(const FlowState& state, FaceField<float>& source);

  // Only on a sheared grid.
  std::optional<ShearedFlow>& shear() { return shear_; }

  // The wall conductances plus the inertia [kg/s].
  [[nodiscard]] const Field<float>& drag(Axis component) const { return drag_[component]; }

  // The operator of the last linearisation.
  [[nodiscard]] const Stencil& stencil() const { return stencil_; }

 private:
  struct Pass;
  // How far balance_rows takes a plane: its residuals, also its linear system, or also the elimination.
  enum class Stage { residual, system, elimination };
  const Field<double>& transported(Axis component, const FlowState& state);
  void sweep(const Pass& pass);
  void set_faces(const Pass& pass, int i);
  void process_plane(const Pass& pass, const SingleWindow& velocity, int i, bool west_swept);
  template <Convection scheme>
  void process_plane(const Pass& pass, const SingleWindow& velocity, int i, bool west_swept);
  template <Convection scheme, Stage stage>
  void balance_rows(const Pass& pass, const SingleWindow& velocity, int i, bool west_swept);
  void find_response(const Pass& pass, int i);

  const mesh::FlowMetrics& metrics_;
  float density_;
  Convection convection_;
  Coupling coupling_;
  Layout layout_;
  Stencil stencil_;
  FaceField<float> drag_;     // the metrics' wall conductances, plus any inertia [kg/s]
  bool has_inertia_ = false;  // until then, drag_ is no field of its own
  std::vector<FaceWeights> weights_;
  std::vector<WallConvection> near_walls_;
  std::optional<ShearedFlow> shear_;
  struct PlaneSystem {
    Stencil stencil;
    Field<float> rhs;
  };
  std::vector<PlaneSystem> plane_systems_;  // for march(): by thread, then by component
};

// A quantity per unit volume, given by axis and position, times each control volume.
FaceField<float> over_volumes(const mesh::FlowGrid& grid,
                              const std::function<double(int, const mesh::Point&)>& density);

}  // namespace finflow::solver
