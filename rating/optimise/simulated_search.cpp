#include "rating/optimise/simulated_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "mesh/surface/kinds.hpp"
#include "rating/optimise/surrogate.hpp"

namespace finflow {
namespace {

constexpr double hopeful_deviations = 2;
constexpr double negligible_gain = 0.005;

double distance_to_nearest(const DataColumns& places, const DataColumn& place) {
  double least = INFINITY;
  for (DataColumn apart : places) {
    add_multiple(apart, -1, place);
    least = std::min(least, std::sqrt(inner_product(apart, apart)));
  }
  return least;
}

std::optional<Diagnostic> fault_of_shape(const mesh::SurfaceDimensions& surface) {
  mesh::Fault fault = mesh::find_fault(surface);
  if (!fault) fault = mesh::kind_of(surface).obstacle(surface);
  return fault ? std::optional(fault->diagnostic) : std::nullopt;
}

// An optimum is drawn to the very limit of a shape, where a gap closes. No one could make that fin, and no
// grid resolves it. So each varied dimension must be free to move by the fin's thickness, or by a degree, as
// far as its bounds allow. The coil as given need not.
std::optional<Diagnostic> lack_of_clearance(const DesignProblem& problem, const RatingCase& rated) {
  constexpr double degree = std::numbers::pi / 180;
  const std::vector<DesignVariable>& variables = problem.variables;
  const auto is_dimension = [](const DesignVariable& variable) {
    return variable.quantity == Quantity::length || variable.quantity == Quantity::angle;
  };
  const auto is_changed = [&](const DesignVariable& variable) {
    return is_dimension(variable) && variable.get(rated) != variable.get(problem.reference);
  };
  if (std::ranges::none_of(variables, is_changed)) return std::nullopt;
  std::vector<double> values;
  for (const DesignVariable& variable : variables) values.push_back(variable.get(rated));
  for (std::size_t n = 0; n < variables.size(); ++n) {
    const DesignVariable& variable = variables[n];
    if (!is_dimension(variable)) continue;
    const double clearance = variable.quantity == Quantity::angle ? degree : rated.coil.surface.fin_thickness;
    for (const double step : {-clearance, clearance}) {
      std::vector<double> moved = values;
      moved[n] = std::clamp(values[n] + step, variable.low, variable.high);
      if (const auto fault = fault_of_shape(with_values(problem.reference, variables, moved).coil.surface))
        return Diagnostic("design_at_edge"_code, {{"variable", variable.name}, {"cause", *fault}});
    }
  }
  return std::nullopt;
}

// So that a trial keeps its id, whatever the round-off.
double to_digits(double value, int digits) { return std::stod(fmt::format("{:.{}g}", value, digits)); }

class SimulatedSearcher {
 public:
  SimulatedSearcher(const DesignProblem& problem, const Simulator& simulate, SimulatedSearch& search)
      : problem_(problem),
        simulate_(simulate),
        search_(search),
        axes_(problem, inlet_streams(problem.reference).point.re) {
    problem_.trades_fan_power = true;
    problem_.veto = [problem](const RatingCase& rated) {
      const std::optional<Diagnostic> fault = fault_of_shape(rated.coil.surface);
      return fault ? fault : lack_of_clearance(problem, rated);
    };
  }

  // The reference, and designs spread evenly between the bounds by Roberts's additive recurrence.
  bool spread() {
    DesignProblem guessed = problem_;
    guessed.allow_extrapolation = true;
    const Symbols inlet(problem_.reference.coil.surface, inlet_streams(problem_.reference).point);
    guessed.reference.air_side.heat = guessed_air_side(inlet, AirSideFactor::heat_transfer);
    guessed.reference.air_side.friction = guessed_air_side(inlet, AirSideFactor::friction);
    if (const auto obstacle = problem_.veto(problem_.reference)) throw InputError(*obstacle);
    const DesignSpace space(guessed);
    std::vector<Trial> batch{trial_of(space.reference(), Trial::Stage::spread)};
    const std::size_t count = problem_.variables.size();
    double root = 2;
    for (int step = 0; step < 30; ++step) root = std::pow(1 + root, 1 / (static_cast<double>(count) + 1));
    constexpr int most_tries = 500;
    for (int n = 0; n < most_tries && batch.size() < std::min(3 * count + 1, simulations_left()); ++n) {
      std::vector<double> values;
      for (const DesignVariable& variable : problem_.variables) {
        const double share = std::fmod(0.5 + n * std::pow(root, -1 - static_cast<double>(values.size())), 1);
        values.push_back(variable.is_count() ? std::floor(std::lerp(variable.low, variable.high + 1, share))
                                             : std::lerp(variable.low, variable.high, share));
      }
      add_if_new(space, values, Trial::Stage::spread, batch);
    }
    if (!run(batch)) return false;
    if (const Trial& given = search_.trials.front(); !given.point) {
      search_.failure = {"reference_not_simulated"_code, {{"status", given.status}}};
      search_.advice = given.advice;
    }
    return !search_.failure;
  }

  // Each round simulates the surrogate's optimum, and those that it would have if it erred in their favour.
  bool refine(const std::function<void(const Diagnostic&)>& announce) {
    constexpr std::size_t batch_size = 3;
    while (true) {
      Surrogate surrogate = fitted();
      const DesignSpace& space = search_.space.emplace(space_on(surrogate, 0, 0));
      const Design best = find_optimum(space).best;
      Design hopeful = hopeful_optimum(surrogate);
      search_.possible_gain =
          best.feasible() && hopeful.feasible() ? std::abs(hopeful.objective / best.objective - 1) : NAN;
      const std::size_t room = std::min(batch_size, simulations_left());
      std::vector<Trial> batch;
      if (room > 0) add_if_new(space, best.values, Trial::Stage::refinement, batch);
      const bool is_settled = batch.empty() && search_.possible_gain < negligible_gain;
      while (!is_settled && batch.size() < room) {
        if (!batch.empty()) {
          surrogate.assume_known(place_of(batch.back()));
          hopeful = hopeful_optimum(surrogate);
        }
        if (!add_if_new(space, hopeful.values, Trial::Stage::refinement, batch)) break;
      }
      if (batch.empty() && best.feasible()) batch = untried_neighbours(space, best.values);
      if (batch.empty()) return true;
      announce({"refining_surrogate"_code,
                {{"done", search_.trials.size()},
                 {"is_feasible", !std::isnan(search_.possible_gain)},
                 {"gain", search_.possible_gain, Shown::percent}}});
      if (!run(batch)) return false;
    }
  }

  void confirm() {
    const DesignSpace& space = search_.space.value();
    std::vector batch{trial_of(space.reference(), Trial::Stage::confirmation),
                      trial_of(search_.found.search.best, Trial::Stage::confirmation)};
    if (!run(batch)) return;
    for (const Trial& trial : batch) {
      if (!trial.point)
        search_.warnings.push_back(
            {"confirmation_failed"_code, {{"status", trial.status}, {"advice", trial.advice}}});
    }
    if (!batch[0].point || !batch[1].point) return;
    Diagnostics missed;
    const ConfirmedDesign& given = search_.reference.emplace(confirmed(batch[0], missed));
    missed.clear();
    const ConfirmedDesign& best = search_.optimum.emplace(confirmed(batch[1], missed));
    search_.found.optimum = best.appraisal;
    if (!missed.empty())
      search_.warnings.push_back(
          {"optimum_misses_when_confirmed"_code, {{"faults", missed}, {"is_within_bars", best.feasible}}});
    const double gain = gain_of(best.objective, given.objective);
    if (space.reference().feasible() && gain < -negligible_gain)
      search_.warnings.push_back({"reference_better_when_confirmed"_code, {{"by", -gain, Shown::percent}}});
  }

 private:
  // Two are kept for the confirmation.
  [[nodiscard]] std::size_t simulations_left() const {
    return std::max<std::ptrdiff_t>(problem_.most_simulations - 2 - std::ssize(search_.trials), 0);
  }

  // Positive if `objective` is the better.
  [[nodiscard]] double gain_of(double objective, double other) const {
    return (objective / other - 1) * (problem_.weighted ? 1 : -1);
  }

  [[nodiscard]] RatingCase case_of(const std::vector<double>& values) const {
    return with_values(problem_.reference, problem_.variables, values);
  }

  [[nodiscard]] DataColumn place_of(const Trial& trial) const {
    return axes_.place(case_of(trial.values).coil.surface, trial.reynolds);
  }

  [[nodiscard]] Trial trial_of(const Design& design, Trial::Stage stage) const {
    const Symbols rated(case_of(design.values).coil.surface, design.rating.value().streams.point);
    return {stage, design.values, to_digits(constant_property_reynolds(rated), 3)};
  }

  bool add_if_new(const DesignSpace& space, const std::vector<double>& values, Trial::Stage stage,
                  std::vector<Trial>& batch, double same_place = 0.02) const {
    if (values.empty()) return false;
    std::vector<double> rounded = values;
    for (std::size_t n = 0; n < rounded.size(); ++n) {
      const DesignVariable& variable = problem_.variables[n];
      rounded[n] = to_digits(values[n], 4);
      for (const double bound : {variable.low, variable.high}) {
        if (rounded[n] == to_digits(bound, 4)) rounded[n] = bound;
      }
    }
    Design design = space.evaluate(rounded);
    if (!design.rating) design = space.evaluate(values);  // at the edge of what can be built
    if (!design.rating) return false;
    const Trial trial = trial_of(design, stage);
    DataColumns tried;
    for (const std::vector<Trial>* trials : {&search_.trials, &batch}) {
      for (const Trial& earlier : *trials) tried.push_back(place_of(earlier));
    }
    if (distance_to_nearest(tried, place_of(trial)) < same_place) return false;
    batch.push_back(trial);
    return true;
  }

  // A surrogate of few samples is too sure of itself. So it is not believed until there are simulations on
  // either side of its optimum, a quarter of each variable's range away.
  [[nodiscard]] std::vector<Trial> untried_neighbours(const DesignSpace& space,
                                                      const std::vector<double>& values) const {
    constexpr double step = 0.25;
    std::vector<Trial> batch;
    for (std::size_t n = 0; n < 2 * values.size() && batch.size() < simulations_left(); ++n) {
      const DesignVariable& variable = problem_.variables[n / 2];
      std::vector<double> beside = values;
      double& value = beside[n / 2];
      value = std::clamp(value + (n % 2 == 0 ? -step : step) * (variable.high - variable.low), variable.low,
                         variable.high);
      if (variable.is_count()) value = std::round(value);
      add_if_new(space, beside, Trial::Stage::refinement, batch, step / 2);
    }
    return batch;
  }

  bool run(std::vector<Trial>& batch) {
    if (!simulate_(batch)) {
      search_.failure = "search_was_stopped"_code;
      return false;
    }
    search_.trials.insert(search_.trials.end(), batch.begin(), batch.end());
    return true;
  }

  [[nodiscard]] Surrogate fitted() const {
    std::vector<Surrogate::Sample> samples;
    for (const Trial& trial : search_.trials) {
      if (trial.point)
        samples.push_back({place_of(trial), trial.reynolds, trial.point->j, trial.point->f_fanning});
    }
    return {axes_, samples};
  }

  // A design that lies nearer to a failed trial than to any other is not allowed.
  [[nodiscard]] DesignSpace space_on(const Surrogate& surrogate, double surplus_deviations,
                                     double friction_deviations) const {
    DesignProblem problem = problem_;
    problem.reference.air_side.heat = problem.reference.air_side.friction =
        surrogate.law(problem.reference.coil.surface, surplus_deviations, friction_deviations);
    DataColumns solved;
    DataColumns failed;
    for (const Trial& trial : search_.trials) (trial.point ? solved : failed).push_back(place_of(trial));
    if (failed.empty()) return DesignSpace(problem);
    problem.veto = [axes = axes_, solved, failed, of_shape = problem_.veto](const RatingCase& rated) {
      const DataColumn place = axes.place(rated.coil.surface, inlet_streams(rated).point.re);
      const bool is_doubtful = distance_to_nearest(failed, place) < distance_to_nearest(solved, place);
      return is_doubtful ? Diagnostic("design_beside_failure"_code) : of_shape(rated);
    };
    return DesignSpace(problem);
  }

  // A surplus of j always helps. More f brings more j, so it may help or harm.
  [[nodiscard]] Design hopeful_optimum(const Surrogate& surrogate) const {
    const Design freer = find_optimum(space_on(surrogate, hopeful_deviations, -hopeful_deviations)).best;
    const Design rougher = find_optimum(space_on(surrogate, hopeful_deviations, hopeful_deviations)).best;
    const bool is_rougher_better = !freer.feasible() || gain_of(rougher.objective, freer.objective) > 0;
    return rougher.feasible() && is_rougher_better ? rougher : freer;
  }

  // Rated by its own simulation alone.
  [[nodiscard]] ConfirmedDesign confirmed(const Trial& trial, Diagnostics& missed) const {
    constexpr double least_bar = 0.01;
    RatingCase rated = case_of(trial.values);
    const SimulatedPoint& point = trial.point.value();
    rated.air_side.heat = rated.air_side.friction =
        simulated_air_side({point}, surrogate_name, rated.coil.surface);
    const Rating rating = rate_coil(rated);
    const Rating& given = search_.reference ? search_.reference->appraisal.rating : rating;
    ConfirmedDesign design{appraise(rated, rating), objective_of(problem_, rating, given), rating.converged};
    for (const Shortfall& shortfall : shortfalls(problem_.wanted, rated, rating)) {
      const double bar = shortfall.is_duty ? design.appraisal.heat_rate_error.value_or(0) / rating.heat_rate
                                           : point.doubts.f_error.value_or(0);
      if (shortfall.share > 0) missed.push_back(shortfall.comparison);
      design.feasible = design.feasible && shortfall.share <= std::max(bar, least_bar);
    }
    return design;
  }

  DesignProblem problem_;
  const Simulator& simulate_;
  SimulatedSearch& search_;
  AirSideAxes axes_;
};

}  // namespace

SimulatedSearch search_by_simulation(const DesignProblem& problem, const Simulator& simulate,
                                     const std::function<void(const Diagnostic&)>& announce) {
  constexpr double notable_gain = 0.01;
  SimulatedSearch search;
  SimulatedSearcher searcher(problem, simulate, search);
  if (searcher.spread() && searcher.refine(announce)) {
    search.found = explore(search.space.value(), announce);
    if (search.found.optimum) {
      announce({"confirming_optimum"_code});
      searcher.confirm();
    }
  }
  if (search.failure) search.space.reset();
  if (search.possible_gain > notable_gain)
    search.warnings.push_back({"surrogate_not_settled"_code,
                               {{"gain", search.possible_gain, Shown::percent},
                                {"has_runs_left", std::ssize(search.trials) + 2 < problem.most_simulations}},
                               {.key = "optimize.max_simulations"}});
  const auto has_failed = [](const Trial& trial) {
    return !trial.point && trial.stage != Trial::Stage::confirmation;
  };
  if (const auto failed = std::ranges::count_if(search.trials, has_failed); failed > 0 && search.space)
    search.warnings.push_back({"trials_failed"_code, {{"count", failed}}});
  return search;
}

}  // namespace finflow
