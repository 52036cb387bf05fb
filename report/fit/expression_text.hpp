#pragma once

#include <cstdint>
#include <optional>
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

// Whether the field has a symbol for this key.
bool has_latex_symbol(const std::string& key);

// The equation that defines one of finflow's friction factors, in LaTeX, or nothing for another name.
// `length` is the symbol of the reference length.
std::optional<std::string> latex_definition(const std::string& name, const std::string& length);

// The shortest form that reads back to `value`; in C, never an integer literal.
std::string render_number(double value, Notation notation);

}  // namespace finflow
