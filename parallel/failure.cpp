#include "parallel/failure.hpp"

#include <nlohmann/json.hpp>

#include "base/diagnostic/json.hpp"

namespace finflow {

std::optional<Failure> attempt(const std::function<void()>& step) {
  try {
    step();
    return std::nullopt;
  } catch (const InputError& error) {
    return Failure{Outcome::bad_input, error.diagnostic};
  } catch (const std::exception& error) {
    return Failure{Outcome::failed, diagnostic_of(error)};
  }
}

std::string packed(const Diagnostic& diagnostic) { return json_text(json_of(diagnostic)); }

Diagnostic unpacked_diagnostic(const std::string& bytes) { return diagnostic_from(Json::parse(bytes)); }

}  // namespace finflow
