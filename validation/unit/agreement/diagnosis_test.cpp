// What a run says when an assumption fails, or when its iteration does.
#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

using Diagnosis = SmallCase;

json planned_warnings(const std::string& file, const Words& settings) {
  return json_of("run", file, settings, {"--check"})["warnings"];
}

TEST_F(Diagnosis, OrdinaryCasesHaveNoWarning) {
  for (const char* file :
       {"cases/xie2009/nominal.toml", "cases/plain-fin/heating-coil.toml", "cases/surfaces/slit.toml",
        "cases/surfaces/offset-strip.toml", "cases/surfaces/annular-tube.toml"}) {
    EXPECT_EQ(planned_warnings(file, {}), json::array()) << file;
  }
  // Its wake reaches the outlet, as usual with the paper's method.
  const json nominal =
      json_of("run", "cases/xie2009/nominal.toml", {"rows=1", "resolution=0.8"}, {"--no-fields"});
  EXPECT_GT(nominal["outlet_backflow"], 1e-3);
  EXPECT_EQ(nominal["warnings"], json::array());
}

TEST_F(Diagnosis, TheInputsShowWhichAssumptionFails) {
  const std::vector<std::pair<Words, std::string>> cases{
      {{"inlet_temperature=600 C", "rows=periodic"}, "constant properties"},
      {{"pressure=1 kPa", "face_velocity=80"}, "incompressible"},
      {{"pressure=5 kPa", "face_velocity=25"}, "far above that of real coils"},
      {{"face_velocity=0.02"}, "natural convection"},
      {{"reynolds=7000"}, "beyond the laminar range"},
      {water, "not air"}};
  for (const auto& [settings, words] : cases)
    EXPECT_THAT(planned_warnings(case_file, settings).dump(), HasSubstr(words));
  EXPECT_THAT(
      planned_warnings("cases/xie2009/nominal.toml", {"method=accurate", "reynolds=6000", "resolution=fine"})
          .dump(),
      HasSubstr("not settled"));
}

TEST_F(Diagnosis, TheSolutionShowsWhichAssumptionFails) {
  const auto warnings = [&](const Words& settings) { return solved(settings)["warnings"].dump(); };
  EXPECT_THAT(warnings({"rows=periodic", "fin_pitch=1.2 mm", "reynolds=100"}),
              HasSubstr("conduction along the fins"));
  EXPECT_THAT(warnings({"fin_material=stainless-steel", "reynolds=200"}), Not(HasSubstr("conduction")));
  EXPECT_THAT(warnings({"pressure=1 kPa", "face_velocity=19", "fin_pitch=1.2 mm"}),
              HasSubstr("of its absolute pressure"));
}

TEST_F(Diagnosis, RoundOffIsNotAnOscillation) {
  const json usual = solved({"reynolds=900"});
  for (const char* tolerance : {"tolerance=1e-8", "tolerance=1e-14"}) {
    const json tight = solved({"reynolds=900", tolerance});
    ASSERT_EQ(tight["status"], "converged") << tight["advice"];
    EXPECT_NEAR(ratio(tight["nu"], usual["nu"]), 1, 2e-5);
    EXPECT_THAT(tight["warnings"].dump(), HasSubstr("round-off"));
  }
}

TEST_F(Diagnosis, AFlowThatDoesNotSettleGivesMeansWithinTheIterationLimit) {
  Words settings{"reynolds=1e6", "fin_pitch=8 mm", "cells=[30, 10, 3]"};
  const json unsteady = solved(settings);
  ASSERT_EQ(unsteady["status"], "unsteady");
  EXPECT_GT(unsteady["f_collar_amplitude"], 0);
  EXPECT_THAT(unsteady["advice"].get<std::string>(),
              testing::AllOf(HasSubstr("oscillates"), HasSubstr("transient")));
  // A run that settles needs about 40 cycles.
  const std::string history = read_file(folder / "run/history.csv");
  EXPECT_THAT(history, testing::AllOf(HasSubstr("\n80,900,flow,"),
                                      testing::ContainsRegex("\n1[0-4][0-9],900,energy,")));

  const int limit = unsteady["iterations"].get<int>() - 20;
  settings.push_back("max_iterations=" + std::to_string(limit));
  const Outcome limited = run(settings);
  EXPECT_EQ(limited.status, 3);
  EXPECT_EQ(json::parse(limited.out)["status"], "unsteady");
  EXPECT_LE(json::parse(limited.out)["iterations"], limit);
}

TEST_F(Diagnosis, ADivergedRunShowsNoFigure) {
  const Outcome outcome = run({"reynolds=1e40"}, {});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out,
              testing::AllOf(HasSubstr("DIVERGED"), HasSubstr("blew up"), Not(HasSubstr("h Dc / k"))));
}

TEST_F(Diagnosis, AStalledTemperatureIsNotBlamedOnTheFlow) {
  // No heat reaches the walls through this resistance, so the balance of heat cannot close.
  const json result = solved({"contact_resistance=1e30"});
  EXPECT_EQ(result["status"], "not_converged");
  EXPECT_THAT(result["advice"].get<std::string>(),
              testing::AllOf(Not(HasSubstr("oscillat")), Not(HasSubstr("max_iterations"))));
}

}  // namespace
}  // namespace finflow::test
