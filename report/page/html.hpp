// TRANSITION: this file goes once every report is a Page.
#pragma once
#include "report/drawing/svg.hpp"
#include "report/page/page.hpp"
namespace finflow {
using svg::escape_html;
inline std::string readable_number(double value, int digits = 4) {
  return Text(("{:" + std::to_string(digits) + "}").c_str(), value).printed({}, Typeface::print);
}
inline std::string printed_value(const Display& display, double si, Shown as, int digits = 4) {
  return Text(("{:" + std::to_string(digits) + "}").c_str(), Measure{si, as})
      .printed(display, Typeface::print);
}
inline std::string result_figure(const Display& display, double si, Shown as) {
  return Text("{:#!}", Measure{si, as}).printed(display);
}
inline KeyFigure key_figure(const Display&, std::string name, double si, Shown as, double error,
                            std::string note = "") {
  return {name, {si, as}, error, note};
}
struct HtmlPage : Page {
  HtmlPage(const std::string& k, const std::string& t, const std::string& s = "") : Page({}, k, t, s) {}
  void warnings(const Diagnostics& all, const Display& units = {}) {
    Diagnostics d;
    for (const auto& one : all) d.push_back(sentence(one, units));
    Page::warnings(d);
  }
  void table(const std::vector<std::string>& header, const std::vector<std::vector<std::string>>& rows) {
    std::vector<Column> columns;
    std::vector<Row> cells;
    for (const auto& name : header) columns.push_back({name});
    for (const auto& row : rows) cells.emplace_back(row.begin(), row.end());
    Page::table(columns, cells);
  }
  void figures(const std::vector<std::string>& svgs) { charts(svgs); }
  [[nodiscard]] std::string text() const { return html_text(*this); }
};
}  // namespace finflow
