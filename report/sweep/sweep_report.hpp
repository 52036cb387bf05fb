#pragma once

#include <string>
#include <vector>

#include "base/units/display.hpp"
#include "correlations/fit/table_fit.hpp"
#include "postproc/performance/case.hpp"
#include "report/drawing/chart.hpp"

namespace finflow {

struct SweepCurve {
  std::string label;
  std::vector<std::pair<double, std::size_t>> points;  // x, and the row of the table
};

// Cases laid out along one axis. Each plotted column makes a chart of it.
struct SweepView {
  ChartAxis x;
  std::vector<SweepCurve> curves;
  bool joined = true;
};

struct SeriesSection {
  std::string name;
  std::string fixed;  // what the series changes in the base case
  std::vector<std::string> columns{};
  std::vector<SweepView> views{};
};

struct FitSection {
  std::string name;
  std::vector<TableFit> fits;
};

struct ReportedCase {
  Case coil;
  std::string label;
};

struct SweepReport {
  std::string title;
  CsvTable table;                   // results.csv
  std::vector<ReportedCase> cases;  // one for each of its rows
  std::vector<std::string> problems;
  std::vector<SeriesSection> series;
  std::vector<FitSection> fits;
  Display display;
};

std::string sweep_report_html(const SweepReport& report);

}  // namespace finflow
