// run, correlate, a fit and rate on the same coil.

#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

class OneAnswer : public SmallCase {
 protected:
  // Fits j and f to this table, into folder/fit.
  [[nodiscard]] Outcome fit(const std::string& table, const std::string& responses,
                            const Words& more = {}) const {
    return run_on("fit", folder.write("table.csv", table), {},
                  Words{"--response", responses, "--power", "re", "-o", folder / "fit"} + more);
  }

  // j = 0.2 / sqrt(Re) and f = 1 / sqrt(Re).
  std::string exact_table = "Re,j,f\n25,0.04,0.2\n100,0.02,0.1\n400,0.01,0.05\n1600,0.005,0.025\n";
};

TEST_F(OneAnswer, ARunTakesItsMassFlowAtTheInlet) {
  for (const double inlet : {289.0, 873.0}) {
    const json result = solved({"inlet_temperature=" + std::to_string(inlet) + " K"});
    const json& input = result["case"];
    const double mass_flux = 0.4 * 101325 / (287.05 * inlet);
    const double heat = std::abs(result["heat_per_face_area_w_m2"].get<double>());
    EXPECT_NEAR(heat / (mass_flux * input["fluid"]["specific_heat_j_kgk"].get<double>() *
                        std::abs(inlet - result["outlet_temperature_k"].get<double>())),
                1, 2e-3);
    EXPECT_NEAR(input["flow"]["face_velocity_m_s"], 0.4, 1e-12);
  }
}

TEST_F(OneAnswer, ARunAndAFitOfItsSweepGiveOnePressureDrop) {
  const json result = solved({"wall_temperature=17 C"});
  const std::string study = folder.write("study.toml", "base = '" + case_file + R"('
surface.rows = 2
flow.wall_temperature = "17 C"
numerics.cells = [48, 14, 5]
[[series]]
vary.face_velocity = [0.34, 0.38, 0.42, 0.46]
[[fit]]
response = ["nu", "f_collar"]
)");
  ASSERT_EQ(run_on("sweep", study, {}, {"-o", folder / "sweep", "--jobs", "1"}).status, 0);
  ASSERT_LT(ratio(result["dp_total_pa"], result["dp_core_pa"]), 0.98);
  for (const char* source : {"run", "sweep/correlation.json"}) {
    const json rating = rated({"tube.temperature=17 C"}, source);
    EXPECT_NEAR(ratio(rating["air_pressure_drop_pa"], result["dp_total_pa"]), 1, 0.005) << source;
    EXPECT_NEAR(ratio(rating["heat_rate_w"], result["heat_per_face_area_w_m2"]), -1, 0.005) << source;
    EXPECT_THAT(rating["diagnostics"].dump(), HasSubstr("\"grid_too_coarse_for_re\"")) << source;
  }
  EXPECT_THAT(read_file(folder / "sweep/report.html"), HasSubstr(">with end losses<"));
}

TEST_F(OneAnswer, TheSummaryComparesLikeWithLike) {
  const json result = solved({});
  const json& beside = result["comparison"];
  const json published = json_of("correlate", case_file, {"rows=2"}, {"--with", beside["correlation"]})[0];
  ASSERT_EQ(published["f_includes_end_losses"], true);
  EXPECT_NEAR(beside["nu_deviation"], ratio(result["nu"], published["nu"]) - 1, 1e-9);
  EXPECT_NEAR(beside["f_deviation"],
              ratio(result["f_fanning"], published["f_fanning"]) *
                      ratio(result["dp_total_pa"], result["dp_core_pa"]) -
                  1,
              1e-9);
  EXPECT_THAT(run({}, {"--restart"}).out,
              AllOf(HasSubstr(beside["correlation"].get<std::string>()), HasSubstr("had re 800 to 4000")));
}

TEST_F(OneAnswer, ARunInWaterIsOutOfRangeForAir) {
  ASSERT_EQ(run(water).status, 0);
  const json rating = rated({}, "run");
  EXPECT_EQ(rating["in_range"], false);
  const json outside = values_of(rating, "outside_correlation_range");
  EXPECT_EQ(outside["parameter"], "prandtl");
  EXPECT_NEAR(outside["value"], 0.75, 0.05);
  EXPECT_FALSE(values_of(rating, "simulated_fluid_not_air").is_null());
  for (const json& row : json_of("correlate", case_file, water))
    EXPECT_EQ(row["in_range"], false) << row["name"];
}

TEST_F(OneAnswer, TheErrorBarOfARunReachesTheRating) {
  json result = solved({});
  EXPECT_TRUE(rated({}, "run")["heat_rate_uncertainty_w"].is_null());
  result["nu_uncertainty"] = 0.02 * result["nu"].get<double>();
  result["f_collar_uncertainty"] = 0.15 * result["f_collar"].get<double>();
  folder.write("doubted.json", result.dump());
  EXPECT_TRUE(rated({}, "doubted.json")["air_pressure_drop_uncertainty_pa"].is_null());
  result["warnings"] = result["diagnostics"] = json::array();  // a grid study would not warn of the grid
  folder.write("barred.json", result.dump());
  const json rating = rated({}, "barred.json");
  EXPECT_NEAR(ratio(rating["air_pressure_drop_uncertainty_pa"], rating["air_pressure_drop_pa"]), 0.15, 1e-9);
  // With one wall temperature, d ln Q / d ln NTU = NTU / (e^NTU - 1). The fin efficiency lowers it a little.
  const double ntu = rating["ntu"];
  EXPECT_NEAR(
      ratio(rating["heat_rate_uncertainty_w"], rating["heat_rate_w"]) / (0.02 * ntu / std::expm1(ntu)), 0.92,
      0.08);
  const json doubt = values_of(rating, "source_is_uncertain");
  EXPECT_EQ(doubt["factor"], "f");
  EXPECT_NEAR(doubt["error"], 0.15, 1e-9);
}

TEST_F(OneAnswer, TheScatterOfAFitReachesTheRating) {
  ASSERT_EQ(fit(exact_table + "400,0.014,0.05\n", "j,f", {"--re-length", "collar"}).status, 0);
  EXPECT_THAT(rated({}, "fit")["warnings"].dump(),
              AllOf(HasSubstr("j is uncertain by 29 %"), Not(HasSubstr("f is uncertain"))));
}

TEST_F(OneAnswer, AFitIsReadOnTheLengthThatItWasGiven) {
  EXPECT_THAT(fit(exact_table, "j,f").out, HasSubstr("Re is assumed to be on the collar diameter"));
  EXPECT_FALSE(values_of(rated({}, "fit"), "re_length_assumed").is_null());
  // 4 Ac L / A of one row [mm].
  const double hydraulic =
      4 * (25 - 10.24) * 2.38 * 22 / (2 * (25 * 22 - M_PI * 10.24 * 10.24 / 4) + M_PI * 10.24 * 2.38);
  for (const auto& [name, length] :
       {std::pair{"hydraulic", hydraulic}, {"collar", 10.24}, {"fin_pitch", 2.5}, {"4 mm", 4.0}}) {
    ASSERT_EQ(fit(exact_table, "j,f", {"--re-length", name}).status, 0);
    const json rating = rated({}, "fit");
    const double re = rating["re"].get<double>() * length / 10.24;
    EXPECT_NEAR(rating["j"], 0.2 / std::sqrt(re), 1e-9) << name;
    EXPECT_NEAR(rating["f_fanning"], 1 / std::sqrt(re), 1e-9) << name;
    EXPECT_EQ(rating["warnings"], json::array()) << name;
  }
  ASSERT_EQ(
      fit("Re,Nu\n25,5\n100,10\n400,20\n1600,40\n", "nu", {"--re-length", "4 mm", "--name", "nu"}).status, 0);
  const json row = json_of("correlate", coil_file, {}, {"--with", folder / "fit/nu.json"})[0];
  EXPECT_NEAR(row["nu"].get<double>() * 4 / 10.24, std::sqrt(row["re"].get<double>() * 4 / 10.24), 1e-9);

  expect_error(fit(exact_table, "j,f", {"--re-length", "gap"}), "unknown_re_length");
  ASSERT_EQ(fit(exact_table, "j,f", {"--re-length", "louver_pitch"}).status, 0);
  expect_error(run_on("rate", coil_file, {}, {"--with", folder / "fit"}), "surface_lacks_re_length");
}

TEST_F(OneAnswer, ASourceWithOtherSlitsIsNotInRange) {
  const std::string slit = "cases/surfaces/slit.toml";
  ASSERT_EQ(run_on("run", slit, {"slits_per_row=1", "resolution=0.3", "reynolds=300"},
                   {"-o", folder / "run", "--no-fields"})
                .status,
            0);
  expect_error(run_on("correlate", slit, {}, {"--with", folder / "run"}), "run_of_another_surface");

  ASSERT_EQ(
      fit("type,format_version,re,j\nslit,1,400,0.01\nslit,1,900,0.007\nslit,1,1600,0.005\n", "j").status, 0);
  const auto in_range = [&](const std::string& slits) {
    return json_of("correlate", slit, {slits}, {"--with", folder / "fit"})[0]["in_range"];
  };
  EXPECT_EQ(in_range("slits_per_row=4"), true);
  EXPECT_EQ(in_range("slits_per_row=1"), false);
}

TEST_F(OneAnswer, AStateAtTheMeanDensityIsAFirstGuess) {
  const json fresh = json_of("run", case_file, {}, {"-o", folder / "run"});
  std::filesystem::copy_file(stored + "state.h5", folder / "run/state.h5",
                             std::filesystem::copy_options::overwrite_existing);
  const Words restart{"-o", folder / "run", "--restart", "--json"};
  expect_error(run_on("run", case_file, {"face_velocity=0.41"}, restart), "state_of_another_case");
  const Outcome resumed = run_on("run", case_file, {}, restart);
  EXPECT_THAT(resumed.err, HasSubstr("first guess"));
  EXPECT_NEAR(ratio(json::parse(resumed.out)["nu"], fresh["nu"]), 1, 1e-4);
}

TEST_F(OneAnswer, AStoredSweepKeepsTheCasesGivenByReynoldsAndSolvesTheOthersAgain) {
  std::filesystem::create_directory(folder / "sweep");
  std::filesystem::copy(stored + "cases", folder / "sweep/cases");
  const Outcome outcome = run_on("sweep", stored + "study.toml", {}, {"-o", folder / "sweep", "--json"});
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("1 kept from before, 1 to run"), HasSubstr("mean density")));
  const json kept = json::parse(outcome.out)["cases"][1];
  EXPECT_EQ(kept["nu"],
            json::parse(read_file(stored + "cases/" + kept["id"].get<std::string>() + ".json"))["nu"]);
}

}  // namespace
}  // namespace finflow::test
