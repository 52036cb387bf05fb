// Here the caller starts MPI. The install test has a caller that knows nothing of it.
#include <gmock/gmock.h>
#include <mpi.h>

#include <cmath>
#include <finflow.hpp>
#include <nlohmann/json.hpp>

#include "validation/support/program.hpp"

namespace finflow::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class Library : public testing::Test {
 protected:
  static void SetUpTestSuite() { MPI_Init(nullptr, nullptr); }
  static void TearDownTestSuite() { MPI_Finalize(); }

  const std::string coil = source_path("cases/plain-fin/heating-coil.toml");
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

}  // namespace
}  // namespace finflow::test
