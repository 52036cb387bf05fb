#include "solver/properties/variable_conduction.hpp"

#include "mesh/geometry/materials.hpp"

namespace finflow::solver {

VariableConduction::VariableConduction(const mesh::Domain& domain, const Partition& partition,
                                       const PropertyTable& table, const mesh::Conductances& constant)
    : layout_(partition.layout()),
      table_(table),
      constant_{mesh::make_face_field<float>(layout_), Field<float>(layout_), {}},
      is_fluid_(layout_),
      as_fluid_(layout_),
      as_solid_(layout_) {
  for_each_plane(layout_, -1, layout_.size[X], [&](int i) {
    for (const Axis axis : all_axes)
      std::copy_n(constant.link[axis].plane(i), layout_.plane, constant_.link[axis].plane(i));
    std::copy_n(constant.wall.plane(i), layout_.plane, constant_.wall.plane(i));
  });
  const mesh::Box& owned = partition.owned();
  const mesh::Materials materials(domain, owned);
  mesh::for_each_cell(layout_, [&](int i, int j, int k) {
    is_fluid_[layout_.at(i, j, k)] = materials.fluid({owned.begin[X] + i, owned.begin[Y] + j, k}) ? 1 : 0;
  });
  partition.exchange(is_fluid_);
}

void VariableConduction::apply(const Field<float>& theta, const std::vector<double>& wall_thetas,
                               Stencil& stencil) {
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
      for_each_value(layout_.plane, [=, link = stencil.link[axis].plane(i), next = layout_.stride(axis),
                                     constant = constant_.link[axis].plane(i)](Index n) {
        const float in_fluid = fluid[n] + fluid[n + next];
        const float in_solid = solid[n] + solid[n + next];
        link[n] = constant[n] * (is_fluid[n] + is_fluid[n + next] > 0 ? in_fluid : in_solid) / 2;
      });
    }
    const auto wall = static_cast<float>(wall_thetas[i + 1]);
    for_each_value(layout_.plane, [=, sink = stencil.sink.plane(i), constant = constant_.wall.plane(i),
                                   fluid_at_wall = table_.fluid_conduction(wall),
                                   solid_at_wall = table_.solid_conduction(wall)](int n) {
      const float in_fluid = fluid[n] + fluid_at_wall;
      const float in_solid = solid[n] + solid_at_wall;
      const float scaled = constant[n] * (is_fluid[n] > 0 ? in_fluid : in_solid) / 2;
      sink[n] = constant[n] >= 0 ? scaled : mesh::no_unknown;
    });
  });
}

}  // namespace finflow::solver
