#include "solver/converge.hpp"
#include "solver/time/flow_stepper.hpp"
#include "solver/time/mean_fields.hpp"
#include "validation/suite/steady.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow::solver {
namespace {

// The error that is left when an iteration whose error shrinks by `rate` each step is first called settled.
double error_when_settled(double rate, double tolerance) {
  Settling settling;
  for (double error = 1; error > 1e-12; error *= rate) {
    settling.record(error / rate - error, 1 + error);
    if (settling.settled(tolerance)) return error;
  }
  return 0;
}

TEST(SettlingRule, StopsNearTheToleranceHoweverSlowTheIteration) {
  for (const double rate : {0.3, 0.8, 0.99, 0.999}) {
    EXPECT_LE(error_when_settled(rate, 1e-5), 1e-5) << rate;
    EXPECT_GE(error_when_settled(rate, 1e-5), 1e-7) << rate;
  }
}

TEST(SettlingRule, SmallStepsThatDoNotShrinkAreAStall) {
  Settling settling;
  for (int step = 1; step <= 30; ++step) {
    settling.record(2e-6, 1);
    EXPECT_FALSE(settling.settled(1e-5));
    EXPECT_EQ(settling.stalled(20), step > 20);
  }
}

TEST(SettlingRule, RoundOffNeedsBothSmallStepsAndAStillFigure) {
  const auto fluctuation = [](double step, double drift) {
    Settling settling;
    for (int done = 0; done < 30; ++done) settling.record(step, 1 + drift * done);
    return settling.fluctuation(11);
  };
  EXPECT_LT(fluctuation(1e-7, 0), Settling::round_off_level);
  EXPECT_NEAR(fluctuation(1e-4, 0), 1e-4, 1e-12);
  EXPECT_NEAR(fluctuation(1e-7, 1e-6), 1e-5, 1e-9);
}

TEST(SettlingRule, AFigureThatStillMovesIsNotSettled) {
  Settling settling;
  for (int step = 0; step < 40; ++step) {
    settling.record(std::pow(0.5, step), 1 + 1e-3 * (step % 2));
    EXPECT_FALSE(settling.settled(1e-5));
    EXPECT_FALSE(settling.stalled(5));
    EXPECT_FALSE(settling.diverged());
  }
}

TEST(SettlingRule, AFigureThatGathersSpeedIsNotSettled) {
  const auto settled = [](double middle) {
    Settling settling;
    settling.record(1e-3, 1);
    settling.record(4e-4, middle);
    settling.record(2e-4, 1.0009);
    return settling.settled(1e-3);
  };
  EXPECT_TRUE(settled(1.0007));
  EXPECT_FALSE(settled(1.0002));
}

TEST(SettlingRule, ACreepIsQuietOrGoesOneWay) {
  const auto creeps = [](double step, double drift, double period) {
    Settling settling;
    for (int done = 0; done < 100; ++done)
      settling.record(step, 1 + step * (drift * done + std::sin(2 * M_PI * done / period) / 4));
    return settling.creeps(70);
  };
  for (const double period : {2.5, 7.0, 20.0, 35.0}) {
    EXPECT_FALSE(creeps(1e-2, 0, period)) << period;
    EXPECT_TRUE(creeps(1e-2, -0.05, period)) << period;
    EXPECT_TRUE(creeps(3e-5, 0, period)) << period;
  }
}

TEST(SettlingRule, HugeAndUndefinedStepsAreAnExplosion) {
  for (const double change : {1e3, std::nan("")}) {
    Settling settling;
    settling.record(change, 1);
    EXPECT_TRUE(settling.diverged());
    EXPECT_FALSE(settling.settled(1e-5));
  }
}

class Duct : public test::WithMpi {
 protected:
  // An oblong duct with one wall and a conducting block on it, turned so that `up` is the wall's normal.
  static mesh::Domain turned(Axis up, mesh::WallModel walls) {
    using validation::even_segment, validation::lines_through;
    const Axis across = up == Y ? Z : Y;
    mesh::Domain domain{{}, {}, {validation::slab(up, -0.1, 0), {{1, 0, 0}, {1.5, 0, 0}, 2}}, walls};
    domain.grid[X] = lines_through({even_segment(0, 4, 40)});
    domain.grid[up] = lines_through({even_segment(-0.1, 0, 1), even_segment(0, 0.6, 12)});
    domain.grid[across] = lines_through({even_segment(0, 0.4, 7), even_segment(0.4, 1, 9)});
    domain.plates[1].high[up] = 0.3;
    domain.plates[1].high[across] = 0.4;
    return domain;
  }

  static FlowProblem stream(Convection convection) {
    return {1, [](double) { return 0.02; }, [](const mesh::Point&) { return 1.0; }, convection};
  }

  // The pressure drop and the heat.
  static std::array<double, 2> figures(Axis up, mesh::WallModel walls, Convection flow, Convection heat) {
    Model model(turned(up, walls), MPI_COMM_SELF, stream(flow));
    EXPECT_TRUE(validation::solve_flow(model));
    const auto energy = validation::solve_heat(model, {0.02, 1, heat});
    return {model.section_pressures({0}).front(), energy ? energy->into_walls() : std::nan("")};
  }

  static void expect_same_when_turned(mesh::WallModel walls, Convection flow, Convection heat,
                                      double tolerance) {
    const std::array<double, 2> along_y = figures(Y, walls, flow, heat);
    const std::array<double, 2> along_z = figures(Z, walls, flow, heat);
    EXPECT_NEAR(along_y[0] / along_z[0], 1, tolerance);
    EXPECT_NEAR(along_y[1] / along_z[1], 1, tolerance);
  }
};

TEST_F(Duct, SwappingYAndZChangesNothing) {
  expect_same_when_turned(mesh::WallModel::stepwise, Convection::power_law, Convection::power_law, 1e-5);
  expect_same_when_turned(mesh::WallModel::stepwise, Convection::third_order, Convection::bounded, 1e-5);
}

// Second-order wall gradients are formed differently along z, so these agree only as the grid allows.
TEST_F(Duct, SwappingYAndZChangesLittleWithSecondOrderWalls) {
  expect_same_when_turned(mesh::WallModel::cut_cells, Convection::third_order, Convection::bounded, 5e-3);
}

// The steps start from a cold duct. The power law changes the links, which must not add up from step to step.
TEST_F(Duct, TimeStepsStoreTheHeatThatIsMissingAndEndAtTheSteadyTemperature) {
  Model model(turned(Z, mesh::WallModel::cut_cells), MPI_COMM_SELF, stream(Convection::third_order));
  ASSERT_TRUE(validation::solve_flow(model));
  for (const Convection scheme : {Convection::bounded, Convection::power_law}) {
    const HeatProperties heated{0.02, 1, scheme, [](const mesh::Point& at) { return at[X] < 2 ? 0.1 : 0; }};
    const auto steady = validation::solve_heat(model, heated);
    ASSERT_TRUE(steady);
    const double steady_heat = steady->into_walls();
    const double steady_outlet = steady->outlet_theta();

    model.temperature() = Temperature(model.partition().layout());
    const auto heat = model.energy_solver(heated, HeatInTime{});
    for (int step = 0; step < 40; ++step) heat->advance(0.05);
    EXPECT_LT(heat->outlet_theta(), steady_outlet / 4);
    EXPECT_NEAR(heat->imbalance(), 0, 0.02);
    for (int step = 0; step < 200; ++step) heat->advance(0.3);
    EXPECT_NEAR(heat->into_walls() / steady_heat, 1, 2e-5);
    EXPECT_NEAR(heat->outlet_theta() / steady_outlet, 1, 2e-5);
  }
}

// The walls double the volume of the fluid. The steps start from the answer for constant properties.
TEST_F(Duct, TimeStepsEndAtTheSteadyAnswerWithVariableProperties) {
  const HeatProperties air{0.02, 1};
  Model constant(turned(Z, mesh::WallModel::cut_cells), MPI_COMM_SELF, stream(Convection::third_order));
  ASSERT_TRUE(validation::solve_flow(constant) && validation::solve_heat(constant, air));
  FlowProblem problem = stream(Convection::third_order);
  problem.variation = [](double share) {
    const double warmth = 2 - share;
    return PropertyRatios{1 / warmth, std::pow(warmth, 0.7), std::pow(warmth, 0.8), std::pow(warmth, 0.1)};
  };
  Model steady(turned(Z, mesh::WallModel::cut_cells), MPI_COMM_SELF, problem);
  ASSERT_TRUE(validation::solve_flow(steady, 0, air));
  const auto steady_heat = validation::solve_heat(steady, air);
  ASSERT_TRUE(steady_heat);
  const double steady_drop = steady.section_pressures({0}).front();
  ASSERT_GT(steady_drop, 1.5 * constant.section_pressures({0}).front());

  Model model(turned(Z, mesh::WallModel::cut_cells), MPI_COMM_SELF, problem);
  model.start_from(constant.as_guess());
  FlowStepper flow(model);
  const auto heat = model.energy_solver(air, HeatInTime{});
  MeanFields means(model);
  for (int step = 1; step <= 300; ++step) {
    flow.advance(0.1);
    heat->advance(0.1);
    means.blend(1.0 / step);
  }
  EXPECT_NEAR(model.section_pressures({0}).front() / steady_drop, 1, 1e-4);
  EXPECT_NEAR(heat->into_walls() / steady_heat->into_walls(), 1, 1e-4);
  means.give_to_model();
  EXPECT_NEAR(model.mass_flows().back() / model.mass_flows().front(), 1, 1e-3);
}

TEST_F(Duct, EveryCellConservesMass) {
  Model model(turned(Z, mesh::WallModel::cut_cells), MPI_COMM_SELF, stream(Convection::third_order));
  ASSERT_TRUE(validation::solve_flow(model));
  const Layout& layout = model.partition().layout();
  const auto flux = [&](Axis axis, Index face) {
    return model.metrics().open_area[axis][face] * model.flow().velocity[axis][face];
  };
  const double errors = sum_over_planes(layout, [&](int i) {
    double sum = 0;
    for (int k = 0; k < layout.size[Z]; ++k) {
      for (int j = 0; j < layout.size[Y]; ++j) {
        double outflow = 0;
        for (const Axis axis : all_axes) {
          outflow += flux(axis, layout.at(i, j, k)) - flux(axis, layout.at(i, j, k) - layout.stride(axis));
        }
        sum += std::abs(outflow);
      }
    }
    return sum;
  });
  EXPECT_NEAR(model.mass_flows().back(), 0.6, 1e-6);
  EXPECT_LT(errors, 1e-6 * 0.6);
}

TEST_F(Duct, AFlowThatIsNotANumberDoesNotBalance) {
  Model model(turned(Z, mesh::WallModel::cut_cells), MPI_COMM_SELF, stream(Convection::third_order));
  const auto flow = model.flow_solver();
  for (int cycle = 0; cycle < 5; ++cycle) flow->iterate();
  EXPECT_LE(flow->conserve_mass(), FlowSolver::mass_tolerance);
  model.flow().velocity[X][model.partition().layout().at(30, 10, 10)] = std::nan("");
  EXPECT_TRUE(std::isnan(flow->conserve_mass()));
}

TEST_F(Duct, AForceThatIsNotANumberEndsAsDiverged) {
  FlowProblem problem = stream(Convection::third_order);
  problem.force = [](int, const mesh::Point&) { return std::nan(""); };
  Model model(turned(Z, mesh::WallModel::cut_cells), MPI_COMM_SELF, problem);
  EXPECT_EQ(validation::steady_driver(model).solve_flow({}), Outcome::diverged);
}

}  // namespace
}  // namespace finflow::solver
