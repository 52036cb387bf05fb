#pragma once

#include <filesystem>
#include <string>

#include "base/io/atomic_file.hpp"
#include "base/units/display.hpp"
#include "correlations/fit/table_fit.hpp"

namespace finflow {

// The formula, its accuracy and its warnings; with `in_full`, the intervals and the range too.
std::string law_summary(const FittedLaw& law, bool in_full);

// A formula takes SI values whatever the display. In US units, this gives its ranges once more in those.
std::string ranges_in_units(const FittedLaw& law, const Display& display);

// NAME.json, and the formulas as NAME.txt, .tex, .py and .c.
void stage_correlation_files(StagedFiles& staged, const FittedCorrelation& correlation,
                             const std::filesystem::path& folder, const std::string& name);

}  // namespace finflow
