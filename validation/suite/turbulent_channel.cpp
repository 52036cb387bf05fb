// A turbulent channel at Re_tau 180, against direct simulations, with no subgrid model. The walls are normal
// to z, as fins are. The half-height, the density, the specific heat and the bulk speed are 1.
#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <numeric>

#include "postproc/performance/case.hpp"
#include "postproc/performance/signal.hpp"
#include "solver/time/flow_stepper.hpp"
#include "validation/suite/dice.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

class TurbulentChannel {
 public:
  // Moser, Kim and Mansour (1999), at their bulk Re on the whole height.
  static constexpr double reynolds = 5585;
  static constexpr double reference_friction = 0.008136;
  // Kim and Moin (1989), on twice the height, for a uniform source between isothermal walls.
  static constexpr double prandtl = 0.71;
  static constexpr double reference_nusselt = 38.4;

  explicit TurbulentChannel(MPI_Comm ranks)
      : model_(domain(), ranks,
               {1, [](double) { return viscosity; }, [](const mesh::Point&) { return 1 / (1 + wall); }}) {
    stir();
    flow_.emplace(model_);
  }

  // From here on, theta is followed too. It starts as u is, which is near its own state.
  //
  // A period factor of 1 makes it periodic. The solver then holds its bulk value at 1 by scaling it, and the
  // source is of about the size that needs no scaling. Nu does not depend on the scale.
  void start_heating() {
    const mesh::Layout& layout = model_.partition().layout();
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      model_.temperature().theta[layout.at(i, j, k)] = model_.flow().velocity[mesh::X][layout.at(i, j, k)];
    });
    heat_ = model_.energy_solver(
        {.conductivity = conductivity,
         .specific_heat = 1,
         .source = [](const mesh::Point&) { return reference_nusselt * conductivity / 4; }},
        solver::HeatInTime{.period_factor = 1});
  }

  // By a few steps, chosen as those of a coil are.
  void advance() {
    constexpr int steps = 4;
    // All the cells have about this one. In a coil, the limit of 4 or 8 is reached only in a few thin cells.
    constexpr double courant_number = 1;
    step_.review(flow_->longest_step(courant_number));
    for (int step = 0; step < steps; ++step) {
      flow_->advance(step_.length());
      if (heat_) heat_->advance(step_.length());
    }
    time_ += steps * step_.length();
  }

  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] double step_in_wall_units() const {
    return step_.length() * viscosity / (wall_unit * wall_unit);
  }
  [[nodiscard]] double friction() const { return 2 * model_.flow().drop / length; }
  [[nodiscard]] double nusselt() const {
    const std::vector<double> bulk = heat_->bulk_thetas();
    const double mean_bulk = std::accumulate(bulk.begin() + 1, bulk.end(), 0.0) / cells_along;
    return heat_->into_walls() / (2 * length * width) / mean_bulk * 4 / conductivity;
  }

 private:
  static constexpr double viscosity = 2 / reynolds;
  static constexpr double conductivity = viscosity / prandtl;
  static constexpr double wall_unit = 1.0 / 180;
  static constexpr double wall = 0.01;  // its thickness

  // The box is 565 by 283 wall units, which holds about three streaks. The cells are 11.8 by 6.4 of them, and
  // grow from 1 at the walls to 7.
  static constexpr double length = std::numbers::pi;
  static constexpr double width = std::numbers::pi / 2;
  static constexpr int cells_along = 48;
  static constexpr int cells_across = 44;

  static mesh::Domain domain() {
    const auto period = [](double size, int cells) {
      return mesh::place_lines({even_segment(0, size, cells)}, {cells}, true);
    };
    const mesh::Spacing between_walls =
        mesh::finest_of({mesh::refined_edges({-1, 1}, wall_unit, 0.1), mesh::even_spacing(7 * wall_unit)});
    return {{period(length, cells_along), period(width, cells_across),
             lines_through({even_segment(-1 - wall, -1, 1), mesh::graded_segment(-1, 1, between_walls),
                            even_segment(1, 1 + wall, 1)})},
            {},
            {slab(mesh::Z, -1 - wall, -1), slab(mesh::Z, 1, 1 + wall)}};
  }

  // The laminar profile, and the curl of seeded waves that fade at the walls. They are strong enough to upset
  // it.
  void stir() {
    struct Wave {
      mesh::Point number;
      double phase;
    };
    constexpr double amplitude = 0.01;
    constexpr int waves_per_axis = 16;
    Dice dice(1);
    std::array<std::vector<Wave>, 3> waves;
    for (std::vector<Wave>& of_axis : waves) {
      for (int wave = 0; wave < waves_per_axis; ++wave) {
        const auto fitting = [&](double size) {
          return 2 * std::numbers::pi / size * std::round(dice.evenly(-2, 2));
        };
        of_axis.push_back(
            {{fitting(length), fitting(width), dice.evenly(-8, 8)}, dice.evenly(0, 2 * std::numbers::pi)});
      }
    }
    // Of one component of the potential, along an axis.
    const auto slope = [&](int component, int axis, const mesh::Point& at) {
      const double fading = 1 - at[mesh::Z] * at[mesh::Z];
      double sum = 0;
      for (const Wave& wave : waves[component]) {
        const double phase = mesh::dot(wave.number, at) + wave.phase;
        sum += fading * fading * wave.number[axis] * std::cos(phase) -
               (axis == mesh::Z ? 4 * at[mesh::Z] * fading * std::sin(phase) : 0);
      }
      return amplitude * sum;
    };
    const mesh::Layout& layout = model_.partition().layout();
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      for (const mesh::Axis axis : mesh::all_axes) {
        if (model_.metrics().open_area[axis][layout.at(i, j, k)] == 0) continue;
        const mesh::Point at = solver::node_position(model_.grid(), model_.partition(), axis, {i, j, k});
        const double mean = axis == mesh::X ? 1.5 * (1 - at[mesh::Z] * at[mesh::Z]) : 0;
        model_.flow().velocity[axis][layout.at(i, j, k)] =
            mean + slope((axis + 2) % 3, (axis + 1) % 3, at) - slope((axis + 1) % 3, (axis + 2) % 3, at);
      }
    });
  }

  solver::Model model_;
  std::optional<solver::FlowStepper> flow_;
  std::unique_ptr<solver::EnergySolver> heat_;
  solver::AutomaticStep step_;
  double time_ = 0;
};

}  // namespace

Findings check_turbulent_channel(const Setting& setting) {
  // In half-heights over the bulk speed. An eddy turns over in about 16.
  constexpr double heating_starts = 70;
  constexpr double averaging_starts = 100;
  constexpr double end = 600;
  TurbulentChannel channel(setting.ranks);
  while (channel.time() < heating_starts) channel.advance();
  channel.start_heating();
  while (channel.time() < averaging_starts) channel.advance();
  std::vector<double> times;
  std::vector<double> frictions;
  std::vector<double> nusselts;
  while (channel.time() < end) {
    channel.advance();
    times.push_back(channel.time());
    frictions.push_back(channel.friction());
    nusselts.push_back(channel.nusselt());
  }

  const auto check = [&](const char* name, double reference, const std::vector<double>& values,
                         double tolerance) {
    const Signal signal(times, values);
    Check found = within(name, reference, signal.mean(), tolerance);
    found.note = fmt::format("± {:.1f} % at 95 % confidence", 100 * signal.uncertainty() / signal.mean());
    return found;
  };
  return {.checks = {check("Cf, against Moser, Kim and Mansour", TurbulentChannel::reference_friction,
                           frictions, 0.05),
                     check("Nu, against Kim and Moin", TurbulentChannel::reference_nusselt, nusselts, 0.06)},
          .remarks = {
              fmt::format("The last time step was {:.1f} wall units long.", channel.step_in_wall_units())}};
}

}  // namespace finflow::validation
