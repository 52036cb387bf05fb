#include "report/run/result_json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

#include "correlations/efficiency.hpp"
#include "correlations/evidence.hpp"
#include "mesh/cad/cad_fin.hpp"
#include "mesh/surface/areas.hpp"
#include "report/table/rows.hpp"
#include "report/text/text.hpp"
#include "simulation/published.hpp"

namespace finflow {
namespace {

template <typename Counts>
Datum list_of(const Counts& counts) {
  return Datum(std::vector<Datum>(counts.begin(), counts.end()));
}

Record figures_record(const Performance& figures) {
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

Record grid_error_record(const std::string& name, const GridError& error) {
  return {{name + "_extrapolated", error.extrapolated},
          {name + "_uncertainty", error.uncertainty},
          {name + "_observed_order", error.observed_order},
          {name + "_asymptotic", error.asymptotic},
          {name + "_by_grid", list_of(error.values)}};
}

// These figures are in proportion to Nu or to f. The end losses take the relative error of the core.
Record derived_errors_record(const Result& result) {
  const Performance& figures = result.performance;
  const auto [heat, friction] = relative_errors(result);
  return {{"j_uncertainty", std::abs(heat * figures.j)},
          {"h_uncertainty_w_m2k", std::abs(heat * figures.h)},
          {"f_fanning_uncertainty", std::abs(friction * figures.f_fanning)},
          {"dp_core_uncertainty_pa", std::abs(friction * figures.dp_core)},
          {"dp_total_uncertainty_pa", std::abs(friction * figures.dp_total)}};
}

Record time_average_record(const TimeAverage& average) {
  return {{"nu_statistical_uncertainty", average.nu_uncertainty},
          {"f_collar_statistical_uncertainty", average.f_collar_uncertainty},
          {"strouhal", average.strouhal},
          {"frequency_hz", average.frequency},
          {"simulated_time_s", average.simulated_time},
          {"averaged_time_s", average.averaged_time},
          {"time_step_s", average.step},
          {"time_steps", average.steps}};
}

Record computation_record(const Result& result, const RunCost& cost) {
  return {{"mass_imbalance", result.performance.mass_imbalance},
          {"energy_imbalance", result.performance.energy_imbalance},
          {"outlet_backflow", result.performance.outlet_backflow},
          {"cells", mesh::Box{.end = result.grid}.cells()},
          {"grid", list_of(result.grid)},
          {"iterations", result.iterations},
          {"wall_s", cost.wall_seconds},
          {"solve_s", result.solve_seconds},
          {"peak_memory_bytes", static_cast<std::int64_t>(cost.peak_memory_bytes)},
          {"ranks", cost.ranks},
          {"threads", cost.threads},
          {"messages_per_iteration", result.traffic.messages},
          {"bytes_per_iteration", result.traffic.bytes},
          {"reductions_per_iteration", result.traffic.reductions}};
}

Json comparison_json(const Case& coil, const Performance& figures) {
  Record record{{"validation", sentence(validation_finding(coil.surface, {figures.re}))}};
  if (const auto beside = compare_with_published(coil, figures)) {
    record.insert(record.end(), {{"correlation", beside->name},
                                 {"in_range", beside->in_range},
                                 {"nu", beside->nu},
                                 {"nu_deviation", beside->nu_deviation},
                                 {"friction_correlation", beside->friction_name},
                                 {"friction_in_range", beside->friction_in_range},
                                 {"f_fanning", beside->f_fanning},
                                 {"f_deviation", beside->run_f_fanning / beside->f_fanning - 1}});
  }
  return json_of(record);
}

}  // namespace

Record result_record(const SolvedCase& run) {
  const Case& coil = run.resolved.coil;
  const Result& result = run.result;
  const Performance& figures = result.performance;
  const bool answered = has_answer(result.status);
  const auto answer = [&](const Datum& datum) { return answered ? datum : Datum(); };
  Record record{{"format_version", result_format_version},
                {"status", status_name(result.status)},
                {"re", run.resolved.reynolds}};
  const auto add = [&](const Record& more) { record.insert(record.end(), more.begin(), more.end()); };
  for (const auto& [name, datum] : figures_record(figures)) record.emplace_back(name, answer(datum));
  if (const auto& swing = result.amplitudes)
    add({{"nu_amplitude", swing->nu}, {"f_collar_amplitude", swing->f_collar}});
  if (coil.numerics.accuracy)
    record.emplace_back("accuracy_met", result.status == Status::converged && !result.accuracy_missed);
  if (result.time_average) add(time_average_record(*result.time_average));
  if (answered && result.grid_study) {
    add(grid_error_record("nu", result.grid_study->nu));
    add(grid_error_record("f_collar", result.grid_study->f_collar));
    record.emplace_back("cells_by_grid", list_of(result.grid_study->cells));
  }
  add(computation_record(result, run.cost));
  std::vector<std::string> periodic_axes;
  for (const mesh::Axis axis : {mesh::X, mesh::Y, mesh::Z}) {
    if (result.periodic[axis]) periodic_axes.emplace_back(1, "xyz"[axis]);
  }
  add({{"warnings", Datum(result.warnings)},
       {"advice", Datum(result.advice)},
       {"program_version", run.version},
       {"u_w_m2k", answer(figures.overall_coefficient)},
       {"row_dp_pa", answer(figures.row_dp)},
       {"row_wall_temperature_k", answer(figures.row_wall_temperature)},
       {"reference_length_m", mesh::reference_length(coil.surface)},
       {"fin_efficiency_model", fin_model_name(customary_fin_model(coil.surface))},
       {"periodic_axes", periodic_axes},
       {"dp_acceleration_pa", answer(figures.dp_acceleration)},
       {"acceleration_share", answer(figures.dp_acceleration / figures.dp_total)},
       {"reference_temperature_k",
        coil.is_air ? Datum((coil.inlet_temperature + coil.wall_temperature) / 2) : Datum()}});
  if (answered && result.grid_study) add(derived_errors_record(result));
  add({{"time_model", result.transient ? "transient" : "steady"},
       {"eddy_reynolds", answer(result.eddy_reynolds)},
       {"eddy_effect", result.eddy_effect},
       {"simulated_rows", result.simulated_rows ? Datum(*result.simulated_rows) : Datum()},
       {"dp_friction_pa", answer(figures.dp_friction)},
       {"dp_form_pa", answer(figures.dp_form)},
       {"synergy_angle_rad", answer(figures.synergy_angle)}});
  return record;
}

Json result_json(const SolvedCase& run) {
  const Result& result = run.result;
  Json json = json_of(result_record(run));
  store_warnings(json, result.warnings);
  store_advice(json, result.advice);
  json["case"] = case_json(run.resolved);
  if (!has_answer(result.status)) {
    json["last_iterate"] = json_of(figures_record(result.performance));
  } else if (result.performance.re > 0) {
    json["comparison"] = comparison_json(run.resolved.coil, result.performance);
  }
  return json;
}

Json plan_json(const ResolvedCase& resolved, const Plan& plan) {
  Json json{{"format_version", result_format_version},
            {"case", case_json(resolved)},
            {"grid", plan.grid},
            {"cells", mesh::Box{.end = plan.grid}.cells()},
            {"memory_bytes", plan.memory_bytes}};
  if (const auto& cad = resolved.coil.surface.cad) json["found_in_file"] = json_of(cad->found);
  store_warnings(json, plan.warnings);
  return json;
}

std::vector<Record> profile_rows(const std::vector<ProfilePoint>& profile) {
  std::vector<Record> rows;
  for (const ProfilePoint& point : profile) {
    rows.push_back({{"x_m", point.x},
                    {"bulk_temperature_k", point.bulk_temperature},
                    {"pressure_pa", point.pressure},
                    {"heat_share", point.heat_share},
                    {"nu_local", point.nu},
                    {"area_share", point.area_share},
                    {"wall_temperature_k", point.wall_temperature}});
  }
  return rows;
}

std::vector<Record> history_rows(const std::vector<Progress>& history) {
  std::vector<Record> rows;
  for (const Progress& step : history) {
    const char* stage = step.stage == Stage::flow ? "flow" : step.stage == Stage::energy ? "energy" : "time";
    Record& row = rows.emplace_back(Record{{"iteration", step.iteration},
                                           {"cells", step.cells},
                                           {"stage", stage},
                                           {"seconds", step.seconds},
                                           {"momentum_residual", step.momentum_residual},
                                           {"mass_residual", step.mass_residual},
                                           {"energy_residual", step.energy_residual},
                                           {"nu", step.nu},
                                           {"f_collar", step.f_collar}});
    if (step.stage != Stage::time) continue;
    update_row(row, {{"time_s", step.time},
                     {"v_m_s", step.cross_velocity[0]},
                     {"w_m_s", step.cross_velocity[1]},
                     {"unrest", step.unrest}});
  }
  return rows;
}

}  // namespace finflow
