#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "parallel/session.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// Collective. Writes the fields under temporary names, and gives the root every rank's box.
std::vector<mesh::Box> stage_fields(const ParallelSession& session, const std::filesystem::path& folder,
                                    const Snapshot& snapshot);

// Collective. Replaces result.json, the history, the fields and the report of an earlier run, all or none.
// `result_text` counts on the root only. `write_report` is collective, and replaces its file atomically.
void write_run_outputs(const ParallelSession& session, const std::filesystem::path& folder,
                       const std::string& result_text, const Simulation& simulation,
                       const std::function<void()>& write_report);

}  // namespace finflow
