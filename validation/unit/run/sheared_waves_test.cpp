// Wavy fins to a given accuracy, which are solved on a sheared grid.

#include "validation/unit/run/stored_fields.hpp"

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

class ShearedWaves : public testing::Test {
 protected:
  [[nodiscard]] json solved(const std::string& accuracy, int ranks = 0) const {
    return json_of("run", "validation/openfoam/cases/herringbone.toml", {},
                   {"--accuracy", accuracy, "-o", folder / "out"}, {.ranks = ranks});
  }

  const TempFolder folder;
};

// OpenFOAM's pressure drop is that of its finest mesh, where it is still falling by 0.7 % a step.
TEST_F(ShearedWaves, AgreeWithOpenFoamOnOneRankAndOnTwo) {
  const json alone = solved("2%");
  EXPECT_NEAR(-std::log1p(-alone.at("effectiveness").get<double>()) / 1.575, 1, 0.02);
  EXPECT_NEAR(alone.at("dp_core_pa").get<double>() / 9.96, 1, 0.02);
  EXPECT_LT(alone.at("cells"), 200000);
  expect_alike(solved("2%", 2), alone, 0.003);
}

TEST_F(ShearedWaves, AreNamedByACheckUnlessTheyAreTooSteep) {
  const auto checked = [](const std::string& height) {
    return run_on("run", "cases/surfaces/wavy.toml", {"wave_height=" + height},
                  {"--accuracy", "2%", "--check"})
        .out;
  };
  EXPECT_THAT(checked("3.5 mm"), HasSubstr("sheared"));
  EXPECT_THAT(checked("4 mm"), AllOf(HasSubstr("typical grid"), Not(HasSubstr("sheared"))));
}

// In time, the flow comes to rest at Re 120. At Re 170 it oscillates, and Nu is 12 % above the steady value.
TEST_F(ShearedWaves, WarnLikeImmersedOnesWhereTheFlowMayOscillate) {
  const auto warnings = [&](const char* reynolds, const char* numerics) {
    return json_of(
        "run", "cases/surfaces/wavy-flat-tubes.toml",
        {"rows=periodic", "wave_shape=herringbone", "wave_height=3.7 mm", "time=steady", reynolds, numerics},
        {"--no-fields", "-o", folder / "out"});
  };
  for (const char* numerics : {"accuracy=10%", "resolution=0.7"}) {
    EXPECT_THAT(warnings("reynolds=170", numerics), Reports("may_shed_eddies"));
    EXPECT_THAT(warnings("reynolds=50", numerics), Not(Reports("may_shed_eddies")));
  }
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
