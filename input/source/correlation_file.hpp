// Reads the file of a fitted correlation, which report/fit/fit_output.hpp writes.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <utility>

#include "correlations/fit/correlation.hpp"

namespace finflow {

inline constexpr const char* correlation_format_name = "finflow-correlation";
inline constexpr int correlation_format_version = 1;

inline constexpr std::array deviation_keys{std::pair{"mean_deviation", &Deviations::mean},
                                           std::pair{"max_deviation", &Deviations::max},
                                           std::pair{"rms_deviation", &Deviations::rms},
                                           std::pair{"bias", &Deviations::bias},
                                           std::pair{"within_5_percent", &Deviations::within_5_percent},
                                           std::pair{"within_10_percent", &Deviations::within_10_percent},
                                           std::pair{"within_15_percent", &Deviations::within_15_percent}};

// These throw InputError for a file that is damaged, of another kind, or of a newer format.
FittedCorrelation load_correlation(const std::filesystem::path& file);
FittedCorrelation parse_correlation(const std::string& text, const std::string& file);

}  // namespace finflow
