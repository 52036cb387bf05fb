#include "rating/optimise/design.hpp"

#include <cmath>

#include "correlations/catalogue.hpp"
#include "mesh/surface/faults.hpp"
#include "rating/coil/air_side.hpp"

namespace finflow {
namespace {

// The search ends just outside its constraints as often as inside, so it is given slightly tighter ones.
constexpr double requirement_margin = 1e-6;

std::optional<Rating> rating_if_any(const RatingCase& rated, Diagnostics& faults) {
  if (const auto fault = mesh::find_fault(rated.coil.surface)) {
    faults.push_back(
        {"design_not_buildable"_code, {{"key", fault->diagnostic.place.key}, {"cause", fault->diagnostic}}});
    return std::nullopt;
  }
  try {
    Rating rating = rate_coil(rated);
    if (rating.converged && rating.air_pressure_drop > 0) {
      return rating;
    }
    faults.emplace_back(rating.converged ? "design_gains_pressure"_code : "design_not_settled"_code);
  } catch (const InputError& error) {
    faults.push_back(error.diagnostic);
  }
  return std::nullopt;
}

// A default passes from one correlation to the next at the end of a range. Where the two disagree that makes
// a ridge, on which a search would come to rest, so the search keeps to the one that covers the reference
// coil.
AirSideChoice air_side_of_search(const DesignProblem& problem) {
  const RatingCase& rated = problem.reference;
  AirSideChoice choice = settled_air_side(rated);
  if (problem.allow_extrapolation) return choice;
  const Symbols symbols(rated.coil.surface, inlet_streams(rated).point);
  for (SurfaceCorrelation* law : {&choice.heat.value(), &choice.friction.value()}) {
    const SurfaceCorrelation* published = find_published(law->name);
    if (published != nullptr && range_excess(*published, symbols) == 0) *law = *published;
  }
  return choice;
}

}  // namespace

DesignSpace::DesignSpace(DesignProblem problem)
    : problem_(std::move(problem)), given_air_side_(problem_.reference.air_side) {
  problem_.reference.air_side = air_side_of_search(problem_);
  const Rating rating = rate_coil(problem_.reference);
  // Few coils are within the range of a wet correlation. For the others its effect is carried on, and
  // flagged.
  const AirSideChoice& choice = problem_.reference.air_side;
  keeps_to_wet_range_ =
      choice.wet && may_condense(problem_.reference) &&
      (!choice.wet_is_carried_on ||
       range_excess(*choice.wet, Symbols(problem_.reference.coil.surface, rating.streams.point)) == 0);
  reference_heat_rate_ = rating.heat_rate;
  reference_pressure_drop_ = rating.air_pressure_drop;
  std::vector<double> values;
  for (const DesignVariable& variable : problem_.variables) {
    values.push_back(variable.get(problem_.reference));
  }
  reference_ = evaluate(values);
  if (!reference_.rating) {
    throw InputError({.key = "air"}, "reference_not_rated"_code, {{"cause", reference_.faults.front()}});
  }
}

RatingCase DesignSpace::case_of(const std::vector<double>& values) const {
  return with_values(problem_.reference, problem_.variables, values);
}

Design DesignSpace::evaluate(const std::vector<double>& values, const Requirements& wanted) const {
  const RatingCase rated = case_of(values);
  Design design;
  design.values = values;
  design.rating = rating_if_any(rated, design.faults);
  if (!design.rating) {
    return design;
  }
  const Rating& rating = *design.rating;
  design.objective = rating.fan_power;
  if (const auto& weights = problem_.weighted) {
    design.objective = std::lerp(
        std::pow(rating.air_pressure_drop / reference_pressure_drop_, weights->pressure_exponent),
        std::pow(rating.heat_rate / reference_heat_rate_, weights->heat_exponent), weights->heat_weight);
  }
  for (const Shortfall& shortfall : shortfalls(wanted, rated, rating)) {
    design.constraints.push_back({shortfall.key, "", shortfall.share + requirement_margin});
    if (shortfall.share > 0) {
      design.faults.push_back(shortfall.comparison);
    }
  }
  if (!problem_.allow_extrapolation) {
    add_range_constraints(rated, rating, design);
  }
  return design;
}

void DesignSpace::compare_with_own_correlations(Design& design) const {
  constexpr double same_result = 0.02;
  RatingCase rated = case_of(design.values);
  rated.air_side = given_air_side_;
  Diagnostics faults;
  const std::optional<Rating> own = rating_if_any(rated, faults);
  if (own && design.rating &&
      std::max(std::abs(own->heat_rate / design.rating->heat_rate - 1),
               std::abs(own->air_pressure_drop / design.rating->air_pressure_drop - 1)) > same_result) {
    design.rating->warnings.push_back(
        {"optimum_suits_other_correlation"_code,
         {{"correlation", own->heat_correlation},
          {"heat_rate", own->heat_rate, Shown::heat_rate},
          {"air_pressure_drop", own->air_pressure_drop, Shown::air_pressure_drop}}});
  }
}

void DesignSpace::add_range_constraints(const RatingCase& rated, const Rating& rating, Design& design) const {
  const Symbols symbols(rated.coil.surface, rating.streams.point);
  for (const SurfaceCorrelation* correlation : correlations_in_use(rated.air_side, keeps_to_wet_range_)) {
    for (const RangeLimit& limit : correlation->limits) {
      design.constraints.push_back({limit.parameter, correlation->name, limit.excess(symbols)});
    }
    if (range_excess(*correlation, symbols) > 0) {
      design.extrapolates = true;
      const Prediction prediction = predict(*correlation, symbols.surface, symbols.point);
      design.faults.push_back(
          {"design_out_of_range"_code,
           {{"parameters", prediction.out_of_range}, {"correlation", correlation->name}}});
    }
  }
}

}  // namespace finflow
