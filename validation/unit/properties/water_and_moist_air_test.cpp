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
    EXPECT_NEAR(dew_point(humidity_ratio_of_vapour(pressure, 1e6), 1e6), zero_celsius + celsius, 0.01);
  }
}

// The table is for the real gas, which holds about half a per cent more vapour.
TEST(MoistAir, SaturatedAirMatchesTable2) {
  constexpr std::array<std::array<double, 3>, 4> table{
      {{-20, 0.0006373, -18542}, {5, 0.005425, 18639}, {25, 0.020173, 76504}, {50, 0.086863, 275353}}};
  for (const auto& [celsius, humidity, enthalpy] : table) {
    const double temperature = zero_celsius + celsius;
    const MoistAir saturated{temperature, saturation_humidity_ratio(temperature, standard_atmosphere)};
    EXPECT_NEAR(saturated.humidity_ratio / humidity, 1, 0.01) << celsius;
    EXPECT_NEAR(moist_air_enthalpy(saturated) / enthalpy, 1, 0.01) << celsius;
    EXPECT_NEAR(moist_air_temperature(moist_air_enthalpy(saturated), saturated.humidity_ratio), temperature,
                1e-9);
  }
}

TEST(MoistAir, ReproducesExample1) {
  const double temperature = zero_celsius + 40;
  const MoistAir air{temperature,
                     humidity_ratio_of_wet_bulb(temperature, zero_celsius + 20, standard_atmosphere)};
  EXPECT_NEAR(air.humidity_ratio, 0.0065, 1e-4);
  EXPECT_NEAR(moist_air_enthalpy(air), 56700, 100);
  EXPECT_NEAR(dew_point(air.humidity_ratio, standard_atmosphere), zero_celsius + 7, 0.5);
  EXPECT_NEAR((1 + air.humidity_ratio) / moist_air_properties(air, standard_atmosphere).density, 0.896,
              0.002);
}

TEST(MoistAir, WetBulbMatchesPsychroLibOverWaterAndIce) {
  EXPECT_NEAR(humidity_ratio_of_wet_bulb(zero_celsius + 30, zero_celsius + 25, 95461), 0.0192248, 1e-6);
  EXPECT_NEAR(humidity_ratio_of_wet_bulb(zero_celsius - 1, zero_celsius - 5, 95461), 0.0012040, 5e-6);
}

}  // namespace
}  // namespace finflow
