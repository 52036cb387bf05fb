#pragma once

#include "simulation/simulate.hpp"

namespace finflow {

// All times are those of one core [s], to within a factor of about three.

// A run that takes longer says so first.
inline constexpr double notable_seconds = 20;

// Of one solve on the plan's grid. NaN for the textbook algorithm.
double seconds_on_grid(const Case& coil, const Plan& plan);

// Of the whole run. One that chooses its time model is taken to stay steady.
double likely_seconds(const Case& coil, const Plan& plan);

// What a flow that is not steady would add to that: the run in time, or a long search for the steady flow.
// Only a solve can tell whether it is, so this is zero just where Re makes it unlikely.
double unsettled_seconds(const Case& coil, const Plan& plan);

// Those two, summed over some cases.
struct CostOfCases {
  double likely = 0;
  double unsettled = 0;
  int unsettled_cases = 0;

  void add(const Case& coil, const Plan& plan);
  // For a message: "duration", "may_shed" and "with_eddies".
  [[nodiscard]] Record details() const;
};

// For the user, before a run in time that takes so long.
Diagnostic cost_in_time(const Case& coil, double seconds);

Diagnostic rounded_duration(double seconds);

}  // namespace finflow
