#pragma once

#include <vector>

namespace finflow::solver {

// Solves a small dense system whose matrix is symmetric and positive semi-definite.
std::vector<double> solve_symmetric(const std::vector<double>& matrix, const std::vector<double>& rhs);

}  // namespace finflow::solver
