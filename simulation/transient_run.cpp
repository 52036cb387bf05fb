#include "simulation/transient_run.hpp"

#include <climits>
#include <cmath>
#include <numbers>

#include "postproc/performance/performance.hpp"
#include "simulation/averaging.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/steady_run.hpp"
#include "solver/time/flow_stepper.hpp"
#include "solver/time/mean_fields.hpp"

namespace finflow {
namespace {

constexpr double not_computed = std::numeric_limits<double>::quiet_NaN();
constexpr int steps_per_sample = 4;

// Where a run stands, beside its fields. Times are simulated ones [s].
struct RunState {
  double time = 0;
  double step = 0;
  double steps = 0;
  double window_opening = 0;
  double window_passed = 0;  // 1 or 0
  double averaged_time = 0;
  double drop = 0;  // the pressure's, if x is periodic [Pa]
  double outlet_theta = 0;
  double mean_drop = 0;
  solver::HeatBudget mean_heat{};

  // As a state file has them. The mean bulk thetas follow, and then those of the walls.
  auto scalars() {
    return std::array{
        &time, &step,         &steps,     &window_opening,         &window_passed,      &averaged_time,
        &drop, &outlet_theta, &mean_drop, &mean_heat.outlet_theta, &mean_heat.imbalance};
  }
};

std::vector<double> numbers_of(RunState state) {
  std::vector<double> numbers;
  for (const double* scalar : state.scalars()) numbers.push_back(*scalar);
  for (const std::vector<double>* thetas : {&state.mean_heat.bulk_thetas, &state.mean_heat.wall_thetas})
    numbers.insert(numbers.end(), thetas->begin(), thetas->end());
  return numbers;
}

// Nothing if the numbers are not those of a transient run.
std::optional<RunState> state_from(const std::vector<double>& numbers, std::ptrdiff_t grid_lines) {
  RunState state;
  if (numbers.size() < state.scalars().size()) return std::nullopt;
  auto next = numbers.begin();
  for (double* scalar : state.scalars()) *scalar = *next++;
  const auto walls = next + std::min(grid_lines, numbers.end() - next);
  state.mean_heat.bulk_thetas.assign(next, walls);
  state.mean_heat.wall_thetas.assign(walls, numbers.end());
  return state;
}

solver::HeatInTime heat_in_time(const Case& coil, const mesh::GridLines& x, double outlet_theta) {
  // Long enough for the fins to miss most of an oscillation, and short beside the start.
  constexpr double eddies_in_fin_response = 4;
  constexpr int cells_behind_core = 2;
  return {eddies_in_fin_response * FlowScales(coil).eddy, outlet_theta,
          std::min(x.nearest_face(mesh::core_extent(coil.surface).end) + cells_behind_core, x.cells())};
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

// Long steps damp an oscillation that has only just set in. The thin wakes of strips and louvers swing
// several times as fast as those of tubes and waves. Their steps follow the grid, so that the error bar
// covers both.
double fewest_steps_per_eddy(const Case& coil) {
  constexpr double usual = 10;
  constexpr double for_thin_wakes = 25;  // on the standard grid
  const mesh::SurfaceDimensions& surface = coil.surface;
  const bool has_thin_wakes =
      surface.tube_shape == mesh::TubeShape::flat && surface.type != "plain" && surface.type != "wavy";
  return std::max(usual, has_thin_wakes ? for_thin_wakes * coil.numerics.resolution : 0);
}

// Takes a model's flow and temperature on in time.
struct Steps {
  Steps(const Case& coil, solver::Model& model, double outlet_theta, double first_step)
      : courant_number(coil.numerics.courant_number),
        longest_step(FlowScales(coil).eddy / fewest_steps_per_eddy(coil)),
        step(first_step),
        flow(model),
        heat(model.energy_solver(heat_properties(coil, model.grid()),
                                 heat_in_time(coil, model.grid()[mesh::X], outlet_theta))) {}

  void review() { step.review(std::min(flow.longest_step(courant_number), longest_step)); }

  void advance() {
    flow.advance(step.length());
    heat->advance(step.length());
  }

  double courant_number;
  double longest_step;  // [s]
  solver::AutomaticStep step;
  solver::FlowStepper flow;
  std::unique_ptr<solver::EnergySolver> heat;
};

class TransientRun {
 public:
  TransientRun(const Case& coil, solver::Model& model, Journal& journal, RunState state, bool has_eddies)
      : coil_(coil),
        model_(model),
        journal_(journal),
        scales_(coil),
        state_(std::move(state)),
        averaging_(coil, has_eddies),
        steps_(coil, model, state_.outlet_theta, state_.step),
        means_(model) {
    if (state_.steps > 0) resume();
    journal.time_state = [this] {
      return TimeState{numbers_of(state_), mean_field_names(), [this](const std::string& name) {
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
    constexpr double blow_up_acceleration = 1e3;  // in units of u_max^2 / length; shedding gives about 0.1
    const double first_second = journal_.seconds();
    const double first_time = state_.time;
    for (bool stop = false;;) {
      const Averaging::Verdict verdict = averaging_.judge(journal_.history(), state_.time);
      if (verdict == Averaging::Verdict::discard) state_.averaged_time = 0;
      state_.window_opening = averaging_.opening;
      state_.window_passed = averaging_.passed ? 1 : 0;
      if (verdict == Averaging::Verdict::settled) return Status::converged;
      if (stop) return Status::interrupted;
      const double steps_left = coil_.numerics.max_steps.value_or(INT_MAX) - state_.steps;
      if (verdict == Averaging::Verdict::out_of_time || steps_left <= 0) return Status::unsteady;

      Progress sample = take_sample(static_cast<int>(std::min<double>(steps_per_sample, steps_left)));
      if (!(sample.unrest < blow_up_acceleration) || !std::isfinite(state_.outlet_theta))
        return Status::diverged;
      const double time_left =
          std::min(averaging_.expected_end() - sample.time, steps_left * steps_.step.length());
      sample.seconds_left =
          std::max(time_left, 0.0) * (journal_.seconds() - first_second) / (sample.time - first_time);
      stop = journal_.record(model_, sample);
    }
  }

  [[nodiscard]] double steps() const { return state_.steps; }

  // Returns false if the run ended before it had means.
  bool describe(Result& result) const {
    if (!averaging_.describe(journal_.history(), result) || !result.time_average) return false;
    TimeAverage& average = *result.time_average;
    average.simulated_time = state_.time;
    average.averaged_time = state_.averaged_time;
    average.step = steps_.step.length();
    average.steps = static_cast<int>(state_.steps);
    return true;
  }

  // The figures are those of the mean fields and the mean fluxes.
  void measure_means(Performance& performance) {
    means_.give_to_model();
    steps_.heat->adopt_theta();
    model_.flow().drop = state_.mean_drop;
    steps_.flow.update_ghosts();
    measure_flow(coil_, model_, performance);
    measure_heat(coil_, model_, state_.mean_heat, performance);
  }

 private:
  void resume() {
    averaging_.opening = state_.window_opening;
    averaging_.passed = state_.window_passed != 0;
    const std::vector<std::string> names = mean_field_names();
    for (std::size_t field = 0; field < names.size(); ++field)
      means_.set_block(field, journal_.resumed_block(names[field], model_.partition().owned()));
    model_.flow().drop = state_.drop;
    steps_.flow.update_ghosts();
  }

  Progress take_sample(int steps) {
    steps_.review();
    for (int step = 0; step < steps; ++step) steps_.advance();
    const double elapsed = steps * steps_.step.length();
    const mesh::Interval core = mesh::core_extent(coil_.surface);
    const solver::HeatBudget budget = steps_.heat->budget();
    state_.time += elapsed;
    state_.step = steps_.step.length();
    state_.steps += steps;
    state_.drop = model_.flow().drop;
    state_.outlet_theta = budget.outlet_theta;
    if (state_.time > averaging_.opening) add_to_means(budget, elapsed);
    return {.stage = Stage::time,
            .momentum_residual = not_computed,
            .mass_residual = not_computed,
            .energy_residual = not_computed,
            .nu = nusselt(coil_, model_, budget),
            .f_collar = collar_friction(coil_, model_),
            .time = state_.time,
            .cross_velocity = {steps_.flow.mean_velocity(mesh::Y, core.end),
                               steps_.flow.mean_velocity(mesh::Z, core.end)},
            .unrest = steps_.flow.acceleration(core) * scales_.eddy / scales_.speed};
  }

  void add_to_means(const solver::HeatBudget& budget, double elapsed) {
    state_.averaged_time += elapsed;
    const double share = elapsed / state_.averaged_time;
    means_.blend(share);
    const auto blend = [&](double& mean, double present) { mean = std::lerp(mean, present, share); };
    blend(state_.mean_drop, model_.flow().drop);
    blend(state_.mean_heat.outlet_theta, budget.outlet_theta);
    blend(state_.mean_heat.imbalance, budget.imbalance);
    for (const auto thetas : {&solver::HeatBudget::bulk_thetas, &solver::HeatBudget::wall_thetas}) {
      std::vector<double>& means = state_.mean_heat.*thetas;
      means.resize((budget.*thetas).size());
      for (std::size_t n = 0; n < means.size(); ++n) blend(means[n], (budget.*thetas)[n]);
    }
  }

  const Case& coil_;
  solver::Model& model_;
  Journal& journal_;
  FlowScales scales_;
  RunState state_;
  Averaging averaging_;
  Steps steps_;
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

Result follow_in_time(const Case& coil, solver::Model& model, Journal& journal, const Result* coarser,
                      std::optional<solver::FirstGuess>& instant) {
  Result result;
  result.transient = true;
  result.performance = unknown_performance(coil);
  result.grid = model.partition().cells();
  const auto ended = [&](Status status) {
    result.status = status;
    result.advice = transient_advice(coil, result);
    return result;
  };

  const bool has_eddies = coarser != nullptr && coarser->time_average.value_or(TimeAverage()).unrest > 0;
  std::optional<RunState> state = state_from(journal.resumed_numbers(), model.grid()[mesh::X].cells() + 1);
  if (!state) {
    const RoughStart start =
        has_eddies ? RoughStart{solver::Outcome::converged, 1 - coarser->performance.effectiveness}
                   : approach_steady(coil, model, journal);
    if (start.outcome == solver::Outcome::diverged) return ended(Status::diverged);
    if (start.outcome == solver::Outcome::stopped) {
      journal.save(model);
      return ended(Status::interrupted);
    }
    state = RunState{.outlet_theta = start.outlet_theta};
    disturb(coil, model);
  }
  auto run = std::make_unique<TransientRun>(coil, model, journal, std::move(*state), has_eddies);
  const mesh::TrafficCount before = mesh::traffic_count();
  const double earlier_steps = run->steps();
  const Status status = run->run();
  result.traffic = traffic_since(before, model, run->steps() - earlier_steps);
  if (status == Status::diverged) return ended(status);
  journal.save(model);
  if (status == Status::interrupted) return ended(status);
  if (!run->describe(result)) return ended(Status::not_converged);

  instant = model.as_instant();
  run->measure_means(result.performance);
  run.reset();  // what follows needs its memory
  constexpr double most_mass_imbalance = 0.01;
  if (result.performance.mass_imbalance > most_mass_imbalance) return ended(Status::diverged);
  result.eddy_reynolds = eddy_reynolds(coil, model);
  const double nu = result.performance.nu;
  return ended(std::isfinite(nu) && nu > 0 ? status : Status::not_converged);
}

void make_frames(const Case& coil, solver::Model& model, const Result& result, const RunControl& control) {
  constexpr int frames_per_period = 16;
  constexpr double usual_strouhal = 0.2;
  if (coil.numerics.frames == 0 || !control.on_frame || !result.time_average) return;
  const TimeAverage& average = *result.time_average;
  const double period = FlowScales(coil).eddy / average.strouhal.value_or(usual_strouhal);
  Steps steps(coil, model, 1 - result.performance.effectiveness, average.step);
  double time = average.simulated_time;
  for (int frame = 0; frame < coil.numerics.frames; ++frame) {
    const double due = time + (frame > 0 ? period / frames_per_period : 0);
    for (; time < due; time += steps.step.length()) {
      steps.review();
      steps.advance();
    }
    control.on_frame(take_snapshot(coil, model), time);
    if (model.partition().sum(control.stop_requested && control.stop_requested() ? 1 : 0) > 0) return;
  }
}

}  // namespace finflow
