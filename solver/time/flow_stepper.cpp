#include "solver/time/flow_stepper.hpp"

#include <cmath>

namespace finflow::solver {

FlowStepper::FlowStepper(Model& model)
    : model_(model),
      grid_(model.flow_grid()),
      problem_(model.problem()),
      state_(model.flow()),
      level_(grid_, problem_, problem_.convection, Coupling::time_step, state_),
      before_(mesh::make_face_field<float>(grid_.partition.layout())),
      owned_(mesh::owned_places(grid_.partition.layout())),
      inflow_(model.mass_flows().back()) {
  level_.source.faces = mesh::make_face_field<float>(grid_.partition.layout());
  if (level_.momentum().shear()) true_before_ = Field<float>(grid_.partition.layout());
}

void FlowStepper::advance(double length) {
  const Profiled stage(Phase::momentum);
  const Layout& layout = grid_.partition.layout();
  const bool new_rate = step_.next(length);
  model_.follow_temperature_in_time();
  if (new_rate || model_.properties_vary()) level_.momentum().add_inertia(grid_, step_.rate());
  // On a sheared grid, the inertia along z is that of the true velocity, which is not the unknown.
  std::optional<ShearedFlow>& shear = level_.momentum().shear();
  Field<double>* true_velocity = shear ? &shear->true_velocity(state_) : nullptr;
  set_inlet(grid_, problem_, state_);
  // No step is solved so closely that single precision in other ranks' velocities would show.
  level_.update_ghosts(Ghosts::rounded, [&](int i) {
    const auto set_force = [&](Axis axis) {
      return [force = level_.source.faces[axis].plane(i), drag = level_.momentum().drag(axis).plane(i),
              wall = grid_.metrics.friction[axis].wall.plane(i)](Index n, float target) {
        force[n] = (drag[n] - wall[n]) * target;
      };
    };
    // Where the problem asks for first order, the sweeps may converge too slowly for an extrapolated guess.
    const double share = problem_.high_order(grid_.grid[X].centre(grid_.partition.owned().begin[X] + i));
    for (const Axis axis : all_axes)
      step_.begin(layout.plane, state_.velocity[axis].plane(i), before_[axis].plane(i), share,
                  set_force(axis));
    if (true_velocity != nullptr)
      step_.begin(layout.plane, true_velocity->plane(i), true_before_.plane(i), 0, set_force(Z));
  });
  constexpr int steps_per_response = 16;
  const bool is_stale = ++steps_taken_ % steps_per_response == 0 && model_.properties_vary();
  // Two corrections would leave an error that amplifies eddies, and in long steps stirs up false ones.
  constexpr int corrections = 3;
  const Damping damping{.along_z = dampings_along_z[overshoots_]};
  const auto correct = [&](bool renews_response) {
    return level_.smooth(damping, {.renews_response = renews_response, .ghosts = Ghosts::rounded}).mass;
  };
  const double first = correct(new_rate || is_stale || newly_damped_);
  double last = first;
  for (int done = 1; done < corrections; ++done) last = correct(false);
  watch_for_overshoot({first, last});
}

// Given this rank's mass errors in a step's first and last correction. Those of a sound step fall.
void FlowStepper::watch_for_overshoot(std::array<double, 2> errors) {
  constexpr double tolerated_share = 5e-5;  // of the flow through a plane
  constexpr double least_fall = 0.9;
  constexpr int steps_to_calm_down = 16;
  grid_.partition.sum(errors);
  const double flow = inflow_ * grid_.grid[X].cells();
  // A flow that starts from rest gives no scale.
  const bool is_huge = flow > 0 && errors[1] > wild_mass_error * flow;
  const bool is_wild = is_huge || errors[1] > std::max(least_fall * errors[0], tolerated_share * flow);
  // Errors that fade by themselves need no more damping.
  if (wild_steps_ == 0) first_wild_error_ = errors[1];
  wild_steps_ = is_wild ? (wild_steps_ + 1) % steps_to_calm_down : 0;
  newly_damped_ = is_wild && wild_steps_ == 0 && (is_huge || errors[1] > first_wild_error_) &&
                  overshoots_ + 1 < dampings_along_z.size();
  if (newly_damped_) ++overshoots_;
}

double FlowStepper::longest_step(double courant_number) const {
  const Layout& layout = grid_.partition.layout();
  std::vector<double> by_plane(layout.size[X]);
  for_each_plane(layout, [&](int i) {
    const auto area = planes_of(grid_.metrics.open_area, i);
    const auto speed = planes_of(state_.velocity, i);
    const float* inverse = level_.inverse_sections().data();
    float most = 0;
#pragma omp simd reduction(max : most)
    for (int n = 0; n < layout.plane; ++n) {
      const auto through = [&](Axis axis) {
        return area[axis][n] * std::abs(static_cast<float>(speed[axis][n]));
      };
      most = mesh::larger(most, (through(X) + through(Y) + through(Z)) * inverse[n]);
    }
    by_plane[i] = most / grid_.grid[X].width(grid_.partition.owned().begin[X] + i);
  });
  double rate = std::ranges::max(by_plane);
  MPI_Allreduce(MPI_IN_PLACE, &rate, 1, MPI_DOUBLE, MPI_MAX, grid_.partition.ranks());
  return courant_number / rate;
}

double FlowStepper::acceleration(const mesh::Interval& extent) const {
  const Layout& layout = grid_.partition.layout();
  const mesh::GridLines& x = grid_.grid[X];
  // Of volume times value(i, axis, n).
  const auto integral = [&](const auto& value) {
    return grid_.partition.sum(sum_over_planes(layout, [&](int i) {
      const int global = grid_.partition.owned().begin[X] + i;
      if (x.centre(global) < extent.begin || x.centre(global) > extent.end) return 0.0;
      return x.width(global) *
             sum_over_values(layout.plane, [of = value(i), owned = owned_.data(),
                                            area = grid_.metrics.open_area[X].plane(i)](Index n) {
               return owned[n] * area[n] * of(n);
             });
    }));
  };
  const double squares = integral([&](int i) {
    return [now = planes_of(state_.velocity, i), before = planes_of(before_, i)](Index n) {
      const auto change = [&](Axis axis) { return static_cast<float>(now[axis][n]) - before[axis][n]; };
      return change(X) * change(X) + change(Y) * change(Y) + change(Z) * change(Z);
    };
  });
  return std::sqrt(squares / integral([](int) { return [](Index) { return 1.0F; }; })) / step_.length();
}

double FlowStepper::mean_velocity(Axis axis, double x) const {
  const Layout& layout = grid_.partition.layout();
  const int i = std::max(grid_.grid[X].nearest_face(x) - 1, 0) - grid_.partition.owned().begin[X];
  std::array<double, 2> flow_and_area{};
  for (int n = 0; n < layout.plane && i >= 0 && i < layout.size[X]; ++n) {
    const double area = owned_[n] * grid_.metrics.open_area[X].plane(i)[n];
    flow_and_area[0] += area * state_.velocity[axis].plane(i)[n];
    flow_and_area[1] += area;
  }
  grid_.partition.sum(flow_and_area);
  return flow_and_area[0] / flow_and_area[1];
}

}  // namespace finflow::solver
