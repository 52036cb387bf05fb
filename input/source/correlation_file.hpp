// Reads the file of a fitted correlation, which report/fit/fit_output.hpp writes.
#pragma once

#include <filesystem>
#include <string>

#include "correlations/fit/correlation.hpp"

namespace finflow {

inline constexpr const char* correlation_format_name = "finflow-correlation";
inline constexpr int correlation_format_version = 1;

// These throw InputError for a file that is damaged, of another kind, or of a newer format.
FittedCorrelation load_correlation(const std::filesystem::path& file);
FittedCorrelation parse_correlation(const std::string& text, const std::string& file);

}  // namespace finflow
