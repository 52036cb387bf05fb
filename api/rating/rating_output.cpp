#include "api/rating/rating_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "api/case/surface_reader.hpp"
#include "api/run/result_json.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "base/properties/air.hpp"
#include "base/table/csv_writer.hpp"
#include "base/version.hpp"
#include "postproc/correlations/efficiency.hpp"
#include "postproc/report/html.hpp"
#include "rating/coil/air_side.hpp"

namespace finflow {
namespace {

using nlohmann::ordered_json;

ordered_json number_if(bool present, double value) { return present ? ordered_json(value) : ordered_json(); }

ordered_json coil_inputs_json(const RatingCase& rated) {
  const Coil& coil = rated.coil;
  const bool water = rated.tubes.water_mass_flow.has_value();
  ordered_json json = surface_json(coil.surface);
  json.update({{"tubes_per_row", coil.tubes_per_row},
               {"tube_length_m", coil.tube_length},
               {"passes", number_if(water, coil.pass_count())},
               {"circuits", number_if(water, coil.circuit_count())},
               {"arrangement", coil.counterflow ? "counterflow" : "parallel"},
               {"face_area_m2", coil.face_area()},
               {"air_side_area_m2", coil.air_side_area()},
               {"air_mass_flow_kg_s", rated.air_mass_flow()},
               {"face_velocity_m_s", rated.face_velocity()},
               {"air_pressure_pa", rated.air.pressure},
               {"air_inlet_temperature_k", rated.air.inlet.temperature},
               {"air_inlet_humidity_ratio", rated.air.inlet.humidity_ratio},
               {"water_mass_flow_kg_s", number_if(water, rated.tubes.water_mass_flow.value_or(0))},
               {"water_inlet_temperature_k", number_if(water, rated.tubes.temperature)},
               {"tube_temperature_k", number_if(!water, rated.tubes.temperature)}});
  return json;
}

ordered_json rating_figures_json(const RatingCase& rated, const Rating& rating,
                                 const std::optional<LmtdRating>& lmtd) {
  const Streams& streams = rating.streams;
  const WaterFlow water = streams.water.value_or(WaterFlow{});
  const bool has_water = streams.water.has_value();
  const bool has_correction = lmtd && lmtd->correction;
  const MoistAir outlet = rating.air_outlet;
  return {{"heat_rate_w", rating.heat_rate},
          {"heat_rate_lmtd_w", number_if(lmtd.has_value(), lmtd ? lmtd->heat_rate : 0)},
          {"sensible_heat_w", rating.sensible_heat},
          {"latent_heat_w", rating.heat_rate - rating.sensible_heat},
          {"condensate_kg_s", rating.condensate},
          {"wet_share", rating.wet_share},
          {"air_outlet_temperature_k", outlet.temperature},
          {"air_outlet_humidity_ratio", outlet.humidity_ratio},
          {"air_outlet_relative_humidity", number_if(outlet.temperature <= saturation_max_temperature,
                                                     relative_humidity(outlet, rated.air.pressure))},
          {"water_outlet_temperature_k", number_if(has_water, rating.water_outlet_temperature)},
          {"air_pressure_drop_pa", rating.air_pressure_drop},
          {"fan_power_w", rating.fan_power},
          {"water_pressure_drop_pa", number_if(has_water, water.pressure_drop)},
          {"ua_w_k", rating.ua},
          {"u_w_m2k", rating.ua / rated.coil.air_side_area()},
          {"effectiveness", rating.effectiveness},
          {"ntu", rating.ua / std::min(streams.air_capacity(), streams.water_capacity)},
          {"lmtd_k", number_if(has_correction, has_correction ? lmtd->log_mean_difference : 0)},
          {"lmtd_correction", number_if(has_correction, has_correction ? *lmtd->correction : 0)},
          {"re", streams.point.re},
          {"prandtl", streams.point.prandtl},
          {"j", rating.j},
          {"f_fanning", rating.f_fanning},
          {"h_w_m2k", rating.h},
          {"fin_efficiency", customary_fin_efficiency(rated.coil.surface, rating.h)},
          {"water_velocity_m_s", number_if(has_water, water.velocity)},
          {"water_re", number_if(has_water, water.re)},
          {"water_h_w_m2k", number_if(has_water, water.h)},
          {"air_resistance_k_w", rating.air_resistance},
          {"contact_resistance_k_w", streams.inner.contact},
          {"wall_resistance_k_w", streams.inner.wall},
          {"water_fouling_resistance_k_w", streams.inner.fouling},
          {"water_resistance_k_w", streams.inner.film}};
}

// Reads a rating's JSON out as text.
class RatingText {
 public:
  explicit RatingText(const ordered_json& rating) : rating_(rating) {}

  [[nodiscard]] bool has(const char* key) const { return !rating_.at(key).is_null(); }
  [[nodiscard]] double number(const char* key) const { return rating_.at(key).get<double>(); }
  [[nodiscard]] std::string word(const char* key) const { return rating_.at(key).get<std::string>(); }
  [[nodiscard]] std::string shown(const char* key, double scale = 1) const {
    const double value = scale * number(key);
    return std::abs(value) >= 1e4 ? fmt::format("{:.0f}", value) : readable_number(value);
  }
  [[nodiscard]] std::string celsius(const char* key) const {
    return fmt::format("{:.2f} C", number(key) - zero_celsius);
  }

  void line(const std::string& name, const std::string& value, const std::string& note = "") {
    text += note.empty() ? fmt::format("  {:<21}{}\n", name, value)
                         : fmt::format("  {:<21}{:<15} {}\n", name, value, note);
  }

  std::string text;

 private:
  const ordered_json& rating_;
};

void describe_heat(RatingText& out) {
  const bool wet = out.number("wet_share") > 0;
  out.line("heat rate", out.shown("heat_rate_w") + " W",
           wet ? "by the enthalpy method" : "by effectiveness and NTU");
  if (wet) {
    out.line("  sensible", out.shown("sensible_heat_w") + " W");
    out.line("  latent", out.shown("latent_heat_w") + " W");
    out.line("condensate", out.shown("condensate_kg_s", 3600) + " kg/h",
             fmt::format("{:.0f} % of the fin area is wet", 100 * out.number("wet_share")));
  } else {
    out.line("", out.shown("heat_rate_lmtd_w") + " W",
             out.has("lmtd_k")
                 ? fmt::format("by LMTD {} K and F {}", out.shown("lmtd_k"), out.shown("lmtd_correction"))
                 : "by LMTD");
  }
  out.line("air out", out.celsius("air_outlet_temperature_k"),
           "in at " + out.celsius("air_inlet_temperature_k"));
  if (out.number("air_inlet_humidity_ratio") > 0 && out.has("air_outlet_relative_humidity")) {
    out.line("  humidity", out.shown("air_outlet_humidity_ratio", 1e3) + " g/kg",
             fmt::format("{:.0f} % relative; in at {} g/kg", 100 * out.number("air_outlet_relative_humidity"),
                         out.shown("air_inlet_humidity_ratio", 1e3)));
  }
  if (out.has("water_outlet_temperature_k")) {
    out.line("water out", out.celsius("water_outlet_temperature_k"),
             "in at " + out.celsius("water_inlet_temperature_k"));
    out.line("  wall of the bore",
             out.celsius("coldest_bore_temperature_k") + " to " + out.celsius("hottest_bore_temperature_k"));
  }
  out.line("UA", out.shown("ua_w_k") + " W/K",
           fmt::format("{}NTU {}, effectiveness {}", wet ? "if dry; " : "", out.shown("ntu"),
                       out.shown("effectiveness")));
}

void describe_sides(RatingText& out) {
  out.line(
      "air pressure drop", out.shown("air_pressure_drop_pa") + " Pa",
      fmt::format("at {} m/s, {} kg/s", out.shown("face_velocity_m_s"), out.shown("air_mass_flow_kg_s")));
  out.line("fan power", out.shown("fan_power_w") + " W");
  if (out.has("water_re")) {
    out.line("water pressure drop", out.shown("water_pressure_drop_pa", 1e-3) + " kPa",
             fmt::format("at {} m/s", out.shown("water_velocity_m_s")));
    out.line("water-side h", out.shown("water_h_w_m2k") + " W/(m2 K)", "Re " + out.shown("water_re"));
  }
  out.line("air-side h", out.shown("h_w_m2k") + " W/(m2 K)",
           fmt::format("Re {}, j {}, f {}, dry fin efficiency {:.3f}", out.shown("re"), out.shown("j"),
                       out.shown("f_fanning"), out.number("fin_efficiency")));
  const auto percent = [&](const char* key) { return 100 * out.number(key) * out.number("ua_w_k"); };
  out.line(
      "resistance",
      fmt::format(
          "air side {:.1f} %, contact {:.1f} %, wall {:.1f} %, fouling inside {:.1f} %, tube side {:.1f} %",
          percent("air_resistance_k_w"), percent("contact_resistance_k_w"), percent("wall_resistance_k_w"),
          percent("water_fouling_resistance_k_w"), percent("water_resistance_k_w")));
  const std::string heat = out.word("correlation");
  const std::string friction = out.word("friction_correlation");
  out.line("correlation", heat + (friction == heat ? "" : "; f by " + friction) +
                              (out.has("wet_correlation") ? "; wet by " + out.word("wet_correlation") : ""));
  out.line("  its uncertainty", out.word("correlation_uncertainty"));
  if (out.has("heat_rate_uncertainty_w"))
    out.line("  in the heat rate", "+/- " + out.shown("heat_rate_uncertainty_w") + " W");
  if (out.has("air_pressure_drop_uncertainty_pa"))
    out.line("  in the air's drop", "+/- " + out.shown("air_pressure_drop_uncertainty_pa") + " Pa");
}

// What the errors of a run or a fit behind the air side mean for the coil.
ordered_json uncertainty_json(const RatingCase& rated, const Rating& rating) {
  ordered_json json{{"heat_rate_uncertainty_w", nullptr},
                    {"air_pressure_drop_uncertainty_pa", nullptr},
                    {"correlation_uncertainty", nullptr}};
  if (!rating.converged) return json;
  RatingCase worse = rated;
  worse.air_side = settled_air_side(rated);
  SurfaceCorrelation& heat = worse.air_side.heat.value();
  const SurfaceCorrelation& friction = worse.air_side.friction.value();
  json["correlation_uncertainty"] =
      heat.uncertainty + (friction.name == heat.name ? "" : "; of f: " + friction.uncertainty);
  if (friction.doubts.f_error)
    json["air_pressure_drop_uncertainty_pa"] = *friction.doubts.f_error * std::abs(rating.air_pressure_drop);
  if (const auto error = heat.doubts.j_error) {
    heat.j = [j = heat.j, factor = 1 + *error](const Symbols& x) { return j(x) / factor; };
    json["heat_rate_uncertainty_w"] = std::abs(rating.heat_rate - rate_coil(worse).heat_rate);
  }
  return json;
}

CsvCell csv_cell_of(const ordered_json& value) {
  if (value.is_number()) {
    return value.get<double>();
  }
  if (value.is_array()) {
    return fmt::format("{}", fmt::join(value.get<std::vector<std::string>>(), "; "));
  }
  return value.is_null() ? "" : value.is_string() ? value.get<std::string>() : value.dump();
}

}  // namespace

ordered_json rating_json(const RatingCase& rated, const Rating& rating) {
  const auto lmtd = rating.converged ? rate_by_lmtd(rated, rating) : std::nullopt;
  std::vector<std::string> warnings = rating.warnings;
  if (lmtd && std::abs(lmtd->heat_rate / rating.heat_rate - 1) > 1e-4) {
    warnings.emplace_back(
        "the two methods differ, as F has several values in so deep a parallel-flow coil; go by "
        "effectiveness");
  }
  ordered_json json{{"format_version", rating_format_version},
                    {"status", rating.converged ? "converged" : "not_converged"}};
  const ordered_json figures = rating_figures_json(rated, rating, lmtd);
  for (const auto& [name, value] : figures.items()) {
    json[name] = rating.converged ? value : ordered_json();
  }
  json.update({{"correlation", rating.heat_correlation},
               {"friction_correlation", rating.friction_correlation},
               {"wet_correlation",
                rating.wet_correlation.empty() ? ordered_json() : ordered_json(rating.wet_correlation)},
               {"in_range", rating.in_range},
               {"warnings", warnings}});
  json.update(coil_inputs_json(rated));
  json.update(uncertainty_json(rated, rating));
  json["program_version"] = program_version();
  const bool has_bore = rating.converged && rating.streams.water;
  json["coldest_bore_temperature_k"] = number_if(has_bore, rating.bore.coldest);
  json["hottest_bore_temperature_k"] = number_if(has_bore, rating.bore.hottest);
  return json;
}

std::string rating_summary(const ordered_json& rating) {
  RatingText out(rating);
  if (out.has("heat_rate_w")) {
    out.text = fmt::format("Rows {:g}, tubes per row {:.4g}, length {} m; face {} m2, air side {} m2",
                           out.number("rows"), out.number("tubes_per_row"), out.shown("tube_length_m"),
                           out.shown("face_area_m2"), out.shown("air_side_area_m2"));
    out.text += out.has("passes") ? fmt::format("; passes {:g}, circuits {:.4g}.\n", out.number("passes"),
                                                out.number("circuits"))
                                  : ".\n";
    describe_heat(out);
    describe_sides(out);
  } else {
    out.text = "NOT CONVERGED: there is no result.\n";
  }
  for (const ordered_json& warning : rating.at("warnings")) {
    out.text += "Warning: " + warning.get<std::string>() + "\n";
  }
  return out.text;
}

std::string csv_of_objects(const std::vector<ordered_json>& rows) {
  std::vector<std::string> header;
  std::vector<std::vector<CsvCell>> cells;
  for (const ordered_json& row : rows) {
    header.clear();
    cells.emplace_back();
    for (const auto& [name, value] : row.items()) {
      header.push_back(name);
      cells.back().push_back(csv_cell_of(value));
    }
  }
  return csv_text(header, cells);
}

void write_rating(const std::filesystem::path& folder, const ordered_json& rating) {
  const OutputFolder lock(folder);
  StagedFiles staged;
  staged.add(folder / "rating.json", json_text(rating));
  staged.add(folder / "rating.csv", csv_of_objects({rating}));
  staged.publish();
}

}  // namespace finflow
