#pragma once

#include <string>

#include "postproc/fit/summary.hpp"
#include "postproc/fit/table_fit.hpp"
#include "postproc/report/html.hpp"

namespace finflow {

// `rows` start with their header.
void add_text_rows(HtmlPage& page, const TextRows& rows);

// "Nu" for the column nu, "dp core (Pa)" for dp_core_pa. Other text comes back as it is.
std::string column_label(const std::string& column);

std::string parity_svg(const std::string& response, const Comparison& comparison);

// Parity plots, then each law's formula, accuracy, parameters and range.
void add_fits(HtmlPage& page, const std::vector<TableFit>& fits);

}  // namespace finflow
