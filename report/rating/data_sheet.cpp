#include "report/rating/data_sheet.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "mesh/surface/parameters.hpp"
#include "report/run/case_facts.hpp"

namespace finflow {
namespace {

// Collects the rows of a data sheet. A value that the rating lacks makes no row.
class SheetRows {
 public:
  SheetRows(const nlohmann::ordered_json& rating, const Display& display)
      : rating_(rating), display_(display) {}

  // NaN if there is none.
  [[nodiscard]] double operator[](const std::string& key) const {
    return rating_.contains(key) && rating_.at(key).is_number() ? rating_.at(key).get<double>()
                                                                : std::nan("");
  }

  void begin(const std::string& title) { groups.push_back({title}); }
  void add(const std::string& name, const std::string& key) {
    if (rating_.contains(key) && !rating_.at(key).is_null())
      groups.back().rows.emplace_back(name, printed_json(key, rating_.at(key), display_));
  }
  void add(const std::string& name, double si, Shown as) {
    if (std::isfinite(si)) groups.back().rows.emplace_back(name, printed_value(display_, si, as));
  }
  void add_share(const std::string& name, double share) {
    if (std::isfinite(share)) groups.back().rows.emplace_back(name, fmt::format("{:.1f} %", 100 * share));
  }

  std::vector<Facts> groups;

 private:
  const nlohmann::ordered_json& rating_;
  const Display& display_;
};

void add_construction(SheetRows& rows, const Display& display) {
  rows.begin("Coil");
  rows.add("Rows", "rows");
  rows.add("Tubes in each row", "tubes_per_row");
  rows.add("Face height", rows["tubes_per_row"] * rows["transverse_pitch_m"], Shown::length);
  rows.add("Finned length", "tube_length_m");
  rows.add("Face area", "face_area_m2");
  rows.add("Air-side area", "air_side_area_m2");
  rows.add("Circuits", "circuits");
  rows.add("Passes", "passes");
  if (std::isfinite(rows["passes"])) rows.add("Arrangement", "arrangement");
  rows.begin("Tubes and fins");
  rows.add("Fins", "type");
  rows.add("Tube shape", "tube_shape");
  rows.add("Layout", "layout");
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.key != "rows") rows.add(spoken_name(parameter.key), parameter.column());
    if (parameter.key == "fin_pitch" && display.is_us())
      rows.add("Fins per inch", 1 / display.number(rows["fin_pitch_m"], Shown::small_length), Shown::number);
  }
}

void add_entering(SheetRows& rows) {
  rows.begin("Entering air");
  rows.add("Volume flow", "air_volume_flow_m3_s");
  rows.add("Face velocity", "face_velocity_m_s");
  rows.add("Mass flow", "air_mass_flow_kg_s");
  rows.add("Dry bulb", "air_inlet_temperature_k");
  if (rows["air_inlet_humidity_ratio"] > 0) {
    rows.add("Wet bulb", "air_inlet_wet_bulb_k");
    rows.add("Humidity ratio", rows["air_inlet_humidity_ratio"], Shown::humidity_ratio);
  }
  rows.add("Absolute pressure", "air_pressure_pa");
  rows.begin("In the tubes");
  rows.add("Liquid", "water_fluid");
  rows.add_share("Concentration by mass", rows["water_concentration"]);
  if (rows["water_concentration"] > 0) rows.add("Freezing point", "water_freezing_point_k");
  rows.add("Volume flow", "water_volume_flow_m3_s");
  rows.add("Mass flow", "water_mass_flow_kg_s");
  rows.add("Entering temperature", "water_inlet_temperature_k");
  rows.add("Temperature", "tube_temperature_k");
}

void add_results(SheetRows& rows) {
  rows.add("Leaving temperature", "water_outlet_temperature_k");
  rows.add("Pressure drop", "water_pressure_drop_pa");
  rows.add("Velocity", "water_velocity_m_s");
  rows.add("Reynolds number", "water_re");
  rows.add("Coefficient h", "water_h_w_m2k");
  rows.begin("Leaving air");
  rows.add("Dry bulb", "air_outlet_temperature_k");
  if (rows["air_inlet_humidity_ratio"] > 0) {
    rows.add("Wet bulb", "air_outlet_wet_bulb_k");
    rows.add("Humidity ratio", rows["air_outlet_humidity_ratio"], Shown::humidity_ratio);
    rows.add_share("Relative humidity", rows["air_outlet_relative_humidity"]);
  }
  rows.add("Pressure drop", "air_pressure_drop_pa");
  rows.add("Fan power", rows["fan_power_w"], Shown::fan_power);
  rows.begin("Performance");
  if (rows["wet_share"] > 0) {
    rows.add("Sensible heat", "sensible_heat_w");
    rows.add("Latent heat", "latent_heat_w");
    rows.add("Condensate", rows["condensate_kg_s"], Shown::condensate);
    rows.add_share("Wet part of the fins", rows["wet_share"]);
  }
  rows.add("Effectiveness", "effectiveness");
  rows.add(rows["wet_share"] > 0 ? "UA, if dry" : "UA", "ua_w_k");
  rows.add("Air-side Reynolds number", "re");
  rows.add("Air-side j", "j");
  rows.add("Air-side Fanning f", "f_fanning");
  rows.add("Air-side h", "h_w_m2k");
  rows.add("Dry fin efficiency", "fin_efficiency");
}

}  // namespace

std::vector<Facts> coil_facts(const nlohmann::ordered_json& rating, const Display& display) {
  SheetRows rows(rating, display);
  add_construction(rows, display);
  add_entering(rows);
  return rows.groups;
}

std::string air_side_source(const nlohmann::ordered_json& rating) {
  const std::string heat = rating.at("correlation");
  const std::string friction = rating.at("friction_correlation");
  const nlohmann::ordered_json& wet = rating.at("wet_correlation");
  const auto file_name = [](const std::string& path) { return path.substr(path.rfind('/') + 1); };
  const std::string source = rating.at("correlation_source").is_null()
                                 ? ""
                                 : fmt::format(" ({})", rating.at("correlation_source").get<std::string>());
  return fmt::format("The air side is by {}{}{}{}. Its uncertainty: {}.", file_name(heat), source,
                     friction == heat ? "" : ", with f by " + file_name(friction),
                     wet.is_null() ? "" : ", and wet fins are by " + wet.get<std::string>(),
                     rating.at("correlation_uncertainty").get<std::string>());
}

std::string data_sheet(const std::string& title, const nlohmann::ordered_json& rating,
                       const Display& display) {
  SheetRows rows(rating, display);
  const double in_tubes = std::fmin(rows["water_inlet_temperature_k"], rows["tube_temperature_k"]);
  const bool cools = in_tubes < rows["air_inlet_temperature_k"];
  HtmlPage page(
      "Coil data sheet", title,
      fmt::format("{} coil, {} high and {} long", cools ? "Cooling" : "Heating",
                  printed_value(display, rows["tubes_per_row"] * rows["transverse_pitch_m"], Shown::length),
                  printed_value(display, rows["tube_length_m"], Shown::length)));
  const bool converged = rating.at("status") == "converged";
  std::vector<KeyFigure> figures;
  const auto add = [&](const char* name, const std::string& key, double error, const std::string& note) {
    if (std::isfinite(rows[key]))
      figures.push_back(key_figure(display, name, rows[key], shown_key(key).as, error, note));
  };
  const auto with = [&](const char* words, const std::string& key) {
    return words + printed_value(display, rows[key], shown_key(key).as);
  };
  add("Heat rate", "heat_rate_w", rows["heat_rate_uncertainty_w"],
      rows["wet_share"] > 0 ? with("sensible ", "sensible_heat_w") : "all sensible");
  add("Leaving air", "air_outlet_temperature_k", NAN, with("enters at ", "air_inlet_temperature_k"));
  add("Air pressure drop", "air_pressure_drop_pa", rows["air_pressure_drop_uncertainty_pa"],
      with("at ", "face_velocity_m_s"));
  add("Leaving liquid", "water_outlet_temperature_k", NAN, with("enters at ", "water_inlet_temperature_k"));
  add("Liquid pressure drop", "water_pressure_drop_pa", NAN, with("at ", "water_velocity_m_s"));
  if (converged) {
    page.key_figures(figures);
  } else {
    page.failure("There is no result.", "The temperatures of this rating did not converge.");
  }
  page.warnings(stored_warnings(rating), display);
  if (converged) {
    page.note(air_side_source(rating) +
              (std::isfinite(rows["heat_rate_uncertainty_w"])
                   ? " The error bars cover the numerical error of that source, and not the physical model."
                   : "") +
              " These figures are calculated, and not measured.");
  }
  add_construction(rows, display);
  add_entering(rows);
  if (converged) add_results(rows);
  page.facts(rows.groups);
  return page.text();
}

}  // namespace finflow
