#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic/error.hpp"

namespace finflow {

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
