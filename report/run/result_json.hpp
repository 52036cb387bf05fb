#pragma once

#include <vector>

#include "input/result/stored_run.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// The keys of result.json that hold no object, in SI. Without an answer the figures are empty. "warnings" and
// "advice" hold diagnostics.
Record result_record(const SolvedCase& run);

// The contents of result.json. Without an answer the figures stand under "last_iterate".
Json result_json(const SolvedCase& run);

// What --check prints.
Json plan_json(const ResolvedCase& resolved, const Plan& plan);

// history.csv: a row for each iteration, empty where its stage computes no such figure.
std::vector<Record> history_rows(const std::vector<Progress>& history);

// Those of profile.csv.
std::vector<Record> profile_rows(const std::vector<ProfilePoint>& profile);

}  // namespace finflow
