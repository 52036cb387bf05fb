#include "simulation/cost.hpp"

#include <chrono>
#include <cmath>

#include "simulation/assumptions.hpp"
#include "simulation/eddy_grids.hpp"

namespace finflow {
namespace {

double seconds_to_accuracy_in_time(const Case& coil) {
  const EddyGrids grids(coil, 1);
  return grids.likely_seconds(0, grids.sufficient_level());
}

}  // namespace

// Measured; see docs/method/performance.md.
double seconds_on_grid(const Case& coil, const Plan& plan) {
  constexpr double steady_seconds_per_cell = 10e-6;
  // Over the Courant number, and times the cells' cube root, as the steps grow with it.
  // With an accuracy, the start comes from a coarser grid, and the window is shorter.
  const double transient_seconds_per_cell = coil.numerics.accuracy ? 18e-6 : 60e-6;
  constexpr double immersed_factor = 3;
  const Numerics& numerics = coil.numerics;
  if (numerics.algorithm == Algorithm::simple) return NAN;
  const auto cells = static_cast<double>(mesh::Box{.end = plan.grid}.cells());
  if (!numerics.transient) return cells * steady_seconds_per_cell;
  return cells * std::cbrt(cells) * transient_seconds_per_cell / numerics.courant_number *
         (plan.immersed ? immersed_factor : 1);
}

double likely_seconds(const Case& coil, const Plan& plan) {
  const Case chosen = transient_if_turbulent(coil);
  return chosen.numerics.transient && chosen.numerics.accuracy ? seconds_to_accuracy_in_time(chosen)
                                                               : seconds_on_grid(chosen, plan);
}

double unsettled_seconds(const Case& coil, const Plan& plan) {
  // Waves, strips and discs shed eddies long before the steady iteration notices.
  const double calm_on_gap = coil.numerics.chooses_time && coil.surface.type != "plain" ? 120 : 400;
  constexpr double search_factor = 25;  // its limit is 1000 iterations, where 40 are usual
  if (transient_if_turbulent(coil).numerics.transient || gap_reynolds(coil) < calm_on_gap) return 0;
  if (!coil.numerics.chooses_time) return search_factor * seconds_on_grid(coil, plan);
  Case in_time = coil;
  in_time.numerics.transient = true;
  return likely_seconds(in_time, plan_simulation(in_time));
}

void CostOfCases::add(const Case& coil, const Plan& plan) {
  const double more = unsettled_seconds(coil, plan);
  likely += likely_seconds(coil, plan);
  unsettled += more;
  unsettled_cases += more > 0 ? 1 : 0;
}

Record CostOfCases::details() const {
  return {{"duration", rounded_duration(likely)},
          {"may_shed", unsettled_cases > 0},
          {"with_eddies", rounded_duration(likely + unsettled)}};
}

Diagnostic cost_in_time(const Case& coil, double seconds) {
  const double usual_accuracy = coil.numerics.accuracy < 0.05 ? 0.05 : 0.1;
  constexpr double notable_saving = 2;
  Case usual = coil;
  usual.numerics.accuracy = usual_accuracy;
  usual.numerics.cells.reset();
  const double usual_seconds = seconds_to_accuracy_in_time(usual);
  return {"cost_in_time"_code,
          {{"duration", rounded_duration(seconds)},
           {"may_refine", coil.numerics.accuracy.has_value()},
           {"has_cheaper", seconds > notable_saving * usual_seconds},
           {"cheaper_accuracy", usual_accuracy, Shown::percent},
           {"cheaper_duration", rounded_duration(usual_seconds)}}};
}

Diagnostic rounded_duration(double seconds) {
  const std::chrono::hh_mm_ss time(std::chrono::seconds(std::lround(std::ceil(seconds))));
  return {"duration"_code,
          {{"hours", time.hours().count()},
           {"minutes", time.minutes().count()},
           {"seconds", time.seconds().count()}}};
}

}  // namespace finflow
