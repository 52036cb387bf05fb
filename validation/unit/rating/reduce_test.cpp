#include <array>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

constexpr const char* rig_coil = "cases/reduce/heating-coil.toml";
constexpr const char* rig_headings =
    "air_volume_flow_cfm,air_inlet_temperature_c,air_outlet_temperature_c,water_volume_flow_l_h,"
    "water_inlet_temperature_c,water_outlet_temperature_c\n";

json reduced_text(const std::string& csv, const Words& settings = {}) {
  const TempFolder folder;
  return json_of("reduce", rig_coil, settings, {folder.write("rig.csv", csv)});
}

TEST(Reduce, GivesBackWhatWentIntoARating) {
  struct Trip {
    const char* file;
    Words of_coil{};
    Words of_flows{};  // which the readings replace
    Words of_reduction{};
  };
  const std::vector<Trip> trips{{data_book},
                                {intercooler, {"air_fouling_resistance=0.001", "circuits=18"}},
                                {steam_heater},
                                {intercooler, {"circuits=7", "fluid=propylene-glycol", "concentration=0.3"}},
                                {"cases/optimize/kang-louver.toml", {}, {"water.mass_flow=0.05"}},
                                {wet_coil, {}, {}, {"heat_rate_from=water"}},
                                {wet_coil, {}, {"relative_humidity=40%"}, {"heat_rate_from=water"}}};
  for (const auto& [file, of_coil, of_flows, of_reduction] : trips) {
    const TempFolder folder;
    const json rating = json_of("rate", file, of_coil + of_flows, {"-o", folder.path()});
    const json reduced = json_of("reduce", file, of_coil + of_reduction, {folder / "rating.csv"}).at(0);
    EXPECT_EQ(reduced["status"], "ok") << file;
    EXPECT_NEAR(ratio(reduced["h_w_m2k"], rating["h_w_m2k"]), 1, 1e-6) << file;
    EXPECT_NEAR(ratio(reduced["u_w_m2k"], rating["u_w_m2k"]), 1, 1e-6) << file;
    EXPECT_NEAR(ratio(reduced["f_with_end_losses"], rating["f_fanning"]), 1, 1e-6) << file;
    EXPECT_NEAR(ratio(reduced["air_heat_rate_w"], rating["heat_rate_w"]), 1, 0.003) << file;
  }
}

TEST(Reduce, PassesOverErrorBarsAndReadsTheUsCopyOfARating) {
  const TempFolder folder;
  const json rating = json_of("rate", intercooler, {}, {"-o", folder.path(), "--units", "us"});
  std::string csv = read_file(folder / "rating-us.csv");
  csv.insert(csv.find('\n') + 1, "3,");
  const std::string file =
      folder.write("rig.csv", "air_pressure_drop_uncertainty_pa," +
                                  csv.replace(csv.find("air_pressure_drop_uncertainty"), 3, "gas"));
  const json reduced = json_of("reduce", intercooler, {}, {file}).at(0);
  EXPECT_NEAR(ratio(reduced["h_w_m2k"], rating["h_w_m2k"]), 1, 1e-6);
  EXPECT_NEAR(ratio(reduced["f_with_end_losses"], rating["f_fanning"]), 1, 1e-6);
}

TEST(Reduce, ReadsTheUnitsOfTheTrade) {
  const std::string rest =
      ",air_inlet_temperature_c,air_outlet_temperature_c,water_volume_flow_l_h,"
      "water_inlet_temperature_c,water_outlet_temperature_c\n";
  const json trade = reduced_text("air_volume_flow_scfm,air_pressure_barg,air_inlet_humidity_ratio_g_kg" +
                                  rest + "1000,1,5,20,35,1800,60,56\n");
  const json plain = reduced_text("air_mass_flow_lb_h,air_pressure_pa,air_inlet_humidity_ratio" + rest +
                                  "4500,201325,0.005,20,35,1800,60,56\n");
  EXPECT_NEAR(ratio(trade.at(0)["air_heat_rate_w"], plain.at(0)["air_heat_rate_w"]), 1, 1e-12);
}

TEST(Reduce, ReadsARatingOfFormatVersion1) {
  const json reduced =
      json_of("reduce", data_book, {}, {source_path("validation/fixtures/rating-v1.csv")}).at(0);
  // The Data Book's own equations give 11.18 W/(m2 K).
  EXPECT_NEAR(reduced["h_w_m2k"], 11.18, 0.11);
}

// Tables 2 and 3 of Tarrad, Abdul Wahed and Khudor. The balance does not depend on the coil.
TEST(Reduce, FlagsEveryOneOfTarradsReadings) {
  struct Series {
    int air_flow, air_in, water_flow;
    std::vector<double> air_out, water_out;  // for water entering at 40, 45, ... C
    double least, most;                      // the imbalance, by a hand calculation with constant properties
  };
  const std::array<Series, 4> tables{
      {{1250, 18, 1800, {26, 28, 30, 32, 33, 35}, {37.7, 42, 46.5, 51, 55.7, 60}, 0.18, 0.23},
       {2500, 22, 1800, {29, 30, 32, 33}, {36, 40.4, 44.3, 48.7}, 0.21, 0.22},
       {1250, 22, 400, {33, 35, 36, 38, 39, 40}, {30, 32, 36, 38, 42, 46}, 0.47, 0.72},
       {2500, 23, 400, {27, 28, 29, 29.5, 30, 31}, {33.5, 36, 38.5, 42, 46, 48}, 0.47, 0.92}}};
  for (const Series& series : tables) {
    std::string csv = rig_headings;
    for (std::size_t run = 0; run < series.air_out.size(); ++run) {
      for (const json& cell :
           json{series.air_flow, series.air_in, series.air_out[run], series.water_flow, 40 + 5 * run}) {
        csv += cell.dump() + ",";
      }
      csv += json(series.water_out[run]).dump() + "\n";
    }
    std::vector<double> imbalances;
    for (const json& row : reduced_text(csv)) {
      EXPECT_EQ(row["status"], "flagged");
      EXPECT_THAT(row, Reports("heat_imbalance"));
      imbalances.push_back(row["imbalance"]);
    }
    ASSERT_EQ(imbalances.size(), series.air_out.size());
    EXPECT_NEAR((1 + std::ranges::min(imbalances)) / (1 + series.least), 1, 0.025);
    EXPECT_NEAR((1 + std::ranges::max(imbalances)) / (1 + series.most), 1, 0.025);
  }
}

TEST(Reduce, FeedsFitWhoseFileRatesTheCoilAsMeasured) {
  const TempFolder folder;
  const json rows = json_of("reduce", rig_coil, {}, {"-o", folder.path()});
  EXPECT_EQ(rows.back()["status"], "flagged");
  Words with;
  for (const std::string response : {"j", "f_fanning"}) {
    const Outcome fit = run_finflow(
        {"fit", folder / "reduced.csv", "--response", response, "--power", "re", "-o", folder / response});
    EXPECT_THAT(fit.out + fit.err, HasSubstr("1 row left out"));
    with.insert(with.end(), {"--with", folder / (response + "/correlation.json")});
  }
  // Line 5 of the readings.
  const json rating = json_of("rate", rig_coil,
                              {"air.volume_flow=900 m3/h", "air.inlet_temperature=21.6 C",
                               "water.volume_flow=700 L/h", "water.inlet_temperature=60 C"},
                              with);
  EXPECT_NEAR(rating["air_outlet_temperature_k"], 273.15 + 40.2, 0.1);
  EXPECT_NEAR(ratio(rating["air_pressure_drop_pa"], 21.4), 1, 0.03);
  EXPECT_EQ(rating["in_range"], true);
}

TEST(Reduce, ReadsOtherHeadingsAndUnitsAlike) {
  const json plain = reduced_text(std::string(rig_headings) + "500,20,40,700,60,53\n").at(0);
  const json other = reduced_text(
                         "Air volume flow;T1;Air outlet temperature;Water volume flow;Water inlet "
                         "temperature;Water outlet temperature\n"
                         "cfm;F;K;m3/h;C;C\n500;68;313,15;0,7;60;53\n",
                         {"reduce.columns.air_inlet_temperature=T1"})
                         .at(0);
  EXPECT_NEAR(ratio(other["h_w_m2k"], plain["h_w_m2k"]), 1, 1e-9);
}

TEST(Reduce, FlagsARowThatCannotBeReducedAndKeepsTheRest) {
  const json rows = reduced_text(std::string(rig_headings) +
                                 "500,20,40,700,60,53\n500,20,,700,60,53\n0,20,40,700,60,53\n"
                                 "500,20,65,700,60,44\n500,20,20,700,60,60\n");
  EXPECT_EQ(rows[0]["status"], "ok");
  EXPECT_EQ(rows[1]["warnings"], json({"air_outlet_temperature is missing"}));
  EXPECT_EQ(diagnostic_in(rows[1], "reading_missing")["key"], "air_outlet_temperature");
  EXPECT_EQ(diagnostic_in(rows[2], "reading_out_of_range")["key"], "air_volume_flow");
  EXPECT_THAT(rows[3], Reports("heat_beyond_circuitry"));
  EXPECT_THAT(rows[4], Reports("no_heat_in_reading"));
  for (std::size_t row = 1; row < rows.size(); ++row) {
    EXPECT_TRUE(rows[row]["h_w_m2k"].is_null());
  }
}

TEST(Reduce, RefusesATableThatItCouldMisread) {
  const TempFolder folder;
  const auto attempt = [&](const std::string& csv) {
    return run_on("reduce", rig_coil, {}, {folder.write("rig.csv", csv)});
  };
  expect_error(attempt("air_inlet_temperature,air_mass_flow_kg_s\n20,1\n"), "reading_without_unit",
               "air_inlet_temperature");
  expect_error(attempt("air_mass_flow_cfm,air_inlet_temperature_c\n20,1\n"), "unknown_unit_of_reading",
               "air_mass_flow_cfm");
  expect_error(attempt("air_mass_flow_kg_s,water_inlet_temperature_c\n1,60\n"), "no_column_for_reading",
               "air_inlet_temperature");
  expect_refusal(attempt(std::string(rig_headings) + "500,20,4O,700,60,53\n"), "rig.csv:2");
  const std::string readings =
      folder.write("reduced.csv", std::string(rig_headings) + "500,20,40,700,60,53\n");
  expect_error(run_on("reduce", rig_coil, {}, {readings, "-o", folder.path()}),
               "results_would_replace_readings");
}

}  // namespace
}  // namespace finflow::test
