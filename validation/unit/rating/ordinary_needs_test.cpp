// Glycols, uneven circuits, altitude, the search for a water flow, and US units, through the program.
#include <filesystem>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

using testing::ContainsRegex;

TEST(Liquids, ALiquidOfTheSamePropertiesRatesAsTheGlycol) {
  const json glycol = json_of("rate", intercooler, {"fluid=ethylene glycol", "concentration=40 %"});
  EXPECT_LT(glycol["heat_rate_w"], json_of("rate", intercooler)["heat_rate_w"]);
  const json given = json_of("rate", intercooler,
                             {"water.mass_flow=" + glycol["water_mass_flow_kg_s"].dump(),
                              "density=" + glycol["water_density_kg_m3"].dump(),
                              "viscosity=" + glycol["water_viscosity_pa_s"].dump(),
                              "conductivity=" + glycol["water_conductivity_w_mk"].dump(),
                              "specific_heat=" + glycol["water_specific_heat_j_kgk"].dump()});
  EXPECT_NEAR(ratio(given["heat_rate_w"], glycol["heat_rate_w"]), 1, 1e-8);
  EXPECT_NEAR(ratio(given["water_pressure_drop_pa"], glycol["water_pressure_drop_pa"]), 1, 1e-8);
  EXPECT_TRUE(given["water_freezing_point_k"].is_null());
}

TEST(Liquids, FreezingFollowsTheConcentration) {
  const auto with = [](const char* concentration, const char* inlet) {
    return Words{"air.inlet_temperature=-30 C", "relative_humidity=0", "water.mass_flow=1.5",
                 "fluid=propylene-glycol",      concentration,         inlet};
  };
  EXPECT_THAT(json_of("rate", wet_coil, with("concentration=20%", "water.inlet_temperature=2 C")),
              Reports("liquid_may_freeze"));
  const Words strong = with("concentration=55%", "water.inlet_temperature=2 C");
  EXPECT_THAT(json_of("rate", wet_coil, strong), Not(Reports("liquid_may_freeze")));
  EXPECT_THAT(run_on("rate", wet_coil, strong).out, HasSubstr("freezes at"));
  const Outcome frozen = run_on("rate", wet_coil, with("concentration=20%", "water.inlet_temperature=-9 C"));
  expect_error(frozen, "beyond_liquid_properties", "water.inlet_temperature");
  EXPECT_THAT(frozen.err, HasSubstr("add glycol"));
}

TEST(Liquids, RefusesWhatIsNoLiquid) {
  expect_error(run_on("rate", intercooler, {"fluid=propylene-glycol"}), "missing_concentration",
               "water.concentration");
  expect_refusal(run_on("rate", intercooler, {"fluid=propylene-glycol", "concentration=30"}), "\"30 %\"");
  expect_error(run_on("rate", intercooler, {"concentration=0.3"}), "concentration_without_glycol",
               "water.concentration");
  expect_error(run_on("rate", intercooler, {"density=900"}), "missing_fluid_property", "water.viscosity");
  expect_error(run_on("rate", intercooler,
                      {"density=900", "viscosity=0.01", "conductivity=0.13", "specific_heat=1.9"}),
               "impossible_liquid_property", "water.specific_heat");
}

TEST(Circuits, UnevenOnesLieBetweenTheirEvenNeighbours) {
  for (const std::string key : {"circuits=", "passes="}) {
    const json fewer = json_of("rate", intercooler, {key + "6"});
    const json uneven = json_of("rate", intercooler, {key + "7"});
    const json more = json_of("rate", intercooler, {key + "8"});
    const char* drop = "water_pressure_drop_pa";
    EXPECT_LT((ratio(fewer[drop], uneven[drop]) - 1) * (ratio(more[drop], uneven[drop]) - 1), 0) << key;
    EXPECT_NEAR(ratio(uneven["heat_rate_w"], fewer["heat_rate_w"]), 1, 0.01) << key;
  }
  EXPECT_THAT(run_on("rate", intercooler, {"circuits=7"}).out, HasSubstr("5 of 10 tubes and 2 of 11"));
}

TEST(Altitude, SetsTheAtmosphereInCoilAndCaseFiles) {
  EXPECT_NEAR(json_of("rate", intercooler, {"altitude=1500 m"})["air_pressure_pa"], 84556, 2);
  const Words gauge{"altitude=1500 m", "pressure=2 barg"};
  EXPECT_NEAR(json_of("rate", intercooler, gauge)["air_pressure_pa"], 284556, 2);

  EXPECT_THAT(
      run_on("correlate", nominal_case, gauge).out,
      HasSubstr("2 barg is read as an absolute pressure of 284.556 kPa, with the atmosphere at 84.556 kPa"));

  // Standard air is a mass flow, so Re does not change with the altitude.
  const auto re_at = [&](const char* altitude) {
    return json_of("correlate", nominal_case, {altitude, "face_velocity=500 sfpm"}).at(0)["re"];
  };
  EXPECT_NEAR(ratio(re_at("altitude=0 ft"), re_at("altitude=9000 ft")), 1, 1e-3);
  const json standard = json_of("rate", nominal_coil, {"face_velocity=500 sfpm"});
  EXPECT_NEAR(ratio(standard["air_mass_flow_kg_s"], standard["face_area_m2"]), 2.54 * 1.201385, 1e-5);
  EXPECT_THAT(run_on("rate", nominal_coil, {"face_velocity=500 sfpm", "air.mass_flow=1"}).out,
              Not(HasSubstr("sfpm is read as")));
}

TEST(Size, RecoversTheWaterFlowThatGaveAnyOfTheDuties) {
  const json rating = json_of("rate", intercooler);
  for (const std::string& duty :
       {"size.water_outlet_temperature=" + rating["water_outlet_temperature_k"].dump() + " K",
        "size.air_outlet_temperature=" + rating["air_outlet_temperature_k"].dump() + " K",
        "size.heat_rate=" + rating["heat_rate_w"].dump()}) {
    const json sized = json_of("size", intercooler, {"vary=water_flow", "water.mass_flow=0.1", duty});
    EXPECT_NEAR(ratio(sized["water_mass_flow_kg_s"], rating["water_mass_flow_kg_s"]), 1, 1e-5) << duty;
  }
  expect_error(run_on("size", intercooler, {"vary=water_flow", "water_outlet_temperature=5 C"}),
               "water_outlet_beyond_inlets", "size.water_outlet_temperature");
  expect_error(run_on("size", steam_heater, {"vary=water_flow", "size.heat_rate=1 kW"}),
               "tubes_carry_no_water", "size.vary");
  const Outcome too_much =
      run_on("size", intercooler, {"vary=water_flow", "size.heat_rate=1 MW"}, {"--json"});
  EXPECT_EQ(values_of(json::parse(too_much.out), "duty_out_of_reach")["most_velocity"], 3);
}

TEST(Size, NamesASecondFlowThatLeavesAtTheSameTemperature) {
  const json sized = json_of("size", wet_coil,
                             {"fluid=propylene-glycol", "concentration=30 %", "vary=water_flow",
                              "max_water_pressure_drop=1 bar", "water_outlet_temperature=11.1 C"});
  EXPECT_NEAR(sized["water_outlet_temperature_k"], 284.25, 1e-4);
  EXPECT_LT(sized["water_re"], 2300);
  EXPECT_GT(values_of(sized, "second_water_flow")["flow"], sized["water_mass_flow_kg_s"]);
}

TEST(UsUnits, ChangeWhatAPersonReadsAndNothingElse) {
  const Words fast{"water.mass_flow=9"};
  const TempFolder folder;
  const Outcome us = run_on("rate", intercooler, fast, {"--units", "us", "-o", folder.path()});
  EXPECT_THAT(us.out, AllOf(HasSubstr("Btu/h"), HasSubstr("above about 9.843 ft/s"),
                            Not(ContainsRegex("[0-9] (m|mm|m2|m/s|Pa|kPa|C|K|W|kg/s)[ ,;.\n]"))));
  const std::string si_csv = read_file(folder / "rating.csv");
  const json si_json = json::parse(read_file(folder / "rating.json"));
  EXPECT_THAT(read_file(folder / "rating-us.csv"), HasSubstr("heat_rate [Btu/h]"));
  EXPECT_THAT(si_csv, AllOf(HasSubstr(",warning_codes\n"), HasSubstr("liquid_erodes_tubes\n")));
  EXPECT_EQ(json_of("rate", intercooler, fast, {"-o", folder.path()}), si_json);
  EXPECT_EQ(read_file(folder / "rating.csv"), si_csv);
  EXPECT_FALSE(std::filesystem::exists(folder / "rating-us.csv"));

  expect_refusal(run_on("rate", intercooler, {"water.inlet_temperature=20 F"}, {"--units", "us"}),
                 "32 to 392 F");
  expect_error(run_on("rate", intercooler, {}, {"--units", "imperial"}), "unknown_unit_system", "--units");
}

TEST(Rate, FindsTheFitInASweepsFolderWhateverItsName) {
  const TempFolder folder;
  const Words with{"--with", folder.path()};
  expect_error(run_on("rate", nominal_coil, {}, with), "folder_without_source");
  const std::string fit = read_file(source_path("validation/fixtures/correlation-v1.json"));
  const auto add = [&](const std::string& name) {
    static_cast<void>(folder.write(name + ".tex", ""));
    return folder.write(name + ".json", fit);
  };
  const std::string first = add("low");
  EXPECT_EQ(json_of("rate", nominal_coil, {}, with)["correlation"], first);
  add("high");
  expect_error(run_on("rate", nominal_coil, {}, with), "folder_with_several_fits");
}

}  // namespace
}  // namespace finflow::test
