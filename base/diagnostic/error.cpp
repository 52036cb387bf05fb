#include "base/diagnostic/error.hpp"

#include <utility>

namespace finflow {
namespace {

// A message quotes its input, which may be of any length. The cut falls between two UTF-8 characters.
std::string abridged(const std::string& text, std::size_t longest) {
  if (text.size() <= longest) return text;
  while (longest > 0 && (static_cast<unsigned char>(text[longest]) & 0xC0U) == 0x80U) --longest;
  return text.substr(0, longest) + "...";
}

std::string compose_message(const Place& place, const std::string& problem, const std::string& fix) {
  constexpr std::size_t longest_key = 200;
  constexpr std::size_t longest_part = 10'000;
  std::string message;
  if (!place.file.empty()) {
    message +=
        abridged(place.file, longest_part) + (place.line > 0 ? ":" + std::to_string(place.line) : "") + ": ";
  }
  if (!place.key.empty()) {
    message += abridged(place.key, longest_key) + ": ";
  }
  return message + abridged(problem, longest_part) + (fix.empty() ? "" : "; " + abridged(fix, longest_part));
}

}  // namespace

InputError::InputError(Place where, std::string what_is_wrong, std::string how_to_fix)
    : std::invalid_argument(compose_message(where, what_is_wrong, how_to_fix)),
      place(std::move(where)),
      problem(std::move(what_is_wrong)),
      fix(std::move(how_to_fix)) {}

}  // namespace finflow
