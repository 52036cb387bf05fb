// Fitted laws as blocks of a page: alike on the terminal, in HTML and in LaTeX.
#pragma once

#include <string>
#include <vector>

#include "correlations/fit/table_fit.hpp"
#include "report/page/page.hpp"

namespace finflow {

// "Nu" for the column nu, "core pressure drop" for dp_core_pa. Other text comes back as it is.
std::string column_title(const std::string& column);

// "dp_core_uncertainty_pa" for "dp_core_pa".
std::string uncertainty_key(const std::string& key);

// The deviations of each law, to open a report with.
std::vector<KeyFigure> fit_figures(const std::vector<TableFit>& fits);

// To open a report with. Each names its fit, and one that all fits share stands once.
Diagnostics fit_warnings(const std::vector<TableFit>& fits);

// For a page that is rendered as LaTeX: the formula, and tables of its coefficients, range and accuracy.
void add_law_for_paper(Page& page, const FittedLaw& law);

// Each law's formula and accuracy, and its intervals and range in the forms that `details` names. The report
// also has the parity plots, and the formulas in other notations. It leaves the page at ShownIn::both.
void add_fits(Page& page, const std::vector<TableFit>& fits, ShownIn details = ShownIn::report);

// Of the command fit.
Page fit_page(const std::vector<TableFit>& fits, const Display& display);

// Of fit --test: the laws of `file` against the rows of `table`.
Page test_page(const std::vector<TableFit>& tests, const std::string& file, const std::string& table,
               const Display& display);

}  // namespace finflow
