#pragma once

#include <optional>
#include <vector>

#include "correlations/fit/least_squares.hpp"

// Searches for the shape of a law. `base` holds the independent columns that are in it in any case.
namespace finflow {

// The candidate columns worth adding, by stepwise selection on the leave-one-out error.
std::vector<std::size_t> select_columns(const DataColumns& base, const DataColumns& candidates,
                                        const DataColumn& y);

// max(0, x - knee).
DataColumn hinge_column(const DataColumn& x, double knee);

// The knee whose hinge column best completes `base`, with two distinct x or more on either side.
std::optional<double> find_knee(const DataColumns& base, const DataColumn& x, const DataColumn& y);

}  // namespace finflow
