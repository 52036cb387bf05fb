#pragma once

#include <filesystem>

#include "app/parallel/session.hpp"
#include "postproc/simulation/simulate.hpp"

namespace finflow::app {

// Collective. Writes what accompanies result.json, and removes what an earlier run left in its place.
void write_run_outputs(const ParallelSession& session, const std::filesystem::path& folder,
                       const postproc::Simulation& simulation, bool with_fields);

}  // namespace finflow::app
