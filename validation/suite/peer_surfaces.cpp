// The cases of validation/openfoam/cases against OpenFOAM. The README there gives the values on each mesh.
#include <cmath>

#include "validation/suite/formed_fins.hpp"

namespace finflow::validation {
namespace {

struct PeerValue {
  double value;
  double uncertainty;  // relative
};

struct PeerSurface {
  std::string name;
  mesh::SurfaceDimensions surface;
  double face_velocity;  // [m/s]
  PeerValue ntu;
  PeerValue dp_core;         // [Pa]
  double grid_error = 0.01;  // that the standard grid is allowed
};

std::vector<PeerSurface> peer_surfaces() {
  constexpr double fin_conductivity = 200;
  mesh::SurfaceDimensions slit = staggered_surface({1, 7, 21, 12.7, 1.6, 0.12, fin_conductivity});
  slit.type = "slit";
  slit.parameters = {
      {"slit_pitch", 1.6e-3}, {"slit_height", 0.8e-3}, {"slits_per_row", 3}, {"slit_length", 11e-3}};

  mesh::SurfaceDimensions strip =
      long_tube_surface({1, 2, 8, 12, 1.6, 0.15, fin_conductivity}, mesh::TubeShape::flat, 12);
  strip.type = "offset-strip";
  strip.layout = mesh::TubeLayout::in_line;
  strip.fin_height = 6e-3;
  strip.parameters["strip_length"] = 3e-3;

  const mesh::SurfaceDimensions annular = annular_surface({2, 12, 28, 26, 2.5, 0.4, fin_conductivity}, 25);
  const mesh::SurfaceDimensions ellipse =
      long_tube_surface({2, 4, 14, 18, 2, 0.15, fin_conductivity}, mesh::TubeShape::elliptical, 13);

  mesh::SurfaceDimensions herringbone = staggered_surface({2, 10, 25.4, 19, 2, 0.12, fin_conductivity});
  herringbone.type = "wavy";
  herringbone.parameters = {{"wave_height", 1.5e-3}, {"wave_length", 9.5e-3}};

  const mesh::SurfaceDimensions louver = louver_surface({12, 1.6, 8, 1.3, 0.1, 1.1, 8, 27});
  return {{"Herringbone waves", herringbone, 1, {1.575, 0.005}, {10.0, 0.01}, 0.015},
          {"Sine waves on flat tubes", sine_core(), 1.5, {0.787, 0.01}, {9.58, 0.01}, 0.015},
          {"Louvers", louver, 2, {1.550, 0.005}, {23.4, 0.02}, 0.02},
          {"Short louvers", short_louver_core(), 1.5, {1.265, 0.005}, {9.42, 0.02}, 0.02},
          {"Winglets", winglet_coil(), 1.2, {0.795, 0.005}, {6.74, 0.015}, 0.015},
          {"Slit fins", slit, 1, {1.187, 0.007}, {5.86, 0.02}},
          {"Offset strips", strip, 2, {0.846, 0.005}, {12.7, 0.02}},
          {"Annular fins", annular, 0.6, {1.42, 0.01}, {3.07, 0.01}},
          {"Elliptical tubes", ellipse, 1.5, {1.08, 0.01}, {8.98, 0.01}}};
}

}  // namespace

// The two errors may have opposite signs, so a band is their sum: the reference's uncertainty, and the error
// that the standard grid is allowed on the nominal coil at Re 1000. Immersed fins are allowed more, since
// their edges lie between the grid lines.
Findings check_openfoam_surfaces(const Setting& setting) {
  Findings findings;
  for (const PeerSurface& peer : peer_surfaces()) {
    Case coil = coil_in_air(peer.surface, 1);
    coil.mean_density_velocity = peer.face_velocity;
    const CoilAnswer answer = solve_coil(setting, peer.name, coil);
    const auto add = [&](const std::string& figure, const PeerValue& reference, double result) {
      findings.checks.push_back(noted(
          within(peer.name + ": " + figure, reference.value, result, reference.uncertainty + peer.grid_error),
          answer.note, figure));
    };
    add("NTU", peer.ntu, -std::log1p(-answer.figure(&Performance::effectiveness)));
    add("dp_core [Pa]", peer.dp_core, answer.figure(&Performance::dp_core));
  }
  return findings;
}

}  // namespace finflow::validation
