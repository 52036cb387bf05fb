#pragma once

#include <functional>

#include "mesh/surface/blueprint.hpp"
#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

// Solves on ever finer grids, until the error bar of the extrapolated Nu and f meets the case's accuracy.
// `solve` is given the case with its stopping point, and a grid. No grid may need more than `memory_bytes`.
// If the target is out of reach, the result says so in a warning.
Result refine_to_accuracy(const Case& coil, int ranks, double memory_bytes,
                          const std::function<Result(const Case&, const mesh::GridRequest&)>& solve);

}  // namespace finflow
