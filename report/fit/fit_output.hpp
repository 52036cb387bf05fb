// The files of a fitted correlation. docs/reference/sweeps-and-fits.md describes them.
#pragma once

#include <filesystem>
#include <string>

#include "base/diagnostic/json.hpp"
#include "base/io/atomic_file.hpp"
#include "correlations/fit/table_fit.hpp"
#include "report/fit/formula.hpp"

namespace finflow {

// One entry of the file's "fits".
Json law_json(const FittedLaw& law);

std::string correlation_text(const FittedCorrelation& correlation);

// How a law does on other data than its own.
Json test_json(const TableFit& test);

// NAME.json, and the formulas as NAME.txt, .tex, .py and .c.
void stage_correlation_files(StagedFiles& staged, const FittedCorrelation& correlation,
                             const std::filesystem::path& folder, const std::string& name);

}  // namespace finflow
