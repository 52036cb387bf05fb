#include "rating/optimise/simulated_search.hpp"

#include <random>

#include "correlations/property_ratio.hpp"
#include "input/coil/coil_reader.hpp"
#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

constexpr const char* winglet_coil = R"([surface]
type = "winglet"
rows = 2
tube_diameter = "9.52 mm"
transverse_pitch = "25.4 mm"
longitudinal_pitch = "22 mm"
fin_pitch = "2.2 mm"
fin_thickness = "0.15 mm"
fin_material = "aluminium"
winglet_angle = "30 deg"
winglet_height = "1.2 mm"
winglet_length = "3 mm"
[coil]
tubes_per_row = 20
tube_length = "1 m"
[air]
face_velocity = "1.5 m/s"
inlet_temperature = "20 C"
[tube]
temperature = "60 C"
[optimize]
objective = "weighted"
heat_weight = 0.8
heat_exponent = 2
pressure_exponent = -1
variables.winglet_angle = ["10 deg", "60 deg"]
variables.winglet_height = ["0.6 mm", "1.9 mm"]
variables.winglet_length = ["2 mm", "5 mm"]
)";

// Made up, with a narrow ridge of j at an angle that depends on the length.
SurfaceCorrelation made_up_winglets() {
  const auto size = [](const Symbols& x) { return x["winglet_height"] * x["winglet_length"] / 6e-6; };
  return {.name = "made up",
          .fins = "winglet",
          .j =
              [=](const Symbols& x) {
                const double off = (x["winglet_angle"] - 1.05 + 100 * x["winglet_length"]) / 0.3;
                return 0.6 / std::sqrt(x.re) *
                       (1 + 0.5 * std::exp(-off * off) * size(x) * std::exp(1 - size(x)) *
                                std::sin(x["winglet_height"] / 1e-3));
              },
          .f_fanning =
              [=](const Symbols& x) {
                return 1.6 / std::sqrt(x.re) * (1 + 0.4 * size(x) * std::sin(x["winglet_angle"]));
              }};
}

class SearchBySimulation : public testing::Test {
 protected:
  // Each result is off by up to `scatter`, as a grid would make it.
  SimulatedSearch search(double scatter, double failing_angle = INFINITY) {
    std::mt19937 random(1);
    const auto error = [&] {
      return 1 + scatter * (2.0 * static_cast<double>(random()) / std::mt19937::max() - 1);
    };
    const auto simulate = [&](std::vector<Trial>& trials) {
      for (Trial& trial : trials) {
        const Symbols at(with_values(problem.reference, problem.variables, trial.values).coil.surface,
                         {trial.reynolds, 0.71});
        if (trial.values[0] < failing_angle)
          trial.point = {at.surface, at.point, law.j(at) * error(), law.f_fanning(at) * error()};
        if (trial.point) trial.point->error_basis = "run_without_grid_study"_code;
      }
      return true;
    };
    return search_by_simulation(problem, simulate, [](const Diagnostic&) {});
  }

  SurfaceCorrelation law = made_up_winglets();
  Table root = load_coil_file({.text = winglet_coil}).root;
  DesignProblem problem = read_design_problem(root.table("optimize"), read_rating_case(root));
};

TEST_F(SearchBySimulation, ComesWithinOnePerCentOfADenseSweepInThirtyRuns) {
  DesignProblem exact = problem;
  exact.reference.air_side.heat = exact.reference.air_side.friction =
      following_temperatures(law, std::nullopt);
  const DesignSpace truth(exact);
  constexpr int nodes = 11;
  double best = 0;
  for (int node = 0; node < nodes * nodes * nodes; ++node) {
    std::vector<double> values;
    for (int rest = node; const DesignVariable& variable : problem.variables) {
      values.push_back(std::lerp(variable.low, variable.high, rest % nodes / (nodes - 1.0)));
      rest /= nodes;
    }
    best = std::max(best, truth.evaluate(values).objective);
  }
  ASSERT_GT(best, 1.1) << "the reference is far from the best";
  for (const double scatter : {0.0, 0.005}) {
    const SimulatedSearch found = search(scatter);
    ASSERT_TRUE(found.is_confirmed()) << scatter;
    EXPECT_LE(found.trials.size(), 30);
    EXPECT_GT(truth.evaluate(found.found.search.best.values).objective, 0.99 * best) << scatter;
  }
}

TEST_F(SearchBySimulation, KeepsAwayFromFailedRunsAndSaysSo) {
  problem.variables.resize(1);
  const SimulatedSearch found = search(0, 0.6);
  EXPECT_TRUE(has_code(found.warnings, "trials_failed"_code));
  EXPECT_TRUE(!found.is_confirmed() || found.found.search.best.values[0] < 0.6);
  EXPECT_LE(found.trials.size(), problem.most_simulations);
  EXPECT_EQ(search(0, 0).failure.value_or(Code()).code, "reference_not_simulated"_code);
}

// The law gains without end from height, and the winglets would touch the next fin at 2.05 mm.
TEST_F(SearchBySimulation, StopsShortOfAGapThatCloses) {
  problem.variables = {problem.variables[1]};
  problem.variables[0].high = 3e-3;
  law.j = [](const Symbols& x) { return 500 * x["winglet_height"] / std::sqrt(x.re); };
  const SimulatedSearch found = search(0);
  ASSERT_TRUE(found.is_confirmed());
  EXPECT_NEAR(found.found.search.best.values[0], 2.05e-3 - 0.15e-3, 1e-5);
  EXPECT_TRUE(has_code(found.found.active_constraints, "held_by_edge"_code));
}

TEST(OptimizeWithCfd, ListsItsSimulationsIfTheReferenceFails) {
  const TempFolder folder;
  const Outcome failed = run_on(
      "optimize", nominal_coil,
      {"surface.rows=1", "numerics.resolution=0.3", "numerics.time=steady", "numerics.max_iterations=2",
       "objective=weighted", R"(optimize.variables.fin_pitch=["2 mm", "4 mm"])"},
      {"--with", "cfd", "--jobs", "1", "-o", folder.path()});
  EXPECT_EQ(failed.status, 3);
  EXPECT_THAT(failed.out + failed.err, AllOf(HasSubstr("max_iterations"), Not(HasSubstr("--restart"))));
  EXPECT_THAT(read_file(folder / "simulations.csv"), HasSubstr("spread"));
}

TEST(OptimizeWithCfd, KeepsItsSimulationsAndConfirmsTheOptimum) {
  const TempFolder folder;
  const Words settings{"surface.rows=1",
                       "air.face_velocity=0.5",
                       "numerics.resolution=0.3",
                       "numerics.time=steady",
                       "objective=weighted",
                       "max_simulations=7",
                       R"(optimize.variables.fin_pitch=["2 mm", "4 mm"])"};
  const Words options{"--with", "cfd", "--jobs", "1", "-o", folder.path(), "--json"};
  const json found = answer_of(run_on("optimize", nominal_coil, settings, options));
  EXPECT_LE(found["simulations"].size(), 7);
  EXPECT_EQ(found["simulations"].back()["stage"], "confirmation");
  EXPECT_NEAR(found["optimum"]["fin_pitch_m"], 4e-3, 1e-7) << "the drop falls far faster than the heat";
  EXPECT_NEAR(ratio(found["confirmation"]["optimum"]["heat_rate_w"], found["optimum"]["heat_rate_w"]), 1,
              0.1);
  EXPECT_TRUE(std::filesystem::exists(folder / "figures/the-most-heat-for-each-fan-power.svg"));

  const std::string first =
      folder / ("sweep/cases/" + found["simulations"][0]["id"].get<std::string>() + ".json");
  const auto written = std::filesystem::last_write_time(first);
  EXPECT_EQ(answer_of(run_on("optimize", nominal_coil, settings, options)), found);
  EXPECT_EQ(std::filesystem::last_write_time(first), written);
}

}  // namespace
}  // namespace finflow::test
