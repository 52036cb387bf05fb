#include <fmt/format.h>

#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

class FitCommand : public testing::Test {
 protected:
  // Lines 2 to 10 follow Xie's Eq. 34 at one tube pitch, and f = 2 / sqrt(Re).
  static std::string exact_rows(double scale = 1) {
    std::string text = "status,Re,rows,fin pitch [mm],tube_diameter_m,Nu,f\n";
    for (const int re : {1000, 3000, 6000}) {
      for (const int rows : {2, 4, 7}) {
        text += fmt::format("converged,{},{},3,0.018,{},{}\n", re, rows,
                            scale * 1.565 * std::pow(re, 0.3414) * std::pow(rows / 6.0, -0.165),
                            2 / std::sqrt(re));
      }
    }
    return text;
  }

  Outcome fit(const std::string& csv, const Words& options) {
    return run_finflow(Words{"fit", folder.write("données 1.csv", csv), "-o", folder / "out", "--json"} +
                       options);
  }

  TempFolder folder;
  const std::vector<std::string> xie_form{"--response", "nu", "--power",
                                          "re,rows*fin_pitch_m/tube_diameter_m"};
};

TEST_F(FitCommand, TakesPeriodicCoilsAndTheDimensionsOfOtherSurfaces) {
  // Nu = Re^0.5 times the fin diameter.
  const Outcome outcome =
      fit("re,rows,fin_diameter_m,nu\n100,periodic,0.1,1\n400,periodic,0.1,2\n"
          "100,periodic,0.3,3\n900,periodic,0.2,6\n",
          {"--response", "nu"});
  const json law = answer_of(outcome);
  EXPECT_THAT(law["exponents"].get<std::vector<double>>(), Pointwise(DoubleNear(1e-9), {0.5, 1.0}));
  EXPECT_FALSE(law["valid_range"].contains("rows"));
  EXPECT_THAT(law, Reports("data_of_periodic_coils"));
}

TEST_F(FitCommand, RecoversAKnownLawAndListsTheRowsLeftOut) {
  const Outcome outcome =
      fit(exact_rows() + "diverged,2000,3,3,0.018,99,1\nconverged,2000,3,3,0.018,,1\n", xie_form);
  const json law = answer_of(outcome);
  EXPECT_NEAR(law["coefficient"].get<double>(), 1.565, 1e-9);
  EXPECT_NEAR(law["exponents"][0].get<double>(), 0.3414, 1e-9);
  EXPECT_NEAR(law["exponents"][1].get<double>(), -0.165, 1e-9);
  EXPECT_LT(law["max_deviation"].get<double>(), 1e-9);
  EXPECT_EQ(law["valid_range"]["re"], json({1000, 6000}));
  EXPECT_THAT(law["warnings"].dump(), HasSubstr("status diverged: line 11"));
  const json& incomplete = law["diagnostics"].back()["values"];
  EXPECT_EQ(incomplete["reason"][0]["code"], "row_without_value");
  EXPECT_EQ(incomplete["reason"][0]["values"]["column"], "nu");
  EXPECT_EQ(incomplete["lines"][0]["values"]["lines"], json({12}));
}

TEST_F(FitCommand, KeepsTwoResponsesInOneFileAndTestsThemOnOtherData) {
  ASSERT_EQ(fit(exact_rows(), xie_form).status, 0);
  ASSERT_EQ(fit(exact_rows(), {"--response", "f", "--power", "re", "--fix", "re=-1/2"}).status, 0);
  const Outcome outcome = run_finflow({"fit", folder.write("other.csv", exact_rows(1.25)), "--test",
                                       folder / "out/correlation.json", "--json"});
  const auto law = json::parse(outcome.out);
  EXPECT_NEAR(law[0]["max_deviation"].get<double>(), 0, 1e-9);
  EXPECT_EQ(law[1]["response"], "nu");
  EXPECT_NEAR(law[1]["bias"].get<double>(), -0.2, 1e-9);
}

TEST_F(FitCommand, NamesTheRowOfANonPositiveValueUntilItIsLeftOut) {
  const std::string csv = exact_rows() + "converged,500,3,3,0.018,-1,1\n";
  expect_refusal(fit(csv, xie_form), "données 1.csv:11: nu: is -1");
  expect_error(fit(csv, xie_form), "value_unfit_for_power_law");
  EXPECT_EQ(fit(csv, {"--response", "nu", "--where", "re >= 1000"}).status, 0);
}

TEST_F(FitCommand, WritesTheFormulaAndItsAccuracyInEveryForm) {
  const Outcome outcome = run_finflow({"fit", folder.write("data.csv", exact_rows()), "-o", folder / "out",
                                       "--response", "f", "--power", "re"});
  const std::string latex = read_file(folder / "out/correlation.tex");
  EXPECT_THAT(outcome.out, HasSubstr("f = 2 * re^-0.5\n"));
  EXPECT_THAT(latex, HasSubstr("%   1000 <= re <= 6000\n"));
  EXPECT_THAT(latex, HasSubstr(R"(f &= 2 \, \mathrm{Re}^{-0.5})"));
  EXPECT_THAT(latex, HasSubstr(R"(exponent of \(\mathrm{Re}\) & $-$0.5 &)"));
  EXPECT_THAT(latex, HasSubstr(R"(\(\mathrm{Re}\) & Reynolds number &  & 1000 & 6000)"));
  // For print, each colour is a grey.
  const std::string figure = read_file(folder / "out/correlation-figures/parity-f.svg");
  EXPECT_THAT(figure, AllOf(HasSubstr(R"(width="85.0mm")"), HasSubstr("#000000"), Not(HasSubstr("#0072b2"))));
  for (const std::string& text : {outcome.out, latex, read_file(folder / "out/correlation.html")})
    EXPECT_THAT(text, HasSubstr("cross-validated, leave-one-out"));
}

TEST_F(FitCommand, LeavesAFileOfAnotherKindAlone) {
  std::filesystem::create_directory(folder / "out");
  const std::string other = folder.write("out/correlation.json", "{\"mine\": 1}");
  EXPECT_EQ(fit(exact_rows(), xie_form).status, 2);
  EXPECT_EQ(read_file(other), "{\"mine\": 1}");
}

}  // namespace
}  // namespace finflow::test
