#include "base/io/json_limits.hpp"

#include <fmt/format.h>

#include <vector>

#include "base/diagnostic/error.hpp"

namespace finflow {

void require_json_within_limits(std::string_view text, const std::string& file) {
  const char* const fix = "check that it is the file you meant";
  std::vector<std::size_t> keys_by_level;
  int line = 1;
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    line += letter == '\n' ? 1 : 0;
    if (letter == '"') {
      in_string = !in_string;
    } else if (in_string) {
      at += letter == '\\' ? 1 : 0;
    } else if (letter == '[' || letter == '{') {
      keys_by_level.push_back(0);
      if (keys_by_level.size() > max_json_depth) {
        throw InputError({file, line}, fmt::format("nested more than {} deep", max_json_depth), fix);
      }
    } else if (keys_by_level.empty()) {
      continue;
    } else if (letter == ']' || letter == '}') {
      keys_by_level.pop_back();
    } else if (letter == ':' && ++keys_by_level.back() > max_json_object_keys) {
      throw InputError({file, line}, fmt::format("an object has more than {} keys", max_json_object_keys),
                       fix);
    }
  }
}

}  // namespace finflow
