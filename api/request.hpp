// What the library's functions have in common.
#pragma once

#include "api/finflow.hpp"
#include "base/input/document.hpp"

namespace finflow {

inline constexpr int max_threads_per_rank = 1024;
inline constexpr int max_sweep_jobs = 4096;

// The input's file, or a name for its text.
inline std::filesystem::path name_of(const Input& input) {
  return input.file.empty() ? "input.toml" : input.file;
}

// For the top of a report.
inline std::string title_of(const Input& input) { return name_of(input).stem().string(); }

// Without the overrides, since each kind of file has its own keys for them.
inline Document load_document(const Input& input) {
  if (!input.text.empty()) return Document::parse(input.text, name_of(input));
  if (input.file.empty()) throw InputError({}, "there is no input", "name a file");
  return Document::load(input.file);
}

inline void require_count(const char* option, int count, int least, int most) {
  if (count >= least && count <= most) return;
  throw InputError({.key = option}, "must be from " + std::to_string(least) + " to " + std::to_string(most) +
                                        ", but is " + std::to_string(count));
}

// Gives the answer to the listener, and back.
inline Answer deliver(const Listener& listener, Answer answer) {
  listener.answer(answer);
  return answer;
}

}  // namespace finflow
