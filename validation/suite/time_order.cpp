// The order of the time steps. A wave of v that a uniform stream carries along x solves the equations
// exactly,
//
//   v = exp(-nu k^2 t) sin(k (x - t)),
//
// and so does a like wave of theta. A cylinder adds cut cells, pressure and the limiter, but has no exact
// solution.
#include <cmath>
#include <numbers>

#include "mesh/surface/whole_width.hpp"
#include "solver/time/flow_stepper.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

double distance_between(const std::vector<double>& a, const std::vector<double>& b) {
  double sum = 0;
  for (std::size_t n = 0; n < a.size(); ++n) sum += (a[n] - b[n]) * (a[n] - b[n]);
  return std::sqrt(sum / static_cast<double>(a.size()));
}

// The root mean square errors of v and theta, after the waves have moved by half their length of 1.
std::array<double, 2> wave_errors(int steps) {
  constexpr double diffusivity = 0.002;
  constexpr double wave_number = 2 * std::numbers::pi;
  constexpr double duration = 0.5;
  constexpr int cells = 300;
  const mesh::GridLines across({0, 1, 2}, true);
  solver::Model model(
      {{lines_through({even_segment(0, 3, cells)}), across, lines_through({even_segment(0, 1, 1)})}, {}, {}},
      MPI_COMM_SELF, uniform_flow(diffusivity));
  const auto wave = [&](int i, double time) {
    return std::exp(-diffusivity * wave_number * wave_number * time) *
           std::sin(wave_number * (model.grid()[mesh::X].centre(i) - time));
  };
  const mesh::Layout& layout = model.partition().layout();
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    model.flow().velocity[mesh::X][layout.at(i, j, k)] = 1;
    model.flow().velocity[mesh::Y][layout.at(i, j, k)] = wave(i, 0);
    model.temperature().theta[layout.at(i, j, k)] = 1 + wave(i, 0);
  });
  solver::FlowStepper flow(model);
  const auto heat = model.energy_solver({diffusivity, 1}, solver::HeatInTime{});
  for (int step = 0; step < steps; ++step) {
    flow.advance(duration / steps);
    heat->advance(duration / steps);
  }
  // The ends of the domain have no bearing on these cells yet.
  std::array<std::vector<double>, 3> found;
  for (int i = cells / 2; i < cells * 5 / 6; ++i) {
    found[0].push_back(model.flow().velocity[mesh::Y][layout.at(i, 0, 0)]);
    found[1].push_back(model.theta()[layout.at(i, 0, 0)] - 1);
    found[2].push_back(wave(i, duration));
  }
  return {distance_between(found[0], found[2]), distance_between(found[1], found[2])};
}

// u and theta round a row of cylinders, after the steady inflow has swelled and shrunk once.
std::array<std::vector<double>, 2> pulsed_fields(int steps) {
  constexpr double diffusivity = 0.02;
  constexpr double duration = 2;
  double time = 0;
  solver::Model model(
      mesh::whole_width({{lines_through({even_segment(0, 6, 60)}), lines_through({even_segment(0, 1.5, 15)}),
                          lines_through({even_segment(0, 1, 1)})},
                         {std::make_shared<mesh::Circle>(mesh::PlanePoint{2.03, 0}, 0.5)},
                         {}}),
      MPI_COMM_SELF,
      {1, [](double) { return diffusivity; },
       [&](const mesh::Point&) {
         return 1 + std::pow(std::sin(std::numbers::pi * time / duration), 2) / 2;
       }});
  if (!solve_flow(model) || !solve_heat(model, {diffusivity, 1})) return {{{no_result}, {no_result}}};
  solver::FlowStepper flow(model);
  const auto heat = model.energy_solver({diffusivity, 1}, solver::HeatInTime{});
  for (int step = 1; step <= steps; ++step) {
    time = duration * step / steps;
    flow.advance(duration / steps);
    heat->advance(duration / steps);
  }
  return {model.block("u"), model.block("theta")};
}

}  // namespace

Findings check_time_order(const Setting&) {
  Findings findings;
  const auto add = [&](const std::string& name, double long_steps, double short_steps) {
    findings.checks.push_back(at_least(name, 2, std::log2(long_steps / short_steps), 1.8));
  };
  const std::array errors{wave_errors(12), wave_errors(24)};
  add("Travelling wave: order of the velocity", errors[0][0], errors[1][0]);
  add("Travelling wave: order of the temperature", errors[0][1], errors[1][1]);
  const std::array fields{pulsed_fields(40), pulsed_fields(80), pulsed_fields(160)};
  for (const int field : {0, 1}) {
    add(std::string("Cylinders in a pulse: order of the ") + (field == 0 ? "velocity" : "temperature"),
        distance_between(fields[0][field], fields[1][field]),
        distance_between(fields[1][field], fields[2][field]));
  }
  return findings;
}

}  // namespace finflow::validation
