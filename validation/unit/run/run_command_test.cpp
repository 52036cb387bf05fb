// The program as its users start it, on grids small enough to solve at once.

#include <csignal>

#include "base/io/output_folder.hpp"
#include "validation/support/commands.hpp"
#include "validation/unit/run/stored_fields.hpp"

namespace finflow::test {
namespace {

namespace fs = std::filesystem;

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

class RunCommand : public testing::Test {
 protected:
  [[nodiscard]] Words command(const Words& more = {}) const {
    return command_on("run", case_file, {"rows=2", "reynolds=500", "resolution=0.4"},
                      Words{"-o", results} + more);
  }

  json solved(const Words& more = {}, const Launch& launch = {}) const {
    return answer_of(run_finflow(command(more + Words{"--json"}), launch));
  }

  [[nodiscard]] json stored_result() const { return json::parse(read_file(results / "result.json")); }

  void expect_refusal(const Words& more, const std::string& message, int ranks = 0) const {
    const Outcome outcome = run_finflow(command(more), {.ranks = ranks});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(occurrences(outcome.err, message), 1) << outcome.err;
    EXPECT_THAT(outcome.out, IsEmpty());
  }

  // No run meets this tolerance, so it is still iterating when the signal comes.
  Outcome stopped_by(int signal, const Launch& launch) const {
    fs::remove_all(results);
    Process run(command({"--set", "tolerance=1e-30", "--set", "max_iterations=1e8", "--set",
                         "algorithm=simple", "--set", "checkpoint_interval=0"}),
                launch);
    EXPECT_TRUE(run.runs_until([&] { return fs::exists(results / "state.h5"); }));
    run.send(signal);
    return run.wait();
  }

  const TempFolder folder;
  const fs::path results = folder.path() / "résultats finaux";
  std::string case_file = source_path("cases/xie2009/nominal.toml");
};

TEST_F(RunCommand, PrintsASummaryAndKeepsProgressApart) {
  const Outcome outcome = run_finflow(command());
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  for (const char* part : {"Converged", "rho u_max Dc / mu", "dp_core / (rho u_max^2 / 2) * Dc / L", " Pa"}) {
    EXPECT_THAT(outcome.out, HasSubstr(part));
  }
  EXPECT_THAT(outcome.out, Not(HasSubstr("residual")));
  EXPECT_THAT(outcome.err, HasSubstr("residual"));
  EXPECT_GT(occurrences(read_file(results / "history.csv"), "\n"), stored_result().at("iterations"));
}

TEST_F(RunCommand, KeepsEveryKeyAndTypeOfResultVersionOne) {
  const json result = solved({"--grid-study"});
  EXPECT_EQ(result, stored_result());
  EXPECT_EQ(result.at("format_version"), 1);
  const json flat = result.flatten();
  const json version_one =
      json::parse(read_file(source_path("validation/fixtures/result-v1.json"))).flatten();
  for (const auto& [pointer, value] : version_one.items()) {
    if (!value.is_null()) {
      EXPECT_STREQ(flat.value(pointer, json()).type_name(), value.type_name()) << pointer;
    }
  }
  EXPECT_GT(result.at("nu_uncertainty"), 0);
  const auto share = [&](const char* error, const char* figure) {
    return ratio(result.at(error), result.at(figure));
  };
  EXPECT_NEAR(share("j_uncertainty", "j"), share("nu_uncertainty", "nu"), 1e-12);
  EXPECT_NEAR(share("dp_core_uncertainty_pa", "dp_core_pa"), share("f_collar_uncertainty", "f_collar"),
              1e-12);
}

TEST_F(RunCommand, FieldsFromThreeRanksCarryTheFlowAndTheHeat) {
  const json result = solved({}, {.ranks = 3});
  StoredFields fields = read_fields(results / "fields.pvtr");
  const auto [nx, ny, nz] = result.at("grid").get<std::array<std::size_t, 3>>();
  const std::vector<double>& temperature = fields.arrays["temperature"];
  ASSERT_EQ(temperature.size(), nx * ny * nz);
  EXPECT_NEAR(*std::min_element(temperature.begin(), temperature.end()), 303.15, 1e-3);
  EXPECT_NEAR(*std::max_element(temperature.begin(), temperature.end()), 353.15, 1e-3);
  EXPECT_THAT(fields.arrays["region"], testing::IsSupersetOf({0, 1, 2}));

  const auto section_mean = [&, nx = nx, ny = ny, nz = nz](std::size_t x, const auto& value_at) {
    const auto& [along, across, up] = fields.faces;
    double sum = 0;
    for (std::size_t z = 0; z < nz; ++z) {
      for (std::size_t y = 0; y < ny; ++y) {
        sum += value_at((z * ny + y) * nx + x) * (across[y + 1] - across[y]) * (up[z + 1] - up[z]);
      }
    }
    return sum / ((across.back() - across.front()) * (up.back() - up.front()));
  };
  const auto speed = [&](std::size_t cell) { return fields.arrays["velocity"].at(3 * cell); };
  const double face_velocity = result.at("case").at("flow").at("face_velocity_m_s");
  for (std::size_t x = 0; x < nx; ++x) {
    EXPECT_NEAR(section_mean(x, speed) / face_velocity, 1, 0.1) << x;
  }
  EXPECT_NEAR(
      section_mean(nx - 1, [&](auto cell) { return speed(cell) * temperature[cell]; }) / face_velocity,
      result.at("outlet_temperature_k"), 0.05);
  EXPECT_NEAR(section_mean(0, [&](auto cell) { return fields.arrays["pressure"].at(cell); }) /
                  result.at("dp_total_pa").get<double>(),
              1, 0.01);

  solved({"--no-fields"});
  EXPECT_FALSE(fs::exists(results / "fields.pvtr") || fs::exists(results / "fields_2.vtr"));
}

TEST_F(RunCommand, RanksAndThreadsAgree) {
  for (const std::string method : {"method=paper", "method=accurate"}) {
    const json serial = solved({"--set", method, "--threads", "1"});
    for (const auto& [ranks, threads] : {std::pair{1, 2}, {2, 1}, {2, 2}, {3, 1}, {4, 1}}) {
      SCOPED_TRACE(testing::Message() << method << " on " << ranks << " x " << threads);
      const json result = solved({"--set", method, "--threads", std::to_string(threads)},
                                 {.ranks = ranks, .environment = {"OMP_WAIT_POLICY=passive"}});
      EXPECT_EQ(result.at("ranks"), ranks);
      EXPECT_EQ(result.at("threads"), threads);
      expect_alike(result, serial, 1e-5);
    }
  }
}

TEST_F(RunCommand, AnUnfinishedRunResumesOnAnotherRankCount) {
  const json unbroken = solved();
  EXPECT_EQ(run_finflow(command({"--set", "max_iterations=3"}), {.ranks = 2}).status, 3);
  EXPECT_EQ(stored_result().at("status"), "not_converged");
  EXPECT_TRUE(stored_result().at("nu").is_null());
  EXPECT_THAT(stored_result().at("advice").get<std::string>(), Not(IsEmpty()));
  expect_alike(solved({"--restart"}, {.ranks = 3}), unbroken, 1e-5);
}

TEST_F(RunCommand, ASignalLeavesAStateToResumeFrom) {
  const json unbroken = solved();
  for (const auto& [signal, ranks] : {std::pair{SIGINT, 0}, {SIGTERM, 0}, {SIGTERM, 2}, {SIGUSR1, 2}}) {
    SCOPED_TRACE(testing::Message() << "signal " << signal << " on " << ranks);
    // By default, mpirun gives its ranks only a second to end.
    const int status = stopped_by(signal, {ranks, {"OMPI_MCA_odls_base_sigkill_timeout=4"}}).status;
    // mpirun, itself told to end, has a status of its own.
    EXPECT_TRUE(status == 3 || (ranks > 0 && signal == SIGTERM && status != 0)) << status;
    EXPECT_EQ(stored_result().at("status"), "interrupted");
    expect_alike(solved({"--restart"}), unbroken, 1e-5);
  }
}

TEST_F(RunCommand, AKilledRunLeavesAWholeStateAndNoLock) {
  EXPECT_EQ(stopped_by(SIGKILL, {}).status, 128 + SIGKILL);
  EXPECT_EQ(solved({"--restart"}).at("status"), "converged");
}

TEST_F(RunCommand, RefusesAStateThatIsNotThisCasesAndKeepsTheResults) {
  expect_refusal({"--restart"}, "state.h5");
  const json result = solved();
  const std::string state = read_file(results / "state.h5");
  expect_refusal({"--restart", "--set", "fin_pitch=2.9 mm"}, "[state_of_another_case]", 2);
  EXPECT_TRUE(read_file(results / "state.h5") == state);
  fs::resize_file(results / "state.h5", state.size() / 2);
  expect_refusal({"--restart"}, "[state_damaged]", 2);
  EXPECT_EQ(stored_result(), result);
}

TEST_F(RunCommand, RefusesBadInputOnceAndWritesNothing) {
  expect_refusal({"--set", "surface.row=2"}, "did you mean rows?", 3);
  expect_refusal({"--restrat"}, "did you mean --restart?", 3);
  expect_refusal({"--set", "cells=[100000, 10000, 1000]"}, "numerics.cells", 2);
  expect_refusal({"--set", "resolution=100"}, "[grid_exceeds_memory]");
  expect_refusal({"--threads", "0"}, "--threads");
  std::string text = read_file(case_file);
  case_file = folder.write("coil.toml", text.replace(text.find("plain\""), 5, "wavy"));
  expect_refusal({}, "surface.wave_height");
  EXPECT_FALSE(fs::exists(results));
}

TEST_F(RunCommand, RefusesAFolderThatIsBusyOrCannotBeMade) {
  {
    const OutputFolder other_run(results);
    expect_refusal({}, "[folder_in_use]", 2);
  }
  fs::remove_all(results);
  folder.write(results.filename(), "a file in the way");
  expect_refusal({}, "[cannot_write_folder]");
}

TEST_F(RunCommand, AnErrorOnOneRankEndsThemAll) {
  folder.write(results.filename() / "fields_1.vtr.partial" / "in the way", "");
  const Outcome outcome = run_finflow(command(), {.ranks = 3});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(occurrences(outcome.err, "error: cannot write"), 1) << outcome.err;
  EXPECT_EQ(stored_result().at("status"), "converged");
}

TEST_F(RunCommand, AFailedWriteLeavesTheEarlierOutputsTogether) {
  const auto outputs = [&] {
    Words contents;
    for (const char* name : {"result.json", "history.csv", "report.html", "fields.pvtr", "fields_0.vtr"}) {
      contents.push_back(read_file(results / name));
    }
    return contents;
  };
  solved();
  const Words earlier = outputs();
  folder.write(results.filename() / "fields_1.vtr.partial" / "in the way", "");
  const Outcome outcome = run_finflow(command({"--set", "reynolds=400"}), {.ranks = 2});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, HasSubstr("Converged"));
  EXPECT_TRUE(outputs() == earlier);
  EXPECT_FALSE(fs::exists(results / "fields_0.vtr.partial"));
}

TEST_F(RunCommand, NoOptionIsDroppedInSilence) {
  EXPECT_THAT(run_finflow(command({"--check", "--set", "method=accurate", "--accuracy", "2%"})).out,
              HasSubstr("resolution = 0.4 is not used"));
  expect_refusal({"--check", "-log_view"}, "[petsc_option_in_check]");
}

TEST_F(RunCommand, CheckShowsThePlanAndSolvesNothing) {
  const json plan = solved({"--check"}, {.ranks = 2});
  EXPECT_FALSE(fs::exists(results));
  EXPECT_EQ(plan.at("case").at("surface").at("rows"), 2);
  EXPECT_EQ(plan.at("grid"), solved().at("grid"));
  const Outcome fast = run_finflow(command({"--check", "--set", "reynolds=20000"}));
  EXPECT_THAT(fast.err, HasSubstr("warning: Re 20000 "));
  EXPECT_THAT(solved({"--check", "--set", "reynolds=20000"}), Reports("beyond_laminar_range"));
  EXPECT_THAT(fast.out, HasSubstr("MB of memory"));
}

TEST_F(RunCommand, PetscOptionsPassThroughAndLeaveTheJsonAlone) {
  solved({"-log_view", ":" + folder / "typed.log"});
  solved({}, {.environment = {"PETSC_OPTIONS=-log_view :" + folder / "inherited.log"}});
  EXPECT_THAT(read_file(folder / "typed.log"), HasSubstr("PETSc"));
  EXPECT_THAT(read_file(folder / "inherited.log"), HasSubstr("PETSc"));
  EXPECT_EQ(solved({"-log_view"}).at("status"), "converged");
}

TEST(ShippedCases, PassTheCheck) {
  int checked = 0;
  for (const fs::directory_entry& entry : fs::directory_iterator(source_path("cases/plain-fin"))) {
    const Outcome outcome = run_finflow({"run", entry.path(), "--check"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    ++checked;
  }
  EXPECT_GE(checked, 3);
}

}  // namespace
}  // namespace finflow::test
