#include "report/sweep/sweep_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/fit/fit_report.hpp"
#include "report/fit/summary.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

// The numbers of the table, each column read once.
class SweepFigures {
 public:
  explicit SweepFigures(const CsvTable& table) : table_(table), status_(table.at("status").cells) {}

  // NaN for text, such as a column of lists.
  double operator()(const std::string& column, std::size_t row) {
    const auto [entry, is_new] = columns_.try_emplace(column);
    if (is_new) {
      for (const std::string& cell : table_.at(column).cells)
        entry->second.push_back(read_number(cell).with_point.value_or(NAN));
    }
    return entry->second[row];
  }

  [[nodiscard]] const std::string& status(std::size_t row) const { return status_[row]; }
  [[nodiscard]] bool converged(std::size_t row) const { return status_[row] == "converged"; }

 private:
  const CsvTable& table_;
  const std::vector<std::string>& status_;
  std::map<std::string, std::vector<double>> columns_;
};

// For one curve only, or the chart could not be read.
void add_published_curves(Chart& chart, const SweepReport& report, const SweepView& view,
                          const std::string& column, SweepFigures& figures) {
  constexpr std::size_t most_drawn = 3;
  const SweepCurve& curve = view.curves[(view.curves.size() - 1) / 2];
  if (curve.points.size() < 2) return;
  const std::size_t middle = curve.points[curve.points.size() / 2].second;
  std::size_t drawn = 0;
  if (column == "f_collar") {
    // Most published friction factors come from tests, and have the end losses in them.
    ChartSeries total{.label = "with end losses" + (curve.label.empty() ? "" : ", " + curve.label),
                      .style = SeriesStyle::line,
                      .colour = 5};
    for (const auto& [x, row] : curve.points) {
      const double f = figures("f_collar", row) * figures("dp_total_pa", row) / figures("dp_core_pa", row);
      total.points.push_back({x, figures.converged(row) ? f : NAN});
    }
    chart.series.push_back(total);
  }
  for (const SurfaceCorrelation* source :
       comparable_correlations(report.cases[middle].coil, figures("re", middle))) {
    ChartSeries line{.label = source->name + (curve.label.empty() ? "" : ", " + curve.label),
                     .style = SeriesStyle::dashed,
                     .colour = static_cast<int>(6 + drawn)};
    if (column != "nu" && !source->f_includes_end_losses) line.label += ", core";
    for (const auto& [x, row] : curve.points) {
      const PublishedFigures published =
          published_figures(*source, report.cases[row].coil, figures("re", row));
      line.points.push_back({x, column == "nu" ? published.nu : published.f_collar});
      if (!published.prediction.in_range) line.style = SeriesStyle::dotted;
    }
    if (std::ranges::none_of(line.points, [](const auto& point) { return std::isfinite(point[1]); }))
      continue;
    chart.series.push_back(line);
    if (++drawn == most_drawn) return;
  }
}

std::string view_chart(const SweepReport& report, const SweepView& view, const std::string& column,
                       SweepFigures& figures) {
  const auto [name, as] = shown_key(column);
  const std::string label =
      printed_label(report.display, column_title(column) == column ? name : column_title(column), as);
  const auto shown = [&, kind = as](const std::string& key, std::size_t row) {
    return report.display.number(figures(key, row), kind);
  };
  const bool follows_power_law =
      column == "nu" || column == "j" || column.starts_with("f_") || column.starts_with("dp_");
  const std::string title =
      column == "f_collar" ? "f" : label.substr(0, std::min(label.find(" ("), label.find(" [")));
  Chart chart{title + " against " + view.x.label.substr(0, view.x.label.find(" (")),
              view.x,
              {label, view.x.logarithmic && follows_power_law}};
  const bool has_published = view.joined && (column == "nu" || column == "f_collar");
  std::vector<ChartSeries> unsteady;
  for (const SweepCurve& curve : view.curves) {
    const auto colour = static_cast<int>(chart.series.size());
    ChartSeries steady{curve.label, {}, view.joined ? SeriesStyle::line_and_points : SeriesStyle::points};
    ChartSeries means{unsteady.empty() ? "unsteady, mean" : "", {}, SeriesStyle::open_points, colour};
    for (const auto& [x, row] : curve.points) {
      steady.points.push_back({x, figures.converged(row) ? shown(column, row) : NAN});
      if (report.table.find(uncertainty_key(column)) != nullptr)
        steady.errors.push_back(shown(uncertainty_key(column), row));
      if (figures.status(row) == "unsteady") means.points.push_back({x, shown(column, row)});
    }
    if (steady.label.empty() && has_published) steady.label = column == "nu" ? "finflow" : "finflow, core";
    chart.series.push_back(steady);
    if (!means.points.empty()) unsteady.push_back(means);
  }
  chart.series.insert(chart.series.end(), unsteady.begin(), unsteady.end());
  if (has_published) add_published_curves(chart, report, view, column, figures);
  return chart_svg(chart);
}

// The least, mean and greatest of the finite values.
std::string spread_text(std::vector<double> fractions) {
  std::erase_if(fractions, [](double value) { return !std::isfinite(value); });
  if (fractions.empty()) return "–";
  double sum = 0;
  for (const double fraction : fractions) sum += fraction;
  return fmt::format("{} ({} to {})", signed_percent(sum / static_cast<double>(fractions.size())),
                     signed_percent(std::ranges::min(fractions)),
                     signed_percent(std::ranges::max(fractions)));
}

void add_published_table(HtmlPage& page, const SweepReport& report, SweepFigures& figures) {
  TextRows rows;
  for (const SurfaceCorrelation* source :
       comparable_correlations(report.cases.front().coil, figures("re", 0))) {
    std::vector<double> heat;
    std::vector<double> friction;
    int in_range = 0;
    for (std::size_t row = 0; row < report.cases.size(); ++row) {
      if (!figures.converged(row) || !applies_to(*source, report.cases[row].coil.surface)) continue;
      const PublishedFigures published =
          published_figures(*source, report.cases[row].coil, figures("re", row));
      heat.push_back(figures("nu", row) / published.nu - 1);
      friction.push_back(comparable_friction(*source, figures("f_collar", row), figures("dp_core_pa", row),
                                             figures("dp_total_pa", row)) /
                             published.f_collar -
                         1);
      in_range += published.prediction.in_range ? 1 : 0;
    }
    rows.push_back({source->name, fmt::format("{} of {}", in_range, heat.size()), spread_text(heat),
                    spread_text(friction), source->caution});
  }
  page.heading("Against published correlations");
  page.paragraph(
      "How far finflow lies above each, over all converged cases: the mean, then the extremes. Where a "
      "correlation's f includes the entrance and exit losses, it is set against the total pressure drop.");
  page.table({"Correlation", "Cases in its range", "Nu", "f", ""}, rows);
}

void add_case_table(HtmlPage& page, const SweepReport& report, SweepFigures& figures) {
  constexpr std::size_t most_listed = 2000;
  std::vector<std::string> columns{"re", "nu", "f_collar", "h_w_m2k", "dp_core_pa"};
  if (report.table.find("nu_uncertainty") != nullptr) {
    columns.insert(columns.end(),
                   {"nu_extrapolated", "nu_uncertainty", "f_collar_extrapolated", "f_collar_uncertainty"});
  }
  TextRows rows{{"Case", "Status"}};
  for (const std::string& column : columns)
    rows.front().push_back(printed_label(report.display, column_title(column), shown_key(column).as));
  for (std::size_t row = 0; row < std::min(most_listed, report.cases.size()); ++row) {
    rows.push_back({report.cases[row].label, figures.status(row)});
    for (const std::string& column : columns)
      rows.back().push_back(
          readable_number(report.display.number(figures(column, row), shown_key(column).as)));
  }
  page.heading("Cases");
  page.begin_folded(
      fmt::format("{} of {} cases; results.csv has every figure", rows.size() - 1, report.cases.size()));
  add_text_rows(page, rows);
  page.end_folded();

  TextRows warnings;
  for (std::size_t row = 0; row < report.cases.size() && warnings.size() < most_listed; ++row) {
    const std::string& text = report.table.at("warnings").cells[row];
    if (!text.empty()) warnings.push_back({report.cases[row].label, report.display.restated(text)});
  }
  if (warnings.empty()) return;
  page.begin_folded(fmt::format("Warnings of {} cases", warnings.size()));
  page.table({}, warnings);
  page.end_folded();
}

void add_overview(HtmlPage& page, const SweepReport& report, SweepFigures& figures) {
  std::vector<double> re;
  for (std::size_t row = 0; row < report.cases.size(); ++row) {
    if (figures.converged(row)) re.push_back(figures("re", row));
  }
  std::vector<KeyFigure> keys{
      {"Cases that converged", {1.0 * re.size()}, NAN, fmt::format("of {}", report.cases.size())}};
  if (!re.empty())
    keys[0].note = fmt::format("Re {} to {}", readable_number(std::ranges::min(re)),
                               readable_number(std::ranges::max(re)));
  std::vector<TableFit> fits;
  for (const FitSection& section : report.fits) std::ranges::copy(section.fits, std::back_inserter(fits));
  std::ranges::copy(fit_figures(fits), std::back_inserter(keys));
  page.key_figures(keys);
  constexpr std::size_t most_shown = 50;
  std::vector<std::string> shown = report.problems;
  if (shown.size() > most_shown) {
    shown.resize(most_shown);
    shown.push_back(
        fmt::format("{} more are not shown; see results.csv.", report.problems.size() - most_shown));
  }
  const std::vector<std::string>& warnings = report.table.at("warnings").cells;
  if (const auto warned = std::ssize(warnings) - std::ranges::count(warnings, ""); warned > 0) {
    shown.push_back(fmt::format("{} of the cases have warnings, which are listed at the end.", warned));
  }
  std::ranges::copy(fit_warnings(fits), std::back_inserter(shown));
  page.warnings(shown, report.display);
  page.note(
      "Re and Nu are on the collar diameter (the hydraulic one, unless "
      "the tubes are round) and the velocity in the narrowest section; f (collar) is the core's "
      "pressure drop in velocity heads per such diameter of depth. Published "
      "correlations are dashed, or dotted where they are used outside their range. Unless their "
      "f is marked as of the core, compare it with the curve that has the end losses.");
}

void add_shared_inputs(HtmlPage& page, const SweepReport& report) {
  TextRows shared;
  for (const CsvColumn& column : report.table.columns) {
    if (column.name == "format_version") break;  // the inputs end here
    const std::string& first = column.cells.front();
    if (column.name == "status" || first.empty() ||
        std::ranges::count(column.cells, first) != std::ssize(column.cells))
      continue;
    const std::optional<double> number = read_number(first).with_point;
    const auto [name, as] = shown_key(column.name);
    shared.push_back({spoken_name(name), number ? printed_value(report.display, *number, as, 5) : first});
  }
  page.begin_folded("What all cases share");
  page.table({}, shared);
  page.end_folded();
}

}  // namespace

std::string sweep_report_html(const SweepReport& report) {
  HtmlPage page("Sweep report", report.title);
  SweepFigures figures(report.table);
  add_overview(page, report, figures);
  for (const SeriesSection& section : report.series) {
    page.heading(section.name);
    if (!section.fixed.empty()) page.paragraph("With " + section.fixed + ".");
    for (const SweepView& view : section.views) {
      std::vector<std::string> charts;
      for (const std::string& column : section.columns)
        charts.push_back(view_chart(report, view, column_key(column), figures));
      page.figures(charts);
    }
  }
  for (const FitSection& section : report.fits) {
    page.heading("Fit: " + section.name + ".json");
    add_fits(page, section.fits);
  }
  add_published_table(page, report, figures);
  add_case_table(page, report, figures);
  add_shared_inputs(page, report);
  return page.text();
}

}  // namespace finflow
