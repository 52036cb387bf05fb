#pragma once

#include <stdexcept>

#include "base/diagnostic/diagnostic.hpp"

namespace finflow {

// A failure that the user is told of. what() is only the code; api/ gives callers the sentence.
class Error : public std::runtime_error {
 public:
  explicit Error(Diagnostic what_is_wrong);
  explicit Error(Code code, Record details = {});

  Diagnostic diagnostic;
};

// Something the user must change. Code that has never seen the file gives the key alone, and blaming_input
// adds the rest.
class InputError : public Error {
 public:
  using Error::Error;
  InputError(Place where, Code code, Record details = {});
};

// That of an Error. For any other exception it says that memory ran out, or quotes what().
Diagnostic diagnostic_of(const std::exception& error);

}  // namespace finflow
