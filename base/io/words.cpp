#include "base/io/words.hpp"

#include <algorithm>
#include <numeric>

namespace finflow {
namespace {

// Levenshtein's distance, one row of the table at a time.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = diagonal + (letter == to[column - 1] ? 0 : 1);
      diagonal = row[column];
      row[column] = std::min({replaced, row[column] + 1, row[column - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string folded(text);
  for (char& letter : folded) {
    if (letter >= 'A' && letter <= 'Z') {
      letter = static_cast<char>(letter - 'A' + 'a');
    }
  }
  return folded;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string listed(const std::vector<std::string>& words, std::string_view conjunction) {
  std::string list;
  for (std::size_t index = 0; index < words.size(); ++index) {
    if (index > 0) {
      list += index + 1 < words.size() ? ", " : " " + std::string(conjunction) + " ";
    }
    list += words[index];
  }
  return list;
}

std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& known) {
  constexpr std::size_t longest_word = 200;  // comparing takes the product of the lengths
  const std::string typed = lower_case(word.substr(0, longest_word));
  std::optional<std::string> nearest;
  std::size_t least = std::string::npos;
  for (const std::string& candidate : known) {
    if (candidate.size() > longest_word) continue;
    const std::string folded = lower_case(candidate);
    const std::size_t distance = edit_distance(typed, folded);
    const bool plausible = distance <= std::max<std::size_t>(2, typed.size() / 3) ||
                           (typed.size() > 1 && folded.find(typed) != std::string::npos);
    if (plausible && distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  const auto nearest = nearest_word(word, known);
  return nearest ? "did you mean " + *nearest + "?" : "use " + listed(known);
}

}  // namespace finflow
