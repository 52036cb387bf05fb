#pragma once

#include <functional>
#include <vector>

#include "rating/optimise/design.hpp"

namespace finflow {

struct SearchResult {
  Design best;  // if none is feasible, the one that comes nearest
  bool converged = false;
  int evaluations = 0;
};

// Of a design that has a rating; to be least. It should be of the order of 1, as a logarithm is.
using DesignCost = std::function<double(const Design&)>;

// NLopt's SLSQP from each of the starts, for each number of rows, then COBYLA if need be. Without starts, it
// takes the most promising of the corners and of points spread between them.
SearchResult search_designs(const DesignSpace& space, const DesignCost& cost, const Requirements& wanted,
                            const std::vector<std::vector<double>>& starts = {});

// For the problem's own objective and requirements.
SearchResult find_optimum(const DesignSpace& space);

}  // namespace finflow
