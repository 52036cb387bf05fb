#pragma once

#include <filesystem>

#include "parallel/session.hpp"
#include "report/run/result_json.hpp"
#include "base/units/display.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// Collective. Writes report.html, with pictures of the fields if the simulation kept them.
void write_run_report(const ParallelSession& session, const std::filesystem::path& folder,
                      const std::filesystem::path& case_file, const ResolvedCase& resolved,
                      const Simulation& simulation, const RunCost& cost, const Display& display);

}  // namespace finflow
