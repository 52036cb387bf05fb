#pragma once

#include <string>

#include "report/run/result_json.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// The result of a run for a reader. Shows no figure unless the run has an answer.
std::string run_summary(const ResolvedCase& resolved, const Result& result, const RunCost& cost,
                        const Display& display = {});

// What --check shows.
std::string check_summary(const ResolvedCase& resolved, const Plan& plan, const Display& display = {});

// "350 MB", "1.2 GB".
std::string memory_text(double bytes);

// "201 x 62 x 11 = 137082 cells".
std::string grid_text(const mesh::Counts& grid);

}  // namespace finflow
