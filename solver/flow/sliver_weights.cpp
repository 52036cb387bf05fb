#include "solver/flow/sliver_weights.hpp"

namespace finflow::solver {

SliverWeights::SliverWeights(const mesh::FlowGrid& grid) : grid_(grid) {
  const Layout& layout = grid.partition.layout();
  inverse_size_.fill(std::vector<float>(layout.plane));
  for (int k = 0; k < layout.size[Z]; ++k) {
    for (int j = 0; j < layout.size[Y]; ++j) {
      const auto across = static_cast<float>(1 / grid.grid[Y].width(grid.partition.owned().begin[Y] + j));
      const auto up = static_cast<float>(1 / grid.grid[Z].width(k));
      inverse_size_[X][layout.in_plane(j, k)] = across * up;
      inverse_size_[Y][layout.in_plane(j, k)] = up;
      inverse_size_[Z][layout.in_plane(j, k)] = across;
    }
  }
}

float SliverWeights::plane_factor(Axis axis, int i) const {
  return axis == X ? 1 : static_cast<float>(1 / grid_.grid[X].width(grid_.partition.owned().begin[X] + i));
}

void SliverWeights::weigh_faces(Axis axis, Field<float>& values) const {
  constexpr float ordinary_share = 0.5F;
  const Layout& layout = grid_.partition.layout();
  for_each_plane(layout, [&](int i) {
    for_each_value(layout.plane, [value = values.plane(i), area = grid_.metrics.open_area[axis].plane(i),
                                  inverse = inverse_size_[axis].data(),
                                  factor = plane_factor(axis, i) / ordinary_share](int n) {
      value[n] *= mesh::smaller(area[n] * inverse[n] * factor, 1.0F);
    });
  });
}

Field<float> SliverWeights::of_cells() const {
  constexpr float ordinary_share = 0.7F;
  const Layout& layout = grid_.partition.layout();
  Field<float> weights(layout);
  for_each_plane(layout, [&](int i) {
    for_each_value(layout.plane, [weight = weights.plane(i), area = planes_of(grid_.metrics.open_area, i),
                                  x_inverse = inverse_size_[X].data(), y_inverse = inverse_size_[Y].data(),
                                  y_factor = plane_factor(Y, i), plane = layout.plane](Index n) {
      const float mean_share = ((area[X][n] + area[X][n - plane]) * x_inverse[n] +
                                (area[Y][n] + area[Y][n - 1]) * y_inverse[n] * y_factor) /
                               4;
      const float share = mesh::smaller(mean_share / ordinary_share, 1.0F);
      weight[n] = share * share;
    });
  });
  grid_.partition.exchange(weights);
  return weights;
}

}  // namespace finflow::solver
