#include "report/fit/correlation_output.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

namespace finflow {
namespace {

const char* wetness_name(Wetness wetness) {
  return wetness == Wetness::dry ? "dry" : wetness == Wetness::wet ? "wet" : "frosted";
}

const char* standing_name(Standing standing) {
  return standing == Standing::sound ? "sound" : standing == Standing::doubtful ? "doubtful" : "implausible";
}

const char* tubes_name(const SurfaceCorrelation& law) {
  return law.tubes == mesh::TubeShape::flat ? "flat" : "round";
}

// In mm or degrees, as the sources give it. Twelve digits hide the rounding of the conversion.
double stated_bound(double si, Shown as) {
  if (as == Shown::number) return si;
  const std::string digits = fmt::format("{:.12g}", Display().number(si, as));
  double stated = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), stated);
  return stated;
}

Json description_json(const SurfaceCorrelation& law) {
  Json ranges = Json::array();
  for (const RangeLimit& limit : law.limits) {
    ranges.push_back({{"parameter", limit.parameter},
                      {"min", stated_bound(limit.low, limit.as)},
                      {"max", stated_bound(limit.high, limit.as)},
                      {"unit", Display().unit(limit.as)}});
  }
  return {{"condition", wetness_name(law.wetness)},
          {"standing", standing_name(law.standing)},
          {"f_includes_end_losses", law.f_includes_end_losses},
          {"source", Text(law.source).printed({})},
          {"definitions", law.definitions},
          {"uncertainty", Text(law.uncertainty).printed({})},
          {"range", ranges}};
}

Text stated_range(const SurfaceCorrelation& law) {
  if (!law.layout && law.limits.empty()) return "not stated";
  Text text = law.layout ? Text(mesh::layout_name(*law.layout)) : Text();
  for (const RangeLimit& limit : law.limits)
    text += Text("{?, |}{} {:.6g/ to }", law.layout || &limit != &law.limits.front(), limit.parameter,
                 limit.span());
  return text;
}

Text verdict_on(const Evaluation& found) {
  const Prediction& prediction = found.prediction;
  std::vector<std::string> words{prediction.in_range               ? "in range"
                                 : prediction.out_of_range.empty() ? "NO VALUE"
                                                                   : "OUT OF RANGE"};
  if (found.law.standing != Standing::sound)
    words.emplace_back(found.law.standing == Standing::implausible ? "IMPLAUSIBLE" : "doubtful");
  if (found.is_default) words.emplace_back("default");
  return words;
}

void add_predictions(Page& page, const std::vector<Evaluation>& found, bool flat) {
  std::vector<Column> columns{{""}, {"fins"}, {"j"}, {"f "}, {"Nu"}, {"h"}, {flat ? "straight" : "Schmidt"}};
  if (!flat) columns.push_back({"annular"});
  columns.push_back({"verdict"});
  std::vector<Row> rows;
  for (const Evaluation& one : found) {
    const Prediction& prediction = one.prediction;
    Row row{one.law.name,
            wetness_name(one.law.wetness),
            Text("{:#.4g}", prediction.j),
            Text("{:#.4g}{?*| }", prediction.f_fanning,
                 prediction.f_fanning && !prediction.f_includes_end_losses),
            Text("{:#.4g}", one.nu),
            Text("{:#.4g!}", Measure{one.h.value_or(NAN), Shown::heat_transfer_coefficient}),
            Text("{:#.3g}", flat ? one.straight_efficiency : one.schmidt_efficiency)};
    if (!flat) row.emplace_back("{:#.3g}", one.annular_efficiency);
    row.push_back(verdict_on(one));
    rows.push_back(row);
  }
  page.table(columns, rows);
}

}  // namespace

Json catalogue_json(const CorrelationList& laws) {
  Json list = Json::array();
  for (const SurfaceCorrelation& law : laws) {
    list.push_back({{"name", law.name},
                    {"type", law.fins},
                    {"tube_shape", tubes_name(law)},
                    {"layout", law.layout ? Json(mesh::layout_name(*law.layout)) : Json()},
                    {"has_j", static_cast<bool>(law.j)},
                    {"has_f", static_cast<bool>(law.f_fanning)},
                    {"caution", law.caution ? sentence(*law.caution) : ""}});
    list.back().update(description_json(law));
  }
  return list;
}

Page catalogue_page(const CorrelationList& laws, const Display& display) {
  Page page(display);
  for (const SurfaceCorrelation& law : laws) {
    const char* factors = law.j && law.f_fanning ? "j and f" : law.j ? "j" : "f";
    page.heading(Text("{}: {} for {} {} fins on {} tubes", law.name, factors, wetness_name(law.wetness),
                      law.fins, tubes_name(law)));
    Facts facts{"",
                {{"source", law.source},
                 {"definitions", law.definitions},
                 {"range", stated_range(law)},
                 {"uncertainty", law.uncertainty}}};
    if (law.caution) facts.rows.emplace_back("caution", *law.caution);
    page.facts({facts});
  }
  return page;
}

Json predictions_json(const std::vector<Evaluation>& found, const Symbols& at) {
  Json list = Json::array();
  for (const Evaluation& one : found) {
    const Prediction& prediction = one.prediction;
    Json json = json_of(Record{{"name", prediction.name},
                               {"j", prediction.j},
                               {"f_fanning", prediction.f_fanning},
                               {"in_range", prediction.in_range},
                               {"out_of_range", prediction.out_of_range}});
    store_warnings(json, prediction.warnings);
    json.update(
        json_of(Record{{"default", one.is_default}, {"re", at.re}, {"nu", one.nu}, {"h_w_m2k", one.h}}));
    for (const auto& [key, efficiency] : {std::pair{"fin_efficiency_straight", one.straight_efficiency},
                                          {"fin_efficiency_annular", one.annular_efficiency},
                                          {"fin_efficiency_schmidt", one.schmidt_efficiency}}) {
      if (efficiency) json[key] = *efficiency;
    }
    json.update(description_json(one.law));
    list.push_back(json);
  }
  return list;
}

Page predictions_page(const std::vector<Evaluation>& found, const CorrelatedCase& given,
                      const Display& display) {
  const Symbols& at = given.at;
  Page page(display);
  page.notices("Note", given.unit_readings);
  page.paragraph(
      Text("Re {:.5g} on the {?collar|hydraulic} diameter of {} and the velocity in the narrowest section; "
           "Pr {:.3g}.",
           at.re, at.surface.tube_shape == mesh::TubeShape::round,
           Measure{at.reference_length, Shown::small_length}, at.point.prandtl));
  page.paragraph("");
  add_predictions(page, found, at.surface.tube_shape == mesh::TubeShape::flat);
  page.paragraph("");
  page.note(
      Text("f is Fanning's, with entrance and exit losses unless marked *. h is in {}; the fin efficiency "
           "follows it.",
           display.unit(Shown::heat_transfer_coefficient)));
  for (const Evaluation& one : found) {
    const Diagnostics& warnings = one.prediction.warnings;
    const bool is_published = find_published(one.law.name) != nullptr;
    if (!warnings.empty() || !is_published) page.heading(one.law.name);
    for (const Diagnostic& warning : warnings) page.paragraph(Text("  {}", warning));
    if (!is_published) page.paragraph(Text("  uncertainty: {}", one.law.uncertainty));
  }
  return page;
}

}  // namespace finflow
