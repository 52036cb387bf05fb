#pragma once

#include <string>
#include <vector>

#include "postproc/simulation/result.hpp"

namespace finflow::postproc {

// The contents of history.csv: a row for each iteration, empty where its stage computes no such figure.
std::string history_csv(const std::vector<Progress>& history);

}  // namespace finflow::postproc
