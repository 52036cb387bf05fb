#include "simulation/transient_run.hpp"

#include <climits>
#include <cmath>
#include <numbers>

#include "postproc/performance/performance.hpp"
#include "simulation/averaging.hpp"
#include "simulation/coil_model.hpp"
#include "solver/converge.hpp"
#include "solver/time/automatic_step.hpp"
#include "solver/time/flow_stepper.hpp"
#include "solver/time/heat_stepper.hpp"
#include "solver/time/mean_fields.hpp"

namespace finflow {
namespace {

constexpr double not_computed = std::numeric_limits<double>::quiet_NaN();
constexpr int steps_per_sample = 4;

// Where a run stands, beside its fields. It is stored in this order, followed by the rest of the mean budget.
enum Standing : std::size_t {
  time_reached,
  step_length,
  steps_taken,
  window_opening,
  window_passed,
  time_averaged,
  last_drop,
  last_outlet_theta,
  mean_drop,
  mean_outlet_theta,
  mean_imbalance,
  standing_count,
};

// Iterates towards the steady answer, which need not exist. Gives the outlet's theta, unless it has to stop.
solver::Outcome approach_steady(const Case& coil, solver::Model& model, Journal& journal,
                                double& outlet_theta) {
  using solver::Outcome;
  const auto limits = [&](int usual) {
    return solver::Limits{coil.numerics.tolerance, coil.numerics.max_iterations.value_or(usual)};
  };
  double friction = not_computed;
  {
    const auto flow = model.flow_solver();
    double change = 0;
    const auto watch = [&](const solver::FlowResiduals& residuals) {
      change = residuals.change;
      friction = collar_friction(coil, model);
      return solver::Observation{
          friction, journal.record(model, {0, 0, Stage::flow, 0, residuals.momentum, residuals.mass,
                                           not_computed, not_computed, friction})};
    };
    Outcome outcome = solver::converge(*flow, limits(30), watch);
    // The limit may fall just before a blow-up, or just after the fresh start that follows one.
    constexpr double wild_change = 0.05;
    if (outcome == Outcome::out_of_iterations && !(change < wild_change))
      outcome = solver::converge(*flow, limits(30), watch);
    if (outcome == Outcome::stopped || outcome == Outcome::diverged) return outcome;
    // The mass can only be balanced after an iteration of the present strategy.
    if (outcome == Outcome::out_of_iterations) flow->iterate();
    if (!std::isfinite(flow->conserve_mass())) return Outcome::diverged;
  }
  const auto solve_heat = [&](const solver::Limits& within) {
    const auto energy = model.energy_solver(heat_properties(coil, model.grid()));
    const Outcome outcome = solver::converge(*energy, within, [&](const solver::EnergyResiduals& residuals) {
      const double nu = nusselt(coil, model, *energy);
      return solver::Observation{std::isfinite(nu) ? nu : 1,
                                 journal.record(model, {0, 0, Stage::energy, 0, not_computed, not_computed,
                                                        residuals.heat, nu, friction})};
    });
    outlet_theta = energy->outlet_theta();
    return outcome;
  };
  const Outcome outcome = solve_heat(limits(49));
  if (outcome != Outcome::diverged) return outcome;
  // The search for a periodic coil's rate of decay can run away. The time steps need only a rough start.
  model.temperature() = solver::Temperature(model.partition().layout());
  return solve_heat({.max_iterations = 3});
}

// Turns the flow in the core a little to and fro, along y and z, which breaks its symmetries.
void disturb(const Case& coil, solver::Model& model) {
  constexpr double turn = 0.05;  // [rad]
  const mesh::Interval core = mesh::core_extent(coil.surface);
  const double wave_length =
      core.length() / std::ceil(core.length() / (4 * mesh::reference_length(coil.surface)));
  const mesh::Layout& layout = model.partition().layout();
  auto& velocity = model.flow().velocity;
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    const double x = model.grid()[mesh::X].centre(model.partition().owned().begin[mesh::X] + i);
    if (x < core.begin || x > core.end) return;
    const mesh::Index face = layout.at(i, j, k);
    const double push =
        turn * velocity[mesh::X][face] * std::sin(2 * std::numbers::pi * (x - core.begin) / wave_length);
    velocity[mesh::Y][face] += push;
    if (model.grid()[mesh::Z].periodic() || coil.numerics.whole_pitch) velocity[mesh::Z][face] += push / 2;
  });
}

std::vector<std::string> mean_field_names() {
  std::vector<std::string> names = solver::Model::field_names();
  for (std::string& name : names) name.insert(0, "mean_");
  return names;
}

class TransientRun {
 public:
  TransientRun(const Case& coil, solver::Model& model, Journal& journal, std::vector<double> standing)
      : coil_(coil),
        model_(model),
        journal_(journal),
        scales_(coil),
        standing_(std::move(standing)),
        averaging_(coil),
        step_(standing_[step_length]),
        flow_(model),
        heat_(model, heat_properties(coil, model.grid()), eddies_in_fin_response * scales_.eddy,
              standing_[last_outlet_theta]),
        means_(model) {
    if (standing_[steps_taken] > 0) resume();
    journal.time_state = [this] {
      return TimeState{standing_, mean_field_names(), [this](const std::string& name) {
                         const std::vector<std::string> names = mean_field_names();
                         return means_.block(std::ranges::find(names, name) - names.begin());
                       }};
    };
  }
  TransientRun(const TransientRun&) = delete;
  TransientRun& operator=(const TransientRun&) = delete;
  ~TransientRun() { journal_.time_state = nullptr; }

  // Gives the status: converged if the means have settled, and unsteady if a limit came first.
  Status run() {
    const double first_second = journal_.seconds();
    const double first_time = standing_[time_reached];
    for (bool stop = false;;) {
      const Averaging::Verdict verdict = averaging_.judge(journal_.history(), standing_[time_reached]);
      if (verdict == Averaging::Verdict::discard) standing_[time_averaged] = 0;
      standing_[window_opening] = averaging_.opening;
      standing_[window_passed] = averaging_.passed ? 1 : 0;
      if (verdict == Averaging::Verdict::settled) return Status::converged;
      if (stop) return Status::interrupted;
      const double steps_left = coil_.numerics.max_steps.value_or(INT_MAX) - standing_[steps_taken];
      if (verdict == Averaging::Verdict::out_of_time || steps_left <= 0) return Status::unsteady;

      Progress sample = take_sample(static_cast<int>(std::min<double>(steps_per_sample, steps_left)));
      if (!(sample.unrest < absurd_unrest) || !std::isfinite(standing_[last_outlet_theta]))
        return Status::diverged;
      const double time_left = std::min(averaging_.expected_end() - sample.time, steps_left * step_.length());
      sample.seconds_left =
          std::max(time_left, 0.0) * (journal_.seconds() - first_second) / (sample.time - first_time);
      stop = journal_.record(model_, sample);
    }
  }

  // Returns false if the run ended before it had means.
  bool describe(Result& result) const {
    if (!averaging_.describe(journal_.history(), result) || !result.time_average) return false;
    TimeAverage& average = *result.time_average;
    average.simulated_time = standing_[time_reached];
    average.averaged_time = standing_[time_averaged];
    average.step = step_.length();
    average.steps = static_cast<int>(standing_[steps_taken]);
    return true;
  }

  // Goes on for the frames of the series, which are spaced to suit an oscillation of this period [s].
  void make_frames(const RunControl& control, double period) {
    constexpr int frames_per_period = 16;
    double time = standing_[time_reached];
    for (int frame = 0; frame < coil_.numerics.frames; ++frame) {
      const double due = time + (frame > 0 ? period / frames_per_period : 0);
      for (; time < due; time += step_.length()) {
        review_step();
        advance();
      }
      control.on_frame(take_snapshot(coil_, model_), time);
      if (model_.partition().sum(control.stop_requested && control.stop_requested() ? 1 : 0) > 0) return;
    }
  }

  // The figures are those of the mean fields and the mean fluxes.
  void measure_means(Performance& performance) {
    means_.give_to_model();
    heat_.adopt_theta();
    model_.flow().drop = standing_[mean_drop];
    flow_.update_ghosts();
    const auto bulk = standing_.begin() + standing_count;
    const auto walls = bulk + model_.grid()[mesh::X].cells() + 1;
    measure_flow(coil_, model_, performance);
    measure_heat(
        coil_, model_,
        {{bulk, walls}, {walls, standing_.end()}, standing_[mean_outlet_theta], standing_[mean_imbalance]},
        performance);
  }

 private:
  // Long enough for the fins to miss most of an oscillation, and short beside the start.
  static constexpr double eddies_in_fin_response = 4;
  static constexpr double absurd_unrest = 1e3;

  void resume() {
    averaging_.opening = standing_[window_opening];
    averaging_.passed = standing_[window_passed] != 0;
    const std::vector<std::string> names = mean_field_names();
    for (std::size_t field = 0; field < names.size(); ++field)
      means_.set_block(field, journal_.resumed_block(names[field], model_.partition().owned()));
    model_.flow().drop = standing_[last_drop];
    flow_.update_ghosts();
  }

  void review_step() {
    constexpr double fewest_steps_per_eddy = 10;
    step_.review(std::min(coil_.numerics.courant_number / flow_.crossing_rate(),
                          scales_.eddy / fewest_steps_per_eddy));
  }

  void advance() {
    flow_.advance(step_.length());
    heat_.advance(step_.length());
  }

  Progress take_sample(int steps) {
    review_step();
    for (int step = 0; step < steps; ++step) advance();
    const double elapsed = steps * step_.length();
    const mesh::Interval core = mesh::core_extent(coil_.surface);
    const mesh::GridLines& x = model_.grid()[mesh::X];
    const solver::HeatBudget budget = heat_.budget(std::min(x.nearest_face(core.end) + 2, x.cells()));
    standing_[time_reached] += elapsed;
    standing_[step_length] = step_.length();
    standing_[steps_taken] += steps;
    standing_[last_drop] = model_.flow().drop;
    standing_[last_outlet_theta] = budget.outlet_theta;
    if (standing_[time_reached] > averaging_.opening) add_to_means(budget, elapsed);
    return {
        .stage = Stage::time,
        .momentum_residual = not_computed,
        .mass_residual = not_computed,
        .energy_residual = not_computed,
        .nu = nusselt(coil_, model_, budget),
        .f_collar = collar_friction(coil_, model_),
        .time = standing_[time_reached],
        .cross_velocity = {flow_.mean_velocity(mesh::Y, core.end), flow_.mean_velocity(mesh::Z, core.end)},
        .unrest = flow_.acceleration(core) * scales_.eddy / scales_.speed};
  }

  void add_to_means(const solver::HeatBudget& budget, double elapsed) {
    standing_[time_averaged] += elapsed;
    const double share = elapsed / standing_[time_averaged];
    means_.blend(share);
    std::vector<double> present{model_.flow().drop, budget.outlet_theta, budget.imbalance};
    present.insert(present.end(), budget.bulk_thetas.begin(), budget.bulk_thetas.end());
    present.insert(present.end(), budget.wall_thetas.begin(), budget.wall_thetas.end());
    standing_.resize(mean_drop + present.size());
    for (std::size_t n = 0; n < present.size(); ++n)
      standing_[mean_drop + n] = std::lerp(standing_[mean_drop + n], present[n], share);
  }

  const Case& coil_;
  solver::Model& model_;
  Journal& journal_;
  FlowScales scales_;
  std::vector<double> standing_;
  Averaging averaging_;
  solver::AutomaticStep step_;
  solver::FlowStepper flow_;
  solver::HeatStepper heat_;
  solver::MeanFields means_;
};

Diagnostics transient_advice(const Case& coil, const Result& result) {
  if (result.status == Status::converged) return {};
  if (result.status == Status::interrupted) return {Diagnostic("run_interrupted"_code)};
  if (result.status == Status::diverged)
    return {Diagnostic("time_steps_blew_up"_code, {}, {.key = "numerics.courant_number"})};
  const Diagnostic go_on("allow_more_steps"_code, {{"has_limit", coil.numerics.max_steps.has_value()}},
                         {.key = "numerics.max_steps"});
  if (result.status == Status::unsteady)
    return {Diagnostic("means_not_settled"_code,
                       {{"tolerance", coil.numerics.averaging_tolerance, Shown::percent}}),
            go_on};
  if (result.time_average) return {Diagnostic("fields_give_no_nu"_code)};
  return {Diagnostic("start_not_over"_code), go_on};
}

}  // namespace

Result follow_in_time(const Case& coil, solver::Model& model, Journal& journal, const RunControl& control,
                      std::optional<Snapshot>* instant) {
  Result result;
  result.performance = unknown_performance(coil);
  result.grid = model.partition().cells();
  const auto ended = [&](Status status) {
    result.status = status;
    result.advice = transient_advice(coil, result);
    return result;
  };

  std::vector<double> standing = journal.resumed_numbers();
  if (standing.size() < standing_count) {
    standing.assign(standing_count, 0);
    const solver::Outcome outcome = approach_steady(coil, model, journal, standing[last_outlet_theta]);
    if (outcome == solver::Outcome::diverged) return ended(Status::diverged);
    if (outcome == solver::Outcome::stopped) {
      journal.save(model);
      return ended(Status::interrupted);
    }
    disturb(coil, model);
  }
  TransientRun run(coil, model, journal, std::move(standing));
  const Status status = run.run();
  if (status == Status::diverged) return ended(status);
  journal.save(model);
  if (status == Status::interrupted) return ended(status);
  if (!run.describe(result)) return ended(Status::not_converged);

  if (instant != nullptr && control.on_frame) {
    constexpr double usual_strouhal = 0.2;
    const double strouhal = result.time_average.value_or(TimeAverage()).strouhal.value_or(usual_strouhal);
    run.make_frames(control, FlowScales(coil).eddy / strouhal);
  }
  if (instant != nullptr && control.snapshot) *instant = take_snapshot(coil, model);
  run.measure_means(result.performance);
  const double nu = result.performance.nu;
  return ended(std::isfinite(nu) && nu > 0 ? status : Status::not_converged);
}

}  // namespace finflow
