#include "report/rating/reduction_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "input/case/surface_reader.hpp"
#include "report/rating/rating_output.hpp"

namespace finflow {
namespace {

using nlohmann::ordered_json;

std::vector<std::string> reasons_to_flag(const ReadingRow& row, const Reduction& reduced, double tolerance) {
  std::vector<std::string> reasons;
  if (!reduced.balanced) {
    reasons.push_back(fmt::format("air and water disagree by over {:g} %", 100 * tolerance));
  }
  for (const std::string& problem : {row.problem, reduced.problem}) {
    if (!problem.empty()) {
      reasons.push_back(problem);
    }
  }
  return reasons;
}

}  // namespace

ordered_json reduced_row_json(const Coil& coil, const ReadingRow& row, const ReductionRules& rules) {
  const bool usable = row.problem.empty();
  const Reduction reduced = usable ? reduce_reading(coil, row.reading, rules) : Reduction{};
  const auto figure = [=](std::optional<double> value) {
    return usable && value && std::isfinite(*value) ? ordered_json(*value) : ordered_json();
  };
  const std::vector<std::string> reasons = reasons_to_flag(row, reduced, rules.tolerance);
  ordered_json json{{"line", row.line},
                    {"status", reasons.empty() ? "ok" : "flagged"},
                    {"re", figure(reduced.re)},
                    {"prandtl", figure(reduced.prandtl)},
                    {"heat_rate_w", figure(reduced.heat_rate)},
                    {"air_heat_rate_w", figure(reduced.air_heat_rate)},
                    {"water_heat_rate_w", figure(reduced.water_heat_rate)},
                    {"imbalance", figure(reduced.imbalance)},
                    {"wet", reduced.wet},
                    {"ua_w_k", figure(reduced.ua)},
                    {"u_w_m2k", figure(reduced.u)},
                    {"h_w_m2k", figure(reduced.h)},
                    {"nu", figure(reduced.nu)},
                    {"j", figure(reduced.j)},
                    {"f_fanning", figure(reduced.f_fanning)},
                    {"f_with_end_losses", figure(reduced.f_with_end_losses)},
                    {"water_re", figure(reduced.water_re)}};
  json.update(surface_json(coil.surface));
  json.update({{"warnings", reasons}, {"format_version", rating_format_version}});
  return json;
}

std::string reduction_summary(const std::vector<ordered_json>& rows, const Display& display) {
  constexpr std::size_t most_shown = 200;
  const auto table_row = [](const std::vector<std::string>& cells, const std::string& verdict) {
    return fmt::format("{:>10}{}\n", fmt::join(cells, ""), verdict.empty() ? "" : "  " + verdict);
  };
  std::string text = table_row(
      {"line", "Re", display.label("Q", Shown::heat_rate), "air/water", "U", "h", "Nu", "j", "f"}, "");
  std::size_t flagged = 0;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const ordered_json& row = rows[index];
    flagged += row["status"] == "flagged" ? 1 : 0;
    if (index >= most_shown) {
      continue;
    }
    const auto shown = [&](const char* key) {
      return row[key].is_null() ? "-" : display.figure(row[key].get<double>(), shown_key(key).as);
    };
    const auto reasons = row["warnings"].get<std::vector<std::string>>();
    text += table_row(
        {row["line"].dump(), shown("re"), shown("heat_rate_w"),
         row["imbalance"].is_null() ? "-" : fmt::format("{:+.1f} %", 100 * row["imbalance"].get<double>()),
         shown("u_w_m2k"), shown("h_w_m2k"), shown("nu"), shown("j"), shown("f_fanning")},
        reasons.empty() ? "" : display.restated(fmt::format("FLAGGED: {}", fmt::join(reasons, "; "))));
  }
  return text + (rows.size() > most_shown ? "       ...\n" : "") +
         fmt::format(
             "U and h are in {} on the air-side area, and f is Fanning's for the core.\nRows flagged, "
             "which fit leaves out: {} of {}.\n",
             display.unit(Shown::heat_transfer_coefficient), flagged, rows.size());
}

}  // namespace finflow
