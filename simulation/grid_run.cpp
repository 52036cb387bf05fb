#include "simulation/grid_run.hpp"

#include <fmt/format.h>

#include <cmath>

#include "postproc/performance/performance.hpp"
#include "simulation/coil_model.hpp"
#include "solver/converge.hpp"

namespace finflow {
namespace {

using solver::Outcome;

constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

class GridRun {
 public:
  GridRun(const Case& coil, solver::Model& model, Journal& journal)
      : coil_(coil), model_(model), journal_(journal) {
    result_.performance = unknown_performance(coil);
    result_.grid = model.partition().cells();
  }

  Result run() {
    std::unique_ptr<solver::FlowSolver> flow = model_.flow_solver();
    const mesh::TrafficCount before = mesh::traffic_count();
    Outcome outcome =
        solver::converge(*flow, limits(), [&](const auto& residuals) { return watch(residuals); });
    count_traffic(before);
    if (outcome == Outcome::stalled) {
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
    return {coil_.numerics.tolerance, iteration_limit() - iterations_};
  }

  solver::Observation watch(const solver::FlowResiduals& residuals) {
    ++iterations_;
    friction_ = collar_friction(coil_, model_);
    return {friction_, journal_.record(model_, {0, 0, Stage::flow, 0, residuals.momentum, residuals.mass,
                                                unknown, unknown, friction_})};
  }

  Outcome solve_heat(const solver::Limits& within, Performance& performance) {
    const auto energy = model_.energy_solver(heat_properties(coil_, model_.grid()));
    const Outcome outcome = solver::converge(*energy, within, [&](const solver::EnergyResiduals& residuals) {
      ++iterations_;
      const double nu = nusselt(coil_, model_, *energy);
      return solver::Observation{nu, journal_.record(model_, {0, 0, Stage::energy, 0, unknown, unknown,
                                                              residuals.heat, nu, friction_})};
    });
    if (outcome != Outcome::diverged && within.max_iterations > 0)
      measure_heat(coil_, model_, *energy, performance);
    return outcome;
  }

  // Goes on iterating, and solves the temperature in several of the flows that it passes through.
  Outcome sample_unsettled_flow(solver::FlowSolver& flow) {
    constexpr int sample_count = 10;
    constexpr int cycles_per_sample = 3;
    const solver::Limits within{std::max(coil_.numerics.tolerance, 1e-4), 200};
    std::vector<Performance> samples(sample_count, result_.performance);
    for (Performance& sample : samples) {
      for (int cycle = 0; cycle < cycles_per_sample; ++cycle) {
        if (watch(flow.iterate()).stop) return Outcome::stopped;
      }
      if (!std::isfinite(friction_)) return Outcome::diverged;
      flow.conserve_mass();
      measure_flow(coil_, model_, sample);
      const Outcome outcome = solve_heat(within, sample);
      if (outcome == Outcome::stopped || outcome == Outcome::diverged) return outcome;
    }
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

  void conclude(Outcome outcome) {
    const auto end = [&](Status status, std::string advice) {
      result_.status = status;
      result_.advice = std::move(advice);
    };
    if (outcome == Outcome::converged) {
      end(Status::converged, "");
    } else if (outcome == Outcome::stopped) {
      end(Status::interrupted, "Run the same command with --restart to go on.");
    } else if (outcome == Outcome::out_of_iterations) {
      end(Status::not_converged,
          fmt::format("It stopped at the limit of {} iterations. Run with --restart to go on, or raise "
                      "numerics.max_iterations.",
                      iteration_limit()));
    } else if (outcome == Outcome::diverged) {
      end(Status::diverged,
          "The iteration blew up even with heavy damping. Check the flow rate and the fluid's "
          "properties, and try a lower Re or a finer numerics.resolution.");
    } else if (result_.amplitudes) {
      end(Status::unsteady,
          "No steady flow was found, so the real one probably oscillates. The figures are means over "
          "the iteration, not over time: take them as indicative, or lower Re.");
    } else {
      end(Status::not_converged,
          "The flow converged but the temperature stopped improving. Loosen numerics.tolerance; "
          "if the air leaves at the wall temperature, simulate fewer rows.");
    }
  }

  const Case& coil_;
  solver::Model& model_;
  Journal& journal_;
  Result result_;
  int iterations_ = 0;
  double friction_ = unknown;
};

}  // namespace

Result solve_on_grid(const Case& coil, solver::Model& model, Journal& journal) {
  return GridRun(coil, model, journal).run();
}

}  // namespace finflow
