// A case, coil or study file as the caller gave it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/input/document.hpp"

namespace finflow {

struct InputFile {
  std::string file{};
  std::string text{};                    // TOML that is read in place of the file, which then only names it
  std::vector<std::string> overrides{};  // each "key=value", as for --set
};

// The file, or a name for the text.
inline std::filesystem::path name_of(const InputFile& input) {
  return input.file.empty() ? "input.toml" : input.file;
}

// For the top of a report.
inline std::string title_of(const InputFile& input) { return name_of(input).stem().string(); }

// Without the overrides, since each kind of file has its own keys for them.
inline Document load_document(const InputFile& input) {
  if (!input.text.empty()) return Document::parse(input.text, name_of(input));
  if (input.file.empty()) throw InputError({}, "no_input"_code);
  return Document::load(input.file);
}

}  // namespace finflow
