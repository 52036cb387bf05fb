#include "postproc/report/fit_report.hpp"

#include <fmt/format.h>

#include "postproc/fit/formula.hpp"
#include "postproc/report/chart.hpp"

namespace finflow {

void add_text_rows(HtmlPage& page, const TextRows& rows) {
  page.table(rows.front(), {rows.begin() + 1, rows.end()});
}

std::string column_label(const std::string& column) {
  static const std::map<std::string, std::string> labels{
      {"re", "Re"},
      {"nu", "Nu"},
      {"f_collar", "f (collar)"},
      {"f_fanning", "f (Fanning)"},
      {"h_w_m2k", "h (W/m²K)"},
      {"dp_core_pa", "core pressure drop (Pa)"},
      {"dp_total_pa", "total pressure drop (Pa)"},
      {"heat_per_face_area_w_m2", "heat per face area (W/m²)"},
      {"fin_efficiency_schmidt", "Schmidt's fin efficiency"},
      {"fin_efficiency_field", "solved fin efficiency"}};
  const auto label = labels.find(column);
  return label == labels.end() ? column : label->second;
}

std::string parity_svg(const std::string& response, const Comparison& comparison) {
  ChartSeries inside{.label = "", .style = SeriesStyle::points};
  ChartSeries outside{.label = "outside the fitted range", .style = SeriesStyle::open_points};
  for (std::size_t i = 0; i < comparison.given.size(); ++i) {
    (comparison.in_range[i] ? inside : outside)
        .points.push_back({comparison.given[i], comparison.predicted[i]});
  }
  const std::string label = column_label(response);
  const Deviations& deviations = comparison.deviations;
  return parity_chart_svg(fmt::format("{}: mean deviation {:.1f} %, largest {:.1f} %", label,
                                      100 * deviations.mean, 100 * deviations.max),
                          label, outside.points.empty() ? std::vector{inside} : std::vector{inside, outside});
}

void add_fits(HtmlPage& page, const std::vector<TableFit>& fits) {
  std::vector<std::string> plots;
  plots.reserve(fits.size());
  for (const TableFit& fit : fits) plots.push_back(parity_svg(fit.law.response, fit.comparison));
  page.figures(plots);
  for (const TableFit& fit : fits) {
    page.subheading(column_label(fit.law.response));
    if (const auto definition = column_definition(fit.law.response);
        definition && fit.law.re_length() == "reference") {
      page.paragraph(fit.law.response + " = " + *definition);
    }
    page.code(formula(fit.law, Notation::text));
    if (const std::string length = fit.law.re_length_text(); !length.empty()) page.paragraph(length + ".");
    page.warnings(fit.law.regression.warnings);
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
