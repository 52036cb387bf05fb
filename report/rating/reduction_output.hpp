#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "input/coil/readings_reader.hpp"

namespace finflow {

// One row of reduced.csv: flat and in SI, with the status "ok" or "flagged" and the reason.
nlohmann::ordered_json reduced_row_json(const Coil& coil, const ReadingRow& row, const ReductionRules& rules);

std::string reduction_summary(const std::vector<nlohmann::ordered_json>& rows, const Display& display);

}  // namespace finflow
