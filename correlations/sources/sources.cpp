#include "correlations/sources/sources.hpp"

#include <utility>

#include "correlations/evidence.hpp"

namespace finflow {

bool is_moot_in_rating(const Code& code) {
  return code == "constant_properties_pressure_error"_code || code == "constant_properties_wide_range"_code ||
         code == "stored_remark"_code || code == "flue_gas_condenses"_code ||
         code == "flue_gas_radiates"_code;
}

void state_uncertainty(SurfaceCorrelation& law, const Diagnostic& basis,
                       const mesh::SurfaceDimensions* simulated, const std::vector<double>& reynolds) {
  constexpr double notable_error = 0.1;
  Diagnostics errors;
  for (const auto& [factor, error] : {std::pair{"j", law.doubts.j_error}, {"f", law.doubts.f_error}}) {
    if (!error) continue;
    errors.push_back({"error_of_factor"_code, {{"factor", factor}, {"error", *error, Shown::percent}}});
    if (*error <= notable_error) continue;
    law.doubts.warnings.push_back(
        {"source_is_uncertain"_code,
         {{"factor", factor}, {"error", *error, Shown::percent}, {"basis", basis}}});
  }
  Diagnostics clauses{Diagnostic{"source_uncertainty"_code, {{"errors", errors}, {"basis", basis}}}};
  if (simulated != nullptr)
    clauses.push_back({"source_validation"_code, {{"finding", validation_finding(*simulated, reynolds)}}});
  law.uncertainty = clauses;
  law.provenance = simulated != nullptr ? Provenance::simulation : Provenance::fit_of_tests;
}

}  // namespace finflow
