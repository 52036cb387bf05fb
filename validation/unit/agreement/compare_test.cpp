#include "postproc/performance/comparison.hpp"
#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

// UA = gain u^0.5 and dp = loss u^1.6. The capacity is so large that the heat is UA.
SurfaceCurve power_law_surface(double gain, double loss, double depth = 1) {
  SurfaceCurve curve{depth};
  for (const double u : {0.35, 0.5, 0.7, 1.0, 1.4})
    curve.points.push_back(
        {u, 1e9 * u, 1e-9 * gain / std::sqrt(u), loss * std::pow(u, 1.6), gain / loss, 0.02, 0.03});
  return curve;
}

TEST(SurfaceRatios, AreWebbsForPowerLaws) {
  const Ratios found = compare_surfaces(power_law_surface(1, 1), power_law_surface(1.5, 2, 0.8), 0.9);
  const double at_equal_power = 1.5 * std::pow(2, -0.5 / 2.6);
  EXPECT_NEAR(found.heat_at_equal_fan_power.value, at_equal_power, 1e-7);
  EXPECT_NEAR(found.heat_at_equal_drop.value, 1.5 * std::pow(2, -0.5 / 1.6), 1e-7);
  EXPECT_NEAR(found.heat_at_equal_flow.value, 1.5, 1e-7);
  EXPECT_NEAR(found.j_over_f.value, 0.75, 1e-7);
  EXPECT_NEAR(found.volume_at_equal_duty.value, 0.8 / (1.5 * std::pow(0.75, 0.5 / 2.1)), 1e-7);
  EXPECT_NEAR(found.heat_at_equal_fan_power.error,
              at_equal_power * std::sqrt(2) * std::hypot(0.02, 0.03 * 0.5 / 2.6), 1e-5);
  EXPECT_FALSE(found.heat_at_equal_fan_power.is_within_error());
  EXPECT_TRUE(compare_surfaces(power_law_surface(1, 1), power_law_surface(1.02, 1), 1)
                  .heat_at_equal_fan_power.is_within_error());
}

TEST(SurfaceRatios, NeitherBridgeAFailedPointNorLeaveTheCurves) {
  SurfaceCurve holed = power_law_surface(1.5, 2);
  holed.points[2] = {0.7};
  const Ratios found = compare_surfaces(power_law_surface(1, 1), holed, 1);
  EXPECT_TRUE(std::isnan(found.heat_at_equal_fan_power.value));
  EXPECT_NEAR(found.heat_at_equal_flow.value, 1.5, 1e-7);
  EXPECT_TRUE(std::isnan(
      compare_surfaces(power_law_surface(1, 1), power_law_surface(1, 9), 1).heat_at_equal_drop.value));
}

using Compare = SmallCase;

TEST_F(Compare, AgreesWithARunAtTheSameFanPower) {
  const std::string example = "cases/surfaces/offset-strip.toml";
  const Words settings{"resolution=0.35", "face_velocity=2"};
  const json found = json_of("compare", example, settings, {"-o", folder / "out", "--no-fields"});
  const json& twin = found["surfaces"][0];
  const json& strips = found["surfaces"][1];
  EXPECT_EQ(twin["heat_ratio_at_equal_fan_power"], 1);
  EXPECT_TRUE(strips["heat_ratio_at_equal_fan_power_significant"].is_null());
  const json& base = twin["curve"]["points"][3];
  EXPECT_EQ(base["case"]["surface"]["type"], "plain");
  EXPECT_EQ(base["case"]["surface"]["fin_height_m"],
            strips["curve"]["points"][3]["case"]["surface"]["fin_height_m"]);

  double speed = 2;
  json direct = strips["curve"]["points"][3];
  for (int step = 0; step < 3; ++step) {
    speed *= std::pow(2 / speed * ratio(base["dp_total_pa"], direct["dp_total_pa"]), 1 / 2.45);
    direct = json_of("run", example, settings + Words{"face_velocity=" + std::to_string(speed)},
                     {"-o", folder / "run", "--no-fields"});
  }
  EXPECT_NEAR(strips["heat_ratio_at_equal_fan_power"],
              ratio(direct["heat_per_face_area_w_m2"], base["heat_per_face_area_w_m2"]), 0.01);
  EXPECT_THAT(read_file(folder / "out/figures/heat-against-fan-power.svg"), HasSubstr("width=\"85.0mm\""));
}

// 1 m/s is 196.85 ft/min.
TEST_F(Compare, MovesToTheNearestSpeedOfItsCurves) {
  const Outcome moved = run_on(
      "compare", case_file, {"rows=1", "cells=[32, 14, 5]", "face_velocity=0.4"},
      {case_file, "--vary", "face_velocity=1:2:2", "--units", "us", "--no-fields", "-o", folder / "out"});
  EXPECT_EQ(moved.status, 0);
  const json found = json::parse(read_file(folder / "out/comparison.json"));
  EXPECT_THAT(found, Reports("compared_at_other_speed"));
  EXPECT_NEAR(found["face_velocity_m_s"], 1, 1e-9);
  EXPECT_NEAR(found["surfaces"][1]["heat_ratio_at_equal_fan_power"], 1, 1e-6);
  EXPECT_THAT(read_file(folder / "out/comparison.tex"), HasSubstr("393.7"));
}

TEST_F(Compare, RefusesWhatCannotBeCompared) {
  const Words output{"-o", folder / "out"};
  expect_error(run_on("compare", case_file, {}, output), "surface_is_its_own_twin");
  expect_error(run_on("compare", case_file, {}, output + Words{source_path(nominal_case)}),
               "compared_case_differs");
  expect_error(run_on("compare", case_file, {}, output + Words{case_file, "--vary", "rows=1:2:2"}),
               "compare_varies_speed");
  expect_error(run_on("compare", case_file, {}, output + Words{case_file, "--vary", "face_velocity=-1:2:3"}),
               "compared_speed_not_positive");
  EXPECT_FALSE(std::filesystem::exists(folder / "out"));
}

}  // namespace
}  // namespace finflow::test
