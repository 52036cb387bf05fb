#include "rating/optimise/search.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <limits>
#include <memory>
#include <random>
#include <span>
#include <tuple>

namespace finflow {
namespace {

constexpr std::size_t promising_starts = 4;
constexpr std::size_t samples_per_variable = 10;
constexpr std::size_t most_corner_variables = 6;
constexpr double constraint_tolerance = 1e-7;  // less than the margin on the requirements
constexpr int most_gradient_steps = 60;
constexpr int direct_evaluations_per_variable = 300;
constexpr double difference_step = 1e-5;  // of the span between the bounds
constexpr double first_step = 0.1;        // likewise
constexpr double last_step = 1e-6;        // likewise
constexpr double unrated_penalty = 100;   // finite, or the search's linear models break down

using UnitPoint = std::vector<double>;  // the continuous variables, each from 0 to 1
using DesignRank = std::tuple<bool, double, double>;

// The search over the continuous variables, with the others held.
class ContinuousSearch {
 public:
  ContinuousSearch(const DesignSpace& space, const DesignCost& cost, const Requirements& wanted)
      : space_(space), cost_(cost), wanted_(wanted), held_(space.reference().values) {
    for (std::size_t index = 0; index < held_.size(); ++index) {
      if (!variable(index).is_count()) {
        free_.push_back(index);
      }
    }
    constraint_count_ = space.evaluate(held_, wanted).constraints.size();
  }

  void hold(std::size_t index, double value) { held_[index] = value; }
  [[nodiscard]] const SearchResult& result() const { return result_; }

  void run(const std::vector<std::vector<double>>& starts) {
    for (const std::vector<double>& values : starts) descend(NLOPT_LD_SLSQP, unit_point(values));
    if (!starts.empty()) return;
    for (const UnitPoint& point : promising_points()) descend(NLOPT_LD_SLSQP, point);
  }

  // For where gradients mislead: at a step in a correlation, or at the edge of what can be built.
  void polish() {
    if (!result_.converged && result_.best.rating) {
      held_ = result_.best.values;
      descend(NLOPT_LN_COBYLA, unit_point(held_));
    }
  }

 private:
  [[nodiscard]] const DesignVariable& variable(std::size_t index) const {
    return space_.problem().variables[index];
  }

  [[nodiscard]] UnitPoint unit_point(const std::vector<double>& values) const {
    UnitPoint point;
    for (const std::size_t index : free_) {
      const DesignVariable& bounds = variable(index);
      point.push_back(std::clamp((values[index] - bounds.low) / (bounds.high - bounds.low), 0.0, 1.0));
    }
    return point;
  }

  // Feasible designs by their cost, then the others by how far they miss.
  [[nodiscard]] DesignRank rank(const Design& design) const {
    if (!design.rating) {
      return {true, std::numeric_limits<double>::max(), 0};
    }
    double miss = 0;
    for (const DesignConstraint& constraint : design.constraints) {
      miss += design.feasible() ? 0 : std::max(0.0, constraint.excess);
    }
    return {!design.feasible(), miss, cost_(design)};
  }

  const Design& design_at(std::span<const double> point) {
    std::vector<double> values = held_;
    for (std::size_t axis = 0; axis < free_.size(); ++axis) {
      const DesignVariable& bounds = variable(free_[axis]);
      values[free_[axis]] = std::lerp(bounds.low, bounds.high, std::clamp(point[axis], 0.0, 1.0));
    }
    if (values != last_.values) {
      last_ = space_.evaluate(values, wanted_);
      ++result_.evaluations;
      if (rank(last_) < best_rank_) {
        best_rank_ = rank(last_);
        result_.best = last_;
      }
    }
    return last_;
  }

  std::vector<UnitPoint> promising_points() {
    const std::size_t size = free_.size();
    std::vector<UnitPoint> points{unit_point(space_.reference().values)};
    for (std::size_t corner = 0; size <= most_corner_variables && corner < (std::size_t{1} << size);
         ++corner) {
      UnitPoint& point = points.emplace_back();
      for (std::size_t axis = 0; axis < size; ++axis) {
        point.push_back(static_cast<double>((corner >> axis) & 1U));
      }
    }
    std::mt19937 numbers;  // its default seed gives the same optimum every time
    for (std::size_t sample = 0; sample < samples_per_variable * size; ++sample) {
      std::ranges::generate(points.emplace_back(size),
                            [&] { return static_cast<double>(numbers()) / std::mt19937::max(); });
    }
    std::vector<std::pair<DesignRank, UnitPoint>> ranked;
    for (const UnitPoint& point : points) {
      ranked.emplace_back(rank(design_at(point)), point);
    }
    std::ranges::sort(ranked);
    points.clear();
    for (std::size_t place = 0; place < std::min(promising_starts, ranked.size()); ++place) {
      points.push_back(ranked[place].second);
    }
    return points;
  }

  // The cost, then the constraints.
  std::vector<double> figures_at(std::span<const double> point) {
    const Design& design = design_at(point);
    if (!design.rating) {
      return std::vector<double>(1 + constraint_count_, unrated_penalty);
    }
    std::vector<double> figures{cost_(design)};
    for (const DesignConstraint& constraint : design.constraints) {
      figures.push_back(constraint.excess);
    }
    return figures;
  }

  // NLopt asks for the cost and the constraints separately, so both are kept until the point moves.
  void move_to(std::span<const double> point, bool with_slopes) {
    if (!std::ranges::equal(point, point_)) {
      point_.assign(point.begin(), point.end());
      figures_ = figures_at(point_);
      slopes_.clear();
    }
    for (std::size_t axis = slopes_.size(); with_slopes && axis < point_.size(); ++axis) {
      UnitPoint moved = point_;
      const double step = moved[axis] < 0.5 ? difference_step : -difference_step;
      moved[axis] += step;
      std::vector<double>& slopes = slopes_.emplace_back(figures_at(moved));
      for (std::size_t index = 0; index < slopes.size(); ++index) {
        slopes[index] = (slopes[index] - figures_[index]) / step;
      }
    }
  }

  // Exceptions must not pass through NLopt, which is C.
  void answer(const double* point, std::size_t first, std::span<double> figures, double* gradients) {
    try {
      move_to({point, free_.size()}, gradients != nullptr);
      for (std::size_t index = 0; index < figures.size(); ++index) {
        figures[index] = figures_[first + index];
        for (std::size_t axis = 0; gradients != nullptr && axis < free_.size(); ++axis) {
          gradients[index * free_.size() + axis] = slopes_[axis][first + index];
        }
      }
    } catch (...) {
      error_ = std::current_exception();
      nlopt_force_stop(running_);
    }
  }

  static double cost_callback(unsigned /*size*/, const double* point, double* gradient, void* self) {
    double cost = unrated_penalty;
    static_cast<ContinuousSearch*>(self)->answer(point, 0, {&cost, 1}, gradient);
    return cost;
  }

  static void constraint_callback(unsigned count, double* constraints, unsigned /*size*/, const double* point,
                                  double* gradients, void* self) {
    static_cast<ContinuousSearch*>(self)->answer(point, 1, {constraints, count}, gradients);
  }

  // True if the steps shrank to nothing. `point` becomes where they ended.
  bool minimise(nlopt_algorithm algorithm, UnitPoint& point) {
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(
        nlopt_create(algorithm, point.size()), nlopt_destroy);
    running_ = optimiser.get();
    point_.clear();
    nlopt_set_lower_bounds1(running_, 0);
    nlopt_set_upper_bounds1(running_, 1);
    nlopt_set_initial_step1(running_, first_step);
    nlopt_set_xtol_abs1(running_, last_step);
    nlopt_set_maxeval(running_, algorithm == NLOPT_LD_SLSQP
                                    ? most_gradient_steps
                                    : direct_evaluations_per_variable * static_cast<int>(point.size()));
    nlopt_set_min_objective(running_, cost_callback, this);
    const std::vector<double> tolerances(constraint_count_, constraint_tolerance);
    nlopt_add_inequality_mconstraint(running_, constraint_count_, constraint_callback, this,
                                     tolerances.data());
    double least = 0;
    const nlopt_result outcome = nlopt_optimize(running_, point.data(), &least);
    if (error_) {
      std::rethrow_exception(error_);
    }
    return outcome == NLOPT_SUCCESS || outcome == NLOPT_XTOL_REACHED ||
           (outcome == NLOPT_ROUNDOFF_LIMITED && algorithm == NLOPT_LN_COBYLA);
  }

  // The best design counts as converged once a descent has come to rest at its cost.
  void descend(nlopt_algorithm algorithm, UnitPoint point) {
    constexpr double same_cost = 1e-5;
    design_at(point);
    const bool at_rest = point.empty() || minimise(algorithm, point);
    if (const Design& end = design_at(point);
        at_rest && end.rating && (end.feasible() || algorithm == NLOPT_LN_COBYLA)) {
      resting_costs_.push_back(cost_(end));
    }
    result_.converged = result_.best.feasible() && std::ranges::any_of(resting_costs_, [&](double cost) {
                          return std::abs(cost - std::get<2>(best_rank_)) < same_cost;
                        });
  }

  const DesignSpace& space_;
  const DesignCost& cost_;
  const Requirements& wanted_;
  std::vector<double> held_;
  std::vector<std::size_t> free_;
  std::size_t constraint_count_ = 0;
  Design last_;
  UnitPoint point_;
  std::vector<double> figures_;              // at point_
  std::vector<std::vector<double>> slopes_;  // of the figures, along each axis
  std::vector<double> resting_costs_;
  SearchResult result_;
  DesignRank best_rank_{true, std::numeric_limits<double>::infinity(), 0};
  nlopt_opt running_ = nullptr;
  std::exception_ptr error_;
};

}  // namespace

SearchResult search_designs(const DesignSpace& space, const DesignCost& cost, const Requirements& wanted,
                            const std::vector<std::vector<double>>& starts) {
  ContinuousSearch search(space, cost, wanted);
  const std::vector<DesignVariable>& variables = space.problem().variables;
  const auto rows = std::ranges::find(variables, Quantity::dimensionless, &DesignVariable::quantity);
  if (rows == variables.end()) {
    search.run(starts);
  } else {
    for (int count = static_cast<int>(rows->low); count <= rows->high; ++count) {
      search.hold(rows - variables.begin(), count);
      search.run(starts);
    }
  }
  search.polish();
  return search.result();
}

SearchResult find_optimum(const DesignSpace& space) {
  const double sign = space.problem().weighted ? -1 : 1;
  SearchResult found = search_designs(
      space, [=](const Design& design) { return sign * std::log(design.objective); }, space.problem().wanted);
  if (found.best.rating) space.compare_with_own_correlations(found.best);
  return found;
}

}  // namespace finflow
