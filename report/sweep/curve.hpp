// The results of run or rate along one key, and all that is made of them.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "input/study/variation.hpp"
#include "report/page/html.hpp"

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

struct Curve {
  std::string kind;  // as HtmlPage has it
  std::string title;
  Variation variation;
  // For each value a result, as run or rate gives it. Its list "published" holds the same figures by
  // published correlations, the default first, each with "correlation" and "in_range".
  std::vector<nlohmann::ordered_json> points{};
  std::vector<CurveFigure> columns{};
  std::vector<CurveFigure> published_columns{};
  std::vector<CurvePlot> plots{};

  std::string subtitle{};
  std::vector<std::string> notes{};  // on what the figures mean
  Facts findings{};                  // of the curve as a whole, with their keys in `more_json`
  std::string findings_note{};
  std::vector<std::string> warnings{};  // likewise
  nlohmann::ordered_json more_json = nlohmann::ordered_json::object();
  std::vector<Facts> inputs{};
};

// A point with no result. `status` is "failed" or "pending".
nlohmann::ordered_json empty_point(const std::string& status, const std::string& reason);

// Whether the point's figures are an answer.
bool is_answered(const nlohmann::ordered_json& point);

// The figure in SI, or NaN if the point has none.
double figure_of(const nlohmann::ordered_json& point, const std::string& key);

Answer curve_answer(const Curve& curve, const Display& display);

// curve.json, curve.csv, curve.svg and report.html, into a folder that the caller holds.
void write_curve(const std::filesystem::path& folder, const Curve& curve, const Display& display,
                 const Listener& listener);

}  // namespace finflow
