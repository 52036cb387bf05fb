// Launchers, shared folders and failing disks: nothing hangs, and a converged answer is always shown.
#include <fmt/format.h>
#include <mpi.h>

#include <csignal>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

namespace fs = std::filesystem;

// Runs a line of shell, in which "$@" is the program with its arguments.
Launch through_shell(const std::string& line, int ranks = 0) {
  return {.ranks = ranks, .wrapper = {"bash", "-c", "rank=${PMIX_RANK:-$PMI_RANK}; " + line, "bash"}};
}

class Cluster : public testing::Test {
 protected:
  [[nodiscard]] Words run(const std::string& output) const {
    return command_on("run", coil, {"rows=1", "resolution=0.3", "reynolds=300"}, {"-o", output});
  }

  [[nodiscard]] Words sweep(const std::string& output) const { return {"sweep", study, "-o", output}; }

  static void expect_refused_unsolved(const Outcome& outcome, const std::string& message) {
    expect_refusal(outcome, message);
    EXPECT_THAT(outcome.err, AllOf(Not(HasSubstr("residual")), Not(HasSubstr(": Nu "))));
  }

  static void expect_answer(const Outcome& outcome, int status = 0) {
    EXPECT_EQ(outcome.status, status) << outcome.err;
    EXPECT_THAT(outcome.out, HasSubstr("Converged"));
  }

  const TempFolder folder;
  const std::string out = folder / "out";
  const std::string coil = source_path("cases/xie2009/nominal.toml");
  const std::string study =
      folder.write("study.toml", fmt::format("base = '{}'\nsurface.rows = 1\nnumerics.resolution = 0.3\n"
                                             "[[series]]\nvary.reynolds = [300]\n",
                                             coil));
};

TEST_F(Cluster, AStateThatCannotBeWrittenDoesNotTakeTheAnswer) {
  for (const char* interval : {"checkpoint_interval=0", "checkpoint_interval=1 h"}) {
    fs::remove_all(out);
    const Outcome outcome =
        run_finflow(run(out) + Words{"--set", interval}, through_shell(R"(ulimit -f 40; exec "$@")"));
    expect_answer(outcome, 1);
    EXPECT_THAT(outcome.err, AllOf(HasSubstr("state.h5: File too large"), HasSubstr("[cannot_write_file]")));
    EXPECT_EQ(json::parse(read_file(out + "/result.json")).at("status"), "converged");
  }
}

TEST_F(Cluster, TheOtherOutputsAreWrittenWithoutTheState) {
  folder.write("out/state.h5/in the way", "");
  const Outcome outcome = run_finflow(run(out), {.ranks = 2});
  expect_answer(outcome, 1);
  EXPECT_THAT(outcome.err, HasSubstr("error: cannot write " + out + "/state.h5"));
  EXPECT_TRUE(fs::exists(out + "/fields.pvtr") && fs::exists(out + "/report.html"));
}

// /dev/null takes every write and refuses to sync, as a network file system over its quota does.
TEST_F(Cluster, AFieldPieceThatDoesNotReachTheDiskIsNotPublished) {
  fs::create_directory(out);
  fs::create_symlink("/dev/null", out + "/fields_0.vtr.partial");
  expect_answer(run_finflow(run(out)), 1);
  EXPECT_FALSE(fs::exists(out + "/fields.pvtr"));
}

TEST_F(Cluster, AClosedPipeLosesNoResult) {
  run_finflow(run(out), through_shell(R"("$@" 2>&1 | true)"));
  EXPECT_TRUE(fs::exists(out + "/report.html"));
}

TEST_F(Cluster, AClosedTerminalLeavesAState) {
  Process endless(run(out) + Words{"--set", "tolerance=1e-30", "--set", "max_iterations=1e8", "--set",
                                   "algorithm=simple", "--set", "checkpoint_interval=0"},
                  {.wrapper = {"perl", "-e", "$SIG{HUP} = 'DEFAULT'; exec @ARGV"}});
  ASSERT_TRUE(endless.runs_until([&] { return fs::exists(out + "/state.h5"); }));
  endless.send(SIGHUP);
  EXPECT_EQ(endless.wait().status, 3);
}

TEST_F(Cluster, RanksInDifferentFoldersAreRefusedBeforeSolving) {
  const Launch apart = through_shell(R"(mkdir -p $rank/out/cases; cd $rank; exec "$@")", 2);
  for (const Words& command : {run("out"), sweep("out")}) {
    expect_refused_unsolved(run_finflow(command, apart), "[folder_not_shared]");
  }
}

TEST_F(Cluster, RanksWithDifferentWorkAreRefusedBeforeSolving) {
  const Launch pitches = through_shell(R"(exec "$@" --set "surface.fin_pitch=2.$rank mm")", 2);
  for (const Words& command : {run(out), sweep(out)}) {
    expect_refused_unsolved(run_finflow(command, pitches), "[ranks_differ_in_work]");
  }
  expect_refused_unsolved(run_finflow(run(out), through_shell(R"(exec "$@" --threads $((1 - rank)))", 2)),
                          "--threads: must be");
}

TEST_F(Cluster, AnyFolderNameWorksWithMpiIo) {
  const std::vector<std::pair<std::string, std::string>> trials{{"run-09:31", "OMPI_MCA_io=^ompio"},
                                                                {std::string(250, 'x'), "OMPI_MCA_io=ompio"}};
  for (const auto& [name, library] : trials) {
#if defined(OPEN_MPI) && OMPI_MAJOR_VERSION > 4
    if (library.ends_with("^ompio")) continue;  // ROMIO may be absent
#endif
    expect_answer(run_finflow(run(folder / name), {.ranks = 2, .environment = {library}}));
    expect_answer(run_finflow(run(folder / name) + Words{"--restart"}));
  }
}

TEST_F(Cluster, AnInheritedRankSilencesNothing) {
  for (const char* variable : {"PMIX_RANK=1", "PMI_RANK=1", "OMPI_COMM_WORLD_RANK=1"}) {
    for (const char* command : {"rate", "run", "sweep"}) {
      expect_refused_unsolved(run_finflow({command, "absent.toml"}, {.environment = {variable}}),
                              "absent.toml");
    }
  }
  expect_answer(run_finflow(run(out), {.environment = {"PMIX_RANK=1"}}));
  expect_refused_unsolved(
      run_finflow({"rate", "absent.toml"}, through_shell(R"([ $rank = 0 ] || exec "$@")", 2)), "absent.toml");
}

TEST_F(Cluster, TheChildrenOfAnMpiProgramWorkAlone) {
  const Outcome outcome = run_finflow(run("out") + Words{"--json"}, {.ranks = 2, .wrapper = {TASK_FARM}});
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, testing::ContainsRegex(R"("ranks": 1,.*"ranks": 1,)"));
}

TEST_F(Cluster, RunsInAShellThatSrunStarted) {
  const Words step{"SLURM_JOBID=1", "SLURM_NODELIST=localhost", "SLURM_STEP_ID=0"};
  expect_answer(run_finflow(run(out), {.environment = step}));
  EXPECT_EQ(run_finflow(sweep(out), {.environment = step}).status, 0);
  const Outcome one_of_four = run_finflow(run(out), {.environment = step + Words{"SLURM_STEP_NUM_TASKS=4"}});
  expect_answer(one_of_four);
  EXPECT_THAT(one_of_four.err, HasSubstr("srun --mpi=pmix"));
}

#ifdef OPEN_MPI
TEST_F(Cluster, TheLauncherOfAnotherMpiIsNamed) {
  expect_refused_unsolved(run_finflow(run(out), {.environment = {"PMI_RANK=1", "PMI_SIZE=2"}}),
                          "does not match finflow's MPI library, Open MPI");
}
#endif

TEST_F(Cluster, ASweepKeepsACaseWhoseSeedCannotBeWritten) {
  const Outcome outcome = run_finflow(sweep(out) + Words{"--set", "seed_from_neighbours=true"},
                                      through_shell(R"(ulimit -f 40; exec "$@")"));
  EXPECT_THAT(outcome.out, HasSubstr("1 of 1 cases converged"));
}

TEST_F(Cluster, ASweepShowsACaseThatItCannotStore) {
  const Outcome alone = run_finflow(sweep(out), through_shell(R"(ulimit -f 1; exec "$@")"));
  EXPECT_EQ(alone.status, 1);
  EXPECT_THAT(alone.err,
              AllOf(HasSubstr("[not stored] reynolds = 300: Nu "), HasSubstr("[cannot_write_file]")));

  // A folder stands where the first rank would write the case.
  const std::string id =
      json::parse(run_finflow(sweep(out) + Words{"--check", "--json"}).out)["cases"][0]["id"];
  const Outcome shared = run_finflow(
      sweep(out) + Words{"--ranks-per-case", "2"},
      through_shell(fmt::format(R"(mkdir -p "{}/cases/{}.json.$$.partial"; exec "$@")", out, id), 2));
  EXPECT_EQ(shared.status, 1);
  EXPECT_THAT(shared.err, AllOf(HasSubstr("[not stored] "), HasSubstr("1 of 1 cases to go"),
                                Not(HasSubstr("MPI_ABORT"))));
}

TEST_F(Cluster, ValidateShowsWhatItCannotStore) {
  folder.write("out/validation.md/in the way", "");
  const Outcome outcome = run_finflow({"validate", "--only", "channel", "--json", "-o", out});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("[cannot_write_file]"));
  EXPECT_THAT(outcome.out, HasSubstr("channel"));
}

}  // namespace
}  // namespace finflow::test
