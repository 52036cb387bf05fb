// The whole transverse pitch, the statistics of a signal, and transient runs of a small coil.

#include <atomic>
#include <numbers>
#include <random>

#include "mesh/geometry/materials.hpp"
#include "mesh/surface/whole_width.hpp"
#include "postproc/performance/signal.hpp"
#include "simulation/averaging.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/simulate.hpp"
#include "simulation/steady_run.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/steady.hpp"
#include "validation/support/commands.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow {
namespace {

Signal sampled(const std::function<double(double)>& value) {
  std::vector<double> times;
  std::vector<double> values;
  for (int n = 0; n <= 400; ++n) {
    times.push_back(n / 400.0 * (1 + n / 400.0) / 2);  // uneven, from 0 to 1
    values.push_back(value(times.back()));
  }
  return {times, values};
}

TEST(Signal, FindsTheMeanAmplitudeAndFrequencyOfASine) {
  const Signal sine =
      sampled([](double time) { return 3 + std::sin(2 * std::numbers::pi * 9.37 * time) / 2; });
  EXPECT_NEAR(sine.mean(), 3, sine.uncertainty());
  EXPECT_NEAR(sine.amplitude(), 0.5, 0.002);
  EXPECT_NEAR(sine.frequency(), 9.37, 0.01);
  EXPECT_FALSE(sine.drifts(0));
  EXPECT_TRUE(sampled([](double time) { return time; }).drifts(0.4));
}

TEST(Signal, TheUncertaintyCoversTheMeanOfCorrelatedNoiseNineteenTimesInTwenty) {
  std::mt19937 random(1);
  std::normal_distribution<double> kick;
  int covered = 0;
  for (int trial = 0; trial < 400; ++trial) {
    double value = 0;
    const Signal noise = sampled([&](double) { return value = 0.7 * value + kick(random); });
    covered += std::abs(noise.mean()) < noise.uncertainty() ? 1 : 0;
  }
  EXPECT_NEAR(covered, 380, 14);
}

class TransientCoil : public test::WithMpi {
 protected:
  static Case two_rows(double reynolds) {
    Case coil = validation::coil_in_air(
        validation::staggered_surface({2, 10, 25, 22, 2.5, 0.2, validation::aluminium}), reynolds);
    coil.numerics.cells = {48, 10, 4};
    return coil;
  }

  // The same coil in the program.
  [[nodiscard]] test::Outcome run(const test::Words& settings, const test::Words& more = {},
                                  const test::Launch& launch = {}) const {
    using test::Words, test::operator+;
    return test::run_on("run", "validation/fixtures/face-velocity-v1/case.toml",
                        Words{"rows=2", "cells=[48, 10, 4]", "time=transient"} + settings,
                        Words{"--json", "-o", folder / "run"} + more, launch);
  }

  TempFolder folder;
};

TEST_F(TransientCoil, ASteadyFlowOnTheWholePitchIsThatOnTheHalf) {
  const Case coil = two_rows(400);
  const mesh::Domain half = mesh::surface_domain(coil.surface, grid_requests(coil, false).front());
  const auto solve = [&](const mesh::Domain& domain) {
    solver::Model model(domain, MPI_COMM_SELF,
                        make_model(coil, grid_requests(coil, false).front(), MPI_COMM_SELF)->problem());
    EXPECT_TRUE(validation::solve_flow(model));
    const auto energy = validation::solve_heat(model, heat_properties(coil, model.grid()));
    return std::array{model.section_pressures({0})[0], energy ? energy->effectiveness() : 0};
  };
  const std::array on_half = solve(half);
  const std::array on_whole = solve(mesh::whole_width(half));
  for (const int figure : {0, 1}) EXPECT_NEAR(on_whole[figure] / on_half[figure], 1, 1e-4);
}

// A periodic coil has no wake, whose treatment differs. The start is cut short, so the steps must do the
// rest.
TEST_F(TransientCoil, AFlowThatComesToRestGivesTheSteadyAnswer) {
  Case coil = two_rows(150);
  coil.surface = mesh::endless(coil.surface);
  coil.numerics.cells = {32, 10, 4};
  coil.tube_side.contact_resistance = 3e-4;
  mesh::GridRequest grid = grid_requests(coil, false).front();
  grid.for_eddies = true;
  const RunControl control;
  Journal journal(coil, MPI_COMM_SELF, control);
  const Performance steady = solve_steady(coil, *make_model(coil, grid, MPI_COMM_SELF), journal).performance;
  coil.numerics.transient = true;
  coil.numerics.max_iterations = 3;
  const Result result = simulate(coil, MPI_COMM_SELF).result;
  ASSERT_EQ(result.status, Status::converged) << testing::PrintToString(result.advice);
  EXPECT_NEAR(result.performance.nu / steady.nu, 1, 1e-3);
  EXPECT_NEAR(result.performance.f_collar / steady.f_collar, 1, 1e-4);
  EXPECT_NEAR(result.performance.row_wall_temperature[1], steady.row_wall_temperature[1],
              1e-3 * std::abs(coil.inlet_temperature - coil.wall_temperature));
  EXPECT_FALSE(result.time_average.value_or(TimeAverage{.strouhal = 1}).strouhal);
}

TEST_F(TransientCoil, TheMetalOfAFinerGridTakesNoHeatFromTheAirOfACoarser) {
  const auto model_of = [](const mesh::Counts& cells) {
    Case coil = two_rows(400);
    coil.numerics.cells = cells;
    return make_model(coil, grid_requests(coil, false).front(), MPI_COMM_SELF);
  };
  // Calls work(theta, is_air) for each cell.
  const auto for_each_theta = [](solver::Model& model, const auto& work) {
    const mesh::Materials materials(model.domain(), model.partition().owned());
    const mesh::Layout& layout = model.partition().layout();
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      work(model.temperature().theta[layout.at(i, j, k)], materials.fluid({i, j, k}));
    });
  };
  const auto coarse = model_of({48, 10, 4});
  for_each_theta(*coarse, [](double& theta, bool is_air) { theta = is_air ? 1 : 0.25; });
  const auto fine = model_of({80, 16, 14});
  fine->start_from(coarse->as_instant());
  std::atomic<int> metal_cells = 0;
  for_each_theta(*fine, [&](double theta, bool is_air) {
    if (is_air) return;
    ++metal_cells;
    EXPECT_NEAR(theta, 0.25, 1e-6);
  });
  EXPECT_GT(metal_cells, 0);
}

// With short steps, this flow calms down. Shedding would have an unrest of 0.1 or more.
TEST_F(TransientCoil, LongStepsStirUpNoEddies) {
  Case coil = validation::coil_in_air(
      validation::staggered_surface({3, 17, 38, 36, 3.6, 0.3, validation::aluminium}), 5000);
  coil.numerics.transient = true;
  coil.numerics.resolution = 0.278;
  coil.numerics.courant_number = 8;
  coil.numerics.max_steps = 500;
  EXPECT_LT(simulate(coil, MPI_COMM_SELF).result.history.back().unrest, 0.05);
}

// The wakes of offset strips oscillate from Re 500 to 850 on (Joshi and Webb 1987). Shedding has an unrest of
// 0.1 or more.
TEST_F(TransientCoil, LongStepsDoNotDampTheWakesOfStrips) {
  Case coil = validation::coil_in_air(validation::strip_surface({4, 1.45, 0.12, 2.9}), 950);
  coil.numerics = {.whole_pitch = true,
                   .cells = mesh::Counts{46, 7, 20},
                   .transient = true,
                   .courant_number = 11,
                   .max_steps = 1100};
  EXPECT_GT(simulate(coil, MPI_COMM_SELF).result.history.back().unrest, 0.1);
}

TEST_F(TransientCoil, AGrowingOscillationIsDiscardedEvenIfTheMeansHoldStill) {
  const Case coil = two_rows(3000);
  const double eddy = FlowScales(coil).eddy;
  Averaging averaging(coil);
  std::vector<Progress> history;
  for (auto verdict = Averaging::Verdict::go_on; verdict != Averaging::Verdict::settled;) {
    const double eddies = 0.5 * static_cast<double>(history.size());
    history.push_back({.stage = Stage::time,
                       .nu = 30,
                       .f_collar = 1,
                       .time = eddies * eddy,
                       .unrest = 0.1 * std::exp(std::min(eddies - 200, 0.0) / 40)});
    verdict = averaging.judge(history, eddies * eddy);
    ASSERT_NE(verdict, Averaging::Verdict::out_of_time);
  }
  EXPECT_GT(averaging.opening, 180 * eddy);
}

TEST_F(TransientCoil, ARunThatIsCutShortSaysSoAndGoesOnWithOtherRanks) {
  const auto json_of = [](const test::Outcome& outcome) { return nlohmann::json::parse(outcome.out); };
  const auto whole = json_of(run({"reynolds=1000", "frames=2"}));
  EXPECT_EQ(whole.at("status"), "converged");
  EXPECT_EQ(whole.at("periodic_axes"), nlohmann::json({"y"}));
  EXPECT_THAT(read_file(folder / "run/series.pvd"), HasSubstr("series/1/fields.pvtr"));
  EXPECT_TRUE(std::filesystem::exists(folder / "run/series/1/fields_0.vtr"));

  const test::Outcome early = run({"reynolds=1000", "max_steps=8"}, {"--no-fields"});
  EXPECT_NE(early.status, 0);
  EXPECT_TRUE(json_of(early).at("nu").is_null());
  EXPECT_THAT(json_of(early), Reports("start_not_over"));
  EXPECT_FALSE(std::filesystem::exists(folder / "run/series"));

  const std::string nearly_all = "max_steps=" + std::to_string(whole.at("time_steps").get<int>() - 20);
  const auto late = json_of(run({"reynolds=1000", nearly_all}, {"--restart", "--no-fields"}));
  EXPECT_EQ(late.at("status"), "unsteady");
  EXPECT_THAT(late, AllOf(Reports("means_not_settled"), Reports("allow_more_steps")));

  const auto resumed = json_of(run({"reynolds=1000"}, {"--restart", "--no-fields"}, {.ranks = 2}));
  EXPECT_EQ(resumed.at("status"), "converged");
  test::expect_alike(resumed, whole, 5e-4, {"nu", "f_collar", "dp_total_pa", "fin_efficiency_field"});
}

// The first state is like one that version 0.3.0 left when --set time=transient displaced variable
// properties.
TEST_F(TransientCoil, VariablePropertiesGoOnFromAnyStateAndWithOtherRanks) {
  const std::vector<std::string> restart{"--restart", "--no-fields"};
  const std::vector<std::string> hot{"reynolds=400", "wall_temperature=500 K", "properties=variable"};
  const auto whole = nlohmann::json::parse(run(hot, {"--no-fields"}).out);
  ASSERT_EQ(whole.at("status"), "converged");

  std::filesystem::remove_all(folder / "run");
  EXPECT_NE(run({hot[0], hot[1], "properties=constant", "max_steps=8"}, {"--no-fields"}).status, 0);
  const test::Outcome begun = run({hot[0], hot[1], hot[2], "max_steps=20"}, restart);
  EXPECT_EQ(nlohmann::json::parse(begun.out).at("status"), "not_converged") << begun.err;
  const auto resumed = nlohmann::json::parse(run(hot, restart, {.ranks = 2}).out);
  EXPECT_EQ(resumed.at("status"), "converged");
  for (const char* key : {"nu", "f_collar"})
    EXPECT_NEAR(resumed.at(key).get<double>() / whole.at(key).get<double>(), 1, 2e-3) << key;
}

// The figures are those of the whole run in that version. Today's grid gives 0.14 % more Nu.
TEST_F(TransientCoil, AStateOfAnOlderReleaseGoesOnWithItsGridAndItsMeans) {
  const std::string stored = "validation/fixtures/transient-v1/";
  std::filesystem::copy_file(source_path(stored + "state.h5"), folder / "state.h5");
  const auto resumed = [&](const char* limit) {
    return nlohmann::json::parse(
        test::run_on("run", stored + "case.toml", {limit}, {"--json", "--restart", "-o", folder / "."}).out);
  };
  EXPECT_EQ(resumed("max_steps=320").at("time_steps"), 320);
  const auto whole = resumed("max_steps=1000");
  EXPECT_EQ(whole.at("status"), "converged");
  EXPECT_EQ(whole.at("time_steps"), 352);
  EXPECT_NEAR(whole.at("nu"), 12.7440, 2e-3);
  EXPECT_NEAR(whole.at("f_collar"), 1.47454, 1e-4);
}

TEST_F(TransientCoil, KeysThatDoNotFitAreRefused) {
  EXPECT_THAT(run({"method=paper"}).err, HasSubstr("[transient_needs_default_method]"));
  EXPECT_THAT(run({"courant_number=20"}).err, AllOf(HasSubstr("at most 8"), HasSubstr("[must_be_at_most]")));
  EXPECT_THAT(run({"time=steady", "frames=3"}).err, HasSubstr("[key_needs_transient_run]"));
  EXPECT_THAT(run({"accuracy=5%", "courant_number=2"}).err, HasSubstr("[accuracy_chooses_key]"));
}

}  // namespace
}  // namespace finflow
