#pragma once

#include <string>

#include "base/diagnostic/error.hpp"

namespace finflow {

// Within a handler of `error`: throws it as BadInput or FailedWork, worded in these units, with the original
// nested. Each function of finflow.hpp ends with such a handler.
[[noreturn]] void throw_to_caller(const Error& error, const std::string& units = "");

}  // namespace finflow
