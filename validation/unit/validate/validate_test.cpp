#include "mesh/surface/kinds.hpp"
#include "report/text/text.hpp"
#include "validation/suite/comparison.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/random_coils.hpp"
#include "validation/suite/report.hpp"
#include "validation/support/program.hpp"
#include "validation/support/test.hpp"

namespace finflow::validation {
namespace {

using nlohmann::json;

TEST(ValidateCommand, TheQuickSetPasses) {
  const TempFolder folder;
  const test::Outcome outcome = test::run_finflow({"validate", "--json", "-o", folder / "out"});
  const std::string tables = read_file(folder / "out/validation.md");
  EXPECT_EQ(outcome.status, 0) << tables << outcome.err;
  const json report = json::parse(outcome.out);
  EXPECT_EQ(report, json::parse(read_file(folder / "out/validation.json")));
  EXPECT_EQ(report.at("passed"), true);
  std::vector<std::string> groups;
  for (const json& check : report.at("checks")) {
    EXPECT_TRUE(check.at("result").is_number()) << check;
    if (groups.empty() || check.at("group") != groups.back()) groups.push_back(check.at("group"));
  }
  EXPECT_THAT(groups,
              ElementsAre("channel", "fin", "order", "cylinder", "time-order", "periodic", "nominal"));
  EXPECT_THAT(read_file(folder / "out/order.svg"), HasSubstr("<svg"));
  EXPECT_THAT(tables, AllOf(HasSubstr("| `cylinder` | all | 3 |"), HasSubstr("(order.svg)")));
}

TEST(ValidateCommand, FailsWhenASolveDoesNotConverge) {
  // These options make the coarse solve of the energy equation blow up.
  const test::Outcome outcome =
      test::run_finflow({"validate", "--only", "fin", "-energy_coarse_ksp_type", "richardson",
                         "-energy_coarse_ksp_richardson_scale", "1e20", "-energy_coarse_ksp_max_it", "1"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr(" none |"), HasSubstr("FAIL"), HasSubstr("2 failed (in fin)")));
}

TEST(ValidateCommand, SaysWhatItSkipsAndRefusesBadInputBeforeSolving) {
  const test::Outcome skipped = test::run_finflow({"validate", "--only", "kang"});
  EXPECT_EQ(skipped.status, 0);
  EXPECT_THAT(skipped.out, AllOf(HasSubstr("--data"), HasSubstr("skipped kang")));

  const test::Outcome misspelt = test::run_finflow({"validate", "--only", "fin,chanel"});
  EXPECT_EQ(misspelt.status, 2);
  EXPECT_THAT(misspelt.err, AllOf(HasSubstr("did you mean channel"), Not(HasSubstr("Running"))));
  EXPECT_THAT(thrown_by([] { return select_groups({"chanel"}, false); }),
              HasCode("unknown_validation_group"));

  const test::Outcome no_data = test::run_finflow({"validate", "--full", "--data", "nowhere"});
  EXPECT_EQ(no_data.status, 2);
  EXPECT_THAT(no_data.err, AllOf(HasSubstr("nowhere/kang1994"), Not(HasSubstr("Running"))));
}

TEST(Verdicts, AResultOutsideItsBandOrMissingFails) {
  EXPECT_EQ(verdict_of(within("", -50, -50.4, 0.01)), Verdict::pass);
  for (const double result : {49.4, 50.6, no_result}) {
    EXPECT_EQ(verdict_of(within("", 50, result, 0.01)), Verdict::fail);
  }
  EXPECT_EQ(verdict_of(at_least("", 60, 57, 57)), Verdict::pass);
  EXPECT_EQ(verdict_of(at_least("", 60, 56, 57)), Verdict::fail);
  EXPECT_EQ(verdict_of(at_most("", 0, 1, 0)), Verdict::fail);
  EXPECT_EQ(verdict_of({"", 50, 500}), Verdict::reported);
}

TEST(Verdicts, TheJsonReportHoldsFailuresAndNoMadeUpNumber) {
  const json report = json::parse(
      report_json({{"a", "", {{within("off", 50, 55, 0.01), within("lost", 50, no_result, 0.01)}}}}).dump());
  EXPECT_EQ(report.at("passed"), false);
  EXPECT_NEAR(report.at("checks").at(0).at("deviation").get<double>(), 0.1, 1e-12);
  EXPECT_TRUE(report.at("checks").at(1).at("result").is_null());
}

TEST(Verdicts, AComparisonWithoutABandFailsIfItsSolveDidNotConverge) {
  const CoilAnswer unsteady{.status = Status::unsteady, .note = "unsteady"};
  Comparison comparison("Source");
  comparison.add("Steady", 1000, {20, 1}, {30, 1}, "");
  comparison.add("Unsteady", 5000, {40, no_result}, {unsteady.nu, unsteady.f_collar}, unsteady.note);
  const std::vector<GroupReport> reports{{"a", "", findings_of({&comparison}, "a", "")}};
  EXPECT_EQ(count_verdicts(reports, Verdict::fail), 1);
  EXPECT_EQ(report_json(reports).at("passed"), false);
  EXPECT_THAT(results_page(reports),
              AllOf(HasSubstr("FAIL (unsteady)"), HasSubstr("| Source, Nu | 2 | none | none |"),
                    HasSubstr("| Source, f | 1 | 0.00 % | +0.00 % |")));
}

TEST(Verdicts, MissingDataAndRemarksAreShownAndDoNotFail) {
  const std::vector<GroupReport> reports{{"a",
                                          "",
                                          {.checks = {at_least("Converged", 60, 59, 57)},
                                           .skipped = Diagnostic("kang_data_not_given"_code),
                                           .remarks = {"Coil 7, unsteady"}}}};
  EXPECT_EQ(report_json(reports).at("passed"), true);
  EXPECT_EQ(report_json(reports).at("skipped").at(0).at("code"), "kang_data_not_given");
  EXPECT_EQ(report_json(reports).at("remarks").at(0).at("remark"), "Coil 7, unsteady");
  EXPECT_THAT(results_page(reports), AllOf(HasSubstr("| Converged "), HasSubstr("Coil 7, unsteady"),
                                           HasSubstr("--data"), HasSubstr("skipped part of a")));
}

TEST(Summary, GivesTheAbsoluteMeanAndTheSignedWorstAndLeavesOutLimits) {
  const Findings findings{{within("", 100, 110, 0.5), within("", 100, 70, 0.5), at_least("", 1, 2, 0.8)}};
  EXPECT_THAT(summary_table({{"a", "", findings}}),
              testing::EndsWith("\n| `a` | all | 2 | 20.00 % | -30.00 % |\n"));
}

TEST(Smoothness, AJumpStandsOutOfATrend) {
  const auto near = [](double value) { return DoubleNear(value, 1e-12); };
  EXPECT_THAT(detrended_steps({1, 2, 4 * 1.004, 8 * 1.004}),
              ElementsAre(near(0), near(std::log(1.004)), near(0)));
  EXPECT_THAT(detrended_steps({1, no_result, 4, 8}), Each(IsNan()));
}

TEST(RandomCoils, CanBeBuiltAndSpanTheStatedRanges) {
  std::vector<int> rows;
  std::vector<double> reynolds;
  for (const RandomCoil& coil : random_coils(60)) {
    EXPECT_FALSE(mesh::find_fault(staggered_surface(coil.drawing)));
    rows.push_back(coil.drawing.rows);
    reynolds.push_back(coil.reynolds);
  }
  EXPECT_EQ(std::ranges::min(rows), 1);
  EXPECT_EQ(std::ranges::max(rows), 12);
  EXPECT_NEAR(std::ranges::min(reynolds), 250, 50);
  EXPECT_NEAR(std::ranges::max(reynolds), 5500, 500);
}

TEST(RandomFormedFins, CanAllBeSimulatedAndRunOnlyByName) {
  using enum FormedFin;
  for (const FormedFin fin : {wavy, wavy_on_flat_tubes, louver, louver_on_flat_tubes, winglet}) {
    const std::vector<Case> coils = random_formed_fins(fin);
    EXPECT_EQ(coils.size(), 40);
    for (const Case& coil : coils) {
      mesh::Fault fault = mesh::find_fault(coil.surface);
      if (!fault) fault = mesh::kind_of(coil.surface).obstacle(coil.surface);
      EXPECT_EQ(fault ? fault->diagnostic.code.name : "", "");
    }
  }
  EXPECT_EQ(std::ranges::count(select_groups({}, true), "random-wavy", &Group::name), 0);
  EXPECT_EQ(select_groups({"random-wavy"}, false).size(), 1);
}

TEST(KangFits, NotesRuleFitsOutAndBadCellsAreNamed) {
  const TempFolder folder;
  const auto read = [&](const std::string& rows) {
    folder.write("kang1994_plain_fin_fits.csv",
                 "coil,N,Do_mm,Pt_mm,Pl_mm,Fp_mm,t_mm,Nu_coef,Nu_exp,fD_coef,fD_exp,note\n" + rows);
    return read_kang_fits(folder.path());
  };
  const std::vector<KangCoil> coils = read(
      "a,3,10,25,20,2,0.2,1,0.4,30,-0.5,\n"
      "b,3,10,25,20,2,0.2,1,0.4,30,-0.5,misprint; do not use fD\n"
      "c,3,10,25,20,2,0.2,1,0.4,30,-0.5,do not use\n");
  ASSERT_EQ(coils.size(), 3);
  EXPECT_DOUBLE_EQ(coils[0].surface.collar_diameter, 0.0104);
  EXPECT_EQ(coils[0].f.value_or(ReynoldsFit{}).exponent, -0.5);
  EXPECT_TRUE(coils[1].nu && !coils[1].f);
  EXPECT_TRUE(!coils[2].nu && !coils[2].f);
  const auto refusal_of = [&](const std::string& rows) { return thrown_by([&] { return read(rows); }); };
  const Diagnostic no_pitch = refusal_of("a,3,10,25,20,,0.2,1,0.4,30,-0.5,\n");
  EXPECT_THAT(no_pitch, HasCodeAt("measured_number_missing", "Fp_mm"));
  EXPECT_EQ(no_pitch.place.line, 2);
  EXPECT_THAT(refusal_of("a,2.5,10,25,20,2,0.2,1,0.4,30,-0.5,\n"), HasCodeAt("must_be_whole_number", "N"));
  const Diagnostic wide_tubes = refusal_of("a,3,30,25,20,2,0.2,1,0.4,30,-0.5,\n");
  EXPECT_THAT(wide_tubes, HasCode("measured_surface_impossible"));
  EXPECT_THAT(sentence(wide_tubes), HasSubstr("overlap"));
}

}  // namespace
}  // namespace finflow::validation
