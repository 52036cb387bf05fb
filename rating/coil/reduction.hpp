#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "rating/coil/coil.hpp"

namespace finflow {

// One steady point of a test rig. SI.
struct RigReading {
  AirSupply air;
  TubeSupply tubes;
  double air_outlet_temperature = 0;
  double water_outlet_temperature = 0;  // the tubes' own where that is uniform
  std::optional<double> air_outlet_humidity_ratio;
  std::optional<double> air_pressure_drop;

  enum class Outlet { none, air, water };
  Outlet unmeasured = Outlet::none;  // its state then follows from the other stream's heat rate
};

enum class HeatRateBasis { mean, air, water };

struct ReductionRules {
  double tolerance = 0.05;  // on the imbalance
  HeatRateBasis basis = HeatRateBasis::mean;
};

// What cannot be had from the reading stays empty or NaN. Heat rates are positive from the warmer inlet to
// the colder.
struct Reduction {
  int line = 0;
  double re = NAN;
  double prandtl = NAN;
  double air_heat_rate = NAN;
  std::optional<double> water_heat_rate;
  std::optional<double> imbalance;  // the air's heat rate over the water's, less 1
  double heat_rate = NAN;
  bool wet = false;
  std::optional<double> water_re;
  std::optional<double> ua;  // of a wet coil, by the dry fin efficiency
  std::optional<double> u;   // on the air-side area
  std::optional<double> h;
  std::optional<double> nu;
  std::optional<double> j;
  std::optional<double> f_fanning;  // of the core: less the entrance and exit losses that a rating adds
  std::optional<double> f_with_end_losses;
  Diagnostics flags;  // why it is not to be trusted, or has no h
};

struct ReadingRow {
  int line = 0;
  RigReading reading;
  std::optional<Diagnostic> problem{};  // why it cannot be reduced
};

// A row with a problem gives that as its flag, and nothing else.
std::vector<Reduction> reduce_readings(const Coil& coil, const std::vector<ReadingRow>& rows,
                                       const ReductionRules& rules);

}  // namespace finflow
