#include "simulation/steady_run.hpp"

#include <climits>
#include <cmath>
#include <functional>

#include "postproc/performance/performance.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"

namespace finflow {
namespace {

using solver::Outcome;

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

// In iterations. Giving up then costs less than five runs that settle.
constexpr int usual_patience = 90;

class SteadyRun {
 public:
  SteadyRun(const Case& coil, solver::Model& model, Journal& journal)
      : coil_(coil),
        model_(model),
        journal_(journal),
        driver_(
            model, heat_properties(coil, model.grid()),
            {std::bind_front(&SteadyRun::watch_flow, this), std::bind_front(&SteadyRun::watch_heat, this)}) {}

  Result solve() {
    result_.performance = unknown_performance(coil_);
    result_.grid = model_.partition().cells();
    driver_.begin_flow();
    const mesh::TrafficCount before = mesh::traffic_count();
    Outcome outcome = driver_.solve_flow(limits());
    result_.traffic = traffic_since(before, model_, driver_.iterations());
    stalled_ = outcome == Outcome::stalled;
    if (outcome != Outcome::stopped) result_.eddy_reynolds = eddy_reynolds(coil_, model_);
    if (stalled_ && coil_.numerics.chooses_time) {
      // The run goes on in time, and needs no rough figures.
      result_.status = Status::unsteady;
      return result_;
    }
    if (stalled_) {
      outcome = sample_unsettled_flow();
    } else if (outcome != Outcome::diverged) {
      measure_flow(coil_, model_, result_.performance);
      if (outcome == Outcome::converged) outcome = solve_heat(limits(), result_.performance);
    }
    conclude(outcome);
    return result_;
  }

  RoughStart approach() {
    constexpr int flow_iterations = 30;
    constexpr double wild_change = 0.05;
    const auto at_most = [&](int usual) {
      return solver::Limits{coil_.numerics.tolerance, coil_.numerics.max_iterations.value_or(usual)};
    };
    Outcome outcome = driver_.solve_flow(at_most(flow_iterations));
    // The limit may fall just before a blow-up, or just after the fresh start that follows one.
    if (outcome == Outcome::out_of_iterations && !(driver_.flow_change() < wild_change))
      outcome = driver_.solve_flow(at_most(flow_iterations));
    const auto has_ended = [&] { return outcome == Outcome::stopped || outcome == Outcome::diverged; };
    // The mass can only be balanced after an iteration of the present strategy.
    if (outcome != Outcome::converged && !has_ended())
      outcome = driver_.sample_flow(outcome == Outcome::out_of_iterations ? 1 : 0);
    if (has_ended()) return {outcome};
    driver_.end_flow();

    const auto heat_within = [&](const solver::Limits& within) {
      const solver::SteadyDriver::Heat heat = driver_.solve_heat(within);
      return RoughStart{heat.outcome, heat.solver->outlet_theta()};
    };
    const RoughStart start = heat_within(at_most(solver::EnergySolver::short_history_iterations));
    if (start.outcome != Outcome::diverged) return start;
    // The search for a periodic coil's rate of decay can run away. The time steps need only a rough start.
    constexpr int iterations_after_runaway = 3;
    model_.temperature() = solver::Temperature(model_.partition().layout());
    return heat_within({.max_iterations = iterations_after_runaway});
  }

 private:
  [[nodiscard]] int iteration_limit() const {
    constexpr int tuned_limit = 1000;
    constexpr int textbook_limit = 100000;
    return coil_.numerics.max_iterations.value_or(
        coil_.numerics.algorithm == Algorithm::simple ? textbook_limit : tuned_limit);
  }
  [[nodiscard]] solver::Limits limits() const {
    solver::Limits within{coil_.numerics.tolerance, iteration_limit() - driver_.iterations()};
    within.is_impatient = [this] { return is_impatient_; };
    if (coil_.numerics.accuracy) {
      // An error bar is for Nu and f, which settle before the fields do.
      constexpr double mass_share = 0.01;
      constexpr double imbalance_share = 0.25;
      constexpr double field_share = 4;
      within.mass_tolerance = mass_share * within.tolerance;
      within.imbalance_share = imbalance_share;
      within.field_share = field_share;
    }
    return within;
  }

  // Where a steady flow is likely or is asked for, the search goes on. The user need not wait for its end.
  void review_search(const solver::FlowResiduals& residuals) {
    constexpr double creeping_share = 0.25;  // a flow so far from eddies is only slow to settle
    const Numerics& numerics = coil_.numerics;
    if (numerics.transient || numerics.algorithm == Algorithm::simple) return;
    // A run that can go on in time loses little by giving up.
    if (driver_.iterations() ==
        std::max(usual_patience / (numerics.chooses_time ? 2 : 1), numerics.max_iterations.value_or(0) / 4))
      is_impatient_ = eddy_reynolds(coil_, model_) > creeping_share * calm_eddy_reynolds;
    if (driver_.iterations() == usual_patience && !numerics.chooses_time &&
        residuals.change >= solver::Settling::quiet_level) {
      journal_.note({"flow_slow_to_settle"_code,
                     {{"iterations", usual_patience}, {"setting", transient_setting(coil_)}}});
    }
  }

  solver::Observation watch_flow(const solver::FlowResiduals& residuals) {
    review_search(residuals);
    friction_ = collar_friction(coil_, model_);
    return {friction_, journal_.record(model_, {0, 0, Stage::flow, 0, residuals.momentum, residuals.mass,
                                                unknown, unknown, friction_})};
  }

  solver::Observation watch_heat(const solver::EnergySolver& energy,
                                 const solver::EnergyResiduals& residuals) {
    const double nu = nusselt(coil_, model_, energy);
    // Where Nu has no value, the field alone has to settle.
    return {std::isfinite(nu) ? nu : 1, journal_.record(model_, {0, 0, Stage::energy, 0, unknown, unknown,
                                                                 residuals.heat, nu, friction_})};
  }

  Outcome solve_heat(const solver::Limits& within, Performance& performance) {
    const auto [outcome, energy] = driver_.solve_heat(within);
    if (outcome != Outcome::diverged && within.max_iterations > 0)
      measure_heat(coil_, model_, energy->budget(), performance);
    return outcome;
  }

  // Goes on iterating, and solves the temperature in several of the flows that it passes through.
  Outcome sample_unsettled_flow() {
    constexpr std::size_t sample_count = 6;
    constexpr int cycles_per_sample = 3;
    constexpr std::size_t fewest_samples = 3;
    constexpr int heat_iterations = 200;
    constexpr double heat_tolerance = 1e-4;
    // The default limit is no promise to the user, and is not worth the loss of the samples.
    const auto left = [&] { return coil_.numerics.max_iterations.value_or(INT_MAX) - driver_.iterations(); };
    std::vector<Performance> samples;
    while (samples.size() < sample_count && left() > cycles_per_sample) {
      if (const Outcome flow = driver_.sample_flow(cycles_per_sample); flow != Outcome::stalled) return flow;
      Performance sample = result_.performance;
      measure_flow(coil_, model_, sample);
      const Outcome outcome = solve_heat(
          {std::max(coil_.numerics.tolerance, heat_tolerance), std::min(heat_iterations, left())}, sample);
      if (outcome == Outcome::stopped || outcome == Outcome::diverged) return outcome;
      if (outcome == Outcome::converged || left() > 0) samples.push_back(sample);
    }
    if (samples.size() < fewest_samples) return Outcome::out_of_iterations;
    const auto amplitude = [&](double Performance::*figure) {
      const auto [least, most] =
          std::minmax_element(samples.begin(), samples.end(),
                              [&](const auto& a, const auto& b) { return a.*figure < b.*figure; });
      return ((*most).*figure - (*least).*figure) / 2;
    };
    result_.performance = mean_performance(samples);
    result_.amplitudes = {amplitude(&Performance::nu), amplitude(&Performance::f_collar)};
    return Outcome::stalled;
  }

  // For an outcome other than convergence.
  [[nodiscard]] Diagnostic advice(Outcome outcome) const {
    const Place resolution{.key = "numerics.resolution"};
    const Place tolerance{.key = "numerics.tolerance"};
    const Place iterations{.key = "numerics.max_iterations"};
    if (outcome == Outcome::stopped) return {"run_interrupted"_code};
    if (outcome == Outcome::diverged) return {"iteration_blew_up"_code, {}, resolution};
    if (outcome == Outcome::unbalanced) return {"mass_not_balanced"_code, {}, resolution};
    if (outcome == Outcome::creeping) {
      // Settling compares the tolerance with the sum of several steps.
      constexpr double loosest = 0.01;
      const double reachable =
          std::min(std::pow(10, std::ceil(std::log10(driver_.fluctuation())) + 1), loosest);
      return {"flow_creeps"_code, {{"level", driver_.fluctuation()}, {"tolerance", reachable}}, tolerance};
    }
    if (outcome == Outcome::out_of_iterations && stalled_)
      return {"iteration_limit_while_unsettled"_code,
              {{"limit", iteration_limit()}, {"setting", transient_setting(coil_)}},
              iterations};
    if (outcome == Outcome::out_of_iterations)
      return {"iteration_limit_reached"_code,
              {{"limit", iteration_limit()}, {"can_restart", !coil_.numerics.accuracy}},
              iterations};
    if (!result_.amplitudes) return {"temperature_stalled"_code, {}, tolerance};
    return {"no_steady_flow"_code, {{"setting", transient_setting(coil_)}}, {.key = "numerics.time"}};
  }

  void conclude(Outcome outcome) {
    const bool has_figures = outcome == Outcome::converged || result_.amplitudes;
    if (has_figures && !(std::isfinite(result_.performance.nu) && result_.performance.nu > 0)) {
      result_.status = Status::not_converged;
      result_.advice.emplace_back("fields_give_no_nu"_code);
      return;
    }
    result_.status = outcome == Outcome::converged  ? Status::converged
                     : outcome == Outcome::stopped  ? Status::interrupted
                     : outcome == Outcome::diverged ? Status::diverged
                     : result_.amplitudes           ? Status::unsteady
                                                    : Status::not_converged;
    if (outcome == Outcome::converged) return;
    const std::string key = result_.advice.emplace_back(advice(outcome)).place.key;
    if (coil_.numerics.accuracy && (key == "numerics.resolution" || key == "numerics.tolerance"))
      result_.advice.push_back({"accuracy_overrides_key"_code, {{"key", key}}, {.key = "numerics.accuracy"}});
  }

  const Case& coil_;
  solver::Model& model_;
  Journal& journal_;
  solver::SteadyDriver driver_;
  Result result_;
  bool stalled_ = false;
  bool is_impatient_ = false;
  double friction_ = unknown;
};

}  // namespace

Traffic traffic_since(const mesh::TrafficCount& before, const solver::Model& model, double iterations) {
  const mesh::TrafficCount& now = mesh::traffic_count();
  std::array<std::int64_t, 3> sent{now.messages - before.messages, now.bytes - before.bytes,
                                   now.reductions - before.reductions};
  MPI_Allreduce(MPI_IN_PLACE, sent.data(), sent.size(), MPI_INT64_T, MPI_MAX, model.partition().ranks());
  const auto each = [&](std::int64_t total) {
    return static_cast<double>(total) / std::max(iterations, 1.0);
  };
  return {each(sent[0]), each(sent[1]), each(sent[2])};
}

Result solve_steady(const Case& coil, solver::Model& model, Journal& journal) {
  return SteadyRun(coil, model, journal).solve();
}

RoughStart approach_steady(const Case& coil, solver::Model& model, Journal& journal) {
  return SteadyRun(coil, model, journal).approach();
}

}  // namespace finflow
