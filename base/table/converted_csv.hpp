#pragma once

// TRANSITION: use report/table/rows.hpp and api/tables.hpp.

#include <filesystem>
#include <string>
#include <string_view>

#include "base/io/atomic_file.hpp"
#include "base/units/display.hpp"

namespace finflow {

// A table that csv_text() wrote in SI, in the units of the display: heat_rate_w becomes "heat_rate [Btu/h]".
std::string converted_csv(std::string_view si_csv, const Display& display);

// For the table NAME.csv, stages NAME-us.csv if the display is in US units. Otherwise it removes an earlier
// one, which would pass for a copy of the new table.
void stage_us_copy(StagedFiles& staged, const std::filesystem::path& si_file, std::string_view si_csv,
                   const Display& display);

}  // namespace finflow
