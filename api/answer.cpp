#include "api/answer.hpp"

namespace finflow {

Answer answer_of(const Page& page, const Json& json, ExitStatus status) {
  return {.status = status, .json = json_text(json), .summary = terminal_text(page)};
}

}  // namespace finflow
