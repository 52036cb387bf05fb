// Notes and failures, as they cross from one rank or process to another.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "base/diagnostic/error.hpp"

namespace finflow {

// A plain line, such as one of progress, has no label. The others begin with "note", "warning" or "error".
enum class Severity : char { plain, note, warning, error };

using NoteTaker = std::function<void(Severity, const Diagnostic&)>;
inline void ignore_note(Severity /*severity*/, const Diagnostic& /*note*/) {}

// A failure, other than bad input, that every rank of a session throws alike.
class SharedFailure : public Error {
 public:
  using Error::Error;
};

// With the values of the program's exit status.
enum class Outcome { done = 0, failed = 1, bad_input = 2 };

struct Failure {
  Outcome outcome;
  Diagnostic diagnostic;
};

// What the step throws, if anything.
std::optional<Failure> attempt(const std::function<void()>& step);

std::string packed(const Diagnostic& diagnostic);
Diagnostic unpacked_diagnostic(const std::string& bytes);

}  // namespace finflow
