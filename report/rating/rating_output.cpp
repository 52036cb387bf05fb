#include "report/rating/rating_output.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/io/output_folder.hpp"
#include "base/version.hpp"
#include "input/case/flue_gas_reader.hpp"
#include "input/case/surface_reader.hpp"
#include "report/rating/rating_page.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

Datum given_if(bool is_known, const Datum& value) { return is_known ? value : Datum(); }

// The same names, without their values unless they are known.
Record all_given_if(bool are_known, Record record) {
  for (Entry& entry : record) entry.datum = given_if(are_known, entry.datum);
  return record;
}

Record rating_figures(const Appraisal& appraisal) {
  const Rating& rating = appraisal.rating;
  const Streams& streams = rating.streams;
  const WaterFlow water = streams.water.value_or(WaterFlow{});
  const bool has_water = streams.water.has_value();
  const LmtdRating lmtd = appraisal.lmtd.value_or(LmtdRating{});
  return {{"heat_rate_w", rating.heat_rate},
          {"heat_rate_lmtd_w", given_if(appraisal.lmtd.has_value(), lmtd.heat_rate)},
          {"sensible_heat_w", rating.sensible_heat},
          {"latent_heat_w", rating.latent_heat()},
          {"condensate_kg_s", rating.condensate},
          {"wet_share", rating.wet_share},
          {"air_outlet_temperature_k", rating.air_outlet.temperature},
          {"air_outlet_humidity_ratio", rating.air_outlet.humidity_ratio},
          {"air_outlet_relative_humidity", appraisal.outlet_relative_humidity},
          {"water_outlet_temperature_k", given_if(has_water, rating.water_outlet_temperature)},
          {"air_pressure_drop_pa", rating.air_pressure_drop},
          {"fan_power_w", rating.fan_power},
          {"water_pressure_drop_pa", given_if(has_water, water.pressure_drop)},
          {"ua_w_k", rating.ua},
          {"u_w_m2k", appraisal.u},
          {"effectiveness", rating.effectiveness},
          {"ntu", rating.ntu()},
          {"lmtd_k", given_if(lmtd.correction.has_value(), lmtd.log_mean_difference)},
          {"lmtd_correction", lmtd.correction},
          {"re", streams.point.re},
          {"prandtl", streams.point.prandtl},
          {"j", rating.j},
          {"f_fanning", rating.f_fanning},
          {"h_w_m2k", rating.h},
          {"fin_efficiency", appraisal.fin_efficiency},
          {"water_velocity_m_s", given_if(has_water, water.velocity)},
          {"water_re", given_if(has_water, water.re)},
          {"water_h_w_m2k", given_if(has_water, water.h)},
          {"air_resistance_k_w", rating.air_resistance},
          {"contact_resistance_k_w", streams.inner.contact},
          {"wall_resistance_k_w", streams.inner.wall},
          {"water_fouling_resistance_k_w", streams.inner.fouling},
          {"water_resistance_k_w", streams.inner.film}};
}

Record coil_inputs(const RatingCase& rated) {
  const Coil& coil = rated.coil;
  const bool water = rated.tubes.water_mass_flow.has_value();
  return {{"tubes_per_row", coil.tubes_per_row},
          {"tube_length_m", coil.tube_length},
          {"passes", given_if(water, coil.pass_count())},
          {"circuits", given_if(water, coil.circuit_count())},
          {"arrangement", coil.counterflow ? "counterflow" : "parallel"},
          {"face_area_m2", coil.face_area()},
          {"air_side_area_m2", coil.air_side_area()},
          {"air_mass_flow_kg_s", rated.air_mass_flow()},
          {"face_velocity_m_s", rated.face_velocity()},
          {"air_pressure_pa", rated.air.pressure},
          {"air_inlet_temperature_k", rated.air.inlet.temperature},
          {"air_inlet_humidity_ratio", rated.air.inlet.humidity_ratio},
          {"water_mass_flow_kg_s", rated.tubes.water_mass_flow},
          {"water_inlet_temperature_k", given_if(water, rated.tubes.temperature)},
          {"tube_temperature_k", given_if(!water, rated.tubes.temperature)}};
}

Record liquid_inputs(const RatingCase& rated) {
  const Liquid& liquid = rated.tubes.liquid;
  return {{"water_volume_flow_m3_s", rated.water_volume_flow()},
          {"water_fluid", liquid.name()},
          {"water_concentration", given_if(liquid.is_glycol(), liquid.concentration)},
          {"water_freezing_point_k", liquid.freezing_point()}};
}

Record fluid_properties(const std::string& stream, const Fluid& mean) {
  return {{stream + "_density_kg_m3", mean.density},
          {stream + "_viscosity_pa_s", mean.viscosity},
          {stream + "_conductivity_w_mk", mean.conductivity},
          {stream + "_specific_heat_j_kgk", mean.specific_heat}};
}

std::vector<Facts> shared_coil_facts(const std::vector<Appraisal>& points, const Display& display) {
  std::vector<Facts> shared = coil_facts(points.front(), display);
  for (const Appraisal& point : points) {
    const std::vector<Facts> own = coil_facts(point, display);
    for (std::size_t group = 0; group < shared.size(); ++group) {
      std::erase_if(shared[group].rows, [&](const Fact& fact) {
        const auto same = std::ranges::find(own[group].rows, fact.name, &Fact::name);
        return same == own[group].rows.end() || *same->value.lone_value() != *fact.value.lone_value();
      });
    }
  }
  return shared;
}

}  // namespace

// The order is that of the columns, which users' spreadsheets rely on.
Record rating_record(const Appraisal& appraisal) {
  const RatingCase& rated = appraisal.rated;
  const Rating& rating = appraisal.rating;
  const bool has_water = rated.tubes.water_mass_flow.has_value();
  const bool has_rated_water = has_water && rating.converged;
  Record row{{"format_version", rating_format_version},
             {"status", rating.converged ? "converged" : "not_converged"}};
  update_row(row, all_given_if(rating.converged, rating_figures(appraisal)));
  update_row(row, {{"correlation", rating.heat_correlation},
                   {"friction_correlation", rating.friction_correlation},
                   {"wet_correlation", given_if(!rating.wet_correlation.empty(), rating.wet_correlation)},
                   {"in_range", rating.in_range},
                   {"warnings", rating.warnings}});
  update_row(row, surface_record(rated.coil.surface));
  update_row(row, coil_inputs(rated));
  update_row(row, {{"heat_rate_uncertainty_w", appraisal.heat_rate_error},
                   {"air_pressure_drop_uncertainty_pa", appraisal.air_pressure_drop_error},
                   {"correlation_uncertainty",
                    rating.converged ? Datum(air_side_uncertainty(appraisal).printed({})) : Datum()},
                   {"program_version", program_version()},
                   {"coldest_bore_temperature_k", given_if(has_rated_water, rating.bore.coldest)},
                   {"hottest_bore_temperature_k", given_if(has_rated_water, rating.bore.hottest)},
                   {"air_inlet_wet_bulb_k", given_if(rated.air.is_air(), appraisal.inlet_wet_bulb)},
                   {"air_outlet_wet_bulb_k",
                    given_if(rating.converged && rated.air.is_air(), appraisal.outlet_wet_bulb)},
                   {"air_volume_flow_m3_s", rated.air_volume_flow()}});
  update_row(row, all_given_if(has_water, liquid_inputs(rated)));
  update_row(row, all_given_if(has_rated_water,
                               fluid_properties("water", rating.streams.water.value_or(WaterFlow{}).fluid)));
  row.emplace_back("correlation_source",
                   rated.air_side.heat ? Datum(Text(rated.air_side.heat->source).printed({})) : Datum());
  row.emplace_back("wet_fin_efficiency", given_if(rating.converged, rating.wet_fin_efficiency));
  const std::optional<FlueGas>& flue_gas = rated.air.flue_gas;
  update_row(row, all_given_if(rated.air.gas || (flue_gas && rating.converged),
                               fluid_properties("gas", rating.streams.air)));
  update_row(row, flue_gas_record(flue_gas));
  update_row(
      row,
      {{"gas_dew_point_k", flue_gas ? Datum(flue_gas->water_dew_point(rated.air.pressure)) : Datum()},
       {"coldest_fin_root_temperature_k", given_if(flue_gas && rating.converged, rating.fin_roots.coldest)}});
  const auto ends = [](const Band& band) {
    return band.ends ? Datum(std::vector(band.ends->begin(), band.ends->end())) : Datum();
  };
  const auto basis = [&](const Band& band) {
    return given_if(rating.converged, Text(band.basis).printed({}));
  };
  update_row(row, {{"heat_rate_band_w", ends(appraisal.heat_rate_band)},
                   {"heat_rate_band_basis", basis(appraisal.heat_rate_band)},
                   {"air_pressure_drop_band_pa", ends(appraisal.air_pressure_drop_band)},
                   {"air_pressure_drop_band_basis", basis(appraisal.air_pressure_drop_band)}});
  return row;
}

Json rating_json(const Appraisal& appraisal) {
  Json json = json_of(rating_record(appraisal));
  store_warnings(json, appraisal.rating.warnings);
  json["heat_rate_band_diagnostics"] = json_of(Datum(appraisal.heat_rate_band.basis));
  json["air_pressure_drop_band_diagnostics"] = json_of(Datum(appraisal.air_pressure_drop_band.basis));
  return json;
}

void store_reason(Json& object, const Diagnostic& reason) {
  object["reason"] = sentence(reason);
  object["diagnostics"] = json_of(Datum(reason));
}

Json infeasible_json(const Diagnostic& reason) {
  Json json{{"format_version", rating_format_version}, {"status", "infeasible"}};
  store_reason(json, reason);
  return json;
}

Text air_side_uncertainty(const Appraisal& appraisal) {
  const SurfaceCorrelation& heat = appraisal.air_side.heat.value();
  const SurfaceCorrelation& friction = appraisal.air_side.friction.value();
  return friction.name == heat.name ? Text(heat.uncertainty)
                                    : Text("{}; of f: {}", heat.uncertainty, friction.uncertainty);
}

void write_rating(const std::filesystem::path& folder, const Appraisal& appraisal, const Page& page) {
  const OutputFolder lock(folder);
  StagedFiles staged;
  staged.add(folder / "rating.json", json_text(rating_json(appraisal)));
  stage_csv(staged, folder / "rating.csv", {rating_record(appraisal)}, page.display);
  staged.add(folder / "report.html", html_text(page));
  staged.publish();
}

CurvePoint rated_point(const Appraisal& appraisal, const std::optional<Rating>& published) {
  CurvePoint point{appraisal.rating.converged ? Status::converged : Status::not_converged,
                   rating_record(appraisal), rating_json(appraisal), appraisal.rating.warnings};
  if (published) {
    point.published.push_back(
        {published->heat_correlation,
         published->in_range,
         {{"heat_rate_w", published->heat_rate}, {"air_pressure_drop_pa", published->air_pressure_drop}}});
  }
  return point;
}

void describe_rating_curve(Curve& curve, const std::vector<Appraisal>& converged, const Display& display) {
  curve.columns = {{"heat_rate_w", "Heat rate", true},
                   {"air_outlet_temperature_k", "Air out"},
                   {"water_outlet_temperature_k", "Liquid out"},
                   {"air_pressure_drop_pa", "Air dp", true},
                   {"water_pressure_drop_pa", "Liquid dp"}};
  curve.published_columns = {{"heat_rate_w", "Published heat"}, {"air_pressure_drop_pa", "Published dp"}};
  curve.plots = {{"Heat rate", {{"heat_rate_w", "total"}}},
                 {"Air pressure drop", {{"air_pressure_drop_pa", "air"}}},
                 {"Leaving temperatures",
                  {{"air_outlet_temperature_k", "air"}, {"water_outlet_temperature_k", "liquid"}}},
                 {"Liquid pressure drop", {{"water_pressure_drop_pa", "liquid"}}}};
  if (std::ranges::any_of(converged, [](const Appraisal& point) { return point.rating.wet_share > 0; })) {
    curve.columns.insert(curve.columns.begin() + 1, {"sensible_heat_w", "Sensible"});
    curve.plots.front().figures.push_back({"sensible_heat_w", "sensible"});
  }
  if (converged.empty()) return;
  curve.inputs = shared_coil_facts(converged, display);
  const bool has_one_source = std::ranges::all_of(converged, [&](const Appraisal& point) {
    return point.rating.heat_correlation == converged.front().rating.heat_correlation;
  });
  curve.notes.push_back(
      has_one_source
          ? air_side_source(converged.front())
          : "The air-side correlation changes along the curve; curve.csv names it for each point.");
}

}  // namespace finflow
