// A run as structs: fresh from the solver, or read back from its result.json.
#pragma once

#include "base/diagnostic/json.hpp"
#include "base/version.hpp"
#include "input/case/case_reader.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

inline constexpr int result_format_version = 1;

struct RunCost {
  double wall_seconds = 0;
  double peak_memory_bytes = 0;  // summed over the ranks
  int ranks = 1;
  int threads = 1;  // on each rank
};

struct SolvedCase {
  ResolvedCase resolved;
  Result result;
  RunCost cost{};
  std::string version = program_version();  // of the program that solved it
};

// Figures that the file lacks are NaN, and there is no history. Of the case it gives the surface, the fluid,
// Re, the temperatures and `variable_properties`, but no CAD solid: a caller that has the case puts in its
// own. Throws InputError without a place if the version is newer, and the JSON library's exceptions.
SolvedCase read_result(const Json& json);

// The relative error bars of all that is in proportion to Nu, and to f: from the grid study, or else the
// averaging in time, or else the amplitudes. NaN if there are none.
struct RelativeErrors {
  double heat;
  double friction;
};
RelativeErrors relative_errors(const Result& result);

}  // namespace finflow
