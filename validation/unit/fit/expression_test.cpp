#include "correlations/fit/expression.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <optional>

#include "report/fit/expression_text.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

double constant(const std::string& text) { return Expression(text).evaluate({}); }

TEST(Expression, FollowsTheUsualPrecedence) {
  EXPECT_EQ(constant("1 + 2*3"), 7);
  EXPECT_EQ(constant("8/4/2"), 1);
  EXPECT_EQ(constant("7-2-1"), 4);
  EXPECT_EQ(constant("2^3^2"), 512);
  EXPECT_EQ(constant("-2**2*3"), -12);
  EXPECT_EQ(constant("2^-1*4"), 2);
  EXPECT_EQ(constant("max(1, sqrt(9)) + cos(pi)"), 2);
  EXPECT_EQ(constant("1 > 2 and 1 > 2 or 2 >= 1 + 1"), 1);
  EXPECT_EQ(constant("0.1 + 0.2 <= 0.3"), 1);
}

TEST(Expression, BindsNamesInOrderOfAppearance) {
  const Expression group("order*fin_pitch_m/order^2");
  EXPECT_THAT(group.names(), ElementsAre("order", "fin_pitch_m"));
  EXPECT_EQ(group.evaluate(std::vector{4.0, 2.0}), 0.5);
}

TEST(Expression, RefusesMistakes) {
  for (const std::string& text :
       std::vector<std::string>{"", "a b", "(a", "a*", "2a", "foo(a)", "min(a)", "1<a<2", "a=1",
                                std::string(999, '(') + "a", std::string(3000, 'a')}) {
    EXPECT_THROW(Expression{text}, InputError) << text;
  }
}

TEST(Expression, RendersInEachNotation) {
  const Expression group("(rows + 1)^2/lambda");
  EXPECT_EQ(render(group, Notation::python), "(rows + 1)**2 / lambda_");
  EXPECT_EQ(render(group, Notation::c), "pow(rows + 1.0, 2.0) / lambda_");
  EXPECT_EQ(render(group, Notation::latex), R"(\frac{\left(N + 1\right)^{2}}{\mathrm{lambda}})");
  EXPECT_THAT(split_expression_list("a, max(b, c)"), ElementsAre("a", "max(b, c)"));
}

RC_GTEST_PROP(Expression, KeepsItsValueWhenRenderedWithFewerBrackets, ()) {
  std::string text = "2";
  double value = 2;
  for (int step = *rc::gen::inRange(0, 12); step > 0; --step) {
    const int number = *rc::gen::inRange(1, 4);
    const std::string digit = std::to_string(number);
    const std::string inner = "(" + text + ")";
    const std::vector<std::pair<std::string, double>> choices{{digit + "-" + inner, number - value},
                                                              {inner + "*" + digit, value * number},
                                                              {inner + "/" + digit, value / number},
                                                              {inner + "+" + digit, value + number},
                                                              {"-" + inner, -value},
                                                              {inner + "^" + digit, std::pow(value, number)}};
    std::tie(text, value) = *rc::gen::elementOf(choices);
  }
  RC_ASSERT(constant(text) == value);
  RC_ASSERT(constant(render(Expression(text), Notation::text)) == value);
}

RC_GTEST_PROP(Expression, AnyWordsAreRefusedOrKeepTheirMeaningWhenRendered, ()) {
  std::string text;
  for (int term = *rc::gen::inRange(0, 6); term > 0; --term) {
    text += *rc::gen::element<std::string>("a", "-a", "2.5", "(a", "a)", "sqrt(a)", "max(1,a", "") +
            *rc::gen::element<std::string>("+", "-", "*", "/", "^", "**", "<", " or ");
  }
  std::optional<Expression> typed;
  try {
    typed.emplace(text + "a", Place{"--power"});
  } catch (const InputError& error) {
    RC_ASSERT(error.diagnostic.place.file == "--power");
    return;
  }
  const double value = typed->evaluate(std::vector{1.5});
  const double again = Expression(render(*typed, Notation::text)).evaluate(std::vector{1.5});
  RC_ASSERT(value == again || (std::isnan(value) && std::isnan(again)));
}

}  // namespace
}  // namespace finflow
