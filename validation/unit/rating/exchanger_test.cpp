// The dry coil and the tube side against closed forms.

#include <limits>
#include <numbers>

#include "base/properties/liquid.hpp"
#include "rating/coil/effectiveness.hpp"
#include "rating/coil/tube_flow.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

using std::exp;

// Nicole's (1972) solutions give the water's effectiveness as (1 - 1 / xi) / R, with R the water's capacity
// rate over the air's. Here K is one row's effectiveness on the air.
double nicole_xi(int rows, double k, double r) {
  if (rows == 2) {
    return k / 2 + (1 - k / 2) * exp(2 * k * r);
  }
  return k * (1 - k / 4 - r * k * (1 - k / 2)) * exp(k * r) + exp(3 * k * r) * std::pow(1 - k / 2, 2);
}

TEST(Effectiveness, MatchesTheClosedFormsOfCrossFlow) {
  for (const double ntu : {0.1, 1.0, 3.0}) {
    for (const double ratio : {0.2, 1.0, 3.0}) {
      SCOPED_TRACE(testing::Message() << "NTU " << ntu << ", R " << ratio);
      EXPECT_NEAR(air_effectiveness({1, 1}, ntu, ratio), (1 - exp(-ratio * (1 - exp(-ntu)))) / ratio, 1e-12);
      const double half = 1 - exp(-ntu / 2);
      EXPECT_NEAR(air_effectiveness({2, 1}, ntu, ratio),
                  (1 - exp(-2 * half * ratio) * (1 + ratio * half * half)) / ratio, 1e-4);
      EXPECT_NEAR(air_effectiveness({2, 2, false}, ntu, ratio),
                  (1 - half / 2) * (1 - exp(-2 * half * ratio)) / ratio, 1e-4);
      for (const int rows : {2, 3}) {
        EXPECT_NEAR(air_effectiveness({rows, rows}, ntu, ratio),
                    (1 - 1 / nicole_xi(rows, 1 - exp(-ntu / rows), ratio)) / ratio, 1e-4);
      }
    }
  }
}

TEST(Effectiveness, ManyPassesApproachPureCounterflowAndParallelFlow) {
  const double decay = exp(-2 * (1 - 0.5));
  EXPECT_NEAR(air_effectiveness({40, 40}, 2, 0.5), (1 - decay) / (1 - 0.5 * decay), 2e-4);
  EXPECT_NEAR(air_effectiveness({40, 120}, 2, 0.5), (1 - decay) / (1 - 0.5 * decay), 2e-4);
  EXPECT_NEAR(air_effectiveness({40, 40, false}, 2, 0.5), (1 - exp(-2 * 1.5)) / 1.5, 2e-4);
}

TEST(Effectiveness, RisesWithThePassesWhetherOrNotTheyFillWholeRows) {
  double previous = 0;
  for (const int passes : {1, 2, 3, 4, 6}) {
    const double effectiveness = air_effectiveness({6, passes}, 3, 1);
    EXPECT_GT(effectiveness, previous) << passes;
    EXPECT_LT(effectiveness, 3.0 / 4) << "pure counterflow";
    previous = effectiveness;
  }
}

// Bowman, Mueller and Nagle 1940, for one stream mixed.
TEST(Lmtd, CorrectionMatchesTheClosedFormForOneRow) {
  const Terminals ends{.air_in = 400, .air_out = 355, .water_in = 300, .water_out = 336};
  const double p = 0.45;
  const double r = 0.8;
  const double cross_flow_ntu = -std::log(1 + std::log(1 - p * r) / r);
  const double counterflow_ntu = std::log((1 - p * r) / (1 - p)) / (1 - r);
  EXPECT_NEAR(lmtd_correction({1, 1}, ends, 20).value(), counterflow_ntu / cross_flow_ntu, 1e-9);
  EXPECT_FALSE(lmtd_correction({1, 1}, {400, 320, 300, 380}, 20)) << "beyond one row's reach";
}

TEST(Lmtd, AgreesWithEffectiveness) {
  for (const Circuitry circuitry : {Circuitry{1, 1}, {4, 1}, {4, 2}, {6, 4}, {3, 12}, {3, 3, false}}) {
    for (const double water_capacity : {500.0, 1000.0, 4000.0, std::numeric_limits<double>::infinity()}) {
      for (const double water_in : {280.0, 360.0}) {
        const DryExchanger coil{circuitry, 1200, 1000, water_capacity, 300, water_in};
        EXPECT_NEAR(heat_by_lmtd(coil) / heat_by_effectiveness(coil), 1, 1e-8);
      }
    }
  }
}

Bore round_bore(double length) { return {std::numbers::pi / 4, std::numbers::pi, length}; }

TEST(TubeSide, MeetsTheLaminarAndTurbulentLaws) {
  EXPECT_NEAR(tube_nusselt(round_bore(1e12), 1000, 5), 3.66, 0.01);
  EXPECT_DOUBLE_EQ(tube_darcy_factor(round_bore(1), 1000), 0.064);
  // Colebrook's smooth tube, and Incropera's form of Gnielinski's equation with Petukhov's friction.
  EXPECT_NEAR(tube_darcy_factor(round_bore(1), 1e5) / 0.01799, 1, 0.015);
  EXPECT_NEAR(tube_nusselt(round_bore(1e12), 1e5, 1.2) / 247.89, 1, 0.015);
}

TEST(TubeSide, HasNoStepFromLaminarToTurbulentFlow) {
  const Bore bore = round_bore(100);
  for (int step = 0; step < 1000; ++step) {
    const double re = 500 * std::pow(1.004, step);
    EXPECT_NEAR(tube_nusselt(bore, re * 1.004, 5) / tube_nusselt(bore, re, 5), 1.01, 0.01) << re;
    EXPECT_NEAR(tube_darcy_factor(bore, re * 1.004) / tube_darcy_factor(bore, re), 1, 0.005) << re;
  }
}

TEST(TubeSide, FlatTubesAreRectangularDucts) {
  Coil coil;
  coil.surface = {.tube_shape = mesh::TubeShape::flat,
                  .tube_depth = 18,
                  .tube_thickness = 4,
                  .parameters = {{"tube_wall_thickness", 1}}};
  // Shah and London's exact values for sides of 8 to 1.
  EXPECT_NEAR(bore_of(coil).laminar_nu, 5.597, 0.01);
  EXPECT_NEAR(bore_of(coil).laminar_darcy_re, 4 * 20.585, 0.05);
}

TEST(TubeSide, SlowWaterLosesWhatPoiseuilleSays) {
  Coil coil;
  coil.surface = {.rows = 2, .tube_diameter = 0.006, .parameters = {{"tube_wall_thickness", 0.001}}};
  coil.tubes_per_row = 6;
  coil.tube_length = 5;
  coil.circuits = 3;
  const Fluid water = liquid_water(300);
  const double flow_per_circuit = 1e-4 / 3 / water.density;
  const double poiseuille =
      128 * water.viscosity * 4 * 5 * flow_per_circuit / (std::numbers::pi * std::pow(0.004, 4));
  EXPECT_NEAR(water_flow(coil, 1e-4, water).pressure_drop / poiseuille, 1, 1e-3);

  // Three circuits of two tubes and two of three, as resistances in parallel.
  const double one_tube = poiseuille * 3 / 4;
  coil.circuits = 5;
  const WaterFlow uneven = water_flow(coil, 1e-4, water);
  EXPECT_NEAR(uneven.pressure_drop / one_tube, 1 / (3.0 / 2 + 2.0 / 3), 1e-3);
  EXPECT_NEAR(uneven.circuitry.longer_water, (2.0 / 3) / (3.0 / 2 + 2.0 / 3), 1e-4);
  EXPECT_EQ(uneven.circuitry.longer_tubes, 0.5);

  // Three passes of two tubes and two of three, as resistances in series.
  coil.circuits.reset();
  coil.passes = 5;
  EXPECT_NEAR(water_flow(coil, 1e-4, water).pressure_drop / one_tube, 3.0 / 2 + 2.0 / 3, 3e-3);
}

TEST(Effectiveness, UnequalCircuitsAreTwoCoilsSideBySide) {
  const double half = 1 - exp(-1.0);
  const double r_short = 0.8 * 0.4 / 0.5;
  const double r_long = 0.8 * 0.6 / 0.5;
  const double one_pass = (1 - exp(-2 * half * r_short) * (1 + r_short * half * half)) / r_short;
  const double two_passes = (1 - 1 / nicole_xi(2, half, r_long)) / r_long;
  EXPECT_NEAR(air_effectiveness({2, 1, true, 0.6, 0.5}, 2, 0.8), 0.4 * one_pass + 0.6 * two_passes, 1e-4);
}

}  // namespace
}  // namespace finflow
