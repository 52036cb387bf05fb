#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace finflow {

// Folds ASCII letters only, whatever the locale.
std::string lower_case(std::string_view text);

std::string_view trimmed(std::string_view text);

// "a, b or c".
std::string listed(const std::vector<std::string>& words, std::string_view conjunction = "or");

// The known name that `word` misspells, or the only one that it is short for. Names are compared part by
// part, so that outlet_temperature is not near inlet_temperature.
std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& known);

// The fix for an unknown word: "did you mean x?", or else the list of known words.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

}  // namespace finflow
