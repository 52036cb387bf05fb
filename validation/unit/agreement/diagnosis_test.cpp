// What a run says when an assumption fails, or when its iteration does.
#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

using Diagnosis = SmallCase;

json planned(const std::string& file, const Words& settings) {
  return json_of("run", file, settings, {"--check"});
}

TEST_F(Diagnosis, OrdinaryCasesHaveNoWarning) {
  for (const char* file : {nominal_case, "cases/plain-fin/heating-coil.toml", "cases/surfaces/slit.toml",
                           "cases/surfaces/offset-strip.toml", "cases/surfaces/annular-tube.toml"}) {
    EXPECT_EQ(planned(file, {})["warnings"], json::array()) << file;
  }
  // Its wake reaches the outlet, as usual with the paper's method.
  const json nominal = json_of("run", nominal_case, {"rows=1", "resolution=0.8"}, {"--no-fields"});
  EXPECT_GT(nominal["outlet_backflow"], 1e-3);
  EXPECT_EQ(nominal["warnings"], json::array());
}

TEST_F(Diagnosis, TheInputsShowWhichAssumptionFails) {
  const std::vector<std::pair<Words, std::string>> cases{
      {{"inlet_temperature=600 C", "rows=periodic"}, "constant_properties_wide_range"},
      {{"pressure=1 kPa", "face_velocity=80"}, "mach_beyond_incompressible"},
      {{"pressure=5 kPa", "face_velocity=25"}, "face_velocity_unrealistic"},
      {{"face_velocity=0.02"}, "buoyancy_left_out"},
      {{"reynolds=7000"}, "beyond_laminar_range"},
      {water, "simulated_fluid_not_air"}};
  for (const auto& [settings, code] : cases) EXPECT_THAT(planned(case_file, settings), Reports(code));
}

TEST_F(Diagnosis, TheSolutionShowsWhichAssumptionFails) {
  // In time, this coil has 5 % more Nu.
  EXPECT_THAT(
      json_of("run", nominal_case, {"method=accurate", "reynolds=6000", "resolution=0.5", "tolerance=0.003"},
              {"--no-fields", "-o", folder / "shedding"}),
      Reports("may_shed_eddies"));
  EXPECT_THAT(solved({"rows=periodic", "fin_pitch=1.2 mm", "reynolds=100"}),
              Reports("nu_set_by_fin_conduction"));
  EXPECT_THAT(solved({"fin_material=stainless-steel", "reynolds=200"}),
              Not(AnyOf(Reports("nu_set_by_fin_conduction"), Reports("nu_set_by_stream_conduction"),
                        Reports("air_leaves_at_wall_temperature"))));
  EXPECT_THAT(solved({"pressure=1 kPa", "face_velocity=19", "fin_pitch=1.2 mm"}),
              Reports("pressure_loss_beyond_incompressible"));
}

TEST_F(Diagnosis, RoundOffIsNotAnOscillation) {
  const json usual = solved({"reynolds=900"});
  for (const char* tolerance : {"tolerance=1e-8", "tolerance=1e-14"}) {
    const json tight = solved({"reynolds=900", tolerance});
    ASSERT_EQ(tight["status"], "converged") << tight["advice"];
    EXPECT_NEAR(ratio(tight["nu"], usual["nu"]), 1, 2e-5);
    EXPECT_THAT(tight, Reports("tolerance_below_round_off"));
  }
}

TEST_F(Diagnosis, AFlowThatDoesNotSettleGivesMeansWithinTheIterationLimit) {
  Words settings{"reynolds=3e4", "fin_pitch=8 mm", "cells=[30, 10, 3]"};
  const json unsteady = solved(settings);
  ASSERT_EQ(unsteady["status"], "unsteady");
  EXPECT_GT(unsteady["f_collar_amplitude"], 0);
  EXPECT_THAT(unsteady, Reports("no_steady_flow"));
  EXPECT_THAT(unsteady["advice"].get<std::string>(),
              HasSubstr("or set numerics.accuracy = \"5 %\". To search"));
  // A run that settles needs about 40 cycles.
  const std::string history = read_file(folder / "run/history.csv");
  EXPECT_THAT(history,
              AllOf(HasSubstr("\n80,900,flow,"), testing::ContainsRegex("\n1[0-4][0-9],900,energy,")));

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
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("DIVERGED"), HasSubstr("blew up"), Not(HasSubstr("h Dc / k"))));
}

TEST_F(Diagnosis, AStalledTemperatureIsNotBlamedOnTheFlow) {
  // No heat reaches the walls through this resistance, so the balance of heat cannot close.
  const json result = solved({"contact_resistance=1e30"});
  EXPECT_EQ(result["status"], "not_converged");
  EXPECT_EQ(result["advice_diagnostics"].size(), 1);
  EXPECT_THAT(result, AnyOf(Reports("temperature_stalled"), Reports("fields_give_no_nu")));
}

}  // namespace
}  // namespace finflow::test
