#include "validation/suite/guard.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/version.hpp"

namespace finflow::validation {
namespace {

void guard(Check& check, double recorded_deviation) {
  if (std::isnan(recorded_deviation)) {
    check.band = {no_result, no_result, "not on record"};
    return;
  }
  const double recorded = 1 + recorded_deviation;  // like the next two, over the reference
  const double low = std::min(recorded, 1.0) * (1 - guard_margin);
  const double high = std::max(recorded, 1.0) * (1 + guard_margin);
  check.band = {low * check.reference, high * check.reference,
                fmt::format("{:+.1f} to {:+.1f} %", 100 * (low - 1), 100 * (high - 1))};
  if (std::abs((1 + check.deviation()) / recorded - 1) > guard_margin) {
    check.note +=
        fmt::format("{}{:+.2f} % on record", check.note.empty() ? "" : "; ", 100 * recorded_deviation);
  }
}

}  // namespace

void add_guard_bands(GroupReport& report, const ValidationRecord& record) {
  for (Check& check : report.findings.checks) {
    if (check.origin == Origin::computed) continue;
    const auto point = std::ranges::find_if(
        record, [&](const RecordedPoint& one) { return one.group == report.name && one.name == check.name; });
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
