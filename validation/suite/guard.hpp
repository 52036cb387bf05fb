// Comparisons with measurements test the model, so no exact answer gives them a band. They get one from the
// validation record, and cannot get worse unnoticed.
#pragma once

#include "correlations/evidence.hpp"
#include "validation/suite/report.hpp"

namespace finflow::validation {

// Relative to the recorded result. It is twice what may move a result while the solver stays the same: ten
// times the solver's tolerance for another machine or number of ranks (1e-4), the record's rounding (1e-4 at
// most), and a heated coil's Re rounding to the next whole number (8e-4).
inline constexpr double guard_margin = 2e-3;

// Lets each comparison of the group lie between its reference and its recorded result, and the margin beyond
// either. One that is not on record fails.
void add_guard_bands(GroupReport& report, const ValidationRecord& record);

// The deviations of these comparisons, as parse_validation_record reads them. It holds no reference.
Json record_json(const std::vector<GroupReport>& reports);

}  // namespace finflow::validation
