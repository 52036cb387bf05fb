#include "rating/optimise/simulated_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>

#include "correlations/fit/kriging.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {
namespace {

constexpr const char* surrogate_name = "cfd";
constexpr double hopeful_deviations = 2;
constexpr double negligible_gain = 0.005;

// What the air sees of a design, as coordinates that span about 1: the logarithms of Re and of the varied
// dimensions.
class AirSideAxes {
 public:
  AirSideAxes(const DesignProblem& problem, double reynolds) : reynolds_(reynolds) {
    const mesh::Parameters parameters = mesh::parameters_of(problem.reference.coil.surface);
    for (const DesignVariable& variable : problem.variables) {
      const auto parameter = std::ranges::find(parameters, variable.name, &mesh::Parameter::key);
      const bool is_seen =
          parameter != parameters.end() && (parameter->seen_by_air || parameter->key == "tube_diameter");
      if (is_seen || variable.is_count())
        axes_.push_back({is_seen ? std::optional(*parameter) : std::nullopt, variable.low, variable.high});
    }
  }

  [[nodiscard]] DataColumn place(const mesh::SurfaceDimensions& surface, double reynolds) const {
    DataColumn place{std::log(reynolds / reynolds_)};
    for (const auto& [parameter, low, high] : axes_) {
      const double value = parameter ? parameter->stored(surface).value() : surface.rows;
      place.push_back(std::log(value / low) / std::log(high / low) - 0.5);
    }
    return place;
  }

 private:
  struct Axis {
    std::optional<mesh::Parameter> parameter;  // none for the rows
    double low;
    double high;
  };
  double reynolds_;
  std::vector<Axis> axes_;
};

double distance_to_nearest(const DataColumns& places, const DataColumn& place) {
  double least = INFINITY;
  for (DataColumn apart : places) {
    add_multiple(apart, -1, place);
    least = std::min(least, std::sqrt(inner_product(apart, apart)));
  }
  return least;
}

// Of j and f over the trend of a laminar boundary layer, in logarithms.
struct Surrogate {
  AirSideAxes axes;
  Kriging heat;
  Kriging friction;
  DataColumns solved;
  DataColumns failed;
};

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
    problem_.veto = [](const RatingCase& rated) -> std::optional<Diagnostic> {
      const mesh::Fault obstacle = mesh::kind_of(rated.coil.surface).obstacle(rated.coil.surface);
      return obstacle ? std::optional(obstacle->diagnostic) : std::nullopt;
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
    if (const Trial& given = search_.trials.front(); !given.point)
      search_.failure = {"reference_not_simulated"_code,
                         {{"status", given.status}, {"advice", given.advice}}};
    return !search_.failure;
  }

  // Each round simulates the surrogate's optimum, and those that it would have if it erred in their favour.
  bool refine(const std::function<void(const Diagnostic&)>& announce) {
    constexpr std::size_t batch_size = 3;
    while (true) {
      Surrogate surrogate = fitted();
      const DesignSpace& space = search_.space.emplace(space_on(surrogate, 0));
      const Design best = find_optimum(space).best;
      Design hopeful = find_optimum(space_on(surrogate, hopeful_deviations)).best;
      search_.possible_gain =
          best.feasible() && hopeful.feasible() ? std::abs(hopeful.objective / best.objective - 1) : NAN;
      if (search_.possible_gain < negligible_gain) return true;
      const std::size_t room = std::min(batch_size, simulations_left());
      std::vector<Trial> batch;
      for (std::size_t pick = 0; pick < batch_size && batch.size() < room; ++pick) {
        if (pick == 0 && add_if_new(space, best.values, Trial::Stage::refinement, batch) && room == 1) break;
        if (!batch.empty()) {
          for (Kriging* factor : {&surrogate.heat, &surrogate.friction})
            factor->assume_known(place_of(batch.back()));
          hopeful = find_optimum(space_on(surrogate, hopeful_deviations)).best;
        }
        if (!add_if_new(space, hopeful.values, Trial::Stage::refinement, batch)) break;
      }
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
    const double gain = (best.objective / given.objective - 1) * (problem_.weighted ? 1 : -1);
    if (space.reference().feasible() && gain < -negligible_gain)
      search_.warnings.push_back({"reference_better_when_confirmed"_code, {{"by", -gain, Shown::percent}}});
  }

 private:
  // Two are kept for the confirmation.
  [[nodiscard]] std::size_t simulations_left() const {
    return std::max<std::ptrdiff_t>(problem_.most_simulations - 2 - std::ssize(search_.trials), 0);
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
                  std::vector<Trial>& batch) const {
    constexpr double same_place = 0.02;
    if (values.empty()) return false;
    std::vector<double> rounded = values;
    for (double& value : rounded) value = to_digits(value, 4);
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

  bool run(std::vector<Trial>& batch) {
    if (!simulate_(batch)) {
      search_.failure = "search_was_stopped"_code;
      return false;
    }
    search_.trials.insert(search_.trials.end(), batch.begin(), batch.end());
    return true;
  }

  [[nodiscard]] Surrogate fitted() const {
    DataColumns solved;
    DataColumns failed;
    DataColumn heat;
    DataColumn friction;
    for (const Trial& trial : search_.trials) {
      (trial.point ? solved : failed).push_back(place_of(trial));
      if (!trial.point) continue;
      heat.push_back(std::log(trial.point->j * std::sqrt(trial.reynolds)));
      friction.push_back(std::log(trial.point->f_fanning * std::sqrt(trial.reynolds)));
    }
    return {axes_, {solved, heat}, {solved, friction}, solved, failed};
  }

  // With j so many standard deviations above the surrogate's mean, and f below it. A design that lies nearer
  // to a failed trial than to any other is not allowed.
  [[nodiscard]] DesignSpace space_on(const Surrogate& present, double deviations) const {
    const auto surrogate = std::make_shared<const Surrogate>(present);
    const auto formula = [=](Kriging Surrogate::*member, double shift) {
      return [=](const Symbols& x) {
        const Kriging& factor = *surrogate.*member;
        const DataColumn place = surrogate->axes.place(x.surface, x.re);
        return std::exp(factor.mean(place) + (shift == 0 ? 0 : shift * factor.deviation(place))) /
               std::sqrt(x.re);
      };
    };
    DesignProblem problem = problem_;
    const mesh::SurfaceDimensions& surface = problem.reference.coil.surface;
    problem.reference.air_side.heat = problem.reference.air_side.friction =
        following_temperatures({.name = surrogate_name,
                                .fins = surface.type,
                                .tubes = surface.tube_shape,
                                .layout = std::nullopt,
                                .j = formula(&Surrogate::heat, deviations),
                                .f_fanning = formula(&Surrogate::friction, -deviations)},
                               std::nullopt);
    if (surrogate->failed.empty()) return DesignSpace(problem);
    problem.veto = [surrogate, obstacle = problem_.veto](const RatingCase& rated) {
      const DataColumn place = surrogate->axes.place(rated.coil.surface, inlet_streams(rated).point.re);
      const bool is_doubtful =
          distance_to_nearest(surrogate->failed, place) < distance_to_nearest(surrogate->solved, place);
      return is_doubtful ? Diagnostic("design_beside_failure"_code) : obstacle(rated);
    };
    return DesignSpace(problem);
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
