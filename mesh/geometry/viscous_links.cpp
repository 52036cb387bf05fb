#include "mesh/geometry/metrics.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {

void find_viscous_links(const FlowMetrics& metrics, const Layout& layout, Axis component, int i,
                        FaceField<float>& links) {
  const Friction& friction = metrics.friction[component];
  const auto columns = [&](Axis axis) {
    return &friction.column_links[axis][layout.in_columns(i, -layout.ghost_columns)];
  };
  for (int k = layout.lowest_row(); k < layout.size[Z]; ++k) {
    const auto row = [&](auto& field) { return field.plane(i) + layout.row_start(k); };
    for_each_in_row(layout.row,
                    [x = row(links[X]), y = row(links[Y]), z = row(links[Z]), factors = row(friction.factors),
                     x_column = columns(X), y_column = columns(Y), z_column = columns(Z),
                     x_layer = friction.layer_links[X][k + 1], y_layer = friction.layer_links[Y][k + 1],
                     z_layer = friction.layer_links[Z][k + 1]](Index j) {
                      x[j] = x_column[j] * x_layer * factors[j].linked(X);
                      y[j] = y_column[j] * y_layer * factors[j].linked(Y);
                      z[j] = z_column[j] * z_layer * factors[j].linked(Z);
                    });
  }
  if (metrics.viscosity_ratio.empty()) return;
  const Index next = layout.stride(component);
  for (const Axis axis : all_axes) {
    // A link along the component crosses one cell. Any other crosses an edge of four.
    const Index first = axis == component ? next : 0;
    const Index side = axis == component ? 0 : layout.stride(axis);
    for_each_value(layout.plane, [=, link = links[axis].plane(i),
                                  ratio = metrics.viscosity_ratio.plane(i)](Index n) {
      link[n] *= (ratio[n + first] + ratio[n + next] + ratio[n + first + side] + ratio[n + next + side]) / 4;
    });
  }
}

}  // namespace finflow::mesh
