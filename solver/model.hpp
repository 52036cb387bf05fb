#pragma once

#include <cmath>
#include <map>
#include <string>

#include "solver/energy/energy_solver.hpp"
#include "solver/flow/flow_solver.hpp"
#include "solver/properties/flow_properties.hpp"

namespace finflow::solver {

struct HeatProperties {
  double conductivity = 0;   // of the fluid [W/(m K)]
  double specific_heat = 0;  // [J/(kg K)]
  Convection convection = Convection::bounded;
  std::function<double(const mesh::Point&)> source{};  // optional; per unit of theta [W/(m3 K)]
  std::vector<WallGroup> wall_groups{};
};

// What the temperature needs to be followed in time. See HeatStorage and EnergyProblem.
struct HeatInTime {
  double solid_time = 0;  // [s]
  std::optional<double> period_factor{};
  std::optional<int> exit_line{};
};

// Gives a box of a named field from another grid, ordered [x][z][y]. Collective.
using FieldReader = std::function<std::vector<double>(const std::string& name, const mesh::Box& box)>;

// A model's fields, kept as the first guess of another. Each rank holds its own part.
struct FirstGuess {
  Grid grid;
  Partition partition;
  std::map<std::string, std::vector<float>> blocks;
  bool flow_has_stalled = false;
};

// A domain shared among ranks, with its flow and temperature.
class Model {
 public:
  // Collective, as is every method that is not a plain accessor.
  Model(mesh::Domain domain, MPI_Comm ranks, FlowProblem problem, Coupling coupling = Coupling::multigrid);
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;

  static const std::vector<std::string>& field_names();
  // This rank's values of a field, ordered [x][z][y]. Closed cells have NaN for a pressure.
  [[nodiscard]] std::vector<double> block(const std::string& name) const;

  // Takes the fields of another grid or domain as the first guess, scaled to this inflow.
  void start_from(const Grid& grid, const FieldReader& read);
  void start_from(const FirstGuess& guess);
  [[nodiscard]] FirstGuess as_guess() const;
  // The same for a run in time, which keeps the metal's temperature apart. Interpolation would mix in the
  // air's, and the metal would take many eddy times to give off that heat.
  [[nodiscard]] FirstGuess as_instant() const;

  // Both solvers refer to this model. The flow solver starts from the first guess, if there is one. The
  // energy solver follows the flow and the properties if it is in time, or if the properties vary.
  [[nodiscard]] std::unique_ptr<FlowSolver> flow_solver();
  [[nodiscard]] std::unique_ptr<EnergySolver> energy_solver(const HeatProperties& properties,
                                                            const std::optional<HeatInTime>& in_time = {});

  // Lets the properties follow the temperature, at the same mass fluxes. The flow's ghosts are then out of
  // date.
  void follow_temperature();
  // The same at the beginning of a time step: at the same velocities, which only forces may change.
  void follow_temperature_in_time();
  // The relative change of 1 / density from the walls to the inlet.
  [[nodiscard]] double expansion() const {
    return table_ ? std::abs(table_->volume(1) - table_->volume(0)) : 0;
  }

  [[nodiscard]] bool properties_vary() const { return table_.has_value(); }
  // (T - T_wall) / (T_inlet - T_wall), which is theta itself at constant properties.
  [[nodiscard]] double temperature_share(double theta) const {
    return table_ ? table_->temperature_share(theta) : theta;
  }
  // The mean specific heat between two thetas, over the constant one.
  [[nodiscard]] double specific_heat_ratio(double from, double to) const;

  // Through each grid line along x [kg/s], the inlet first.
  [[nodiscard]] std::vector<double> mass_flows() const;
  // Into the domain through the outlet [kg/s].
  [[nodiscard]] double backflow() const;
  // Means over the open part of the faces on the grid lines nearest to these x [Pa].
  [[nodiscard]] std::vector<double> section_pressures(const std::vector<double>& positions) const;

  [[nodiscard]] const mesh::Domain& domain() const { return domain_; }
  [[nodiscard]] const mesh::Columns<mesh::Cut>& cell_cuts() const { return domain_.cell_cuts->cuts; }
  [[nodiscard]] const Grid& grid() const { return domain_.grid; }
  [[nodiscard]] const Partition& partition() const { return grids_.front().partition; }
  [[nodiscard]] const mesh::FlowMetrics& metrics() const { return grids_.front().metrics; }
  [[nodiscard]] const mesh::FlowGrid& flow_grid() const { return grids_.front(); }
  [[nodiscard]] const FlowProblem& problem() const { return problem_; }
  Temperature& temperature() { return temperature_; }
  [[nodiscard]] const FlowState& flow() const { return flow_; }
  FlowState& flow() { return flow_; }
  [[nodiscard]] const Field<double>& theta() const { return temperature_.theta; }
  // Of the walls in an owned plane.
  [[nodiscard]] double wall_theta(int i) const { return temperature_.walls[i + 1]; }
  [[nodiscard]] bool open(Index cell) const;

  // The fastest iteration has stalled here, or on the model that gave the first guess. It would do so again,
  // and spoil that guess.
  bool flow_has_stalled = false;

 private:
  class HeatCoefficients;
  template <class Work>
  double sum_over_faces(int i, const Field<float>& area, const Work& work) const;

  mesh::Domain domain_;
  FlowProblem problem_;
  Coupling coupling_;
  std::vector<mesh::FlowGrid> grids_;
  FlowState flow_;
  Temperature temperature_;
  bool guessed_ = false;
  // Only where the properties vary.
  std::optional<PropertyTable> table_;
  std::optional<FlowProperties> flow_properties_;
};

}  // namespace finflow::solver
