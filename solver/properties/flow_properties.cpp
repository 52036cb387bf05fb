#include "solver/properties/flow_properties.hpp"

#include <utility>

namespace finflow::solver {

FlowProperties::Level::Level(mesh::FlowGrid& flow_grid) : grid(&flow_grid) {
  const Layout& layout = grid->partition.layout();
  mesh::FlowMetrics& metrics = grid->metrics;
  for (Field<float>* field :
       {&theta, &volume, &wall_viscosity, &metrics.viscosity_ratio, &metrics.kinematic_ratio})
    *field = Field<float>(layout);
  metrics.mass_area = mesh::make_face_field<float>(layout);
  for (const Axis axis : all_axes)
    constant_wall[axis] = std::exchange(metrics.friction[axis].wall, Field<float>(layout));
  std::fill_n(theta.plane(-Layout::ghost_planes), layout.stored_values(), 1.0F);
}

FlowProperties::FlowProperties(std::vector<mesh::FlowGrid>& grids, const PropertyTable& table)
    : table_(table),
      as_fluid_(grids.front().partition.layout()),
      as_solid_(grids.front().partition.layout()) {
  levels_.reserve(grids.size());
  for (mesh::FlowGrid& grid : grids) set_level(levels_.emplace_back(grid), nullptr);
  for (std::size_t depth = 1; depth < grids.size(); ++depth) {
    levels_[depth].finer_cells = Field<float>(grids[depth].partition.layout());
    to_coarser_.emplace_back(grids[depth - 1], grids[depth], mesh::centred, Transfer::Kind::sum_volumes)
        .apply(levels_[depth - 1].theta, levels_[depth].finer_cells);
  }
}

void FlowProperties::set_cells(Level& level) const {
  const Layout& layout = level.grid->partition.layout();
  for_each_plane(layout, -1, layout.size[X] + 2, [&](int i) {
    const float* theta = level.theta.plane(i);
    for_each_value(layout.plane, [=, &table = table_, volume = level.volume.plane(i),
                                  viscosity = level.grid->metrics.viscosity_ratio.plane(i),
                                  kinematic = level.grid->metrics.kinematic_ratio.plane(i)](int n) {
      volume[n] = table.volume(theta[n]);
      viscosity[n] = table.viscosity(theta[n]);
      kinematic[n] = volume[n] * viscosity[n];
    });
    if (i < 0 || i > layout.size[X]) return;
    // Walls draw theta down, so the lowest neighbour stands for the wall.
    const int rows = layout.size[Z] - layout.lowest_row();
    for (int k = 0; k < rows; ++k) {
      const Index down = k > 0 || layout.periodic_z() ? layout.row : 0;
      const Index up = k + 1 < rows || layout.periodic_z() ? layout.row : 0;
      for_each_value(layout.row, [=, &table = table_, next = layout.plane, own = theta + layout.row_start(k),
                                  near_wall = level.wall_viscosity.plane(i) + layout.row_start(k)](Index n) {
        using mesh::smaller;
        const float lowest =
            smaller(smaller(smaller(own[n - 1], own[n + 1]), smaller(own[n - down], own[n + up])),
                    smaller(own[n - next], own[n + next]));
        near_wall[n] = table.viscosity((own[n] + smaller(lowest, own[n])) / 2);
      });
    }
  });
}

void FlowProperties::set_faces(Level& level, Axis component, int i, double* velocity) {
  const Partition& partition = level.grid->partition;
  const Layout& layout = partition.layout();
  mesh::FlowMetrics& metrics = level.grid->metrics;
  const Index next = layout.stride(component);
  const float* open = metrics.open_area[component].plane(i);
  float* mass_area = metrics.mass_area[component].plane(i);
  // The inlet has the density of the ghost before it.
  const auto new_area = [=, volume = level.volume.plane(i),
                         ahead = i < 0 && partition.holds_inlet() ? 0 : next](Index n) {
    return 2 * open[n] / mesh::larger(volume[n] + volume[n + ahead], 1e-6F);
  };
  if (velocity != nullptr) {
    for_each_value(layout.plane, [=](Index n) {
      const double ratio = double{mass_area[n]} / mesh::larger(new_area(n), 1e-30F);
      velocity[n] *= open[n] > 0 ? ratio : 1;
    });
  }
  for_each_value(layout.plane, [=](Index n) { mass_area[n] = new_area(n); });

  for_each_value(layout.plane, [=, wall = metrics.friction[component].wall.plane(i),
                                constant = level.constant_wall[component].plane(i),
                                near_wall = level.wall_viscosity.plane(i)](Index n) {
    const float scaled = constant[n] * (near_wall[n] + near_wall[n + next]) / 2;
    wall[n] = constant[n] >= 0 ? scaled : mesh::no_unknown;
  });
}

void FlowProperties::set_level(Level& level, FaceField<double>* velocity) const {
  const Partition& partition = level.grid->partition;
  const Layout& layout = partition.layout();
  const int planes = layout.size[X];
  partition.exchange(level.theta, 2);
  for (int ghost = 0; ghost < 2 && partition.holds_outlet(); ++ghost)
    std::copy_n(level.theta.plane(planes - 1), layout.plane, level.theta.plane(planes + ghost));
  set_cells(level);
  for_each_plane(layout, -1, planes + 1, [&](int i) {
    for (const Axis axis : all_axes)
      set_faces(level, axis, i,
                velocity != nullptr && i >= 0 && i < planes ? (*velocity)[axis].plane(i) : nullptr);
  });
}

void FlowProperties::follow_on_finest(const Temperature& temperature, FaceField<double>* velocity) {
  const Partition& partition = levels_.front().grid->partition;
  const Layout& layout = partition.layout();
  const std::vector<float> owned = mesh::owned_places(layout);
  for_each_plane(layout, [&](int i) {
    // Cells that are not solved for hold zero, and are part of the wall.
    for_each_value(layout.plane, [theta = levels_.front().theta.plane(i), solved = temperature.theta.plane(i),
                                  wall = temperature.walls[i + 1], inside = owned.data()](int n) {
      const auto value = static_cast<float>(solved[n] == 0 ? wall : solved[n]);
      theta[n] = inside[n] > 0 ? value : 1.0F;
    });
  });
  set_level(levels_.front(), velocity);
}

void FlowProperties::follow(const Temperature& temperature, FaceField<double>* velocity) {
  follow_on_finest(temperature, velocity);
  for (std::size_t depth = 1; depth < levels_.size(); ++depth) {
    Level& level = levels_[depth];
    to_coarser_[depth - 1].apply(levels_[depth - 1].theta, level.theta);
    pointwise(level.grid->partition.layout(), std::tie(level.theta, level.finer_cells),
              [](float& theta, float count) {
                const float mean = theta / mesh::larger(count, 1.0F);
                theta = count > 0 ? mean : 1.0F;
              });
    set_level(level, nullptr);
  }
}

void FlowProperties::scale_conduction(const mesh::Conductances& constant, const Field<float>& fluid_cells,
                                      const std::vector<double>& wall_thetas, FaceField<float>& links,
                                      Field<float>& walls) {
  const Layout& layout = levels_.front().grid->partition.layout();
  pointwise(layout, -1, layout.size[X] + 1, std::tie(levels_.front().theta, as_fluid_, as_solid_),
            [&table = table_](float theta, float& fluid, float& solid) {
              fluid = table.fluid_conduction(theta);
              solid = table.solid_conduction(theta);
            });
  for_each_plane(layout, -1, layout.size[X], [&](int i) {
    const float* is_fluid = fluid_cells.plane(i);
    const float* fluid = as_fluid_.plane(i);
    const float* solid = as_solid_.plane(i);
    for (const Axis axis : all_axes) {
      for_each_value(layout.plane, [=, link = links[axis].plane(i), next = layout.stride(axis),
                                    given = constant.link[axis].plane(i)](Index n) {
        const float in_fluid = fluid[n] + fluid[n + next];
        const float in_solid = solid[n] + solid[n + next];
        link[n] = given[n] * (is_fluid[n] + is_fluid[n + next] > 0 ? in_fluid : in_solid) / 2;
      });
    }
    const auto wall = static_cast<float>(wall_thetas[i + 1]);
    for_each_value(layout.plane, [=, sink = walls.plane(i), given = constant.wall.plane(i),
                                  fluid_at_wall = table_.fluid_conduction(wall),
                                  solid_at_wall = table_.solid_conduction(wall)](int n) {
      const float in_fluid = fluid[n] + fluid_at_wall;
      const float in_solid = solid[n] + solid_at_wall;
      const float scaled = given[n] * (is_fluid[n] > 0 ? in_fluid : in_solid) / 2;
      sink[n] = given[n] >= 0 ? scaled : mesh::no_unknown;
    });
  });
}

}  // namespace finflow::solver
