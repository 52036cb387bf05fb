#pragma once

#include <cstdio>
#include <cstdlib>
#include <optional>
#include <string_view>

#include "base/diagnostic/error.hpp"

namespace finflow::fuzz {

// Each target defines this. Any exception that leaves it is a finding.
void check_input(std::string_view input);

inline void require(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "not true: %s\n", property);
  std::abort();
}

// What `read` gives, or nothing if it refuses its input.
template <typename Reader>
auto unless_refused(const Reader& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace finflow::fuzz
