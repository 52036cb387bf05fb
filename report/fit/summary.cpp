#include "report/fit/summary.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace finflow {

TextRows parameter_rows(const FittedLaw& fitted) {
  const PowerLaw& law = fitted.regression.law;
  const ConfidenceIntervals& intervals = fitted.regression.intervals;
  TextRows rows{{"", "value", "95 % interval"}};
  const auto add = [&](const std::string& name, double value, const Interval& interval) {
    rows.push_back(
        {name, fmt::format("{:.5g}", value), fmt::format("{:.4g} to {:.4g}", interval.low, interval.high)});
  };
  add("coefficient", law.coefficient, intervals.coefficient);
  for (std::size_t g = 0; g < intervals.exponents.size(); ++g) {
    add("exponent of " + fitted.groups[g].text(), law.exponents[g], intervals.exponents[g]);
    if (fitted.is_fixed(g)) rows.back().back() = "fixed";
  }
  if (law.branch) {
    const std::string& group = fitted.groups[law.branch->group].text();
    add("break in " + group, law.branch->at, intervals.branch_at);
    add("exponent of " + group + " above it", law.branch->exponent_above, intervals.exponent_above);
  }
  return rows;
}

TextRows deviation_rows(const std::vector<std::pair<std::string, Deviations>>& sets) {
  TextRows rows{{"deviation", "points", "mean", "largest", "bias", "within 5 %", "10 %", "15 %"}};
  const auto share = [](double fraction) { return fmt::format("{:.3g} %", 100 * fraction); };
  for (const auto& [name, set] : sets) {
    if (set.points == 0) continue;
    rows.push_back({name, std::to_string(set.points), fmt::format("{:.2f} %", 100 * set.mean),
                    fmt::format("{:.2f} %", 100 * set.max), fmt::format("{:+.2f} %", 100 * set.bias),
                    share(set.within_5_percent), share(set.within_10_percent), share(set.within_15_percent)});
  }
  return rows;
}

TextRows accuracy_rows(const FittedLaw& law) {
  const Regression& fit = law.regression;
  return deviation_rows(
      {{"as fitted", fit.fitted},
       {"cross-validated, " + fit.cross_validation, fit.cross_validated},
       {"the same, with end losses", law.with_end_losses.value_or(Regression()).cross_validated}});
}

TextRows range_rows(const FittedLaw& law) {
  TextRows rows{{"valid range", "from", "to"}};
  for (const ValidRange& range : law.ranges) {
    rows.push_back(
        {range.quantity.text(), fmt::format("{:.5g}", range.min), fmt::format("{:.5g}", range.max)});
  }
  return rows;
}

std::string aligned(const TextRows& rows) {
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t c = 0; c < row.size(); ++c) widths[c] = std::max(widths[c], row[c].size());
  }
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      text += fmt::format("  {:{}}", row[c], c + 1 < row.size() ? widths[c] : 0);
    }
    text += '\n';
  }
  return text;
}

}  // namespace finflow
