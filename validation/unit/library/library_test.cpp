// Here the caller starts MPI. The install test has a caller that knows nothing of it.
#include <gmock/gmock.h>
#include <mpi.h>

#include <cmath>
#include <finflow.hpp>
#include <iostream>
#include <nlohmann/json.hpp>

#include "validation/support/program.hpp"

namespace finflow::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

nlohmann::json json_of(const Answer& answer) { return nlohmann::json::parse(answer.json); }

// Its base is named relative to a study file that does not exist.
SweepRequest small_sweep(const std::string& output) {
  return {.input = {.file = source_path("cases/xie2009/unsaved.toml"),
                    .text = "base = 'nominal.toml'\n[[series]]\nvary.reynolds = [300, 400]\n",
                    .overrides = {"rows=1", "resolution=0.3"}},
          .output = output};
}

class Library : public testing::Test {
 protected:
  static void SetUpTestSuite() { MPI_Init(nullptr, nullptr); }
  static void TearDownTestSuite() { MPI_Finalize(); }

  const std::string coil = source_path("cases/plain-fin/heating-coil.toml");
  const std::vector<std::string> coarse{"resolution=0.4", "rows=1"};
  TempFolder folder;
};

TEST_F(Library, GivesWhatTheProgramGives) {
  const RunResult result = run_case(coil, {"resolution=0.4", "rows=1"});
  const Outcome run = run_finflow({"run", coil, "--set", "resolution=0.4", "--set", "rows=1", "--json"});
  const auto expected = nlohmann::json::parse(run.out);
  EXPECT_EQ(result.status, "converged");
  EXPECT_DOUBLE_EQ(result.nu, expected["nu"]);
  EXPECT_DOUBLE_EQ(result.j, expected["j"]);
  EXPECT_DOUBLE_EQ(result.f_collar, expected["f_collar"]);
  EXPECT_DOUBLE_EQ(result.f_fanning, expected["f_fanning"]);
  EXPECT_DOUBLE_EQ(result.h_w_m2k, expected["h_w_m2k"]);
  EXPECT_DOUBLE_EQ(result.dp_core_pa, expected["dp_core_pa"]);
  EXPECT_DOUBLE_EQ(result.dp_total_pa, expected["dp_total_pa"]);
  const auto json = nlohmann::json::parse(result.json);
  EXPECT_EQ(json["case"], expected["case"]);
  EXPECT_EQ(json.size(), expected.size());
}

TEST_F(Library, GivesNoFiguresWithoutConvergence) {
  const RunResult result = run_case(coil, {"resolution=0.4", "max_iterations=2"});
  EXPECT_EQ(result.status, "not_converged");
  EXPECT_TRUE(std::isnan(result.nu));
  EXPECT_TRUE(std::isnan(result.dp_total_pa));
}

TEST_F(Library, ThrowsAStandardExceptionForBadInput) {
  EXPECT_THAT([] { run_case("absent.toml"); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("absent.toml")));
  EXPECT_THAT([&] { run_case(coil, {"fin_pich=2 mm"}); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("fin_pitch")));
}

TEST_F(Library, BadInputHasItsCodeItsKeyAndItsValuesInSi) {
  try {
    run({.input = {.file = coil, .overrides = {"resolution=100"}}, .units = "us"});
    FAIL() << "accepted";
  } catch (const BadInput& error) {
    EXPECT_EQ(error.message.code, "grid_exceeds_memory");
    EXPECT_EQ(error.message.key, "numerics.resolution");
    EXPECT_GT(error.message.values.at("needed"), error.message.values.at("available"));
    EXPECT_THAT(error.what(), HasSubstr(error.message.text));
  }
}

TEST_F(Library, TypedFiguresOfARunAreThoseOfItsJson) {
  const RunFigures figures = run_figures({.input = {.file = coil, .overrides = coarse}, .grid_study = true});
  const nlohmann::json json = json_of(figures.answer);
  EXPECT_EQ(figures.status, "converged");
  EXPECT_EQ(figures.nu.value, json["nu"]);
  EXPECT_DOUBLE_EQ(figures.nu.uncertainty, json["nu_uncertainty"]);
  EXPECT_DOUBLE_EQ(figures.dp_total_pa.uncertainty, json["dp_total_uncertainty_pa"]);
  EXPECT_EQ(figures.row_nu, json["row_nu"].get<std::vector<double>>());

  const RunFigures cut_short =
      run_figures({.input = {.file = coil, .overrides = {"resolution=0.4", "max_iterations=2"}}});
  EXPECT_TRUE(std::isnan(cut_short.j.value));
  EXPECT_EQ(cut_short.advice.at(0).code,
            json_of(cut_short.answer)["advice_diagnostics"][0]["code"].get<std::string>());
}

TEST_F(Library, TypedFiguresOfARatingAreThoseOfItsJson) {
  const RatingFigures figures = rate_figures({{source_path("cases/rating/intercooler.toml")}});
  const nlohmann::json json = json_of(figures.answer);
  EXPECT_TRUE(figures.converged);
  EXPECT_EQ(figures.heat_rate_w.value, json["heat_rate_w"]);
  EXPECT_EQ(figures.air_pressure_drop_pa.value, json["air_pressure_drop_pa"]);
  EXPECT_EQ(figures.heat_rate_band_w.low, json["heat_rate_band_w"][0]);
  EXPECT_EQ(figures.air_pressure_drop_band_pa.high, json["air_pressure_drop_band_pa"][1]);
  EXPECT_EQ(figures.water_outlet_temperature_k, json["water_outlet_temperature_k"]);
  EXPECT_EQ(figures.warnings.size(), json["warnings"].size());
}

TEST_F(Library, RunsTextAsItRunsAFileAndAnswersBeforeItWrites) {
  const RunRequest request{.input = {.text = read_file(coil), .overrides = coarse}, .output = folder / "out"};
  Answer heard;
  int iterations = 0;
  const Listener listener{.progress = [&](const RunProgress& step) { iterations = step.iteration; },
                          .answer =
                              [&](const Answer& answer) {
                                heard = answer;
                                EXPECT_FALSE(std::filesystem::exists(folder / "out/result.json"));
                              }};
  const Answer answer = run(request, listener);
  EXPECT_EQ(answer.status, ExitStatus::done);
  EXPECT_EQ(heard.summary, answer.summary);
  EXPECT_GT(iterations, 1);
  EXPECT_EQ(read_file(folder / "out/result.json"), answer.json);
  EXPECT_DOUBLE_EQ(json_of(answer)["nu"], run_case(coil, coarse).nu);
}

TEST_F(Library, StopsOnRequestAndResumes) {
  RunRequest request{.input = {.file = coil, .overrides = coarse}, .output = folder / "out"};
  const Answer stopped = run(request, {.stop_requested = [] { return true; }});
  EXPECT_EQ(stopped.status, ExitStatus::not_converged);
  EXPECT_EQ(json_of(stopped)["status"], "interrupted");
  request.restart = true;
  EXPECT_EQ(run(request).status, ExitStatus::done);
  request.output.clear();
  EXPECT_THAT([&] { run(request); }, ThrowsMessage<std::invalid_argument>(HasSubstr("no state")));
}

TEST_F(Library, SweepsInThisProcessSinceMpiRuns) {
  const SweepRequest request = small_sweep(folder / "out");
  const Answer stopped = sweep(request, {.stop_requested = [] { return true; }});
  EXPECT_EQ(stopped.status, ExitStatus::not_converged);
  EXPECT_EQ(json_of(stopped)["status"], "interrupted");

  const Answer answer = sweep(request);
  EXPECT_EQ(answer.status, ExitStatus::done);
  EXPECT_THAT(answer.summary, HasSubstr("2 of 2 cases converged"));
  const auto cases = json_of(answer)["cases"];
  ASSERT_EQ(cases.size(), 2U);
  for (const auto& one : cases) {
    const auto record =
        nlohmann::json::parse(read_file(folder / ("out/cases/" + one["id"].get<std::string>() + ".json")));
    EXPECT_EQ(one["nu"], record["nu"]);
  }
}

TEST_F(Library, FitsAnExactPowerLaw) {
  // nu = 2 re^0.5
  const Answer answer = fit({.text = "re,nu\n100,20\n400,40\n900,60\n1600,80\n2500,100\n",
                             .output = folder / "out",
                             .response = "nu"});
  EXPECT_THAT(answer.summary, HasSubstr("^0.5"));
  const Answer tested = fit({.text = "re,nu\n625,50\n1225,70\n", .test = folder / "out/correlation.json"});
  EXPECT_EQ(json_of(tested)["response"], "nu");
}

TEST_F(Library, TheCoilFunctionsGiveWhatTheProgramPrintsAndPrintNothing) {
  const std::string rated = source_path("cases/rating/intercooler.toml");
  const std::string rig = source_path("cases/reduce/heating-coil.toml");
  const std::string search = source_path("cases/optimize/least-fan-power.toml");
  const auto printed = [](const std::vector<std::string>& words) { return run_finflow(words).out; };
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const std::vector<Answer> answers{rate({{rated}}), size({{rated}}), reduce({{rig}}), optimize({{search}}),
                                    correlate({{coil}})};
  EXPECT_EQ(testing::internal::GetCapturedStderr() + testing::internal::GetCapturedStdout(), "");
  for (const Answer& answer : answers) EXPECT_EQ(answer.status, ExitStatus::done);
  EXPECT_EQ(answers[0].json, printed({"rate", rated, "--json"}));
  EXPECT_EQ(answers[1].summary, printed({"size", rated}));
  EXPECT_EQ(answers[2].json, printed({"reduce", rig, "--json"}));
  EXPECT_EQ(answers[3].json, printed({"optimize", search, "--json"}));
  EXPECT_EQ(answers[4].summary, printed({"correlate", coil}));
  EXPECT_FALSE(std::filesystem::exists("out"));
}

TEST_F(Library, InitWritesACaseThatRunTakes) {
  const InitRequest request{.file = folder / "new.toml"};
  EXPECT_EQ(json_of(init(request))["file"], request.file);
  EXPECT_GT(json_of(run({.input = {request.file}, .check = true}))["cells"], 0);
  EXPECT_THAT([&] { init(request); }, ThrowsMessage<std::invalid_argument>(HasSubstr("exists already")));
}

// In a process of its own, where the library is the first to need MPI.
TEST(LibraryDeathTest, SweepsOnChildrenAndThenInAProcessThatHasSolved) {
  const TempFolder folder;
  const auto calls = [&] {
    std::string notes;
    const Listener listener{.note = [&](const std::string& note) { notes += note + "; "; }};
    const Answer on_children = sweep(small_sweep(folder / "first"), listener);
    notes += run_case(source_path("cases/xie2009/nominal.toml"), {"rows=1", "resolution=0.3"}).status + "; ";
    const Answer here = sweep(small_sweep(folder / "second"), listener);
    std::cerr << notes;
    std::exit(on_children.status == ExitStatus::done && here.status == ExitStatus::done ? 0 : 1);
  };
  EXPECT_EXIT(calls(), testing::ExitedWithCode(0), R"(\[2/2\].*; converged; .*\[2/2\])");
}

}  // namespace
}  // namespace finflow::test
