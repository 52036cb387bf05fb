#include "simulation/grid_run.hpp"

#include <climits>
#include <cmath>

#include "postproc/performance/performance.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"
#include "solver/converge.hpp"

namespace finflow {
namespace {

using solver::Outcome;

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
// Below it, the fins and the mirror planes leave no room for an oscillation.
constexpr double lowest_unsteady_reynolds = 300;

// In iterations. Giving up then costs less than five runs that settle.
constexpr int usual_patience = 90;

class GridRun {
 public:
  GridRun(const Case& coil, solver::Model& model, Journal& journal)
      : coil_(coil), model_(model), journal_(journal) {
    result_.performance = unknown_performance(coil);
    result_.grid = model.partition().cells();
  }

  Result run() {
    std::unique_ptr<solver::FlowSolver> flow = model_.flow_solver();
    if (model_.properties_vary()) coupled_energy_ = energy_solver();
    const mesh::TrafficCount before = mesh::traffic_count();
    Outcome outcome =
        solver::converge(*flow, limits(), [&](const auto& residuals) { return watch(*flow, residuals); });
    count_traffic(before);
    if (outcome == Outcome::stalled) {
      stalled_ = true;
      conclude(sample_unsettled_flow(*flow));
      return result_;
    }
    flow.reset();
    if (outcome != Outcome::diverged) measure_flow(coil_, model_, result_.performance);
    if (outcome == Outcome::converged) outcome = solve_heat(limits(), result_.performance);
    conclude(outcome);
    return result_;
  }

 private:
  [[nodiscard]] int iteration_limit() const {
    constexpr int tuned_limit = 1000;
    constexpr int textbook_limit = 100000;
    return coil_.numerics.max_iterations.value_or(
        coil_.numerics.algorithm == Algorithm::simple ? textbook_limit : tuned_limit);
  }
  [[nodiscard]] solver::Limits limits() const {
    solver::Limits within{coil_.numerics.tolerance, iteration_limit() - iterations_};
    if (coil_.numerics.algorithm != Algorithm::simple && may_shed_eddies(coil_))
      within.patience = std::max(usual_patience, coil_.numerics.max_iterations.value_or(0) / 4);
    if (coil_.numerics.accuracy) {
      within.mass_tolerance = within.tolerance / 100;
      within.imbalance_share = 0.25;
      within.field_share = 4;
    }
    return within;
  }

  // Where a steady flow is likely or is asked for, the search goes on. The user need not wait for its end.
  void warn_if_unsettled(const solver::FlowResiduals& residuals) const {
    if (iterations_ != usual_patience || coil_.numerics.algorithm == Algorithm::simple ||
        residuals.change < solver::still_level || result_.performance.re < lowest_unsteady_reynolds)
      return;
    journal_.note({"flow_slow_to_settle"_code,
                   {{"iterations", usual_patience}, {"setting", transient_setting(coil_)}}});
  }

  [[nodiscard]] std::shared_ptr<solver::EnergySolver> energy_solver() const {
    return coupled_energy_ ? coupled_energy_ : model_.energy_solver(heat_properties(coil_, model_.grid()));
  }

  solver::Observation watch(solver::FlowSolver& flow, const solver::FlowResiduals& residuals) {
    ++iterations_;
    warn_if_unsettled(residuals);
    const double property_change = coupled_energy_ ? model_.couple(flow, residuals, *coupled_energy_) : 0;
    friction_ = collar_friction(coil_, model_);
    return {friction_,
            journal_.record(model_, {0, 0, Stage::flow, 0, residuals.momentum, residuals.mass, unknown,
                                     unknown, friction_}),
            property_change};
  }

  Outcome solve_heat(const solver::Limits& within, Performance& performance) {
    const auto energy = energy_solver();
    model_.renew(*energy);
    const Outcome outcome = solver::converge(*energy, within, [&](const solver::EnergyResiduals& residuals) {
      ++iterations_;
      const double nu = nusselt(coil_, model_, *energy);
      // Where Nu has no value, the field alone has to settle.
      return solver::Observation{
          std::isfinite(nu) ? nu : 1,
          journal_.record(model_, {0, 0, Stage::energy, 0, unknown, unknown, residuals.heat, nu, friction_})};
    });
    if (outcome != Outcome::diverged && within.max_iterations > 0)
      measure_heat(coil_, model_, *energy, performance);
    return outcome;
  }

  // Goes on iterating, and solves the temperature in several of the flows that it passes through.
  Outcome sample_unsettled_flow(solver::FlowSolver& flow) {
    constexpr std::size_t sample_count = 6;
    constexpr int cycles_per_sample = 3;
    constexpr std::size_t fewest_samples = 3;
    constexpr int heat_iterations = 200;
    // The default limit is no promise to the user, and is not worth the loss of the samples.
    const auto left = [&] { return coil_.numerics.max_iterations.value_or(INT_MAX) - iterations_; };
    std::vector<Performance> samples;
    while (samples.size() < sample_count && left() > cycles_per_sample) {
      for (int cycle = 0; cycle < cycles_per_sample; ++cycle) {
        if (watch(flow, flow.iterate()).stop) return Outcome::stopped;
      }
      if (!std::isfinite(friction_) || !std::isfinite(flow.conserve_mass())) return Outcome::diverged;
      Performance sample = result_.performance;
      measure_flow(coil_, model_, sample);
      const Outcome outcome =
          solve_heat({std::max(coil_.numerics.tolerance, 1e-4), std::min(heat_iterations, left())}, sample);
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

  void count_traffic(const mesh::TrafficCount& before) {
    const mesh::TrafficCount& now = mesh::traffic_count();
    std::array<std::int64_t, 3> sent{now.messages - before.messages, now.bytes - before.bytes,
                                     now.reductions - before.reductions};
    MPI_Allreduce(MPI_IN_PLACE, sent.data(), sent.size(), MPI_INT64_T, MPI_MAX, model_.partition().ranks());
    const auto each = [&](std::int64_t total) {
      return static_cast<double>(total) / std::max(iterations_, 1);
    };
    result_.traffic = {each(sent[0]), each(sent[1]), each(sent[2])};
  }

  // For an outcome other than convergence.
  [[nodiscard]] Diagnostic advice(Outcome outcome) const {
    const Place resolution{.key = "numerics.resolution"};
    const Place tolerance{.key = "numerics.tolerance"};
    const Place iterations{.key = "numerics.max_iterations"};
    if (outcome == Outcome::stopped) return {"run_interrupted"_code};
    if (outcome == Outcome::diverged) return {"iteration_blew_up"_code, {}, resolution};
    if (outcome == Outcome::unbalanced) return {"mass_not_balanced"_code, {}, resolution};
    if (outcome == Outcome::almost_still)
      return {"flow_almost_still"_code,
              {{"level", solver::still_level}, {"tolerance", 10 * solver::still_level}},
              tolerance};
    if (outcome == Outcome::out_of_iterations && stalled_)
      return {"iteration_limit_while_unsettled"_code,
              {{"limit", iteration_limit()}, {"setting", transient_setting(coil_)}},
              iterations};
    if (outcome == Outcome::out_of_iterations)
      return {"iteration_limit_reached"_code,
              {{"limit", iteration_limit()}, {"can_restart", !coil_.numerics.accuracy}},
              iterations};
    if (!result_.amplitudes) return {"temperature_stalled"_code, {}, tolerance};
    if (result_.performance.re < lowest_unsteady_reynolds)
      return {"no_steady_flow_at_low_re"_code, {}, resolution};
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
  std::shared_ptr<solver::EnergySolver> coupled_energy_;  // if the properties vary
  Result result_;
  int iterations_ = 0;
  bool stalled_ = false;
  double friction_ = unknown;
};

}  // namespace

Result solve_on_grid(const Case& coil, solver::Model& model, Journal& journal) {
  return GridRun(coil, model, journal).run();
}

}  // namespace finflow
