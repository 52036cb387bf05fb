#include "base/io/words.hpp"

#include <algorithm>
#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <numeric>
#include <utility>

namespace finflow {
namespace {

using WordList = std::vector<std::string>;

// Letters added, dropped, replaced or swapped with a neighbour, one row of the table at a time.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t line = 1; line <= from.size(); ++line) {
    const std::vector<std::size_t> two_above = std::exchange(above, row);
    row[0] = line;
    for (std::size_t column = 1; column < row.size(); ++column) {
      const std::size_t replaced = above[column - 1] + (from[line - 1] == to[column - 1] ? 0 : 1);
      row[column] = std::min({replaced, above[column] + 1, row[column - 1] + 1});
      if (line > 1 && column > 1 && from[line - 1] == to[column - 2] && from[line - 2] == to[column - 1]) {
        row[column] = std::min(row[column], two_above[column - 2] + 1);
      }
    }
  }
  return row.back();
}

WordList parts_of(std::string_view name) {
  WordList parts = split_at(lower_case(name), "_-. ");
  std::erase(parts, "");
  return parts;
}

std::string joined(const WordList& parts) {
  return std::accumulate(parts.begin(), parts.end(), std::string());
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

// A word that means something else is no slip, however near its spelling: fin and fan, weight and height.
bool is_slip_for(const std::string& typed, const std::string& meant) {
  if (typed == meant || typed + "s" == meant || typed == meant + "s" || typed == meant + "es") return true;
  if (is_among(typed, {"fin",       "fins",     "fan",  "pin",  "pins",        "min",         "max",
                       "mix",       "low",      "flow", "row",  "weight",      "height",      "heat",
                       "head",      "mass",     "pass", "wall", "wet",         "net",         "core",
                       "bore",      "slit",     "slot", "cell", "conductance", "resistivity", "convection",
                       "condition", "absolute", "rate", "ratio"})) {
    return false;
  }
  const bool abbreviates = typed.size() >= 3 && meant.starts_with(typed);
  const std::size_t longer = std::max(typed.size(), meant.size());
  return abbreviates || (longer >= 3 && edit_distance(typed, meant) <= (longer >= 8 ? 2 : 1));
}

bool is_misspelling(const WordList& typed, const WordList& meant) {
  if (typed.size() == meant.size()) return std::ranges::equal(typed, meant, is_slip_for);
  // A separator was lost or added. A part of one letter is a unit or a symbol, and no such slip.
  const std::string letters = joined(typed);
  const bool short_end = !typed.empty() && typed.back().size() == 1;
  return edit_distance(letters, joined(meant)) <= (letters.size() > 4 && !short_end ? 1 : 0);
}

// Whether `meant` has all the typed parts in their order, and none besides that makes it another quantity.
bool is_shortening(const WordList& typed, const WordList& meant) {
  auto next = typed.begin();
  for (const std::string& part : meant) {
    if (next != typed.end() && is_slip_for(*next, part)) {
      ++next;
    } else if (is_among(part, {"per", "drop", "max", "min", "ratio", "exponent", "weight", "uncertainty",
                               "bulb", "relative", "specific", "transfer", "side", "air", "water"})) {
      return false;
    }
  }
  return !typed.empty() && next == typed.end();
}

Diagnostic word_list(const Code& code, WordList words) {
  const std::string last = words.empty() ? "" : words.back();
  if (!words.empty()) words.pop_back();
  return {code, {{"first", words}, {"last", last}}};
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string folded(text);
  std::ranges::transform(text, folded.begin(),
                         [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; });
  return folded;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string_view beginning_of(std::string_view text, std::size_t most) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool continues_character = (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80U;
    if (!continues_character && most-- == 0) return text.substr(0, at);
  }
  return text;
}

std::vector<std::string> split_at(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  return boost::algorithm::split(parts, text, boost::algorithm::is_any_of(separators));
}

Diagnostic alternatives(std::vector<std::string> words) {
  return word_list("alternatives"_code, std::move(words));
}
Diagnostic enumeration(std::vector<std::string> words) {
  return word_list("enumeration"_code, std::move(words));
}

std::optional<std::string> nearest_word(std::string_view word, const std::vector<std::string>& known) {
  constexpr std::size_t longest_word = 200;  // comparing takes the product of the lengths
  const WordList typed = parts_of(word.substr(0, longest_word));
  std::optional<std::string> nearest;
  std::size_t least = std::string::npos;
  WordList longer;
  for (const std::string& candidate : known) {
    if (candidate.size() > longest_word) continue;
    const WordList meant = parts_of(candidate);
    if (is_misspelling(typed, meant)) {
      const std::size_t distance = edit_distance(joined(typed), joined(meant));
      if (distance < least) nearest = candidate;
      least = std::min(least, distance);
    } else if (is_shortening(typed, meant) && std::ranges::count(longer, candidate) == 0) {
      longer.push_back(candidate);
    }
  }
  return !nearest && longer.size() == 1 ? longer.front() : nearest;
}

Diagnostic suggestion(std::string_view word, const std::vector<std::string>& known) {
  if (const auto nearest = nearest_word(word, known)) return {"did_you_mean"_code, {{"nearest", *nearest}}};
  return {"use_one_of"_code, {{"known", alternatives(known)}}};
}

}  // namespace finflow
