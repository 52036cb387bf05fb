#include "validation/suite/random_coils.hpp"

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
    return staggered_surface({whole(1, 3), tube, across, across * evenly(0.7, 0.87),
                              evenly(least_pitch, most_pitch), evenly(0.1, 0.15), aluminium},
                             type);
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

// The ranges include flows that are really unsteady, so the counts are judged, and no single coil.
std::vector<Check> counts_of(const std::vector<Status>& endings, int fewest_converged) {
  const auto count = [&](Status status) { return static_cast<double>(std::ranges::count(endings, status)); };
  return {
      at_least("Converged", static_cast<double>(endings.size()), count(Status::converged), fewest_converged),
      at_most("Diverged", 0, count(Status::diverged), 0)};
}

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

std::vector<RandomCoil> random_coils(int count) {
  Dice dice(1);
  std::vector<RandomCoil> coils(count);
  for (auto& [drawing, reynolds] : coils) {
    drawing.rows = static_cast<int>(dice.evenly(1, 13));
    drawing.tube_diameter = dice.evenly(5, 25);
    drawing.transverse_pitch = drawing.tube_diameter * dice.evenly(2, 3);
    drawing.longitudinal_pitch = drawing.transverse_pitch * dice.evenly(0.65, 1);
    drawing.fin_pitch = dice.evenly(1.2, 6);
    drawing.fin_thickness = dice.evenly(0.1, 0.3);
    drawing.fin_conductivity = dice.by_ratio(steel, copper);
    reynolds = dice.by_ratio(200, 6000);
  }
  return coils;
}

Findings check_random_coils(const Setting& setting) {
  constexpr int count = 60;
  constexpr int fewest_converged = 57;
  Findings findings;
  std::array<Polyline, 2> settled_or_not;
  std::vector<Status> endings;
  for (const auto& [drawing, reynolds] : random_coils(count)) {
    const std::string description = fmt::format(
        "rows {}, tubes {:.2f}, pitches {:.2f} x {:.2f}, fins {:.2f} x {:.3f} mm, k {:.0f}, Re {:.0f}",
        drawing.rows, drawing.tube_diameter, drawing.transverse_pitch, drawing.longitudinal_pitch,
        drawing.fin_pitch, drawing.fin_thickness, drawing.fin_conductivity, reynolds);
    const std::string name = fmt::format("Coil {} of {}", endings.size() + 1, count);
    const CoilAnswer answer =
        solve_coil(setting, name + ": " + description, coil_in_air(staggered_surface(drawing), reynolds));
    const bool converged = answer.status == Status::converged;
    settled_or_not[converged ? 0 : 1].push_back({reynolds, drawing.fin_pitch / drawing.tube_diameter});
    endings.push_back(answer.status);
    if (!converged) findings.remarks.push_back(fmt::format("{}, {}: {}", name, answer.note, description));
  }
  findings.checks = counts_of(endings, fewest_converged);
  findings.plots.push_back({"random",
                            {"Random coils",
                             {"Re", true},
                             {"fin pitch / tube diameter", true},
                             {{"converged", settled_or_not[0], SeriesStyle::points},
                              {"other", settled_or_not[1], SeriesStyle::open_points}}}});
  return findings;
}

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

// The coarse grid keeps a group to minutes.
Findings check_random_fins(const Setting& setting, FormedFin fin) {
  constexpr int fewest_converged = 38;
  const std::vector<Case> coils = random_formed_fins(fin);
  Findings findings;
  std::vector<Status> endings;
  for (Case coil : coils) {
    coil.numerics.resolution = coarse_resolution;
    const std::string name =
        fmt::format("Coil {} of {}: {}", endings.size() + 1, coils.size(), dimensions_text(coil));
    const CoilAnswer answer = solve_coil(setting, name, coil);
    endings.push_back(answer.status);
    if (answer.status != Status::converged) findings.remarks.push_back(name + ": " + answer.note);
  }
  findings.checks = counts_of(endings, fewest_converged);
  return findings;
}

}  // namespace finflow::validation
