#pragma once

#include <optional>

#include "base/properties/air.hpp"
#include "base/properties/flue_gas.hpp"
#include "mesh/box.hpp"
#include "mesh/surface/dimensions.hpp"
#include "postproc/performance/tube_side.hpp"

namespace finflow {

enum class Method { accurate, paper };
enum class Algorithm { tuned, simple };  // simple: textbook SIMPLE, the baseline

inline constexpr double coarse_resolution = 1 / 1.5;
inline constexpr double fine_resolution = 1.5;

struct Numerics {
  Method method = Method::accurate;
  Algorithm algorithm = Algorithm::tuned;
  double resolution = 1;                // factor on the standard cell count along each axis
  bool whole_pitch = false;             // a whole fin pitch in place of the symmetric half
  std::optional<mesh::Counts> cells{};  // explicit counts, extensions included; overrides resolution
  std::optional<int> max_iterations{};  // on the final grid; by default it suits the algorithm
  double tolerance = 1e-5;              // relative, on Nu and f
  bool variable_properties =
      false;  // the air's follow its temperature; Case::fluid then only defines Re, Nu and f
  std::optional<double> accuracy{};  // relative, in Nu and f; chooses the grids, in place of the resolution

  bool chooses_time = false;  // steady where that is as good as the mean in time, and otherwise transient
  bool transient = false;  // follows the flow in time, on a whole transverse pitch; the rest serve only that
  double courant_number = 4;          // the largest in any cell, which sets the time step
  double averaging_tolerance = 0.01;  // relative, on the means of Nu and f, at 95 % confidence
  std::optional<int> max_steps{};     // by default, the simulated time is limited instead
  int frames = 0;                     // of the series of fields
};

// A fully resolved case, SI.
struct Case {
  mesh::SurfaceDimensions surface;
  Fluid fluid;
  double mean_density_velocity = 0;  // at the face: the mass flux over fluid.density [m/s]
  double inlet_temperature = 0;      // [K]
  double wall_temperature = 0;       // behind the tube side [K]
  Numerics numerics;
  TubeSide tube_side{};
  double pressure = standard_atmosphere;  // absolute [Pa]
  double expansion = 1;                   // the density at the inlet over fluid.density
  bool is_air = false;                    // fluid is that of air, midway between the inlet and the wall
  std::optional<FlueGas> flue_gas{};      // takes the place of that air
};

// The face velocity that users give: the speed at which the air enters, at its own density [m/s].
inline double inlet_velocity(const Case& coil) { return coil.mean_density_velocity / coil.expansion; }

// The case as versions up to 0.2.0 read it from a face_velocity, which they took at fluid.density.
inline Case at_mean_density(Case coil) {
  coil.mean_density_velocity = inlet_velocity(coil);
  coil.expansion = 1;
  return coil;
}

inline constexpr double lightest_liquid = 200;  // [kg/m3]

inline constexpr double least_air_prandtl = 0.6;
inline constexpr double most_air_prandtl = 0.85;

// Whether what is known of air holds for this fluid: a gas with about its Prandtl number.
inline bool is_like_air(const Fluid& fluid) {
  return fluid.prandtl() > least_air_prandtl && fluid.prandtl() < most_air_prandtl &&
         fluid.density < lightest_liquid;
}

// u_max: the mean velocity in the narrowest section, at fluid.density [m/s].
double narrowest_velocity(const Case& coil);

// On the reference length and that velocity.
double reynolds_number(const Case& coil);

// From the collar of one tube to the case's wall temperature, over one fin pitch [K/W].
double tube_side_resistance(const Case& coil);

}  // namespace finflow
