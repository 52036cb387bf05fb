#pragma once

#include <filesystem>

#include "app/parallel/session.hpp"
#include "app/run/result_json.hpp"
#include "postproc/simulation/simulate.hpp"

namespace finflow::app {

// Collective. Writes report.html, with pictures of the fields if the simulation kept them.
void write_run_report(const ParallelSession& session, const std::filesystem::path& folder,
                      const std::filesystem::path& case_file, const ResolvedCase& resolved,
                      const postproc::Simulation& simulation, const RunCost& cost);

}  // namespace finflow::app
