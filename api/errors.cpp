#include "api/errors.hpp"

#include "api/typed_results.hpp"
#include "base/io/words.hpp"
#include "parallel/session.hpp"
#include "report/text/text.hpp"

namespace finflow {

void throw_to_caller(const Error& error, const std::string& units) {
  const Display display(lower_case(units) == "us" ? "us" : "si");  // the error may be about `units`
  const std::string text = error_text(error.diagnostic, display);
  const Message message = message_of(error.diagnostic, display);
  if (dynamic_cast<const InputError*>(&error) != nullptr) std::throw_with_nested(BadInput(text, message));
  std::throw_with_nested(FailedWork(text, message, dynamic_cast<const SharedFailure*>(&error) != nullptr));
}

}  // namespace finflow
