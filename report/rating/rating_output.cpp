#include "report/rating/rating_output.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "input/case/surface_reader.hpp"
#include "report/rating/data_sheet.hpp"
#include "report/run/result_json.hpp"
#include "base/io/atomic_file.hpp"
#include "base/io/output_folder.hpp"
#include "base/properties/air.hpp"
#include "base/table/converted_csv.hpp"
#include "base/table/csv_writer.hpp"
#include "base/version.hpp"
#include "correlations/efficiency.hpp"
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

ordered_json wet_bulb_and_liquid_json(const RatingCase& rated, const Rating& rating) {
  const Liquid& liquid = rated.tubes.liquid;
  const bool water = rated.tubes.water_mass_flow.has_value();
  const Fluid mean = rating.streams.water.value_or(WaterFlow{}).fluid;
  const bool has_mean = water && rating.converged;
  return {{"air_inlet_wet_bulb_k", wet_bulb_temperature(rated.air.inlet, rated.air.pressure)},
          {"air_outlet_wet_bulb_k",
           number_if(rating.converged, wet_bulb_temperature(rating.air_outlet, rated.air.pressure))},
          {"air_volume_flow_m3_s", rated.face_velocity() * rated.coil.face_area()},
          {"water_volume_flow_m3_s", number_if(water, rated.tubes.water_mass_flow.value_or(0) /
                                                          liquid.at(rated.tubes.temperature).density)},
          {"water_fluid", water ? ordered_json(liquid.name()) : ordered_json()},
          {"water_concentration", number_if(water && liquid.is_glycol(), liquid.concentration)},
          {"water_freezing_point_k", number_if(water && liquid.freezing_point(), liquid.min_temperature())},
          {"water_density_kg_m3", number_if(has_mean, mean.density)},
          {"water_viscosity_pa_s", number_if(has_mean, mean.viscosity)},
          {"water_conductivity_w_mk", number_if(has_mean, mean.conductivity)},
          {"water_specific_heat_j_kgk", number_if(has_mean, mean.specific_heat)}};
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
  json.update(wet_bulb_and_liquid_json(rated, rating));
  json["correlation_source"] =
      rated.air_side.heat ? ordered_json(rated.air_side.heat->source) : ordered_json();
  return json;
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

void stage_table(StagedFiles& staged, const std::filesystem::path& file,
                 const std::vector<ordered_json>& rows, const Display& display) {
  const std::string csv = csv_of_objects(rows);
  staged.add(file, csv);
  stage_us_copy(staged, file, csv, display);
}

void write_rating(const std::filesystem::path& folder, const std::string& title, const ordered_json& rating,
                  const Display& display) {
  const OutputFolder lock(folder);
  StagedFiles staged;
  staged.add(folder / "rating.json", json_text(rating));
  stage_table(staged, folder / "rating.csv", {rating}, display);
  staged.add(folder / "report.html", data_sheet(title, rating, display));
  staged.publish();
}

}  // namespace finflow
