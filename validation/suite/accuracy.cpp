// The error bars of numerics.accuracy, against much finer grids of seeded random coils.
#include <fmt/format.h>

#include <cmath>

#include "simulation/simulate.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/dice.hpp"

namespace finflow::validation {
namespace {

struct TrialCoil {
  std::string kind;
  Case coil;
};

// Small, so that the finer grids can be afforded.
class TrialCoils : Dice {
 public:
  TrialCoils() : Dice(7) {}
  TrialCoil next(const std::string& kind) {
    const bool small_tubes = kind == "slit" || kind == "wavy" || kind == "winglet";
    Drawing drawing{};
    drawing.rows = small_tubes ? 1 : static_cast<int>(kind == "deep" ? evenly(4, 7) : evenly(1, 3));
    drawing.tube_diameter = small_tubes ? evenly(7, 10) : evenly(6, 20);
    drawing.transverse_pitch = drawing.tube_diameter * evenly(2.2, 2.9);
    drawing.longitudinal_pitch = drawing.transverse_pitch * evenly(0.75, 1);
    drawing.fin_pitch = small_tubes ? evenly(1.5, 2.2) : evenly(1.3, 3.5);
    drawing.fin_thickness = evenly(0.15, 0.25);
    drawing.fin_conductivity = evenly(steel, copper);
    const double reynolds = by_ratio(300, kind == "plain" ? 2400 : 1200);
    if (kind == "offset-strip" || kind == "louver")
      return {kind, coil_in_air(on_flat_tubes(kind), reynolds / 2)};
    return {kind, coil_in_air(in_tube_bank(kind, drawing), kind == "elliptical" ? reynolds / 2 : reynolds)};
  }

 private:
  mesh::SurfaceDimensions in_tube_bank(const std::string& kind, Drawing drawing) {
    if (kind == "annular") return annular_surface(drawing, drawing.transverse_pitch * evenly(0.75, 0.88));
    if (kind == "elliptical") {
      const double depth = drawing.tube_diameter;
      drawing.tube_diameter *= evenly(0.35, 0.6);
      drawing.transverse_pitch *= 0.6;
      return long_tube_surface(drawing, mesh::TubeShape::elliptical, depth);
    }
    mesh::SurfaceDimensions surface = staggered_surface(drawing);
    const double pitch = surface.longitudinal_pitch;
    if (kind == "in-line") surface.layout = mesh::TubeLayout::in_line;
    if (kind == "slit" || kind == "wavy" || kind == "winglet") surface.type = kind;
    if (kind == "winglet") {
      const double height = (surface.fin_pitch - surface.fin_thickness) * evenly(0.5, 0.9);
      surface.parameters = {{"winglet_height", height},
                            {"winglet_length", height * evenly(1.5, 2.5)},
                            {"winglet_angle", evenly(0.35, 0.78)}};
    }
    if (kind == "slit")
      surface.parameters = {{"slit_pitch", pitch / evenly(11, 14)},
                            {"slit_height", surface.fin_pitch * evenly(0.4, 0.55)}};
    if (kind == "wavy")
      surface.parameters = {{"wave_length", pitch / 2}, {"wave_height", pitch * evenly(0.04, 0.08)}};
    return surface;
  }

  mesh::SurfaceDimensions on_flat_tubes(const std::string& kind) {
    const double height = evenly(4, 7);
    const double depth = evenly(9, 13);
    mesh::SurfaceDimensions surface = flat_tube_surface(
        kind, {1, 1.6, height + 1.6, depth, evenly(1.1, 1.6), evenly(0.1, 0.13), aluminium}, height, {});
    if (kind == "offset-strip") {
      surface.parameters["strip_length"] = surface.tube_depth / 4;
    } else {
      surface.parameters = {{"louver_pitch", evenly(1.1e-3, 1.4e-3)},
                            {"louver_length", 0.85 * surface.fin_height},
                            {"louver_angle", evenly(0.35, 0.52)},
                            {"louver_banks", 2}};
    }
    return surface;
  }
};

// Nu and f, extrapolated at second order from a grid of `cells` and one that is 1.4 times as coarse.
std::array<double, 2> reference_figures(const Setting& setting, const std::string& name, Case coil,
                                        double cells) {
  constexpr double ratio = 1.4;
  coil.numerics.tolerance = 2e-4;
  coil.numerics.resolution = 2;
  const auto planned_cells = [&] {
    return static_cast<double>(mesh::Box{{}, plan_simulation(coil).grid}.cells());
  };
  coil.numerics.resolution *= std::cbrt(cells / planned_cells());
  const double fine_cells = planned_cells();
  const CoilAnswer fine = solve_coil(setting, name + ", reference", coil);
  coil.numerics.resolution /= ratio;
  const CoilAnswer coarse = solve_coil(setting, name + ", reference", coil);
  const double share = 1 / (std::pow(fine_cells / planned_cells(), 2.0 / 3) - 1);
  return {fine.nu + share * (fine.nu - coarse.nu), fine.f_collar + share * (fine.f_collar - coarse.f_collar)};
}

}  // namespace

Findings check_accuracy(const Setting& setting) {
  constexpr int count = 30;
  constexpr int fewest_within = 28;
  constexpr double reference_factor = 8;  // in cells, over the last grid of the run

  const std::vector<std::string> kinds{"plain",  "slit",       "deep",  "annular",      "wavy",   "in-line",
                                       "louver", "elliptical", "plain", "offset-strip", "winglet"};
  Findings findings;
  TrialCoils coils;
  int within_bar = 0;
  for (int number = 0; number < count; ++number) {
    const auto [kind, coil] = coils.next(kinds[number % kinds.size()]);
    Case asked = coil;
    const double accuracy = kind == "plain" || kind == "deep" ? 0.01 : kind == "winglet" ? 0.03 : 0.02;
    asked.numerics.accuracy = accuracy;
    const std::string name =
        fmt::format("{} {}, Re {:.0f}, to {:g} %", number + 1, kind, reynolds_number(coil), 100 * accuracy);
    const CoilAnswer answer = solve_coil(setting, name, asked);
    if (!answer.grid_study) {
      findings.checks.push_back(noted({name}, answer.note));
      continue;
    }
    const GridStudy& study = *answer.grid_study;
    const auto [nu, f] =
        reference_figures(setting, name, coil,
                          std::clamp(reference_factor * static_cast<double>(study.cells.back()), 4e5, 2e6));
    const auto inside = [&](const char* symbol, double reference, const GridError& error) {
      const bool holds = std::abs(error.extrapolated - reference) <= error.uncertainty;
      findings.checks.push_back(
          noted({name + ": " + symbol, reference, error.extrapolated},
                fmt::format("bar {:.2f} %{}", 100 * error.uncertainty / reference, holds ? "" : ", missed")));
      return holds;
    };
    const bool nu_holds = inside("Nu", nu, study.nu);
    if (inside("f", f, study.f_collar) && nu_holds) ++within_bar;
  }
  findings.checks.push_back(
      at_least("Coils with Nu and f within their bars", count, within_bar, fewest_within));
  return findings;
}

}  // namespace finflow::validation
