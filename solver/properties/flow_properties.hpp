#pragma once

#include "solver/energy/energy_equation.hpp"
#include "solver/flow/transfer.hpp"
#include "solver/properties/property_table.hpp"

namespace finflow::solver {

// Puts a density and a viscosity that follow theta into the flow's metrics, on every level: low-Mach flow.
//
// The viscous force is div(mu grad u). Of the rest of Stokes's stress, one part is a gradient and joins the
// pressure. The other is a product of the gradients of mu and u that vanishes in a boundary layer.
class FlowProperties {
 public:
  // The fluid starts at the inlet's temperature. Must come before any solver on these grids.
  FlowProperties(std::vector<mesh::FlowGrid>& grids, const PropertyTable& table);

  // If given, the owned values of `velocity` change so as to keep the mass fluxes. Collective.
  void follow(const Temperature& temperature, FaceField<double>* velocity);

  // As last followed, with two layers of ghosts. It is 1 beyond the sides.
  [[nodiscard]] const Field<float>& theta() const { return levels_.front().theta; }

 private:
  struct Level {
    explicit Level(mesh::FlowGrid& flow_grid);

    mesh::FlowGrid* grid;
    FaceField<float> constant_wall;  // the friction at constant viscosity
    Field<float> theta;
    Field<float> volume;

    Field<float> wall_viscosity;  // between a cell and the nearest wall
    Field<float> finer_cells;     // how many make up each cell
  };
  void set_cells(Level& level) const;
  static void set_faces(Level& level, Axis component, int i, double* velocity);
  void set_level(Level& level, FaceField<double>* velocity) const;

  const PropertyTable& table_;
  std::vector<Level> levels_;
  std::vector<Transfer> to_coarser_;
};

}  // namespace finflow::solver
