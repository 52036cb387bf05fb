#include "mesh/geometry/control_volumes.hpp"

namespace finflow::mesh {

ControlVolumes::ControlVolumes(const Domain& domain, const Box& owned, int location)
    : domain_(domain),
      location_(location),
      box_{{owned.begin[X] - 1, owned.begin[Y] - 1, -1},
           {owned.end[X] + 2, owned.end[Y] + 2, owned.end[Z] + 2}},
      strides_{Index{box_.size(Y)} * box_.size(Z), box_.size(Z)},
      plane_(domain_cuts(domain, owned, location == Z ? centred : location)),
      flags_(box_.cells()) {
  for (const Axis axis : all_axes) {
    const GridLines& lines = domain.grid[axis];
    const bool staggered = axis == location;
    for (int index = box_.begin[axis]; index < box_.end[axis]; ++index) {
      const bool linked = lines.contains(index + 1, staggered || axis == X ? 0 : 1);
      widths_[axis].push_back(lines.volume_width(index, staggered));
      inverse_gaps_[axis].push_back(linked ? 1 / lines.node_gap(index, staggered) : 0);
      if (axis == X)
        tilts_.push_back(domain.shear ? 1 + domain.shear->mean_slope(lines, index, staggered, 2) : 1);
    }
  }
}

std::vector<float> ControlVolumes::diagonal_links(const Layout& layout,
                                                  const std::function<double(double)>& coefficient) const {
  if (!domain_.shear) return {};
  const GridLines& x = domain_.grid[X];
  const bool staggered = location_ == X;
  std::vector<double> along;
  for (int i = box_.begin[X]; i < box_.end[X]; ++i) {
    along.push_back(coefficient(x.volume_end(i, staggered)) *
                    domain_.shear->mean_slope(x, staggered ? i + 1 : i, !staggered, 1));
  }
  std::vector<float> links(layout.stored_columns());
  for_each_column(layout, [&](const Counts& node, Index place) {
    const double open = std::min(cut(node).open, cut(shifted(node, X, 1)).open);
    links[place] = static_cast<float>(along[node[X] - box_.begin[X]] * open * width(node, Y) / 2);
  });
  return links;
}

}  // namespace finflow::mesh
