#include "base/properties/liquid.hpp"

#include <gtest/gtest.h>

#include <array>

#include "base/properties/air.hpp"
#include "base/properties/moist_air.hpp"

namespace finflow {
namespace {

constexpr Liquid::Kind ethylene = Liquid::Kind::ethylene_glycol;
constexpr Liquid::Kind propylene = Liquid::Kind::propylene_glycol;

// The tables of ASHRAE Fundamentals, as EnergyPlus has them. They are for inhibited glycols at 20, 30 and 50
// % by volume, here converted to mass, and do not share their data with Melinder.
TEST(Glycol, AgreesWithAshrae) {
  using Row = std::array<double, 6>;  // % by mass, C, kg/m3, mPa s, W/(m K), J/(kg K)
  const auto compare = [](Liquid::Kind kind, std::initializer_list<Row> rows) {
    for (const auto& [percent, celsius, density, viscosity, conductivity, specific_heat] : rows) {
      SCOPED_TRACE(testing::Message() << percent << " % at " << celsius << " C");
      const Fluid fluid = Liquid{kind, percent / 100}.at(zero_celsius + celsius);
      const bool ordinary = celsius >= 20 && celsius <= 80;
      EXPECT_NEAR(fluid.density / density, 1, 0.01);
      EXPECT_NEAR(1e3 * fluid.viscosity / viscosity, 1, ordinary ? 0.06 : 0.2);
      EXPECT_NEAR(fluid.conductivity / conductivity, 1, ordinary ? 0.02 : 0.08);
      EXPECT_NEAR(fluid.specific_heat / specific_heat, 1, ordinary ? 0.02 : 0.04);
    }
  };
  compare(ethylene, {{21.6, 0, 1035.67, 3.02, 0.468, 3769},
                     {21.6, 40, 1021.83, 1.06, 0.520, 3861},
                     {21.6, 80, 1000.21, 0.55, 0.549, 3953},
                     {32.0, -10, 1054.31, 6.19, 0.415, 3560},
                     {32.0, 20, 1045.25, 2.20, 0.453, 3645},
                     {32.0, 80, 1014.00, 0.65, 0.498, 3816},
                     {51.9, -30, 1089.04, 43.98, 0.333, 3088},
                     {51.9, 20, 1073.35, 3.94, 0.380, 3281},
                     {51.9, 100, 1022.95, 0.70, 0.416, 3590},
                     {51.9, 125, 1000.81, 0.49, 0.417, 3686}});
  compare(propylene, {{20.3, 0, 1025.84, 4.05, 0.464, 3929},
                      {20.3, 40, 1010.16, 1.18, 0.513, 4016},
                      {20.3, 80, 986.44, 0.56, 0.540, 4104},
                      {30.2, -10, 1039.42, 11.87, 0.410, 3765},
                      {30.2, 20, 1028.35, 3.06, 0.445, 3848},
                      {30.2, 80, 992.42, 0.70, 0.482, 4013},
                      {49.7, -25, 1062.11, 110.59, 0.329, 3358},
                      {49.7, 20, 1042.87, 6.65, 0.362, 3532},
                      {49.7, 100, 983.00, 0.79, 0.382, 3841},
                      {49.7, 125, 957.55, 0.57, 0.378, 3937}});
}

TEST(Glycol, FreezesWhereTheHandbooksSay) {
  for (const auto& [share, of_ethylene, of_propylene] : {std::array{0.0, 0.0, 0.0},
                                                         {0.2, -7.8, -7.1},
                                                         {0.3, -14.1, -12.7},
                                                         {0.4, -23.0, -21.1},
                                                         {0.5, -36.4, -33.5}}) {
    EXPECT_NEAR((Liquid{ethylene, share}.min_temperature()), zero_celsius + of_ethylene, 1.5);
    EXPECT_NEAR((Liquid{propylene, share}.min_temperature()), zero_celsius + of_propylene, 1.5);
  }
}

TEST(Glycol, WithoutGlycolIsWater) {
  for (const Liquid::Kind kind : {ethylene, propylene}) {
    for (const double temperature : {280.0, 320.0, 360.0}) {
      EXPECT_NEAR(Liquid{kind}.at(temperature).prandtl() / Liquid{}.at(temperature).prandtl(), 1, 0.03);
    }
  }
}

// ASHRAE Fundamentals, chapter 1: table 1, and example 1 with 40 C, a wet bulb of 20 C and 6.5 g/kg.
TEST(Atmosphere, MatchesAshraeInAltitudeAndWetBulb) {
  EXPECT_NEAR(atmosphere_at(1500), 84556, 2);
  EXPECT_NEAR(atmosphere_at(10000), 26436, 2);
  EXPECT_NEAR(wet_bulb_temperature({313.15, 0.0065}, standard_atmosphere), 293.15, 0.1);
  for (const double dry_bulb : {250.0, 276.0, 300.0, 1000.0}) {
    const double wet_bulb = wet_bulb_temperature({dry_bulb, 3e-4}, 9e4);
    EXPECT_NEAR(humidity_ratio_of_wet_bulb(dry_bulb, wet_bulb, 9e4), 3e-4, 1e-9) << dry_bulb;
  }
}

}  // namespace
}  // namespace finflow
