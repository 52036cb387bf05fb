#pragma once

#include <string_view>

#include "base/diagnostic/diagnostic.hpp"

namespace finflow {

// Patterns, as in text.hpp.
struct Wording {
  std::string_view problem{};
  std::string_view fix{};
};

// From report/messages, which is compiled in. Empty for a code that only a later version knows.
Wording wording_of(const Code& code);

}  // namespace finflow
