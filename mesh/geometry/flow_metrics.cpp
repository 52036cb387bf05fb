#include "mesh/geometry/materials.hpp"
#include "mesh/geometry/metrics.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

// The control volumes of one velocity component.
class VelocityVolumes {
 public:
  VelocityVolumes(const Domain& domain, const Materials& materials, const Box& owned, int component)
      : grid_(domain.grid),
        materials_(materials),
        cuts_(domain_cuts(domain, owned, component == Z ? centred : component)),
        component_(component),
        second_order_(domain.walls == WallModel::cut_cells) {}

  [[nodiscard]] const Columns<Cut>& cuts() const { return cuts_; }

  // Whether the face carries a velocity, solved for or given at the inlet.
  [[nodiscard]] bool open(const Counts& node) const {
    for (const Axis axis : all_axes) {
      const int first = axis == X && component_ == X ? -1 : 0;
      const int last = grid_[axis].cells() - (axis != X && axis == component_ ? 1 : 0);
      if (node[axis] < first || node[axis] >= last) return false;
    }
    return cut(node).open > 0 && materials_.fluid(node) && materials_.fluid(shifted(node, component_, 1));
  }

  [[nodiscard]] double open_area(const Counts& node) const {
    return open(node) ? cut(node).open * section(node, component_) : 0;
  }

  // Area over distance to the next node [m], be that open or not; zero across the sides and the outlet.
  [[nodiscard]] double reach(const Counts& node, int axis) const {
    const bool staggered = axis == component_;
    const int first = staggered || axis == X ? -1 : 0;
    if (node[axis] < first || node[axis] >= grid_[axis].cells() - 1) return 0;
    const double share = axis == Z ? cut(node).open : cut(node).link[axis];
    return share * section(node, axis) / grid_[axis].node_gap(node[axis], staggered);
  }

  // v and w are zero at the inlet, and a link to the ghost there says so.
  [[nodiscard]] bool linkable(const Counts& node) const { return open(node) || node[X] == -1; }

  struct Walls {
    double conductance;  // [m], gains included
    double gain_in_plane;
    double gain_along_z;
  };

  [[nodiscard]] Walls walls(const Counts& node) const {
    std::array<double, 3> wall{};
    std::array<double, 3> gain{1, 1, 1};
    for (const Axis axis : all_axes) {
      const GridLines& lines = grid_[axis];
      const double width = lines.width(node[axis]);
      double three_widths = width;
      bool walled = false;
      for (const int side : {-1, 1}) {
        const Counts next = shifted(node, axis, side);
        const double solid = linkable(next) || axis == component_ ? 0 : solid_share(next);
        if (!linkable(next)) {
          // A solid neighbour's wall is half a cell away; a closed face beside fluid is a whole node away.
          const double gap = lines.node_gap(std::min(node[axis], next[axis]), axis == component_);
          wall[axis] += reach(side > 0 ? node : next, axis) * (1 - solid + solid * gap / (width / 2));
        }
        walled = walled || solid > 0;
        three_widths += (1 - solid) * lines.width(std::clamp(next[axis], 0, lines.cells() - 1));
      }
      // Exact for cell means of a parabola. Across the fins that is the developed profile, so all cells get
      // it.
      if (second_order_ && axis != component_ && (walled || axis == Z)) gain[axis] = 3 * width / three_widths;
    }
    const double in_plane = std::min(2.0, gain[X] * gain[Y] * cut(node).gain);
    const double tubes = cut(node).wall * grid_[Z].volume_width(node[Z], component_ == Z);
    return {in_plane * (wall[X] + wall[Y] + tubes) + gain[Z] * wall[Z], in_plane, gain[Z]};
  }

 private:
  [[nodiscard]] const Cut& cut(const Counts& node) const { return cuts_(node[X], node[Y]); }

  // Uncut area of the control volume normal to an axis [m2].
  [[nodiscard]] double section(const Counts& node, int normal) const {
    const int first = (normal + 1) % 3;
    const int second = (normal + 2) % 3;
    return grid_[first].volume_width(node[first], first == component_) *
           grid_[second].volume_width(node[second], second == component_);
  }

  // Of the two half cells that make up a control volume.
  [[nodiscard]] double solid_share(const Counts& node) const {
    const GridLines& lines = grid_[component_];
    const double lower = lines.width(node[component_]);
    const double upper = lines.width(node[component_] + 1);
    return ((materials_.fluid(node) ? 0 : lower) +
            (materials_.fluid(shifted(node, component_, 1)) ? 0 : upper)) /
           (lower + upper);
  }

  const Grid& grid_;
  const Materials& materials_;
  Columns<Cut> cuts_;
  int component_;
  bool second_order_;
};

}  // namespace

FlowMetrics flow_metrics(const Domain& domain, const Partition& partition,
                         const std::function<double(double)>& viscosity) {
  const Layout& layout = partition.layout();
  const Box& owned = partition.owned();
  const Materials materials(domain, owned);
  FlowMetrics metrics{make_face_field<float>(layout), {}};
  for (const Axis component : all_axes) {
    const VelocityVolumes volumes(domain, materials, owned, component);
    Friction& friction = metrics.friction[component];
    friction = {
        {make_face_field<float>(layout), Field<float>(layout),
         wall_faces(domain.grid, domain.tubes, owned, component == Z ? centred : component, volumes.cuts())},
        Field<float>(layout),
        Field<float>(layout)};
    for_each_plane(layout, -1, layout.size[X] + 1, [&](int i) {
      const double at_node = viscosity(domain.grid[X].node(owned.begin[X] + i, component == X));
      const double at_end = viscosity(domain.grid[X].volume_end(owned.begin[X] + i, component == X));
      std::fill_n(friction.wall.plane(i), layout.plane, no_unknown);
      for (int k = 0; k < layout.size[Z]; ++k) {
        for (int j = -1; j <= layout.size[Y]; ++j) {
          const Counts node{owned.begin[X] + i, owned.begin[Y] + j, k};
          if (!volumes.linkable(node)) continue;
          const Index place = layout.at(i, j, k);
          metrics.open_area[component][place] = static_cast<float>(volumes.open_area(node));
          for (const Axis axis : all_axes) {
            if (!volumes.open(shifted(node, axis, 1))) continue;
            friction.link[axis][place] =
                static_cast<float>((axis == X ? at_end : at_node) * volumes.reach(node, axis));
          }
          if (i < 0 || i == layout.size[X] || j < 0 || j == layout.size[Y]) continue;
          const VelocityVolumes::Walls walls = volumes.walls(node);
          friction.wall[place] = static_cast<float>(at_node * walls.conductance);
          friction.gain_in_plane[place] = static_cast<float>(walls.gain_in_plane);
          friction.gain_along_z[place] = static_cast<float>(walls.gain_along_z);
        }
      }
    });
  }
  if (partition.holds_outlet()) {
    // The half control volume at the outlet passes on what enters it.
    Field<float>& area = metrics.open_area[X];
    std::copy_n(area.plane(layout.size[X] - 1), layout.plane, area.plane(layout.size[X]));
  }
  return metrics;
}

}  // namespace finflow::mesh
