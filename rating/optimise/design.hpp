#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/units/units.hpp"
#include "rating/coil/coil.hpp"
#include "rating/coil/sizing.hpp"

namespace finflow {

// Something about a coil that an optimiser may change. SI.
struct DesignVariable {
  std::string name;
  Quantity quantity = Quantity::length;  // dimensionless for the number of rows
  std::function<double(const RatingCase&)> get;
  std::function<void(RatingCase&, double)> set;
  double low = 0;
  double high = 0;

  [[nodiscard]] std::string column() const { return column_name(name, quantity); }
  [[nodiscard]] bool is_count() const { return quantity == Quantity::dimensionless; }
};

// Those that this coil has, without bounds.
std::vector<DesignVariable> design_variables(const RatingCase& rated);

// `base` with these values. The face keeps its height, so the tubes per row follow the pitch; the collar
// follows the tube and the fin; louvers keep their share of the fin height.
RatingCase with_values(const RatingCase& base, const std::vector<DesignVariable>& variables,
                       const std::vector<double>& values);

// Kang's: w (Q / Q0)^a + (1 - w) (dp / dp0)^b, with Q0 and dp0 of the reference coil.
struct WeightedObjective {
  double heat_weight = 0.5;
  double heat_exponent = 0.5;
  double pressure_exponent = -2;
};

struct DesignProblem {
  RatingCase reference;
  std::vector<DesignVariable> variables;
  std::optional<WeightedObjective> weighted;  // to be greatest; without it, the fan power is to be least
  Requirements wanted;
  bool allow_extrapolation = false;

  // These serve a search by simulation.
  int most_simulations = 0;
  bool trades_fan_power = false;  // against the heat on the front, in place of the air pressure drop
  std::function<std::optional<Diagnostic>(const RatingCase&)>
      veto{};  // why a design is not to be rated, if so
};

// `given` is the rating of the reference coil.
double objective_of(const DesignProblem& problem, const Rating& rating, const Rating& given);

// A requirement, or the range of a correlation in one parameter.
struct DesignConstraint {
  std::string key;
  std::string correlation;  // empty for a requirement
  double excess = 0;        // zero or less where it holds
};

// One coil of a problem, rated.
struct Design {
  std::vector<double> values;
  std::optional<Rating> rating;  // none if it cannot be built or rated
  double objective = 0;
  std::vector<DesignConstraint> constraints;  // always the same ones; none without a rating
  Diagnostics faults;                         // why it is not allowed
  bool extrapolates = false;                  // beyond a range that the problem must keep to

  [[nodiscard]] bool feasible() const { return faults.empty(); }
};

// Rates the designs of a problem, all by the correlations that suit its reference coil.
class DesignSpace {
 public:
  // Throws InputError if the reference coil cannot be rated.
  explicit DesignSpace(DesignProblem problem);

  [[nodiscard]] const DesignProblem& problem() const { return problem_; }
  [[nodiscard]] const Design& reference() const { return reference_; }
  [[nodiscard]] RatingCase case_of(const std::vector<double>& values) const;
  [[nodiscard]] Design evaluate(const std::vector<double>& values, const Requirements& wanted) const;
  [[nodiscard]] Design evaluate(const std::vector<double>& values) const {
    return evaluate(values, problem_.wanted);
  }

  // Adds a warning if a rating of this design alone would choose other correlations, with another result.
  void compare_with_own_correlations(Design& design) const;

  // Whether it has a rating that needs no forbidden extrapolation.
  [[nodiscard]] bool can_trust(const Design& design) const { return design.rating && !design.extrapolates; }

 private:
  void add_range_constraints(const RatingCase& rated, const Rating& rating, Design& design) const;

  DesignProblem problem_;
  AirSideChoice given_air_side_;  // before the defaults were chosen
  bool keeps_to_wet_range_ = false;
  Rating given_;  // of the reference coil
  Design reference_;
};

}  // namespace finflow
