#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <regex>

#include "validation/support/program.hpp"

namespace finflow::test {
namespace {

using testing::HasSubstr;

TEST(Init, TheCaseRunsAsItIsAndWithItsOptionalKeys) {
  const TempFolder folder;
  ASSERT_EQ(run_finflow({"init", "case", folder / "my coil.toml"}).status, 0);
  const Outcome run = run_finflow({"run", folder / "my coil.toml", "--json", "--no-fields"});
  ASSERT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(nlohmann::json::parse(run.out)["status"], "converged");

  const std::regex commented_key(R"(\n# (\[fluid\]|\w+ = ))");
  const std::string all_keys = std::regex_replace(read_file(folder / "my coil.toml"), commented_key, "\n$1");
  const Outcome check = run_finflow(
      {"run", folder.write("all.toml", all_keys), "--check", "--json", "--set", "properties=constant"});
  ASSERT_EQ(check.status, 0) << check.err;
  EXPECT_EQ(nlohmann::json::parse(check.out)["case"]["fluid"]["density_kg_m3"], 1.177);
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
  for (const std::string& file : {mine, folder / "link.toml"}) {
    const Outcome refusal = run_finflow({"init", "case", file});
    EXPECT_EQ(refusal.status, 2);
    EXPECT_THAT(refusal.err, HasSubstr(file + ": exists already"));
  }
  EXPECT_EQ(read_file(mine), "rows = 7");
  EXPECT_TRUE(std::filesystem::is_symlink(folder / "link.toml"));
}

TEST(Init, RefusesAnUnknownKindAndAMissingFolder) {
  const Outcome kind = run_finflow({"init", "coil.toml"});
  EXPECT_EQ(kind.status, 2);
  EXPECT_THAT(kind.err, HasSubstr("finflow init case coil.toml"));
  const Outcome place = run_finflow({"init", "case", "absent/coil.toml"});
  EXPECT_EQ(place.status, 2);
  EXPECT_THAT(place.err, HasSubstr("absent/coil.toml: cannot be created"));
}

}  // namespace
}  // namespace finflow::test
