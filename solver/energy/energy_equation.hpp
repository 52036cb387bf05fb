#pragma once

#include "mesh/geometry/metrics.hpp"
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

// Steady heat transport for theta = (T - T_wall) / (T_inlet - T_wall): 1 at the inlet, and 0 on walls that
// are in no group. If x is periodic, theta falls by one factor in each period, from a bulk value of 1.
struct EnergyProblem {
  mesh::Conductances conduction;   // [W/K]
  FaceField<float> capacity_flux;  // mass flux times specific heat [W/K], one layer of ghosts included
  Convection convection = Convection::bounded;
  OrderBlend high_order = [](double) { return 1.0; };
  Field<float> source{};  // optional [W/K]
  std::vector<WallGroup> wall_groups{};
};

// The discrete energy equation, fluid and solids alike. Its residual is the net heat into a cell:
//
//   residual = net inflow of theta (see TransportRow) - wall conductance (theta - wall's theta) + source
class EnergyEquation {
 public:
  // Moves the problem's fields into `stencil`, which becomes the equation's upwind part.
  EnergyEquation(const Grid& grid, const Partition& partition, EnergyProblem& problem, Stencil& stencil,
                 const std::vector<double>& wall_thetas);

  // Follows new conductances and fluxes in that same stencil.
  void adopt(Stencil& stencil);

  // The rest take theta with its ghosts set, and give this rank's share in W/K.

  // Writes the residuals, and returns the sum of their magnitudes.
  double find_residual(const Field<double>& theta, Field<float>& residual) const;

  // Through the faces above plane i.
  [[nodiscard]] double convected(const Field<double>& theta, int i) const;
  [[nodiscard]] double conducted(const Field<double>& theta, int i) const;

  // From plane i.
  [[nodiscard]] double into_walls(const Field<double>& theta, int i) const;
  [[nodiscard]] double from_sources() const;

 private:
  [[nodiscard]] bool linear() const { return convection_ == Convection::power_law; }
  template <Convection scheme>
  double residual_of_plane(const Field<double>& theta, int i, float* residual) const;

  const Partition& partition_;
  const Stencil& stencil_;
  const std::vector<double>& wall_thetas_;
  Convection convection_;
  FaceWeights weights_;
  WallConvection near_walls_;
  std::vector<float> diagonal_;  // see mesh::Conductances
  Field<float> source_;
  std::vector<float> backflow_;  // through the outlet, by place in a plane; negative [W/K]
  std::vector<float> owned_;     // 1 at a plane's owned places
};

}  // namespace finflow::solver
