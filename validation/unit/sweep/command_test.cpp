#include <fmt/format.h>

#include <csignal>

#include "base/io/output_folder.hpp"
#include "base/table/csv_table.hpp"
#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

class SweepCommand : public testing::Test {
 protected:
  // One row on a very coarse grid, which takes a fraction of a second.
  void write_study(const std::string& rest) {
    study = folder.write("étude 1.toml", fmt::format("title = '<b>Coil</b>'\nbase = '{}'\nsurface.rows = 1\n"
                                                     "numerics.resolution = 0.3\n{}",
                                                     source_path("cases/xie2009/nominal.toml"), rest));
  }

  [[nodiscard]] Words command(const Words& options = {}, const std::string& out = "out") const {
    return Words{"sweep", study, "-o", folder / out} + options;
  }

  [[nodiscard]] std::vector<double> column(const std::string& name, const std::string& out = "out") const {
    const CsvTable table = read_csv(folder / (out + "/results.csv"));
    return table.numbers(table.at(name));
  }

  [[nodiscard]] std::vector<std::filesystem::path> kept_cases() const {
    std::vector<std::filesystem::path> files;
    std::error_code not_yet;
    for (const auto& entry : std::filesystem::directory_iterator(folder / "out/cases", not_yet)) {
      if (entry.path().extension() == ".json") files.push_back(entry.path());
    }
    return files;
  }

  void expect_nu_as_in(const std::string& out) const {
    EXPECT_THAT(column("nu"), Pointwise(DoubleNear(2e-3), column("nu", out)));  // 1e-4 of Nu
  }

  TempFolder folder;
  std::string study;
  const std::string four_cases = "[[series]]\nname = '=1+1'\nvary.reynolds = [300, 400, 500, 600]\n";
};

TEST_F(SweepCommand, GivesWhatSingleRunsGiveAndEndsWithFitAndReport) {
  write_study(four_cases);
  const Outcome outcome = run_finflow(command());
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, HasSubstr("[4/4] "));
  const json result =
      json_of("run", nominal_case, {"rows=1", "resolution=0.3", "reynolds=400"}, {"-o", folder / "single"});
  EXPECT_NEAR(column("nu").at(1) / result["nu"].get<double>(), 1, 1e-5);

  // Version 1 of results.csv: columns may be added, but none may go.
  const CsvTable table = read_csv(folder / "out/results.csv");
  for (const CsvColumn& promised : read_csv(source_path("validation/fixtures/results-v1.csv")).columns) {
    EXPECT_NE(table.find(promised.name), nullptr) << promised.name;
  }
  EXPECT_THAT(read_file(folder / "out/results.csv"), HasSubstr(",'=1+1,"));
  EXPECT_THAT(read_file(folder / "out/correlation.txt"), HasSubstr("f_collar = "));
  const std::string report = read_file(folder / "out/report.html");
  EXPECT_THAT(report, AllOf(HasSubstr("Nu against Re"), HasSubstr("bands: "), Not(HasSubstr("<b>"))));

  const std::string run_report = read_file(folder / "single/report.html");
  EXPECT_THAT(run_report,
              AllOf(HasSubstr("streamlines"), HasSubstr("Fin temperature"), HasSubstr("Residuals")));
}

TEST_F(SweepCommand, AfterAKillDoesOnlyTheRestAndWhatChanged) {
  write_study("[[series]]\nvary.reynolds = {from = 300, to = 700, count = 5}\n");
  Process first(command({"--jobs", "1"}));
  ASSERT_TRUE(first.runs_until([&] { return kept_cases().size() >= 2; }));
  first.send(SIGKILL);
  first.wait();
  const std::vector<std::filesystem::path> kept = kept_cases();
  const std::string whole = read_file(kept.front());
  std::filesystem::resize_file(kept.back(), 10);
  EXPECT_THAT(run_finflow(command()).err, HasSubstr(fmt::format("{} kept from before", kept.size() - 1)));
  EXPECT_EQ(read_file(kept.front()), whole);

  write_study("[[series]]\nvary.reynolds = [300, 400, 500, 600, 750]\n");
  EXPECT_THAT(run_finflow(command()).err, HasSubstr("4 kept from before, 1 to run"));
  EXPECT_THAT(column("re"), ElementsAre(300, 400, 500, 600, 750));
}

TEST_F(SweepCommand, AFailedCaseIsListedAndStaysOutOfTheFit) {
  write_study(four_cases + "[[series]]\nset.max_iterations = 1\nvary.reynolds = [450]\n");
  const Outcome outcome = run_finflow(command());
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, HasSubstr("reynolds = 450: not_converged"));
  EXPECT_THAT(column("nu").back(), IsNan());
  const auto law = json::parse(read_file(folder / "out/correlation.json"))["fits"][0];
  EXPECT_EQ(law["points"], 4);
  EXPECT_THAT(law["warnings"].dump(), HasSubstr("not_converged: line 6"));
  EXPECT_THAT(run_finflow(command({"--retry"})).err, HasSubstr("4 kept from before, 1 to run"));
}

TEST_F(SweepCommand, AStoredWarningKeepsItsCodeAndOneWithoutACodeItsText) {
  write_study("fit = []\n[[series]]\nvary.reynolds = [300]\n");
  const auto cell = [&](const char* name) {
    return read_csv(folder / "out/results.csv").at(name).cells.at(0);
  };
  EXPECT_THAT(Json::parse(run_finflow(command({"--json"})).out)["cases"][0],
              Reports("grid_too_coarse_for_re"));
  EXPECT_THAT(cell("warning_codes"), HasSubstr("grid_too_coarse_for_re"));

  // As release 0.3.0 stored it.
  Json stored = Json::parse(read_file(kept_cases().at(0)));
  stored.erase("diagnostics");
  stored.erase("advice_diagnostics");
  stored["warnings"] = {"a gap of 2 mm"};
  folder.write("out/cases/" + kept_cases().at(0).filename().string(), stored.dump());
  EXPECT_THAT(run_finflow(command({"--units", "us"})).err, HasSubstr("1 kept from before"));
  EXPECT_EQ(cell("warnings"), "a gap of 2 mm");
  EXPECT_THAT(read_file(folder / "out/report.html"), HasSubstr("a gap of 2 mm"));
}

TEST_F(SweepCommand, AFullDiskLosesNoEarlierResultAndAnOldFitIsPointedOut) {
  write_study(four_cases + "[[series]]\nset.max_iterations = 1\nvary.reynolds = [450]\n");
  ASSERT_EQ(run_finflow(command()).status, 3);
  const std::string table = read_file(folder / "out/results.csv");
  const std::string correlation = read_file(folder / "out/correlation.json");
  const auto expect_failure = [&](std::size_t room, const std::vector<std::string>& options) {
    const FileSizeLimit full_disk(room);
    const Outcome outcome = run_finflow(command(options));
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.err, HasSubstr("[cannot_write_file]"));
  };
  expect_failure(1000, {"--retry"});
  expect_failure(std::filesystem::file_size(folder / "out/report.html") / 2, {"--set", "title=Another"});
  EXPECT_EQ(read_file(folder / "out/results.csv"), table);
  EXPECT_EQ(read_file(folder / "out/correlation.json"), correlation);

  write_study("fit = []\n[[series]]\nset.max_iterations = 1\nvary.reynolds = [450]\n");
  const Outcome unfitted = run_finflow(command({"--json"}));
  EXPECT_THAT(unfitted.err, HasSubstr("1 kept from before"));
  EXPECT_EQ(diagnostic_in(Json::parse(unfitted.out), "correlation_left_from_before")["values"]["name"],
            "correlation");
}

TEST_F(SweepCommand, OnlyDifferentShardsShareAFolder) {
  write_study("[[series]]\nvary.reynolds = [300]\n");
  const auto is_refused = [&](const std::vector<std::string>& options) {
    const Outcome outcome = run_finflow(command(options));
    return outcome.status == 2 && outcome.err.find("[folder_in_use]") != std::string::npos;
  };
  {
    const OutputFolder whole_sweep(folder / "out");
    EXPECT_TRUE(is_refused({"--shard", "1/2"}));
  }
  write_study(
      "numerics.algorithm = 'simple'\nnumerics.tolerance = 1e-30\nnumerics.max_iterations = 1e8\n"
      "[[series]]\nvary.reynolds = [300]\n");
  const Process endless_shard(command({"--shard", "1/2", "--threads", "1"}));
  ASSERT_TRUE(endless_shard.runs_until([&] { return std::filesystem::exists(folder / "out/cases"); }));
  EXPECT_TRUE(is_refused({}));
  EXPECT_TRUE(is_refused({"--shard", "1/2"}));
  EXPECT_EQ(run_finflow(command({"--shard", "2/2"})).status, 0);
}

TEST_F(SweepCommand, ShardsRanksAndSeedsAgree) {
  write_study("[[series]]\nvary.reynolds = [300, 400]\n");
  for (const char* shard : {"1/2", "2/2"}) ASSERT_EQ(run_finflow(command({"--shard", shard})).status, 0);
  EXPECT_FALSE(std::filesystem::exists(folder / "out/results.csv"));
  EXPECT_THAT(run_finflow(command()).err, HasSubstr("2 kept from before, 0 to run"));

  ASSERT_EQ(run_finflow(command({}, "apart"), {.ranks = 2}).status, 0);
  expect_nu_as_in("apart");
  ASSERT_EQ(run_finflow(command({"--ranks-per-case", "2"}, "together"), {.ranks = 2}).status, 0);
  expect_nu_as_in("together");
  EXPECT_THAT(column("ranks", "together"), Each(2));

  ASSERT_EQ(run_finflow(command({"--set", "seed_from_neighbours=true", "--jobs", "1"}, "seeded")).status, 0);
  expect_nu_as_in("seeded");
  EXPECT_EQ(std::ranges::count(read_csv(folder / "seeded/results.csv").at("seeded_from").cells, ""), 1);
}

}  // namespace
}  // namespace finflow::test
