#include "input/case/case_reader.hpp"

#include "report/text/text.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

using test::hinting_at;

ResolvedCase shipped_case(const std::string& name, const std::vector<std::string>& settings = {}) {
  return read_case(load_case_document({.file = source_path("cases/" + name), .overrides = settings}));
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
  const ResolvedCase resolved = read_case(Document::load(source_path("validation/fixtures/case-v1.toml")));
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
  struct Refused {
    std::vector<std::string> settings;
    std::string key;
    testing::Matcher<Diagnostic> cause;
  };
  const auto overlap = [](int rows_apart) { return says("collars_overlap", {{"rows_apart", rows_apart}}); };
  const std::vector<Refused> refusals{
      {{"surface.fin_pich=3 mm"}, "surface.fin_pich", says("unknown_key", hinting_at("fin_pitch"))},
      {{"numeric.method=paper"}, "numeric", says("unknown_key", hinting_at("numerics"))},
      {{"flow.rows=2"}, "flow.rows", says("misplaced_key", {{"table", "surface"}})},
      {{"surface.fpi=10"},
       "surface.fpi",
       says("unknown_key", {{"hint", Diagnostic("called_fins_per_inch"_code)}})},
      {{"tube_diameter=18"}, "surface.tube_diameter", says("missing_unit")},
      {{"transverse_pitch=18.5 mm"}, "surface.transverse_pitch", overlap(0)},
      {{"transverse_pitch=20 mm", "longitudinal_pitch=15 mm"}, "surface.longitudinal_pitch", overlap(1)},
      {{"longitudinal_pitch=9 mm"}, "surface.longitudinal_pitch", overlap(2)},
      {{"layout=inline", "longitudinal_pitch=18 mm"}, "surface.longitudinal_pitch", overlap(1)},
      {{"fin_thickness=3 mm"}, "surface.fin_thickness", says("no_gap_between_fins")},
      {{"rows=0"}, "surface.rows", says("must_be_whole_number")},
      {{"reynolds=nan"}, "flow.reynolds", says("not_a_number")},
      {{"reynolds=-5"}, "flow.reynolds", says("must_be_positive")},
      {{"wall_temperature=176 F"}, "flow.wall_temperature", says("wall_at_inlet_temperature")},
      {{"pressure=3"}, "flow.pressure", says("air_pressure_out_of_range")},
      {{"method=papr"}, "numerics.method", says("unknown_word", hinting_at("paper"))},
      {{"cells=[10, 10]"}, "numerics.cells", says("cells_need_three_counts")},
      {{"resolution=0"}, "numerics.resolution", says("resolution_out_of_range")},
      {{"format_version=2", "future.key=1"}, "format_version", says("newer_format")}};
  for (const Refused& one : refusals) {
    const Diagnostic refusal = thrown_by([&] { return shipped_case("xie2009/nominal.toml", one.settings); });
    EXPECT_THAT(refusal, one.cause);
    EXPECT_EQ(refusal.place.key, one.key);
  }
  EXPECT_THAT(thrown_by([] { return shipped_case("plain-fin/intercooler.toml", {"density=1"}); }),
              HasCodeAt("missing_fluid_property", "fluid.viscosity"));
}

// The air's properties hold from 200 to 1200 K, which is -99.67 to 1700.33 F.
TEST(CaseReader, QuotesATemperatureAsItWasGiven) {
  const Diagnostic refusal = thrown_by([] {
    return shipped_case("plain-fin/heating-coil.toml", {"properties=variable", "inlet_temperature=1800 F"});
  });
  EXPECT_THAT(refusal, HasCodeAt("beyond_variable_properties", "flow.inlet_temperature"));
  EXPECT_THAT(sentence(refusal, Display("us")), testing::StartsWith("1800 F is outside the -100 to 1700 F "));
  EXPECT_THAT(sentence(refusal), testing::StartsWith("982.2 C is outside the -73 to 927 C "));
}

}  // namespace
}  // namespace finflow
