// PETSc as users meet it: by default on several ranks, and through its options.
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "validation/support/program.hpp"

namespace finflow::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Petsc : public testing::Test {
 protected:
  [[nodiscard]] Outcome run(const std::vector<std::string>& more, const Launch& launch = {},
                            const std::string& file = "xie2009/nominal.toml") const {
    std::vector<std::string> words{"run",
                                   source_path("cases/" + file),
                                   "-o",
                                   folder / "out",
                                   "--json",
                                   "--set",
                                   "resolution=0.4",
                                   "--set",
                                   "reynolds=500"};
    words.insert(words.end(), more.begin(), more.end());
    return run_finflow(words, launch);
  }

  static std::array<double, 2> figures(const Outcome& outcome) {
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    const auto result = nlohmann::json::parse(outcome.out);
    return {result.at("nu"), result.at("f_collar")};
  }

  static void expect_agreement(const Outcome& one, const Outcome& other) {
    for (const int n : {0, 1}) EXPECT_NEAR(figures(one)[n] / figures(other)[n], 1, 1e-5);
  }

  TempFolder folder;
};

TEST_F(Petsc, TheLogShowsOurStagesAndChangesNoDigit) {
  for (const int ranks : {0, 2}) {
    const Outcome logged = run({"-log_view"}, {.ranks = ranks});
    EXPECT_EQ(figures(logged), figures(run({}, {.ranks = ranks})));
    for (const char* name :
         {"Momentum:", "Pressure:", "Energy:", "Field output:", "MultigridSmooth", "CoarseSolve"})
      EXPECT_THAT(logged.err, HasSubstr(name));
    // No option chose the solver, so this shows the default.
    EXPECT_EQ(logged.err.find("KSPSolve") != std::string::npos, ranks == 2);
    EXPECT_THAT(logged.err, Not(HasSubstr("did not use")));
  }
}

TEST_F(Petsc, EachSolverTakesItsOwnOptions) {
  const Outcome plain = run({});
  for (const int ranks : {0, 2}) {
    const Outcome chosen = run({"-pressure_coarse_pc_type", "cholesky", "-energy_coarse_ksp_type", "gmres",
                                "-energy_coarse_ksp_converged_reason"},
                               {.ranks = ranks});
    expect_agreement(chosen, plain);
    EXPECT_THAT(chosen.err, HasSubstr("energy_coarse_ solve converged due to CONVERGED_RTOL"));
    EXPECT_THAT(chosen.err, Not(HasSubstr("did not use")));
  }
}

TEST_F(Petsc, UnusedOptionsAreReported) {
  for (const int ranks : {0, 2}) {
    const Outcome outcome = run({"-projection_ksp_type", "cg", "-pressure_coarse_pc_type", "lu"},
                                {.ranks = ranks, .environment = {"PETSC_OPTIONS=-log_veiw"}});
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err, HasSubstr("did not use -log_veiw, -projection_ksp_type, so"));
  }
}

TEST_F(Petsc, AnUnknownMethodIsRefusedWithoutATraceback) {
  for (const int ranks : {0, 2}) {
    const Outcome outcome = run({"-pressure_coarse_pc_type", "guesswork"}, {.ranks = ranks});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("PC type guesswork"));
    EXPECT_THAT(outcome.err, Not(HasSubstr("PETSC ERROR")));
  }
}

// Without an outlet, the pressure's coarse matrix is singular.
TEST_F(Petsc, APeriodicCoilHasOneAnswerOnAnyRanks) {
  const Outcome alone = run({}, {}, "surfaces/periodic.toml");
  for (const int ranks : {2, 3, 4})
    expect_agreement(run({}, {.ranks = ranks}, "surfaces/periodic.toml"), alone);
}

}  // namespace
}  // namespace finflow::test
