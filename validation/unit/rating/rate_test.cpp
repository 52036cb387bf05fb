// finflow correlate, rate and size.
#include <numbers>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

json entry_named(const json& list, const std::string& name) {
  const auto found =
      std::ranges::find(list, name, [](const json& entry) { return entry.at("name").get<std::string>(); });
  return found == list.end() ? json() : *found;
}

TEST(Correlate, SetsThoseThatApplySideBySide) {
  const json list = json_of("correlate", nominal_case);
  EXPECT_NEAR(entry_named(list, "xie-2009")["nu"], 27.315, 0.001);
  EXPECT_EQ(entry_named(list, "xie-2009")["in_range"], true);
  EXPECT_EQ(entry_named(list, "wang-chi-chang-2000")["out_of_range"],
            json({"tube_diameter", "transverse_pitch", "longitudinal_pitch", "fin_thickness"}));
  EXPECT_THAT(entry_named(list, "wang-1996"), Reports("implausibly_high_factors"));
  EXPECT_TRUE(entry_named(list, "briggs-young-1963").is_null());
  EXPECT_TRUE(entry_named(list, "emery-siegel-1990-frost").is_null());
  EXPECT_NEAR(entry_named(json_of("correlate", "cases/correlate/wavy-fin.toml"), "wang-1999-wavy-wet")["j"],
              0.014331, 1e-5);  // the source's area is developed a little differently
  EXPECT_THAT(run_on("correlate", "cases/correlate/louvered-radiator.toml").out,
              HasSubstr("park-jacobi-2009"));
}

TEST(Correlate, ListsWhatTheManualLists) {
  const json list = json::parse(run_finflow({"correlate", "--list", "--json"}).out);
  const std::string manual = read_file(source_path("docs/reference/correlations.md"));
  ASSERT_FALSE(list.empty());
  for (const json& entry : list) {
    EXPECT_THAT(manual, HasSubstr("`" + entry["name"].get<std::string>() + "`"));
    EXPECT_NE(entry["source"], "");
    EXPECT_NE(entry["definitions"], "");
  }
}

TEST(Correlate, TakesAFittedFile) {
  const json fitted = json_of("correlate", nominal_case, {},
                              {"--with", source_path("validation/fixtures/correlation-v1.json")})
                          .at(0);
  const json published = json_of("correlate", nominal_case, {}, {"--with", "xie-2009"}).at(0);
  EXPECT_NEAR(ratio(fitted["j"], published["j"]), 1, 1e-9);
  EXPECT_NEAR(ratio(fitted["f_fanning"], published["f_fanning"]), 1, 1e-9);
  const json outside = json_of("correlate", nominal_case, {"reynolds=500"},
                               {"--with", source_path("validation/fixtures/correlation-v1.json")});
  EXPECT_EQ(outside.at(0)["out_of_range"], json({"re"}));
}

TEST(Correlate, RefusesWhatCannotBeEvaluated) {
  expect_refusal(run_on("correlate", nominal_case, {}, {"--with", "gray-web-1986"}),
                 "did you mean gray-webb-1986?");
  expect_error(run_on("correlate", nominal_case, {}, {"--with", "wang-1997-wavy"}),
               "correlation_of_another_surface");
  expect_error(run_on("correlate", nominal_case, {},
                      {"--with", "emery-siegel-1990-frost", "--frost-humidity", "0.003"}),
               "named_correlation_without_value");
  expect_error(run_on("correlate", nominal_case, {"fin_diameter=30 mm"}), "key_not_for_surface",
               "surface.fin_diameter");
  expect_error(run_on("correlate", nominal_case, {"type=annular", "fin_diameter=50 mm"}),
               "annular_fins_overlap");
  expect_error(run_on("correlate", "cases/correlate/louvered-radiator.toml", {"louver_length=9 mm"}),
               "louver_longer_than_fin", "surface.louver_length");
}

TEST(Rate, ReproducesTheDataBookExampleByBothMethods) {
  const json rating = json_of("rate", data_book);
  EXPECT_NEAR(rating["heat_rate_w"], 2430, 24.3);
  EXPECT_NEAR(rating["heat_rate_lmtd_w"], 2430, 24.3);
  EXPECT_NEAR(rating["water_outlet_temperature_k"], 273.15 + 23.9, 0.1);
  EXPECT_NEAR(rating["air_outlet_temperature_k"], 273.15 + 773.2, 0.3);
  EXPECT_NEAR(rating["air_resistance_k_w"], 0.31, 0.005);
  EXPECT_NEAR(rating["water_resistance_k_w"], 0.0046, 0.0002);
  EXPECT_NEAR(rating["wall_resistance_k_w"], std::log(5 / 3.5) / (8 * std::numbers::pi * 0.5 * 180), 1e-12);
}

TEST(Rate, AddsTheResistancesInSeries) {
  const json rating = json_of("rate", intercooler);
  const double tube_metres = 72 * std::numbers::pi;
  EXPECT_NEAR(rating["contact_resistance_k_w"], 5e-5 / (tube_metres * 0.018), 1e-12);
  EXPECT_NEAR(rating["water_fouling_resistance_k_w"], 1.8e-4 / (tube_metres * 0.016), 1e-12);
  // With perfect fins, fouling outside adds its resistance over the whole air-side area.
  const json clean = json_of("rate", nominal_coil, {"fin_conductivity=1e12"});
  const json fouled = json_of("rate", nominal_coil, {"fin_conductivity=1e12", "air_fouling_resistance=0.01"});
  EXPECT_NEAR(1 / fouled["u_w_m2k"].get<double>() - 1 / fouled["h_w_m2k"].get<double>(), 0.01, 1e-8);
  EXPECT_NEAR(clean["effectiveness"], 1 - std::exp(-clean["ntu"].get<double>()), 1e-3);
}

TEST(Rate, PressureDropFollowsKaysAndLondon) {
  for (const bool core_only : {false, true}) {
    const json rating = json_of("rate", nominal_coil, {"fan_efficiency=50%"},
                                {"--with", core_only ? "xie-2009" : "gray-webb-1986"});
    const double sigma = (42 - 18.6) * 2.7 / (42 * 3);
    const double flux = rating["air_mass_flow_kg_s"].get<double>() / (0.42 * sigma);
    const double in = 101325 / (287.1 * 353.15);
    const double out = 101325 / (287.1 * rating["air_outlet_temperature_k"].get<double>());
    const double friction = rating["f_fanning"].get<double>() * rating["air_side_area_m2"].get<double>() /
                            (0.42 * sigma) * (1 + in / out) / 2;
    const double ends = core_only ? (0.42 * (1 - 0.81) + 0.01 * in / out) * std::pow(sigma / 0.9, 2) : 0;
    const double drop = flux * flux / (2 * in) * (friction + (1 + sigma * sigma) * (in / out - 1) + ends);
    EXPECT_NEAR(ratio(rating["air_pressure_drop_pa"], drop), 1, 1e-3);
    EXPECT_NEAR(ratio(rating["fan_power_w"], drop * 1.5 * 0.42 / 0.5), 1, 1e-3);
  }
}

TEST(Rate, WetCoilBalancesAndDriesOutWithTheAir) {
  const json wet = json_of("rate", wet_coil);
  EXPECT_EQ(wet["wet_correlation"], "wang-1997-plain-wet");
  EXPECT_NEAR(ratio(wet["heat_rate_w"], 4195 * (wet["water_outlet_temperature_k"].get<double>() - 280.15)), 1,
              1e-3);
  EXPECT_NEAR(ratio(wet["latent_heat_w"], wet["condensate_kg_s"]), 2.48e6, 0.03e6);
  const json partly = json_of("rate", wet_coil, {"relative_humidity=40%"});
  EXPECT_THAT(partly["wet_share"].get<double>(), AllOf(testing::Gt(0.1), testing::Lt(0.9)));
  EXPECT_LT(partly["latent_heat_w"], wet["latent_heat_w"]);
  const json dry = json_of("rate", wet_coil, {"dew_point=7.1 C"});
  EXPECT_EQ(dry["condensate_kg_s"], 0);
  EXPECT_NEAR(ratio(dry["heat_rate_lmtd_w"], dry["heat_rate_w"]), 1, 1e-6);
}

TEST(Rate, TakesTheAirSideFromARunOfTheSameSurface) {
  const Words with{"--with", source_path("validation/fixtures/result-v1.json")};
  const json run = json::parse(read_file(with[1]));
  // So small a difference leaves the properties constant.
  const json near =
      json_of("rate", nominal_coil, {"rows=2", "face_velocity=0.2164", "air.inlet_temperature=30.1 C"}, with);
  ASSERT_NEAR(ratio(near["re"], run["re"]), 1, 0.01);
  EXPECT_NEAR(ratio(near["j"], run["j"]), 1, 0.006);
  EXPECT_NEAR(ratio(near["f_fanning"], run["f_fanning"]), ratio(run["dp_total_pa"], run["dp_core_pa"]),
              0.006);
  EXPECT_EQ(near["in_range"], true);
  EXPECT_EQ(json_of("rate", nominal_coil, {"rows=2"}, with)["in_range"], false);
  expect_error(run_on("rate", nominal_coil, {}, with), "run_of_another_surface");

  const TempFolder folder;
  json unfinished = run;
  unfinished["status"] = "not_converged";
  expect_error(run_on("rate", nominal_coil, {}, {"--with", folder.write("result.json", unfinished.dump())}),
               "source_run_unfinished");
}

TEST(Rate, NamesTheKeyAndTheFixForBadInput) {
  expect_refusal(run_on("rate", intercooler, {"circuits=73"}), "from 1 to 72");
  expect_error(run_on("rate", intercooler, {"circuits=73"}), "must_be_whole_number", "coil.circuits");
  expect_refusal(run_on("rate", intercooler, {"coil.pases=2"}), "did you mean passes?");
  expect_error(run_on("rate", wet_coil, {"relative_humidity=55"}), "share_above_whole",
               "air.relative_humidity");
  expect_error(run_on("rate", wet_coil, {"wet_bulb_temperature=30 C"}), "more_vapour_than_air_holds",
               "air.wet_bulb_temperature");
  expect_error(run_on("rate", wet_coil, {"water.inlet_temperature=27 C"}), "equal_inlet_temperatures",
               "water.inlet_temperature");
  expect_error(run_on("rate", wet_coil, {"air.inlet_temperature=-30 C", "water.mass_flow=0.05"}),
               "outlet_not_liquid", "water");
  expect_error(run_on("rate", wet_coil, {"face_velocity=1e-9"}), "air_hardly_moves", "air");
  expect_error(run_on("rate", wet_coil, {"face_velocity=130"}), "air_loses_too_much_pressure", "air");
  expect_error(run_on("rate", wet_coil, {"correlation=wang-1997-plain-wet"}), "correlation_not_for_dry_fins",
               "air_side.correlation");
  expect_error(run_on("rate", nominal_coil, {"format_version=2"}), "newer_format", "format_version");
  expect_error(run_on("rate", nominal_case), "case_file_as_coil", "flow");
}

TEST(Size, FindsTheFewestRows) {
  const json sized = json_of("size", intercooler);
  const int rows = sized["rows"];
  EXPECT_LE(sized["air_outlet_temperature_k"], 273.15 + 45);
  EXPECT_GT(json_of("rate", intercooler, {"rows=" + std::to_string(rows - 1)})["air_outlet_temperature_k"],
            273.15 + 45);
}

TEST(Size, RecoversTheCoilThatGaveTheDuty) {
  const json rating = json_of("rate", intercooler);
  const std::string duty = "size.heat_rate=" + json(rating["heat_rate_w"].get<double>() * (1 - 1e-9)).dump();
  EXPECT_NEAR(json_of("size", intercooler, {"vary=tube_length", duty})["tube_length_m"], 1, 1e-5);
  const json face = json_of("size", intercooler, {"vary=face_area", "passes=6", duty});
  EXPECT_EQ(face["tubes_per_row"], 12);
  EXPECT_NEAR(face["face_area_m2"], 0.504, 1e-5);
}

TEST(Size, GrowsUntilThePressureDropIsMetToo) {
  const json sized =
      json_of("size", intercooler, {"vary=tube_length", "size.heat_rate=100 kW", "max_air_pressure_drop=50"});
  EXPECT_GT(sized["heat_rate_w"], 100e3);
  EXPECT_NEAR(sized["air_pressure_drop_pa"], 50 - 1e-4, 1e-4);
}

TEST(Size, FindsLengthsThatLieInANarrowWindow) {
  const json rating = json_of("rate", intercooler);
  const json sized = json_of(
      "size", intercooler,
      {"vary=tube_length", "size.heat_rate=" + json(0.9999 * rating["heat_rate_w"].get<double>()).dump(),
       "size.max_water_pressure_drop=" + rating["water_pressure_drop_pa"].dump()});
  EXPECT_NEAR(sized["tube_length_m"], 0.999, 0.001);
}

TEST(Size, SaysWhyThereIsNoSuchCoil) {
  const auto refusal = [](const Words& settings) {
    const Outcome outcome = run_on("size", intercooler, settings, {"--json"});
    EXPECT_EQ(outcome.status, 1);
    return json::parse(outcome.out);
  };
  EXPECT_THAT(refusal({"size.heat_rate=300 kW"}), Reports("duty_beyond_endless_coil"));
  const json too_cold = refusal({"air_outlet_temperature=20 C"});
  EXPECT_EQ(values_of(too_cold, "air_outlet_beyond_tubes")["asked"], 293.15);
  EXPECT_THAT(too_cold["reason"].get<std::string>(), HasSubstr("the air cannot reach 20.00 C"));
  const json too_tight = refusal({"max_air_pressure_drop=50"});
  EXPECT_THAT(too_tight, Reports("duty_breaks_limit"));
  EXPECT_EQ(values_of(too_tight, "air_pressure_drop_exceeded")["asked"], 50);
  const json too_shallow = refusal({"max_rows=4"});
  EXPECT_THAT(too_shallow, Reports("duty_out_of_reach"));
  EXPECT_EQ(values_of(too_shallow, "tried_coil")["rows"], 4);
}

}  // namespace
}  // namespace finflow::test
