// Flows that repeat along x, against exact solutions. Density and mean speed are 1.
#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "rating/coil/root.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

// The channel's hydraulic diameter is 1.
constexpr double channel_gap = 0.5;

// The rate at which theta = profile(z) exp(-rate x) decays in developed flow between plates, with conduction
// along the flow and a resistance, per unit of conductivity, behind the walls. By shooting from mid-gap.
double exact_decay_rate(double peclet, double resistance) {
  const auto mismatch = [=](double rate) {
    constexpr int steps = 20000;
    const double step = channel_gap / 2 / steps;
    double value = 1;
    double slope = 0;
    for (int n = 0; n < steps; ++n) {
      const double height = (n + 0.5) / steps;
      value += step / 2 * slope;
      slope -= step * rate * (rate + peclet * 1.5 * (1 - height * height)) * value;
      value += step / 2 * slope;
    }
    return value + resistance * slope;
  };
  // Either of convection and conduction alone gives a higher rate, and the second mode lies far beyond.
  return root_between(mismatch, 0, std::min(32 / peclet, std::numbers::pi / channel_gap));
}

// A whole gap and one plate, periodic along z too; the plate lies clear of the ends of z.
class PeriodicChannel {
 public:
  // The flow's speed is the mean over the gap and the plate.
  explicit PeriodicChannel(double period)
      : period_(period),
        model_(domain(period), MPI_COMM_SELF,
               uniform_flow(1 / reynolds, channel_gap / (channel_gap + plate))),
        solved_(solve_flow(model_)) {}

  [[nodiscard]] double friction_times_re() const {
    return solved_ ? model_.flow().drop / period_ / 2 * reynolds : no_result;
  }

  double decay_rate(double peclet, double resistance = 0) {
    solver::HeatProperties heat{1 / peclet, 1};
    if (resistance > 0) heat.wall_groups = {{{0, period_}, 2 * period_ / peclet / resistance}};
    const auto energy = solved_ ? solve_heat(model_, heat) : nullptr;
    return energy ? -std::log(energy->outlet_theta()) / period_ : no_result;
  }

 private:
  static constexpr double reynolds = 100;
  static constexpr double plate = 0.01;

  static mesh::Domain domain(double period) {
    const std::vector<mesh::Segment> across{even_segment(0, 0.2, 40), even_segment(0.2, 0.2 + plate, 1),
                                            even_segment(0.2 + plate, channel_gap + plate, 60)};
    return {{even_period(period, 32), mesh::GridLines({0, 1}),
             mesh::place_lines(across, mesh::scaled_counts(across, 1), true)},
            {},
            {slab(mesh::Z, 0.2, 0.2 + plate)}};
  }

  double period_;
  solver::Model model_;
  bool solved_;
};

// F / (mu U) of Stokes flow through a square array of unit pitch.
double array_drag(double solid_fraction) {
  constexpr int cells = 160;
  constexpr double viscosity = 1e3;
  mesh::Domain domain{
      {even_period(1, cells), lines_through({even_segment(0, 0.5, cells / 2)}), mesh::GridLines({0, 1})},
      {},
      {}};
  for (const double x : {-0.5, 0.5, 1.5})
    domain.tubes.push_back(
        std::make_shared<mesh::Circle>(mesh::PlanePoint{x, 0}, std::sqrt(solid_fraction / std::numbers::pi)));
  solver::Model model(domain, MPI_COMM_SELF, uniform_flow(viscosity));
  return solve_flow(model) ? model.flow().drop / viscosity : no_result;
}

}  // namespace

Findings check_periodic_flows(const Setting&) {
  constexpr double channel_tolerance = 0.001;
  constexpr double array_tolerance = 0.005;
  constexpr double high_peclet = 1000;
  PeriodicChannel long_period(10);
  Findings findings{{within("Channel: f Re", 24, long_period.friction_times_re(), channel_tolerance),
                     within("Channel: Nu", 7.5407, long_period.decay_rate(high_peclet) * high_peclet / 4,
                            channel_tolerance)}};
  findings.checks.push_back(within("Channel, Pe 5: decay rate", exact_decay_rate(5, 0),
                                   PeriodicChannel(0.5).decay_rate(5), channel_tolerance));
  // A group of walls has one temperature, so it matches a distributed resistance only over a short period.
  constexpr double resistance = 0.2;
  findings.checks.push_back(
      within("Channel, resistance behind the wall: decay rate", exact_decay_rate(high_peclet, resistance),
             PeriodicChannel(1).decay_rate(high_peclet, resistance), channel_tolerance));
  // Sangani and Acrivos (1982), Table 1.
  for (const auto& [fraction, drag] : {std::pair{0.05, 15.56}, {0.2, 51.53}, {0.4, 217.89}, {0.6, 1763.0}}) {
    findings.checks.push_back(within(fmt::format("Square array, solid share {}: drag", fraction), drag,
                                     array_drag(fraction), array_tolerance));
  }
  return findings;
}

}  // namespace finflow::validation
