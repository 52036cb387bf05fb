// The wet surface and coil against direct integrations of the equations of heat and mass transfer.

#include <limits>

#include "base/properties/air.hpp"
#include "rating/coil/effectiveness.hpp"
#include "rating/coil/root.hpp"
#include "rating/coil/wet_coil.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

constexpr WetSurface usual_surface{.h = 60,
                                   .fin_share = 0.93,
                                   .fin_length = 0.9,
                                   .inner_resistance = 0.003,
                                   .pressure = standard_atmosphere,
                                   .dry_specific_heat = 1006};

// On a surface at this temperature, with the saturation line as curved as it is.
SurfaceFlux bare_flux(double h, MoistAir air, double temperature) {
  const double surplus = air.humidity_ratio - saturation_humidity_ratio(temperature, standard_atmosphere);
  const double condensate = h / (1006 + 1860 * air.humidity_ratio) * std::max(0.0, surplus);
  const double latent = vapour_enthalpy(air.temperature) - condensate_enthalpy(temperature);
  return {h * (air.temperature - temperature) + condensate * latent, condensate, temperature,
          surplus > 0 ? 1.0 : 0.0};
}

// Shoots from the fin's tip to its root.
SurfaceFlux integrated_fin(const WetSurface& surface, MoistAir air, double water) {
  constexpr int steps = 400;
  SurfaceFlux total;
  const auto root_miss = [&](double temperature) {
    total = {};
    double slope = 0;
    for (int step = 0; step < steps; ++step) {
      temperature -= slope / (2 * steps);
      const SurfaceFlux local = bare_flux(surface.h, air, temperature);
      slope += std::pow(surface.fin_length, 2) * local.heat / surface.h / steps;
      temperature -= slope / (2 * steps);
      total.heat += surface.fin_share * local.heat / steps;
      total.condensate += surface.fin_share * local.condensate / steps;
      total.wet_share += local.wet_share / steps;
    }
    const SurfaceFlux tube = bare_flux(surface.h, air, temperature);
    total.heat += (1 - surface.fin_share) * tube.heat;
    total.condensate += (1 - surface.fin_share) * tube.condensate;
    return temperature - water - total.heat * surface.inner_resistance;
  };
  root_miss(root_between(root_miss, water, air.temperature));
  return total;
}

TEST(WetSurface, MatchesTheNonlinearFinFromDryThroughPartlyWetToWet) {
  int partly_wet = 0;
  for (const double humidity : {0.005, 0.008, 0.009, 0.010, 0.011, 0.015, 0.022}) {
    const MoistAir air{300, humidity};
    const SurfaceFlux expected = integrated_fin(usual_surface, air, 280);
    const SurfaceFlux flux = surface_flux(usual_surface, air, 280);
    EXPECT_NEAR(flux.heat / expected.heat, 1, 0.005) << humidity;
    EXPECT_NEAR(flux.condensate, expected.condensate, 0.02 * expected.condensate) << humidity;
    EXPECT_NEAR(flux.wet_share, expected.wet_share, 0.02) << humidity;
    partly_wet += expected.wet_share > 0.05 && expected.wet_share < 0.95 ? 1 : 0;
  }
  EXPECT_GE(partly_wet, 2);
}

TEST(WetSurface, HasNoStepWhereItBeginsOrEndsToBeWet) {
  SurfaceFlux previous = surface_flux(usual_surface, {300, 0.006}, 280);
  EXPECT_EQ(previous.wet_share, 0);
  for (int step = 1; step <= 1000; ++step) {
    const SurfaceFlux flux = surface_flux(usual_surface, {300, 0.006 + 8e-6 * step}, 280);
    EXPECT_NEAR(flux.heat / previous.heat, 1.0005, 0.0005 + 1e-12) << step;
    previous = flux;
  }
  EXPECT_EQ(previous.wet_share, 1);
}

CoilOutlet settled(Circuitry circuitry, MoistAir inlet, const WetExchanger& exchanger) {
  WetCoil coil(circuitry, inlet, exchanger);
  for (int sweep = 0; sweep < 60; ++sweep) {
    coil.sweep(exchanger);
  }
  return coil.sweep(exchanger);
}

TEST(WetCoil, WithDryAirIsTheDryCoil) {
  const WetExchanger exchanger{usual_surface, 40, 1.2, 2500, 280};
  const double efficiency = 1 - 0.93 * (1 - std::tanh(0.9) / 0.9);
  const DryExchanger dry{{4, 4}, 40 / (0.003 + 1 / (60 * efficiency)), 1.2 * 1006, 2500, 300, 280};
  EXPECT_NEAR(settled({4, 4}, {300, 0}, exchanger).heat_rate / heat_by_effectiveness(dry), 1, 1e-4);
  DryExchanger uneven = dry;
  uneven.circuitry = {4, 2, true, 0.6, 0.3};
  const CoilOutlet outlet = settled(uneven.circuitry, {300, 0}, exchanger);
  EXPECT_NEAR(outlet.heat_rate / heat_by_effectiveness(uneven), 1, 3e-3);
  EXPECT_NEAR(outlet.heat_rate, 2500 * (outlet.water_temperature - 280), 1e-6);
  EXPECT_NEAR(outlet.heat_rate, 1.2 * 1006 * (300 - outlet.air.temperature), 1e-3);
}

// With the whole surface at one temperature, enthalpy and humidity both approach saturation there as
// exp(-NTU).
TEST(WetCoil, OnAUniformSurfaceFollowsTheStraightLineLaw) {
  WetSurface uniform = usual_surface;
  uniform.fin_length = 1e-3;
  uniform.inner_resistance = 0;
  const MoistAir inlet{303, 0.012};
  const MoistAir surface{282, saturation_humidity_ratio(282, standard_atmosphere)};
  const CoilOutlet outlet =
      settled({4, 1}, inlet, {uniform, 20, 1, std::numeric_limits<double>::infinity(), 282});
  const double bypass = std::exp(-60 * 20 / (1006 + 1860 * 0.010));
  const auto remaining = [](double out, double in, double end) { return (out - end) / (in - end); };
  EXPECT_NEAR(remaining(outlet.air.humidity_ratio, inlet.humidity_ratio, surface.humidity_ratio), bypass,
              0.002);
  EXPECT_NEAR(
      remaining(moist_air_enthalpy(outlet.air), moist_air_enthalpy(inlet), moist_air_enthalpy(surface)),
      bypass, 0.002);
}

// Many passes are pure counterflow, which is marched along the air from a guess at the water's outlet.
TEST(WetCoil, PartlyWetMatchesAnIntegrationOfCounterflow) {
  const WetExchanger exchanger{usual_surface, 50, 1, 3000, 280};
  const MoistAir inlet{308, 0.010};
  constexpr int steps = 1000;
  CoilOutlet expected;
  const auto inlet_miss = [&](double water) {
    expected = {.air = inlet, .water_temperature = water};
    for (int step = 0; step < steps; ++step) {
      const SurfaceFlux flux = surface_flux(usual_surface, expected.air, water);
      const double area = exchanger.area / steps;
      const double enthalpy =
          moist_air_enthalpy(expected.air) -
          area * (flux.heat + flux.condensate * condensate_enthalpy(flux.condensate_temperature));
      expected.air.humidity_ratio -= area * flux.condensate;
      expected.air.temperature = moist_air_temperature(enthalpy, expected.air.humidity_ratio);
      expected.heat_rate += area * flux.heat;
      expected.wet_share += flux.wet_share / steps;
      water -= area * flux.heat / exchanger.water_capacity;
    }
    return water - exchanger.water_in;
  };
  inlet_miss(root_between(inlet_miss, 284, 300));
  ASSERT_GT(expected.wet_share, 0.2);
  ASSERT_LT(expected.wet_share, 0.8);
  const CoilOutlet outlet = settled({12, 12}, inlet, exchanger);
  EXPECT_NEAR(outlet.heat_rate / expected.heat_rate, 1, 0.002);
  EXPECT_NEAR((inlet.humidity_ratio - outlet.air.humidity_ratio) /
                  (inlet.humidity_ratio - expected.air.humidity_ratio),
              1, 0.01);
  EXPECT_NEAR(outlet.wet_share, expected.wet_share, 0.01);
}

TEST(WetCoil, SaturatedAirLeavesSaturatedAndTheEnergyBalances) {
  const MoistAir inlet{308, saturation_humidity_ratio(308, standard_atmosphere)};
  const CoilOutlet outlet = settled({4, 4}, inlet, {usual_surface, 40, 1, 8000, 280});
  EXPECT_NEAR(
      outlet.air.humidity_ratio / saturation_humidity_ratio(outlet.air.temperature, standard_atmosphere), 1,
      1e-6);
  EXPECT_NEAR(8000 * (outlet.water_temperature - 280) / outlet.heat_rate, 1, 1e-9);
  // What the air loses beyond the water's gain leaves with the condensate, between the two inlet
  // temperatures.
  const double per_condensate =
      (moist_air_enthalpy(inlet) - moist_air_enthalpy(outlet.air) - outlet.heat_rate) /
      (inlet.humidity_ratio - outlet.air.humidity_ratio);
  EXPECT_GT(per_condensate, condensate_enthalpy(280));
  EXPECT_LT(per_condensate, condensate_enthalpy(308));
}

}  // namespace
}  // namespace finflow
