#include "rating/coil/sizing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/properties/air.hpp"
#include "mesh/surface/faults.hpp"

namespace finflow {
namespace {

constexpr double shortest_sized_tube = 0.01;  // [m]
constexpr double sizing_growth = 1.15;        // from one tube length tried to the next
constexpr double sizing_precision = 1e-7;
constexpr double steepest_miss = 3;  // d(share missed) / d ln(length); that of the fan power is up to 3

struct SizingTrial {
  SizedCoil coil;
  std::vector<Shortfall> missed;
  std::optional<std::string> failure;  // why it has no rating

  [[nodiscard]] bool meets_all() const { return !failure && missed.empty(); }
  [[nodiscard]] bool meets_duty() const {
    return !failure && std::ranges::none_of(missed, &Shortfall::is_duty);
  }
  [[nodiscard]] double length() const { return coil.rated.coil.tube_length; }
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

  std::optional<SizedCoil> by_rows() {
    Coil coil = start_.coil;
    for (coil.surface.rows = 1; coil.surface.rows <= goal_.most; ++coil.surface.rows) {
      if (can_be_built(coil)) {
        if (const SizingTrial trial = attempt(coil); trial.meets_all()) {
          return trial.coil;
        }
      }
    }
    return std::nullopt;
  }

  // The shortest tubes between two lengths.
  std::optional<SizedCoil> by_length(Coil coil, double shortest, double longest) {
    coil.tube_length = shortest;
    SizingTrial below = attempt(coil);
    while (!below.meets_all() && coil.tube_length < longest) {
      coil.tube_length = std::min(coil.tube_length * sizing_growth, longest);
      const SizingTrial above = attempt(coil);
      if (auto found = shortest_between(below, above)) {
        return found;
      }
      below = above;
    }
    return below.meets_all() ? std::optional(below.coil) : std::nullopt;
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
      if (auto found = by_length(coil, shortest, longest)) {
        return found;
      }
      smaller_area = aspect * height * height;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string explanation() const {
    if (nearest_with_duty_) {
      return "every coil that meets the duty breaks a limit; the nearest has " +
             described(*nearest_with_duty_);
    }
    if (strongest_) {
      return "no coil up to the largest size allowed meets the duty; the nearest has " +
             described(*strongest_);
    }
    return "no coil up to the largest size allowed can be rated: " + last_failure_;
  }

 private:
  static std::string described(const SizingTrial& trial) {
    const Coil& coil = trial.coil.rated.coil;
    std::string text = fmt::format("{} rows of {:g} tubes, {:.4g} m long", coil.surface.rows,
                                   coil.tubes_per_row, coil.tube_length);
    for (const Shortfall& miss : trial.missed) {
      text += "; " + miss.text;
    }
    return text;
  }

  [[nodiscard]] bool can_be_built(const Coil& coil) const {
    return !mesh::find_fault(coil.surface) && (!start_.tubes.water_mass_flow || coil.has_equal_circuits());
  }

  // `below` does not meet the requirements. Longer tubes cure some misses and cause others, and a step in a
  // correlation can undo a cure, so the lengths that meet all may lie between two trials that do not.
  std::optional<SizedCoil> shortest_between(const SizingTrial& below, const SizingTrial& above) {
    const double span = std::log(above.length() / below.length());
    if (span < sizing_precision) {
      return above.meets_all() ? std::optional(with_step_warning(below, above)) : std::nullopt;
    }
    // With at most one step between them, every length is joined smoothly to one of the two.
    const auto out_of_reach = [&](const Shortfall& miss) {
      return (below.failure || below.miss_in(miss.key) > steepest_miss * span) &&
             (above.failure || above.miss_in(miss.key) > steepest_miss * span);
    };
    if ((below.failure && above.failure) ||
        std::ranges::any_of(below.failure ? above.missed : below.missed, out_of_reach)) {
      return std::nullopt;
    }
    Coil coil = above.coil.rated.coil;
    coil.tube_length = std::sqrt(below.length() * above.length());
    const SizingTrial middle = attempt(coil);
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

  static SizedCoil with_step_warning(const SizingTrial& just_shorter, const SizingTrial& found) {
    constexpr double least_step = 1e-3;
    SizedCoil sized = found.coil;
    if (just_shorter.worst() > least_step) {
      sized.rating.warnings.push_back(
          "this length lies on a step in the correlations, so allow a margin: just below it are " +
          described(just_shorter));
    }
    return sized;
  }

  SizingTrial attempt(const Coil& coil) {
    SizingTrial trial;
    trial.coil.rated = start_;
    trial.coil.rated.coil = coil;
    try {
      trial.coil.rating = rate_coil(trial.coil.rated);
      if (!trial.coil.rating.converged) {
        trial.failure = "its temperatures do not settle";
      }
    } catch (const InputError& error) {
      trial.failure = error.problem;
    }
    if (trial.failure) {
      last_failure_ = *trial.failure;
      return trial;
    }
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
  std::string last_failure_ = "none has tubes that divide into equal circuits";
};

// Why no coil of any size could do it, if that is so.
std::string thermodynamic_obstacle(RatingCase rated, const SizingGoal& goal) {
  const double air = rated.air.inlet.temperature;
  const double tubes = rated.tubes.temperature;
  if (const auto target = goal.wanted.air_outlet_temperature;
      target && (*target - tubes) * (air - tubes) <= 0) {
    return fmt::format("the air cannot reach {:.2f} C, since the tube side enters at {:.2f} C",
                       *target - zero_celsius, tubes - zero_celsius);
  }
  // At a given face velocity a larger face passes more air, so only the water sets a bound.
  if (goal.dimension != SizedDimension::rows && rated.air.flow.measure == AirFlow::Measure::face_velocity) {
    if (!rated.tubes.water_mass_flow) {
      return "";
    }
    rated.coil.tube_length *= 1e9;
  }
  const double greatest = greatest_heat_rate(rated);
  if (goal.wanted.heat_rate.value_or(0) >= greatest) {
    return fmt::format("even an endless coil passes only {:.6g} W at these flows and inlet temperatures",
                       greatest);
  }
  return "";
}

}  // namespace

Sizing size_coil(const RatingCase& start, const SizingGoal& goal) {
  if (std::string obstacle = thermodynamic_obstacle(start, goal); !obstacle.empty()) {
    return {std::nullopt, std::move(obstacle)};
  }
  SizingSearch search(start, goal);
  Sizing sizing;
  switch (goal.dimension) {
    case SizedDimension::rows:
      sizing.found = search.by_rows();
      break;
    case SizedDimension::tube_length:
      sizing.found = search.by_length(start.coil, std::min(shortest_sized_tube, goal.most), goal.most);
      break;
    case SizedDimension::face_area:
      sizing.found = search.by_face_area();
      break;
  }
  if (!sizing.found) {
    sizing.reason = search.explanation();
  }
  return sizing;
}

}  // namespace finflow
