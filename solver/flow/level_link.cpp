#include "solver/flow/level_link.hpp"

#include <algorithm>

namespace finflow::solver {
namespace {

// Below it, the coarse cells round a fine one are too closed to give it a pressure.
constexpr float least_coarse_weight = 1e-2F;

}  // namespace

SliverWeights::SliverWeights(const mesh::FlowGrid& grid) : grid_(grid) {
  const auto inverse = [](double width) { return static_cast<float>(1 / width); };
  inverse_size_ = {
      by_cell_widths(grid.grid, grid.partition, [&](double y, double z) { return inverse(y) * inverse(z); }),
      by_cell_widths(grid.grid, grid.partition, [&](double, double z) { return inverse(z); }),
      by_cell_widths(grid.grid, grid.partition, [&](double y, double) { return inverse(y); })};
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

LevelLink::LevelLink(FlowLevel& fine, FlowLevel& coarse)
    : fine_(fine),
      coarse_(coarse),
      fine_slivers_(fine.grid()),
      coarse_slivers_(coarse.grid()),
      coarse_weight_(coarse_slivers_.of_cells()),
      restricted_(mesh::make_face_field<float>(coarse.grid().partition.layout())),
      source_(coarse.grid().partition.layout()) {
  for (int location = 0; location <= mesh::centred; ++location) {
    sum_faces_.emplace_back(fine.grid(), coarse.grid(), location, Transfer::Kind::sum_faces);
    sum_volumes_.emplace_back(fine.grid(), coarse.grid(), location, Transfer::Kind::sum_volumes);
    interpolate_.emplace_back(fine.grid(), coarse.grid(), location, Transfer::Kind::interpolate);
  }
  find_hidden_cells();
}

void LevelLink::find_hidden_cells() {
  const Layout& layout = fine_.grid().partition.layout();
  const Field<float>& upper_area = fine_.grid().metrics.open_area[Z];
  Field<float> weights(layout);
  interpolate_[mesh::centred].apply(coarse_weight_, weights);
  const auto add_if_hidden = [&](int i, int j, int k) {
    if (weights[layout.at(i, j, k)] >= least_coarse_weight) return;
    for (const int way : {1, -1}) {
      for (int other = k + way; other >= 0 && other < layout.size[Z]; other += way) {
        if (!(upper_area[layout.at(i, j, std::min(other, other - way))] > 0)) break;
        if (weights[layout.at(i, j, other)] < least_coarse_weight) continue;
        hidden_cells_.emplace_back(layout.at(i, j, k), layout.at(i, j, other));
        return;
      }
    }
  };
  for (int i = 0; i < layout.size[X]; ++i) {
    for (int k = 0; k < layout.size[Z]; ++k) {
      for (int j = 0; j < layout.size[Y]; ++j) add_if_hidden(i, j, k);
    }
  }
}

void LevelLink::restrict_velocity(Axis axis) {
  const Layout& layout = coarse_.grid().partition.layout();
  const Field<float>& fine_area = fine_.grid().metrics.open_area[axis];
  // No linear system or step is in hand, so their memory can hold the fluxes and the areas.
  compute_flux(fine_.grid().partition.layout(), 1, fine_area, fine_.state().velocity[axis], fine_.rhs());
  sum_faces_[axis].apply(fine_.rhs(), coarse_.rhs());
  sum_faces_[axis].apply(fine_area, coarse_.step().cells);
  pointwise(layout,
            std::tie(coarse_.state().velocity[axis], coarse_.rhs(), coarse_.step().cells,
                     coarse_.grid().metrics.open_area[axis]),
            [](double& velocity, float flux, float area, float open) {
              const float mean = flux / area;
              velocity = mesh::smaller(area, open) > 0 ? mean : 0.0F;
            });
}

void LevelLink::reset() {
  const Layout& layout = coarse_.grid().partition.layout();
  if (!coarse_.source.cells.empty()) std::swap(coarse_.source, source_);
  restricted_ = mesh::make_face_field<float>(layout);
  if (coarse_.flow_rate) coarse_.flow_rate->reset();
}

void LevelLink::restrict_to_coarse() {
  const Layout& layout = coarse_.grid().partition.layout();
  for (const Axis axis : all_axes) restrict_velocity(axis);
  // The equations are linear in pressure, so the coarse level need only find its change.
  mesh::clear(layout, coarse_.state().pressure);
  coarse_.state().drop = 0;
  coarse_.update_ghosts(coarse_.approximates_ghosts ? Ghosts::rounded : Ghosts::exact);
  if (coarse_.flow_rate && fine_.flow_rate)
    coarse_.flow_rate->follow(*fine_.flow_rate, fine_.state().velocity[X], coarse_.state().velocity[X]);
  for (const Axis axis : all_axes)
    pointwise(layout, -1, layout.size[X] + 1, std::tie(restricted_[axis], coarse_.state().velocity[axis]),
              [](float& kept, double velocity) { kept = static_cast<float>(velocity); });

  if (!coarse_.source.cells.empty()) std::swap(coarse_.source, source_);
  const FlowVector& coarse_residuals = coarse_.find_residuals();
  FlowVector& fine_residuals = fine_.find_residuals();
  for (const Axis axis : all_axes) fine_slivers_.weigh_faces(axis, fine_residuals.faces[axis]);
  fine_.grid().partition.exchange({fine_residuals.faces[X], fine_residuals.faces[Y]});
  const auto set_source = [&](int location, const Field<float>& fine_residual,
                              const Field<float>& coarse_residual, Field<float>& source) {
    sum_volumes_[location].apply(fine_residual, source);
    if (location != mesh::centred) coarse_slivers_.weigh_faces(all_axes[location], source);
    pointwise(layout, std::tie(source, coarse_residual), [](float& sum, float own) { sum -= own; });
  };
  for (const Axis axis : all_axes)
    set_source(axis, fine_residuals.faces[axis], coarse_residuals.faces[axis], source_.faces[axis]);
  set_source(mesh::centred, fine_residuals.cells, coarse_residuals.cells, source_.cells);
  std::swap(coarse_.source, source_);
}

void LevelLink::prolong_to_fine() {
  const Layout& coarse = coarse_.grid().partition.layout();
  const Layout& fine = fine_.grid().partition.layout();
  FlowVector& change = coarse_.step();
  pointwise(coarse, -1, coarse.size[X] + 1, std::tie(change.cells, coarse_.state().pressure, coarse_weight_),
            [](float& step, double pressure, float weight) { step = weight * static_cast<float>(pressure); });
  for (const Axis axis : all_axes) {
    pointwise(coarse, -1, coarse.size[X] + 1,
              std::tie(change.faces[axis], coarse_.state().velocity[axis], restricted_[axis]),
              [](float& step, double now, float start) { step = static_cast<float>(now - start); });
    interpolate_[axis].apply(change.faces[axis], fine_.step().faces[axis]);
    fine_slivers_.weigh_faces(axis, fine_.step().faces[axis]);
  }
  interpolate_[mesh::centred].apply(change.cells, fine_.step().cells);
  interpolate_[mesh::centred].apply(coarse_weight_, fine_.rhs());
  pointwise(fine, std::tie(fine_.step().cells, fine_.rhs()),
            [](float& step, float weight) { step /= mesh::larger(weight, least_coarse_weight); });
  for (const auto& [hidden, seen] : hidden_cells_) fine_.step().cells[hidden] = fine_.step().cells[seen];
  fine_.step().drop = coarse_.state().drop;
  fine_.take_step();
  // The solvers take the ghost planes beyond the domain to be zero.
  for (Field<float>& component : change.faces) {
    for (const int i : {-1, coarse.size[X]}) std::fill_n(component.plane(i), coarse.plane, 0.0F);
  }
}

}  // namespace finflow::solver
