#include "solver/flow/flow_rate.hpp"

namespace finflow::solver {

FlowRate::FlowRate(const mesh::FlowGrid& grid, const FlowProblem& problem)
    : grid_(grid),
      density_(problem.density),
      given_(problem.density * problem.inlet_velocity({}) * grid.grid[Y].length() * grid.grid[Z].length()),
      wanted_(grid.grid[X].cells(), given_),
      owned_(mesh::owned_places(grid.partition.layout())) {}

template <class Value>
double FlowRate::through(int i, const Field<Value>& velocity) const {
  return density_ *
         sum_over_values(grid_.partition.layout().plane,
                         [owned = owned_.data(), area = grid_.metrics.open_area[X].plane(i),
                          speed = velocity.plane(i)](int n) { return owned[n] * area[n] * speed[n]; });
}

std::vector<double> FlowRate::flows(const Field<double>& velocity) const {
  return plane_totals(grid_.partition, [&](int i) { return through(i, velocity); });
}

void FlowRate::follow(const FlowRate& fine, const Field<double>& fine_velocity,
                      const Field<double>& velocity) {
  const std::vector<double> fine_flows = fine.flows(fine_velocity);
  wanted_ = flows(velocity);
  int fine_plane = 0;
  for (int plane = 0; plane < std::ssize(wanted_); ++plane) {
    while (fine.grid_.grid[X].centre(fine_plane + 1) < grid_.grid[X].upper(plane)) ++fine_plane;
    wanted_[plane] += fine.wanted_[fine_plane] - fine_flows[fine_plane];
  }
}

std::vector<double> FlowRate::pressure_falls(const Field<double>& velocity, const Field<float>& change,
                                             const Field<float>& response) const {
  std::vector<double> falls =
      plane_totals(grid_.partition, [&](int i) { return through(i, velocity) + through(i, change); });
  const std::vector<double> responses = plane_totals(grid_.partition, [&](int i) {
    return sum_over_values(grid_.partition.layout().plane, [owned = owned_.data(), link = response.plane(i)](
                                                               int n) { return owned[n] * link[n]; });
  });
  for (std::size_t plane = 0; plane < falls.size(); ++plane)
    falls[plane] = (wanted_[plane] - falls[plane]) / responses[plane];
  return falls;
}

}  // namespace finflow::solver
