#pragma once

#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"
#include "validation/suite/groups.hpp"

namespace finflow::validation {

// Conductivities [W/(m K)].
inline constexpr double steel = 50;
inline constexpr double aluminium = 237;
inline constexpr double copper = 398;

// Staggered round tubes through plain fins. Lengths in mm.
struct Drawing {
  int rows;
  double tube_diameter;  // the collar adds twice the fin thickness
  double transverse_pitch;
  double longitudinal_pitch;
  double fin_pitch;
  double fin_thickness;
  double fin_conductivity;
};

// Of Xie, Wang and Sunden (2009).
inline constexpr Drawing nominal_drawing{3, 18, 42, 34, 3, 0.3, copper};

using Parameters = std::map<std::string, double>;  // of a kind of fin, in SI

mesh::SurfaceDimensions staggered_surface(const Drawing& drawing, const std::string& type = "plain",
                                          const Parameters& parameters = {});

// Circular fins with no collar; the drawing's tube is their root.
mesh::SurfaceDimensions annular_surface(const Drawing& drawing, double fin_diameter);

// Elliptical or flat tubes through plain fins; the drawing's tube diameter is their thickness.
mesh::SurfaceDimensions long_tube_surface(const Drawing& drawing, mesh::TubeShape shape, double tube_depth);

// One row of flat tubes, as deep as the drawing's longitudinal pitch, with these fins between them.
mesh::SurfaceDimensions flat_tube_surface(const std::string& type, const Drawing& drawing, double fin_height,
                                          const Parameters& parameters);

// An endless core of aluminium offset strips. Lengths in mm.
struct StripDrawing {
  double plate_spacing;
  double fin_pitch;
  double fin_thickness;
  double strip_length;
};
mesh::SurfaceDimensions strip_surface(const StripDrawing& drawing);

// Two banks of louvers on one row of flat tubes. Lengths in mm.
struct LouverDrawing {
  double depth, tube_thickness, fin_height, fin_pitch, fin_thickness;
  double louver_pitch, louver_length, degrees;
  double fin_conductivity = 200;
};
mesh::SurfaceDimensions louver_surface(const LouverDrawing& drawing);

// Small coils with formed fins, as in validation/openfoam/cases.
mesh::SurfaceDimensions sine_core();
mesh::SurfaceDimensions short_louver_core();
mesh::SurfaceDimensions winglet_coil();

// With default numerics, and the constant air properties that the reference computations used.
Case coil_in_air(const mesh::SurfaceDimensions& surface, double reynolds);

// With variable properties, at 1 atm. The velocity is that at the inlet [m/s], and the temperatures are in K.
Case coil_in_real_air(const mesh::SurfaceDimensions& surface, double velocity, double inlet, double wall);

// What a solve may be quoted for: no figures unless it converged.
struct CoilAnswer {
  Status status = Status::not_converged;
  double nu = no_result;
  double f_collar = no_result;
  double f_with_end_losses = no_result;  // f_collar from dp_total, as a wind tunnel measures it
  double imbalance = no_result;          // of mass or energy, whichever is larger
  std::optional<GridStudy> grid_study{};
  std::string note{};  // the status, unless converged
  std::optional<Performance> figures{};
  bool in_time = false;
  double eddy_reynolds = no_result;

  [[nodiscard]] double figure(double Performance::*which) const {
    return figures ? *figures.*which : no_result;
  }
};

CoilAnswer solve_coil(const Setting& setting, const std::string& name, const Case& coil,
                      bool grid_study = false, std::optional<double> memory_bytes = {});

CoilAnswer answer_of(const Result& result);

// That of all comparisons in which the flow may shed eddies.
inline constexpr double eddy_accuracy = 0.05;
// Where the air is about to turn turbulent between the fins, that would take hours.
inline constexpr double accuracy_near_transition = 0.15;

// As `--accuracy` does, or with the steady flow alone. The note gives the time model and the error bar.
CoilAnswer solve_to_accuracy(const Setting& setting, const std::string& name, Case coil,
                             bool chooses_time = true);

inline Check noted(Check check, const std::string& note, const std::string& comparison = "") {
  check.note = note;
  check.comparison = comparison;
  return check;
}

}  // namespace finflow::validation
