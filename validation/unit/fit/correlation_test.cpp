#include "correlations/fit/correlation.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "input/source/correlation_source.hpp"
#include "report/fit/fit_output.hpp"
#include "report/fit/formula.hpp"
#include "validation/support/files.hpp"

namespace finflow {
namespace {

using testing::HasSubstr;

std::string stored_correlation() {
  return test::read_file(test::source_path("validation/fixtures/correlation-v1.json"));
}

const mesh::SurfaceDimensions nominal_coil{.rows = 3,
                                           .tube_diameter = 0.018,
                                           .collar_diameter = 0.0186,
                                           .transverse_pitch = 0.042,
                                           .longitudinal_pitch = 0.034,
                                           .fin_pitch = 0.003,
                                           .fin_thickness = 0.0003,
                                           .fin_conductivity = 398};

TEST(Correlation, GivesJAndFanningFOfXiesEquations) {
  const FittedAirSide air = predict_air_side(parse_correlation(stored_correlation(), "c.json"), nominal_coil,
                                             {{"re", 3000},
                                              {"prandtl", 0.7},
                                              {"rows", 3},
                                              {"tube_diameter_m", 0.018},
                                              {"fin_pitch_m", 0.003},
                                              {"transverse_pitch_m", 0.042},
                                              {"longitudinal_pitch_m", 0.034}});
  EXPECT_NEAR(air.j.value_or(0), 0.010254, 1e-6);
  EXPECT_NEAR(air.f_fanning.value_or(0), 0.076, 5e-4);
}

TEST(Correlation, NamesWhatIsOutOfRange) {
  const auto out_of_range = [](const mesh::SurfaceDimensions& surface, double re) {
    const SurfaceCorrelation law =
        load_air_side("correlation-v1.json", test::source_path("validation/fixtures"), surface, {});
    return predict(law, surface, {.re = re, .prandtl = 0.7}).out_of_range;
  };
  EXPECT_THAT(out_of_range(nominal_coil, 3000), testing::IsEmpty());
  mesh::SurfaceDimensions surface = nominal_coil;
  surface.layout = mesh::TubeLayout::in_line;
  EXPECT_THAT(out_of_range(surface, 500), testing::ElementsAre("layout", "re"));
}

TEST(Correlation, TermsAndBreaksSurviveRewriting) {
  const FittedCorrelation again =
      parse_correlation(correlation_text(parse_correlation(stored_correlation(), "")), "");
  const Variables values{{"a", 16}, {"b", std::exp(2)}};
  EXPECT_NEAR(again.laws.at(2).evaluate(values), 2 * 16 * 8, 1e-10);
  EXPECT_NEAR(again.laws.at(3).evaluate(values), 3 * 4 * 2, 1e-10);
  EXPECT_THROW((void)again.laws.at(2).evaluate({{"a", 1}}), InputError);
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
    std::string text = stored_correlation();
    text.replace(text.find(from), from.size(), to);
    EXPECT_THROW(parse_correlation(text, "c.json"), InputError) << to;
  }
}

}  // namespace
}  // namespace finflow
