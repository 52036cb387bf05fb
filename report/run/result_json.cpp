#include "report/run/result_json.hpp"

#include <nlohmann/json.hpp>

#include "base/version.hpp"
#include "correlations/efficiency.hpp"
#include "mesh/surface/areas.hpp"
#include "report/text/text.hpp"
#include "correlations/evidence.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

using nlohmann::ordered_json;

ordered_json figures_json(const Performance& figures) {
  return {{"nu", figures.nu},
          {"j", figures.j},
          {"f_collar", figures.f_collar},
          {"f_fanning", figures.f_fanning},
          {"h_w_m2k", figures.h},
          {"dp_core_pa", figures.dp_core},
          {"dp_total_pa", figures.dp_total},
          {"effectiveness", figures.effectiveness},
          {"outlet_temperature_k", figures.outlet_temperature},
          {"heat_per_face_area_w_m2", figures.heat_per_face_area},
          {"fin_efficiency_schmidt", figures.fin_efficiency_schmidt},
          {"fin_efficiency_field", figures.fin_efficiency_field},
          {"row_heat_share", figures.row_heat_share},
          {"row_nu", figures.row_nu}};
}

ordered_json surface_figures_json(const mesh::SurfaceDimensions& surface, const Result& result) {
  const auto answer = [&](const ordered_json& value) {
    return has_answer(result.status) ? value : ordered_json();
  };
  ordered_json periodic_axes = ordered_json::array();
  if (result.periodic[mesh::X]) periodic_axes.push_back("x");
  if (result.periodic[mesh::Y]) periodic_axes.push_back("y");
  if (result.periodic[mesh::Z]) periodic_axes.push_back("z");
  return {{"u_w_m2k", answer(result.performance.overall_coefficient)},
          {"row_dp_pa", answer(result.performance.row_dp)},
          {"row_wall_temperature_k", answer(result.performance.row_wall_temperature)},
          {"reference_length_m", mesh::reference_length(surface)},
          {"fin_efficiency_model", fin_model_name(customary_fin_model(surface))},
          {"periodic_axes", periodic_axes},
          {"dp_acceleration_pa", answer(result.performance.dp_acceleration)},
          {"acceleration_share", answer(result.performance.dp_acceleration / result.performance.dp_total)}};
}

void add_grid_error(ordered_json& json, const std::string& name, const GridError& error) {
  json[name + "_extrapolated"] = error.extrapolated;
  json[name + "_uncertainty"] = error.uncertainty;
  json[name + "_observed_order"] =
      error.observed_order ? ordered_json(*error.observed_order) : ordered_json();
  json[name + "_asymptotic"] = error.asymptotic;
  json[name + "_by_grid"] = error.values;
}

// These figures are in proportion to Nu or to f. The end losses take the relative error of the core.
void add_derived_errors(ordered_json& json) {
  const auto derive = [&](const std::string& name, const std::string& unit, const std::string& source) {
    const double share = json.at(source + "_uncertainty").get<double>() / json.at(source).get<double>();
    json[name + "_uncertainty" + unit] = std::abs(share * json.at(name + unit).get<double>());
  };
  derive("j", "", "nu");
  derive("h", "_w_m2k", "nu");
  derive("f_fanning", "", "f_collar");
  derive("dp_core", "_pa", "f_collar");
  derive("dp_total", "_pa", "f_collar");
}

ordered_json time_average_json(const TimeAverage& average) {
  const auto or_null = [](const std::optional<double>& value) {
    return value ? ordered_json(*value) : ordered_json();
  };
  return {{"nu_statistical_uncertainty", average.nu_uncertainty},
          {"f_collar_statistical_uncertainty", average.f_collar_uncertainty},
          {"strouhal", or_null(average.strouhal)},
          {"frequency_hz", or_null(average.frequency)},
          {"simulated_time_s", average.simulated_time},
          {"averaged_time_s", average.averaged_time},
          {"time_step_s", average.step},
          {"time_steps", average.steps}};
}

ordered_json comparison_json(const Case& coil, const Performance& figures) {
  ordered_json json{{"validation", sentence(validation_finding(coil.surface))}};
  if (const auto beside = compare_with_published(coil, figures)) {
    json.update(ordered_json{{"correlation", beside->name},
                             {"in_range", beside->in_range},
                             {"nu", beside->nu},
                             {"nu_deviation", beside->nu_deviation},
                             {"friction_correlation", beside->friction_name},
                             {"friction_in_range", beside->friction_in_range},
                             {"f_fanning", beside->f_fanning},
                             {"f_deviation", beside->run_f_fanning / beside->f_fanning - 1}});
  }
  return json;
}

}  // namespace

std::string status_name(Status status) {
  switch (status) {
    case Status::converged:
      return "converged";
    case Status::unsteady:
      return "unsteady";
    case Status::diverged:
      return "diverged";
    case Status::interrupted:
      return "interrupted";
    case Status::not_converged:
      break;
  }
  return "not_converged";
}

bool has_answer(Status status) { return status == Status::converged || status == Status::unsteady; }

ordered_json result_json(const ResolvedCase& resolved, const Result& result, const RunCost& cost) {
  const bool answered = has_answer(result.status);
  ordered_json json{{"format_version", result_format_version},
                    {"status", status_name(result.status)},
                    {"re", resolved.reynolds}};
  const ordered_json figures = figures_json(result.performance);
  for (const auto& [name, value] : figures.items()) {
    json[name] = answered ? value : ordered_json();
  }
  if (!answered) {
    json["last_iterate"] = figures;
  }
  if (result.amplitudes) {
    json["nu_amplitude"] = result.amplitudes->nu;
    json["f_collar_amplitude"] = result.amplitudes->f_collar;
  }
  if (resolved.coil.numerics.accuracy)
    json["accuracy_met"] = result.status == Status::converged && !result.accuracy_missed;
  if (result.time_average) json.update(time_average_json(*result.time_average));
  if (answered && result.grid_study) {
    add_grid_error(json, "nu", result.grid_study->nu);
    add_grid_error(json, "f_collar", result.grid_study->f_collar);
    json["cells_by_grid"] = result.grid_study->cells;
  }
  json.update(ordered_json{{"mass_imbalance", result.performance.mass_imbalance},
                           {"energy_imbalance", result.performance.energy_imbalance},
                           {"outlet_backflow", result.performance.outlet_backflow},
                           {"cells", mesh::Box{.end = result.grid}.cells()},
                           {"grid", result.grid},
                           {"iterations", result.iterations},
                           {"wall_s", cost.wall_seconds},
                           {"solve_s", result.solve_seconds},
                           {"peak_memory_bytes", static_cast<std::int64_t>(cost.peak_memory_bytes)},
                           {"ranks", cost.ranks},
                           {"threads", cost.threads},
                           {"messages_per_iteration", result.traffic.messages},
                           {"bytes_per_iteration", result.traffic.bytes},
                           {"reductions_per_iteration", result.traffic.reductions},

                           {"case", case_json(resolved)},
                           {"program_version", program_version()}});
  store_warnings(json, result.warnings);
  store_advice(json, result.advice);
  json.update(surface_figures_json(resolved.coil.surface, result));
  const Case& coil = resolved.coil;
  json["reference_temperature_k"] =
      coil.is_air ? ordered_json((coil.inlet_temperature + coil.wall_temperature) / 2) : ordered_json();
  if (json.contains("nu_uncertainty")) add_derived_errors(json);
  if (answered && result.performance.re > 0)
    json["comparison"] = comparison_json(resolved.coil, result.performance);
  return json;
}

}  // namespace finflow
