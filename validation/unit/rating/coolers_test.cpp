// The industrial coolers: flue gas, serrated fins, and the band of a rating.

#include <numbers>
#include <tuple>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

constexpr const char* compressed_air_cooler = "cases/coolers/intercooler.toml";
constexpr const char* air_cooler = "cases/coolers/air-cooler.toml";
constexpr const char* economiser = "cases/coolers/economiser.toml";

TEST(Coolers, AreInRangeAndSayWhatTheirBandsRestOn) {
  for (const auto& [file, heat_basis] : {std::pair{compressed_air_cooler, "band_by_scatter"},
                                         {air_cooler, "band_by_disagreement"},
                                         {economiser, "band_by_scatter"}}) {
    SCOPED_TRACE(file);
    const json rating = json_of("rate", file);
    EXPECT_EQ(rating["in_range"], true);
    EXPECT_EQ(rating["heat_rate_band_diagnostics"][0]["code"], heat_basis);
    EXPECT_LT(rating["heat_rate_band_w"][0], rating["heat_rate_w"]);
    EXPECT_GT(rating["heat_rate_band_w"][1], rating["heat_rate_w"]);
    EXPECT_LT(rating["air_pressure_drop_band_pa"][0], rating["air_pressure_drop_pa"]);
    EXPECT_GT(rating["air_pressure_drop_band_pa"][1], rating["air_pressure_drop_pa"]);
  }
}

// This law's friction is above all that Gray and Webb's scatter allows.
TEST(Bands, KeepTheErrorOfASimulatedLawAsTheirLeastMargin) {
  const json rating = json_of("rate", compressed_air_cooler, {}, {"--with", "finflow-large-tubes"});
  EXPECT_GT(rating["air_pressure_drop_band_pa"][1], 1.04 * rating["air_pressure_drop_pa"].get<double>());
}

// With perfect fins, tubes at one temperature and a constant gas, the heat rate is that of 1 - exp(-NTU), and
// NTU is in proportion to j. Gray and Webb's rms errors are 7.3 % in j and 7.8 % in f.
TEST(Bands, CarryThePublishedScatterThroughTheCoil) {
  const json rating = json_of("rate", nominal_coil,
                              {"fin_conductivity=1e9", "fluid.density=1.1", "fluid.viscosity=2e-5",
                               "fluid.conductivity=0.028", "fluid.specific_heat=1000", "face_velocity=4"});
  ASSERT_EQ(rating["correlation"], "gray-webb-1986");
  const double ntu = rating["ntu"];
  for (const auto& [end, sign] : {std::pair{0, -1}, {1, 1}}) {
    EXPECT_NEAR(ratio(rating["heat_rate_band_w"][end], rating["heat_rate_w"]),
                std::expm1(-ntu * (1 + sign * 1.96 * 0.073)) / std::expm1(-ntu), 1e-5);
    EXPECT_NEAR(ratio(rating["air_pressure_drop_band_pa"][end], rating["air_pressure_drop_pa"]),
                1 + sign * 1.96 * 0.078, 1e-5);
  }
}

TEST(Bands, AreWithheldWhereNothingSupportsThem) {
  for (const auto& [file, setting, reason] :
       {std::tuple{air_cooler, "layout=inline", "no_evidence_for_band"},
        {economiser, "segment_height=2 mm", "no_evidence_for_band"},
        {economiser, "water.inlet_temperature=20 C", "no_band_beyond_model"}}) {
    const json rating =
        json_of("rate", file, {setting, "transverse_pitch=4 in", "longitudinal_pitch=3.5 in"});
    EXPECT_EQ(rating["heat_rate_band_w"], nullptr) << setting;
    EXPECT_EQ(rating["air_pressure_drop_band_pa"], nullptr) << setting;
    EXPECT_EQ(rating["heat_rate_band_diagnostics"][0]["code"], reason) << setting;
  }
}

// The gas has 27.97 kg/kmol, and by Cantera a specific heat of 1115.8 J/(kg K) at 400 K and 1199.3 at 700 K.
TEST(FlueGasRating, HasThePropertiesOfItsComposition) {
  const json rating = json_of("rate", economiser, {"air.volume_flow=40000 Nm3/h"});
  const double flow = 40000 / 3600.0 / 22.414 * 27.973;
  EXPECT_NEAR(rating["air_mass_flow_kg_s"].get<double>() / flow, 1, 1.5e-3);
  const double outlet = rating["air_outlet_temperature_k"];
  const double specific_heat = std::lerp(1115.8, 1199.3, ((593.15 + outlet) / 2 - 400) / 300);
  EXPECT_NEAR(rating["heat_rate_w"].get<double>() / (flow * specific_heat * (593.15 - outlet)), 1, 5e-3);
  EXPECT_NEAR(rating["gas_dew_point_k"], 328.74, 0.2);
}

TEST(FlueGasRating, WarnsOfItsCondensateAndItsRadiation) {
  EXPECT_THAT(json_of("rate", economiser),
              Not(AnyOf(Reports("flue_gas_condenses"), Reports("flue_gas_radiates"))));
  EXPECT_THAT(json_of("rate", economiser, {"water.inlet_temperature=30 C"}), Reports("flue_gas_condenses"));
  const Words furnace{"air.inlet_temperature=900 C", "air.mass_flow=3", "rows=2", "fins_per_inch=2"};
  EXPECT_THAT(json_of("rate", economiser, furnace), Reports("flue_gas_radiates"));
  EXPECT_THAT(json_of("rate", economiser, furnace + Words{"composition={N2=0.79, O2=0.21}"}),
              Not(Reports("flue_gas_radiates")));
}

// One row of tubes at one temperature, whose only inner resistance is their contact.
TEST(FlueGasRating, TakesTheGasOfItsCaseAndFindsTheRootOfTheFins) {
  const TempFolder folder;
  static_cast<void>(folder.write("case.toml", read_file(source_path("cases/surfaces/serrated.toml")) +
                                                  "composition = {N2 = 0.84, H2O = 0.16}\n"));
  const json rating = json_of("rate", folder.write("coil.toml", R"(surface = "case.toml"
coil = {tubes_per_row = 10, tube_length = "1 m", contact_resistance = 1e-3}
air = {face_velocity = "5 m/s", inlet_temperature = "300 C"}
tube = {temperature = "400 K"}
)"),
                              {"rows=1"});
  EXPECT_EQ(rating["h2o_mole_fraction"], 0.16);
  EXPECT_NEAR(rating["coldest_fin_root_temperature_k"],
              400 + rating["heat_rate_w"].get<double>() * 1e-3 / (10 * std::numbers::pi * 0.0381), 1e-4);
}

TEST(Coolers, RefuseImpossibleGasesAndFins) {
  for (const auto& [setting, code, key] :
       {std::tuple{"composition={N2=72, CO2=28}", "composition_not_whole", "air.composition"},
        {"air.relative_humidity=5%", "humidity_of_flue_gas", "air.relative_humidity"},
        {"air.composition.SO2=1%", "unknown_gas", "air.composition.SO2"},
        {"air.composition.O2=-1%", "must_not_be_negative", "air.composition.O2"},
        {"composition=natural gas", "composition_needs_shares", "air.composition"},
        {"segment_height=17 mm", "cuts_deeper_than_fin", "surface.segment_height"},
        {"segment_width=4 cm", "segments_too_wide", "surface.segment_width"}})
    expect_error(run_on("rate", economiser, {setting}), code, key);
  expect_error(run_on("rate", economiser,
                      {"fluid.density=1", "fluid.viscosity=2e-5", "fluid.conductivity=0.03",
                       "fluid.specific_heat=1000"}),
               "composition_beside_fluid", "air.composition");
}

}  // namespace
}  // namespace finflow::test
