#pragma once

#include <string>

#include "report/fit/summary.hpp"
#include "correlations/fit/table_fit.hpp"
#include "report/page/html.hpp"

namespace finflow {

// `rows` start with their header.
void add_text_rows(HtmlPage& page, const TextRows& rows);

// "Nu" for the column nu, "core pressure drop" for dp_core_pa. Other text comes back as it is.
std::string column_title(const std::string& column);

// "dp_core_uncertainty_pa" for "dp_core_pa".
std::string uncertainty_key(const std::string& key);

// The deviations of each law, to open a page with.
std::vector<KeyFigure> fit_figures(const std::vector<TableFit>& fits);

std::vector<std::string> fit_warnings(const std::vector<TableFit>& fits);

std::string fit_report_html(const std::vector<TableFit>& fits);

std::string parity_svg(const std::string& response, const Comparison& comparison);

// Parity plots, then each law's formula, accuracy, parameters and range.
void add_fits(HtmlPage& page, const std::vector<TableFit>& fits);

}  // namespace finflow
