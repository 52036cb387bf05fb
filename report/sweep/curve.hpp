// The results of run or rate along one key, and all that is made of them.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "input/result/stored_run.hpp"
#include "input/study/design.hpp"
#include "postproc/performance/status.hpp"
#include "report/drawing/chart.hpp"
#include "report/page/page.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// A figure of each point. Its unit follows from its key.
struct CurveFigure {
  std::string key;
  std::string name;
  bool with_error = false;  // in the table; the plots show every error bar
};

struct CurvePlot {
  std::string title;
  std::vector<CurveFigure> figures;  // the first one names the axis, and is looked for among the published
};

// A point's figures once more, by a published correlation.
struct PublishedPoint {
  std::string correlation;
  bool in_range = false;
  Record figures{};
  std::optional<bool> f_includes_end_losses{};
};

struct CurvePoint {
  std::optional<Status> status{};  // none if the command was stopped before it came to this point
  Record record{};                 // the columns of curve.csv, as result_record or rating_record gives them
  Json json = Json::object();      // what the command gives for this point alone; only copied to curve.json
  Diagnostics warnings{};
  Diagnostics advice{};
  bool accuracy_missed = false;
  std::vector<PublishedPoint> published{};  // the default first
  bool in_time = false;

  [[nodiscard]] bool is_answered() const { return status && has_answer(*status); }
  [[nodiscard]] double figure(const std::string& key) const { return datum_in(record, key).number(); }
};

CurvePoint failed_point(const Diagnostic& error);
CurvePoint pending_point(const Diagnostic& reason);

struct Curve {
  std::string kind;  // as a Page has it
  std::string title;
  Variation variation;
  std::vector<CurvePoint> points{};  // one for each value
  std::vector<CurveFigure> columns{};
  std::vector<CurveFigure> published_columns{};
  std::vector<CurvePlot> plots{};

  Text subtitle{};
  Diagnostics input_notes{};  // on how the input was read
  std::vector<Text> notes{};  // on what the figures mean
  Facts findings{};           // of the curve as a whole, with their keys in `more_json`
  Text findings_note{};
  Diagnostics warnings{};  // likewise
  Json more_json = Json::object();
  std::vector<Facts> inputs{};  // that all points share

  [[nodiscard]] std::size_t converged_points() const;
  [[nodiscard]] bool is_whole() const;  // every point has converged, to the accuracy asked for
};

// "pending" for none.
std::string progress_name(const std::optional<Status>& status);

// Each once, with the points that it is about.
Diagnostics curve_warnings(const Curve& curve);

Json curve_json(const Curve& curve);

// The figures of the page's table come first, for a spreadsheet's sake; then all others.
std::vector<Record> curve_rows(const Curve& curve);

Page curve_page(const Curve& curve, const Display& display);
std::vector<Chart> curve_charts(const Curve& curve, const Display& display);

// curve.json, curve.csv, curve.svg and report.html, into a folder that the caller holds.
void write_curve(const std::filesystem::path& folder, const Curve& curve, const Display& display);

// The inputs of a case as columns. The Reynolds number is left to the result's "re".
Record case_columns(const ResolvedCase& resolved);

CurvePoint solved_point(const SolvedCase& run);

// Sets all but the points. `answered` are the runs whose figures are an answer.
void describe_simulated_curve(Curve& curve, const std::vector<SolvedCase>& answered);

// The points before the first is solved.
struct PlannedCurve {
  std::string title;
  Variation variation;
  std::vector<ResolvedCase> cases{};
  std::vector<Plan> plans{};
  std::vector<std::optional<Diagnostic>> refusals{};  // none for a point that can be solved
  Diagnostics input_notes{};
};

// None if the points take too little time to speak of.
std::optional<Diagnostic> cost_of_curve(const PlannedCurve& planned);

// What --check shows.
Page planned_curve_page(const PlannedCurve& planned, const Display& display);
Json planned_curve_json(const PlannedCurve& planned);

}  // namespace finflow
