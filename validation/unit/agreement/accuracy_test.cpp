// Asking for an accuracy.

#include "postproc/performance/grid_error.hpp"
#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

using Accuracy = SmallCase;

TEST_F(Accuracy, AFitRecoversTheLimitOfASecondOrderMethod) {
  const auto value = [](double width) { return 20 + 3 * width * width; };
  const std::array<double, 3> widths{1, 0.7, 0.5};
  for (const ErrorRule& rule : {smooth_rule, sheared_rule, scattered_rule}) {
    EXPECT_NEAR(fit_grid_error({value(1), value(0.7), value(0.5)}, widths, rule, 1).extrapolated, 20, 1e-12);
    // Equal values on the finer grids are no proof, if the coarsest is off; nor are three.
    EXPECT_GT(fit_grid_error({21, 20, 20}, widths, rule, 1).uncertainty, 0.3);
    EXPECT_GT(fit_grid_error({20, 20, 20}, widths, rule, 1).uncertainty, 0.09);
  }
}

TEST_F(Accuracy, TheBarHoldsOpenFoamsAnswer) {
  const json result = json_of("run", nominal_case, {"method=accurate", "reynolds=1000"},
                              {"--accuracy", "2%", "--no-fields", "-o", folder / "run"});
  EXPECT_EQ(result["accuracy_met"], true);
  for (const auto& [figure, reference] : {std::pair<std::string, double>{"nu", 21.43}, {"f_collar", 1.364}}) {
    EXPECT_LE(ratio(result[figure + "_uncertainty"], result[figure]), 0.02);
    EXPECT_NEAR(result[figure], reference, result[figure + "_uncertainty"]);
    EXPECT_NEAR(ratio(result[figure], result[figure + "_extrapolated"]), 1, 1e-12);
  }
  EXPECT_EQ(result["warnings"], json::array());
  EXPECT_THAT(read_file(folder / "run/report.html"),
              AllOf(HasSubstr("Accuracy of 2 % met"), Not(HasSubstr("asymptotic"))));
}

// With coarse cells behind the tube, this coil's f is 5 to 10 % too high. The reference is OpenFOAM's.
TEST_F(Accuracy, TheWakeOfAWideGapIsResolvedOnEveryGrid) {
  const json result = json_of(
      "run", nominal_case,
      {"method=accurate", "reynolds=1500", "rows=1", "tube_diameter=15.9 mm", "transverse_pitch=38.1 mm",
       "longitudinal_pitch=33 mm", "fin_pitch=5 mm", "fin_thickness=0.25 mm", "fin_conductivity=50"},
      {"--accuracy", "3%", "--no-fields", "-o", folder / "run"});
  for (const json& on_grid : result.at("f_collar_by_grid")) EXPECT_NEAR(ratio(on_grid, 0.7825), 1, 0.025);
}

// Three coarse grids agree within 1 % here, but Nu passes 28.4 on six times the cells and is still rising.
TEST_F(Accuracy, CoarseGridsThatAgreeDoNotPassForADeepCoilsAnswer) {
  const json result =
      json_of("run", nominal_case,
              {"method=accurate", "reynolds=3428", "rows=6", "tube_diameter=19.75 mm",
               "transverse_pitch=38.5 mm", "longitudinal_pitch=35.25 mm", "fin_pitch=2.426 mm"},
              {"--accuracy", "6%", "--no-fields", "-o", folder / "run"});
  EXPECT_GT(result["nu"].get<double>() + result["nu_uncertainty"].get<double>(), 28.8);
}

TEST_F(Accuracy, ATargetOutOfReachSaysWhatItWouldTake) {
  const Outcome outcome = run({"accuracy=0.01%", "rows=1", "reynolds=300"});
  EXPECT_EQ(outcome.status, 3);
  const json result = json::parse(outcome.out);
  EXPECT_EQ(result["accuracy_met"], false);
  EXPECT_GT(ratio(result["f_collar_uncertainty"], result["f_collar"]), 1e-4);
  const json needs = diagnostic_in(result, "accuracy_out_of_reach").at("values");
  EXPECT_DOUBLE_EQ(needs.at("accuracy"), 1e-4);
  EXPECT_GT(needs.at("million_cells"), 1);
}

TEST_F(Accuracy, ASweepTakesItToo) {
  const std::string study =
      folder.write("study.toml", "base = '" + case_file + "'\n[[series]]\nvary.reynolds = [300, 400]\n");
  ASSERT_EQ(run_on("sweep", study, {}, {"-o", folder / "sweep", "--jobs", "1", "--accuracy", "3%"}).status,
            0);
  EXPECT_THAT(read_file(folder / "sweep/results.csv"),
              AllOf(HasSubstr("nu_uncertainty"), HasSubstr("accuracy_met"), HasSubstr("true")));
}

// The nominal coil is none of the cases that it was fitted to. The references are OpenFOAM's.
TEST_F(Accuracy, TheCataloguesOwnCorrelationsAreFoundByNameAndKnowTheirRanges) {
  // The short formula is up to 6 % from the steady runs that it was fitted to.
  for (const auto& [name, tolerance, too_fast] : {std::tuple{"finflow-large-tubes", 0.06, "reynolds=31000"},
                                                  {"finflow-large-tubes-steady", 0.03, "reynolds=5500"}}) {
    const auto at = [law = name](const char* reynolds) {
      return json_of("correlate", nominal_case, {reynolds}, {"--with", law}).at(0);
    };
    EXPECT_NEAR(ratio(at("reynolds=1000")["nu"], 21.43), 1, tolerance);
    EXPECT_NEAR(ratio(at("reynolds=3000")["nu"], 26.8), 1, tolerance);
    EXPECT_EQ(at("reynolds=3000")["in_range"], true);
    EXPECT_EQ(at("reynolds=3000")["warnings"], json::array());
    EXPECT_EQ(values_of(at("rows=periodic"), "periodic_taken_as_rows")["rows"], 6);
    EXPECT_EQ(at(too_fast)["in_range"], false);
    EXPECT_THAT(json_of("rate", nominal_coil, {}, {"--with", name}).dump(), HasSubstr(name));
  }
}

TEST_F(Accuracy, IsRefusedWhereItCannotHold) {
  expect_error(run({"accuracy=1"}), "accuracy_out_of_range");
  expect_error(run({"accuracy=1%", "method=paper"}), "accuracy_needs_default_method");
  expect_error(run({"accuracy=1%"}, {"--grid-study"}), "accuracy_with_grid_study");
}

}  // namespace
}  // namespace finflow::test
