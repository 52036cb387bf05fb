#pragma once

#include <string>

#include "base/diagnostic/error.hpp"

namespace finflow::test {

// The message of the error that `action` throws, or "accepted".
template <typename Error = InputError, typename Action>
std::string refusal(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace finflow::test
