// The case that simulates the surface of a coil file, and the results that can stand for it.
#pragma once

#include <vector>

#include "base/diagnostic/json.hpp"
#include "base/input/document.hpp"
#include "correlations/sources/sources.hpp"
#include "rating/coil/coil.hpp"

namespace finflow {

// It has constant properties and tubes at one temperature, since a rating allows for the rest. Its numerics
// are those of the coil file, by default an accuracy with a choice of the time model. Its errors name the
// coil file.
Document case_of_coil(const Table& root, const RatingCase& rated, double reynolds);

// Whether one simulation of their air side serves both, at the same Re.
bool share_air_side(const RatingCase& one, const RatingCase& other);

// Of the results that have an answer for this surface with any number of rows, in a like gas, and with
// numerics as good as those of the coil file.
std::vector<SimulatedPoint> runs_for_coil(const std::vector<Json>& results, const Table& root,
                                          const RatingCase& rated);

}  // namespace finflow
