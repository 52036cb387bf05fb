#include "base/properties/flue_gas.hpp"

#include "base/properties/air.hpp"
#include "validation/support/test.hpp"

namespace finflow::test {
namespace {

constexpr FlueGas of_natural_gas{{0.72, 0.03, 0.09, 0.16, 0}};

// The values are CoolProp 6.7's, at 1 kPa.
TEST(FlueGas, PureGasesAgreeWithTheirReferenceEquations) {
  struct Row {
    std::size_t species;
    double temperature, viscosity, conductivity, specific_heat;
  };
  for (const Row& row : {Row{0, 400, 2.2200e-5, 0.032782, 1044.1},
                         {0, 700, 3.2828e-5, 0.050292, 1097.9},
                         {1, 400, 2.5821e-5, 0.033995, 940.87},
                         {1, 700, 3.8641e-5, 0.053947, 1030.8},
                         {2, 400, 1.9621e-5, 0.024674, 939.22},
                         {2, 700, 3.1523e-5, 0.048801, 1126.4},
                         {3, 400, 1.3354e-5, 0.026435, 1902.8},
                         {3, 700, 2.5563e-5, 0.057687, 2081.4},
                         {4, 400, 2.8692e-5, 0.022491, 520.34},
                         {4, 700, 4.3550e-5, 0.034118, 520.33}}) {
    SCOPED_TRACE(testing::Message() << FlueGas::species.at(row.species) << " at " << row.temperature);
    FlueGas pure;
    pure.shares.at(row.species) = 1;
    const Fluid gas = pure.at(row.temperature, 1000);
    EXPECT_NEAR(gas.viscosity / row.viscosity, 1, 0.02);
    EXPECT_NEAR(gas.conductivity / row.conductivity, 1, 0.025);
    EXPECT_NEAR(gas.specific_heat / row.specific_heat, 1, 0.01);
  }
}

// The values are Cantera 3.2's, by the multicomponent kinetic theory with the data of GRI-Mech 3.0. Its steam
// conducts 20 to 39 % better than IAPWS says, so the conductivity is that of a dry mixture.
TEST(FlueGas, MixturesAgreeWithKineticTheory) {
  constexpr FlueGas dry{{0.8, 0.05, 0.14, 0, 0.01}};
  struct Row {
    double temperature;
    Fluid expected;
  };
  for (const auto& [temperature, expected] : {Row{400, {0.85225, 2.0899e-5, 0.031675, 1115.8}},
                                              {700, {0.48700, 3.1870e-5, 0.050636, 1199.3}},
                                              {1100, {0.30991, 4.3957e-5, 0.074572, 1315.8}}}) {
    const Fluid gas = of_natural_gas.at(temperature, standard_atmosphere);
    EXPECT_NEAR(gas.density / expected.density, 1, 1e-3) << temperature;
    EXPECT_NEAR(gas.viscosity / expected.viscosity, 1, 0.02) << temperature;
    EXPECT_NEAR(dry.at(temperature, standard_atmosphere).conductivity / expected.conductivity, 1, 0.025)
        << temperature;
    EXPECT_NEAR(gas.specific_heat / expected.specific_heat, 1, 0.002) << temperature;
  }
}

// Pure steam saturates at 328.74 K at this partial pressure, and at 373.12 K at 1 atm.
TEST(FlueGas, HasTheDewPointOfItsSteam) {
  EXPECT_NEAR(of_natural_gas.water_dew_point(standard_atmosphere), 328.74, 0.2);
  EXPECT_NEAR((FlueGas{{0, 0, 0, 1, 0}}).water_dew_point(standard_atmosphere), 373.12, 0.1);
  EXPECT_EQ((FlueGas{{1, 0, 0, 0, 0}}).water_dew_point(standard_atmosphere), 0);
}

}  // namespace
}  // namespace finflow::test
