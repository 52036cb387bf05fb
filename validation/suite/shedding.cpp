// Cylinders in flows that change with time. The references are FeatFlow's for Schaefer and Turek's 2D-2,
// John's (2004) for 2D-3, and those of Qu et al. (2013) and of Lange, Durst and Breuer (1998) for the open
// cylinder.
#include <cmath>
#include <numbers>

#include "mesh/surface/whole_width.hpp"
#include "postproc/performance/signal.hpp"
#include "solver/time/flow_stepper.hpp"
#include "validation/suite/duct.hpp"
#include "validation/suite/groups.hpp"
#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

// The drag and lift coefficients of a cylinder, in a fluid of unit density and a flow of unit speed.
class ForceHistory {
 public:
  ForceHistory(const solver::Model& model, const mesh::PlanePoint& centre, double diameter, double viscosity)
      : model_(model),
        ring_{centre, 0.7 * diameter, 1.1 * diameter},
        viscosity_(viscosity),
        unit_force_(diameter * model.grid()[mesh::Z].length() / 2) {}

  // At even intervals.
  void record(double time) {
    times_.push_back(time);
    for (const mesh::Axis axis : {mesh::X, mesh::Y}) {
      inflows_[axis].push_back(body_force(model_, 1, viscosity_, ring_, axis));
      momenta_[axis].push_back(ring_momentum(model_, 1, ring_, axis));
    }
  }

  // At all times but the first and the last.
  [[nodiscard]] Polyline coefficients(mesh::Axis axis) const {
    Polyline points;
    for (std::size_t n = 1; n + 1 < times_.size(); ++n) {
      const double gain = (momenta_[axis][n + 1] - momenta_[axis][n - 1]) / (times_[n + 1] - times_[n - 1]);
      points.push_back({times_[n], (inflows_[axis][n] - gain) / unit_force_});
    }
    return points;
  }

  // The time and the value of the highest peak, from the parabola through its three points.
  [[nodiscard]] std::array<double, 2> peak(mesh::Axis axis) const {
    const Polyline points = coefficients(axis);
    const auto top = std::max_element(points.begin() + 1, points.end() - 1,
                                      [](const auto& a, const auto& b) { return a[1] < b[1]; });
    const double slope = (top[1][1] - top[-1][1]) / 2;
    const double shift = slope / (2 * top[0][1] - top[1][1] - top[-1][1]);
    return {top[0][0] + shift * (top[1][0] - top[0][0]), top[0][1] + slope * shift / 2};
  }

  [[nodiscard]] Signal signal(mesh::Axis axis) const {
    std::array<std::vector<double>, 2> columns;
    for (const auto& point : coefficients(axis)) {
      for (const int column : {0, 1}) columns[column].push_back(point[column]);
    }
    return {columns[0], columns[1]};
  }

 private:
  const solver::Model& model_;
  ForceRing ring_;
  double viscosity_;
  double unit_force_;
  std::vector<double> times_;
  std::array<std::vector<double>, 2> inflows_;
  std::array<std::vector<double>, 2> momenta_;
};

constexpr Duct unsteady_duct{2.2, 0.2, false, 48};
constexpr double duct_step = 0.0016;

// The mean inflow is speed(time).
struct DuctRun {
  explicit DuctRun(const std::function<double(double)>& speed)
      : model(duct_domain(unsteady_duct, true), MPI_COMM_SELF,
              {1, [](double) { return duct_viscosity; },
               [this, speed](const mesh::Point& point) {
                 return speed(time) * duct_parabola(point[mesh::Y]);
               }}) {}

  // Records the forces from the time `from` on.
  void advance_to(double end, double from) {
    constexpr int steps_per_record = 4;
    for (int step = 1; time < end - duct_step / 2; ++step) {
      time += duct_step;
      flow.advance(duct_step);
      if (time >= from && step % steps_per_record == 0) forces.record(time);
    }
  }

  double time = 0;
  solver::Model model;
  solver::FlowStepper flow{model};
  ForceHistory forces{model, {unsteady_duct.cylinder_x, cylinder_y}, cylinder_diameter, duct_viscosity};
};

// A cylinder of unit diameter at x = 0, in a row of such cylinders that are `pitch` apart.
mesh::Domain open_cylinder(double pitch, int cells_per_diameter) {
  const double width = 1.0 / cells_per_diameter;
  const double growth = 3 * width;
  const mesh::Spacing along = mesh::finest_of(
      {mesh::refined_zone(-0.6, 0.6, width, growth), mesh::refined_zone(0, 5, 3 * width, growth)});
  const mesh::Spacing across = mesh::refined_zone(pitch / 2 - 0.7, pitch / 2, width, growth);
  return mesh::whole_width(
      {{lines_through({mesh::graded_segment(-pitch / 2, pitch / 2, along)}),
        lines_through({mesh::graded_segment(0, pitch / 2, across)}), lines_through({even_segment(0, 1, 1)})},
       {std::make_shared<mesh::Circle>(mesh::PlanePoint{0, pitch / 2}, 0.5)},
       {}});
}

}  // namespace

Findings check_shedding_cylinder(const Setting&) {
  DuctRun run([](double time) { return std::min(time / 0.2, 1.0); });
  run.advance_to(9, 7.5);
  return {{within("2D-2: largest drag coefficient", 3.22739, run.forces.peak(mesh::X)[1], 0.01),
           within("2D-2: largest lift coefficient", 0.98657, run.forces.peak(mesh::Y)[1], 0.01),
           within("2D-2: Strouhal number", 0.30184,
                  run.forces.signal(mesh::Y).frequency() * cylinder_diameter, 0.01)}};
}

Findings check_ramped_cylinder(const Setting&) {
  DuctRun run([](double time) { return std::sin(std::numbers::pi * time / 8); });
  run.advance_to(8, 2);
  const auto drag = run.forces.peak(mesh::X);
  const auto lift = run.forces.peak(mesh::Y);
  return {
      {within("2D-3: largest drag coefficient", 2.950921575, drag[1], 0.01),
       within("2D-3: its time", 3.93625, drag[0], 0.01),
       within("2D-3: largest lift coefficient", 0.47795, lift[1], 0.01),
       within("2D-3: its time", 5.693125, lift[0], 0.01),
       within("2D-3: final pressure difference", -0.1116, pressure_across(unsteady_duct, run.model), 0.01)}};
}

Findings check_heated_cylinder(const Setting&) {
  constexpr double pitch = 120;
  constexpr double viscosity = 0.01;
  constexpr double conductivity = viscosity / 0.715;  // air at 20 C
  constexpr double step = 0.06;
  constexpr double start = 110;
  constexpr double end = 170;
  solver::Model model(open_cylinder(pitch, 32), MPI_COMM_SELF, uniform_flow(viscosity));
  // The first guess, with a swirl behind the cylinder to set off the shedding.
  const mesh::Layout& layout = model.partition().layout();
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    const double from_swirl =
        std::hypot(model.grid()[mesh::X].centre(i) - 1.5, model.grid()[mesh::Y].centre(j) - pitch / 2);
    model.flow().velocity[mesh::X][layout.at(i, j, k)] = 1;
    model.flow().velocity[mesh::Y][layout.at(i, j, k)] = std::exp(-from_swirl * from_swirl) / 2;
    model.temperature().theta[layout.at(i, j, k)] = 1;
  });
  solver::FlowStepper flow(model);
  const auto heat = model.energy_solver({conductivity, 1}, solver::HeatInTime{});
  ForceHistory forces(model, {0, pitch / 2}, 1, viscosity);
  double heat_sum = 0;
  int samples = 0;
  for (int steps = 1; steps * step < end; ++steps) {
    flow.advance(step);
    heat->advance(step);
    if (steps * step < start || steps % 4 != 0) continue;
    forces.record(steps * step);
    heat_sum += heat->into_walls();
    ++samples;
  }
  return {{within("Re 100: mean Nu", 5.128, heat_sum / samples / (std::numbers::pi * conductivity), 0.02),
           within("Re 100: mean drag coefficient", 1.319, forces.signal(mesh::X).mean(), 0.02),
           within("Re 100: Strouhal number", 0.1648, forces.signal(mesh::Y).frequency(), 0.02)}};
}

}  // namespace finflow::validation
