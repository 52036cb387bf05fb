#pragma once

#include <string>
#include <vector>

#include "postproc/performance/result.hpp"

namespace finflow {

// The contents of history.csv: a row for each iteration, empty where its stage computes no such figure.
std::string history_csv(const std::vector<Progress>& history);

std::vector<Record> history_rows(const std::vector<Progress>& history);

}  // namespace finflow
