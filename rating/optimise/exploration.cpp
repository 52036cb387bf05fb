#include "rating/optimise/exploration.hpp"

#include <algorithm>
#include <cmath>
#include <string>

namespace finflow {
namespace {

constexpr int nodes_between_bounds = 21;
constexpr int front_intervals = 12;
constexpr double slope_step = 1e-3;  // of the span between the bounds

std::vector<double> nodes_of(const DesignVariable& variable) {
  const int count =
      variable.is_count() ? static_cast<int>(variable.high - variable.low) + 1 : nodes_between_bounds;
  std::vector<double> nodes;
  for (int node = 0; node < count; ++node) {
    const double value = std::lerp(variable.low, variable.high, node / (count - 1.0));
    nodes.push_back(variable.is_count() ? std::round(value) : value);
  }
  return nodes;
}

Design with_one_changed(const DesignSpace& space, std::vector<double> values, std::size_t index,
                        double value) {
  values[index] = value;
  return space.evaluate(values);
}

Sensitivity local_slopes(const DesignSpace& space, const Design& optimum, std::size_t index) {
  const DesignVariable& variable = space.problem().variables[index];
  const double centre = optimum.values[index];
  const double step = variable.is_count() ? 1 : slope_step * (variable.high - variable.low);
  const Design below = with_one_changed(space, optimum.values, index, std::max(variable.low, centre - step));
  const Design above = with_one_changed(space, optimum.values, index, std::min(variable.high, centre + step));
  Sensitivity slopes;
  if (!below.rating || !above.rating) return slopes;
  const double run = std::log(above.values[index] / below.values[index]);
  slopes.heat_rate = std::log(above.rating->heat_rate / below.rating->heat_rate) / run;
  slopes.pressure_drop = std::log(above.rating->air_pressure_drop / below.rating->air_pressure_drop) / run;
  slopes.objective = std::log(above.objective / below.objective) / run;
  return slopes;
}

double design_heat(const Design& design) { return design.rating.value().heat_rate; }

std::vector<Sensitivity> all_sensitivities(const DesignSpace& space, const Design& optimum) {
  std::vector<Sensitivity> all;
  for (std::size_t index = 0; index < optimum.values.size(); ++index) {
    Sensitivity& sensitivity = all.emplace_back(local_slopes(space, optimum, index));
    std::vector<double> objectives;
    for (const double value : nodes_of(space.problem().variables[index])) {
      const Design& design =
          sensitivity.series.emplace_back(with_one_changed(space, space.reference().values, index, value));
      if (space.can_trust(design)) {
        objectives.push_back(design.objective / space.reference().objective);
      }
    }
    sensitivity.objective_swing =
        objectives.empty() ? NAN : std::ranges::max(objectives) - std::ranges::min(objectives);
  }
  return all;
}

std::vector<DesignMap> design_maps(const DesignSpace& space, const Design& optimum) {
  const std::vector<DesignVariable>& variables = space.problem().variables;
  std::vector<DesignMap> maps;
  for (std::size_t first = 0; first < variables.size(); ++first) {
    for (std::size_t second = first + 1; second < variables.size(); ++second) {
      DesignMap map{first, second, nodes_of(variables[first]), nodes_of(variables[second]), {}};
      std::vector<double> values = optimum.values;
      for (const double y : map.y) {
        values[second] = y;
        for (const double x : map.x) {
          map.designs.push_back(with_one_changed(space, values, first, x));
        }
      }
      maps.push_back(std::move(map));
    }
  }
  return maps;
}

std::vector<Design> heat_pressure_front(const DesignSpace& space) {
  const bool by_power = space.problem().trades_fan_power;
  const auto design_drop = [=](const Design& design) {
    return by_power ? design.rating.value().fan_power : design.rating.value().air_pressure_drop;
  };
  Requirements wanted;
  wanted.max_water_pressure_drop = space.problem().wanted.max_water_pressure_drop;
  wanted.max_core_volume = space.problem().wanted.max_core_volume;
  const DesignCost most_heat = [](const Design& design) { return -std::log(design_heat(design)); };
  const DesignCost least_drop = [&](const Design& design) { return std::log(design_drop(design)); };
  const SearchResult strongest = search_designs(space, most_heat, wanted);
  const SearchResult freest = search_designs(space, least_drop, wanted);
  if (!strongest.best.feasible() || !freest.best.feasible()) {
    return {};
  }

  std::vector<Design> front;
  std::vector<double> previous = freest.best.values;
  const auto keep = [&](const SearchResult& found) {
    constexpr double distinct = 1 + 1e-6;
    if (found.converged && found.best.feasible() &&
        (front.empty() || design_heat(found.best) > distinct * design_heat(front.back()))) {
      while (!front.empty() && distinct * design_drop(front.back()) >= design_drop(found.best)) {
        front.pop_back();
      }
      front.push_back(found.best);
      previous = found.best.values;
    }
  };
  keep(freest);
  const double span = design_drop(strongest.best) / design_drop(freest.best);
  for (int level = 1; level < front_intervals; ++level) {
    (by_power ? wanted.max_fan_power : wanted.max_air_pressure_drop) =
        design_drop(freest.best) * std::pow(span, static_cast<double>(level) / front_intervals);
    // Where the rows vary, each of their counts is a start already.
    std::vector<std::vector<double>> starts{previous};
    if (std::ranges::count(space.problem().variables, Quantity::dimensionless, &DesignVariable::quantity) ==
        0) {
      starts.push_back(strongest.best.values);
    }
    keep(search_designs(space, most_heat, wanted, starts));
  }
  keep(strongest);
  return front;
}

Diagnostics active_constraints(const DesignSpace& space, const Design& design) {
  constexpr double near = 1e-4;
  Diagnostics active;
  std::vector<std::string> bounded;
  for (std::size_t index = 0; index < design.values.size(); ++index) {
    const DesignVariable& variable = space.problem().variables[index];
    const double position = (design.values[index] - variable.low) / (variable.high - variable.low);
    if (position < near || position > 1 - near) {
      active.push_back({"held_by_bound"_code, {{"variable", variable.name}, {"is_upper", position > near}}});
      bounded.push_back(variable.name);
    } else if (!variable.is_count()) {
      for (const double side : {-1, 1}) {
        const double step = side * slope_step * (variable.high - variable.low);
        const Design beside = with_one_changed(space, design.values, index, design.values[index] + step);
        if (beside.rating) continue;
        active.push_back(
            {"held_by_edge"_code,
             {{"variable", variable.name}, {"is_upper", side > 0}, {"cause", beside.faults.front()}}});
      }
    }
  }
  for (std::size_t index = 0; index < design.constraints.size(); ++index) {
    const DesignConstraint& constraint = design.constraints[index];
    const bool is_fixed = constraint.excess == space.reference().constraints[index].excess;
    if (!(constraint.excess > -near) || is_fixed) continue;
    // A limited parameter may be a product, as rows*tube_depth is.
    const auto repeats_bound = [&](const std::string& variable) {
      return constraint.key.ends_with(variable);
    };
    if (constraint.correlation.empty()) {
      active.push_back({"held_by_requirement"_code, {{"requirement", constraint.key}}});
    } else if (std::ranges::none_of(bounded, repeats_bound)) {
      active.push_back(
          {"held_by_range"_code, {{"parameter", constraint.key}, {"correlation", constraint.correlation}}});
    }
  }
  return active;
}

}  // namespace

Diagnostic Exploration::reason_for_no_optimum() const {
  if (search.best.feasible()) return {"search_not_settled"_code};
  return {"no_feasible_design"_code, {{"faults", search.best.faults}}};
}

Exploration explore(const DesignSpace& space, const std::function<void(const Diagnostic&)>& announce) {
  announce({"searching_for_optimum"_code});
  Exploration found;
  found.search = find_optimum(space);
  if (const Design& best = found.search.best; found.search.converged && best.feasible()) {
    found.optimum = appraise(space.case_of(best.values), best.rating.value());
    found.active_constraints = active_constraints(space, best);
    announce({"mapping_designs"_code});
    found.sensitivities = all_sensitivities(space, best);
    found.maps = design_maps(space, best);
    announce({"tracing_front"_code, {{"by_power", space.problem().trades_fan_power}}});
    found.front = heat_pressure_front(space);
  }
  return found;
}

}  // namespace finflow
