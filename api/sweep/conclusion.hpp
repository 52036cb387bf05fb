#pragma once

#include "api/sweep/case_store.hpp"

namespace finflow {

// The answer for `cases`, whether they are all done or not. With `whole_study` and all done, also writes
// results.csv, the fits and report.html. A `status` other than done, of the workers, is the answer's too.
Answer conclude_sweep(const Study& study, const CaseStore& store, const std::vector<std::size_t>& cases,
                      bool whole_study, ExitStatus status, const Display& display, const Listener& listener);

}  // namespace finflow
