// The installed header's typed results. run() and rate() return the `answer` of run_figures() and
// rate_figures(), which end with one of these.
#pragma once

#include "api/finflow.hpp"
#include "input/result/stored_run.hpp"
#include "rating/coil/rating.hpp"

namespace finflow {

Message message_of(const Diagnostic& diagnostic, const Display& display);

RunFigures figures_of(const SolvedCase& run, const Display& display, Answer answer);

// The bars are absolute, and NaN if there are none.
RatingFigures figures_of(const Rating& rating, double heat_rate_bar, double pressure_drop_bar,
                         const Display& display, Answer answer);

}  // namespace finflow
