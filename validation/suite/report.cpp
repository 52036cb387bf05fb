#include "validation/suite/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "base/io/words.hpp"
#include "base/version.hpp"
#include "correlations/evidence.hpp"
#include "report/text/text.hpp"

namespace finflow::validation {
namespace {

using TableRow = std::array<std::string, 6>;

std::string verdict_name(Verdict verdict) {
  return verdict == Verdict::pass ? "pass" : verdict == Verdict::fail ? "fail" : "reported";
}

TableRow table_row(const Check& check, bool quotes_data) {
  const auto number = [](double value) {
    return std::isfinite(value) ? fmt::format("{:.5g}", value) : "none";
  };
  const Verdict verdict = verdict_of(check);
  return {check.name,
          check.reference == 0                                ? ""
          : check.origin == Origin::data_file && !quotes_data ? "--data"
                                                              : number(check.reference),
          number(check.result),
          std::isfinite(check.deviation()) ? fmt::format("{:+.2f} %", 100 * check.deviation()) : "",
          check.band.text,
          (verdict == Verdict::fail ? "FAIL" : verdict_name(verdict)) +
              (check.note.empty() ? "" : " (" + check.note + ")")};
}

std::string checks_table(const std::vector<Check>& checks, bool quotes_data) {
  std::vector<TableRow> rows{{"Case", "Reference", "Result", "Deviation", "Passes", "Verdict"}, {}};
  for (const Check& check : checks) rows.push_back(table_row(check, quotes_data));
  // The last column may hold a long note, and is not padded.
  for (std::size_t column = 0; column + 1 < rows.front().size(); ++column) {
    std::size_t width = 0;
    for (const TableRow& row : rows) width = std::max(width, row[column].size());
    const bool numeric = column >= 1 && column <= 3;
    rows[1][column] = std::string(width - 1, '-') + (numeric ? ':' : '-');
    for (TableRow& row : rows)
      row[column].insert(numeric ? 0 : row[column].size(), width - row[column].size(), ' ');
  }
  rows[1].back() = "-------";
  std::string text;
  for (const TableRow& row : rows) {
    for (const std::string& cell : row) text += "| " + cell + " ";
    text += "|\n";
  }
  return text + "\n";
}

std::string comparison_of(const Check& check) {
  const bool closed = std::isfinite(check.band.low) && std::isfinite(check.band.high);
  return check.comparison.empty() && closed ? "all" : check.comparison;
}

// Leaving out a point without a result would flatter the rest, so then there are no figures.
std::string mean_and_worst(const std::vector<double>& deviations) {
  const DeviationSummary summary = summary_of(deviations);
  if (summary.unsolved > 0) return "none | none";
  return fmt::format("{:.2f} % | {:+.2f} %", 100 * summary.mean, 100 * summary.worst());
}

void guard(Check& check, double recorded_deviation) {
  if (std::isnan(recorded_deviation)) {
    check.band = {no_result, no_result, "not on record"};
    return;
  }
  constexpr double margin_in_time = 0.04;
  const double margin = check.in_time ? margin_in_time : guard_margin;
  const double recorded = 1 + recorded_deviation;  // like the next two, over the reference
  const double low = std::min(recorded, 1.0) * (1 - margin);
  const double high = std::max(recorded, 1.0) * (1 + margin);
  check.band = {low * check.reference, high * check.reference,
                fmt::format("{:+.1f} to {:+.1f} %", 100 * (low - 1), 100 * (high - 1))};
  if (std::abs((1 + check.deviation()) / recorded - 1) > margin) {
    check.note +=
        fmt::format("{}{:+.2f} % on record", check.note.empty() ? "" : "; ", 100 * recorded_deviation);
  }
}

}  // namespace

int count_verdicts(const std::vector<GroupReport>& reports, Verdict verdict) {
  int count = 0;
  for (const GroupReport& report : reports) {
    for (const Check& check : report.findings.checks) count += verdict_of(check) == verdict ? 1 : 0;
  }
  return count;
}

std::string group_table(const GroupReport& report, bool quotes_data) {
  std::string text = fmt::format("### {} (`{}`)\n\n", report.title, report.name);
  const Findings& findings = report.findings;
  if (!findings.checks.empty()) text += checks_table(findings.checks, quotes_data);
  for (const std::string& remark : findings.remarks) text += remark + ".\n\n";
  if (findings.skipped) text += "Skipped: " + sentence(*findings.skipped) + ".\n\n";
  return text;
}

std::string tally_line(const std::vector<GroupReport>& reports) {
  std::vector<std::string> failed;
  std::vector<std::string> skipped;
  for (const GroupReport& report : reports) {
    if (count_verdicts({report}, Verdict::fail) > 0) failed.push_back(report.name);
    if (report.findings.skipped)
      skipped.push_back((report.findings.checks.empty() ? "" : "part of ") + report.name);
  }
  return fmt::format("{} passed, {} failed{}, {} reported without a verdict{}.\n",
                     count_verdicts(reports, Verdict::pass), count_verdicts(reports, Verdict::fail),
                     failed.empty() ? "" : " (in " + sentence(enumeration(failed)) + ")",
                     count_verdicts(reports, Verdict::reported),
                     skipped.empty() ? "" : "; skipped " + sentence(enumeration(skipped)));
}

std::string summary_table(const std::vector<GroupReport>& reports) {
  std::string text = "| Group | Comparison | Points | Mean | Worst |\n| --- | --- | --: | --: | --: |\n";
  for (const GroupReport& report : reports) {
    std::vector<std::string> names;  // in the order of the table
    std::map<std::string, std::vector<double>> deviations;
    for (const Check& check : report.findings.checks) {
      const std::string name = comparison_of(check);
      if (name.empty() || check.reference == 0) continue;
      if (!deviations.contains(name)) names.push_back(name);
      deviations[name].push_back(check.deviation());
    }
    for (const std::string& name : names) {
      text += fmt::format("| `{}` | {} | {} | {} |\n", report.name, name, deviations[name].size(),
                          mean_and_worst(deviations[name]));
    }
  }
  return text;
}

std::string results_page(const std::vector<GroupReport>& reports) {
  std::string text = fmt::format(
      "# Validation results of finflow {}\n\n{}\n## Verdicts\n\n"
      "| Group | Passed | Failed | Reported | Seconds |\n| --- | --: | --: | --: | --: |\n",
      program_version(), tally_line(reports));
  for (const GroupReport& report : reports) {
    text += fmt::format("| `{}` | {} | {} | {} | {:.0f} |\n", report.name,
                        count_verdicts({report}, Verdict::pass), count_verdicts({report}, Verdict::fail),
                        count_verdicts({report}, Verdict::reported), report.seconds);
  }
  text += "\n## Mean and worst deviations\n\nThe mean is that of the absolute deviations.\n\n" +
          summary_table(reports) + "\n## Each group\n\n";
  for (const GroupReport& report : reports) {
    text += group_table(report, false);
    for (const Plot& plot : report.findings.plots)
      text += fmt::format("![{}]({}.svg)\n\n", plot.chart.title, plot.name);
  }
  return text;
}

Json report_json(const std::vector<GroupReport>& reports) {
  Json checks = Json::array();
  Json skipped = Json::array();
  Json remarks = Json::array();
  for (const GroupReport& report : reports) {
    for (const std::string& remark : report.findings.remarks) {
      remarks.push_back({{"group", report.name}, {"remark", remark}});
    }
    if (report.findings.skipped) {
      skipped.push_back({{"group", report.name},
                         {"reason", sentence(*report.findings.skipped)},
                         {"code", report.findings.skipped->code.name}});
    }
    // Numbers that are not finite are written as null.
    for (const Check& check : report.findings.checks) {
      checks.push_back({{"group", report.name},
                        {"case", check.name},
                        {"reference", check.reference},
                        {"result", check.result},
                        {"deviation", check.deviation()},
                        {"low", check.band.low},
                        {"high", check.band.high},
                        {"verdict", verdict_name(verdict_of(check))},
                        {"note", check.note}});
    }
  }
  return {{"format_version", 1},
          {"passed", count_verdicts(reports, Verdict::fail) == 0},
          {"checks", checks},
          {"skipped", skipped},
          {"remarks", remarks}};
}

void add_guard_bands(GroupReport& report, const ValidationRecord& record, bool recording) {
  for (Check& check : report.findings.checks) {
    if (check.origin == Origin::computed) continue;
    const auto point = std::ranges::find_if(
        record, [&](const RecordedPoint& one) { return one.group == report.name && one.name == check.name; });
    const bool is_new = point == record.end() || std::isnan(point->deviation);
    if (is_new && recording) continue;
    guard(check, point == record.end() ? no_result : point->deviation);
  }
}

Json record_json(const std::vector<GroupReport>& reports) {
  constexpr double steps_in_one = 1e4;  // of a deviation; finer digits differ between machines
  Json groups = Json::object();
  for (const GroupReport& report : reports) {
    for (const Check& check : report.findings.checks) {
      if (check.origin == Origin::computed) continue;
      Json& group = groups[report.name];
      group["version"] = program_version();
      group["comparisons"][check.comparison][check.name] =
          json_of(Datum(std::round(check.deviation() * steps_in_one) / steps_in_one));
    }
  }
  return {{"format_version", validation_record_format}, {"groups", groups}};
}

}  // namespace finflow::validation
