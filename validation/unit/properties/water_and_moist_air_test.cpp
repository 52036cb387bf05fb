#include <gtest/gtest.h>

#include <array>

#include "base/properties/air.hpp"
#include "base/properties/moist_air.hpp"
#include "base/properties/water.hpp"

namespace finflow {
namespace {

// IAPWS-95 and the IAPWS transport equations, by the iapws Python package.
TEST(Water, MatchesIapws) {
  constexpr std::array<std::array<double, 5>, 5> saturated{{{5, 999.917, 1.51832e-3, 0.567723, 4205.47},
                                                            {20, 998.162, 1.00163e-3, 0.597954, 4184.36},
                                                            {62, 982.120, 4.52269e-4, 0.652836, 4186.03},
                                                            {97, 960.481, 2.90702e-4, 0.676018, 4212.33},
                                                            {183, 883.772, 1.47778e-4, 0.669818, 4417.11}}};
  for (const auto& [celsius, density, viscosity, conductivity, specific_heat] : saturated) {
    const Fluid water = liquid_water(zero_celsius + celsius);
    EXPECT_NEAR(water.density / density, 1, 2e-3) << celsius;
    EXPECT_NEAR(water.viscosity / viscosity, 1, 2e-3) << celsius;
    EXPECT_NEAR(water.conductivity / conductivity, 1, 2e-3) << celsius;
    EXPECT_NEAR(water.specific_heat / specific_heat, 1, 2e-3) << celsius;
  }
}

// The values below are from the ASHRAE Handbook, Fundamentals (2017), chapter 1, as PsychroLib quotes them.
TEST(MoistAir, SaturationPressureMatchesTable3) {
  constexpr std::array<std::array<double, 2>, 7> table{{{-20, 103.24},
                                                        {-5, 401.74},
                                                        {5, 872.6},
                                                        {25, 3169.7},
                                                        {50, 12351.3},
                                                        {100, 101418.0},
                                                        {150, 476101.4}}};
  for (const auto& [celsius, pressure] : table) {
    EXPECT_NEAR(saturation_pressure(zero_celsius + celsius) / pressure, 1, 3e-4) << celsius;
    EXPECT_NEAR(dew_point(saturation_humidity_ratio(zero_celsius + celsius, 1e6), 1e6),
                zero_celsius + celsius, 1e-8);
  }
}

TEST(MoistAir, SaturatedAirMatchesTable2) {
  constexpr std::array<std::array<double, 3>, 4> table{
      {{-20, 0.0006373, -18542}, {5, 0.005425, 18639}, {25, 0.020173, 76504}, {50, 0.086863, 275353}}};
  for (const auto& [celsius, humidity, enthalpy] : table) {
    const double temperature = zero_celsius + celsius;
    const MoistAir saturated{temperature, saturation_humidity_ratio(temperature, standard_atmosphere)};
    EXPECT_NEAR(saturated.humidity_ratio / humidity, 1, 0.001) << celsius;
    EXPECT_NEAR(moist_air_enthalpy(saturated) / enthalpy, 1, 0.01) << celsius;
    EXPECT_NEAR(moist_air_temperature(moist_air_enthalpy(saturated), saturated.humidity_ratio), temperature,
                1e-9);
  }
}

// From the IAPWS guideline for the fugacity of water in humid air, by the iapws Python package.
TEST(MoistAir, CompressedAirHoldsMoreVapourThanAnIdealMixture) {
  constexpr std::array<std::array<double, 3>, 5> table{{{5, 8, 0.00069841},
                                                        {30, 16, 0.0017333},
                                                        {30, 40, 0.00074091},
                                                        {80, 40, 0.0081488},
                                                        {150, 40, 0.092870}}};
  for (const auto& [celsius, bar, humidity] : table) {
    const double error = celsius > 100 ? 0.016 : 0.01;  // the third virial terms are left out
    EXPECT_NEAR(saturation_humidity_ratio(zero_celsius + celsius, bar * 1e5) / humidity, 1, error) << celsius;
    EXPECT_NEAR(relative_humidity({zero_celsius + celsius, humidity}, bar * 1e5), 1, error) << celsius;
  }
}

// The example is read from the chart.
TEST(MoistAir, ReproducesExample1) {
  const double temperature = zero_celsius + 40;
  const MoistAir air{temperature,
                     humidity_ratio_of_wet_bulb(temperature, zero_celsius + 20, standard_atmosphere)};
  EXPECT_NEAR(air.humidity_ratio, 0.0065, 1e-4);
  EXPECT_NEAR(moist_air_enthalpy(air), 56700, 250);
  EXPECT_NEAR(dew_point(air.humidity_ratio, standard_atmosphere), zero_celsius + 7, 0.6);
  EXPECT_NEAR((1 + air.humidity_ratio) / moist_air_properties(air, standard_atmosphere).density, 0.896,
              0.002);
}

// PsychroLib leaves out the enhancement factor, which adds 0.43 % to the humidity of air saturated at the wet
// bulb.
TEST(MoistAir, WetBulbMatchesPsychroLibOverWaterAndIce) {
  EXPECT_NEAR(humidity_ratio_of_wet_bulb(zero_celsius + 30, zero_celsius + 25, 95461),
              0.0192248 + 0.0043 * 0.0214, 5e-6);
  EXPECT_NEAR(humidity_ratio_of_wet_bulb(zero_celsius - 1, zero_celsius - 5, 95461),
              0.0012040 + 0.0043 * 0.0026, 5e-6);
}

}  // namespace
}  // namespace finflow
