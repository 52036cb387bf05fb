#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "correlations/sources/sources.hpp"
#include "input/source/correlation_source.hpp"
#include "validation/support/files.hpp"
#include "validation/support/refusal.hpp"

namespace finflow {
namespace {

// That of validation/fixtures/result-v1.json.
const mesh::SurfaceDimensions two_rows{.rows = 2,
                                       .tube_diameter = 0.018,
                                       .collar_diameter = 0.0186,
                                       .transverse_pitch = 0.042,
                                       .longitudinal_pitch = 0.034,
                                       .fin_pitch = 0.003,
                                       .fin_thickness = 0.0003,
                                       .fin_conductivity = 398};

TEST(SimulatedSource, FollowsAPowerOfReBetweenRunsAndWarnsOfAGap) {
  const SurfaceCorrelation law = simulated_air_side({{two_rows, {.re = 4000, .prandtl = 0.7}, 0.01, 0.04},
                                                     {two_rows,
                                                      {.re = 250, .prandtl = 0.7},
                                                      0.04,
                                                      0.16,
                                                      false,
                                                      {{Diagnostic{"constant_properties_wide_range"_code}}}}},
                                                    "curve", two_rows);
  const Prediction between = predict(law, two_rows, {.re = 1000, .prandtl = 0.7});
  EXPECT_NEAR(between.j.value_or(0), 0.02, 1e-14);
  EXPECT_NEAR(between.f_fanning.value_or(0), 0.08, 1e-14);
  EXPECT_THAT(between.warnings, testing::ElementsAre(test::HasCode("gap_in_curve")));
  EXPECT_THAT(predict(law, two_rows, {.re = 4500, .prandtl = 0.7}).out_of_range, testing::ElementsAre("re"));
}

TEST(SimulatedSource, RepeatsTheWarningsOfARunWithoutCodesOnceButNotThatAboutRealAir) {
  Json result = Json::parse(test::read_file(test::source_path("validation/fixtures/result-v1.json")));
  result["outlet_backflow"] = 0.1;
  result["warnings"] = {
      "constant properties are assumed, but real air would lose more", "the grid is coarse",
      "the wake reaches the outlet, so dp_total depends on the domain's length; dp_core does not"};
  const test::TempFolder folder;
  const SurfaceCorrelation law = load_air_side(folder.write("result.json", result.dump()), {}, two_rows, {});
  EXPECT_THAT(law.doubts.warnings,
              testing::ElementsAre(quoted_text("the grid is coarse"), test::HasCode("wake_reaches_outlet"),
                                   test::HasCode("source_is_uncertain")));
}

}  // namespace
}  // namespace finflow
