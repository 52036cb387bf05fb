#include "base/properties/air.hpp"

#include <gtest/gtest.h>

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

}  // namespace
}  // namespace finflow
