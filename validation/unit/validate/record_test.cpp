#include "mesh/surface/parameters.hpp"
#include "report/text/text.hpp"
#include "validation/suite/coils.hpp"
#include "validation/suite/comparison.hpp"
#include "validation/suite/dice.hpp"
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

constexpr Drawing kang_drawing{3, 10.15, 25, 21.65, 2.6, 0.2, copper};

TEST(ValidationFinding, FollowsTheRecord) {
  const mesh::SurfaceDimensions plain = staggered_surface(kang_drawing);
  ValidationRecord record = record_of(compared_with_kang(50));
  EXPECT_THAT(validation_finding(plain, {2000}, record), HasCode("validated_here"));
  EXPECT_THAT(
      sentence(validation_finding(plain, {2000}, record)),
      HasSubstr("Nu was off by 25 % on average (+25 to +25 %), and f by 20 % on average (-20 to -20 %)"));

  record.push_back({"kang", "Kang, Nu", "lower", -0.05});
  record.push_back({"kang", "Kang, Nu", "unsteady", no_result});
  record.push_back({"single-tube", "Kang, Nu", "of another group", 0.9});
  EXPECT_THAT(sentence(validation_finding(plain, {2000}, record)),
              HasSubstr("Nu was off by 15 % on average (-5 to +25 %; 1 more point had no steady solution)"));
}

mesh::SurfaceDimensions formed(mesh::SurfaceDimensions surface, const char* type,
                               const std::map<std::string, double>& millimetres) {
  surface.type = type;
  for (const auto& [key, size] : millimetres) surface.parameters[key] = 1e-3 * size;
  return surface;
}

// One coil of each comparison in the suite, with a Re that it was run at.
std::vector<std::pair<mesh::SurfaceDimensions, double>> compared_coils() {
  mesh::SurfaceDimensions long_tubes =
      long_tube_surface({4, 3, 11, 27, 2.6, 0.1, copper}, mesh::TubeShape::oblong, 22);
  long_tubes.layout = mesh::TubeLayout::in_line;
  const mesh::SurfaceDimensions core = louver_surface({20, 2, 8.15, 1.4, 0.1, 1.7, 6.4, 23, aluminium});
  const mesh::SurfaceDimensions wide_core = louver_surface({20, 2, 10, 2.2, 0.2, 1.7, 6.4, 23, aluminium});
  const auto plate = [](int rows, double fin_pitch) {
    return staggered_surface({rows, 10.1, 25.4, 19.05, fin_pitch, 0.12, aluminium});
  };
  return {{staggered_surface(kang_drawing), 2000},
          {long_tubes, 1000},
          {annular_surface({4, 10.7, 24.8, 20.3, 2.9, 0.48, aluminium}, 22), 1400},
          {annular_surface({4, 15.9, 31.75, 27.5, 3.2, 0.4, aluminium}, 28.6), 2000},
          {strip_surface({6.35, 1.627, 0.1016, 3.175}), 500},
          {formed(plate(2, 1.8), "slit", {{"slit_pitch", 2.2}, {"slit_height", 0.99}}), 1000},
          {formed(plate(2, 2), "wavy", {{"wave_height", 1.5}, {"wave_length", 9.525}}), 600},
          {formed(plate(1, 1.8), "louver", {{"louver_pitch", 2.35}, {"louver_height", 1.07}}), 600},
          {formed(wide_core, "wavy", {{"wave_height", 2}, {"wave_length", 9.525}}), 500},
          {core, 527}};
}

TEST(ValidationFinding, TheBuiltInRecordHasEveryFigure) {
  const auto cause = [](const Datum& datum) {
    return std::get<std::vector<Diagnostic>>(datum.value).front();
  };
  for (const auto& [surface, re] : compared_coils()) {
    const Diagnostic claim = validation_finding(surface, {re});
    ASSERT_THAT(claim, HasCode("validated_here")) << surface.type;
    for (const Entry& figure : cause(datum_in(claim.details, "finding")).details)
      EXPECT_GE(datum_in(cause(figure.datum).details, "solved").number(), 2)
          << surface.type << ' ' << figure.name;
  }
  EXPECT_THAT(validation_finding({.type = "winglet"}, {1000}), HasCode("surface_not_validated"));
}

TEST(ValidationFinding, HasNoFigureForAnotherFlowOrFinPitchOrFeature) {
  Dice dice{1};
  for (const auto& [surface, re] : compared_coils()) {
    for (int draw = 0; draw < 10; ++draw) {
      const double factor = std::pow(dice.by_ratio(4, 8), draw % 2 == 0 ? 1 : -1);
      // Annular fins were compared over a factor of 16 in Re.
      const double flow_factor = surface.type == "annular" ? std::pow(factor, 3) : factor;
      EXPECT_THAT(validation_finding(surface, {re, re * flow_factor}), HasCode("validated_elsewhere"))
          << surface.type;
      for (const char* key : {"fin_pitch", "wave_height", "louver_pitch", "slit_height", "strip_length"}) {
        const mesh::Parameters own = mesh::parameters_of(surface);
        const auto parameter = std::ranges::find(own, key, &mesh::Parameter::key);
        if (parameter == own.end()) continue;
        mesh::SurfaceDimensions other = surface;
        parameter->set(other, factor * parameter->stored(surface).value());
        EXPECT_THAT(validation_finding(other, {re}), HasCode("validated_elsewhere"))
            << surface.type << ' ' << key;
      }
    }
  }
}

}  // namespace
}  // namespace finflow::validation
