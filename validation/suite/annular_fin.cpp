// Conduction in an annular fin under a uniform heat transfer coefficient.
//
// The solver has no such boundary, so the case builds one. The fin loses h theta through a thin film to an
// isothermal plate and gains h from a source: together h (1 - theta), as from air at theta = 1.
#include <fmt/format.h>

#include <cmath>

#include "correlations/efficiency.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

constexpr double film_coefficient = 60;  // [W/(m2 K)]

// Four layers of cells: half the fin, the film, the isothermal plate, and a stream that touches only that.
mesh::Domain layered_fin(const mesh::SurfaceDimensions& fin) {
  constexpr int cells_per_radius = 50;
  constexpr double insulating = 1e-9;
  const double layer = fin.fin_thickness / 2;
  const double reach = 1.05 * fin.at("fin_diameter") / 2;
  const auto within_rim = [&](mesh::Plate plate) {
    plate.outline = std::make_shared<mesh::Circle>(mesh::PlanePoint{}, fin.at("fin_diameter") / 2);
    return plate;
  };
  return {{lines_through({even_segment(-reach, reach, 2 * cells_per_radius)}),
           lines_through({even_segment(0, reach, cells_per_radius)}),
           lines_through({even_segment(0, 4 * layer, 4)})},
          {std::make_shared<mesh::Circle>(mesh::PlanePoint{}, fin.collar_diameter / 2)},
          {slab(mesh::Z, 0, 2 * layer, insulating), within_rim(slab(mesh::Z, 0, layer, fin.fin_conductivity)),
           within_rim(slab(mesh::Z, layer, 2 * layer, film_coefficient * layer)),
           slab(mesh::Z, 2 * layer, 3 * layer)}};
}

double solved_efficiency(const mesh::SurfaceDimensions& fin) {
  const double layer = fin.fin_thickness / 2;
  const auto in_fin = [&](const mesh::Point& point) {
    return point[mesh::Z] < layer && std::hypot(point[mesh::X], point[mesh::Y]) < fin.at("fin_diameter") / 2;
  };
  solver::Model model(layered_fin(fin), MPI_COMM_SELF, uniform_flow(2e-5, 0.1));
  const solver::HeatProperties heat{
      .conductivity = 0.026, .specific_heat = 1000, .source = [&](const mesh::Point& point) {
        return in_fin(point) ? film_coefficient / layer : 0;
      }};
  if (!solve_flow(model) || !solve_heat(model, heat)) return no_result;

  const mesh::Layout& layout = model.partition().layout();
  const mesh::Field<float> volumes = mesh::open_volumes(model.domain(), model.partition());
  double volume = 0;
  double driving = 0;
  for (int i = 0; i < layout.size[mesh::X]; ++i) {
    for (int j = 0; j < layout.size[mesh::Y]; ++j) {
      if (!in_fin(solver::node_position(model.grid(), model.partition(), mesh::centred, {i, j, 0}))) continue;
      volume += volumes[layout.at(i, j, 0)];
      driving += volumes[layout.at(i, j, 0)] * (1 - model.theta()[layout.at(i, j, 0)]);
    }
  }
  return driving / volume;
}

}  // namespace

Findings check_annular_fin(const Setting&) {
  constexpr double tolerance = 0.005;
  Findings findings;
  for (const auto& [material, conductivity] : {std::pair{"Copper", copper}, std::pair{"Steel", steel}}) {
    const mesh::SurfaceDimensions fin{.type = "annular",
                                      .collar_diameter = 0.0186,
                                      .fin_thickness = 0.0003,
                                      .fin_conductivity = conductivity,
                                      .parameters = {{"fin_diameter", 0.045}}};
    findings.checks.push_back(within(fmt::format("{} fin: efficiency", material),
                                     annular_fin_efficiency(fin, film_coefficient), solved_efficiency(fin),
                                     tolerance));
  }
  return findings;
}

}  // namespace finflow::validation
