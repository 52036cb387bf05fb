#include "report/fit/correlation_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "correlations/catalogue.hpp"
#include "correlations/efficiency.hpp"
#include "input/case/surface_reader.hpp"

namespace finflow {
namespace {

using nlohmann::ordered_json;

const char* wetness_name(Wetness wetness) {
  return wetness == Wetness::dry ? "dry" : wetness == Wetness::wet ? "wet" : "frosted";
}

const char* standing_name(Standing standing) {
  return standing == Standing::sound ? "sound" : standing == Standing::doubtful ? "doubtful" : "implausible";
}

const char* tubes_name(const SurfaceCorrelation& law) {
  return law.tubes == mesh::TubeShape::flat ? "flat" : "round";
}

ordered_json layout_json(const SurfaceCorrelation& law) {
  return !law.layout ? ordered_json() : ordered_json(mesh::layout_name(*law.layout));
}

ordered_json description_json(const SurfaceCorrelation& law) {
  ordered_json ranges = ordered_json::array();
  for (const RangeLimit& limit : law.limits) {
    ranges.push_back(
        {{"parameter", limit.parameter}, {"min", limit.low}, {"max", limit.high}, {"unit", limit.unit}});
  }
  return {{"condition", wetness_name(law.wetness)},
          {"standing", standing_name(law.standing)},
          {"f_includes_end_losses", law.f_includes_end_losses},
          {"source", law.source},
          {"definitions", law.definitions},
          {"uncertainty", law.uncertainty},
          {"range", ranges}};
}

ordered_json fin_efficiencies_json(const mesh::SurfaceDimensions& surface, double h) {
  if (surface.tube_shape == mesh::TubeShape::flat) {
    return {{"fin_efficiency_straight", customary_fin_efficiency(surface, h)}};
  }
  ordered_json json{{"fin_efficiency_annular", annular_fin_efficiency(surface, h)}};
  if (customary_fin_model(surface) == FinModel::schmidt) {
    json["fin_efficiency_schmidt"] = schmidt_fin_efficiency(surface, h);
  }
  return json;
}

ordered_json prediction_json(const SurfaceCorrelation& law, const Symbols& at) {
  const Prediction prediction = predict(law, at.surface, at.point);
  const SurfaceCorrelation* usual = default_correlation(at.surface, at.point, AirSideFactor::heat_transfer);
  ordered_json json{{"name", law.name},
                    {"j", nullptr},
                    {"f_fanning", nullptr},
                    {"in_range", prediction.in_range},
                    {"out_of_range", prediction.out_of_range},
                    {"warnings", prediction.warnings},
                    {"default", usual != nullptr && usual->name == law.name},
                    {"re", at.re},
                    {"nu", nullptr},
                    {"h_w_m2k", nullptr}};
  if (const auto j = prediction.j) {
    const double nu = *j / at.j_from_nu(1);
    const double h = nu * at.point.conductivity / at.reference_length;
    json.update({{"j", *j}, {"nu", nu}, {"h_w_m2k", h}});
    if (law.wetness == Wetness::dry) {
      json.update(fin_efficiencies_json(at.surface, h));
    }
  }
  if (prediction.f_fanning) {
    json["f_fanning"] = *prediction.f_fanning;
  }
  json.update(description_json(law));
  return json;
}

std::string figure_text(const ordered_json& row, const char* key, int digits) {
  return row.contains(key) && !row[key].is_null() ? fmt::format("{:#.{}g}", row[key].get<double>(), digits)
                                                  : "-";
}

std::string verdict_text(const ordered_json& row) {
  std::vector<std::string> words{row["in_range"].get<bool>()   ? "in range"
                                 : row["out_of_range"].empty() ? "NO VALUE"
                                                               : "OUT OF RANGE"};
  if (row["standing"] != "sound") {
    words.emplace_back(row["standing"] == "implausible" ? "IMPLAUSIBLE" : "doubtful");
  }
  if (row["default"].get<bool>()) {
    words.emplace_back("default");
  }
  return fmt::format("{}", fmt::join(words, ", "));
}

}  // namespace

ordered_json catalogue_json(const CorrelationList& correlations) {
  ordered_json list = ordered_json::array();
  for (const SurfaceCorrelation& law : correlations) {
    ordered_json entry{{"name", law.name},
                       {"type", law.fins},
                       {"tube_shape", tubes_name(law)},
                       {"layout", layout_json(law)},
                       {"has_j", static_cast<bool>(law.j)},
                       {"has_f", static_cast<bool>(law.f_fanning)},
                       {"caution", law.caution}};
    entry.update(description_json(law));
    list.push_back(entry);
  }
  return list;
}

std::string catalogue_text(const CorrelationList& correlations, const Display& display) {
  std::vector<std::string> entries;
  for (const SurfaceCorrelation& law : correlations) {
    std::vector<std::string> ranges;
    if (law.layout) {
      ranges.push_back(layout_json(law).get<std::string>());
    }
    for (const RangeLimit& limit : law.limits) {
      ranges.push_back(limit.parameter + " " + display.restated(limit.range_text()));
    }
    entries.push_back(fmt::format(
        "{}: {} for {} {} fins on {} tubes\n  source       {}\n  definitions  {}\n  range        {}\n  "
        "uncertainty  {}\n{}",
        law.name,
        law.j && law.f_fanning ? "j and f"
        : law.j                ? "j"
                               : "f",
        wetness_name(law.wetness), law.fins, tubes_name(law), law.source, law.definitions,
        ranges.empty() ? "not stated" : fmt::format("{}", fmt::join(ranges, ", ")), law.uncertainty,
        law.caution.empty() ? "" : "  caution      " + display.restated(law.caution) + "\n"));
  }
  return fmt::format("{}", fmt::join(entries, "\n"));
}

ordered_json predictions_json(const CorrelationList& correlations, const Symbols& at) {
  ordered_json list = ordered_json::array();
  for (const SurfaceCorrelation& law : correlations) {
    list.push_back(prediction_json(law, at));
  }
  return list;
}

std::string predictions_text(const CorrelationList& correlations, const Symbols& at, const Display& display) {
  const bool flat = at.surface.tube_shape == mesh::TubeShape::flat;
  std::size_t width = 0;
  for (const SurfaceCorrelation& law : correlations) {
    width = std::max(width, law.name.size());
  }
  const auto table_row = [&](const std::string& name, const std::vector<std::string>& cells,
                             const std::string& last) {
    return fmt::format("{:<{}}  {:<10}{}\n", name, width, fmt::join(cells, ""), last);
  };
  std::string text = fmt::format(
      "Re {:.5g} on the {} diameter of {} and the velocity in the narrowest section; Pr {:.3g}.\n\n", at.re,
      at.surface.tube_shape == mesh::TubeShape::round ? "collar" : "hydraulic",
      display.text(at.reference_length, Shown::small_length), at.point.prandtl);
  text += table_row("", {"fins", "j", "f", "Nu", "h", flat ? "straight" : "Schmidt", flat ? "" : "annular"},
                    "verdict");
  std::string notes;
  for (ordered_json row : predictions_json(correlations, at)) {
    if (row["h_w_m2k"].is_number())
      row["shown_h"] = display.number(row["h_w_m2k"], Shown::heat_transfer_coefficient);
    const bool core_only = !row["f_fanning"].is_null() && !row["f_includes_end_losses"].get<bool>();
    text += table_row(row["name"],
                      {row["condition"], figure_text(row, "j", 4),
                       figure_text(row, "f_fanning", 4) + (core_only ? "*" : ""), figure_text(row, "nu", 4),
                       figure_text(row, "shown_h", 4),
                       figure_text(row, flat ? "fin_efficiency_straight" : "fin_efficiency_schmidt", 3),
                       flat ? "" : figure_text(row, "fin_efficiency_annular", 3)},
                      verdict_text(row));
    std::vector<std::string> remarks = row["warnings"];
    if (find_published(row["name"].get<std::string>()) == nullptr)
      remarks.push_back("uncertainty: " + row["uncertainty"].get<std::string>());
    if (!remarks.empty()) {
      notes += fmt::format("\n{}\n  {}", row["name"].get<std::string>(), fmt::join(remarks, "\n  "));
    }
  }
  text += fmt::format(
      "\nf is Fanning's, with entrance and exit losses unless marked *. h is in {}; the fin efficiency "
      "follows it.\n",
      display.unit(Shown::heat_transfer_coefficient));
  return notes.empty() ? text : text + display.restated(notes) + "\n";
}

}  // namespace finflow
