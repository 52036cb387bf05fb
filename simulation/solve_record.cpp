#include "simulation/solve_record.hpp"

#include <nlohmann/json.hpp>
#include <tuple>

#include "base/diagnostic/json.hpp"

namespace finflow {
namespace {

// A struct is stored as the list of its members. Stored states depend on these orders, so add at the end.
auto members(Performance& p) {
  return std::tie(p.re, p.nu, p.j, p.f_collar, p.f_fanning, p.h, p.dp_core, p.dp_total, p.dp_acceleration,
                  p.effectiveness, p.outlet_temperature, p.heat_per_face_area, p.overall_coefficient,
                  p.fin_efficiency_schmidt, p.fin_efficiency_field, p.mass_imbalance, p.energy_imbalance,
                  p.outlet_backflow, p.row_heat_share, p.row_nu, p.row_dp, p.row_wall_temperature,
                  p.dp_friction, p.dp_form, p.synergy_angle, p.bulk_thetas);
}

auto members(Amplitudes& swing) { return std::tie(swing.nu, swing.f_collar); }

auto members(TimeAverage& mean) {
  return std::tie(mean.nu_uncertainty, mean.f_collar_uncertainty, mean.frequency, mean.strouhal,
                  mean.simulated_time, mean.averaged_time, mean.step, mean.steps, mean.unrest);
}

auto members(Traffic& sent) { return std::tie(sent.messages, sent.bytes, sent.reductions); }

// All that one solve sets. The other members belong to the run as a whole.
auto members(Result& result) {
  return std::tie(result.status, result.performance, result.amplitudes, result.time_average, result.grid,
                  result.iterations, result.traffic, result.warnings, result.advice, result.transient,
                  result.eddy_reynolds);
}

auto members(FinishedSolve& solve) { return std::tie(solve.task, solve.limits, solve.result); }

auto members(SolveRecord& record) { return std::tie(record.finished, record.task_of_fields); }

template <typename Value>
Json stored_form(Value& value) {
  Json list = Json::array();
  if constexpr (std::same_as<Value, Diagnostic>) {
    return json_of(value);
  } else if constexpr (std::same_as<Value, Status>) {
    return status_name(value);
  } else if constexpr (requires { members(value); }) {
    std::apply([&](auto&... member) { (list.push_back(stored_form(member)), ...); }, members(value));
  } else if constexpr (requires { value.has_value(); }) {
    return value ? stored_form(*value) : Json();
  } else if constexpr (requires { value.emplace_back(value.front()); }) {
    for (auto& item : value) list.push_back(stored_form(item));
  } else {
    return value;
  }
  return list;
}

template <typename Value>
void take_from(const Json& json, Value& value) {
  if constexpr (std::same_as<Value, Diagnostics>) {
    for (const Json& item : json) value.push_back(diagnostic_from(item));
  } else if constexpr (std::same_as<Value, Status>) {
    value = status_named(json).value_or(Status::failed);
  } else if constexpr (requires { members(value); }) {
    auto next = json.begin();
    std::apply([&](auto&... member) { ((next != json.end() ? take_from(*next++, member) : void()), ...); },
               members(value));
  } else if constexpr (requires { value.has_value(); }) {
    if (!json.is_null()) take_from(json, value.emplace());
  } else if constexpr (requires { value.emplace_back(); }) {
    for (const Json& item : json) take_from(item, value.emplace_back());
  } else {
    json.get_to(value);
  }
}

}  // namespace

std::string record_bytes(SolveRecord record) {
  std::string bytes;
  Json::to_cbor(stored_form(record), bytes);
  return bytes;
}

SolveRecord record_in(const std::string& bytes) {
  SolveRecord record;
  if (!bytes.empty()) take_from(Json::from_cbor(bytes), record);
  return record;
}

}  // namespace finflow
