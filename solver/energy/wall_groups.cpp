#include "solver/energy/wall_groups.hpp"

namespace finflow::solver {

// Sums work(i) over the planes of each group.
template <class Work>
std::vector<double> WallGroups::group_totals(const Work& work) const {
  const std::vector<double> by_plane = plane_totals(partition_, work);
  std::vector<double> totals(groups_.size());
  for (int plane = 0; plane < x_.cells(); ++plane)
    totals[&group_at(plane) - groups_.data()] += by_plane[plane];
  return totals;
}

WallGroups::WallGroups(const Grid& grid, const Partition& partition, const std::vector<WallGroup>& groups,
                       const EnergyEquation& equation, double capacity_rate, Scale scale,
                       const Field<double>& theta)
    : x_(grid[X]), partition_(partition), equation_(equation), scale_(std::move(scale)) {
  for (const WallGroup& group : groups) groups_.push_back({group, group.conductance});
  const int count = partition.layout().plane;
  const std::vector<double> sinks = group_totals([&](int i) {
    return sum_over_values(
        count, [sink = equation.wall().plane(i)](int n) { return double{positive_part(sink[n])}; });
  });
  const std::vector<double> drawn = group_totals([&](int i) {
    return sum_over_values(count, [sink = equation.wall().plane(i), value = theta.plane(i)](int n) {
      return positive_part(sink[n]) * value[n];
    });
  });
  // Conductivity times volume [W m2/K].
  const std::vector<double> conduction = group_totals([&](int i) {
    const double gap = x_.node_gap(partition.owned().begin[X] + i, false);
    return gap * gap *
           sum_over_values(
               count, [link = equation.stencil().link[X].plane(i), sink = equation.wall().plane(i)](int n) {
                 return sink[n] >= 0 ? link[n] : 0.0F;
               });
  });
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    Group& group = groups_[g];
    group.stiffness = capacity_rate + 2 * conduction[g] / (group.extent.length() * group.extent.length());
    group.value = drawn[g] / (sinks[g] + group.conductance) / scale_of(group);
  }
}

double WallGroups::scale_of(const Group& group, double shift) const {
  return scale_((group.extent.begin + group.extent.end) / 2 + shift);
}

// That of a plane of the grid, or the nearest.
const WallGroups::Group& WallGroups::group_at(int plane) const {
  return *std::partition_point(groups_.begin(), groups_.end() - 1,
                               [&](const Group& group) { return group.extent.end < x_.centre(plane); });
}

void WallGroups::set_inertia(const std::vector<double>& of_planes) {
  const std::vector<double> totals = group_totals([&](int i) { return of_planes[i]; });
  for (std::size_t g = 0; g < groups_.size(); ++g) groups_[g].inertia = totals[g];
}

// The heat into a group's walls is a small difference of large terms, and far off until the cells beside them
// balance. Adding the cells' residuals leaves the net inflow into its planes, which is steady.
void WallGroups::plan_steps(const Field<double>& theta, Field<float>& residuals) {
  const int count = partition_.layout().plane;
  const std::vector<double> taken = group_totals([&](int i) {
    return equation_.into_walls(theta, i) +
           sum_over_values(count, [residual = residuals.plane(i)](int n) { return double{residual[n]}; });
  });
  for (std::size_t g = 0; g < groups_.size(); ++g) {
    Group& group = groups_[g];
    group.step = (taken[g] / scale_of(group) - group.conductance * group.value) /
                 (group.conductance + group.stiffness + group.inertia);
  }
  for_each_plane(partition_.layout(), [&](int i) {
    const Group& group = group_at(partition_.owned().begin[X] + i);
    for_each_value(count, [residual = residuals.plane(i), sink = equation_.wall().plane(i),
                           rise = static_cast<float>(group.step * scale_of(group))](int n) {
      residual[n] += positive_part(sink[n]) * rise;
    });
  });
}

void WallGroups::take_steps(double growth) {
  for (Group& group : groups_) {
    group.step = (group.value + group.step) / growth - group.value;
    group.value += group.step;
  }
}

void WallGroups::expand(std::vector<double>& wall_thetas) const {
  for (int i = -1; i < partition_.layout().size[X]; ++i) {
    const int plane = partition_.owned().begin[X] + i;
    const Group& group = group_at(x_.inside(plane));
    wall_thetas[i + 1] = group.value * scale_of(group, plane < 0 ? -x_.length() : 0);
  }
}

std::vector<double> WallGroups::thetas() const {
  std::vector<double> values;
  values.reserve(groups_.size());
  for (const Group& group : groups_) values.push_back(group.value * scale_of(group));
  return values;
}

double WallGroups::passed_on() const {
  double heat = 0;
  for (const Group& group : groups_) heat += group.conductance * group.value * scale_of(group);
  return heat;
}

std::vector<Anderson::Scalar> WallGroups::unknowns() {
  std::vector<Anderson::Scalar> scalars;
  scalars.reserve(groups_.size());
  for (Group& group : groups_) scalars.push_back({&group.value, &group.step});
  return scalars;
}

}  // namespace finflow::solver
