#include "report/fit/fit_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include "report/drawing/chart.hpp"
#include "report/fit/formula.hpp"

namespace finflow {

void add_text_rows(HtmlPage& page, const TextRows& rows) {
  page.table(rows.front(), {rows.begin() + 1, rows.end()});
}

std::string column_title(const std::string& column) {
  static const std::map<std::string, std::string> labels{
      {"re", "Re"},
      {"nu", "Nu"},
      {"f_collar", "f (collar)"},
      {"f_fanning", "f (Fanning)"},
      {"h_w_m2k", "h"},
      {"dp_core_pa", "core pressure drop"},
      {"dp_total_pa", "total pressure drop"},
      {"heat_per_face_area_w_m2", "heat per face area"},
      {"fin_efficiency_schmidt", "Schmidt's fin efficiency"},
      {"fin_efficiency_field", "solved fin efficiency"}};
  const auto label = labels.find(column);
  return label == labels.end() ? column : label->second;
}

std::string uncertainty_key(const std::string& key) {
  const std::string name = shown_key(key).name;
  return name + "_uncertainty" + key.substr(name.size());
}

std::vector<KeyFigure> fit_figures(const std::vector<TableFit>& fits) {
  std::vector<KeyFigure> figures;
  for (const TableFit& fit : fits) {
    const Regression& regression = fit.law.regression;
    const bool is_tested = regression.cross_validated.points > 0;
    const Deviations& deviations = is_tested ? regression.cross_validated : regression.fitted;
    figures.push_back({"Fit of " + column_title(fit.law.response),
                       {deviations.mean, Shown::percent},
                       NAN,
                       fmt::format("{:.1f} % at most; {} over {} points", 100 * deviations.max,
                                   is_tested ? "cross-validated" : "as fitted", deviations.points)});
  }
  return figures;
}

std::vector<std::string> fit_warnings(const std::vector<TableFit>& fits) {
  std::vector<std::string> sentences;
  for (const TableFit& fit : fits) {
    for (const Diagnostic& warning : fit.law.regression.warnings) {
      const bool is_shared = fits.size() > 1 && std::ranges::all_of(fits, [&](const TableFit& other) {
                               return std::ranges::count(other.law.regression.warnings, warning) > 0;
                             });
      if (is_shared && &fit != &fits.front()) continue;
      sentences.push_back((is_shared ? "every fit" : "fit of " + column_title(fit.law.response)) + ": " +
                          sentence(warning));
    }
  }
  return sentences;
}

std::string fit_report_html(const std::vector<TableFit>& fits) {
  HtmlPage page("Fitted correlation", std::filesystem::path(fits.front().law.data).filename().string(),
                "The formulas take and give values in SI units");
  page.key_figures(fit_figures(fits));
  page.warnings(fit_warnings(fits));
  add_fits(page, fits);
  return page.text();
}

std::string parity_svg(const std::string& response, const Comparison& comparison) {
  ChartSeries inside{.label = "", .style = SeriesStyle::points};
  ChartSeries outside{.label = "outside the fitted range", .style = SeriesStyle::open_points};
  for (std::size_t i = 0; i < comparison.given.size(); ++i) {
    (comparison.in_range[i] ? inside : outside)
        .points.push_back({comparison.given[i], comparison.predicted[i]});
  }
  const std::string label = column_title(response);
  const Deviations& deviations = comparison.deviations;
  return parity_chart_svg(fmt::format("{}: mean deviation {:.1f} %, largest {:.1f} %", label,
                                      100 * deviations.mean, 100 * deviations.max),
                          response == label ? label : printed_label({}, label, shown_key(response).as),
                          outside.points.empty() ? std::vector{inside} : std::vector{inside, outside});
}

void add_fits(HtmlPage& page, const std::vector<TableFit>& fits) {
  std::vector<std::string> plots;
  plots.reserve(fits.size());
  for (const TableFit& fit : fits) plots.push_back(parity_svg(fit.law.response, fit.comparison));
  page.figures(plots);
  for (const TableFit& fit : fits) {
    page.subheading(column_title(fit.law.response));
    if (const auto definition = column_definition(fit.law.response);
        definition && fit.law.re_length() == "reference") {
      page.paragraph(fit.law.response + " = " + *definition);
    }
    page.code(formula(fit.law, Notation::text));
    if (const std::string length = fit.law.re_length_text(); !length.empty()) page.paragraph(length + ".");

    add_text_rows(page, accuracy_rows(fit.law));
    page.begin_folded("Confidence intervals and valid range");
    add_text_rows(page, parameter_rows(fit.law));
    add_text_rows(page, range_rows(fit.law));
    page.end_folded();
    page.begin_folded("As LaTeX, Python and C");
    for (const Notation notation : {Notation::latex, Notation::python, Notation::c}) {
      page.code(formula(fit.law, notation));
    }
    page.end_folded();
  }
}

}  // namespace finflow
