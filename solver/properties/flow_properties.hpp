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
  // The same without the coarser levels, which time steps do not use.
  void follow_on_finest(const Temperature& temperature, FaceField<double>* velocity);

  // The constant density over that of each cell, as last followed.
  [[nodiscard]] const Field<float>& volume_ratio() const { return levels_.front().volume; }

  // Writes the `constant` conductances of heat into `links` and `walls`, times the mean of k / cp at their
  // two ends as last followed. A link from fluid to solid counts as fluid, which has nearly all of its
  // resistance. `fluid_cells` is 1 or 0, ghosts included, and `wall_thetas` is by plane, from -1.
  void scale_conduction(const mesh::Conductances& constant, const Field<float>& fluid_cells,
                        const std::vector<double>& wall_thetas, FaceField<float>& links, Field<float>& walls);

 private:
  struct Level {
    explicit Level(mesh::FlowGrid& flow_grid);

    mesh::FlowGrid* grid;
    FaceField<float> constant_wall;  // the friction at constant viscosity
    Field<float> theta;              // with two layers of ghosts; 1 beyond the sides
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
  Field<float> as_fluid_;  // the ratio of k / cp in each cell, were it fluid
  Field<float> as_solid_;
};

}  // namespace finflow::solver
