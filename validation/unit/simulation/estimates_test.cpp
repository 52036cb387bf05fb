// What needs no solve: error bars, Schmidt's efficiency, and the plan of a run.

#include "correlations/efficiency.hpp"
#include "postproc/performance/grid_error.hpp"
#include "simulation/simulate.hpp"
#include "validation/suite/coils.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

// Of values 10 + 0.1 width^order, on grids in unequal ratios.
GridError error_of_power_law(double order, const ErrorRule& rule) {
  const std::array<double, 3> widths{2.4, 1.5, 1};
  const auto value = [&](int grid) { return 10 + 0.1 * std::pow(widths[grid], order); };
  return fit_grid_error({value(0), value(1), value(2)}, widths, rule, 1);
}

TEST(GridErrors, ThePowerLawOfTheMethodGivesItsOrderAndItsLimit) {
  for (const auto& [order, rule] : {std::pair{2.0, smooth_rule}, {1.0, stepwise_rule}}) {
    const GridError error = error_of_power_law(order, rule);
    EXPECT_TRUE(error.asymptotic);
    EXPECT_NEAR(error.observed_order.value_or(0), order, 1e-9);
    EXPECT_NEAR(error.extrapolated, 10, 1e-9);
  }
}

TEST(GridErrors, AnotherOrderIsReportedAndTheBarHoldsTheLimit) {
  for (const double order : {1.3, 2.6, 5.0}) {
    const GridError error = error_of_power_law(order, smooth_rule);
    EXPECT_EQ(error.asymptotic, order < 3);
    EXPECT_NEAR(error.observed_order.value_or(0), order, 1e-9);
    EXPECT_LT(std::abs(error.extrapolated - 10), error.uncertainty) << order;
  }
}

TEST(GridErrors, ValuesThatOscillateOrDivergeGetNoOrderAndABarThatHoldsTheLast) {
  for (const std::array<double, 3>& values :
       {std::array{10.4, 9.9, 10.05}, {10.0, 10.1, 10.4}, {10.4, 10.0, 10.0}}) {
    const GridError error = fit_grid_error(values, {2.25, 1.5, 1}, smooth_rule, 1);
    EXPECT_FALSE(error.asymptotic);
    EXPECT_GT(error.uncertainty, std::abs(error.extrapolated - values[2]));
  }
}

// Worked separately from Schmidt's formulas: R/r = 2.6384 and phi = 2.1947.
TEST(SchmidtEfficiency, MeetsItsCheckValueAndInverts) {
  const mesh::SurfaceDimensions surface = validation::staggered_surface({2, 9.97, 25.4, 22, 2.2, 0.13, 200});
  constexpr double efficiency = 0.84263;
  constexpr double fin_share = 0.93476;
  EXPECT_NEAR(schmidt_fin_efficiency(surface, 60), efficiency, 1e-5);
  EXPECT_NEAR(coefficient_without_efficiency(surface, 60 * (1 - fin_share * (1 - efficiency))), 60, 1e-3);
  EXPECT_EQ(schmidt_fin_efficiency(surface, 0), 1);
}

Case nominal_at(double reynolds) {
  return validation::coil_in_air(validation::staggered_surface(validation::nominal_drawing), reynolds);
}

Diagnostic planning_refusal(const Case& coil, int ranks = 1) {
  return thrown_by([&] { return plan_simulation(coil, false, ranks); });
}

TEST(Planning, WarnsOfAFlowBeyondTheLaminarRange) {
  EXPECT_THAT(plan_simulation(nominal_at(1000)).warnings, IsEmpty());
  EXPECT_THAT(plan_simulation(nominal_at(9000)).warnings, Contains(HasCode("beyond_laminar_range")));
  Case wide = nominal_at(3000);
  wide.surface.fin_pitch = 0.012;
  EXPECT_THAT(plan_simulation(wide).warnings, Contains(HasCode("beyond_laminar_range")));
  wide = nominal_at(60000);
  wide.numerics = {.accuracy = 0.05, .chooses_time = true};
  EXPECT_THAT(plan_simulation(wide).warnings, AllOf(Contains(HasCode("beyond_tested_reynolds")),
                                                    Not(Contains(HasCode("beyond_laminar_range")))));
}

TEST(Planning, WarnsOfACoarseGridUnlessTheErrorIsMeasured) {
  Case coil = nominal_at(3000);
  coil.numerics.resolution = 0.5;
  EXPECT_THAT(plan_simulation(coil).warnings,
              ElementsAre(HasCodeAt("grid_too_coarse_for_re", "numerics.resolution")));
  EXPECT_THAT(plan_simulation(coil, true).warnings, IsEmpty());
  coil.numerics = {};
  coil.numerics.cells = {2000, 400, 3};
  EXPECT_THAT(plan_simulation(coil).warnings,
              ElementsAre(HasCodeAt("grid_too_coarse_for_re", "numerics.cells")));
}

TEST(Planning, AGridStudyIsSizedByItsFinestGrid) {
  Case coil = nominal_at(1000);
  coil.numerics.cells = {100, 40, 8};
  EXPECT_THAT(plan_simulation(coil, true).grid, ElementsAre(150, 60, 12));
  EXPECT_GT(plan_simulation(coil, true).memory_bytes, plan_simulation(coil).memory_bytes);
}

TEST(Planning, RefusesWhatItCannotSolveAndNamesTheKey) {
  Case coil = nominal_at(1000);
  coil.surface.type = "louver";
  EXPECT_THAT(planning_refusal(coil), HasCodeAt("needed_to_simulate", "surface.louver_pitch"));
  coil = nominal_at(1000);
  coil.surface.longitudinal_pitch = 0.018;
  EXPECT_EQ(planning_refusal(coil).place.key, "surface.longitudinal_pitch");
  coil = nominal_at(1000);
  coil.numerics.cells = {5, 40, 8};
  EXPECT_THAT(planning_refusal(coil), HasCodeAt("grid_cannot_describe_coil", "numerics.cells"));
  coil.numerics.cells = {40, 10, 4};
  EXPECT_THAT(planning_refusal(coil), HasCode("accepted"));
  EXPECT_THAT(planning_refusal(coil, 101), HasCodeAt("grid_too_small_for_ranks", "numerics.cells"));
}

}  // namespace
}  // namespace finflow
