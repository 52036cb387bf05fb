#include "validation/suite/random_fins.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "mesh/surface/areas.hpp"
#include "mesh/surface/parameters.hpp"
#include "validation/suite/dice.hpp"

namespace finflow::validation {
namespace {

// Lengths are drawn in mm and angles in degrees.
class FinDraws : Dice {
 public:
  explicit FinDraws(FormedFin fin) : Dice(1 + static_cast<unsigned>(fin)) {}

  Case wavy(bool on_flat_tubes) {
    mesh::SurfaceDimensions surface =
        on_flat_tubes ? flat_tubes("wavy", 2, 3, 0.15, 0.2) : round_tubes("wavy", 1.4, 3);
    const double length =
        on_flat_tubes ? surface.tube_depth / whole(2, 4) : surface.longitudinal_pitch / whole(1, 2);
    surface.parameters = {{"wave_length", length}, {"wave_height", length / 2 * std::tan(degrees(8, 22))}};
    surface.words["wave_shape"] = either("herringbone", "sine");
    return coil_in_air(surface, on_flat_tubes ? by_ratio(200, 1000) : by_ratio(300, 2500));
  }

  Case louver_on_round_tubes() {
    mesh::SurfaceDimensions surface = round_tubes("louver", 1.2, 2.5);
    const double pitch = metres(1.7, 3);
    surface.parameters = {{"louver_pitch", pitch}, {"louver_height", pitch * std::tan(degrees(15, 30))}};
    return coil_in_air(surface, by_ratio(300, 2000));
  }

  Case louver_on_flat_tubes() {
    mesh::SurfaceDimensions surface = flat_tubes("louver", 1, 2, 0.08, 0.12);
    const double pitch = metres(0.9, 1.8);
    surface.parameters = {{"louver_pitch", pitch},
                          {"louver_length", surface.fin_height * evenly(0.75, 0.9)},
                          {"louver_angle", degrees(18, 32)},
                          {"louver_banks", 2}};
    const double on_louver_pitch = by_ratio(50, 500);
    return coil_in_air(surface, on_louver_pitch * mesh::reference_length(surface) / pitch);
  }

  Case winglet() {
    mesh::SurfaceDimensions surface = round_tubes("winglet", 1.4, 2.5);
    const double height = (surface.fin_pitch - surface.fin_thickness) * evenly(0.5, 0.9);
    surface.parameters = {{"winglet_height", height},
                          {"winglet_length", height * evenly(1.5, 2.5)},
                          {"winglet_angle", degrees(20, 45)}};
    surface.words = {{"winglet_shape", either("delta", "rectangular")},
                     {"winglet_orientation", either("common-flow-down", "common-flow-up")}};
    return coil_in_air(surface, by_ratio(300, 2500));
  }

 private:
  double metres(double low, double high) { return 1e-3 * evenly(low, high); }
  double degrees(double low, double high) { return std::numbers::pi / 180 * evenly(low, high); }
  int whole(int low, int high) { return static_cast<int>(evenly(low, high + 1)); }
  const char* either(const char* one, const char* other) { return whole(0, 1) == 0 ? one : other; }

  mesh::SurfaceDimensions round_tubes(const char* type, double least_pitch, double most_pitch) {
    const double tube = evenly(7, 12.7);
    const double across = tube * evenly(2.5, 3);
    mesh::SurfaceDimensions surface =
        staggered_surface({whole(1, 3), tube, across, across * evenly(0.7, 0.87),
                           evenly(least_pitch, most_pitch), evenly(0.1, 0.15), aluminium});
    surface.type = type;
    return surface;
  }

  mesh::SurfaceDimensions flat_tubes(const char* type, double least_pitch, double most_pitch, double thinnest,
                                     double thickest) {
    mesh::SurfaceDimensions surface{.type = type,
                                    .layout = mesh::TubeLayout::in_line,
                                    .fin_pitch = metres(least_pitch, most_pitch),
                                    .fin_thickness = metres(thinnest, thickest),
                                    .fin_conductivity = aluminium,
                                    .tube_shape = mesh::TubeShape::flat,
                                    .tube_depth = metres(16, 32),
                                    .tube_thickness = metres(1.3, 2.5),
                                    .fin_height = metres(6, 10)};
    mesh::update_derived(surface);
    return surface;
  }
};

// In SI, so that the coil can be run again from a case file.
std::string dimensions_text(const Case& coil) {
  std::string text = fmt::format("Re {:.0f}, rows {}", reynolds_number(coil), coil.surface.rows);
  for (const mesh::Parameter& parameter : mesh::parameters_of(coil.surface)) {
    if (const auto value = parameter.stored(coil.surface))
      text += fmt::format(", {} {:.4g}", parameter.column(), *value);
  }
  for (const auto& [key, word] : coil.surface.words) text += ", " + word;
  return text;
}

}  // namespace

std::vector<Case> random_formed_fins(FormedFin fin) {
  constexpr int count = 40;
  FinDraws draws(fin);
  std::vector<Case> coils;
  for (int coil = 0; coil < count; ++coil) {
    coils.push_back(fin == FormedFin::winglet  ? draws.winglet()
                    : fin == FormedFin::louver ? draws.louver_on_round_tubes()
                    : fin == FormedFin::louver_on_flat_tubes
                        ? draws.louver_on_flat_tubes()
                        : draws.wavy(fin == FormedFin::wavy_on_flat_tubes));
  }
  return coils;
}

// The ranges include flows that are really unsteady, so the counts are judged, and no single coil.
// The coarse grid keeps a group to minutes.
Findings check_random_fins(const Setting& setting, FormedFin fin) {
  constexpr int fewest_converged = 38;
  const std::vector<Case> coils = random_formed_fins(fin);
  Findings findings;
  int converged = 0;
  int diverged = 0;
  int number = 0;
  for (Case coil : coils) {
    coil.numerics.resolution = coarse_resolution;
    const std::string name = fmt::format("Coil {} of {}: {}", ++number, coils.size(), dimensions_text(coil));
    const CoilAnswer answer = solve_coil(setting, name, coil);
    if (answer.status == Status::diverged) ++diverged;
    if (answer.status == Status::converged) {
      ++converged;
    } else {
      findings.remarks.push_back(name + ": " + answer.note);
    }
  }
  findings.checks = {at_least("Converged", static_cast<double>(coils.size()), converged, fewest_converged),
                     at_most("Diverged", 0, diverged, 0)};
  return findings;
}

}  // namespace finflow::validation
