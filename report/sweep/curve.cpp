#include "report/sweep/curve.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "base/io/atomic_file.hpp"
#include "base/table/converted_csv.hpp"
#include "base/version.hpp"
#include "report/drawing/chart.hpp"
#include "report/fit/fit_report.hpp"
#include "report/fit/summary.hpp"
#include "report/run/result_json.hpp"
#include "report/sweep/results_table.hpp"
#include "report/table/tables.hpp"

namespace finflow {
namespace {

using nlohmann::ordered_json;

// Null if the point has no such entry. Without a name, the default correlation.
ordered_json published_at(const ordered_json& point, const std::string& name = "") {
  for (const ordered_json& entry : point.value("published", ordered_json::array())) {
    if (name.empty() || entry.at("correlation") == name) return entry;
  }
  return {};
}

// The default may pass from one correlation to another along the curve.
std::string default_names(const Curve& curve) {
  std::vector<std::string> names;
  for (const ordered_json& point : curve.points) {
    const ordered_json entry = published_at(point);
    if (!entry.is_null() && std::ranges::count(names, entry.at("correlation").get<std::string>()) == 0)
      names.push_back(entry.at("correlation"));
  }
  return fmt::format("{}", fmt::join(names, ", then "));
}

std::string varied_name(const Variation& variation) {
  std::string words = spoken_name(variation.key);
  std::ranges::replace(words, '.', ' ');
  return words.ends_with("eynolds") ? "Re" : words;
}

std::string varied_label(const Variation& variation) {
  return varied_name(variation) + (variation.unit.empty() ? "" : " [" + variation.unit + "]");
}

// Each sentence once, with the points that it is about.
std::vector<std::string> curve_warnings(const Curve& curve) {
  std::vector<std::pair<std::string, std::vector<std::string>>> found;
  for (std::size_t n = 0; n < curve.points.size(); ++n) {
    const ordered_json& point = curve.points[n];
    std::vector<std::string> sentences = point.at("warnings");
    if (point.at("status") != "converged") {
      const std::string advice = point.value("advice", "");
      sentences.insert(
          sentences.begin(),
          fmt::format("{} ({}){}{}", is_answered(point) ? "the figures are means" : "no result",
                      point.at("status").get<std::string>(), advice.empty() ? "" : ": ", advice));
    }
    for (const std::string& sentence : sentences) {
      auto entry = std::ranges::find(found, sentence, &decltype(found)::value_type::first);
      if (entry == found.end()) entry = found.insert(entry, {sentence, {}});
      entry->second.push_back(readable_number(curve.variation.values[n], 5));
    }
  }
  std::vector<std::string> lines;
  const std::string unit = curve.variation.unit.empty() ? "" : " " + curve.variation.unit;
  for (const auto& [sentence, values] : found) {
    lines.push_back(values.size() == curve.points.size()
                        ? "at every point: " + sentence
                        : fmt::format("at {}{}{}: {}", unit.empty() ? curve.variation.key + " " : "",
                                      fmt::join(values, ", "), unit, sentence));
  }
  lines.insert(lines.end(), curve.warnings.begin(), curve.warnings.end());
  return lines;
}

// The values stay in the unit that the user wrote them in.
std::vector<std::string> shown_warnings(const Curve& curve, const Display& display) {
  std::vector<std::string> lines = curve_warnings(curve);
  for (std::string& line : lines) {
    const std::size_t start = line.starts_with("at ") ? line.find(": ") : 0;
    line = line.substr(0, start) + display.restated(line.substr(start));
  }
  return lines;
}

// The first row holds the names, and the second the units.
TextRows curve_rows(const Curve& curve, const Display& display, bool in_print) {
  TextRows rows{{varied_name(curve.variation)}, {curve.variation.unit}};
  for (const double value : curve.variation.values) rows.push_back({readable_number(value, 5)});
  const auto add = [&](const std::string& name, Shown as, const auto& cell_of) {
    std::vector<std::string> cells;
    for (const ordered_json& point : curve.points) cells.push_back(cell_of(point));
    if (name == rows[0][0] || std::ranges::count(cells, "") == std::ssize(cells)) return;
    rows[0].push_back(name);
    rows[1].push_back(in_print ? printed_unit(display, as) : display.unit(as));
    for (std::size_t n = 0; n < cells.size(); ++n)
      rows[n + 2].push_back(!cells[n].empty() ? cells[n] : in_print ? "–" : "-");
  };
  const auto shown = [&](const ordered_json& source, const std::string& key) {
    const double value = figure_of(source, key);
    return std::isfinite(value) ? result_figure(display, value, shown_key(key).as) : "";
  };
  for (const CurveFigure& column : curve.columns) {
    add(column.name, shown_key(column.key).as, [&](const auto& point) { return shown(point, column.key); });
    if (!column.with_error) continue;
    add(in_print ? "±" : "+/-", Shown::number, [&](const auto& point) {
      const double share =
          std::abs(figure_of(point, uncertainty_key(column.key)) / figure_of(point, column.key));
      return std::isfinite(share) ? fmt::format("{:.1f} %", 100 * share) : "";
    });
  }
  for (const CurveFigure& column : curve.published_columns) {
    add(column.name, shown_key(column.key).as, [&](const auto& point) {
      const ordered_json entry = published_at(point);
      const std::string cell = shown(entry, column.key);
      return cell.empty() || entry.at("in_range") == true ? cell : cell + "*";
    });
  }
  add("Status", Shown::number, [](const ordered_json& point) {
    return point.at("status").get<std::string>() + (point.at("warnings").empty() ? "" : ", warning");
  });
  return rows;
}

std::vector<std::string> curve_notes(const Curve& curve) {
  std::vector<std::string> notes = curve.notes;
  if (const std::string names = default_names(curve); !names.empty()) {
    const bool is_outside = std::ranges::any_of(curve.points, [](const ordered_json& point) {
      const ordered_json entry = published_at(point);
      return !entry.is_null() && entry.at("in_range") == false;
    });
    notes.insert(notes.begin(), fmt::format("The published figures are by {}{}.", names,
                                            is_outside ? "; * marks those outside its range" : ""));
  }
  return notes;
}

void add_published_series(Chart& chart, const Curve& curve, const std::string& key, const Display& display) {
  constexpr std::size_t most_drawn = 3;
  const auto with_most = std::ranges::max_element(curve.points, {}, [](const ordered_json& point) {
    return point.value("published", ordered_json()).size();
  });
  const ordered_json sources = with_most->value("published", ordered_json::array());
  for (std::size_t s = 0, drawn = 0; s < sources.size() && drawn < most_drawn; ++s) {
    const std::string name = s == 0 ? "" : sources[s].at("correlation");
    ChartSeries line{s == 0 ? default_names(curve) : name, {}, SeriesStyle::dashed, static_cast<int>(1 + s)};
    if (key == "f_fanning" && sources[s].at("f_includes_end_losses") == false) line.label += ", core";
    for (std::size_t n = 0; n < curve.points.size(); ++n) {
      const ordered_json entry = published_at(curve.points[n], name);
      line.points.push_back(
          {curve.variation.values[n], display.number(figure_of(entry, key), shown_key(key).as)});
      if (!entry.is_null() && entry.at("in_range") == false) line.style = SeriesStyle::dotted;
    }
    // A formula that fails at some points is seldom sound at the others.
    const auto known =
        std::ranges::count_if(line.points, [](const auto& point) { return std::isfinite(point[1]); });
    if (known < 2 || (s > 0 && known < std::ranges::count_if(curve.points, is_answered))) continue;
    chart.series.push_back(line);
    ++drawn;
  }
}

std::vector<Chart> curve_charts(const Curve& curve, const Display& display) {
  constexpr int ringed = 4;  // the colour of warnings
  std::vector<Chart> charts;
  for (const CurvePlot& plot : curve.plots) {
    const Shown as = shown_key(plot.figures.front().key).as;
    Chart chart{plot.title, {varied_label(curve.variation)}, {printed_label(display, plot.title, as)}};
    ChartSeries doubtful{"with a warning", {}, SeriesStyle::open_points, ringed};
    for (const CurveFigure& figure : plot.figures) {
      ChartSeries line{figure.name, {}, SeriesStyle::line_and_points, chart.series.empty() ? 0 : 6};
      for (std::size_t n = 0; n < curve.points.size(); ++n) {
        const ordered_json& point = curve.points[n];
        const double value = figure_of(point, figure.key);
        line.points.push_back({curve.variation.values[n], display.number(value, as)});
        line.errors.push_back(display.number(value + figure_of(point, uncertainty_key(figure.key)), as) -
                              line.points.back()[1]);
        if (std::isfinite(value) && (point.at("status") != "converged" || !point.at("warnings").empty()))
          doubtful.points.push_back(line.points.back());
      }
      if (std::ranges::any_of(line.points, [](const auto& point) { return std::isfinite(point[1]); }))
        chart.series.push_back(line);
    }
    if (chart.series.empty()) continue;
    if (!doubtful.points.empty()) chart.series.push_back(doubtful);
    add_published_series(chart, curve, plot.figures.front().key, display);
    charts.push_back(chart);
  }
  return charts;
}

// The figures of the table come first, for a spreadsheet's sake; then all others, and the inputs.
std::vector<ordered_json> flat_points(const Curve& curve) {
  std::vector<ordered_json> rows;
  for (std::size_t n = 0; n < curve.points.size(); ++n) {
    const ordered_json& point = curve.points[n];
    const ordered_json published = published_at(point);
    ordered_json row{{"varied", curve.variation.key},
                     {"value", curve.variation.values[n]},
                     {"unit", curve.variation.unit},
                     {"status", point.at("status")}};
    for (const CurveFigure& column : curve.columns) row[column.key] = nullptr;
    for (const CurveFigure& column : curve.published_columns)
      row["published_" + column.key] = figure_of(published, column.key);
    for (const std::string key : {"correlation", "in_range"})
      row["published_" + key] = published.is_null() ? published : published.at(key);
    for (const auto& [key, value] : point.items()) {
      if (!value.is_object() && key != "published") row[key] = value;
    }
    for (const ordered_json& section : point.value("case", ordered_json::object())) row.update(section);
    row.erase("reynolds");
    rows.push_back(row);
  }
  return rows;
}

std::string curve_csv(const Curve& curve) {
  std::vector<ordered_json> rows = flat_points(curve);
  ordered_json names = ordered_json::object();
  for (const ordered_json& row : rows) names.update(row);
  std::vector<std::string> header;
  for (const auto& name : names.items()) header.push_back(name.key());
  std::vector<std::vector<CsvCell>> cells;
  for (ordered_json& row : rows) {
    cells.emplace_back();
    for (const std::string& name : header) cells.back().push_back(table_cell(row[name]));
  }
  return csv_text(header, cells);
}

std::size_t count_with_status(const Curve& curve, const char* status) {
  return std::ranges::count_if(curve.points,
                               [&](const ordered_json& point) { return point.at("status") == status; });
}

std::string curve_json(const Curve& curve) {
  ordered_json json{
      {"format_version", result_format_version},
      {"status", count_with_status(curve, "converged") == curve.points.size() ? "converged"
                 : count_with_status(curve, "interrupted") + count_with_status(curve, "pending") > 0
                     ? "interrupted"
                     : "not_converged"},
      {"varied", curve.variation.key},
      {"unit", curve.variation.unit}};
  json.update(curve.more_json);
  json["warnings"] = curve_warnings(curve);
  for (std::size_t n = 0; n < curve.points.size(); ++n) {
    json["points"].push_back({{"value", curve.variation.values[n]}});
    json["points"].back().update(curve.points[n]);
  }
  json["program_version"] = program_version();
  return json_text(json);
}

std::string converged_count(const Curve& curve) {
  return fmt::format("{} of {} points converged.", count_with_status(curve, "converged"),
                     curve.points.size());
}

std::string curve_page(const Curve& curve, const Display& display, const std::vector<Chart>& charts) {
  HtmlPage page(curve.kind, curve.title, curve.subtitle);
  if (count_with_status(curve, "converged") < curve.points.size())
    page.failure("The curve is not complete.", converged_count(curve));
  TextRows rows = curve_rows(curve, display, true);
  for (std::size_t c = 0; c < rows[0].size(); ++c)
    rows[0][c] += rows[1][c].empty() ? "" : " [" + rows[1][c] + "]";
  page.table(rows[0], {rows.begin() + 2, rows.end()});
  page.warnings(shown_warnings(curve, display));
  page.note(fmt::format("{}", fmt::join(curve_notes(curve), " ")));
  std::vector<std::string> drawn;
  for (const Chart& chart : charts) drawn.push_back(chart_svg(chart));
  page.figures(drawn);
  if (!default_names(curve).empty())
    page.note("Published correlations are dashed, or dotted if a point lies outside their range.");
  if (!curve.findings.rows.empty()) {
    page.heading(curve.findings.title);
    page.paragraph(curve.findings_note);
    rows.clear();
    for (const auto& [name, value, note] : curve.findings.rows) rows.push_back({name, value.printed({})});
    page.table({}, rows);
  }
  if (!curve.inputs.empty()) {
    page.heading("What all points share");
    page.facts(curve.inputs);
  }
  return page.text();
}

}  // namespace

ordered_json empty_point(const std::string& status, const std::string& reason) {
  return {{"status", status}, {"warnings", ordered_json::array()}, {"advice", reason}};
}

bool is_answered(const ordered_json& point) {
  return point.at("status") == "converged" || point.at("status") == "unsteady";
}

double figure_of(const ordered_json& point, const std::string& key) {
  return point.contains(key) && point.at(key).is_number() ? point.at(key).get<double>() : std::nan("");
}

Answer curve_answer(const Curve& curve, const Display& display) {
  std::string summary = converged_count(curve) + "\n" + aligned(curve_rows(curve, display, false));
  for (const std::string& note : curve_notes(curve)) summary += note + "\n";
  if (!curve.findings.rows.empty()) {
    TextRows rows;
    for (const auto& [name, value, note] : curve.findings.rows) rows.push_back({name, value.printed({})});
    summary += curve.findings.title + ":\n" + aligned(rows);
  }
  for (const std::string& warning : shown_warnings(curve, display))
    summary += (warning.starts_with("at ") ? "Warning " : "Warning: ") + warning + "\n";
  const bool is_whole =
      count_with_status(curve, "converged") == curve.points.size() &&
      std::ranges::all_of(curve.points, [](const auto& point) { return point.value("accuracy_met", true); });
  return {is_whole ? ExitStatus::done : ExitStatus::not_converged,
          curve_json(curve),
          summary,
          {{"curve", table_of_rows(flat_points(curve))}}};
}

void write_curve(const std::filesystem::path& folder, const Curve& curve, const Display& display,
                 const Listener& listener) {
  const std::vector<Chart> charts = curve_charts(curve, display);
  StagedFiles staged;
  staged.add_main(folder / "curve.json", curve_json(curve));
  const std::string csv = curve_csv(curve);
  staged.add(folder / "curve.csv", csv);
  stage_us_copy(staged, folder / "curve.csv", csv, display);
  staged.add(folder / "curve.svg", charts_svg(charts));
  staged.add(folder / "report.html", curve_page(curve, display, charts));
  staged.publish();
  listener.note("curve.csv, curve.svg and report.html are in " + folder.string());
}

}  // namespace finflow
