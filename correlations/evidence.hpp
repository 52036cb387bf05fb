// How far simulations were from measurements. The figures come from validation_record.json, which
// validation/record.sh installs and the build compiles in.
#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"
#include "correlations/correlation.hpp"

namespace finflow {

// One figure of one simulation, against a measurement or a published correlation.
struct RecordedPoint {
  std::string group;       // of `finflow validate`
  std::string comparison;  // the source and the figure: "Kang, Nu"
  std::string name;
  double deviation = NAN;  // result / reference - 1; NaN if the solve gave no result
};

using ValidationRecord = std::vector<RecordedPoint>;

inline constexpr int validation_record_format = 1;

ValidationRecord parse_validation_record(std::string_view json);
const ValidationRecord& built_in_record();

// The figures leave out the unsolved points, and are NaN if there are no others.
struct DeviationSummary {
  int solved = 0;
  int unsolved = 0;
  double mean = NAN;  // of the absolute values
  double lowest = NAN;
  double highest = NAN;

  [[nodiscard]] double worst() const { return -lowest > highest ? lowest : highest; }
};

DeviationSummary summary_of(const std::vector<double>& deviations);

// How runs compare with real coils, as a clause. It has figures only if they were found on a like surface,
// and at all of these Reynolds numbers, of which there is at least one.
Diagnostic validation_finding(const mesh::SurfaceDimensions& surface, const std::vector<double>& reynolds,
                              const ValidationRecord& record = built_in_record());

// The deviations of j or f from tests of a like surface at this Re. None is solved if there were no such
// tests.
DeviationSummary deviations_from_tests(const mesh::SurfaceDimensions& surface, double re,
                                       AirSideFactor factor);

}  // namespace finflow
