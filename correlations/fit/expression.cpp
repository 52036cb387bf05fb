#include "correlations/fit/expression.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "base/io/words.hpp"
#include "base/table/number.hpp"

namespace finflow {
namespace {

bool starts_a_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || static_cast<unsigned char>(c) > 127;
}
bool continues_a_name(char c) { return starts_a_name(c) || (c >= '0' && c <= '9'); }

// Precedence climbing. Each method leaves its result as the last node and returns that node's index.
class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, const Place& place, std::vector<std::string>& names,
                   std::vector<Expression::Node>& nodes)
      : text_(text), rest_(text), place_(place), names_(names), nodes_(nodes) {}

  void parse() {
    operand_chain(grammar::disjunction, 0);
    if (!trim_blanks(rest_).empty()) fail({"expected_operator"_code});
  }

 private:
  using Kind = Expression::Kind;

  [[noreturn]] void fail(const Diagnostic& mistake) const {
    throw InputError(place_, "mistake_in_expression"_code,
                     {{"expression", text_}, {"mistake", mistake}, {"rest", rest_}});
  }

  std::size_t add(const Expression::Node& node) {
    nodes_.push_back(node);
    return nodes_.size() - 1;
  }

  bool accept(std::string_view token) {
    rest_ = trim_blanks(rest_);
    if (!rest_.starts_with(token)) return false;
    if (starts_a_name(token.front()) && rest_.size() > token.size() &&
        continues_a_name(rest_[token.size()])) {
      return false;
    }
    rest_.remove_prefix(token.size());
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) fail({"expected_token"_code, {{"token", token}}});
  }

  // NOLINTBEGIN(misc-no-recursion): the depth is capped at max_nesting.
  std::size_t operand_chain(int weakest, int depth) {
    if (depth > Expression::max_nesting) {
      fail({"expression_too_deep"_code, {{"most", Expression::max_nesting}}});
    }
    std::size_t left = operand(depth);
    for (std::size_t entry = 0; entry < grammar::operators.size();) {
      const grammar::Operator& binary = grammar::operators[entry];
      const bool is_power = binary.precedence == grammar::power;
      if (binary.precedence < weakest || !(accept(binary.symbol) || (is_power && accept("**")))) {
        ++entry;
        continue;
      }
      const std::size_t right = operand_chain(is_power ? grammar::power : binary.precedence + 1, depth + 1);
      left = add({.kind = Kind::binary, .entry = entry, .left = left, .right = right});
      if (binary.precedence == grammar::comparison && (accept("<") || accept(">"))) {
        fail({"comparisons_chained"_code});
      }
      entry = 0;
    }
    return left;
  }

  std::size_t operand(int depth) {
    if (accept("-")) return add({.kind = Kind::negation, .left = operand_chain(grammar::sign, depth + 1)});
    if (accept("+")) return operand_chain(grammar::sign, depth + 1);
    if (accept("(")) {
      const std::size_t inner = operand_chain(grammar::disjunction, depth + 1);
      expect(")");
      return inner;
    }
    if (!rest_.empty() && starts_a_name(rest_.front())) return name_or_call(depth);
    double number = 0;
    const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), number);
    if (error != std::errc()) fail({"expected_operand"_code});
    rest_ = std::string_view(end, rest_.end());
    return add({.kind = Kind::number, .number = number});
  }

  std::size_t name_or_call(int depth) {
    const std::string name(rest_.begin(), std::ranges::find_if_not(rest_, continues_a_name));
    rest_.remove_prefix(name.size());
    if (name != "pi" && !accept("(")) {
      const auto entry = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
      if (entry == names_.size()) names_.push_back(name);
      return add({.kind = Kind::name, .entry = entry});
    }
    const auto* function = std::ranges::find(grammar::functions, name, &grammar::Function::name);
    if (function == grammar::functions.end()) {
      std::vector<std::string> known;
      for (const grammar::Function& one : grammar::functions) {
        if (one.arguments > 0) known.emplace_back(one.name);
      }
      fail({"unknown_function"_code, {{"name", name}, {"known", known}}});
    }
    Expression::Node call{.kind = Kind::call,
                          .entry = static_cast<std::size_t>(function - grammar::functions.begin())};
    if (function->arguments == 0) return add(call);
    call.left = call.right = operand_chain(grammar::disjunction, depth + 1);
    if (function->arguments == 2) {
      expect(",");
      call.right = operand_chain(grammar::disjunction, depth + 1);
    }
    expect(")");
    return add(call);
  }
  // NOLINTEND(misc-no-recursion)

  std::string_view text_;
  std::string_view rest_;
  const Place& place_;
  std::vector<std::string>& names_;
  std::vector<Expression::Node>& nodes_;
};

}  // namespace

Expression::Expression(std::string_view source, const Place& place) : text_(trim_blanks(source)) {
  if (text_.size() > max_length)
    throw InputError(place, "expression_too_long"_code, {{"length", text_.size()}, {"most", max_length}});
  ExpressionParser(text_, place, names_, nodes_).parse();
}

bool Expression::is_sum() const {
  const Node& root = nodes_.back();
  return root.kind == Kind::binary && grammar::operators[root.entry].precedence == grammar::sum;
}

bool Expression::is_like(const Expression& other) const {
  return nodes_ == other.nodes_ && std::ranges::equal(names_, other.names_, {}, lower_case, lower_case);
}

double Expression::evaluate(std::span<const double> values) const {
  thread_local std::vector<double> results;
  results.assign(nodes_.size(), 0);
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    const Node& node = nodes_[i];
    const double left = results[node.left];
    const double right = results[node.right];
    switch (node.kind) {
      case Kind::number:
        results[i] = node.number;
        break;
      case Kind::name:
        results[i] = values[node.entry];
        break;
      case Kind::negation:
        results[i] = -left;
        break;
      case Kind::binary:
        results[i] = grammar::operators[node.entry].apply(left, right);
        break;
      case Kind::call:
        results[i] = grammar::functions[node.entry].apply(left, right);
        break;
    }
    // A later comparison or min() would otherwise hide it.
    if (std::isnan(results[i])) return std::numeric_limits<double>::quiet_NaN();
  }
  return results.back();
}

std::vector<std::string> split_expression_list(std::string_view list) {
  std::vector<std::string> pieces(1);
  int depth = 0;
  for (const char c : list) {
    if (c == '(') ++depth;
    if (c == ')') --depth;
    if (c == ',' && depth == 0) {
      pieces.emplace_back();
    } else {
      pieces.back() += c;
    }
  }
  for (std::string& piece : pieces) piece = std::string(trim_blanks(piece));
  return pieces;
}

}  // namespace finflow
