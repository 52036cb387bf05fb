// What is particular to the curve of run --vary.
#pragma once

#include "input/result/stored_run.hpp"
#include "report/sweep/curve.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// The inputs of a case as columns. The Reynolds number is left to the result's "re".
Record case_columns(const ResolvedCase& resolved);

CurvePoint solved_point(const SolvedCase& run);

// Sets all but the points. `answered` are the runs whose figures are an answer.
void describe_simulated_curve(Curve& curve, const std::vector<SolvedCase>& answered);

// The points before the first is solved.
struct PlannedCurve {
  Variation variation;
  std::vector<ResolvedCase> cases{};
  std::vector<Plan> plans{};
  std::vector<std::optional<Diagnostic>> refusals{};  // none for a point that can be solved
  Diagnostics input_notes{};
};

// What --check shows.
Page planned_curve_page(const PlannedCurve& planned, const Display& display);
Json planned_curve_json(const PlannedCurve& planned);

}  // namespace finflow
