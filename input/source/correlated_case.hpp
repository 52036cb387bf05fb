// What `correlate` reads: a case file or a coil file, and the correlations to set beside it.
#pragma once

#include <string>
#include <vector>

#include "correlations/correlation.hpp"
#include "input/case/input_file.hpp"

namespace finflow {

struct CorrelatedCase {
  Symbols at;  // of a coil, at its inlet
  bool periodic = false;
  std::string file;
  Diagnostics unit_readings;
};

CorrelatedCase read_correlated_case(const InputFile& input);

// Those that `with` names, or else all of the catalogue for this surface. Throws InputError if there is none.
std::vector<SurfaceCorrelation> correlations_for(const CorrelatedCase& given,
                                                 const std::vector<std::string>& with);

// Throws InputError unless a correlation that was asked for by name gives its numbers.
void require_values(const SurfaceCorrelation& law, const Symbols& at);

}  // namespace finflow
