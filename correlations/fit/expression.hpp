#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic/error.hpp"

namespace finflow {

// The vocabulary that the expression parser and its renderer share.
namespace grammar {

enum Precedence : int { disjunction = 1, conjunction, comparison, sum, product, sign, power, atom };

struct Operator {
  std::string_view symbol;
  int precedence;
  double (*apply)(double, double);
};

// Longer symbols come before their prefixes.
inline constexpr std::array<Operator, 13> operators{{
    {"or", disjunction, [](double a, double b) { return a != 0 || b != 0 ? 1.0 : 0.0; }},
    {"and", conjunction, [](double a, double b) { return a != 0 && b != 0 ? 1.0 : 0.0; }},
    // Comparisons forgive round-off, so that 0.004 is not above "4 mm".
    {"<=", comparison, [](double a, double b) { return a <= b + 1e-9 * std::abs(b) ? 1.0 : 0.0; }},
    {">=", comparison, [](double a, double b) { return a >= b - 1e-9 * std::abs(b) ? 1.0 : 0.0; }},
    {"==", comparison, [](double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(b) ? 1.0 : 0.0; }},
    {"!=", comparison, [](double a, double b) { return std::abs(a - b) > 1e-9 * std::abs(b) ? 1.0 : 0.0; }},
    {"<", comparison, [](double a, double b) { return a < b - 1e-9 * std::abs(b) ? 1.0 : 0.0; }},
    {">", comparison, [](double a, double b) { return a > b + 1e-9 * std::abs(b) ? 1.0 : 0.0; }},
    {"+", sum, [](double a, double b) { return a + b; }},
    {"-", sum, [](double a, double b) { return a - b; }},
    {"^", power, [](double a, double b) { return std::pow(a, b); }},
    {"*", product, [](double a, double b) { return a * b; }},
    {"/", product, [](double a, double b) { return a / b; }},
}};

struct Function {
  std::string_view name;
  int arguments;
  std::string_view python;
  std::string_view c;
  double (*apply)(double, double);
};

inline constexpr std::array<Function, 13> functions{{
    {"pi", 0, "math.pi", "3.141592653589793", [](double, double) { return std::acos(-1.0); }},
    {"sqrt", 1, "math.sqrt", "sqrt", [](double a, double) { return std::sqrt(a); }},
    {"exp", 1, "math.exp", "exp", [](double a, double) { return std::exp(a); }},
    {"ln", 1, "math.log", "log", [](double a, double) { return std::log(a); }},
    {"log", 1, "math.log", "log", [](double a, double) { return std::log(a); }},
    {"log10", 1, "math.log10", "log10", [](double a, double) { return std::log10(a); }},
    {"abs", 1, "math.fabs", "fabs", [](double a, double) { return std::abs(a); }},
    {"sin", 1, "math.sin", "sin", [](double a, double) { return std::sin(a); }},
    {"cos", 1, "math.cos", "cos", [](double a, double) { return std::cos(a); }},
    {"tan", 1, "math.tan", "tan", [](double a, double) { return std::tan(a); }},
    {"tanh", 1, "math.tanh", "tanh", [](double a, double) { return std::tanh(a); }},
    {"min", 2, "min", "fmin", [](double a, double b) { return std::min(a, b); }},
    {"max", 2, "max", "fmax", [](double a, double b) { return std::max(a, b); }},
}};

}  // namespace grammar

// Arithmetic on named values: + - * / ^, brackets, pi, the functions listed in
// docs/reference/sweeps-and-fits.md, and the comparisons, "and" and "or", which give 1 or 0.
class Expression {
 public:
  static constexpr std::size_t max_length = 2000;
  static constexpr int max_nesting = 50;

  // Throws InputError at `place`, with the position of the mistake.
  explicit Expression(std::string_view source, const Place& place = {});

  [[nodiscard]] const std::string& text() const { return text_; }

  // The names used, each once, in order of appearance.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  // `values` follow names().
  [[nodiscard]] double evaluate(std::span<const double> values) const;

  [[nodiscard]] bool is_sum() const;

  // The same but for blanks, needless brackets and letter case.
  [[nodiscard]] bool is_like(const Expression& other) const;

  enum class Kind : std::uint8_t { number, name, negation, binary, call };
  struct Node {
    Kind kind = Kind::number;
    double number = 0;
    std::size_t entry = 0;  // in names(), or in the table of operators or of functions
    std::size_t left = 0;
    std::size_t right = 0;

    bool operator==(const Node&) const = default;
  };

  // Operands come before their operator, and the root is last.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

 private:
  std::string text_;
  std::vector<std::string> names_;
  std::vector<Node> nodes_;
};

// Splits "a, max(b, c)" at the commas outside brackets, and trims the pieces.
std::vector<std::string> split_expression_list(std::string_view list);

}  // namespace finflow
