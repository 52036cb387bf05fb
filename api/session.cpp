#include "api/session.hpp"

#include "api/request.hpp"
#include "report/text/text.hpp"

namespace finflow {

SessionResources session_resources(const Resources& resources) {
  require_count("--threads", resources.threads, 0, max_threads_per_rank);
  return {resources.threads, resources.all_ranks, resources.petsc_options};
}

Answer in_session(const Resources& resources, const Listener& listener,
                  const std::function<Answer(const ParallelSession&)>& body, const Display& display) {
  const ParallelSession session(session_resources(resources),
                                [&](const Diagnostic& note) { listener.note(sentence(note, display)); });
  Answer answer;
  session.guard([&] { answer = body(session); });
  return answer;
}

}  // namespace finflow
