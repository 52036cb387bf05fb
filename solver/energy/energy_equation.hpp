#pragma once

#include <optional>

#include "mesh/geometry/metrics.hpp"
#include "solver/energy/heat_inertia.hpp"
#include "solver/transport/wall_convection.hpp"

namespace finflow::solver {

// The walls between two x, which share one theta and lose their heat to zero through a conductance.
struct WallGroup {
  mesh::Interval extent;   // [m]
  double conductance = 0;  // [W/K]
};

struct Temperature {
  explicit Temperature(const Layout& layout) : theta(layout), walls(layout.size[X] + 1) {}

  Field<double> theta;
  std::vector<double> walls;  // their theta by plane, from -1
};

// How the coefficients follow a flow or properties that change, at the same inflow. Either part is optional.
struct Renewal {
  // Overwrites the capacity fluxes and the links, and may overwrite the conductances to the walls.
  std::function<void(FaceField<float>& flux, FaceField<float>& link, Field<float>& wall)> write{};
  // The factor on the conductance of a group of walls at a theta.
  std::function<double(double)> group_ratio{};
};

// Heat transport for theta = (T - T_wall) / (T_inlet - T_wall): 1 at the inlet, and 0 on walls that
// are in no group. If x is periodic, theta falls by one factor in each period, from a bulk value of 1.
struct EnergyProblem {
  mesh::Conductances conduction;   // [W/K]
  FaceField<float> capacity_flux;  // mass flux times specific heat [W/K], one layer of ghosts included
  Convection convection = Convection::bounded;
  OrderBlend high_order = [](double) { return 1.0; };
  Field<float> source{};  // optional [W/K]
  std::vector<WallGroup> wall_groups{};
  Renewal renewal{};
  std::optional<HeatStorage> storage{};   // makes it a problem in time
  std::optional<double> period_factor{};  // the first guess of that factor; by default it comes from theta
  // A grid line behind all walls, which counts as the outlet. It has the same mean in time, and spares the
  // wait for the air to reach the true one.
  std::optional<int> exit_line{};
};

// The discrete energy equation, fluid and solids alike. Its residual is the net heat into a cell:
//
//   residual = net inflow of theta (see TransportRow) - wall conductance (theta - wall's theta) + source
//              + in a time step, the term of HeatInertia
class EnergyEquation {
 public:
  // Moves the problem's fields into `stencil`, which becomes the equation's steady upwind part.
  EnergyEquation(const Grid& grid, const Partition& partition, EnergyProblem& problem, Stencil& stencil,
                 const std::vector<double>& wall_thetas);

  // To be called after a change of the stencil's fluxes and links.
  void adapt_coefficients();

  [[nodiscard]] const Stencil& stencil() const { return stencil_; }
  // From each cell to the walls [W/K]; negative where there is no unknown.
  [[nodiscard]] const Field<float>& wall() const { return wall_; }
  Field<float>& wall() { return wall_; }
  // The share of high-order convection in plane i.
  [[nodiscard]] double high_order(int i) const { return weights_.blend(i); }

  // The rest take theta with its ghosts set, and give this rank's share in W/K.

  // Writes the residuals, and returns the sum of their magnitudes.
  double find_residual(const Field<double>& theta, Field<float>& residual,
                       const HeatInertia* inertia = nullptr) const;

  // Through the faces above plane i.
  [[nodiscard]] double convected(const Field<double>& theta, int i) const;
  [[nodiscard]] double conducted(const Field<double>& theta, int i) const;

  // In plane i.
  [[nodiscard]] double into_walls(const Field<double>& theta, int i) const;
  [[nodiscard]] double from_source(int i) const;

 private:
  [[nodiscard]] bool linear() const { return convection_ == Convection::power_law; }
  template <Convection scheme, class Window>
  double residual_of_plane(const Field<double>& theta, const Window& window, const HeatInertia* inertia,
                           int i, float* residual) const;

  const Partition& partition_;
  Stencil& stencil_;
  const std::vector<double>& wall_thetas_;
  Convection convection_;
  FaceWeights weights_;
  WallConvection near_walls_;
  Field<float> wall_;
  std::vector<float> diagonal_;  // see mesh::Conductances
  Field<float> source_;
  std::vector<float> backflow_;  // through the outlet, by place in a plane; negative [W/K]
  std::vector<float> owned_;     // 1 at a plane's owned places
};

}  // namespace finflow::solver
