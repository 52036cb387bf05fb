#include <fmt/format.h>

#include "base/table/csv_table.hpp"
#include "correlations/fit/correlation.hpp"
#include "correlations/sources/sources.hpp"
#include "input/source/correlation_file.hpp"
#include "input/source/correlation_source.hpp"
#include "report/fit/fit_output.hpp"
#include "report/fit/formula.hpp"
#include "validation/support/surfaces.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

std::string stored_correlation() { return read_file(source_path("validation/fixtures/correlation-v1.json")); }

const mesh::SurfaceDimensions nominal_coil = test::paper_surface();

Prediction predicted_by(const std::string& file_text) {
  return predict(fitted_air_side(parse_correlation(file_text, "c.json"), nominal_coil, {}), nominal_coil,
                 {.re = 3000, .prandtl = 0.7});
}

// What a rating repeats of the warnings in a table of j = 1 / Re, whose last row has no j.
Diagnostics repeated_from_table(const std::string& header, const std::vector<std::string>& cells) {
  std::string csv = "re,j," + header + "\n";
  for (std::size_t n = 0; n < cells.size(); ++n)
    csv += fmt::format("{0},{1},{2}\n", 1000 * (n + 1), 1e-3 / static_cast<double>(n + 1), cells[n]);
  csv += "500,," + cells.front() + "\n";
  FittedLaw law =
      fit_table(parse_csv(csv, "t.csv"), {Expression("j"), {Expression("re")}, {.groups = {{"re", {}}}}, {}})
          .law;
  law.conditions["re_length"] = "reference";
  return predicted_by(correlation_text({"", {law}})).warnings;
}

TEST(Correlation, GivesJAndFanningFOfXiesEquations) {
  const Prediction air = predicted_by(stored_correlation());
  EXPECT_NEAR(air.j.value_or(0), 0.010254, 1e-6);
  EXPECT_NEAR(air.f_fanning.value_or(0), 0.076, 5e-4);
}

TEST(Correlation, NamesWhatIsOutOfRange) {
  const auto out_of_range = [](const mesh::SurfaceDimensions& surface, double re) {
    const SurfaceCorrelation law =
        load_air_side("correlation-v1.json", source_path("validation/fixtures"), surface, {});
    return predict(law, surface, {.re = re, .prandtl = 0.7}).out_of_range;
  };
  EXPECT_THAT(out_of_range(nominal_coil, 3000), IsEmpty());
  mesh::SurfaceDimensions surface = nominal_coil;
  surface.layout = mesh::TubeLayout::in_line;
  EXPECT_THAT(out_of_range(surface, 500), ElementsAre("layout", "re"));
}

TEST(Correlation, RepeatsEachKindOfItsRowsWarningsOnceButNotThoseAboutRealAir) {
  const std::string real_air = "hot,constant_properties_pressure_error";
  const std::string header = "warnings,warning_codes";
  EXPECT_THAT(repeated_from_table(header, {real_air, real_air, real_air}), IsEmpty());
  const Diagnostics alone = repeated_from_table(header, {real_air, "a; b,coarse", "other words,coarse"});
  ASSERT_THAT(alone, ElementsAre(HasCode("warnings_of_fitted_row")));
  EXPECT_EQ(datum_in(alone[0].details, "line"), Datum(3));
  EXPECT_EQ(datum_in(alone[0].details, "text"), Datum("a; b"));
  EXPECT_THAT(repeated_from_table(header, {real_air, real_air, real_air + "; coarse"}),
              ElementsAre(HasCode("warnings_of_fitted_row"), HasCode("rating_allows_for_real_air")));
}

TEST(Correlation, RepeatsTheWarningsOfATableWithoutCodes) {
  const Diagnostics repeated =
      repeated_from_table("warnings", {"constant properties are assumed", "off by 3 %", "off by 12.5 %"});
  ASSERT_THAT(repeated, ElementsAre(HasCode("warnings_of_fitted_row")));
  EXPECT_EQ(datum_in(repeated[0].details, "text"), Datum("off by 3 %"));
  EXPECT_THAT(repeated_from_table("warnings", {"", "", "constant properties are assumed; off by 3 %"}),
              ElementsAre(HasCode("warnings_of_fitted_row"), HasCode("rating_allows_for_real_air")));
  EXPECT_THAT(repeated_from_table("warnings", {"a", "b", "c", "d", "e", "f", "g"}),
              Contains(HasCode("fitted_rows_have_warnings")));
}

TEST(Correlation, AFileWithoutCodesWarnsARatingOfWhatMattersAndKeepsItsWords) {
  const std::vector<std::string> stored{
      "1 row left out, with the status diverged: line 11", "fin pitch is converted from mm to SI",
      "the table has warnings for 4 of the rows used",
      "first at line 2: constant properties are assumed, but at these temperatures real air would lose more",
      "first at line 3: the grid is coarse"};
  Json file = Json::parse(stored_correlation());
  file["fits"][0]["warnings"] = stored;
  file["fits"] = Json::array({file["fits"][0]});
  EXPECT_THAT(predicted_by(file.dump()).warnings,
              ElementsAre(quoted_text(stored.back()), HasCode("re_length_assumed")));
  const std::string rewritten = correlation_text(parse_correlation(file.dump(), ""));
  EXPECT_EQ(Json::parse(rewritten)["fits"][0]["warnings"], Json(stored));
  EXPECT_EQ(predicted_by(rewritten).warnings, predicted_by(file.dump()).warnings);
}

TEST(Correlation, TheLargeTubeLawKeepsItsStatedErrorsOnRunsThatItWasNotFittedTo) {
  const SurfaceCorrelation& law = named_correlation("finflow-large-tubes", {});
  const CsvTable runs = read_csv(source_path("cases/large-tubes/check.csv"));
  ASSERT_EQ(runs.rows(), 16);
  for (std::size_t run = 0; run < runs.rows(); ++run) {
    const auto of = [&](const char* column) { return runs.numbers(runs.at(column))[run]; };
    const mesh::SurfaceDimensions coil{.rows = static_cast<int>(of("rows")),
                                       .tube_diameter = of("tube_diameter_m"),
                                       .collar_diameter = of("collar_diameter_m"),
                                       .transverse_pitch = of("transverse_pitch_m"),
                                       .longitudinal_pitch = of("longitudinal_pitch_m"),
                                       .fin_pitch = of("fin_pitch_m"),
                                       .fin_thickness = of("fin_thickness_m"),
                                       .fin_conductivity = of("fin_conductivity_w_mk")};
    const Prediction found = predict(law, coil, {.re = of("re"), .prandtl = of("prandtl")});
    EXPECT_TRUE(found.in_range);
    const double f_total = of("f_fanning") * of("dp_total_pa") / of("dp_core_pa");
    EXPECT_NEAR(found.j.value_or(0) / of("j"), 1, law.doubts.j_error.value_or(0));
    EXPECT_NEAR(found.f_fanning.value_or(0) / f_total, 1, law.doubts.f_error.value_or(0));
  }
}

TEST(Correlation, TheLargeTubeLawWarnsNearTheTransition) {
  const auto warnings = [](double re) {
    return predict(named_correlation("finflow-large-tubes", {}), nominal_coil, {.re = re, .prandtl = 0.71})
        .warnings;
  };
  EXPECT_THAT(warnings(6000), ElementsAre(HasCode("large_tubes_in_transition")));
  EXPECT_THAT(warnings(20000), IsEmpty());
}

TEST(Correlation, TheSteadyLargeTubeLawLimitsDimensionsAndNotItsSums) {
  const SurfaceCorrelation& law = named_correlation("finflow-large-tubes-steady", {});
  EXPECT_THAT(predict(law, nominal_coil, {.re = 3000, .prandtl = 0.71}).warnings, IsEmpty());
  const std::vector<std::string> outside =
      predict(law, nominal_coil, {.re = 100, .prandtl = 0.71}).out_of_range;
  EXPECT_THAT(outside, Contains("re"));
  EXPECT_THAT(outside, Each(Not(HasSubstr("+"))));
}

TEST(Correlation, TermsAndBreaksSurviveRewriting) {
  const FittedCorrelation again =
      parse_correlation(correlation_text(parse_correlation(stored_correlation(), "")), "");
  const Variables values{{"a", 16}, {"b", std::exp(2)}};
  EXPECT_NEAR(again.laws.at(2).evaluate(values), 2 * 16 * 8, 1e-10);
  EXPECT_NEAR(again.laws.at(3).evaluate(values), 3 * 4 * 2, 1e-10);
  EXPECT_THAT(thrown_by([&] {
                return again.laws.at(2).evaluate({{"a", 1}});
              }),
              HasCodeAt("group_without_value", "curved"));
}

TEST(Correlation, IsWrittenOutAsFormulas) {
  const FittedCorrelation stored = parse_correlation(stored_correlation(), "");
  EXPECT_EQ(formula(stored.laws.at(3), Notation::text),
            "kinked = 3 * a^1   for a <= 4\nkinked = 6 * a^0.5   for a > 4");
  EXPECT_EQ(
      formula(stored.laws.at(3), Notation::c),
      "double kinked(double a) {\n  if (a > 4.0) return 6.0 * pow(a, 0.5);\n  return 3.0 * pow(a, 1.0);\n}");
  EXPECT_EQ(formula(stored.laws.at(2), Notation::python),
            "def curved(a, b):\n    x1 = math.log(a / 2)\n    x2 = math.log(b / 1)\n    S = (0.5 * x1 * x2)\n"
            "    return 2 * a**1 * b**0 * math.exp(S)");
  EXPECT_THAT(formula(stored.laws.at(0), Notation::latex),
              HasSubstr(R"(\mathrm{Re}^{0.3414} \, \left(\frac{N \cdot F_p}{D_o}\right)^{-0.165})"));
}

TEST(Correlation, RefusesDamagedAndNewerFiles) {
  for (const auto& [from, to] :
       std::vector<std::pair<std::string, std::string>>{{"\"format_version\": 1", "\"format_version\": 2"},
                                                        {"finflow-correlation", "other"},
                                                        {"[0.3414, ", "["},
                                                        {"[0, 1]", "[0, 2]"},
                                                        {"1.565", "\"x\""},
                                                        {"\"fits\": [", "\"fits\": "}}) {
    const bool is_newer = to.ends_with(": 2");
    std::string text = stored_correlation();
    text.replace(text.find(from), from.size(), to);
    EXPECT_THAT(thrown_by([&] { return parse_correlation(text, "c.json"); }),
                HasCode(is_newer ? "newer_format" : "invalid_correlation_file"))
        << to;
  }
}

// That of validation/fixtures/result-v1.json.
const mesh::SurfaceDimensions two_rows = test::paper_surface(2);

TEST(SimulatedSource, FollowsAPowerOfReBetweenRunsAndWarnsOfAGap) {
  const Diagnostic real_air{"constant_properties_wide_range"_code};
  const SurfaceCorrelation law =
      simulated_air_side({{two_rows, {.re = 4000, .prandtl = 0.7}, 0.01, 0.04},
                          {two_rows, {.re = 250, .prandtl = 0.7}, 0.04, 0.16, false, {{real_air}}}},
                         "curve", two_rows);
  const Prediction between = predict(law, two_rows, {.re = 1000, .prandtl = 0.7});
  EXPECT_NEAR(between.j.value_or(0), 0.02, 1e-14);
  EXPECT_NEAR(between.f_fanning.value_or(0), 0.08, 1e-14);
  EXPECT_THAT(between.warnings, ElementsAre(HasCode("gap_in_curve")));
  EXPECT_THAT(predict(law, two_rows, {.re = 4500, .prandtl = 0.7}).out_of_range, ElementsAre("re"));
}

TEST(SimulatedSource, RepeatsTheWarningsOfARunWithoutCodesOnceButNotThatAboutRealAir) {
  Json result = Json::parse(read_file(source_path("validation/fixtures/result-v1.json")));
  result["outlet_backflow"] = 0.1;
  result["warnings"] = {
      "constant properties are assumed, but real air would lose more", "the grid is coarse",
      "the wake reaches the outlet, so dp_total depends on the domain's length; dp_core does not"};
  const TempFolder folder;
  const SurfaceCorrelation law = load_air_side(folder.write("result.json", result.dump()), {}, two_rows, {});
  EXPECT_THAT(law.doubts.warnings,
              ElementsAre(quoted_text("the grid is coarse"), HasCode("wake_reaches_outlet"),
                          HasCode("source_is_uncertain")));
}

}  // namespace
}  // namespace finflow
