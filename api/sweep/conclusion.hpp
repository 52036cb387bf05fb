#pragma once

#include "api/command.hpp"
#include "api/sweep/case_store.hpp"

namespace finflow {

// Writes results.csv, the fits and report.html, and prints a summary. Every case must have its record.
ExitStatus conclude_sweep(const Study& study, const CaseStore& store, const std::filesystem::path& folder);

// Prints how the shard's cases ended.
ExitStatus conclude_shard(const Study& study, const CaseStore& store, const std::vector<std::size_t>& cases);

}  // namespace finflow
