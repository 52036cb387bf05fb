#include "correlations/fit/regression.hpp"

#include <functional>
#include <random>

#include "validation/support/test.hpp"

namespace finflow {
namespace {

// Logarithms of `count` points, with each of three groups anywhere from 1/e to e.
LogSamples scattered(int count, double noise, const std::function<double(double, double, double)>& log_law) {
  std::mt19937 random(count);
  const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max() * 2 - 1; };
  LogSamples samples{.groups = DataColumns(3), .response = {}};
  for (int i = 0; i < count; ++i) {
    for (DataColumn& group : samples.groups) group.push_back(uniform());
    samples.response.push_back(log_law(samples.groups[0][i], samples.groups[1][i], samples.groups[2][i]) +
                               noise * uniform());
  }
  return samples;
}

RegressionModel three_groups(FitForm form) {
  return {.form = form, .groups = {{"a", {}}, {"b", {}}, {"c", {}}}};
}

Diagnostic regression_refusal(const RegressionModel& model, const LogSamples& samples) {
  return thrown_by([&] { return regress(model, samples); });
}

// Anscombe (1973), first set: y = 3.00 + 0.500 x, with a standard error of 0.118 in the slope.
const LogSamples anscombe{.groups = {{10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5}},
                          .response = {8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68}};

TEST(Regression, MatchesAnscombesLineAndItsStandardError) {
  const Regression fit = regress({.groups = {{"x", {}}}}, anscombe);
  EXPECT_NEAR(std::log(fit.law.coefficient), 3.00, 0.005);
  EXPECT_NEAR(fit.law.exponents[0], 0.500, 0.0005);
  constexpr double student_t_at_9 = 2.262;
  EXPECT_NEAR((fit.intervals.exponents[0].high - fit.law.exponents[0]) / student_t_at_9, 0.118, 0.0005);
}

TEST(Regression, LeaveOneOutErrorEqualsRefittingWithoutEachPoint) {
  const RegressionModel model{.groups = {{"x", {}}}};
  double sum = 0;
  for (int left_out = 0; left_out < 11; ++left_out) {
    LogSamples rest = anscombe;
    rest.groups[0].erase(rest.groups[0].begin() + left_out);
    rest.response.erase(rest.response.begin() + left_out);
    sum += std::abs(std::expm1(log_ratios(regress(model, rest).law, anscombe)[left_out]));
  }
  EXPECT_NEAR(regress(model, anscombe).cross_validated.mean, sum / 11, 1e-10);
}

TEST(Regression, SummarisesDeviations) {
  const Deviations summary =
      summarise_deviations(std::vector{std::log(1.02), std::log(0.92), std::log(1.12), std::log(0.8)});
  EXPECT_NEAR(summary.mean, 0.105, 1e-12);
  EXPECT_NEAR(summary.max, 0.2, 1e-12);
  EXPECT_NEAR(summary.bias, -0.035, 1e-12);
  EXPECT_EQ(summary.within_5_percent, 0.25);
  EXPECT_EQ(summary.within_10_percent, 0.5);
  EXPECT_EQ(summary.within_15_percent, 0.75);
}

TEST(Regression, AFixedExponentLetsAConstantGroupIn) {
  LogSamples samples = scattered(20, 0, [](double a, double b, double) { return 0.6 * a - 0.3 * b; });
  samples.groups[2].assign(20, std::log(0.7));
  RegressionModel model = three_groups(FitForm::power);
  const Diagnostic refusal = regression_refusal(model, samples);
  EXPECT_THAT(refusal, HasCode("group_constant"));
  EXPECT_EQ(datum_in(refusal.details, "group"), Datum("c"));
  EXPECT_NEAR(datum_in(refusal.details, "value").number(), 0.7, 1e-12);
  model.groups[2].fixed_exponent = 0.33;
  const PowerLaw law = regress(model, samples).law;
  EXPECT_NEAR(law.coefficient, std::pow(0.7, -0.33), 1e-12);
  EXPECT_THAT(law.exponents, Pointwise(DoubleNear(1e-12), {0.6, -0.3, 0.33}));
}

TEST(Regression, NamesCollinearGroupsAndCountsPoints) {
  const auto law = [](double a, double, double) { return a; };
  LogSamples samples = scattered(20, 0.01, law);
  for (int i = 0; i < 20; ++i) samples.groups[2][i] = 1 + 2 * samples.groups[1][i];
  EXPECT_EQ(
      regression_refusal(three_groups(FitForm::power), samples),
      Diagnostic("groups_collinear"_code, {{"group", "c"}, {"partners", std::vector<std::string>{"b"}}}));
  EXPECT_EQ(regression_refusal(three_groups(FitForm::power), scattered(4, 0, law)),
            Diagnostic("too_few_points_to_fit"_code, {{"points", 4}, {"unknowns", 4}, {"least", 5}}));
}

TEST(Regression, FindsWhereKangsBranchesMeet) {
  LogSamples samples{.groups = DataColumns(1), .response = {}};
  for (const double gz : {3, 4, 5, 7, 9, 14, 20, 35, 60, 90, 135}) {
    samples.groups[0].push_back(std::log(gz));
    samples.response.push_back(std::log(gz < 10 ? 0.157 * gz : 0.388 * std::pow(gz, 0.6)));
  }
  const Regression fit = regress({.form = FitForm::two_branch, .groups = {{"gz", {}}}}, samples);
  const BranchPoint branch = fit.law.branch.value_or(BranchPoint{});
  EXPECT_NEAR(branch.at, std::pow(0.388 / 0.157, 1 / 0.4), 1e-4);
  EXPECT_NEAR(fit.law.coefficient, 0.157, 1e-6);
  EXPECT_NEAR(fit.law.coefficient_above(), 0.388, 1e-6);
  EXPECT_NEAR(branch.exponent_above, 0.6, 1e-6);
  EXPECT_THAT(fit.warnings, IsEmpty());
}

TEST(Regression, TheIntervalOfABreakIsNarrowAndMostlyCoversIt) {
  int covered = 0;
  const auto law = [](double a, double b, double) { return b + a - 0.5 * std::max(0.0, a - 0.2); };
  for (int count = 201; count <= 240; ++count) {
    const Interval at =
        regress(three_groups(FitForm::two_branch), scattered(count, 0.05, law)).intervals.branch_at;
    covered += at.low < std::exp(0.2) && std::exp(0.2) < at.high && at.high / at.low < 1.2 ? 1 : 0;
  }
  EXPECT_GE(covered, 34);  // 38 expected, with a standard deviation of 1.4
}

TEST(Regression, TheAutomaticFormFindsTheTermsThatAreThere) {
  const auto law = [](double a, double b, double c) {
    return 0.3 * a - 0.2 * c + 0.1 * a * a - 0.15 * a * b;
  };
  const Regression fit = regress(three_groups(FitForm::automatic), scattered(60, 0.01, law));
  ASSERT_EQ(fit.law.terms.size(), 2);
  EXPECT_THAT(fit.law.terms[0].groups, ElementsAre(0, 0));
  EXPECT_THAT(fit.law.terms[1].groups, ElementsAre(0, 1));
  EXPECT_LT(summarise_deviations(log_ratios(fit.law, scattered(100, 0, law))).max, 0.01);
}

TEST(Regression, TheAutomaticFormDoesNotFitNoise) {
  const Regression fit = regress(three_groups(FitForm::automatic),
                                 scattered(80, 0.1, [](double a, double b, double) { return a - b; }));
  EXPECT_THAT(fit.law.terms, IsEmpty());
  EXPECT_GT(fit.cross_validated.mean, fit.fitted.mean);
}

}  // namespace
}  // namespace finflow
