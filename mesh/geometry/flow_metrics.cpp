#include "mesh/geometry/materials.hpp"
#include "mesh/geometry/metrics.hpp"
#include "mesh/geometry/sheet_offsets.hpp"
#include "mesh/parallel/loops.hpp"

namespace finflow::mesh {
namespace {

// The control volumes of one velocity component.
//
// A sheet is an immersed boundary (Gibou et al. 2002; Luchini et al. 2025): a node inside it is closed, and a
// link that meets it ends there, on a wall at the true distance. A sharp edge that lies between the
// links would not be felt until it touched one, so a node also feels the plane that touches the sheet nearest
// to it.
template <Axis component>
class VelocityVolumes {
 public:
  VelocityVolumes(const Domain& domain, const Materials& materials, const Box& owned)
      : grid_(domain.grid),
        materials_(materials),
        plane_(domain_cuts(domain, owned, component == Z ? centred : component)),
        second_order_(domain.walls == WallModel::cut_cells),
        first_{owned.begin[X] - 1, owned.begin[Y] - 1, -1},
        size_{owned.size(X) + 3, owned.size(Y) + 3, owned.size(Z) + 3},
        open_(static_cast<std::size_t>(size_[X]) * size_[Y] * size_[Z]) {
    if (domain.sheet) offsets_.emplace(*domain.sheet, grid_, owned, component);
    for (const Axis axis : all_axes) {
      if (domain.sheet) sheet_.emplace_back(*domain.sheet, grid_, owned, component, axis);
      for (int index = first_[axis]; index < first_[axis] + size_[axis]; ++index) {
        const bool staggered = axis == component;
        const bool linked = grid_[axis].contains(index + 1, staggered || axis == X ? 0 : 1);
        widths_[axis].push_back(grid_[axis].volume_width(index, staggered));
        inverse_gaps_[axis].push_back(linked ? 1 / grid_[axis].node_gap(index, staggered) : 0);
      }
    }
#pragma omp parallel for
    for (int i = first_[X]; i < first_[X] + size_[X]; ++i) {
      for (int j = first_[Y]; j < first_[Y] + size_[Y]; ++j) {
        for (int k = first_[Z]; k < first_[Z] + size_[Z]; ++k)
          open_[place({i, j, k})] = find_open({i, j, k}) ? 1 : 0;
      }
    }
  }

  [[nodiscard]] const WallFaces& wall_faces() const { return plane_->wall_faces; }

  // Whether the face carries a velocity, solved for or given at the inlet.
  [[nodiscard]] bool open(const Counts& node) const { return open_[place(node)] != 0; }

  [[nodiscard]] double open_area(const Counts& node) const {
    return open(node) ? cut(node).open * section(node, component) : 0;
  }

  // To the next node [m], be that open or not; zero across the sides and the outlet.
  [[nodiscard]] double area_over_distance(const Counts& node, int axis) const {
    const double share = axis == Z ? cut(node).open : cut(node).link[axis];
    return share * section(node, axis) * inverse_gaps_[axis][node[axis] - first_[axis]];
  }

  // v and w are zero at the inlet, and a link to the ghost there says so.
  [[nodiscard]] bool linkable(const Counts& node) const {
    return open(node) || (node[X] == -1 && !grid_[X].periodic());
  }

  // From an open node to the sheet, as a share of the way to the next node; nothing if the way is clear.
  [[nodiscard]] std::optional<double> way_to_sheet(const Counts& node, int axis, int side) const {
    if (sheet_.empty()) return std::nullopt;
    const double share = share_of_link(sheet_[axis].distance(node, side), node, axis, side);
    return share < 1 ? std::optional(share) : std::nullopt;
  }

  struct Walls {
    double conductance;  // [m], factors included
    double factor_in_plane;
    double factor_along_z;
  };

  [[nodiscard]] Walls walls(const Counts& node) const {
    std::array<double, 3> wall{};
    std::array<double, 3> factor{1, 1, 1};
#pragma GCC unroll 3
    for (const Axis axis : {X, Y, Z}) {
      if (axis != Z && sheet_.empty() && open(shifted(node, axis, -1)) && open(shifted(node, axis, 1)))
        continue;
      const GridLines& lines = grid_[axis];
      const double width = lines.width(node[axis]);
      double three_widths = width;
      bool walled = false;
      for (const int side : {-1, 1}) {
        const Counts next = shifted(node, axis, side);
        const double solid = linkable(next) || axis == component ? 0 : solid_share(next);
        const std::optional<double> way = way_to_sheet(node, axis, side);
        if (offsets_) {
          const double to_tangent = share_of_link(offsets_->to_tangent(node, axis, side), node, axis, side);
          wall[axis] += area_over_distance(side > 0 ? node : next, axis) *
                        std::max(1 / to_tangent - 1 / way.value_or(1), 0.0);
        }
        if (way) {
          wall[axis] += area_over_distance(side > 0 ? node : next, axis) / *way;
        } else if (!linkable(next)) {
          // A solid neighbour's wall is half a cell away; a closed face beside fluid is a whole node away.
          const double gap = lines.node_gap(std::min(node[axis], next[axis]), axis == component);
          wall[axis] +=
              area_over_distance(side > 0 ? node : next, axis) * (1 - solid + solid * gap / (width / 2));
        }
        walled = walled || solid > 0;
        three_widths += (1 - solid) * lines.width(lines.inside(next[axis]));
      }
      // 3 h / (h_below + h + h_above) makes the diffusion exact for cell means of a parabola. Across the fins
      // that is the developed profile, so all cells get it.
      if (second_order_ && axis != component && (walled || axis == Z))
        factor[axis] = 3 * width / three_widths;
    }
    const double in_plane = std::min(2.0, factor[X] * factor[Y] * cut(node).diffusion_factor);
    const double tubes = cut(node).wall * grid_[Z].volume_width(node[Z], component == Z);
    return {in_plane * (wall[X] + wall[Y] + tubes) + factor[Z] * wall[Z], in_plane, factor[Z]};
  }

 private:
  [[nodiscard]] std::size_t place(const Counts& node) const {
    return (static_cast<std::size_t>(node[X] - first_[X]) * size_[Y] + node[Y] - first_[Y]) * size_[Z] +
           node[Z] - first_[Z];
  }

  // Of the way to the next node, and 1 for a distance beyond it.
  [[nodiscard]] double share_of_link(double distance, const Counts& node, int axis, int side) const {
    constexpr double least = 0.02;  // keeps the pressure correction well conditioned
    const double share =
        distance * inverse_gaps_[axis][std::min(node[axis], node[axis] + side) - first_[axis]];
    return share < 1 ? std::max(share, least) : 1;
  }

  [[nodiscard]] bool find_open(const Counts& node) const {
    // u is given on the inlet and solved for on the outlet; v and w are zero on the sides.
    Box faces{{}, cell_counts(grid_)};
    --(component == X ? faces.begin : faces.end)[component];
    for (const Axis axis : {X, Y, Z}) {
      if (grid_[axis].periodic()) continue;
      if (node[axis] < faces.begin[axis] || node[axis] >= faces.end[axis]) return false;
    }
    return cut(node).open > 0 && !in_plate(node) && !in_plate(shifted(node, component, 1)) &&
           std::ranges::none_of(sheet_,
                                [&](const SheetLines& lines) { return lines.chord(node).has_value(); });
  }

  [[nodiscard]] bool in_plate(const Counts& cell) const {
    return !materials_.fluid(cell) && !materials_.in_sheet(cell);
  }

  [[nodiscard]] const Cut& cut(const Counts& node) const { return plane_->cuts(node[X], node[Y]); }

  // Uncut area of the control volume normal to an axis [m2].
  [[nodiscard]] double section(const Counts& node, int normal) const {
    const int first = (normal + 1) % 3;
    const int second = (normal + 2) % 3;
    return widths_[first][node[first] - first_[first]] * widths_[second][node[second] - first_[second]];
  }

  // Of the two half cells that make up a control volume.
  [[nodiscard]] double solid_share(const Counts& node) const {
    const GridLines& lines = grid_[component];
    const double lower = lines.width(node[component]);
    const double upper = lines.width(node[component] + 1);
    return ((in_plate(node) ? lower : 0) + (in_plate(shifted(node, component, 1)) ? upper : 0)) /
           (lower + upper);
  }

  const Grid& grid_;
  const Materials& materials_;
  std::shared_ptr<const CutPlane> plane_;
  std::vector<SheetLines> sheet_;  // by axis; empty without a sheet
  std::optional<SheetOffsets> offsets_;
  bool second_order_;
  // Tables over the owned nodes, one layer below them and two above.
  Counts first_;
  Counts size_;
  std::vector<std::uint8_t> open_;
  std::array<std::vector<double>, 3> widths_;
  std::array<std::vector<double>, 3> inverse_gaps_;
};

template <Axis component>
void measure_component(const Domain& domain, const Partition& partition, const Materials& materials,
                       const std::function<double(double)>& viscosity, FlowMetrics& metrics) {
  const Layout& layout = partition.layout();
  const Box& owned = partition.owned();
  const VelocityVolumes<component> volumes(domain, materials, owned);
  Friction& friction = metrics.friction[component];
  friction = {{make_face_field<float>(layout), Field<float>(layout), volumes.wall_faces()},
              Field<DiffusionFactors>(layout)};
  for_each_plane(layout, -1, layout.size[X] + 1, [&](int i) {
    const double at_node = viscosity(domain.grid[X].node(owned.begin[X] + i, component == X));
    const double at_end = viscosity(domain.grid[X].volume_end(owned.begin[X] + i, component == X));
    std::fill_n(friction.wall.plane(i), layout.plane, no_unknown);
    for (int k = layout.lowest_row(); k < layout.size[Z] - layout.lowest_row(); ++k) {
      for (int j = -1; j <= layout.size[Y]; ++j) {
        const Counts node{owned.begin[X] + i, owned.begin[Y] + j, k};
        if (!volumes.linkable(node)) continue;
        const Index place = layout.at(i, j, k);
        metrics.open_area[component][place] = static_cast<float>(volumes.open_area(node));
#pragma GCC unroll 3
        for (const Axis axis : {X, Y, Z}) {
          if (!volumes.open(shifted(node, axis, 1)) || volumes.way_to_sheet(node, axis, 1)) continue;
          friction.link[axis][place] =
              static_cast<float>((axis == X ? at_end : at_node) * volumes.area_over_distance(node, axis));
        }
        if (i < 0 || i == layout.size[X] || j < 0 || j == layout.size[Y] || k < 0 || k == layout.size[Z])
          continue;
        const auto walls = volumes.walls(node);
        friction.wall[place] = static_cast<float>(at_node * walls.conductance);
        friction.factors[place] = {walls.factor_in_plane, walls.factor_along_z};
      }
    }
  });
}

}  // namespace

FlowMetrics flow_metrics(const Domain& domain, const Partition& partition,
                         const std::function<double(double)>& viscosity) {
  const Layout& layout = partition.layout();
  const Materials materials(domain, partition.owned());
  FlowMetrics metrics{make_face_field<float>(layout), {}};
  measure_component<X>(domain, partition, materials, viscosity, metrics);
  measure_component<Y>(domain, partition, materials, viscosity, metrics);
  measure_component<Z>(domain, partition, materials, viscosity, metrics);
  if (partition.holds_outlet()) {
    // The half control volume at the outlet passes on what enters it.
    Field<float>& area = metrics.open_area[X];
    std::copy_n(area.plane(layout.size[X] - 1), layout.plane, area.plane(layout.size[X]));
  }
  for (const Axis axis : all_axes) metrics.mass_area[axis] = metrics.open_area[axis].alias();
  return metrics;
}

}  // namespace finflow::mesh
