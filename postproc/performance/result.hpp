#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic/diagnostic.hpp"
#include "mesh/box.hpp"
#include "postproc/performance/status.hpp"

namespace finflow {

// The figures of merit, defined in docs/reference/results.md. SI. NaN where the run did not get far enough.
struct Performance {
  double re = 0;
  double nu = 0;
  double j = 0;
  double f_collar = 0;
  double f_fanning = 0;
  double h = 0;
  double dp_core = 0;
  double dp_total = 0;
  double dp_acceleration = 0;  // the part of either that follows from the change in density
  double effectiveness = 0;
  double outlet_temperature = 0;   // [K]
  double heat_per_face_area = 0;   // given up by the air [W/m2]
  double overall_coefficient = 0;  // U on the air-side area, with the fin efficiency and the tube side in it
  double fin_efficiency_schmidt = 0;  // or by whichever model is customary
  double fin_efficiency_field = 0;
  double mass_imbalance = 0;
  double energy_imbalance = 0;
  double outlet_backflow = 0;  // share of the flow that re-enters through the outlet
  std::vector<double> row_heat_share;
  std::vector<double> row_nu;
  std::vector<double> row_dp;
  std::vector<double> row_wall_temperature;  // of the collars [K]
  double dp_friction = NAN;           // the drag of the walls by their shear stress, over the face area
  double dp_form = NAN;               // and by their pressure
  double synergy_angle = NAN;         // [rad]
  std::vector<double> bulk_thetas{};  // on each line along x of the grid that was solved last
};

// Above this outlet_backflow, dp_total is in doubt.
inline constexpr double notable_backflow = 1e-3;

// Half the peak-to-peak swing of a flow that does not settle; Performance then holds the means.
struct Amplitudes {
  double nu = 0;
  double f_collar = 0;
};

// How a transient run took its means. Times are simulated ones [s].
struct TimeAverage {
  double nu_uncertainty = 0;  // absolute, at 95 % confidence
  double f_collar_uncertainty = 0;
  std::optional<double> frequency{};  // of the strongest oscillation [Hz]; none if the flow has come to rest
  std::optional<double> strouhal{};   // that times the reference length, over u_max
  double simulated_time = 0;
  double averaged_time = 0;  // the last part of it
  double step = 0;           // the last one
  int steps = 0;
  double unrest = 0;  // the mean of Progress::unrest; zero if the flow has come to rest
};

// One quantity on three grids, coarsest first.
struct GridError {
  std::array<double, 3> values{};
  double extrapolated = 0;
  double uncertainty = 0;                // absolute, about the extrapolated and the reported value
  std::optional<double> observed_order;  // none when the values do not converge monotonically
  bool asymptotic = false;
};

struct GridStudy {
  std::array<std::int64_t, 3> cells{};
  GridError nu;
  GridError f_collar;
};

enum class Stage { flow, energy, time };

// One iteration, or a few time steps. Figures that its stage does not compute are NaN.
struct Progress {
  int iteration = 0;  // counted from 1 over all grids and stages
  std::int64_t cells = 0;
  Stage stage = Stage::flow;
  double seconds = 0;
  double momentum_residual = 0;
  double mass_residual = 0;
  double energy_residual = 0;
  double nu = 0;
  double f_collar = 0;
  // The rest belong to time steps.
  double time = 0;                         // simulated [s]
  std::array<double, 2> cross_velocity{};  // the means of v and w over a section near the rear [m/s]
  double unrest = 0;        // the core's root mean square of du/dt, in units of u_max^2 / length
  double seconds_left = 0;  // an estimate
};

// What one rank sent per iteration or time step on the final grid; the most over the ranks.
struct Traffic {
  double messages = 0;
  double bytes = 0;
  double reductions = 0;
};

struct Result {
  Status status = Status::not_converged;
  Performance performance;
  std::optional<Amplitudes> amplitudes;
  std::optional<TimeAverage> time_average;
  bool transient = false;
  std::optional<double>
      eddy_effect{};         // on a steady answer's Nu or f, if a test in time has found it; relative
  double eddy_reynolds = 0;  // of the steady or the mean flow; see solver::eddy_reynolds
  std::optional<int> simulated_rows;  // where they are not those of the case
  std::optional<GridStudy> grid_study;
  bool accuracy_missed = false;  // the one that the case asks for
  mesh::Counts grid{};
  mesh::Periodic periodic{};
  int iterations = 0;  // on the final grid, flow and energy together
  double solve_seconds = 0;
  Traffic traffic;
  Diagnostics warnings;
  Diagnostics advice;  // what to try, unless converged
  std::vector<Progress> history;
};

}  // namespace finflow
