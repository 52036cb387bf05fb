#pragma once

#include <functional>

#include "mesh/geometry/flow_grids.hpp"
#include "solver/properties/property_table.hpp"
#include "solver/transport/convection.hpp"

namespace finflow::solver {

// Steady flow at a low Mach number, from a given inlet to an outlet at zero pressure and zero stress.
// If x is periodic, the flow rate is that of the inlet velocity, taken as uniform, over the whole section.
struct FlowProblem {
  double density = 0;                                        // [kg/m3]
  std::function<double(double)> viscosity;                   // of x [Pa s]
  std::function<double(const mesh::Point&)> inlet_velocity;  // along x [m/s]
  Convection convection = Convection::third_order;
  OrderBlend high_order = [](double) { return 1.0; };
  std::function<double(int, const mesh::Point&)> force{};  // optional; along an axis [N/m3]
  PropertyLaw variation{};  // optional, of all four properties; not if x is periodic
};

struct FlowState {
  explicit FlowState(const Layout& layout)
      : velocity(mesh::make_face_field<double>(layout)), pressure(layout) {}

  FaceField<double> velocity;  // mean over the open part of each cell's upper faces [m/s]
  Field<double> pressure;      // [Pa]
  double drop = 0;             // of the pressure over one period, if x is periodic [Pa]
};

// Where the unknown of a rank's cell lies, ignoring cuts. `location` is an axis or mesh::centred.
inline mesh::Point node_position(const Grid& grid, const Partition& partition, int location,
                                 const mesh::Counts& cell) {
  mesh::Point point{};
  for (const Axis axis : all_axes) {
    point[axis] = grid[axis].node(partition.owned().begin[axis] + cell[axis], axis == location);
  }
  return point;
}

}  // namespace finflow::solver
