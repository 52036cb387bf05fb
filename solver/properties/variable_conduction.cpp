#include "solver/properties/variable_conduction.hpp"

namespace finflow::solver {

VariableConduction::VariableConduction(const Layout& layout, const PropertyTable& table,
                                       Field<float> is_fluid)
    : layout_(layout), table_(table), is_fluid_(std::move(is_fluid)), as_fluid_(layout), as_solid_(layout) {}

void VariableConduction::apply(const mesh::Conductances& constant, const Field<float>& theta,
                               const std::vector<double>& wall_thetas, FaceField<float>& links,
                               Field<float>& walls) {
  for_each_plane(layout_, -1, layout_.size[X] + 1, [&](int i) {
    for_each_value(layout_.plane, [&table = table_, value = theta.plane(i), fluid = as_fluid_.plane(i),
                                   solid = as_solid_.plane(i)](int n) {
      fluid[n] = table.fluid_conduction(value[n]);
      solid[n] = table.solid_conduction(value[n]);
    });
  });
  for_each_plane(layout_, -1, layout_.size[X], [&](int i) {
    const float* is_fluid = is_fluid_.plane(i);
    const float* fluid = as_fluid_.plane(i);
    const float* solid = as_solid_.plane(i);
    for (const Axis axis : all_axes) {
      for_each_value(layout_.plane, [=, link = links[axis].plane(i), next = layout_.stride(axis),
                                     given = constant.link[axis].plane(i)](Index n) {
        const float in_fluid = fluid[n] + fluid[n + next];
        const float in_solid = solid[n] + solid[n + next];
        link[n] = given[n] * (is_fluid[n] + is_fluid[n + next] > 0 ? in_fluid : in_solid) / 2;
      });
    }
    const auto wall = static_cast<float>(wall_thetas[i + 1]);
    for_each_value(layout_.plane, [=, sink = walls.plane(i), given = constant.wall.plane(i),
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
