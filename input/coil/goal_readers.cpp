#include <algorithm>
#include <cmath>

#include "base/io/words.hpp"
#include "input/coil/coil_reader.hpp"

namespace finflow {
namespace {

constexpr int usual_most_rows = 20;
constexpr double usual_most_length = 10;         // [m]
constexpr double usual_most_face_area = 25;      // [m2]
constexpr double usual_most_water_velocity = 3;  // [m/s]
constexpr double largest_objective_exponent = 10;

// A quantity, or a percentage of the reference coil's value.
double read_bound(const Value& value, const DesignVariable& variable, double reference) {
  if (variable.is_count()) {
    return value.integer(1, max_rated_rows);
  }
  if (value.text().ends_with('%')) {
    return value.positive() * reference;
  }
  return value.positive(variable.quantity);
}

std::vector<DesignVariable> read_design_variables(const Table& table, const RatingCase& reference) {
  const std::vector<DesignVariable> known = design_variables(reference);
  std::vector<std::string> names;
  for (const DesignVariable& variable : known) {
    names.push_back(variable.name);
  }
  table.allow_only(names);
  std::vector<DesignVariable> chosen;
  for (const std::string& key : table.keys()) {
    DesignVariable variable = *std::ranges::find(known, lower_case(key), &DesignVariable::name);
    const std::vector<Value> bounds = table.at(key).items();
    if (bounds.size() != 2) table.fail(key, "needs_two_bounds"_code);
    variable.low = read_bound(bounds[0], variable, variable.get(reference));
    variable.high = read_bound(bounds[1], variable, variable.get(reference));
    if (variable.low >= variable.high) table.fail(key, "bounds_out_of_order"_code);
    chosen.push_back(std::move(variable));
  }
  if (chosen.empty()) table.fail("", "no_design_variables"_code, {{"known", alternatives(names)}});
  return chosen;
}

WeightedObjective read_weights(const Table& table) {
  WeightedObjective weights;
  if (const auto weight = table.find("heat_weight")) {
    weights.heat_weight = weight->non_negative();
    if (weights.heat_weight > 1) weight->fail("heat_weight_above_one"_code);
  }
  const auto exponent = [&](const char* key, double usual) {
    const double value = table.has(key) ? table.at(key).number() : usual;
    if (value * usual <= 0 || std::abs(value) > largest_objective_exponent) {
      table.fail(key, "objective_exponent_out_of_range"_code,
                 {{"limit", std::copysign(largest_objective_exponent, usual)}, {"is_of_heat", usual > 0}});
    }
    return value;
  };
  weights.heat_exponent = exponent("heat_exponent", weights.heat_exponent);
  weights.pressure_exponent = exponent("pressure_exponent", weights.pressure_exponent);
  return weights;
}

}  // namespace

SizedDimension read_sized_dimension(const Table& table) {
  using enum SizedDimension;
  return table.at("vary").choice<SizedDimension>(
      {{"rows", rows}, {"tube_length", tube_length}, {"face_area", face_area}, {"water_flow", water_flow}});
}

SizingGoal read_sizing_goal(const Table& table, const RatingCase& rated) {
  using enum SizedDimension;
  SizingGoal goal;
  goal.dimension = read_sized_dimension(table);
  goal.wanted = read_requirements(table, rated);
  if (!goal.wanted.has_duty()) table.fail("heat_rate", "missing_duty_to_size"_code);
  const auto most = [&](const char* key, Quantity quantity, double usual) {
    return table.has(key) ? table.at(key).positive(quantity) : usual;
  };
  if (goal.dimension == rows) {
    goal.most = table.has("max_rows") ? table.at("max_rows").integer(1, max_rated_rows) : usual_most_rows;
  } else if (goal.dimension == water_flow) {
    if (!rated.tubes.water_mass_flow) table.fail("vary", "tubes_carry_no_water"_code);
    goal.wanted.water_flow_grows = true;
    goal.most = most("max_water_velocity", Quantity::velocity, usual_most_water_velocity);
  } else if (goal.dimension == tube_length) {
    goal.most = most("max_tube_length", Quantity::length, usual_most_length);
  } else {
    goal.most = most("max_face_area", Quantity::area, usual_most_face_area);
  }
  return goal;
}

ReductionRules read_reduction_rules(const Table& table) {
  using enum HeatRateBasis;
  ReductionRules rules;
  if (const auto tolerance = table.find("tolerance")) {
    rules.tolerance = std::min(tolerance->positive(), read_share(*tolerance));
  }
  if (const auto basis = table.find("heat_rate_from")) {
    rules.basis = basis->choice<HeatRateBasis>({{"mean", mean}, {"air", air}, {"water", water}});
  }
  return rules;
}

DesignProblem read_design_problem(const Table& table, const RatingCase& reference, bool simulates) {
  DesignProblem problem;
  problem.reference = reference;
  const bool weighted = table.at("objective").choice<bool>({{"weighted", true}, {"fan_power", false}});
  problem.wanted = read_requirements(table, reference);
  if (weighted) {
    problem.weighted = read_weights(table);
  } else if (!problem.wanted.has_duty()) {
    table.fail("heat_rate", "missing_duty_to_optimize"_code);
  }
  problem.variables = read_design_variables(table.table("variables"), reference);
  problem.allow_extrapolation = table.has("allow_extrapolation") && table.at("allow_extrapolation").boolean();
  constexpr int most_simulations = 200;
  const int count = static_cast<int>(problem.variables.size());
  const auto limit = table.find("max_simulations");
  problem.most_simulations = limit ? limit->integer(count + 4, most_simulations) : std::max(10 * count, 12);
  for (const DesignVariable& variable : problem.variables) {
    const auto& parameters = mesh::all_parameters();
    if (simulates && reference.coil.surface.cad &&
        std::ranges::count(parameters, variable.name, &mesh::Parameter::key) > 0)
      table.fail("variables." + variable.name, "cad_fin_cannot_vary"_code);
  }
  return problem;
}

}  // namespace finflow
