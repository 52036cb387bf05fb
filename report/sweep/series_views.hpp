#pragma once

#include <string>
#include <utility>
#include <vector>

#include "report/drawing/chart.hpp"
#include "report/sweep/sweep_results.hpp"

namespace finflow {

struct SweepCurve {
  std::string label;
  std::vector<std::pair<double, std::size_t>> points;  // x, and the index of the case
};

// Cases laid out along one axis. Each plotted column makes a chart of it.
struct SweepView {
  std::string x_name = "Re";
  std::string x_unit{};  // as the study has it
  bool along_flow_rate = true;
  std::vector<SweepCurve> curves{};
  bool joined = true;
};

// What to plot against what: a grid as curves, a one-at-a-time series key by key, the rest against Re.
std::vector<SweepView> series_views(const Study& study, const StudySeries& series);

Chart view_chart(const SweepResults& results, const SweepView& view, const std::string& column,
                 const Display& display);

}  // namespace finflow
