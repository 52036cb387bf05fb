#pragma once

#include <cstdint>
#include <string>

#include "correlations/fit/expression.hpp"

namespace finflow {

enum class Notation : std::uint8_t { text, latex, python, c };

std::string render(const Expression& expression, Notation notation);

// As mathematics within a text of a page that is rendered as LaTeX.
std::string inline_latex(const Expression& expression);

// In brackets unless it can be the base of a power as it stands.
std::string render_as_base(const Expression& expression, Notation notation);

// A name as a LaTeX symbol, or as an identifier that is legal in Python and C.
std::string render_name(const std::string& name, Notation notation);

// The shortest form that reads back to `value`; in C, never an integer literal.
std::string render_number(double value, Notation notation);

}  // namespace finflow
