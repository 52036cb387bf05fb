#pragma once

#include <filesystem>
#include <string>

#include "postproc/fit/table_fit.hpp"
#include "postproc/io/atomic_file.hpp"

namespace finflow::app {

// The formula, its accuracy and its warnings; with `in_full`, the intervals and the range too.
std::string law_summary(const postproc::FittedLaw& law, bool in_full);

// NAME.json, and the formulas as NAME.txt, .tex, .py and .c.
void stage_correlation_files(postproc::StagedFiles& staged, const postproc::FittedCorrelation& correlation,
                             const std::filesystem::path& folder, const std::string& name);

}  // namespace finflow::app
