#include "input/case/case_reader.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "validation/support/files.hpp"
#include "validation/support/refusal.hpp"

namespace finflow {
namespace {

using testing::HasSubstr;

ResolvedCase shipped_case(const std::string& name, const std::vector<std::string>& settings = {}) {
  return read_case(load_case_document({.file = test::source_path("cases/" + name), .overrides = settings}));
}

// sigma = (42 - 18.6) (3 - 0.3) / (42 * 3), and V = sigma Re mu / (rho Dc).
TEST(CaseReader, ConvertsBetweenReynoldsNumberAndFaceVelocity) {
  const double velocity = 23.4 * 2.7 / 126 * 3000 * 1.846e-5 / (1.177 * 0.0186);
  EXPECT_NEAR(shipped_case("xie2009/nominal.toml").coil.mean_density_velocity, velocity, 1e-12);
  EXPECT_NEAR(shipped_case("xie2009/nominal.toml", {"face_velocity=2"}).reynolds, 6000 / velocity, 1e-8);
}

// The ideal gas at 3 bar and 80 C, from which air departs by less than 0.1 % there.
TEST(CaseReader, TakesAirAtTheMeanTemperatureAndThePressure) {
  EXPECT_NEAR(shipped_case("plain-fin/intercooler.toml").coil.fluid.density, 3e5 / (287.1 * 353.15), 0.003);
  EXPECT_NEAR(shipped_case("plain-fin/intercooler.toml", {"fluid.pressure=6 bar"}).coil.pressure, 6e5, 1e-6);
}

TEST(CaseReader, DefaultsToTheAccurateMethodOnHalfAPitch) {
  const Numerics numerics = shipped_case("plain-fin/heating-coil.toml").coil.numerics;
  EXPECT_EQ(numerics.method, Method::accurate);
  EXPECT_EQ(numerics.algorithm, Algorithm::tuned);
  EXPECT_EQ(numerics.resolution, 1);
  EXPECT_FALSE(numerics.whole_pitch);
}

TEST(CaseReader, ReadsEveryKeyOfVersionOne) {
  const ResolvedCase resolved =
      read_case(Document::load(test::source_path("validation/fixtures/case-v1.toml")));
  const Case& coil = resolved.coil;
  EXPECT_DOUBLE_EQ(coil.surface.collar_diameter, 0.0105);
  EXPECT_DOUBLE_EQ(coil.surface.fin_pitch, 0.00254);
  EXPECT_EQ(coil.surface.fin_conductivity, 200);
  EXPECT_DOUBLE_EQ(coil.wall_temperature, 283.15);
  EXPECT_EQ(coil.fluid.specific_heat, 1000);
  EXPECT_EQ(resolved.coil.pressure, 2e5);
  EXPECT_EQ(resolved.checkpoint_interval, 300);
  EXPECT_EQ(case_json(resolved)["numerics"], nlohmann::ordered_json::parse(R"({"method": "paper",
      "algorithm": "simple", "domain": "whole-pitch", "tolerance": 1e-6, "cell_counts": [40, 12, 8],
      "max_iterations": 5000})"));
}

TEST(CaseReader, RefusesWhatCannotBeBuiltOrSolved) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> refusals{
      {{"surface.fin_pich=3 mm"}, "surface.fin_pich: unknown key; did you mean fin_pitch?"},
      {{"numeric.method=paper"}, "did you mean numerics?"},
      {{"flow.rows=2"}, "flow.rows: unknown key; it belongs under [surface]"},
      {{"tube_diameter=18"}, "has no unit"},
      {{"transverse_pitch=18.5 mm"}, "overlap"},
      {{"transverse_pitch=20 mm", "longitudinal_pitch=15 mm"}, "overlap"},
      {{"longitudinal_pitch=9 mm"}, "overlap"},
      {{"layout=inline", "longitudinal_pitch=18 mm"}, "overlap"},
      {{"fin_thickness=3 mm"}, "surface.fin_thickness"},
      {{"rows=0"}, "whole number"},
      {{"reynolds=nan"}, "not a finite number"},
      {{"reynolds=-5"}, "above zero"},
      {{"wall_temperature=176 F"}, "equals inlet_temperature"},
      {{"pressure=3"}, "absolute pressure with its unit"},
      {{"method=papr"}, "did you mean paper?"},
      {{"cells=[10, 10]"}, "three counts"},
      {{"resolution=0"}, "the factor must be"},
      {{"format_version=2", "future.key=1"}, "newer than this program reads"}};
  for (const auto& refused : refusals) {
    EXPECT_THAT(test::refusal([&] { return shipped_case("xie2009/nominal.toml", refused.first); }),
                HasSubstr(refused.second));
  }
  EXPECT_THAT(test::refusal([] { return shipped_case("plain-fin/intercooler.toml", {"density=1"}); }),
              HasSubstr("fluid.viscosity: missing; give all of"));
}

}  // namespace
}  // namespace finflow
