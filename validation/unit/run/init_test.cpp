#include <regex>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

TEST(Init, TheCaseRunsAsItIsAndWithItsOptionalKeys) {
  const TempFolder folder;
  ASSERT_EQ(run_finflow({"init", "case", folder / "my coil.toml"}).status, 0);
  EXPECT_EQ(json_of("run", folder / "my coil.toml", {}, {"--no-fields"})["status"], "converged");

  const std::regex commented_key(R"(\n# (\[fluid\]|\w+ = ))");
  const std::string all_keys = std::regex_replace(read_file(folder / "my coil.toml"), commented_key, "\n$1");
  const json plan = json_of("run", folder.write("all.toml", all_keys), {"properties=constant"}, {"--check"});
  EXPECT_EQ(plan["case"]["fluid"]["density_kg_m3"], 1.177);
}

TEST(Init, TheStudyGivesACorrelation) {
  const TempFolder folder;
  ASSERT_EQ(run_finflow({"init", "study", folder / "study.toml"}).status, 0);
  const Outcome sweep =
      run_finflow({"sweep", folder / "study.toml", "--set", "resolution=0.4", "-o", folder / "out"});
  ASSERT_EQ(sweep.status, 0) << sweep.err;
  EXPECT_THAT(read_file(folder / "out/correlation.json"), HasSubstr("fin_pitch_m"));
}

TEST(Init, NamesTheFileAfterItsKind) {
  EXPECT_THAT(run_finflow({"init"}).out, HasSubstr("Wrote case.toml"));
  EXPECT_THAT(run_finflow({"init", "study"}).out, HasSubstr("Wrote study.toml"));
}

TEST(Init, ReplacesNeitherAFileNorALink) {
  const TempFolder folder;
  const std::string mine = folder.write("mine.toml", "rows = 7");
  std::filesystem::create_symlink("absent", folder / "link.toml");
  for (const std::string& file : {mine, folder / "link.toml"})
    expect_refusal(run_finflow({"init", "case", file}), file + ": exists already");
  EXPECT_EQ(read_file(mine), "rows = 7");
  EXPECT_TRUE(std::filesystem::is_symlink(folder / "link.toml"));
}

TEST(Init, RefusesAnUnknownKindAndAMissingFolder) {
  expect_refusal(run_finflow({"init", "coil.toml"}), "finflow init case coil.toml");
  expect_refusal(run_finflow({"init", "case", "absent/coil.toml"}), "absent/coil.toml: cannot be created");
}

}  // namespace
}  // namespace finflow::test
