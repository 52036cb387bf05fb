// What the library's functions have in common.
#pragma once

#include "api/answer.hpp"
#include "input/case/input_file.hpp"
#include "parallel/session.hpp"

namespace finflow {

inline constexpr int max_threads_per_rank = 1024;
inline constexpr int max_sweep_jobs = 4096;
inline constexpr int max_ranks_per_case = 1'000'000;

// What InitRequest::kind may be.
std::vector<std::string> init_kinds();

inline InputFile file_of(const Input& input) { return {input.file, input.text, input.overrides}; }

inline void require_count(const char* option, int count, int least, int most) {
  if (count >= least && count <= most) return;
  throw InputError({.key = option}, "must_be_from_to"_code,
                   {{"least", least}, {"most", most}, {"given", count}});
}

inline SessionResources session_resources(const Resources& resources) {
  require_count("--threads", resources.threads, 0, max_threads_per_rank);
  return {resources.threads, resources.all_ranks, resources.petsc_options};
}

// Opens a session, and runs a command's body under its guard. `display` is for the session's notes.
inline Answer in_session(const Resources& resources, const Listener& listener,
                         const std::function<Answer(const ParallelSession&)>& body,
                         const Display& display = {}) {
  const ParallelSession session(session_resources(resources), Voice{listener, display});
  Answer answer;
  session.guard([&] { answer = body(session); });
  return answer;
}

// Gives the answer to the listener, and back.
inline Answer deliver(const Listener& listener, Answer answer) {
  listener.answer(answer);
  return answer;
}

}  // namespace finflow
