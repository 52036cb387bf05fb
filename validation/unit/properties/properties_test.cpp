#include <array>

#include "base/properties/air.hpp"
#include "base/properties/liquid.hpp"
#include "base/properties/moist_air.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

// Lemmon and Jacobsen (2004), Table V: the values for checking a program, at zero density.
TEST(DryAir, MatchesThePublishedCheckValues) {
  const Fluid air = dry_air(300, 1e-3);
  EXPECT_NEAR(air.viscosity, 18.5230e-6, 1e-10);
  EXPECT_NEAR(air.conductivity, 26.3529e-3, 1e-7);
}

// Incropera and DeWitt, Table A.4, at 1 bar.
TEST(DryAir, FollowsTheTextbookTableOverTemperature) {
  struct Row {
    double temperature, density, specific_heat, viscosity, conductivity;
  };
  for (const Row& row :
       {Row{250, 1.3947, 1006, 159.6e-7, 22.3e-3}, Row{300, 1.1614, 1007, 184.6e-7, 26.3e-3},
        Row{400, 0.8711, 1014, 230.1e-7, 33.8e-3}, Row{600, 0.5804, 1051, 305.8e-7, 46.9e-3}}) {
    const Fluid air = dry_air(row.temperature, 1e5);
    EXPECT_NEAR(air.density / row.density, 1, 0.002);
    EXPECT_NEAR(air.specific_heat / row.specific_heat, 1, 0.004);
    EXPECT_NEAR(air.viscosity / row.viscosity, 1, 0.01);
    EXPECT_NEAR(air.conductivity / row.conductivity, 1, 0.02);
  }
}

// Perry's handbook, thermodynamic properties of compressed air, at 300 K and 10 bar.
TEST(DryAir, DepartsFromTheIdealGasUnderPressure) {
  const Fluid air = dry_air(300, 1e6);
  EXPECT_NEAR(air.density, 11.64, 0.015);
  EXPECT_NEAR(air.specific_heat, 1021, 2);
}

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
