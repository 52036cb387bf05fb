// Whole runs of a small coil on coarse grids.

#include <numeric>

#include "mesh/parallel/partition.hpp"
#include "postproc/output/field_planes.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/simulate.hpp"
#include "simulation/steady_run.hpp"
#include "validation/suite/coils.hpp"
#include "validation/support/commands.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow {
namespace {

using testing::Optional;

class SmallCoil : public test::WithMpi {
 protected:
  static Case small_coil(double reynolds = 400, Method method = Method::accurate) {
    Case coil = validation::coil_in_air(
        validation::staggered_surface({2, 10, 25, 22, 2.5, 0.2, validation::aluminium}), reynolds);
    coil.numerics.method = method;
    coil.numerics.cells = {48, 14, 5};
    return coil;
  }

  static Result converged(const Case& coil, const RunControl& control = {}) {
    const Result result = simulate(coil, MPI_COMM_SELF, control).result;
    EXPECT_EQ(result.status, Status::converged) << testing::PrintToString(result.advice);
    return result;
  }

  // Each is within 1e-5 of its own limit.
  static void expect_same_answer(const Result& a, const Result& b) {
    EXPECT_NEAR(a.performance.nu / b.performance.nu, 1, 2e-5);
    EXPECT_NEAR(a.performance.f_collar / b.performance.f_collar, 1, 2e-5);
  }

  static int iterations_of(const Result& result, Stage stage) {
    return static_cast<int>(std::ranges::count(result.history, stage, &Progress::stage));
  }

  static constexpr std::array methods{Method::accurate, Method::paper};
};

TEST_F(SmallCoil, IterationCountsStayCappedUnderRefinement) {
  for (const Method method : methods) {
    for (const double resolution : {0.35, 0.6, 1.0}) {
      Case coil = small_coil(600, method);
      coil.numerics.cells.reset();
      coil.numerics.resolution = resolution;
      const Result result = converged(coil);
      EXPECT_LE(iterations_of(result, Stage::flow), 25) << resolution;
      EXPECT_LE(iterations_of(result, Stage::energy), 45) << resolution;
    }
  }
}

TEST_F(SmallCoil, TextbookSimpleReachesTheTunedAnswer) {
  for (const Method method : methods) {
    Case coil = small_coil(300, method);
    const Result tuned = converged(coil);
    coil.numerics.algorithm = Algorithm::simple;
    const Result textbook = converged(coil);
    expect_same_answer(textbook, tuned);
    EXPECT_GT(textbook.iterations, 2 * tuned.iterations);
  }
}

TEST_F(SmallCoil, AWholePitchEqualsHalfOfOne) {
  for (const Method method : methods) {
    Case coil = small_coil(400, method);
    const Result half = converged(coil);
    coil.numerics.whole_pitch = true;
    coil.numerics.cells = {48, 14, 10};
    expect_same_answer(converged(coil), half);
  }
}

TEST_F(SmallCoil, TemperatureStaysBetweenInletAndWallAtAHighCellPecletNumber) {
  for (const Method method : methods) {
    Case coil = small_coil(1000, method);
    coil.fluid.conductivity /= 10;
    coil.numerics.cells.reset();
    coil.numerics.resolution = 0.4;
    RunControl control;
    control.snapshot = true;
    const Simulation run = simulate(coil, MPI_COMM_SELF, control);
    ASSERT_EQ(run.result.status, Status::converged);
    const auto [coldest, hottest] = std::ranges::minmax(run.snapshot.value_or(Snapshot{}).temperature);
    const double slack = 1e-4 * (coil.inlet_temperature - coil.wall_temperature);
    EXPECT_NEAR(coldest, coil.wall_temperature, slack);
    EXPECT_NEAR(hottest, coil.inlet_temperature, slack);
  }
}

TEST_F(SmallCoil, MassAndEnergyBalance) {
  for (const Method method : methods) {
    const Performance figures = converged(small_coil(400, method)).performance;
    EXPECT_LT(figures.mass_imbalance, 1e-6);
    EXPECT_LT(figures.energy_imbalance, 1e-6);
  }
}

TEST_F(SmallCoil, FiguresFollowTheirDefinitions) {
  const Case coil = small_coil();
  const Performance figures = converged(coil).performance;
  // For one transverse pitch by one fin pitch, from the drawing.
  const double collar = 0.0104;
  const double fins = 2 * 2 * (0.025 * 0.022 - M_PI * collar * collar / 4);
  const double area = fins + 2 * M_PI * collar * 0.0023;
  const double narrowest = (0.025 - collar) * 0.0023;
  const double fastest = 400 * 1.846e-5 / (1.177 * collar);
  EXPECT_NEAR(coil.mean_density_velocity * 0.025 * 0.0025 / narrowest / fastest, 1, 1e-12);
  const double euler = figures.dp_core / (1.177 * fastest * fastest / 2);
  EXPECT_NEAR(figures.f_collar / (euler * collar / 0.044), 1, 1e-12);
  EXPECT_NEAR(figures.f_fanning / (euler * narrowest / area), 1, 1e-12);
  const double conductance = figures.h * (area - fins * (1 - figures.fin_efficiency_schmidt));
  EXPECT_NEAR(figures.effectiveness, 1 - std::exp(-conductance / (1.177 * fastest * narrowest * 1005)), 1e-9);
  EXPECT_NEAR(figures.nu, figures.h * collar / 0.02624, 1e-9);
  EXPECT_NEAR(figures.fin_efficiency_field, figures.fin_efficiency_schmidt, 0.05);
}

TEST_F(SmallCoil, RowSharesFallAndAddUpToTheWholeCoil) {
  Case coil = small_coil();
  coil.surface.rows = 4;
  coil.surface.fin_conductivity = 1e6;  // with no fin efficiency, Nu is the plain mean over the rows
  coil.numerics.cells = {80, 14, 5};
  const Performance figures = converged(coil).performance;
  const std::vector<double>& shares = figures.row_heat_share;
  ASSERT_EQ(shares.size(), 4);
  EXPECT_NEAR(std::reduce(shares.begin(), shares.end()), 1, 1e-9);
  EXPECT_TRUE(std::is_sorted(shares.rbegin(), shares.rend()));
  EXPECT_GT(shares.back(), 0);
  EXPECT_NEAR(std::reduce(figures.row_nu.begin(), figures.row_nu.end()) / 4 / figures.nu, 1, 1e-4);
}

TEST_F(SmallCoil, TheIterationLimitGivesNotConvergedInEitherStage) {
  Case coil = small_coil();
  const int flow_iterations = iterations_of(converged(coil), Stage::flow);
  for (const int limit : {2, flow_iterations, flow_iterations + 2}) {
    coil.numerics.max_iterations = limit;
    const Result result = simulate(coil, MPI_COMM_SELF).result;
    EXPECT_EQ(result.status, Status::not_converged);
    EXPECT_EQ(result.iterations, limit);
    ASSERT_THAT(result.advice, ElementsAre(HasCodeAt("iteration_limit_reached", "numerics.max_iterations")));
    EXPECT_EQ(datum_in(result.advice[0].details, "limit"), Datum(limit));
  }
}

TEST_F(SmallCoil, AGridStudyEndsOnTheFineAnswerOrSaysWhyNot) {
  Case coil = small_coil();
  coil.numerics.cells = {48, 18, 6};
  RunControl control;
  control.grid_study = true;
  const Result study = converged(coil, control);
  const GridStudy grids = study.grid_study.value_or(GridStudy{});
  EXPECT_THAT(grids.cells, ElementsAre(32 * 12 * 4, 48 * 18 * 6, 72 * 27 * 9));
  EXPECT_EQ(grids.nu.values[2], study.performance.nu);
  EXPECT_EQ(grids.f_collar.values[2], study.performance.f_collar);
  coil.numerics.cells = study.grid;
  expect_same_answer(study, converged(coil));

  coil.numerics.max_iterations = 2;
  const Result cut_short = simulate(coil, MPI_COMM_SELF, control).result;
  EXPECT_FALSE(cut_short.grid_study);
  EXPECT_THAT(cut_short.warnings, Contains(HasCode("grid_study_ended_early")));
}

TEST_F(SmallCoil, ASeedSavesIterationsAndLeavesTheAnswerAlone) {
  const TempFolder folder;
  RunControl saving;
  saving.state_file = folder / "state.h5";
  const Result original = converged(small_coil(), saving);
  RunControl seeded;
  seeded.seed_file = saving.state_file;
  EXPECT_LT(converged(small_coil(), seeded).iterations, original.iterations * 2 / 3);

  Case other = small_coil(500);
  other.surface.collar_diameter = 0.0096;
  other.surface.fin_pitch = 0.002;
  other.numerics.cells = {56, 17, 6};
  expect_same_answer(converged(other, seeded), converged(other));
}

TEST_F(SmallCoil, TheStateOfAnotherCaseIsRefusedWithTheValuesThatDiffer) {
  const TempFolder folder;
  Case coil = small_coil();
  coil.numerics.max_iterations = 1;
  RunControl control;
  control.state_file = folder / "state.h5";
  simulate(coil, MPI_COMM_SELF, control);
  control.restart = true;
  const auto refused = [&] { return thrown_by([&] { return simulate(coil, MPI_COMM_SELF, control); }); };

  coil.numerics.transient = true;
  EXPECT_EQ(datum_in(refused().details, "stored"), Datum());
  EXPECT_EQ(datum_in(refused().details, "own"), Datum("transient"));

  coil.surface.fin_pitch = 0.002;
  const Diagnostic other_pitch = refused();
  EXPECT_THAT(other_pitch, HasCode("state_of_another_case"));
  EXPECT_EQ(datum_in(other_pitch.details, "name"), Datum("fin_pitch"));
  EXPECT_EQ(datum_in(other_pitch.details, "stored"), Datum(0.0025, Shown::small_length));
  EXPECT_EQ(datum_in(other_pitch.details, "own"), Datum(0.002, Shown::small_length));
}

TEST_F(SmallCoil, AdviceOnAKeyThatTheAccuracyOverridesSaysSo) {
  Case coil = small_coil(1e40);
  const auto advice = [&] {
    const RunControl control;
    Journal journal(coil, MPI_COMM_SELF, control);
    const auto model = make_model(coil, grid_requests(small_coil(), false).front(), MPI_COMM_SELF);
    return solve_steady(coil, *model, journal).advice;
  };
  EXPECT_THAT(advice(), ElementsAre(HasCodeAt("iteration_blew_up", "numerics.resolution")));
  coil.numerics.accuracy = 0.02;
  EXPECT_THAT(advice(), ElementsAre(HasCode("iteration_blew_up"), HasCode("accuracy_overrides_key")));
}

TEST(PartitionsAlongY, AgreeWithOneRank) {
  const auto solved = [](int ranks) {
    return test::json_of("run", test::nominal_case,
                         {"rows=1", "method=accurate", "reynolds=100", "transverse_pitch=120 mm",
                          "numerics.cells=[24, 84, 3]"},
                         {"--no-fields", "--threads", "1"}, {.ranks = ranks});
  };
  const nlohmann::json alone = solved(0);
  for (const auto& [along_x, along_y] : {std::pair{1, 3}, {2, 3}}) {
    ASSERT_THAT(mesh::arrange_ranks({24, 84, 3}, along_x * along_y), Optional(ElementsAre(along_x, along_y)));
    test::expect_alike(solved(along_x * along_y), alone, 1e-5, {"nu", "f_collar", "fin_efficiency_field"});
  }
}

// These blocks are large enough to be worked on while their edges travel. The second grid is periodic.
TEST(PartitionsAlongY, AgreeWithOneRankWhenMessagesOverlapWork) {
  ASSERT_THAT(mesh::arrange_ranks({96, 88, 6}, 4), Optional(ElementsAre(2, 2)));
  for (const std::string rows : {"rows=1", "rows=periodic"}) {
    const auto solved = [&](int ranks) {
      return test::json_of("run", test::nominal_case,
                           {rows, "method=accurate", "reynolds=100", "numerics.cells=[96, 88, 6]"},
                           {"--no-fields", "--threads", "1"}, {.ranks = ranks});
    };
    const nlohmann::json alone = solved(0);
    for (const int ranks : {2, 4}) test::expect_alike(solved(ranks), alone, 1e-4, {"nu", "f_collar"});
  }
}

// Far from a thin tube and from the leading edge, the fins are two isothermal plates. Shah and London give
// Nu = 7.541 on twice their gap.
TEST_F(SmallCoil, TheLocalCoefficientIsThatOfADevelopedChannelFarFromTheTube) {
  Case coil = validation::coil_in_air(validation::staggered_surface({1, 3, 30, 20, 1.1, 0.1, 1e5}), 500);
  coil.numerics.cells = {56, 16, 10};
  RunControl control;
  control.snapshot = true;
  const Simulation simulation = simulate(coil, MPI_COMM_SELF, control);
  ASSERT_EQ(simulation.result.status, Status::converged);
  const FieldPlanes planes = gather_field_planes(MPI_COMM_SELF, coil, simulation.snapshot.value()).front();
  EXPECT_NEAR(planes.local_h.interpolate(0.005, 0.013) * 2e-3 / coil.fluid.conductivity, 7.541, 0.3);
  EXPECT_GT(planes.local_h.interpolate(0.0005, 0.013), 1.2 * planes.local_h.interpolate(0.005, 0.013));
  EXPECT_TRUE(std::isnan(planes.local_h.interpolate(-0.003, 0.013)));
}

}  // namespace
}  // namespace finflow
