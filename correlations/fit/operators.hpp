#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

// The vocabulary that the expression parser and its renderer share.
namespace finflow::grammar {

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

}  // namespace finflow::grammar
