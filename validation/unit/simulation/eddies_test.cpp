// The choice of the time model, and an accuracy in time: on flows given by formulas, and on one small coil.

#include "simulation/eddy_refinement.hpp"

#include "mesh/surface/kinds.hpp"
#include "postproc/performance/performance.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/simulate.hpp"
#include "solver/flow/eddy_reynolds.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/steady.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow {
namespace {

class EddyReynolds : public test::WithMpi {
 protected:
  // Between plates at z = -1 and 1, for a fluid of unit density and viscosity.
  static double of_flow(const std::function<mesh::Point(const mesh::Point&)>& velocity, double passage) {
    using validation::even_segment, validation::lines_through, validation::slab;
    solver::Model model(
        {{lines_through({even_segment(0, 200, 8)}), lines_through({even_segment(0, 100, 100)}),
          lines_through({even_segment(-1.1, -1, 1), even_segment(-1, 1, 96), even_segment(1, 1.1, 1)})},
         {},
         {slab(mesh::Z, -1.1, -1), slab(mesh::Z, 1, 1.1)}},
        MPI_COMM_SELF, validation::uniform_flow(1));
    const mesh::Layout& layout = model.partition().layout();
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      for (const mesh::Axis axis : mesh::all_axes) {
        model.flow().velocity[axis][layout.at(i, j, k)] =
            velocity(solver::node_position(model.grid(), model.partition(), axis, {i, j, k}))[axis];
      }
    });
    return solver::eddy_reynolds(model.flow_grid(), 1, model.flow(), {25, 175}, passage);
  }
};

// Q is 49, and the vorticity 14. The damping time is (1 - z^2) / 2, whose root mean square is the root of 2
// / 15.
TEST_F(EddyReynolds, IsExactForARotationAndZeroForAChannelFlow) {
  const auto rotation = [](const mesh::Point& at) {
    return mesh::Point{-7 * at[mesh::Y], 7 * at[mesh::X], 0};
  };
  const double exact = std::hypot(7, 0.19 * 14) * std::sqrt(2.0 / 15);
  EXPECT_NEAR(of_flow(rotation, INFINITY) / exact, 1, 0.02);
  EXPECT_NEAR(of_flow(rotation, 1e-6) / exact, 1.0 / 3, 0.01);
  EXPECT_EQ(of_flow(
                [](const mesh::Point& at) {
                  return mesh::Point{1 - at[mesh::Z] * at[mesh::Z], 0, 0};
                },
                1),
            0);
}

// Stands for the solver. Nu converges at second order to 30 if steady, and to `mean` where there are eddies.
struct FormulaFlow {
  double eddy_reynolds = 10;
  double mean = 40;
  double eddies_from = 0;          // the resolution below which they are damped
  double weak_unrest = 0;          // on those grids
  double steady_up_to = INFINITY;  // that above which there is no steady flow
  int rows = 3;
  int solves_in_time = 0;
  double finest_steady = 0;

  Result refined(bool transient = false, double accuracy = 0.05) {
    Case coil = validation::coil_in_air(validation::staggered_surface(validation::nominal_drawing), 6000);
    coil.surface.rows = rows;
    coil.numerics = {.accuracy = accuracy, .chooses_time = !transient, .transient = transient};
    return refine_to_accuracy(coil, {[this](const Case& on_grid, const auto&) { return solve(on_grid); }});
  }

  Result solve(const Case& on_grid) {
    const double resolution = on_grid.numerics.resolution;
    const bool has_eddies = on_grid.numerics.transient && resolution >= eddies_from;
    Result result;
    result.transient = on_grid.numerics.transient;
    result.status = result.transient || resolution <= steady_up_to ? Status::converged : Status::unsteady;
    result.grid.fill(static_cast<int>(100 * resolution));
    result.performance.nu = (has_eddies ? mean : 30) * (1 - 0.008 / (resolution * resolution));
    result.performance.f_collar = 0.5;
    result.eddy_reynolds = eddy_reynolds;
    if (result.transient)
      result.time_average = {.nu_uncertainty = 0.1, .unrest = has_eddies ? 1 : weak_unrest};
    if (!result.transient) finest_steady = std::max(finest_steady, resolution);
    solves_in_time += result.transient ? 1 : 0;
    return result;
  }
};

void expect_within_bar(const Result& result, bool transient, double exact) {
  EXPECT_EQ(result.transient, transient);
  EXPECT_FALSE(result.accuracy_missed);
  EXPECT_NEAR(result.performance.nu, exact, result.grid_study.value_or(GridStudy()).nu.uncertainty);
}

TEST(TimeModel, ACalmFlowIsNeverFollowedInTime) {
  FormulaFlow flow{.eddy_reynolds = 3};
  expect_within_bar(flow.refined(), false, 30);
  EXPECT_EQ(flow.solves_in_time, 0);
}

TEST(TimeModel, EddiesAreResolvedOnlyIfTheyMatter) {
  expect_within_bar(FormulaFlow{.mean = 30.5}.refined(), false, 30);
  expect_within_bar(FormulaFlow{.mean = 30.5}.refined(false, 0.02), true, 30.5);
  expect_within_bar(FormulaFlow().refined(), true, 40);
}

TEST(TimeModel, ALargeCoilThatIsNotCalmGetsNoLargeSteadyGrid) {
  FormulaFlow flow{.rows = 7};
  expect_within_bar(flow.refined(), true, 40);
  EXPECT_LT(flow.finest_steady, 0.5);
}

TEST(TimeModel, ASteadyFlowThatOnlyCoarseGridsHaveIsGivenUp) {
  expect_within_bar(FormulaFlow{.eddy_reynolds = 3, .mean = 30, .steady_up_to = 0.7}.refined(), true, 30);
}

TEST(TimeModel, AGridThatDampsTheEddiesIsNotTrusted) {
  expect_within_bar(FormulaFlow{.eddy_reynolds = 20, .eddies_from = 0.4}.refined(true), true, 40);
  const Result damped = FormulaFlow{.eddy_reynolds = 20, .eddies_from = 5}.refined(true);
  EXPECT_TRUE(damped.accuracy_missed);
  EXPECT_THAT(damped.warnings, Contains(HasCode("eddies_damped")));
  EXPECT_TRUE((FormulaFlow{.eddy_reynolds = 20, .eddies_from = 0.6}.refined().transient));
  EXPECT_TRUE((FormulaFlow{.eddy_reynolds = 12, .eddies_from = 0.6}.refined().transient));
}

TEST(TimeModel, AnAccuracyThatMeansCannotHaveIsReportedAsMissed) {
  const Result result = FormulaFlow().refined(false, 0.005);
  EXPECT_TRUE(result.accuracy_missed);
  EXPECT_THAT(result.warnings, ElementsAre(HasCode("accuracy_too_tight_in_time")));
}

// These six rows swayed alike on four grids, and had a quarter more Nu on the next.
TEST(TimeModel, TheBarOfSwayingAirBetweenPlateFinsReachesTheTurbulentFlow) {
  for (const bool transient : {false, true}) {
    const Result late =
        FormulaFlow{.mean = 35, .eddies_from = 0.9, .weak_unrest = 0.2, .rows = 6}.refined(transient);
    EXPECT_NEAR(late.performance.nu, 35, late.grid_study.value_or(GridStudy()).nu.uncertainty);
    EXPECT_TRUE(late.accuracy_missed);
    EXPECT_THAT(late.warnings, ElementsAre(HasCode("turbulence_in_doubt")));
  }
  expect_within_bar(FormulaFlow{.eddies_from = 5, .weak_unrest = 0.2, .rows = 2}.refined(true), true, 30);
}

// On finer grids, periodic banks at Re 650 on the fin gap had up to 40 % more Nu, and one at 500 calmed down.
TEST(TimeModel, TheDoubtOfDeepRowsBeginsAtALowerReThanThatOfTheEntry) {
  const auto gain = [](int rows, bool periodic, double on_gap, double deep_unrest = 0.4) {
    mesh::SurfaceDimensions surface = validation::staggered_surface(validation::nominal_drawing);
    surface.rows = rows;
    const double re = on_gap * surface.collar_diameter / (surface.fin_pitch - surface.fin_thickness);
    return gain_by_turbulence(validation::coil_in_air(periodic ? mesh::endless(surface) : surface, re), 0.2,
                              deep_unrest);
  };
  EXPECT_GT(gain(2, true, 650), 0.4);
  EXPECT_GT(gain(70, false, 650), 0.36);
  EXPECT_LT(gain(70, false, 650, 1), 0.01);
  EXPECT_EQ(gain(2, true, 500), 0);
}

TEST(TimeModel, SwayingAirOnOneCoarseGridWarnsOfTurbulence) {
  Case coil = validation::coil_in_air(validation::staggered_surface(validation::nominal_drawing), 6000);
  const auto warnings = [&](double resolution, double unrest) {
    coil.numerics = {.resolution = resolution, .transient = true};
    Result result;
    result.time_average.emplace().unrest = unrest;
    return warnings_of_result(coil, result);
  };
  const auto doubt = testing::Contains(HasCode("turbulence_in_doubt"));
  EXPECT_THAT(warnings(0.5, 0.2), doubt);
  EXPECT_THAT(warnings(0.5, 1), testing::Not(doubt));
  EXPECT_THAT(warnings(1, 0.2), testing::Not(doubt));
}

TEST(TimeModel, ABarInTimeWarnsBeyondTheReAtWhichItWasVerified) {
  const auto warnings = [](double reynolds, bool transient) {
    Result result;
    result.transient = transient;
    result.performance.re = reynolds;
    result.grid_study.emplace();
    return warnings_of_result(
        validation::coil_in_air(validation::staggered_surface(validation::nominal_drawing), reynolds),
        result);
  };
  const auto unverified = testing::Contains(HasCode("error_bar_unverified"));
  EXPECT_THAT(warnings(19000, true), unverified);
  EXPECT_THAT(warnings(8000, true), testing::Not(unverified));
  EXPECT_THAT(warnings(19000, false), testing::Not(unverified));
}

TEST(TimeModel, TheBarOfASteadyAnswerHoldsWhatTheTestInTimeFound) {
  const Result result = FormulaFlow{.mean = 30.75}.refined();
  EXPECT_FALSE(result.transient || result.accuracy_missed);
  EXPECT_GE(result.eddy_effect, 0.75 / 30.75);
  EXPECT_NEAR(result.performance.nu, 30.75, result.grid_study.value_or(GridStudy()).nu.uncertainty);
}

TEST(TimeModel, EddiesTooWeakToResolveWidenATightBar) {
  const Result result = FormulaFlow{.mean = 30.3}.refined(false, 0.008);
  EXPECT_FALSE(result.transient);
  EXPECT_NEAR(result.performance.nu, 30.3, result.grid_study.value_or(GridStudy()).nu.uncertainty);
  EXPECT_TRUE(result.accuracy_missed);
  EXPECT_THAT(result.warnings, ElementsAre(HasCode("accuracy_too_tight_in_time")));
}

class Eddies : public test::WithMpi {
 protected:
  TempFolder folder;
};

TEST_F(Eddies, SixRowsAndAPeriodicCellGiveTenRows) {
  Case coil = validation::coil_in_air(
      validation::staggered_surface({10, 10, 25, 22, 2.5, 0.2, validation::aluminium}), 700);
  coil.tube_side.contact_resistance = 3e-4;
  coil.numerics = {.resolution = 0.35, .tolerance = 1e-4};
  const auto solved = [](const Case& part) { return simulate(part, MPI_COMM_SELF).result.performance; };
  Case entry = coil;
  entry.surface.rows = 6;
  Case cell = coil;
  cell.surface = mesh::endless(coil.surface);
  const Performance joined = deepened_performance(coil, solved(entry), solved(cell));
  const Performance direct = solved(coil);
  for (const auto figure :
       {&Performance::nu, &Performance::f_fanning, &Performance::dp_total, &Performance::heat_per_face_area})
    EXPECT_NEAR(joined.*figure / direct.*figure, 1, 0.01);
  EXPECT_THAT(joined.row_nu, testing::Pointwise(testing::DoubleNear(0.03 * direct.nu), direct.row_nu));
  EXPECT_THAT(joined.row_wall_temperature,
              testing::Pointwise(testing::DoubleNear(0.05), direct.row_wall_temperature));
}

// Its tubes shed far above the Re 47 of a bare cylinder, although the air passes the row in one eddy time.
TEST_F(Eddies, OneRowOfDiscsIsNotTakenAsCalm) {
  Case coil = validation::coil_in_air(
      validation::annular_surface({1, 12, 28, 26, 2.5, 0.4, validation::aluminium}, 25), 1600);
  coil.numerics = {.resolution = 0.4, .tolerance = 1e-3};
  EXPECT_THAT(simulate(coil, MPI_COMM_SELF).result.warnings, testing::Contains(HasCode("may_shed_eddies")));
}

TEST_F(Eddies, StripsThatTurnToTimeStepsReportTheirWholePitch) {
  Case coil = validation::coil_in_air(validation::strip_surface({4, 1.45, 0.12, 2.9}), 950);
  coil.numerics = {.accuracy = 0.1, .chooses_time = true};
  bool is_in_time = false;
  RunControl control;
  control.on_progress = [&](const Progress& step) { is_in_time = step.stage == Stage::time; };
  control.stop_requested = [&] { return is_in_time; };
  EXPECT_THAT(simulate(coil, MPI_COMM_SELF, control).result.periodic, ElementsAre(true, true, true));
}

// It is stopped on its second grid, since the third would take too long for a test.
TEST_F(Eddies, ARefinementInTimeSaysItsCostAndGoesOnFromItsState) {
  Case coil = validation::coil_in_air(
      mesh::endless(validation::staggered_surface(validation::nominal_drawing)), 9000);
  coil.numerics = {.accuracy = 0.2, .chooses_time = true};
  std::vector<Progress> steps;
  Diagnostics news;
  RunControl control;
  control.state_file = folder / "state.h5";
  control.on_progress = [&](const Progress& step) { steps.push_back(step); };
  control.on_news = [&](const Diagnostic& told) { news.push_back(told); };
  control.stop_requested = [&] { return control.restart || steps.back().cells != steps.front().cells; };
  const Result begun = simulate(coil, MPI_COMM_SELF, control).result;
  EXPECT_EQ(begun.status, Status::interrupted);
  EXPECT_TRUE(begun.transient);
  EXPECT_THAT(news, ElementsAre(HasCode("turbulent_between_fins"), HasCode("cost_in_time")));

  const Progress last = steps.back();
  steps.clear();
  control.restart = true;
  simulate(coil, MPI_COMM_SELF, control);
  ASSERT_EQ(steps.size(), 1);
  EXPECT_EQ(steps.front().cells, last.cells);
  EXPECT_GT(steps.front().time, last.time);
}

}  // namespace
}  // namespace finflow
