#pragma once

#include <optional>
#include <string>

namespace finflow {

// `failed` is a case of a sweep or a curve that ended in an error.
enum class Status { converged, unsteady, not_converged, diverged, interrupted, failed };

// As results store it.
std::string status_name(Status status);
std::optional<Status> status_named(const std::string& name);

// Whether the figures are an answer: converged, or the means of an unsteady flow.
inline bool has_answer(Status status) { return status == Status::converged || status == Status::unsteady; }

}  // namespace finflow
