// Wavy fins to a given accuracy, which are solved on a sheared grid.
#include <gmock/gmock.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "validation/support/program.hpp"
#include "validation/support/refusal.hpp"
#include "validation/unit/run/stored_fields.hpp"

namespace finflow::test {
namespace {

class ShearedWaves : public testing::Test {
 protected:
  [[nodiscard]] nlohmann::json solved(const std::string& accuracy, int ranks = 0) const {
    const Outcome outcome = run_finflow({"run", source_path("validation/openfoam/cases/herringbone.toml"),
                                         "--accuracy", accuracy, "--json", "-o", folder / "out"},
                                        {.ranks = ranks});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return nlohmann::json::parse(outcome.out);
  }

  const TempFolder folder;
};

// OpenFOAM's pressure drop is that of its finest mesh, where it is still falling by 0.7 % a step.
TEST_F(ShearedWaves, AgreeWithOpenFoamOnOneRankAndOnTwo) {
  const nlohmann::json alone = solved("2%");
  EXPECT_NEAR(-std::log1p(-alone.at("effectiveness").get<double>()) / 1.575, 1, 0.02);
  EXPECT_NEAR(alone.at("dp_core_pa").get<double>() / 9.96, 1, 0.02);
  EXPECT_LT(alone.at("cells"), 200000);
  const nlohmann::json shared = solved("2%", 2);
  for (const char* figure : {"nu", "f_collar"})
    EXPECT_NEAR(shared.at(figure).get<double>() / alone.at(figure).get<double>(), 1, 0.003);
}

TEST_F(ShearedWaves, AreNamedByACheckUnlessTheyAreTooSteep) {
  const auto checked = [](const std::string& height) {
    return run_finflow({"run", source_path("cases/surfaces/wavy.toml"), "--accuracy", "2%", "--check",
                        "--set", "wave_height=" + height})
        .out;
  };
  EXPECT_THAT(checked("3.5 mm"), testing::HasSubstr("sheared"));
  EXPECT_THAT(checked("4 mm"), testing::AllOf(testing::HasSubstr("typical grid"),
                                              testing::Not(testing::HasSubstr("sheared"))));
}

// In time, the flow comes to rest at Re 120. At Re 170 it oscillates, and Nu is 12 % above the steady value.
TEST_F(ShearedWaves, WarnLikeImmersedOnesWhereTheFlowMayOscillate) {
  const auto warnings = [](const char* reynolds, const char* numerics) {
    std::vector<std::string> words{"run", source_path("cases/surfaces/wavy-flat-tubes.toml"), "--check",
                                   "--json"};
    for (const char* setting :
         {"rows=periodic", "wave_shape=herringbone", "wave_height=3.7 mm", reynolds, numerics})
      words.insert(words.end(), {"--set", setting});
    return nlohmann::json::parse(run_finflow(words).out);
  };
  const auto oscillates = Reports("waves_may_oscillate");
  for (const char* numerics : {"accuracy=2%", "resolution=1"}) {
    EXPECT_THAT(warnings("reynolds=170", numerics), oscillates);
    EXPECT_THAT(warnings("reynolds=100", numerics), testing::Not(oscillates));
  }
  EXPECT_THAT(warnings("reynolds=170", "time=transient"), testing::Not(oscillates));
}

// The first wave rises by 1.5 mm over 4.75 mm, at a fin pitch of 2 mm.
TEST_F(ShearedWaves, AreWrittenInTheirTruePlace) {
  constexpr double slope = 1.5 / 4.75;
  constexpr double pitch = 2e-3;
  ASSERT_EQ(solved("4%").at("status"), "converged");
  const StoredFields fields = read_fields(folder / "out/fields.pvtr");
  const auto& [x, y, z] = fields.faces;
  const std::size_t i = std::ranges::upper_bound(x, 2.4e-3) - x.begin() - 1;
  const double fin_height = slope * (x[i] + x[i + 1]) / 2;
  double metal = 0;
  std::array<double, 3> flow{};
  for (std::size_t k = 0; k + 1 < z.size(); ++k) {
    const std::size_t cell = (k * (y.size() - 1) + y.size() - 2) * (x.size() - 1) + i;
    const double from_fin = std::abs(std::remainder((z[k] + z[k + 1]) / 2 - fin_height, pitch));
    EXPECT_EQ(fields.arrays.at("region")[cell], from_fin < 0.06e-3 * std::hypot(1, slope) ? 1 : 0) << k;
    metal += (1 - fields.arrays.at("air_fraction")[cell]) * (z[k + 1] - z[k]);
    for (const int axis : {0, 2}) flow[axis] += fields.arrays.at("velocity")[3 * cell + axis];
  }
  EXPECT_NEAR(metal, 0.12e-3 * std::hypot(1, slope), 1e-8);
  EXPECT_NEAR(flow[2] / flow[0], slope, 0.05);
}

}  // namespace
}  // namespace finflow::test
