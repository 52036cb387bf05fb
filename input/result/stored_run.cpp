#include "input/result/stored_run.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "input/case/surface_reader.hpp"

namespace finflow {
namespace {

double number_in(const Json& json, const std::string& key) {
  const auto found = json.find(key);
  return found != json.end() && found->is_number() ? found->get<double>() : NAN;
}

std::optional<double> known_in(const Json& json, const std::string& key) {
  const double number = number_in(json, key);
  return std::isnan(number) ? std::nullopt : std::optional(number);
}

std::vector<double> numbers_in(const Json& json, const std::string& key) {
  std::vector<double> numbers;
  for (const Json& item : json.value(key, Json()))
    numbers.push_back(item.is_number() ? item.get<double>() : NAN);
  return numbers;
}

Performance stored_figures(const Json& json) {
  const auto number = [&](const char* key) { return number_in(json, key); };
  return {.re = number("re"),
          .nu = number("nu"),
          .j = number("j"),
          .f_collar = number("f_collar"),
          .f_fanning = number("f_fanning"),
          .h = number("h_w_m2k"),
          .dp_core = number("dp_core_pa"),
          .dp_total = number("dp_total_pa"),
          .dp_acceleration = number("dp_acceleration_pa"),
          .effectiveness = number("effectiveness"),
          .outlet_temperature = number("outlet_temperature_k"),
          .heat_per_face_area = number("heat_per_face_area_w_m2"),
          .overall_coefficient = number("u_w_m2k"),
          .fin_efficiency_schmidt = number("fin_efficiency_schmidt"),
          .fin_efficiency_field = number("fin_efficiency_field"),
          .mass_imbalance = number("mass_imbalance"),
          .energy_imbalance = number("energy_imbalance"),
          .outlet_backflow = number("outlet_backflow"),
          .row_heat_share = numbers_in(json, "row_heat_share"),
          .row_nu = numbers_in(json, "row_nu"),
          .row_dp = numbers_in(json, "row_dp_pa"),
          .row_wall_temperature = numbers_in(json, "row_wall_temperature_k"),
          .dp_friction = number("dp_friction_pa"),
          .dp_form = number("dp_form_pa"),
          .synergy_angle = number("synergy_angle_rad")};
}

GridError stored_grid_error(const Json& json, const std::string& name) {
  return {.values = json.value(name + "_by_grid", std::array<double, 3>{}),
          .extrapolated = number_in(json, name + "_extrapolated"),
          .uncertainty = number_in(json, name + "_uncertainty"),
          .observed_order = known_in(json, name + "_observed_order"),
          .asymptotic = json.value(name + "_asymptotic", false)};
}

TimeAverage stored_time_average(const Json& json) {
  return {.nu_uncertainty = number_in(json, "nu_statistical_uncertainty"),
          .f_collar_uncertainty = number_in(json, "f_collar_statistical_uncertainty"),
          .frequency = known_in(json, "frequency_hz"),
          .strouhal = known_in(json, "strouhal"),
          .simulated_time = number_in(json, "simulated_time_s"),
          .averaged_time = number_in(json, "averaged_time_s"),
          .step = number_in(json, "time_step_s"),
          .steps = json.value("time_steps", 0)};
}

ResolvedCase stored_case(const Json& json) {
  ResolvedCase resolved{.coil = {}, .reynolds = json.at("re")};
  const Json& tables = json.at("case");
  const Json& flow = tables.at("flow");
  const Json& fluid = tables.at("fluid");
  Case& coil = resolved.coil;
  coil.surface = surface_from_json(tables.at("surface"));
  coil.fluid.density = fluid.at("density_kg_m3");
  coil.fluid.viscosity = fluid.at("viscosity_pa_s");
  coil.fluid.conductivity = fluid.at("conductivity_w_mk");
  coil.fluid.specific_heat = fluid.at("specific_heat_j_kgk");
  coil.inlet_temperature = flow.at("inlet_temperature_k");
  coil.wall_temperature =
      flow.at(flow.contains("wall_temperature_k") ? "wall_temperature_k" : "tube_side_temperature_k");
  coil.numerics.variable_properties = tables.at("numerics").contains("properties");
  return resolved;
}

}  // namespace

SolvedCase read_result(const Json& json) {
  if (json.at("format_version").get<int>() > result_format_version)
    throw InputError("result_of_newer_version"_code);
  SolvedCase run{.resolved = stored_case(json),
                 .result = {},
                 .cost = {number_in(json, "wall_s"), known_in(json, "peak_memory_bytes").value_or(0),
                          json.value("ranks", 1), json.value("threads", 1)},
                 .version = json.value("program_version", "")};
  Result& result = run.result;
  result.status = status_named(json.at("status")).value_or(Status::failed);
  result.performance = stored_figures(json);
  if (json.contains("nu_amplitude"))
    result.amplitudes = {number_in(json, "nu_amplitude"), number_in(json, "f_collar_amplitude")};
  if (json.contains("nu_statistical_uncertainty")) result.time_average = stored_time_average(json);
  if (json.contains("nu_uncertainty")) {
    result.grid_study = {json.value("cells_by_grid", std::array<std::int64_t, 3>{}),
                         stored_grid_error(json, "nu"), stored_grid_error(json, "f_collar")};
  }
  result.transient = json.value("time_model", "") == "transient" || result.time_average;
  result.eddy_effect = known_in(json, "eddy_effect");
  result.eddy_reynolds = number_in(json, "eddy_reynolds");
  if (const auto rows = known_in(json, "simulated_rows")) result.simulated_rows = static_cast<int>(*rows);
  result.accuracy_missed = !json.value("accuracy_met", true);
  result.grid = json.value("grid", mesh::Counts{});
  for (const Json& axis : json.value("periodic_axes", Json()))
    result.periodic.at(std::string_view("xyz").find(axis.get<std::string>())) = true;
  result.iterations = json.value("iterations", 0);
  result.solve_seconds = number_in(json, "solve_s");
  result.traffic = {number_in(json, "messages_per_iteration"), number_in(json, "bytes_per_iteration"),
                    number_in(json, "reductions_per_iteration")};
  result.warnings = stored_warnings(json);
  result.advice = stored_advice(json);
  return run;
}

RelativeErrors relative_errors(const Result& result) {
  const Performance& figures = result.performance;
  if (const auto& study = result.grid_study)
    return {study->nu.uncertainty / figures.nu, study->f_collar.uncertainty / figures.f_collar};
  if (const auto& average = result.time_average)
    return {average->nu_uncertainty / figures.nu, average->f_collar_uncertainty / figures.f_collar};
  if (const auto& swing = result.amplitudes)
    return {swing->nu / figures.nu, swing->f_collar / figures.f_collar};
  return {NAN, NAN};
}

}  // namespace finflow
