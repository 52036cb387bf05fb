#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "app/rating/readings_reader.hpp"

namespace finflow::app {

// One row of reduced.csv: flat and in SI, with the status "ok" or "flagged" and the reason.
nlohmann::ordered_json reduced_row_json(const postproc::Coil& coil, const ReadingRow& row,
                                        const postproc::ReductionRules& rules);

std::string reduction_summary(const std::vector<nlohmann::ordered_json>& rows);

}  // namespace finflow::app
