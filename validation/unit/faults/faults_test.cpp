// No work is lost, whatever fails. validation/faults/inject.cpp makes the faults, and each test draws a few
// of all that there are. FAULT_SEED=2 draws others, and FAULT_DRAWS=9999 tries them all.
#include <csignal>
#include <cstdlib>
#include <numeric>
#include <random>
#include <sstream>
#include <utility>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

namespace fs = std::filesystem;

int number_in(const char* variable, int fallback) {
  const char* text = std::getenv(variable);
  return text != nullptr ? std::stoi(text) : fallback;
}

Words lines_of(const std::string& text) {
  Words lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

json stored(const fs::path& file) { return fs::exists(file) ? json::parse(read_file(file)) : json::object(); }

struct Fault {
  std::string kind;
  int ranks = 0;
  int rank = 0;
};

class Work : public testing::Test {
 protected:
  void SetUp() override {
#ifdef __SANITIZE_ADDRESS__
    GTEST_SKIP() << "the sanitizer must be the first library";
#endif
  }

  [[nodiscard]] Outcome run(const Words& more = {}, const Launch& launch = {}) const {
    return run_on("run", nominal_case, {"rows=1", "method=accurate", "reynolds=300"},
                  options + more + Words{"-o", results, "--json"}, launch);
  }

  [[nodiscard]] Outcome run_with(const Fault& fault, int number, const Words& more = {}) const {
    fs::remove(folder / "log");
    return run(more, {.ranks = fault.ranks,
                      .environment = {"FAULT_KIND=" + fault.kind, "FAULT_NUMBER=" + std::to_string(number),
                                      "FAULT_RANK=" + std::to_string(fault.rank),
                                      "FAULT_LOG=" + folder / "log", "FAULT_FOLDER=" + results.string(),
                                      "MPIEXEC_TIMEOUT=120", "OMPI_MCA_odls_base_sigkill_timeout=0"},
                      .wrapper = {"env", "LD_PRELOAD=" FAULT_LIBRARY}});
  }

  // The number of the n-th write whose line in the log has these words.
  [[nodiscard]] int write_number(const std::string& call, const std::string& file, int n) const {
    static_cast<void>(run_with({"once"}, 0));
    fs::remove_all(results);
    int number = 0;
    for (const std::string& line : lines_of(read_file(folder / "log"))) {
      ++number;
      if (line.starts_with(call) && line.ends_with(file) && --n == 0) return number;
    }
    throw std::logic_error("no such write");
  }

  // Each fault meets a folder with the finished results of another case.
  void inject(const Fault& fault, int draws) {
    const auto renew_folder = [&] {
      fs::remove_all(results);
      fs::copy(folder / "earlier", results, fs::copy_options::recursive);
    };
    if (earlier.is_null()) {
      earlier = answer_of(run({"--set", "fin_pitch=2 mm"}));
      fs::rename(results, folder / "earlier");
    }
    renew_folder();
    const json whole = answer_of(run_with(fault, 0));
    const Words events = lines_of(read_file(folder / "log"));
    ASSERT_THAT(events, Not(IsEmpty()));
    std::vector<int> numbers(events.size());
    std::iota(numbers.begin(), numbers.end(), 1);
    std::ranges::shuffle(numbers, dice);
    numbers.resize(std::min<std::size_t>(numbers.size(), number_in("FAULT_DRAWS", draws)));
    for (const int number : numbers) {
      const std::string& event = events[number - 1];
      SCOPED_TRACE(testing::Message()
                   << fault.kind << " " << number << " on rank " << fault.rank << ": " << event);
      renew_folder();
      const Outcome outcome = run_with(fault, number);
      expect_a_clear_end(fault, outcome, whole);
      expect_finished_results(whole);
      if (fault.kind == "stop" || fault.kind == "kill")
        expect_restart_to_finish(whole, {events.begin(), events.begin() + number - 1});
    }
  }

  void expect_a_clear_end(const Fault& fault, const Outcome& outcome, const json& whole) const {
    SCOPED_TRACE(outcome.err);
    if (fault.kind == "kill") {
      EXPECT_EQ(outcome.status, 128 + SIGKILL);
    } else if (fault.kind == "stop") {
      EXPECT_THAT(outcome.status, AnyOf(0, 3));
    } else if (outcome.status == 0) {
      expect_same_answer(stored(results / main_file), whole);
      expect_same_answer(answer_of(run({"--restart"})), whole);  // so the state is sound
    } else {
      EXPECT_THAT(outcome.err, testing::ContainsRegex("error.*\\[[a-z_]+\\]"));
      EXPECT_THAT(outcome.err, Not(HasSubstr("[quoted_text]")));
      EXPECT_THAT(outcome.status, AnyOf(1, 2, 3));
      // Only a folder that is refused at the start, or ranks that are stuck, go without the answer.
      const bool is_excused = fault.kind == "memory" ||
                              outcome.err.find("[state_file_hangs]") != std::string::npos ||
                              outcome.err.find("error on rank") != std::string::npos ||
                              outcome.err.find("[cannot_write_folder]") != std::string::npos;
      if (!is_excused) expect_same_answer(json::parse(outcome.out, nullptr, false), whole);
    }
  }

  void expect_finished_results(const json& whole) const {
    const json found = stored(results / main_file);
    if (found.value("status", "") != "converged") {
      EXPECT_EQ(stored(results / "superseded" / main_file), earlier);
    } else if (found != earlier) {
      expect_same_answer(found, whole);
    }
  }

  void expect_restart_to_finish(const json& whole, const Words& before_fault) const {
    const auto saves = std::ranges::count_if(before_fault, [](const std::string& line) {
      return line.starts_with("rename") && line.ends_with("state.h5");
    });
    const Outcome resumed = run({"--restart"});
    if (saves == 0 && resumed.status == 2) return expect_error(resumed, "state_of_another_case");
    expect_same_answer(answer_of(resumed), whole);
    // Each state that was saved before the fault is that of a finished solve.
    EXPECT_LE(solves_in(resumed), solves - saves) << resumed.err;
  }

  static void expect_same_answer(const json& found, const json& whole) {
    ASSERT_TRUE(found.is_object());
    ASSERT_EQ(found.value("status", ""), "converged");
    if (!whole.contains("points")) return expect_alike(found, whole, 1e-3);
    for (std::size_t n = 0; n < whole["points"].size(); ++n)
      expect_alike(found["points"][n], whole["points"][n], 1e-3);
  }

  // The progress has one line as each solve turns to the energy.
  static int solves_in(const Outcome& outcome) {
    int count = 0;
    bool in_energy = false;
    for (const std::string& line : lines_of(outcome.err)) {
      const bool before = std::exchange(in_energy, line.find("cells  energy") != std::string::npos);
      count += in_energy && !before ? 1 : 0;
    }
    return count;
  }

  void choose_grid_study() {
    options = {"--set", "resolution=0.35", "--grid-study"};
    solves = 3;
  }

  void choose_curve() {
    options = {"--set", "resolution=0.3", "--vary", "wall_temperature=30C:50C:3"};
    main_file = "curve.json";
    solves = 3;
  }

  void choose_transient() {
    options = {"--set", "resolution=0.3", "--set", "time=transient", "--set", "frames=2"};
  }

  const TempFolder folder;
  const fs::path results = folder.path() / "results";
  Words options{"--set", "resolution=0.3"};
  std::string main_file = "result.json";
  int solves = 1;
  json earlier;
  std::mt19937 dice{static_cast<unsigned>(number_in("FAULT_SEED", 1))};
};

TEST_F(Work, SurvivesFaultsInAGridStudy) {
  choose_grid_study();
  for (const char* kind : {"once", "full", "stop", "kill"}) inject({kind}, 1);
}

TEST_F(Work, SurvivesFaultsInACurve) {
  choose_curve();
  for (const char* kind : {"once", "full", "stop", "kill"}) inject({kind}, 1);
}

TEST_F(Work, SurvivesFaultsInATransientRun) {
  choose_transient();
  inject({"once"}, 1);
  inject({"kill"}, 1);
}

TEST_F(Work, SurvivesAFailedWriteOnOneRank) {
  for (const int rank : {0, 1}) inject({"once", 2, rank}, 1);
}

TEST_F(Work, EndsWhenOneRankRunsOutOfMemory) {
  for (const int rank : {0, 1}) inject({"memory", 2, rank}, 1);
}

TEST_F(Work, MemoryThatRunsOutWhileTheStateIsOpenCostsOnlyTheState) {
  const Fault fault{"memory", 2, 1};
  const json whole = answer_of(run_with(fault, 0));
  const Words events = lines_of(read_file(folder / "log"));
  const auto opening = std::ranges::find(events, "MPI_File_open ");
  ASSERT_NE(opening, events.end());
  const Outcome outcome = run_with(fault, static_cast<int>(opening - events.begin()) + 1);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("[state_not_written]"));
  expect_same_answer(json::parse(outcome.out), whole);
}

TEST_F(Work, AStoppedRefinementShowsItsFinishedGridsAndGoesOnFromThem) {
  options = {"--accuracy", "5%"};
  const json whole = answer_of(run());
  const json stopped = json::parse(run_with({"stop"}, write_number("rename", "state.h5", 2)).out);
  EXPECT_EQ(stopped["status"], "interrupted");
  EXPECT_TRUE(stopped["nu"].is_null());
  std::vector<json> shown;
  for (const json& warning : stopped["diagnostics"]) {
    if (warning["code"] == "finished_grid") shown.push_back(warning["values"]["nu"]);
  }
  EXPECT_THAT(shown, ElementsAre(whole["nu_by_grid"][0], whole["nu_by_grid"][1]));

  const Outcome resumed = run({"--restart"});
  EXPECT_EQ(solves_in(resumed), 1);
  const json finished = answer_of(resumed);
  EXPECT_NEAR(finished["nu"], whole["nu"], whole["nu_uncertainty"]);
  const Outcome again = run({"--restart"});
  EXPECT_EQ(solves_in(again), 0);
  EXPECT_EQ(answer_of(again)["nu"], finished["nu"]);
  EXPECT_TRUE(fs::exists(results / "fields.pvtr"));
}

TEST_F(Work, ARestartWithAnotherToleranceSolvesOn) {
  const json rough = answer_of(run({"--set", "tolerance=1e-2"}));
  EXPECT_GT(answer_of(run({"--restart"}))["iterations"], rough["iterations"]);
}

TEST_F(Work, TheRestartOfAnotherCurveIsRefusedAndThatOfTheSameSolvesNothing) {
  choose_curve();
  const json curve = answer_of(run());
  expect_error(run({"--restart", "--set", "fin_pitch=2 mm"}), "state_of_another_case");
  EXPECT_EQ(stored(results / "curve.json"), curve);
  const Outcome again = run({"--restart"});
  EXPECT_EQ(solves_in(again), 0);
  EXPECT_EQ(answer_of(again), curve);
}

TEST_F(Work, TheAnswerComesThoughAFrameCannotBeWritten) {
  choose_transient();
  folder.write("results/series", "in the way");
  const Outcome outcome = run();
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(json::parse(outcome.out)["status"], "converged");
  EXPECT_EQ(stored(results / "result.json")["status"], "converged");
}

TEST_F(Work, AFailedRenameNamesItsFile) {
  const Outcome outcome = run_with({"once"}, write_number("rename", "fields.pvtr", 1));
  EXPECT_THAT(outcome.err, testing::ContainsRegex("fields.pvtr.*\\[cannot_write_file\\]"));
}

TEST_F(Work, ASweepNeedsNoRestart) {
  expect_error(run_finflow({"sweep", "study.toml", "--restart"}), "resumes_without_restart");
}

TEST_F(Work, TheCheckOfASweepGivesWarningsAndCosts) {
  const std::string study = folder.write(
      "study.toml", "base = '" + source_path(nominal_case) + "'\n[[series]]\nvary.reynolds = [500, 20000]\n");
  const json cases = json_of("sweep", study, {}, {"--check"})["cases"];
  EXPECT_EQ(cases[0]["may_not_settle"], false);
  EXPECT_EQ(cases[1]["may_not_settle"], true);
  EXPECT_THAT(cases[1], Reports("beyond_laminar_range"));
  EXPECT_GT(cases[0]["likely_core_s"], 0);
}

}  // namespace
}  // namespace finflow::test
