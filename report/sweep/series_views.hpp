#pragma once

#include "input/study/study.hpp"
#include "report/sweep/sweep_report.hpp"

namespace finflow {

// What to plot against what: a grid as curves, a one-at-a-time series key by key, the rest against Re.
SeriesSection series_section(const Study& study, const StudySeries& series);

}  // namespace finflow
