#include "report/text/text.hpp"
#include "validation/suite/comparison.hpp"
#include "validation/suite/report.hpp"
#include "validation/support/program.hpp"
#include "validation/support/test.hpp"

namespace finflow::validation {
namespace {

// Of a coil whose measured Nu is 40 and whose measured f is 0.625.
GroupReport compared_with_kang(double nu, double f = 0.5) {
  Comparison comparison("Kang", {"Nu", "f"}, Origin::data_file);
  comparison.add("Coil", 1000, {40, 0.625}, {nu, f}, "");
  return {"kang", "", findings_of({&comparison}, "kang", "")};
}

ValidationRecord record_of(const GroupReport& report) {
  return parse_validation_record(record_json({report}).dump());
}

Check guarded_nu(double nu, const ValidationRecord& record) {
  GroupReport report = compared_with_kang(nu);
  add_guard_bands(report, record);
  return report.findings.checks.front();
}

TEST(GuardBand, ADeviationThatHasGrownFails) {
  const ValidationRecord high = record_of(compared_with_kang(50));
  for (const double nu : {50.09, 50.0, 45.0, 39.93})
    EXPECT_EQ(verdict_of(guarded_nu(nu, high)), Verdict::pass) << nu;
  for (const double nu : {50.11, 39.91, no_result})
    EXPECT_EQ(verdict_of(guarded_nu(nu, high)), Verdict::fail) << nu;

  const ValidationRecord low = record_of(compared_with_kang(30));
  for (const double nu : {29.95, 40.07}) EXPECT_EQ(verdict_of(guarded_nu(nu, low)), Verdict::pass) << nu;
  for (const double nu : {29.93, 40.09}) EXPECT_EQ(verdict_of(guarded_nu(nu, low)), Verdict::fail) << nu;
}

TEST(GuardBand, AResultThatHasMovedShowsTheRecordedDeviation) {
  const ValidationRecord record = record_of(compared_with_kang(50));
  EXPECT_EQ(guarded_nu(50.05, record).note, "");
  EXPECT_EQ(guarded_nu(45, record).note, "+25.00 % on record");
}

TEST(GuardBand, AComparisonWithoutARecordedValueFailsEvenIfItIsExact) {
  EXPECT_EQ(verdict_of(guarded_nu(40, {})), Verdict::fail);
  EXPECT_EQ(verdict_of(guarded_nu(40, record_of(compared_with_kang(no_result)))), Verdict::fail);
  EXPECT_EQ(verdict_of(guarded_nu(40, {{"another group", "Kang, Nu", "Coil, Re 1000: Nu", 0}})),
            Verdict::fail);
}

TEST(GuardBand, TheProgramFailsACoilThatIsNotOnRecord) {
  const TempFolder folder;
  folder.write("kang1994_plain_fin_fits.csv",
               "coil,N,Do_mm,Pt_mm,Pl_mm,Fp_mm,t_mm,Nu_coef,Nu_exp,fD_coef,fD_exp\n"
               "new,1,20,40,30,1,0.2,1,0.4,30,-0.5\n");
  const test::Outcome outcome =
      test::run_finflow({"validate", "--only", "kang", "--data", folder.path(), "-o", folder / "out"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("not on record"), HasSubstr("0 passed, 12 failed")));
  const ValidationRecord written = parse_validation_record(read_file(folder / "out/validation_record.json"));
  ASSERT_EQ(written.size(), 12);
  for (const RecordedPoint& point : written) EXPECT_TRUE(std::isfinite(point.deviation)) << point.name;
}

TEST(ValidationRecord, NeitherItNorThePageQuotesTheMeasurements) {
  const GroupReport report = compared_with_kang(50);
  EXPECT_THAT(group_table(report), HasSubstr("0.625"));
  EXPECT_THAT(results_page({report}), AllOf(HasSubstr("-20.00 %"), Not(HasSubstr("0.625"))));
  EXPECT_EQ(
      record_json({report}).at("groups").at("kang").at("comparisons"),
      Json::parse(R"({"Kang, Nu": {"Coil, Re 1000: Nu": 0.25}, "Kang, f": {"Coil, Re 1000: f": -0.2}})"));
}

TEST(ValidationFinding, FollowsTheRecord) {
  const mesh::SurfaceDimensions plain = staggered_surface(nominal_drawing);
  ValidationRecord record = record_of(compared_with_kang(50));
  EXPECT_THAT(validation_finding(plain, record), HasCode("validated_plain_fins"));
  EXPECT_THAT(
      sentence(validation_finding(plain, record)),
      HasSubstr("Nu was off by 25 % on average (+25 to +25 %), and f by 20 % on average (-20 to -20 %)"));

  record.push_back({"kang", "Kang, Nu", "lower", -0.05});
  record.push_back({"kang", "Kang, Nu", "unsteady", no_result});
  record.push_back({"single-tube", "Kang, Nu", "of another group", 0.9});
  EXPECT_THAT(sentence(validation_finding(plain, record)),
              HasSubstr("Nu was off by 15 % on average (-5 to +25 %, without 1 unsolved point)"));
}

TEST(ValidationFinding, TheBuiltInRecordHasEveryFigure) {
  using enum mesh::TubeShape;
  for (const auto& [type, tubes] : {std::pair{"plain", round},
                                    {"plain", oblong},
                                    {"annular", round},
                                    {"offset-strip", flat},
                                    {"slit", round},
                                    {"wavy", round},
                                    {"wavy", flat},
                                    {"louver", round},
                                    {"louver", flat}}) {
    const Diagnostic finding = validation_finding({.type = type, .tube_shape = tubes});
    EXPECT_GE(finding.details.size(), 2) << type;
    for (const Entry& figure : finding.details) {
      const Diagnostic& deviation = std::get<std::vector<Diagnostic>>(figure.datum.value).front();
      EXPECT_GE(datum_in(deviation.details, "solved").number(), 2) << finding.code.name << ' ' << figure.name;
    }
  }
  EXPECT_THAT(validation_finding({.type = "winglet"}), HasCode("surface_not_validated"));
}

}  // namespace
}  // namespace finflow::validation
