#include "report/fit/fit_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <map>

#include "report/drawing/chart.hpp"
#include "report/fit/formula.hpp"

namespace finflow {
namespace {

// Only the terminal needs telling to set blocks apart.
void add_blank_line(Page& page, ShownIn then) {
  page.in(ShownIn::summary).paragraph("");
  page.in(then);
}

void add_parameters(Page& page, const FittedLaw& fitted, std::string (*name_of_group)(const Expression&)) {
  const PowerLaw& law = fitted.regression.law;
  const ConfidenceIntervals& intervals = fitted.regression.intervals;
  const auto span = [](const Interval& interval) {
    return Text("{:.4g} to {:.4g}", interval.low, interval.high);
  };
  std::vector<Row> rows{{"coefficient", law.coefficient, span(intervals.coefficient)}};
  for (std::size_t g = 0; g < intervals.exponents.size(); ++g) {
    rows.push_back({"exponent of " + name_of_group(fitted.groups[g]), law.exponents[g],
                    fitted.is_fixed(g) ? Text("fixed") : span(intervals.exponents[g])});
  }
  if (law.branch) {
    const std::string group = name_of_group(fitted.groups[law.branch->group]);
    rows.push_back({"break in " + group, law.branch->at, span(intervals.branch_at)});
    rows.push_back(
        {"exponent of " + group + " above it", law.branch->exponent_above, span(intervals.exponent_above)});
  }
  for (std::size_t n = 0; n < std::min(law.terms.size(), intervals.terms.size()); ++n) {
    std::string name = "factor of";
    for (const std::size_t g : law.terms[n].groups)
      name += " " + name_of_group(Expression(fmt::format("x{}", g + 1)));
    rows.push_back({name, law.terms[n].coefficient, span(intervals.terms[n])});
  }
  page.table({{""}, {"value", Shown::number, ".5g"}, {"95 % interval"}}, rows);
}

void add_deviations(Page& page, const std::vector<std::pair<std::string, Deviations>>& sets) {
  const auto percent = [](const char* pattern, double share) {
    return Text(pattern, Measure{share, Shown::percent});
  };
  std::vector<Row> rows;
  for (const auto& [name, set] : sets) {
    if (set.points == 0) continue;
    rows.push_back({name, set.points, percent("{:.2f}", set.mean), percent("{:.2f}", set.max),
                    percent("{:+.2f}", set.bias), percent("{:.3g}", set.within_5_percent),
                    percent("{:.3g}", set.within_10_percent), percent("{:.3g}", set.within_15_percent)});
  }
  page.table({{"deviation"}, {"points"}, {"mean"}, {"largest"}, {"bias"}, {"within 5 %"}, {"10 %"}, {"15 %"}},
             rows);
}

void add_columns(Page& page, const ColumnReadings& columns) {
  if (columns.empty()) return;
  add_blank_line(page, ShownIn::both);
  for (const auto& [name, reading] : columns) page.paragraph(Text("{} is {}.", name, reading));
}

void add_ranges(Page& page, const FittedLaw& law) {
  std::vector<Row> in_si;
  std::vector<Row> converted;
  for (const auto& [quantity, min, max] : law.ranges) {
    in_si.push_back({quantity.text(), min, max});
    const auto [name, as] = shown_key(quantity.text());
    if (!page.display.is_us() || as == Shown::number) continue;
    converted.push_back({printed_label(page.display, name, as, Typeface::plain),
                         Text("{:5!}", Measure{min, as}), Text("{:5!}", Measure{max, as})});
  }
  page.table({{"valid range"}, {"from", Shown::number, ".5g"}, {"to", Shown::number, ".5g"}}, in_si);
  if (converted.empty()) return;
  page.paragraph("The formula takes SI values. In US units its range is:");
  page.table({}, converted);
}

Picture parity_picture(const std::string& response, const Comparison& comparison) {
  ChartSeries inside{.label = "", .style = SeriesStyle::points};
  ChartSeries outside{.label = "outside the fitted range", .style = SeriesStyle::open_points};
  for (std::size_t i = 0; i < comparison.given.size(); ++i) {
    (comparison.in_range[i] ? inside : outside)
        .points.push_back({comparison.given[i], comparison.predicted[i]});
  }
  const std::string label = column_title(response);
  const Deviations& deviations = comparison.deviations;
  const auto drawn = [&](Medium medium) {
    return parity_chart_svg(fmt::format("{}: mean deviation {:.1f} %, largest {:.1f} %", label,
                                        100 * deviations.mean, 100 * deviations.max),
                            response == label ? label : printed_label({}, label, shown_key(response).as),
                            outside.points.empty() ? std::vector{inside} : std::vector{inside, outside},
                            medium);
  };
  return {.caption = "",
          .drawing = drawn(Medium::screen),
          .name = "parity " + response,
          .in_print = drawn(Medium::print)};
}

void add_accuracy(Page& page, const FittedLaw& law) {
  const Regression& fit = law.regression;
  add_deviations(page,
                 {{"as fitted", fit.fitted},
                  {"cross-validated, " + fit.cross_validation, fit.cross_validated},
                  {"the same, with end losses", law.with_end_losses.value_or(Regression()).cross_validated}});
}

void add_law(Page& page, const FittedLaw& law, ShownIn details) {
  const Regression& fit = law.regression;
  page.in(ShownIn::both).formula(formula(law, Notation::text), annotated_formula(law, Notation::latex));
  if (const auto length = law.re_length_note()) page.in(details).paragraph(Text("{}.", *length));
  add_blank_line(page, ShownIn::both);
  add_accuracy(page, law);
  page.in(ShownIn::report).begin_folded("Confidence intervals and valid range");
  if (details == ShownIn::both) add_blank_line(page, details);
  add_parameters(page, law, [](const Expression& group) { return group.text(); });
  if (details == ShownIn::both) add_blank_line(page, details);
  add_ranges(page, law);
  page.in(ShownIn::report).end_folded();
  add_columns(page, law.columns);
  page.in(ShownIn::summary).notices("Note", fit.warnings);
  add_blank_line(page, ShownIn::both);
}

}  // namespace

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
    figures.push_back({"Mean deviation of the fit of " + column_title(fit.law.response),
                       {deviations.mean, Shown::percent},
                       NAN,
                       Text("{:.1f} at most; {?cross-validated|as fitted} over {} points",
                            Measure{deviations.max, Shown::percent}, is_tested, deviations.points)});
  }
  return figures;
}

Diagnostics fit_warnings(const std::vector<TableFit>& fits) {
  Diagnostics warnings;
  for (const TableFit& fit : fits) {
    for (const Diagnostic& warning : fit.law.regression.warnings) {
      const bool is_shared = fits.size() > 1 && std::ranges::all_of(fits, [&](const TableFit& other) {
                               return std::ranges::count(other.law.regression.warnings, warning) > 0;
                             });
      const std::string response = is_shared ? "" : column_title(fit.law.response);
      add_new(warnings, {Diagnostic{"warning_of_fit"_code, {{"response", response}, {"cause", warning}}}});
    }
  }
  return warnings;
}

void add_law_for_paper(Page& page, const FittedLaw& law) {
  page.formula("", annotated_formula(law, Notation::latex));
  if (const auto length = law.re_length_note()) page.paragraph(Text("{}.", *length));
  if (const auto definition = latex_definition(law.response, "D")) {
    page.paragraph(
        {R"(Here \({}\), where {} is the velocity in the narrowest section, and {}.)", *definition,
         R"(\(u_{\max}\))",
         law.response == "f_collar"
             ? R"(\(L\) the depth of the core. \(D\) is the collar diameter, or the hydraulic one if the tubes are not round)"
             : R"(\(A_c / A\) the area of that section over the heat transfer area)"});
  }
  add_parameters(page, law, inline_latex);
  std::vector<Row> ranges;
  for (const auto& [quantity, min, max] : law.ranges) {
    // Those of results.csv are in SI, as the formula takes them. Any other name keeps its own unit.
    const std::string& key = quantity.text();
    const bool is_name = quantity.nodes().size() == 1;
    const std::string name = shown_key(key).name;
    std::string unit = key.substr(std::min(name.size() + 1, key.size()));
    unit = unit == "m_s"    ? "m/s"
           : unit == "w_mk" ? "W/(m K)"
           : unit == "k"    ? "K"
           : unit == "pa"   ? "Pa"
                            : unit;
    const std::string words = key == "re"        ? "Reynolds number"
                              : key == "prandtl" ? "Prandtl number"
                                                 : spoken_name(name);
    ranges.push_back({inline_latex(quantity), is_name ? words : "", is_name ? unit : "", min, max});
  }
  page.table(
      {{"symbol"}, {"quantity"}, {"unit"}, {"from", Shown::number, ".4g"}, {"to", Shown::number, ".4g"}},
      ranges);
  add_accuracy(page, law);
  page.warnings(law.regression.warnings);
}

void add_fits(Page& page, const std::vector<TableFit>& fits, ShownIn details) {
  std::vector<Picture> plots;
  plots.reserve(fits.size());
  for (const TableFit& fit : fits) plots.push_back(parity_picture(fit.law.response, fit.comparison));
  page.in(ShownIn::report).pictures(plots);
  for (const TableFit& fit : fits) {
    const FittedLaw& law = fit.law;
    page.subheading(column_title(law.response));
    if (const auto definition = column_definition(law.response); definition && law.re_length() == "reference")
      page.paragraph(law.response + " = " + *definition);
    add_law(page, law, details);
    page.in(ShownIn::report).begin_folded("As LaTeX, Python and C");
    for (const Notation notation : {Notation::latex, Notation::python, Notation::c})
      page.code(formula(law, notation));
    page.end_folded();
  }
  page.in(ShownIn::both);
}

Page fit_page(const std::vector<TableFit>& fits, const Display& display) {
  Page page(display, "Fitted correlation", std::filesystem::path(fits.front().law.data).filename().string(),
            "The formulas take and give values in SI units, unless a name ends in another");
  page.in(ShownIn::report).key_figures(fit_figures(fits));
  page.warnings(fit_warnings(fits));
  add_fits(page, fits, ShownIn::both);
  return page;
}

Page test_page(const std::vector<TableFit>& tests, const std::string& file, const std::string& table,
               const Display& display) {
  Page page(display);
  page.paragraph(file + " against " + table);
  add_blank_line(page, ShownIn::both);
  std::vector<std::pair<std::string, Deviations>> sets;
  sets.reserve(tests.size());
  for (const auto& [law, comparison] : tests) sets.emplace_back(law.response, comparison.deviations);
  add_deviations(page, sets);
  for (const auto& [law, comparison] : tests) {
    add_columns(page, comparison.columns);
    page.notices("Note on " + law.response, comparison.notes);
  }
  return page;
}

}  // namespace finflow
