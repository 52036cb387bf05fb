// PETSc as users meet it: by default on several ranks, and through its options.

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

class Petsc : public testing::Test {
 protected:
  [[nodiscard]] Outcome run(const Words& more, const Launch& launch = {},
                            const char* file = nominal_case) const {
    return run_on("run", file, {"resolution=0.4", "reynolds=500"},
                  Words{"-o", folder / "out", "--json"} + more, launch);
  }

  TempFolder folder;
};

TEST_F(Petsc, TheLogShowsOurStagesAndChangesNoDigit) {
  for (const int ranks : {0, 2}) {
    const Outcome logged = run({"-log_view"}, {.ranks = ranks});
    expect_alike(answer_of(logged), answer_of(run({}, {.ranks = ranks})), 0);
    for (const char* name :
         {"Momentum:", "Pressure:", "Energy:", "Field output:", "MultigridSmooth", "CoarseSolve"})
      EXPECT_THAT(logged.err, HasSubstr(name));
    // No option chose the solver, so this shows the default.
    EXPECT_EQ(logged.err.find("KSPSolve") != std::string::npos, ranks == 2);
    EXPECT_THAT(logged.err, Not(HasSubstr("did not use")));
  }
}

TEST_F(Petsc, EachSolverTakesItsOwnOptions) {
  const json plain = answer_of(run({}));
  for (const int ranks : {0, 2}) {
    const Outcome chosen = run({"-pressure_coarse_pc_type", "cholesky", "-energy_coarse_ksp_type", "gmres",
                                "-energy_coarse_ksp_converged_reason"},
                               {.ranks = ranks});
    expect_alike(answer_of(chosen), plain, 1e-5);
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
    expect_refusal(outcome, "PC type guesswork");
    EXPECT_THAT(outcome.err, Not(HasSubstr("PETSC ERROR")));
  }
}

// Without an outlet, the pressure's coarse matrix is singular.
TEST_F(Petsc, APeriodicCoilHasOneAnswerOnAnyRanks) {
  const auto on = [&](int ranks) {
    return answer_of(run({}, {.ranks = ranks}, "cases/surfaces/periodic.toml"));
  };
  const json alone = on(0);
  for (const int ranks : {2, 3, 4}) expect_alike(on(ranks), alone, 1e-5);
}

}  // namespace
}  // namespace finflow::test
