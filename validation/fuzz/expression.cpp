#include "correlations/fit/expression.hpp"

#include <algorithm>
#include <cmath>

#include "report/fit/expression_text.hpp"
#include "validation/fuzz/check.hpp"

namespace finflow::fuzz {
namespace {

void check_expression(const Expression& expression) {
  for (const Notation notation : {Notation::latex, Notation::python, Notation::c}) {
    require(!render_as_base(expression, notation).empty(), "an expression can be written in every notation");
  }
  const std::string text = render(expression, Notation::text);
  // Rendering adds blanks and brackets, which may take the text past the limits.
  const auto levels = std::ranges::count_if(text, [](char c) { return c == '(' || c == '-' || c == '^'; });
  if (text.size() > Expression::max_length || 5 * levels > Expression::max_nesting) return;
  const Expression reread(text);
  require(reread.names() == expression.names(), "the rendered text has the same names");
  require(render(reread, Notation::text) == text, "rendering twice changes nothing");

  std::vector<double> values(expression.names().size());
  for (std::size_t name = 0; name < values.size(); ++name) values[name] = 0.7 + static_cast<double>(name);
  const double value = expression.evaluate(values);
  const double again = reread.evaluate(values);
  require(value == again || (std::isnan(value) && std::isnan(again)), "the rendered text has the same value");
}

}  // namespace

void check_input(std::string_view input) {
  for (const std::string& piece : split_expression_list(input)) {
    if (const auto expression = unless_refused([&] { return Expression(piece); })) {
      check_expression(*expression);
    }
  }
}

}  // namespace finflow::fuzz
