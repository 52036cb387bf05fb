#pragma once

#include <optional>

#include "solver/energy/decay.hpp"
#include "solver/energy/wall_groups.hpp"
#include "solver/linear/multigrid.hpp"

namespace finflow::solver {

struct EnergyResiduals {
  double heat = 0;    // sum of magnitudes over the inflow's capacity rate
  double change = 0;  // root mean square of the plain step, relative to theta at that x
};

// Where the heat goes, at one instant or on average. EnergySolver defines each figure.
struct HeatBudget {
  std::vector<double> bulk_thetas{};
  std::vector<double> wall_thetas{};
  double outlet_theta = 0;
  double imbalance = 0;
};

// Solves the energy equation by corrections from multigrid on its upwind operator. A steady problem takes
// iterate() until it has settled. One with storage takes advance(), which is a fixed number of the same
// corrections. All collective.
class EnergySolver {
 public:
  // Beyond so many iterations, the acceleration takes four times the memory.
  static constexpr int short_history_iterations = 49;

  // Sets the inlet of theta and clears it where it is not solved for. The rest is the first guess, or the
  // state from which the time steps start.
  EnergySolver(const Grid& grid, const Partition& partition, EnergyProblem problem, Temperature& temperature);

  // One correction, under Anderson acceleration.
  EnergyResiduals iterate();
  void forget_history() { acceleration_->restart(); }
  // Takes up the problem's present coefficients, if they can change.
  void renew();

  // One time step of `length` [s], with the present coefficients.
  void advance(double length);

  // To be called after any other change of theta.
  void adopt_theta();

  // The flow-weighted mean of theta on each grid line along x, from the inlet to the outlet.
  [[nodiscard]] std::vector<double> bulk_thetas() const;
  // The last of those over the first.
  [[nodiscard]] double outlet_theta() const;
  // Of each group of walls.
  [[nodiscard]] std::vector<double> wall_thetas() const {
    return wall_groups_ ? wall_groups_->thetas() : std::vector<double>();
  }
  // The heat that the walls take, per unit of temperature difference [W/K].
  [[nodiscard]] double into_walls() const;
  [[nodiscard]] double effectiveness() const { return into_walls() / capacity_rate_; }
  // What enters and neither leaves nor is stored, over the heat that the walls take, less 1.
  [[nodiscard]] double imbalance() const;
  [[nodiscard]] HeatBudget budget() const {
    return {bulk_thetas(), wall_thetas(), outlet_theta(), imbalance()};
  }

 private:
  Field<double>& unknown() { return decay_ ? decay_->profile() : theta_; }
  // theta over the unknown, in an owned plane.
  [[nodiscard]] double scale(int i) const { return decay_ ? decay_->plane_factor(i) : 1; }
  double correct(bool is_local = false);
  void update_theta(const PlaneWork& write = {});
  void take_step(int i);
  void accelerate(int history_depth);
  void follow_decay();
  void take_coefficients();
  void steer_decay(Decay& decay);
  [[nodiscard]] double through(int line) const;
  [[nodiscard]] double from_cells_to_walls() const;

  const Partition& partition_;
  const Layout& layout_;
  Field<double>& theta_;
  std::vector<double>& wall_thetas_;
  Renewal renewal_;
  int exit_line_;
  Multigrid multigrid_;
  EnergyEquation equation_;
  Field<float> residual_;
  Field<float> step_;
  std::optional<Decay> decay_;  // if x is periodic
  std::optional<WallGroups> wall_groups_;
  double capacity_rate_ = 0;  // of the inflow [W/K]
  int calls_ = 0;             // of iterate() or advance()

  std::unique_ptr<HeatInertia> inertia_;    // in time
  std::unique_ptr<Anderson> acceleration_;  // otherwise
  std::vector<float> weights_;              // its 1 / (the size of theta), by plane of the grid
};

}  // namespace finflow::solver
