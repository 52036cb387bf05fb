// The finished solves of a run, which its state file keeps so that a restart need not repeat them.
#pragma once

#include <string>
#include <vector>

#include "postproc/performance/result.hpp"

namespace finflow {

struct FinishedSolve {
  std::string task;    // the case, its grid and its tolerances
  std::string limits;  // on the effort; they matter only if it did not converge
  Result result;       // without a history
};

struct SolveRecord {
  std::vector<FinishedSolve> finished{};  // in order
  std::string task_of_fields{};           // of the solve that the stored fields are from, finished or not
};

// As CBOR, which keeps every number exactly, and NaN too.
std::string record_bytes(SolveRecord record);

// Members that the bytes lack keep their defaults. No bytes give an empty record.
SolveRecord record_in(const std::string& bytes);

}  // namespace finflow
