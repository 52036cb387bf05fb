#pragma once

#include <functional>

#include "api/finflow.hpp"
#include "parallel/session.hpp"

namespace finflow {

// Throws InputError if the number of threads is out of range.
SessionResources session_resources(const Resources& resources);

// Opens a session, and runs a command's body under its guard. `display` is for the session's notes.
Answer in_session(const Resources& resources, const Listener& listener,
                  const std::function<Answer(const ParallelSession&)>& body, const Display& display = {});

}  // namespace finflow
