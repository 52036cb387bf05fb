#include "postproc/performance/status.hpp"

#include <array>
#include <utility>

namespace finflow {
namespace {

constexpr std::array<std::pair<Status, const char*>, 6> status_names{
    {{Status::converged, "converged"},
     {Status::unsteady, "unsteady"},
     {Status::not_converged, "not_converged"},
     {Status::diverged, "diverged"},
     {Status::interrupted, "interrupted"},
     {Status::failed, "failed"}}};

}  // namespace

std::string status_name(Status status) {
  for (const auto& [known, name] : status_names) {
    if (known == status) return name;
  }
  return "";
}

std::optional<Status> status_named(const std::string& name) {
  for (const auto& [status, known] : status_names) {
    if (known == name) return status;
  }
  return std::nullopt;
}

}  // namespace finflow
