// Wavy and louvered fins: smoothness in their shape, and the direction of the flow between louvers.

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "mesh/surface/areas.hpp"
#include "mesh/surface/louvers.hpp"
#include "simulation/simulate.hpp"
#include "validation/suite/coils.hpp"

namespace finflow::validation {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

// The mean flow angle over the louver angle, among the whole louvers of the first bank and midway between the
// tubes. It is 1 if the air follows the louvers, and 0 if it stays in the duct between two fins.
double flow_efficiency(const Setting& setting, const mesh::SurfaceDimensions& surface,
                       const Snapshot& fields) {
  using enum mesh::Axis;
  const mesh::LouverBanks louvers{.stretch = {0, surface.tube_depth},
                                  .count = static_cast<int>(surface.at("louvers_per_bank")),
                                  .pitch = surface.at("louver_pitch")};
  const double front = louvers.centre(0, 1) - louvers.pitch / 2;
  const double rear = front + louvers.count * louvers.pitch;
  const mesh::Box& owned = fields.owned;
  const bool holds_middle = owned.end[Y] + 1 == std::ssize(fields.faces[Y]);
  std::array<double, 2> along_and_across{};
  for (int k = 0; holds_middle && k < owned.size(Z); ++k) {
    for (int i = owned.begin[X]; i < owned.end[X]; ++i) {
      const double length = std::min(fields.faces[X][i + 1], rear) - std::max(fields.faces[X][i], front);
      const double area = std::max(length, 0.0) * (fields.faces[Z][k + 1] - fields.faces[Z][k]);
      const auto row = static_cast<std::size_t>(k + 1) * owned.size(Y) - 1;
      const std::size_t cell = row * owned.size(X) + i - owned.begin[X];
      along_and_across[0] += area * fields.velocity[3 * cell + X];
      along_and_across[1] += area * fields.velocity[3 * cell + Z];
    }
  }
  MPI_Allreduce(MPI_IN_PLACE, along_and_across.data(), 2, MPI_DOUBLE, MPI_SUM, setting.ranks);
  return std::atan2(along_and_across[1], along_and_across[0]) / surface.at("louver_angle");
}

struct ShapeSeries {
  const char* name;
  mesh::SurfaceDimensions surface;
  double reynolds;
  const char* key;
  double step;  // SI
};

}  // namespace

mesh::SurfaceDimensions louver_surface(const LouverDrawing& drawing) {
  const double count = mesh::usual_louver_count(drawing.depth / 2, drawing.louver_pitch);
  mesh::SurfaceDimensions surface =
      flat_tube_surface("louver",
                        {1, drawing.tube_thickness, drawing.tube_thickness + drawing.fin_height,
                         drawing.depth, drawing.fin_pitch, drawing.fin_thickness, drawing.fin_conductivity},
                        0, {});
  surface.fin_height = surface.transverse_pitch - surface.tube_thickness;
  surface.parameters = {{"louver_pitch", 1e-3 * drawing.louver_pitch},
                        {"louver_length", std::min(1e-3 * drawing.louver_length, surface.fin_height)},
                        {"louver_angle", drawing.degrees * one_degree},
                        {"louver_banks", 2},
                        {"louvers_per_bank", count}};
  return surface;
}

mesh::SurfaceDimensions sine_core() {
  mesh::SurfaceDimensions surface = flat_tube_surface("wavy", {1, 1.5, 7.5, 16, 1.8, 0.15, 200}, 6,
                                                      {{"wave_height", 1.4e-3}, {"wave_length", 8e-3}});
  surface.words["wave_shape"] = "sine";
  return surface;
}

mesh::SurfaceDimensions short_louver_core() {
  mesh::SurfaceDimensions surface = louver_surface({10, 1.4, 7, 1.5, 0.12, 1.3, 5.6, 22});
  surface.parameters["louvers_per_bank"] = 2;
  return surface;
}

mesh::SurfaceDimensions winglet_coil() {
  mesh::SurfaceDimensions surface = staggered_surface({1, 7, 21, 18, 1.8, 0.15, 200}, "winglet");
  surface.parameters = {{"winglet_angle", 35 * one_degree},
                        {"winglet_height", 1.2e-3},
                        {"winglet_length", 3e-3},
                        {"winglet_position", 12e-3},
                        {"winglet_spacing", 10.5e-3}};
  surface.words["winglet_shape"] = "rectangular";
  return surface;
}

// The trends are curved, so a jump is how far Nu or f lies from the mean of its two neighbours. The band is
// the grid error that immersed fins are allowed.
Findings check_shape_smoothness(const Setting& setting) {
  constexpr int steps = 5;
  constexpr double largest_jump_percent = 1.5;
  Findings findings;
  for (const ShapeSeries& series :
       {ShapeSeries{"Louver angle", short_louver_core(), 300, "louver_angle", one_degree},
        ShapeSeries{"Wave height", sine_core(), 300, "wave_height", 0.05e-3},
        ShapeSeries{"Winglet height", winglet_coil(), 600, "winglet_height", 0.05e-3}}) {
    std::array<std::vector<double>, 2> figures;
    std::string note;
    for (int step = 0; step <= steps; ++step) {
      mesh::SurfaceDimensions surface = series.surface;
      surface.parameters[series.key] += step * series.step;
      const CoilAnswer answer = solve_coil(setting, fmt::format("{}, step {}", series.name, step),
                                           coil_in_air(surface, series.reynolds));
      figures[0].push_back(answer.nu);
      figures[1].push_back(answer.f_collar);
      if (note.empty()) note = answer.note;
    }
    for (const int figure : {0, 1}) {
      double largest = 0;
      const std::vector<double>& values = figures[figure];
      for (int step = 1; step < steps; ++step) {
        const double jump = 100 * std::abs(2 * values[step] / (values[step - 1] + values[step + 1]) - 1);
        if (std::isnan(jump) || jump > largest) largest = jump;
      }
      const std::string name =
          fmt::format("{}: largest jump in {} [%]", series.name, figure == 0 ? "Nu" : "f");
      findings.checks.push_back(noted(at_most(name, 0, largest, largest_jump_percent), note));
    }
  }
  return findings;
}

Findings show_louver_flow(const Setting& setting) {
  constexpr double louver_pitch = 1.1;  // [mm]
  const mesh::SurfaceDimensions surface = louver_surface({12, 1.6, 8, 1.5, 0.1, louver_pitch, 8, 22});
  Findings findings;
  Polyline points;
  for (const double on_louver : {10, 30, 100, 300}) {
    const std::string name = fmt::format("Re {} on the louver pitch: flow efficiency", on_louver);
    setting.announce(name);
    Case coil = coil_in_air(surface, on_louver * mesh::reference_length(surface) / (1e-3 * louver_pitch));
    coil.numerics.resolution = coarse_resolution;
    RunControl control;
    control.snapshot = true;
    const Simulation run = simulate(coil, setting.ranks, control);
    const bool solved = run.result.status == Status::converged && run.snapshot;
    findings.checks.push_back(
        {name, 0, solved ? flow_efficiency(setting, surface, *run.snapshot) : no_result});
    if (solved) points.push_back({on_louver, findings.checks.back().result});
  }
  findings.plots.push_back({"louver-flow",
                            {"From duct flow to louver-directed flow",
                             {"Re on the louver pitch", true},
                             {"flow angle / louver angle"},
                             {{"finflow", points, SeriesStyle::line_and_points}}}});
  return findings;
}

}  // namespace finflow::validation
