#include "report/rating/reduction_output.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <span>

#include "base/io/output_folder.hpp"
#include "input/case/surface_reader.hpp"
#include "report/rating/rating_output.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

Record reduction_record(const Record& surface, const Reduction& reduced) {
  Record row{{"line", reduced.line},
             {"status", reduced.flags.empty() ? "ok" : "flagged"},
             {"re", reduced.re},
             {"prandtl", reduced.prandtl},
             {"heat_rate_w", reduced.heat_rate},
             {"air_heat_rate_w", reduced.air_heat_rate},
             {"water_heat_rate_w", reduced.water_heat_rate},
             {"imbalance", reduced.imbalance},
             {"wet", reduced.wet},
             {"ua_w_k", reduced.ua},
             {"u_w_m2k", reduced.u},
             {"h_w_m2k", reduced.h},
             {"nu", reduced.nu},
             {"j", reduced.j},
             {"f_fanning", reduced.f_fanning},
             {"f_with_end_losses", reduced.f_with_end_losses},
             {"water_re", reduced.water_re}};
  row.reserve(row.size() + surface.size() + 2);  // there may be a million rows
  row.insert(row.end(), surface.begin(), surface.end());
  row.insert(row.end(), {{"warnings", reduced.flags}, {"format_version", rating_format_version}});
  return row;
}

}  // namespace

std::vector<Record> reduction_records(const Coil& coil, const std::vector<Reduction>& rows) {
  const Record surface = surface_record(coil.surface);
  std::vector<Record> records;
  for (const Reduction& reduced : rows) records.push_back(reduction_record(surface, reduced));
  return records;
}

Json reduction_json(const Coil& coil, const std::vector<Reduction>& rows) {
  const Record surface = surface_record(coil.surface);
  Json json = Json::array();
  for (const Reduction& reduced : rows)
    store_warnings(json.emplace_back(json_of(reduction_record(surface, reduced))), reduced.flags);
  return json;
}

Page reduction_page(const PageOpening& opening, const std::vector<Reduction>& rows) {
  constexpr std::size_t most_shown = 200;
  const Shown coefficient = Shown::heat_transfer_coefficient;
  std::vector<Row> cells;
  for (const Reduction& row : std::span(rows).first(std::min(rows.size(), most_shown))) {
    cells.push_back({row.line, row.re, row.heat_rate,
                     Text("{:+.1f}", Measure{row.imbalance.value_or(NAN), Shown::percent}),
                     Text("{:!}", Measure{row.u.value_or(NAN), coefficient}),
                     Text("{:!}", Measure{row.h.value_or(NAN), coefficient}), row.nu, row.j, row.f_fanning,
                     row.flags.empty() ? Text() : Text("FLAGGED: {}", row.flags)});
  }
  Page page = opening.page();
  page.table({{"line"}, {"Re"}, {"Q", Shown::heat_rate}, {"air/water"}, {"U"}, {"h"}, {"Nu"}, {"j"}, {"f"}},
             cells);
  if (rows.size() > most_shown) page.paragraph("  ...");
  page.note({"U and h are in {} on the air-side area, and f is Fanning's for the core.",
             page.display.unit(coefficient)});
  page.paragraph({"Rows flagged, which fit leaves out: {} of {}.",
                  std::ranges::count_if(rows, [](const Reduction& row) { return !row.flags.empty(); }),
                  rows.size()});
  return page;
}

std::filesystem::path write_reduction(const std::filesystem::path& folder,
                                      const std::filesystem::path& readings,
                                      const std::vector<Record>& records, const Display& display) {
  std::filesystem::path file = folder / "reduced.csv";
  if (std::error_code absent; std::filesystem::equivalent(readings, file, absent) ||
                              std::filesystem::equivalent(readings, folder / "reduced-us.csv", absent)) {
    throw InputError({.file = readings.string()}, "results_would_replace_readings"_code);
  }
  const OutputFolder lock(folder);
  StagedFiles staged;
  stage_csv(staged, file, records, display);
  staged.publish();
  return file;
}

}  // namespace finflow
