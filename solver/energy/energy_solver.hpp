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
  std::vector<double> bulk_thetas;
  std::vector<double> wall_thetas;
  double outlet_theta = 0;
  double imbalance = 0;
};

// Iterates the temperature in a frozen flow: multigrid on the upwind operator, under Anderson acceleration.
class EnergySolver {
 public:
  // Sets the inlet of theta and clears it where it is not solved for; the rest is the first guess.
  EnergySolver(const Grid& grid, const Partition& partition, EnergyProblem problem, Temperature& temperature);

  EnergyResiduals iterate();

  // Lets `write` replace the conductances and the fluxes, at the same inflow. `group_ratio` gives, for a
  // group of walls at a theta, the factor on its conductance.
  void renew(const std::function<void(Stencil&)>& write, const std::function<double(double)>& group_ratio);

  void forget_history() { acceleration_->restart(); }

  // All collective.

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
  // What enters less what leaves, as a share of the heat that the walls take.
  [[nodiscard]] double imbalance() const;

 private:
  Field<double>& unknown() { return decay_ ? decay_->profile() : theta_; }
  void accelerate(int history_depth);
  void update_theta();
  void follow_decay();

  const Partition& partition_;
  Field<double>& theta_;
  std::vector<double>& wall_thetas_;
  Multigrid multigrid_;
  EnergyEquation equation_;
  Field<float> residual_;
  Field<float> step_;
  std::optional<Decay> decay_;  // if x is periodic
  std::optional<WallGroups> wall_groups_;
  std::unique_ptr<Anderson> acceleration_;
  std::vector<float> all_weights_;  // 1 / (the size of theta), by plane of the grid
  std::vector<float> weights_;      // those of the owned planes
  int iterations_ = 0;
  double capacity_rate_ = 0;  // of the inflow [W/K]
};

}  // namespace finflow::solver
