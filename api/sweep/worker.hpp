#pragma once

#include "input/study/case_store.hpp"
#include "parallel/farm.hpp"

namespace finflow {

// What a worker of a sweep has before it.
struct SweepWork {
  const Study& study;
  const CaseStore& store;
  WorkQueue& queue;

  // Collective over the crew. Solves and stores one case after another, until none is left or a stop is asked
  // for. A case that throws is stored as failed. Trouble with the folder ends the work of this crew alone:
  // its first rank then notes the error, and gives `failed`.
  Outcome operator()(const Crew& crew) const;

  void keep_failure(std::size_t index, const Diagnostic& cause, const NoteTaker& note) const;
};

}  // namespace finflow
