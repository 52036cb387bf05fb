#pragma once

#include <cmath>
#include <functional>

#include "mesh/surface/blueprint.hpp"
#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

// Of the resolution that a steady blueprint needs. On coarser grids, a missing horseshoe vortex can pass for
// convergence.
inline constexpr double least_final_share = 0.72;

// What a refinement asks of the run that it serves.
struct GridSolver {
  // Is given the case with its resolution and its stopping point, and a grid.
  std::function<Result(const Case&, const mesh::GridRequest&)> solve;
  std::function<void(const Diagnostic&)> tell = [](const Diagnostic&) {};
  int ranks = 1;
  double memory_bytes = INFINITY;  // that a grid may need
};

// Solves the steady flow on ever finer grids, until the error bar of the extrapolated Nu and f meets the
// case's accuracy. If that is out of reach, the result says so in a warning. With `stops_at_eddies`, it gives
// the first solve whose flow may shed eddies, as that is.
Result refine_steady(const Case& coil, const GridSolver& solver, bool stops_at_eddies = false);

}  // namespace finflow
