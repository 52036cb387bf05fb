#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

constexpr const char* kang_core = "cases/optimize/kang-louver.toml";
constexpr const char* fan_coil = "cases/optimize/least-fan-power.toml";

// Kang's conclusions: a deep core of close fins for heat alone, the opposite once the pressure drop counts,
// and the depth as the most telling variable.
TEST(Optimize, FindsKangsTrends) {
  const json for_heat = json_of("optimize", kang_core, {"heat_weight=1"});
  EXPECT_NEAR(for_heat["optimum"]["tube_depth_m"], 1.6 * 0.054, 1e-6);
  EXPECT_NEAR(for_heat["optimum"]["fin_pitch_m"], 0.8 * 0.00364, 1e-8);
  const json& sensitivities = for_heat["sensitivities"];
  for (std::size_t index = 1; index < sensitivities.size(); ++index) {
    EXPECT_GT(sensitivities[index - 1]["objective_swing"], sensitivities[index]["objective_swing"])
        << "depth, pitch, angle, height";
  }

  const TempFolder folder;
  const json mixed =
      json_of("optimize", kang_core, {"heat_exponent=2", "pressure_exponent=-3"}, {"-o", folder.path()});
  const json& best = mixed["optimum"];
  EXPECT_NEAR(best["tube_depth_m"], 0.5 * 0.054, 1e-6);
  EXPECT_NEAR(best["fin_pitch_m"], 1.2 * 0.00364, 1e-8);
  EXPECT_NEAR(
      best["objective"],
      0.8 * std::pow(ratio(best["heat_rate_w"], mixed["reference"]["heat_rate_w"]), 2) +
          0.2 * std::pow(ratio(best["air_pressure_drop_pa"], mixed["reference"]["air_pressure_drop_pa"]), -3),
      1e-9);
  // His f does not depend on the depth, so the drop is nearly in proportion to it.
  EXPECT_NEAR(mixed["sensitivities"][0]["air_pressure_drop"], 1, 0.03);
  EXPECT_EQ(json::parse(read_file(folder / "optimum.json")), mixed);
  EXPECT_THAT(read_file(folder / "report.html"), HasSubstr("tube_depth and fin_pitch"));
}

TEST(Optimize, LeastFanPowerBeatsEveryAllowedPointOfTheMaps) {
  const TempFolder folder;
  const json found = json_of("optimize", fan_coil, {}, {"-o", folder.path()});
  EXPECT_NEAR(found["optimum"]["heat_rate_w"], 30000.5, 0.5);
  EXPECT_EQ(found["rating"]["in_range"], true);
  EXPECT_LE(found["optimum"]["transverse_pitch_m"], 0.0315 * (1 + 1e-5)) << "the end of Wang's range";

  std::istringstream maps(read_file(folder / "maps.csv"));
  int allowed = 0;
  for (std::string line; std::getline(maps, line);) {
    if (line.ends_with(",true")) {
      line.erase(line.rfind(','));
      EXPECT_GE(std::stod(line.substr(line.rfind(',') + 1)), found["optimum"]["fan_power_w"].get<double>());
      ++allowed;
    }
  }
  EXPECT_GT(allowed, 100);

  // The optimum is a point of the front, which is concave: so it lies on or just above the chord.
  const json& front = found["front"];
  ASSERT_GT(front.size(), 8);
  for (std::size_t index = 1; index < front.size(); ++index) {
    const double low = front[index - 1]["air_pressure_drop_pa"];
    const double high = front[index]["air_pressure_drop_pa"];
    const double share = (found["optimum"]["air_pressure_drop_pa"].get<double>() - low) / (high - low);
    EXPECT_GT(high, low);
    EXPECT_GT(front[index]["heat_rate_w"], front[index - 1]["heat_rate_w"]);
    if (share >= 0 && share < 1) {
      EXPECT_NEAR(std::lerp(front[index - 1]["heat_rate_w"].get<double>(),
                            front[index]["heat_rate_w"].get<double>(), share),
                  29850, 150);
    }
  }
}

// Fan power falls as the tubes grow, so the best coil is the one that fills the allowed volume.
TEST(Optimize, StopsOnAConstraintAndTriesEachRowCount) {
  const json found =
      json_of("optimize", nominal_coil,
              {"air.mass_flow=0.5", "objective=fan_power", "optimize.heat_rate=1 kW", "max_core_volume=50 L",
               R"(optimize.variables.tube_length=["0.5 m", "3 m"])", "optimize.variables.rows=[2, 4]"});
  EXPECT_EQ(found["optimum"]["rows"], 2);
  EXPECT_NEAR(found["optimum"]["tube_length_m"], 0.05 / (0.42 * 2 * 0.034), 1e-4);
  EXPECT_THAT(found["active_constraints"], Contains("max_core_volume"));
  EXPECT_EQ(values_of(found, "held_by_requirement")["requirement"], "max_core_volume");
}

// Wang's j rises steeply with the fin thickness, where Gray and Webb's does not.
TEST(Optimize, GainsNothingFromTheEdgeOfAnotherCorrelation) {
  const Words coil{"surface.rows=2",
                   "surface.tube_diameter=10 mm",
                   "surface.transverse_pitch=25 mm",
                   "surface.longitudinal_pitch=22 mm",
                   "surface.fin_pitch=2.5 mm",
                   "surface.fin_thickness=0.4 mm",
                   "objective=fan_power",
                   "optimize.heat_rate=3 kW",
                   R"(optimize.variables.fin_thickness=["0.1 mm", "1 mm"])"};
  const json found = json_of("optimize", nominal_coil, coil)["optimum"];
  const json named = json_of("optimize", nominal_coil, coil, {"--with", "gray-webb-1986"})["optimum"];
  EXPECT_NEAR(ratio(found["heat_rate_w"], named["heat_rate_w"]), 1, 1e-6);
  EXPECT_NEAR(ratio(found["fan_power_w"], named["fan_power_w"]), 1, 1e-6);
}

TEST(Optimize, SaysWhyNoDesignIsAllowed) {
  const Outcome too_much = run_on("optimize", fan_coil, {"heat_rate=60 kW"}, {"--json"});
  EXPECT_EQ(too_much.status, 1);
  EXPECT_THAT(json::parse(too_much.out), Reports("no_feasible_design"));
  EXPECT_EQ(values_of(json::parse(too_much.out), "heat_rate_missed")["asked"], 60000);
  const Outcome outside = run_on("optimize", fan_coil, {"tube_diameter=14 mm"});
  EXPECT_EQ(outside.status, 1);
  EXPECT_THAT(outside.out, HasSubstr("tube_diameter out of the range of wang-chi-chang-2000"));
  EXPECT_EQ(json_of("optimize", fan_coil,
                    {"tube_diameter=14 mm", "allow_extrapolation=true"})["rating"]["in_range"],
            false);
}

TEST(Optimize, RefusesABadProblem) {
  expect_error(run_on("optimize", kang_core, {R"(optimize.variables.fin_pitch=["4 mm", "3 mm"])"}),
               "bounds_out_of_order", "optimize.variables.fin_pitch");
  expect_refusal(run_on("optimize", kang_core, {R"(optimize.variables.fin_pich=["3 mm", "4 mm"])"}),
                 "did you mean fin_pitch?");
  expect_error(run_on("optimize", kang_core, {"pressure_exponent=2"}), "objective_exponent_out_of_range",
               "optimize.pressure_exponent");
  expect_error(run_on("optimize", kang_core, {"objective=fan_power"}), "missing_duty_to_optimize",
               "optimize.heat_rate");
}

}  // namespace
}  // namespace finflow::test
