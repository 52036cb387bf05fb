#include <sstream>

#include "app/cli/console.hpp"
#include "report/run/result_json.hpp"
#include "report/run/run_page.hpp"
#include "report/table/rows.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

class Presentation : public testing::Test {
 protected:
  Presentation() {
    result.performance.nu = 26.45;
    result.performance.f_collar = 0.865;
  }
  [[nodiscard]] std::string summary() const {
    return terminal_text(run_page({resolved, result}, "", {}, {}));
  }
  [[nodiscard]] nlohmann::ordered_json json() const { return result_json({resolved, result}); }

  ResolvedCase resolved = read_case(Document::load(source_path("cases/xie2009/nominal.toml")));
  Result result;
};

TEST_F(Presentation, AnUnfinishedRunShowsNoFigures) {
  for (const Status status : {Status::not_converged, Status::diverged, Status::interrupted}) {
    result.status = status;
    EXPECT_THAT(summary(), AllOf(HasSubstr("no result"), Not(HasSubstr("26.45"))));
    EXPECT_TRUE(json().at("nu").is_null());
    EXPECT_EQ(json().at("last_iterate").at("nu"), 26.45);
  }
}

TEST_F(Presentation, AnUnsteadyRunShowsMeanAndAmplitude) {
  result.status = Status::unsteady;
  result.amplitudes = {.nu = 0.25, .f_collar = 0.012};
  EXPECT_THAT(summary(),
              AllOf(HasSubstr("UNSTEADY"), HasSubstr("26.45 +/- 0.25"), HasSubstr("0.8650 +/- 0.012")));
  EXPECT_EQ(json().at("status"), "unsteady");
  EXPECT_EQ(json().at("f_collar_amplitude"), 0.012);
}

TEST_F(Presentation, AGridStudySaysWhenItIsNotAsymptotic) {
  result.status = Status::converged;
  result.grid_study = {.nu = {{20, 24, 25}, 25, 0.5, 2.0, true}, .f_collar = {{1, 3, 2}, 2, 1, {}, false}};
  EXPECT_THAT(summary(), AllOf(HasSubstr("25.00 +/- 0.5 (2.0 %) observed order 2.00\n"),
                               HasSubstr("no observed order; not asymptotic")));
  EXPECT_EQ(json().at("nu_uncertainty"), 0.5);
  EXPECT_EQ(json().at("f_collar_extrapolated"), 2);
  EXPECT_TRUE(json().at("f_collar_observed_order").is_null());
}

TEST_F(Presentation, AStoredResultOfVersionOneIsReadWhole) {
  const Json stored = Json::parse(read_file(source_path("validation/fixtures/result-v1.json")));
  const SolvedCase run = read_result(stored);
  const Json written = result_json(run);
  for (const auto& [key, value] : stored.items()) {
    if (key != "case") {
      EXPECT_EQ(written.value(key, Json("missing")), value) << key;
    }
  }
  EXPECT_EQ(written.at("case").at("surface"), stored.at("case").at("surface"));
}

std::string progress_over_ten_seconds(int columns) {
  std::ostringstream stream;
  {
    ProgressLine line(stream, columns);
    for (int iteration = 1; iteration <= 1000; ++iteration) {
      line.show({.iteration = iteration, .cells = 5000, .seconds = iteration / 100.0});
    }
  }
  return stream.str();
}

TEST(ProgressLine, WritesFewPlainLinesToALog) {
  const std::string log = progress_over_ten_seconds(0);
  EXPECT_THAT(std::count(log.begin(), log.end(), '\n'), AllOf(testing::Ge(3), testing::Le(6)));
  EXPECT_EQ(log.find_first_of("\r\x1b"), std::string::npos);
}

TEST(ProgressLine, RedrawsOneLineOnATerminalAndErasesIt) {
  EXPECT_THAT(progress_over_ten_seconds(30),
              AllOf(HasSubstr("iteration"), Not(HasSubstr("\n")), Not(HasSubstr("residual")),
                    testing::EndsWith("\r\x1b[K")));
}

TEST(HistoryCsv, LeavesFiguresEmptyThatAStageDoesNotCompute) {
  EXPECT_THAT(table_csv(history_rows({{1, 80, Stage::flow, 0.5, 0.25, 1e-7, NAN, NAN, 0.865}})),
              testing::EndsWith("f_collar\n1,80,flow,0.5,0.25,1e-07,,,0.865\n"));
}

}  // namespace
}  // namespace finflow
