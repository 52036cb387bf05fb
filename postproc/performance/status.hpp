#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>

namespace finflow {

// `failed` is a case of a sweep or a curve that ended in an error.
enum class Status { converged, unsteady, not_converged, diverged, interrupted, failed };

// As results store them, in that order.
inline constexpr std::array status_names{"converged", "unsteady",    "not_converged",
                                         "diverged",  "interrupted", "failed"};

inline std::string status_name(Status status) { return status_names.at(static_cast<std::size_t>(status)); }

inline std::optional<Status> status_named(const std::string& name) {
  const auto* const found = std::find(status_names.begin(), status_names.end(), name);
  if (found == status_names.end()) return std::nullopt;
  return static_cast<Status>(found - status_names.begin());
}

// Whether the figures are an answer: converged, or the means of an unsteady flow.
inline bool has_answer(Status status) { return status == Status::converged || status == Status::unsteady; }

}  // namespace finflow
