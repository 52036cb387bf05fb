#include "rating/coil/sizing.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "mesh/surface/faults.hpp"

namespace finflow {
namespace {

constexpr double shortest_sized_tube = 0.01;  // [m]
constexpr double sizing_growth = 1.15;        // from one extent tried to the next
constexpr double sizing_precision = 1e-7;
constexpr double steepest_miss = 3;  // d(share missed) / d ln(extent); that of the fan power is up to 3

struct SizingTrial {
  SizedCoil coil;
  double extent = 0;  // the tube length, or the water's mass flow if that is sought
  std::vector<Shortfall> missed;
  bool failed = false;  // it has no rating

  [[nodiscard]] bool meets_all() const { return !failed && missed.empty(); }
  [[nodiscard]] bool meets_duty() const {
    return !failed && std::ranges::none_of(missed, &Shortfall::is_duty);
  }

  // Zero if that requirement is met.
  [[nodiscard]] double miss_in(const std::string& key) const {
    const auto found = std::ranges::find(missed, key, &Shortfall::key);
    return found == missed.end() ? 0 : found->share;
  }
  [[nodiscard]] double worst() const {
    return missed.empty() ? 0 : std::ranges::max(missed, {}, &Shortfall::share).share;
  }
};

// Rates one coil after another, and remembers the nearest misses to explain a failure with.
class SizingSearch {
 public:
  SizingSearch(const RatingCase& start, const SizingGoal& goal) : start_(start), goal_(goal) {}

  std::optional<SizedCoil> smallest() {
    if (goal_.dimension == SizedDimension::rows) return by_rows();
    if (goal_.dimension == SizedDimension::face_area) return by_face_area();
    return seeks_flow() ? by_water_flow()
                        : by_extent(start_.coil, std::min(shortest_sized_tube, goal_.most), goal_.most);
  }

  [[nodiscard]] Diagnostic explanation() const {
    if (nearest_with_duty_) {
      return {"duty_breaks_limit"_code,
              {{"seeks_flow", seeks_flow()}, {"nearest", described(*nearest_with_duty_)}}};
    }
    const Datum most_velocity = seeks_flow() ? Datum(goal_.most, Shown::liquid_velocity) : Datum();
    if (strongest_)
      return {"duty_out_of_reach"_code,
              {{"most_velocity", most_velocity}, {"nearest", described(*strongest_)}}};
    return {"no_size_can_be_rated"_code, {{"most_velocity", most_velocity}, {"cause", last_failure_}}};
  }

 private:
  std::optional<SizedCoil> by_rows() {
    Coil coil = start_.coil;
    for (coil.surface.rows = 1; coil.surface.rows <= goal_.most; ++coil.surface.rows) {
      if (can_be_built(coil)) {
        if (const SizingTrial trial = attempt(coil, coil.tube_length); trial.meets_all()) {
          return trial.coil;
        }
      }
    }
    return std::nullopt;
  }

  // The least extent between two.
  std::optional<SizedCoil> by_extent(const Coil& coil, double least, double most) {
    SizingTrial below = attempt(coil, least);
    while (!below.meets_all() && below.extent < most) {
      const SizingTrial above = attempt(coil, std::min(below.extent * sizing_growth, most));
      if (auto found = shortest_between(below, above)) {
        return found;
      }
      below = above;
    }
    return below.meets_all() ? std::optional(below.coil) : std::nullopt;
  }

  std::optional<SizedCoil> by_water_flow() {
    const Coil& coil = start_.coil;
    const Fluid water = start_.tubes.liquid.at(start_.tubes.temperature);
    const double most = goal_.most / water_flow(coil, 1, water).velocity;
    // Down to a flow that is laminar and fails the duty, below which all fail.
    double least = std::min(most, tube_laminar_re / (2 * water_flow(coil, 1, water).re));
    constexpr double least_share = 1e-9;
    while (least > least_share * most && attempt(coil, least).meets_duty()) least /= 4;
    std::optional<SizedCoil> found = by_extent(coil, least, most);
    if (found && goal_.wanted.water_outlet_temperature) warn_of_second_flow(*found, most);
    return found;
  }

  std::optional<SizedCoil> by_face_area() {
    const double aspect = start_.coil.tube_length / start_.coil.face_height();
    Coil coil = start_.coil;
    double smaller_area = 0;
    for (int tubes = 1; tubes <= max_tubes_per_row && smaller_area < goal_.most; ++tubes) {
      coil.tubes_per_row = tubes;
      if (!can_be_built(coil)) {
        continue;
      }
      const double height = coil.face_height();
      const double longest = std::min(aspect * height, goal_.most / height);
      const double shortest = std::min(longest, std::max(shortest_sized_tube, smaller_area / height));
      if (auto found = by_extent(coil, shortest, longest)) {
        return found;
      }
      smaller_area = aspect * height * height;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool seeks_flow() const { return goal_.dimension == SizedDimension::water_flow; }

  // Its size, then each requirement that it misses.
  [[nodiscard]] Diagnostics described(const SizingTrial& trial) const {
    const Coil& coil = trial.coil.rated.coil;
    Diagnostics parts{seeks_flow()
                          ? Diagnostic{"tried_water_flow"_code, {{"flow", trial.extent, Shown::mass_flow}}}
                          : Diagnostic{"tried_coil"_code,
                                       {{"rows", coil.surface.rows},
                                        {"tubes_per_row", coil.tubes_per_row},
                                        {"tube_length", coil.tube_length, Shown::length}}}};
    for (const Shortfall& miss : trial.missed) parts.push_back(miss.comparison);
    return parts;
  }

  [[nodiscard]] bool can_be_built(const Coil& coil) const {
    return !mesh::find_fault(coil.surface) &&
           (!start_.tubes.water_mass_flow || coil.tubes() >= coil.circuits.value_or(coil.passes.value_or(1)));
  }

  // As the water turns turbulent, its heat rate can grow faster than its flow. One outlet temperature then
  // goes with several flows.
  void warn_of_second_flow(SizedCoil& found, double most) {
    constexpr double fine_growth = 1.05;
    for (SizedCoil last = found;
         last.rating.streams.water.value_or(WaterFlow{.re = HUGE_VAL}).re < 2 * tube_turbulent_re;) {
      const double flow = last.rated.tubes.water_mass_flow.value() * fine_growth;
      if (flow > most) return;
      const SizingTrial trial = attempt(start_.coil, flow);
      last = trial.coil;
      if (trial.meets_duty()) continue;
      if (const auto second = by_extent(start_.coil, flow, most)) {
        found.rating.warnings.push_back(
            {"second_water_flow"_code,
             {{"flow", second->rated.tubes.water_mass_flow.value(), Shown::mass_flow},
              {"heat_rate", second->rating.heat_rate, Shown::heat_rate}},
             {.key = "size.water_outlet_temperature"}});
      }
      return;
    }
  }

  // `below` does not meet the requirements. Longer tubes cure some misses and cause others, and a step in a
  // correlation can undo a cure, so the lengths that meet all may lie between two trials that do not.
  std::optional<SizedCoil> shortest_between(const SizingTrial& below, const SizingTrial& above) {
    const double span = std::log(above.extent / below.extent);
    if (span < sizing_precision) {
      return above.meets_all() ? std::optional(with_step_warning(below, above)) : std::nullopt;
    }
    // With at most one step between them, every length is joined smoothly to one of the two.
    const auto out_of_reach = [&](const Shortfall& miss) {
      return (below.failed || below.miss_in(miss.key) > steepest_miss * span) &&
             (above.failed || above.miss_in(miss.key) > steepest_miss * span);
    };
    if ((below.failed && above.failed) ||
        std::ranges::any_of(below.failed ? above.missed : below.missed, out_of_reach)) {
      return std::nullopt;
    }
    const SizingTrial middle = attempt(above.coil.rated.coil, std::sqrt(below.extent * above.extent));
    // A step or a peak shows as a bend in the miss. Well clear of zero, and straight, it has no cure here.
    const auto stays_missed = [&](const Shortfall& miss) {
      const double first = below.miss_in(miss.key);
      const double last = above.miss_in(miss.key);
      return std::min({first, miss.share, last}) > 2 * std::abs(first - 2 * miss.share + last);
    };
    if (std::ranges::any_of(middle.missed, stays_missed)) {
      return std::nullopt;
    }
    auto found = shortest_between(below, middle);
    return found ? found : shortest_between(middle, above);
  }

  [[nodiscard]] SizedCoil with_step_warning(const SizingTrial& just_shorter, const SizingTrial& found) const {
    constexpr double least_step = 1e-3;
    SizedCoil sized = found.coil;
    if (just_shorter.worst() > least_step) {
      sized.rating.warnings.push_back(
          {"size_on_step"_code, {{"seeks_flow", seeks_flow()}, {"just_below", described(just_shorter)}}});
    }
    return sized;
  }

  SizingTrial attempt(const Coil& coil, double extent) {
    SizingTrial trial;
    trial.extent = extent;
    trial.coil.rated = start_;
    trial.coil.rated.coil = coil;
    (seeks_flow() ? trial.coil.rated.tubes.water_mass_flow.value() : trial.coil.rated.coil.tube_length) =
        extent;
    try {
      trial.coil.rating = rate_coil(trial.coil.rated);
      if (!trial.coil.rating.converged) last_failure_ = {"trial_not_settled"_code};
    } catch (const InputError& error) {
      last_failure_ = error.diagnostic;
    }
    trial.failed = !trial.coil.rating.converged;
    if (trial.failed) return trial;
    trial.missed = shortfalls(goal_.wanted, trial.coil.rated, trial.coil.rating);
    std::erase_if(trial.missed, [](const Shortfall& shortfall) { return shortfall.share <= 0; });
    if (trial.meets_duty() && (!nearest_with_duty_ || trial.worst() < nearest_with_duty_->worst())) {
      nearest_with_duty_ = trial;
    }
    // The duty comes first among the misses.
    if (!trial.meets_duty() &&
        (!strongest_ || trial.missed.front().share < strongest_->missed.front().share)) {
      strongest_ = trial;
    }
    return trial;
  }

  const RatingCase& start_;
  const SizingGoal& goal_;
  std::optional<SizingTrial> nearest_with_duty_;
  std::optional<SizingTrial> strongest_;
  Diagnostic last_failure_{"too_few_tubes_for_circuits"_code};
};

// Why no coil of any size could do it, if that is so.
std::optional<Diagnostic> thermodynamic_obstacle(RatingCase rated, const SizingGoal& goal) {
  const double air = rated.air.inlet.temperature;
  const double tubes = rated.tubes.temperature;
  if (const auto target = goal.wanted.air_outlet_temperature;
      target && (*target - tubes) * (air - tubes) <= 0) {
    return Diagnostic{"air_outlet_beyond_tubes"_code,
                      {{"asked", *target, Shown::temperature}, {"tubes", tubes, Shown::temperature}},
                      {.key = "size.air_outlet_temperature"}};
  }
  if (goal.dimension == SizedDimension::water_flow) {
    return std::nullopt;  // the search shows what the largest flow gives
  }
  // At a given face velocity a larger face passes more air, so only the water sets a bound.
  if (goal.dimension != SizedDimension::rows && rated.air.flow.measure == AirFlow::Measure::face_velocity) {
    if (!rated.tubes.water_mass_flow) {
      return std::nullopt;
    }
    constexpr double endless = 1e9;
    rated.coil.tube_length *= endless;
  }
  const double greatest = greatest_heat_rate(rated);
  if (goal.wanted.heat_rate.value_or(0) >= greatest) {
    return Diagnostic{
        "duty_beyond_endless_coil"_code, {{"most", greatest, Shown::heat_rate}}, {.key = "size.heat_rate"}};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Shortfall> shortfalls(const Requirements& wanted, const RatingCase& rated, const Rating& rating) {
  std::vector<Shortfall> list;
  const auto compared = [](const Code& code, double reached, double asked, Shown as) {
    return Diagnostic(code, {{"reached", reached, as}, {"asked", asked, as}});
  };
  if (const auto least = wanted.heat_rate) {
    list.push_back({"heat_rate", true, 1 - rating.heat_rate / *least,
                    compared("heat_rate_missed"_code, rating.heat_rate, *least, Shown::heat_rate)});
  }
  if (const auto target = wanted.air_outlet_temperature) {
    const double reached = rating.air_outlet.temperature;
    list.push_back({"air_outlet_temperature", true,
                    (reached - *target) / (rated.air.inlet.temperature - *target),
                    compared("air_outlet_missed"_code, reached, *target, Shown::temperature)});
  }
  if (const auto target = wanted.water_outlet_temperature) {
    const double reached = rating.water_outlet_temperature;
    const double short_by = (reached - *target) / (rated.tubes.temperature - *target);
    list.push_back({"water_outlet_temperature", true, wanted.water_flow_grows ? -short_by : short_by,
                    compared("water_outlet_missed"_code, reached, *target, Shown::temperature)});
  }
  const auto at_most = [&](const char* key, const Code& code, double value, std::optional<double> limit,
                           Shown as) {
    if (limit) list.push_back({key, false, value / *limit - 1, compared(code, value, *limit, as)});
  };
  at_most("max_air_pressure_drop", "air_pressure_drop_exceeded"_code, rating.air_pressure_drop,
          wanted.max_air_pressure_drop, Shown::air_pressure_drop);
  at_most("max_water_pressure_drop", "water_pressure_drop_exceeded"_code, rating.water_pressure_drop(),
          wanted.max_water_pressure_drop, Shown::liquid_pressure_drop);
  at_most("max_fan_power", "fan_power_exceeded"_code, rating.fan_power, wanted.max_fan_power,
          Shown::fan_power);
  at_most("max_core_volume", "core_volume_exceeded"_code, rated.coil.core_volume(), wanted.max_core_volume,
          Shown::volume);
  return list;
}

bool is_beyond_any_coil(const RatingCase& start, const SizingGoal& goal) {
  return thermodynamic_obstacle(start, goal).has_value();
}

Sizing size_coil(const RatingCase& start, const SizingGoal& goal) {
  if (const auto obstacle = thermodynamic_obstacle(start, goal)) return {std::nullopt, obstacle};
  SizingSearch search(start, goal);
  const std::optional<SizedCoil> found = search.smallest();
  return {found, found ? std::nullopt : std::optional(search.explanation())};
}

}  // namespace finflow
