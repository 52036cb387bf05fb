// Developed flow between inclined, isothermal sheets. The gap along z, the density and the
// mean speed are 1, and Re is on twice the gap.
#pragma once

#include <cmath>

#include "mesh/geometry/materials.hpp"
#include "mesh/geometry/metrics.hpp"
#include "solver/flow/continuity.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {

struct InclinedChannel {
  std::function<double(double)> wall;  // its z at x; a period later it is a whole number of pitches higher
  double period;
  double reynolds;
  double prandtl;
  bool sheared = false;  // the grid follows the sheets; otherwise they are immersed in it

  static constexpr double sheet_height = 0.25;
  // So high that the sheet, which may be one cell thick, adds less than the grid's error to the resistance.
  static constexpr double metal_conductivity = 1e4;
  static constexpr double pitch = 1 + sheet_height;

  // Fanning's f times Re, and Nu on the projected area. NaN unless they converged.
  [[nodiscard]] std::array<double, 2> solve(int cells_along, int cells_across) const {
    mesh::Domain domain{
        {even_period(period, cells_along), mesh::GridLines({0, 1}), even_period(pitch, cells_across)},
        {},
        {}};
    if (sheared) {
      domain.grid[mesh::Z] =
          mesh::place_lines({even_segment(0, sheet_height, 1), even_segment(sheet_height, pitch, 1)},
                            {1, cells_across - 1}, true);
      domain.plates = {slab(mesh::Z, 0, sheet_height, metal_conductivity)};
      domain.shear = std::make_shared<mesh::Shear>(mesh::Shear{wall});
    } else {
      domain.sheet = std::make_shared<mesh::Sheet>(mesh::Sheet{sheet(), metal_conductivity, sheet_height});
    }
    solver::Model model(domain, MPI_COMM_SELF, uniform_flow(2 / reynolds, 1 / pitch));
    if (!solve_flow(model)) return {NAN, NAN};
    const double peclet = reynolds * prandtl;
    return {model.flow().drop / period * reynolds, decay_rate(model, 2 / peclet) * peclet / 2};
  }

 private:
  // The sheet has no tube to cool it, so each of its cells is tied to the wall temperature.
  [[nodiscard]] double decay_rate(const solver::Model& model, double conductivity) const {
    const mesh::Layout& layout = model.partition().layout();
    solver::EnergyProblem problem{mesh::heat_conductances(model.domain(), model.partition(), conductivity),
                                  mesh::make_face_field<float>(layout)};
    const mesh::Materials materials(model.domain(), model.partition().owned());
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      if (!materials.fluid({i, j, k})) problem.conduction.wall[layout.at(i, j, k)] = metal_conductivity;
    });
    for (const mesh::Axis axis : mesh::all_axes)
      solver::compute_flux(layout, 1, model.metrics().open_area[axis], model.flow().velocity[axis],
                           problem.capacity_flux[axis]);
    mesh::PassingAir(model.domain(), model.partition())
        .allow_for(problem.capacity_flux, problem.conduction.link);
    solver::Temperature temperature(layout);
    solver::EnergySolver energy(model.grid(), model.partition(), std::move(problem), temperature);
    const auto heat = [&](const solver::EnergyResiduals&) {
      return solver::Observation{energy.into_walls()};
    };
    const bool converged = solver::converge(energy, verification_limits, heat) == solver::Outcome::converged;
    return converged ? -std::log(energy.outlet_theta()) / period : NAN;
  }

  // Many short prisms, each closed at both ends; no line meets their sides along y.
  [[nodiscard]] mesh::Triangles sheet() const {
    constexpr int pieces = 500;
    mesh::Triangles triangles;
    for (int piece = 0; piece < pieces; ++piece) {
      const double front = period * piece / pieces;
      const double rear = period * (piece + 1) / pieces;
      const std::array<mesh::PlanePoint, 4> outline{{{front, wall(front)},
                                                     {rear, wall(rear)},
                                                     {rear, wall(rear) + sheet_height},
                                                     {front, wall(front) + sheet_height}}};
      for (int side = 0; side < 4; ++side) {
        const auto at = [&](int corner, double y) {
          return mesh::Point{outline[corner % 4][0], y, outline[corner % 4][1]};
        };
        triangles.push_back({at(side, -1), at(side, 2), at(side + 1, 2)});
        triangles.push_back({at(side, -1), at(side + 1, 2), at(side + 1, -1)});
      }
    }
    return triangles;
  }
};

}  // namespace finflow::validation
