#include "base/io/json_limits.hpp"

#include <vector>

#include "base/diagnostic/error.hpp"

namespace finflow {

void require_json_within_limits(std::string_view text, const std::string& file) {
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
        throw InputError({file, line}, "nested_too_deep"_code, {{"most", max_json_depth}});
      }
    } else if (keys_by_level.empty()) {
      continue;
    } else if (letter == ']' || letter == '}') {
      keys_by_level.pop_back();
    } else if (letter == ':' && ++keys_by_level.back() > max_json_object_keys) {
      throw InputError({file, line}, "too_many_keys"_code,
                       {{"most", max_json_object_keys}, {"is_json", true}});
    }
  }
}

}  // namespace finflow
