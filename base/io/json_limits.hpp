#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace finflow {

inline constexpr std::size_t max_json_depth = 20;
inline constexpr std::size_t max_json_object_keys = 1000;

// To call before parsing: the JSON library copies values by recursion, and looks keys up one by one.
// Throws InputError, naming `file`.
void require_json_within_limits(std::string_view text, const std::string& file);

}  // namespace finflow
