#include "rating/optimise/design.hpp"

#include <algorithm>
#include <cmath>

#include "correlations/catalogue.hpp"
#include "mesh/surface/faults.hpp"
#include "mesh/surface/parameters.hpp"
#include "rating/coil/air_side.hpp"

namespace finflow {
namespace {

// Moves the dimensions that are not varied, but depend on those that are.
void follow_surface(const mesh::SurfaceDimensions& base, const std::vector<DesignVariable>& varied,
                    mesh::SurfaceDimensions& surface) {
  for (const mesh::Parameter& parameter : mesh::parameters_of(base)) {
    const std::optional<double> value = parameter.stored(base);
    if (value && parameter.scales_with != nullptr &&
        std::ranges::count(varied, parameter.key, &DesignVariable::name) == 0)
      parameter.set(surface, *value * (surface.*parameter.scales_with) / base.*parameter.scales_with);
  }
  mesh::update_derived(surface);
  if (surface.tube_shape == mesh::TubeShape::round) {
    const double collar_per_thickness = (base.collar_diameter - base.tube_diameter) / base.fin_thickness;
    surface.collar_diameter = surface.tube_diameter + collar_per_thickness * surface.fin_thickness;
  }
}

// The search ends just outside its constraints as often as inside, so it is given slightly tighter ones.
constexpr double requirement_margin = 1e-6;

std::optional<Rating> rating_if_any(const DesignProblem& problem, const RatingCase& rated,
                                    Diagnostics& faults) {
  if (const auto fault = mesh::find_fault(rated.coil.surface)) {
    faults.push_back(
        {"design_not_buildable"_code, {{"key", fault->diagnostic.place.key}, {"cause", fault->diagnostic}}});
    return std::nullopt;
  }
  try {
    if (const auto reason = problem.veto ? problem.veto(rated) : std::nullopt) throw InputError(*reason);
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

std::vector<DesignVariable> design_variables(const RatingCase& rated) {
  std::vector<DesignVariable> all{
      {"rows", Quantity::dimensionless, [](const RatingCase& of) { return of.coil.surface.rows; },
       [](RatingCase& of, double value) { of.coil.surface.rows = static_cast<int>(std::lround(value)); }},
      {"tube_length", Quantity::length, [](const RatingCase& of) { return of.coil.tube_length; },
       [](RatingCase& of, double value) { of.coil.tube_length = value; }},
      {"face_velocity", Quantity::velocity, [](const RatingCase& of) { return of.face_velocity(); },
       [](RatingCase& of, double value) {
         of.air.flow = {AirFlow::Measure::face_velocity, value};
       }}};
  if (rated.tubes.water_mass_flow) {
    all.push_back({"water_mass_flow", Quantity::mass_flow,
                   [](const RatingCase& of) { return of.tubes.water_mass_flow.value(); },
                   [](RatingCase& of, double value) { of.tubes.water_mass_flow = value; }});
  }
  for (const mesh::Parameter& parameter : mesh::parameters_of(rated.coil.surface)) {
    const bool follows =
        parameter.need == mesh::Parameter::Need::derived || parameter.key == "collar_diameter";
    if (follows || !parameter.is_dimension() || !parameter.stored(rated.coil.surface)) continue;
    all.push_back({parameter.key, parameter.quantity,
                   [=](const RatingCase& of) { return parameter.stored(of.coil.surface).value(); },
                   [=](RatingCase& of, double value) { parameter.set(of.coil.surface, value); }});
  }
  return all;
}

RatingCase with_values(const RatingCase& base, const std::vector<DesignVariable>& variables,
                       const std::vector<double>& values) {
  RatingCase changed = base;
  for (std::size_t index = 0; index < variables.size(); ++index) {
    variables[index].set(changed, values[index]);
  }
  Coil& coil = changed.coil;
  follow_surface(base.coil.surface, variables, coil.surface);
  coil.tubes_per_row *= base.coil.surface.transverse_pitch / coil.surface.transverse_pitch;
  coil.whole_tubes = std::ranges::none_of(variables, [&](const DesignVariable& variable) {
    const bool flat = coil.surface.tube_shape == mesh::TubeShape::flat;
    return variable.name == "transverse_pitch" ||
           (flat && (variable.name == "fin_height" || variable.name == "tube_thickness"));
  });
  // Circuits need whole tubes, so the passes stand in for them.
  if (coil.circuits && !coil.whole_tubes) {
    const double per_row = base.coil.pass_count() / base.coil.surface.rows;
    coil.passes = std::max(1, static_cast<int>(std::lround(per_row * coil.surface.rows)));
    coil.circuits.reset();
  }
  return changed;
}

double objective_of(const DesignProblem& problem, const Rating& rating, const Rating& given) {
  const auto& weights = problem.weighted;
  if (!weights) return rating.fan_power;
  return std::lerp(std::pow(rating.air_pressure_drop / given.air_pressure_drop, weights->pressure_exponent),
                   std::pow(rating.heat_rate / given.heat_rate, weights->heat_exponent),
                   weights->heat_weight);
}

DesignSpace::DesignSpace(DesignProblem problem)
    : problem_(std::move(problem)), given_air_side_(problem_.reference.air_side) {
  problem_.reference.air_side = air_side_of_search(problem_);
  given_ = rate_coil(problem_.reference);
  // Few coils are within the range of a wet correlation. For the others its effect is carried on, and
  // flagged.
  const AirSideChoice& choice = problem_.reference.air_side;
  keeps_to_wet_range_ =
      choice.wet && may_condense(problem_.reference) &&
      (!choice.wet_is_carried_on ||
       range_excess(*choice.wet, Symbols(problem_.reference.coil.surface, given_.streams.point)) == 0);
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
  design.rating = rating_if_any(problem_, rated, design.faults);
  if (!design.rating) {
    return design;
  }
  const Rating& rating = *design.rating;
  design.objective = objective_of(problem_, rating, given_);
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
  const std::optional<Rating> own = rating_if_any(problem_, rated, faults);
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
