// What the library's functions have in common.
#pragma once

#include "api/finflow.hpp"
#include "input/case/input_file.hpp"

namespace finflow {

inline constexpr int max_threads_per_rank = 1024;
inline constexpr int max_sweep_jobs = 4096;

inline InputFile file_of(const Input& input) { return {input.file, input.text, input.overrides}; }

inline void require_count(const char* option, int count, int least, int most) {
  if (count >= least && count <= most) return;
  throw InputError({.key = option}, "must_be_from_to"_code,
                   {{"least", least}, {"most", most}, {"given", count}});
}

// Gives the answer to the listener, and back.
inline Answer deliver(const Listener& listener, Answer answer) {
  listener.answer(answer);
  return answer;
}

}  // namespace finflow
