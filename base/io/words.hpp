#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"

namespace finflow {

// Folds ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

std::string_view trimmed(std::string_view text);

std::vector<std::string> split_at(std::string_view text, std::string_view separators);

// The first `most` characters of UTF-8 text, for quoting it.
std::string_view beginning_of(std::string_view text, std::size_t most);

// Details for a message: "a, b or c", and "a, b and c".
Diagnostic alternatives(std::vector<std::string> words);
Diagnostic enumeration(std::vector<std::string> words);

// The known name that `word` misspells, or the only one that it is short for. Names are compared part by
// part, so that outlet_temperature is not near inlet_temperature.
std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& known);

// The fix for an unknown word, as a detail: the nearest known word, or else all of them.
Diagnostic suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace finflow
