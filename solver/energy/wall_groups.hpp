#pragma once

#include "solver/energy/energy_equation.hpp"
#include "solver/linear/anderson.hpp"

namespace finflow::solver {

// Finds the theta of each group of walls, at which it passes on the heat that it takes. All collective.
//
// The unknowns are theta over scale(x), where the scale is 1 or follows the decay of a periodic flow.
class WallGroups {
 public:
  using Scale = std::function<double(double)>;

  // Takes the first guess from theta. `capacity_rate` is that of the flow [W/K].
  WallGroups(const Grid& grid, const Partition& partition, const std::vector<WallGroup>& groups,
             const EnergyEquation& equation, double capacity_rate, Scale scale, const Field<double>& theta);

  // For time steps: slows each group as if it stored as much heat as its planes do. `of_planes` is the
  // capacity of each owned plane over the step [W/K].
  void set_inertia(const std::vector<double>& of_planes);

  // Chooses a step for each group, and adds to the cells' `residuals` what that will bring them.
  void plan_steps(const Field<double>& theta, Field<float>& residuals);

  // Takes those steps, and then divides by `growth`.
  void take_steps(double growth);

  // Makes each group's conductance the given one times ratio(its theta).
  void scale_conductances(const std::function<double(double)>& ratio) {
    for (Group& group : groups_) group.conductance = group.given_conductance * ratio(group.value);
  }

  // Writes the walls' theta by plane, from -1.
  void expand(std::vector<double>& wall_thetas) const;

  [[nodiscard]] std::vector<double> thetas() const;

  // The heat that all groups pass on [W/K].
  [[nodiscard]] double passed_on() const;

  std::vector<Anderson::Scalar> unknowns();

 private:
  struct Group : WallGroup {
    double given_conductance = 0;
    double stiffness = 0;  // about the most by which the heat that it takes falls as its theta rises [W/K]
    double inertia = 0;    // [W/K]
    double value = 0;
    double step = 0;
  };
  template <class Work>
  [[nodiscard]] std::vector<double> group_totals(const Work& work) const;
  [[nodiscard]] double scale_of(const Group& group, double shift = 0) const;
  [[nodiscard]] const Group& group_at(int plane) const;

  const mesh::GridLines& x_;
  const Partition& partition_;
  const EnergyEquation& equation_;
  Scale scale_;
  std::vector<Group> groups_;
};

}  // namespace finflow::solver
