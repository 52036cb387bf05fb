// Whole coils against independent codes. docs/method/validation.md says where the references come from.
#include <fmt/format.h>

#include <cmath>

#include "mesh/surface/kinds.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {
namespace {

struct PeerCoil {
  const char* name;
  Drawing drawing;
  double reynolds;
  double nu;
  double f_collar;

  [[nodiscard]] Case as_case() const { return coil_in_air(staggered_surface(drawing), reynolds); }
};

// A separate staggered-grid code with stepwise tubes and power-law convection.
constexpr PeerCoil by_paper_method{"Re 3000, paper's method", nominal_drawing, 3000, 26.45, 0.865};

// OpenFOAM on body-fitted meshes: extrapolated for the nominal coil, and the finest of four for the others.
constexpr PeerCoil nominal_slow{"Re 1000", nominal_drawing, 1000, 21.43, 1.364};
constexpr PeerCoil nominal_fast{"Re 3000", nominal_drawing, 3000, 26.8, 0.787};
constexpr std::array<PeerCoil, 3> unlike_coils{
    {{"Coil A", {2, 9.52, 25.4, 22, 1.8, 0.12, aluminium}, 2000, 22.4961, 0.741199},
     {"Coil B", {1, 15.9, 38.1, 33, 5, 0.25, steel}, 1500, 17.4139, 0.782489},
     {"Coil C", {4, 7, 21, 12.7, 1.4, 0.1, aluminium}, 600, 17.0513, 1.4857}}};

void add_peer_checks(const std::string& name, const PeerCoil& peer, const CoilAnswer& answer,
                     double tolerance, Findings& findings) {
  findings.checks.push_back(noted(within(name + ": Nu", peer.nu, answer.nu, tolerance), answer.note, "Nu"));
  findings.checks.push_back(
      noted(within(name + ": f", peer.f_collar, answer.f_collar, tolerance), answer.note, "f"));
}

// One grid of a study: 1 is the standard one and 2 the fine one.
CoilAnswer answer_on_grid(CoilAnswer answer, int grid) {
  if (answer.grid_study) {
    answer.nu = answer.grid_study->nu.values[grid];
    answer.f_collar = answer.grid_study->f_collar.values[grid];
  }
  return answer;
}

// The bar about the extrapolated value must hold the reference itself; its own uncertainty is not added.
Check bar_covers(const std::string& name, double reference, const GridError& error) {
  return {name,
          reference,
          error.extrapolated,
          Band{reference - error.uncertainty, reference + error.uncertainty,
               fmt::format("own bar, {:.2f} %", 100 * error.uncertainty / reference)},
          error.asymptotic ? "" : "not asymptotic",
          "extrapolated"};
}

void add_grid_study(const PeerCoil& peer, const CoilAnswer& answer, Findings& findings, Chart& chart) {
  const auto add = [&](const char* figure, double reference, GridError GridStudy::*member) {
    const std::string name = fmt::format("{}, extrapolated: {}", peer.name, figure);
    if (!answer.grid_study) {
      findings.checks.push_back(
          {name, reference, no_result, Band{.text = "own bar"}, answer.note, "extrapolated"});
      return;
    }
    const GridError& error = (*answer.grid_study).*member;
    findings.checks.push_back(bar_covers(name, reference, error));
    Polyline points;
    for (std::size_t grid = 0; grid < error.values.size(); ++grid) {
      points.push_back(
          {static_cast<double>(answer.grid_study->cells[grid]), 100 * (error.values[grid] / reference - 1)});
    }
    chart.series.push_back({fmt::format("{}, {}", figure, peer.name), points, SeriesStyle::line_and_points});
  };
  add("Nu", peer.nu, &GridStudy::nu);
  add("f", peer.f_collar, &GridStudy::f_collar);
}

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

// The cases of validation/openfoam/cases. The README there gives the values on each mesh.
std::vector<PeerSurface> peer_surfaces() {
  constexpr double fin_conductivity = 200;
  const mesh::SurfaceDimensions slit = staggered_surface(
      {1, 7, 21, 12.7, 1.6, 0.12, fin_conductivity}, "slit",
      {{"slit_pitch", 1.6e-3}, {"slit_height", 0.8e-3}, {"slits_per_row", 3}, {"slit_length", 11e-3}});
  const mesh::SurfaceDimensions strip = flat_tube_surface(
      "offset-strip", {1, 2, 8, 12, 1.6, 0.15, fin_conductivity}, 6, {{"strip_length", 3e-3}});

  const mesh::SurfaceDimensions annular = annular_surface({2, 12, 28, 26, 2.5, 0.4, fin_conductivity}, 25);
  const mesh::SurfaceDimensions ellipse =
      long_tube_surface({2, 4, 14, 18, 2, 0.15, fin_conductivity}, mesh::TubeShape::elliptical, 13);

  const mesh::SurfaceDimensions herringbone =
      staggered_surface({2, 10, 25.4, 19, 2, 0.12, fin_conductivity}, "wavy",
                        {{"wave_height", 1.5e-3}, {"wave_length", 9.5e-3}});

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

Findings check_nominal_coil(const Setting& setting) {
  constexpr double largest_imbalance = 1e-6;
  Findings findings;
  const auto add = [&](const std::string& name, const PeerCoil& peer, Method method, double tolerance) {
    Case coil = peer.as_case();
    coil.numerics.method = method;
    const CoilAnswer answer = solve_coil(setting, name, coil);
    add_peer_checks(name, peer, answer, tolerance, findings);
    findings.checks.push_back(
        noted(at_most(name + ": imbalance", 0, answer.imbalance, largest_imbalance), answer.note));
  };
  add(by_paper_method.name, by_paper_method, Method::paper, 0.04);
  add("Re 1000, standard", nominal_slow, Method::accurate, 0.01);
  return findings;
}

Findings check_grid_studies(const Setting& setting) {
  Findings findings;
  Chart chart{"Nominal coil: coarse, standard and fine", {"cells", true}, {"deviation from OpenFOAM [%]"}};
  const CoilAnswer slow = solve_coil(setting, nominal_slow.name, nominal_slow.as_case(), true);
  add_peer_checks("Re 1000, fine", nominal_slow, answer_on_grid(slow, 2), 0.01, findings);
  add_grid_study(nominal_slow, slow, findings, chart);
  const CoilAnswer fast = solve_coil(setting, nominal_fast.name, nominal_fast.as_case(), true);
  add_peer_checks("Re 3000, standard", nominal_fast, answer_on_grid(fast, 1), 0.04, findings);
  add_peer_checks("Re 3000, fine", nominal_fast, answer_on_grid(fast, 2), 0.02, findings);
  add_grid_study(nominal_fast, fast, findings, chart);
  findings.plots.push_back({"grid-study", chart});
  return findings;
}

Findings check_openfoam_coils(const Setting& setting) {
  Findings findings;
  for (const PeerCoil& peer : unlike_coils) {
    add_peer_checks(peer.name, peer, solve_coil(setting, peer.name, peer.as_case()), 0.015, findings);
  }
  return findings;
}

// The nominal coil with its tubes in line; the reference is the finest of four OpenFOAM meshes.
Findings check_in_line_coil(const Setting& setting) {
  constexpr PeerCoil peer{"In-line, Re 1000", nominal_drawing, 1000, 19.749, 1.22888};
  Case coil = peer.as_case();
  coil.surface.layout = mesh::TubeLayout::in_line;
  Findings findings;
  add_peer_checks(peer.name, peer, solve_coil(setting, peer.name, coil), 0.015, findings);
  return findings;
}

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

// Variable properties against rhoSimpleFoam; see validation/openfoam/README.md.
Findings check_hot_air(const Setting& setting) {
  constexpr double isothermal_fin = 1e5;  // [W/(m K)]
  // Besides the two grids' errors, the peer's air differs from real air by up to 2 % in its conductivity.
  constexpr double band = 0.025;
  Findings findings;
  const auto check = [&](const std::string& name, const Case& coil, double ntu, double dp_core) {
    const CoilAnswer answer = solve_coil(setting, name, coil);
    const double found = -std::log1p(-answer.figure(&Performance::effectiveness));
    findings.checks.push_back(noted(within(name + ": NTU", ntu, found, band), answer.note));
    findings.checks.push_back(noted(
        within(name + ": dp_core [Pa]", dp_core, answer.figure(&Performance::dp_core), band), answer.note));
    findings.checks.push_back(at_most(name + ": imbalance of mass or enthalpy", 0, answer.imbalance, 1e-6));
  };
  check(
      "Air at 20 C, walls at 100 C",
      coil_in_real_air(staggered_surface({2, 10.15, 25, 21.65, 2, 0.2, isothermal_fin}), 1.8, 293.15, 373.15),
      1.145, 28.15);
  check("Air at 250 C, walls at 40 C",
        coil_in_real_air(staggered_surface({3, 12, 30, 26, 2.4, 0.25, isothermal_fin}), 2, 523.15, 313.15),
        2.089, 16.08);
  return findings;
}

// The endless coil against the late rows of a deep one.
Findings check_deep_coils(const Setting& setting) {
  constexpr double tolerance = 0.01;
  constexpr int rows = 12;
  // The last row feels the exit, so rows 9 and 10 stand for the late ones.
  const auto late = [](const std::vector<double>& by_row) { return (by_row[8] + by_row[9]) / 2; };
  mesh::SurfaceDimensions in_line = staggered_surface(nominal_drawing);
  in_line.layout = mesh::TubeLayout::in_line;
  Findings findings;
  for (auto [name, surface] :
       {std::pair{std::string("Staggered"), staggered_surface(nominal_drawing)}, {"In-line", in_line}}) {
    surface.rows = rows;
    const CoilAnswer deep = solve_coil(setting, name + ", 12 rows", coil_in_air(surface, 1000));
    const CoilAnswer endless =
        solve_coil(setting, name + ", periodic", coil_in_air(mesh::endless(surface), 1000));
    findings.checks.push_back(noted(
        within(name + ": Nu", deep.figures ? late(deep.figures->row_nu) : no_result, endless.nu, tolerance),
        endless.note));
    findings.checks.push_back(noted(
        within(name + ": pressure drop of a row [Pa]", deep.figures ? late(deep.figures->row_dp) : no_result,
               endless.figures ? endless.figures->row_dp.front() : no_result, tolerance),
        endless.note));
  }
  return findings;
}

}  // namespace finflow::validation
