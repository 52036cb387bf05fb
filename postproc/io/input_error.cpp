#include "postproc/io/input_error.hpp"

#include <utility>

namespace finflow::postproc {
namespace {

std::string compose_message(const Place& place, const std::string& problem, const std::string& fix) {
  std::string message;
  if (!place.file.empty()) {
    message += place.file + (place.line > 0 ? ":" + std::to_string(place.line) : "") + ": ";
  }
  if (!place.key.empty()) {
    message += place.key + ": ";
  }
  return message + problem + (fix.empty() ? "" : "; " + fix);
}

}  // namespace

InputError::InputError(Place where, std::string what_is_wrong, std::string how_to_fix)
    : std::runtime_error(compose_message(where, what_is_wrong, how_to_fix)),
      place(std::move(where)),
      problem(std::move(what_is_wrong)),
      fix(std::move(how_to_fix)) {}

}  // namespace finflow::postproc
