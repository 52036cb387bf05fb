#include "postproc/optimise/search.hpp"

#include <nlopt.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <limits>
#include <memory>
#include <random>
#include <span>
#include <tuple>

namespace finflow::postproc {
namespace {

constexpr std::size_t promising_starts = 4;
constexpr std::size_t samples_per_variable = 20;
constexpr std::size_t most_corner_variables = 6;
constexpr int evaluations_per_variable = 500;
constexpr double unrated_penalty = 100;  // finite, or the search's linear models break down

using UnitPoint = std::vector<double>;  // the continuous variables, each from 0 to 1
using DesignRank = std::tuple<bool, double, double>;

// The search over the continuous variables, with the others held.
class ContinuousSearch {
 public:
  ContinuousSearch(const DesignSpace& space, const DesignCost& cost, const Requirements& wanted)
      : space_(space), cost_(cost), wanted_(wanted), held_(space.reference().values) {
    for (std::size_t index = 0; index < held_.size(); ++index) {
      if (variable(index).kind != VariableKind::count) {
        free_.push_back(index);
      }
    }
    constraint_count_ = space.evaluate(held_, wanted).constraints.size();
  }

  void hold(std::size_t index, double value) { held_[index] = value; }
  [[nodiscard]] const SearchResult& result() const { return result_; }

  void run(const std::vector<std::vector<double>>& starts) {
    std::vector<UnitPoint> points = starts.empty() ? promising_points() : std::vector<UnitPoint>();
    for (const std::vector<double>& values : starts) {
      points.push_back(unit_point(values));
    }
    for (const UnitPoint& point : points) {
      const DesignRank before = best_rank_;
      const bool converged = descend(point);
      // A start that only polishes the same optimum says nothing against its convergence.
      const bool new_optimum = std::get<0>(best_rank_) != std::get<0>(before) ||
                               std::get<2>(best_rank_) < std::get<2>(before) - 1e-6;
      result_.converged = new_optimum ? converged : result_.converged || converged;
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

  // NLopt asks for the cost and the constraints separately, so the last design is kept.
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

  // Exceptions must not pass through NLopt, which is C.
  const Design* guarded_design(const double* point) {
    try {
      const Design& design = design_at({point, free_.size()});
      return design.rating ? &design : nullptr;
    } catch (...) {
      error_ = std::current_exception();
      nlopt_force_stop(running_);
      return nullptr;
    }
  }

  static double cost_callback(unsigned /*size*/, const double* point, double* /*gradient*/, void* data) {
    auto& self = *static_cast<ContinuousSearch*>(data);
    const Design* design = self.guarded_design(point);
    return design != nullptr ? self.cost_(*design) : unrated_penalty;
  }

  static void constraint_callback(unsigned count, double* constraints, unsigned /*size*/, const double* point,
                                  double* /*gradient*/, void* data) {
    const Design* design = static_cast<ContinuousSearch*>(data)->guarded_design(point);
    for (unsigned index = 0; index < count; ++index) {
      constraints[index] = design != nullptr ? design->constraints[index].excess : 1;
    }
  }

  // True if the steps shrank to nothing before the evaluations ran out.
  bool descend(UnitPoint point) {
    design_at(point);
    if (point.empty()) {
      return true;
    }
    const std::unique_ptr<nlopt_opt_s, decltype(&nlopt_destroy)> optimiser(
        nlopt_create(NLOPT_LN_COBYLA, point.size()), nlopt_destroy);
    running_ = optimiser.get();
    nlopt_set_lower_bounds1(running_, 0);
    nlopt_set_upper_bounds1(running_, 1);
    nlopt_set_initial_step1(running_, 0.1);
    nlopt_set_xtol_abs1(running_, 1e-6);
    nlopt_set_maxeval(running_, evaluations_per_variable * static_cast<int>(point.size()));
    nlopt_set_min_objective(running_, cost_callback, this);
    nlopt_add_inequality_mconstraint(running_, constraint_count_, constraint_callback, this, nullptr);
    double least = 0;
    const nlopt_result outcome = nlopt_optimize(running_, point.data(), &least);
    if (error_) {
      std::rethrow_exception(error_);
    }
    return outcome == NLOPT_SUCCESS || outcome == NLOPT_XTOL_REACHED || outcome == NLOPT_ROUNDOFF_LIMITED;
  }

  const DesignSpace& space_;
  const DesignCost& cost_;
  const Requirements& wanted_;
  std::vector<double> held_;
  std::vector<std::size_t> free_;
  std::size_t constraint_count_ = 0;
  Design last_;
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
  const auto rows = std::ranges::find(variables, VariableKind::count, &DesignVariable::kind);
  if (rows == variables.end()) {
    search.run(starts);
    return search.result();
  }
  for (int count = static_cast<int>(rows->low); count <= rows->high; ++count) {
    search.hold(rows - variables.begin(), count);
    search.run(starts);
  }
  return search.result();
}

SearchResult find_optimum(const DesignSpace& space) {
  const double sign = space.problem().weighted ? -1 : 1;
  return search_designs(
      space, [=](const Design& design) { return sign * std::log(design.objective); }, space.problem().wanted);
}

}  // namespace finflow::postproc
