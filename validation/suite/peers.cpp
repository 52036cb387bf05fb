// Whole coils against independent codes. docs/validation/cases.md says where the references come from.
#include <fmt/format.h>

#include <cmath>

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
          error.asymptotic ? "" : "bar widened",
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

}  // namespace finflow::validation
