// What a rating takes for granted, and the words and units of the trade.

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

TEST(Sense, OrdinaryCoilsHaveNoWarnings) {
  for (const char* file : {intercooler, wet_coil, steam_heater})
    EXPECT_EQ(json_of("rate", file, {})["warnings"], json::array()) << file;
}

// With one row and one pass, the coldest wall lies between the entering air and the leaving water.
TEST(Sense, WaterThatLeavesWarmCanFreezeOnTheWall) {
  const json rating = json_of("rate", wet_coil,
                              {"rows=1", "passes=1", "air.inlet_temperature=-29 C",
                               "water.inlet_temperature=60 C", "water.mass_flow=0.15"});
  const double water = rating["water_outlet_temperature_k"];
  const double air_capacity = 1006 * rating["air_mass_flow_kg_s"].get<double>();
  const double heat_there =
      -air_capacity * std::expm1(-rating["ua_w_k"].get<double>() / air_capacity) * (water - 244.15);
  EXPECT_GT(water, 283);
  EXPECT_NEAR(rating["coldest_bore_temperature_k"],
              water - heat_there * rating["water_resistance_k_w"].get<double>(), 0.05);
  EXPECT_THAT(rating, Reports("liquid_may_freeze"));
  EXPECT_THAT(json_of("rate", wet_coil, {"air.inlet_temperature=-29 C", "water.inlet_temperature=80 C"}),
              Not(Reports("liquid_may_freeze")));
}

TEST(Sense, WaterThatLeavesBelow100CCanBoilOnTheWall) {
  for (const char* humidity : {"humidity_ratio=0", "humidity_ratio=0.03"}) {
    const json rating =
        json_of("rate", intercooler,
                {"air.inlet_temperature=250 C", "air.mass_flow=1", "water.heat_transfer_coefficient=600",
                 "water.inlet_temperature=10 C", humidity});
    EXPECT_LT(rating["water_outlet_temperature_k"], 320);
    EXPECT_THAT(rating, Reports("liquid_may_boil")) << humidity;
  }
}

TEST(Sense, NamesTheAssumptionThatFails) {
  expect_error(run_on("rate", wet_coil, {"water.volume_flow=18"}), "impossible_water_velocity", "water");
  expect_error(run_on("rate", intercooler, {"air.volume_flow=4000"}), "supersonic_air_in_coil", "air");
  EXPECT_THAT(json_of("rate", wet_coil, {"water.mass_flow=2.6"}), Reports("liquid_erodes_tubes"));
  EXPECT_THAT(json_of("rate", wet_coil, {"face_velocity=2.6"}), Reports("condensate_carry_over"));
  EXPECT_THAT(json_of("rate", wet_coil, {"face_velocity=2.6", "relative_humidity=10%"}),
              Not(Reports("condensate_carry_over")));
  EXPECT_THAT(json_of("rate", steam_heater, {"rows=1", "face_velocity=60"}),
              Reports("compressible_air_in_coil"));
  EXPECT_THAT(json_of("rate", steam_heater, {"air.inlet_temperature=900 C"}),
              Reports("beyond_mean_properties"));
}

TEST(TradeWords, AreExplainedAndLeadToNoOtherQuantity) {
  const std::vector<std::pair<std::string, std::string>> advice{
      {"surface.tube_inner_diameter=8 mm", "half of the outside diameter less the bore"},
      {"dry_bulb_temperature=27 C", "is called inlet_temperature"},
      {"water.outlet_temperature=12 C", "are results"},
      {"fins_per_foot=144", "divide it by 12"},
      {"air.fan_power=100 W", "the keys here are"}};
  for (const auto& [setting, words] : advice) expect_refusal(run_on("rate", wet_coil, {setting}), words);
  expect_refusal(run_on("correlate", nominal_case, {"surface.conductivity=200"}), "fin_conductivity");
}

TEST(TradeWords, UnitsGiveTheSameRatingAndTheSummarySaysHow) {
  const Words trade{"air.volume_flow=500 scfm", "pressure=100 psig", "humidity_ratio=13.98 g/kg"};
  const json plain = json_of(
      "rate", intercooler, {"air.mass_flow=2250 lb/h", "pressure=114.69595 psia", "humidity_ratio=0.01398"});
  EXPECT_NEAR(ratio(json_of("rate", intercooler, trade)["heat_rate_w"], plain["heat_rate_w"]), 1, 1e-6);
  EXPECT_THAT(run_on("rate", intercooler, trade).out,
              AllOf(HasSubstr("500 scfm is read as 0.283495 kg/s"),
                    HasSubstr("an absolute pressure of 790.801 kPa"), HasSubstr("0.01398 kg of vapour")));
}

}  // namespace
}  // namespace finflow::test
