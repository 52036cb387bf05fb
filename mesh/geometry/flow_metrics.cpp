#include "mesh/geometry/control_volumes.hpp"
#include "mesh/geometry/flow_grids.hpp"
#include "mesh/geometry/metrics.hpp"
#include "mesh/geometry/sheet.hpp"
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
class VelocityVolumes : public ControlVolumes {
 public:
  static constexpr std::uint8_t is_open = 1;  // the face carries a velocity, solved for or given at the inlet
  static constexpr std::uint8_t is_no_wall =
      2;  // it is open, or lies beyond the domain and gives no friction
  static constexpr std::uint8_t is_by_sheet = 4;  // the sheet may be within its reach

  VelocityVolumes(const Domain& domain, const Materials& materials, const Box& owned)
      : ControlVolumes(domain, owned, component),
        grid_(domain.grid),
        materials_(materials),
        second_order_(domain.walls == WallModel::cut_cells) {
    set_flags([&](Counts node, std::uint8_t* flag) {
      for (; node[Z] < box().end[Z]; ++node[Z]) *flag++ = find_flags(node);
    });
    if (!domain.sheet) return;
    for (const Counts& node : offsets_.emplace(*domain.sheet, grid_, owned, component).near())
      *flags(node) |= is_by_sheet;
    for (const Axis axis : all_axes) {
      sheet_.emplace_back(*domain.sheet, grid_, owned, component, axis)
          .for_each_near(box(), [&](const Counts& node, bool inside) {
            std::uint8_t& flag = *flags(node);
            flag = inside && open(node) ? 0 : flag | is_by_sheet;
          });
    }
  }

  [[nodiscard]] bool open(const Counts& node) const { return (*flags(node) & is_open) != 0; }

  [[nodiscard]] double open_area(const Counts& node) const {
    return cut(node).open * width(node, (component + 1) % 3) * width(node, (component + 2) % 3);
  }

  // v and w are zero at the inlet, and a link to the ghost there says so.
  [[nodiscard]] bool linkable(const Counts& node) const {
    return open(node) || (node[X] == -1 && !grid_[X].periodic());
  }

  // From an open node to the sheet, as a share of the way to the next node; nothing if the way is clear.
  [[nodiscard]] std::optional<double> way_to_sheet(const Counts& node, int axis, int side) const {
    if ((*flags(node) & is_by_sheet) == 0) return std::nullopt;
    const double share = share_of_link(sheet_[axis].distance(node, side), node, axis, side);
    return share < 1 ? std::optional(share) : std::nullopt;
  }

  struct Walls {
    double conductance;  // [m], factors included
    double factor_in_plane;
    double factor_along_z;
  };

  // Of a node whose neighbours are no walls, and which is far from any sheet.
  [[nodiscard]] Walls tube_wall(const Counts& node, double factor_along_z) const {
    const double in_plane = cut(node).diffusion_factor;
    return {in_plane * cut(node).wall * width(node, Z), in_plane, factor_along_z};
  }
  // The same factor as in walls(), between open neighbours.
  [[nodiscard]] double open_factor_along_z(int k) const {
    const GridLines& z = grid_[Z];
    if (!second_order_ || component == Z) return 1;
    return 3 * z.width(k) / (z.width(z.inside(k - 1)) + z.width(k) + z.width(z.inside(k + 1)));
  }

  [[nodiscard]] Walls walls(const Counts& node) const {
    const bool by_sheet = (*flags(node) & is_by_sheet) != 0;
    std::array<double, 3> wall{};
    std::array<double, 3> factor{1, 1, 1};
#pragma GCC unroll 3
    for (const Axis axis : {X, Y, Z}) {
      if (axis != Z && !by_sheet && open(shifted(node, axis, -1)) && open(shifted(node, axis, 1))) continue;
      const GridLines& lines = grid_[axis];
      const double own = lines.width(node[axis]);
      double three_widths = own;
      bool walled = false;
      for (const int side : {-1, 1}) {
        const Counts next = shifted(node, axis, side);
        const double solid = linkable(next) || axis == component ? 0 : solid_share(next);
        const std::optional<double> way = way_to_sheet(node, axis, side);
        if (by_sheet && offsets_) {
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
              area_over_distance(side > 0 ? node : next, axis) * (1 - solid + solid * gap / (own / 2));
        }
        walled = walled || solid > 0;
        three_widths += (1 - solid) * lines.width(lines.inside(next[axis]));
      }
      // 3 h / (h_below + h + h_above) makes the diffusion exact for cell means of a parabola. Across the fins
      // that is the developed profile, so all cells get it.
      if (second_order_ && axis != component && (walled || axis == Z)) factor[axis] = 3 * own / three_widths;
    }
    const double in_plane = std::min(2.0, factor[X] * factor[Y] * cut(node).diffusion_factor);
    const double tubes = cut(node).wall * width(node, Z);
    return {in_plane * (wall[X] + wall[Y] + tubes) + factor[Z] * wall[Z], in_plane, factor[Z]};
  }

 private:
  // Of the way to the next node, and 1 for a distance beyond it.
  [[nodiscard]] double share_of_link(double distance, const Counts& node, int axis, int side) const {
    constexpr double least = 0.02;  // keeps the pressure correction well conditioned
    const double share = distance * inverse_gap(shifted(node, axis, std::min(side, 0)), axis);
    return share < 1 ? std::max(share, least) : 1;
  }

  [[nodiscard]] std::uint8_t find_flags(const Counts& node) const {
    // u is given on the inlet and solved for on the outlet; v and w are zero on the sides.
    for (const Axis axis : {X, Y, Z}) {
      const GridLines& lines = grid_[axis];
      if (component != X && axis == component) {
        if (!lines.contains(node[axis] + 1, 1)) return 0;
      } else if (!lines.contains(node[axis], axis == component ? -1 : 0)) {
        return is_no_wall;
      }
    }
    const bool is_free = cut(node).open > 0 && !in_plate(node) && !in_plate(shifted(node, component, 1));
    return is_free ? is_open | is_no_wall : 0;
  }

  [[nodiscard]] bool in_plate(const Counts& cell) const {
    return !materials_.fluid(cell) && !materials_.in_sheet(cell);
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

  std::vector<SheetLines> sheet_;  // by axis; empty without a sheet
  std::optional<SheetOffsets> offsets_;
  bool second_order_;
};

// The parts of the viscous links that do not depend on which nodes are open.
void measure_links(const Domain& domain, const Layout& layout, const ControlVolumes& volumes, Axis component,
                   const std::function<double(double)>& viscosity, Friction& friction) {
  for (const Axis axis : all_axes) {
    std::vector<double> viscosities;
    for (int i = volumes.box().begin[X]; i < volumes.box().end[X]; ++i) {
      const GridLines& x = domain.grid[X];
      viscosities.push_back(
          viscosity(axis == X ? x.volume_end(i, component == X) : x.node(i, component == X)));
    }
    friction.column_links[axis].resize(layout.stored_columns());
    volumes.for_each_column(layout, [&](const Counts& node, Index place) {
      friction.column_links[axis][place] =
          static_cast<float>(viscosities[node[X] - volumes.box().begin[X]] * volumes.column_link(node, axis));
    });
    for (int k = -1; k < layout.size[Z]; ++k)
      friction.layer_links[axis].push_back(static_cast<float>(volumes.layer_link({0, 0, k}, axis)));
  }
  friction.diagonal = volumes.diagonal_links(layout, viscosity);
}

template <Axis component>
[[gnu::flatten]] void measure_plane(const VelocityVolumes<component>& volumes, const Partition& partition,
                                    int i, double viscosity, const std::vector<double>& open_factors,
                                    FlowMetrics& metrics) {
  using Volumes = VelocityVolumes<component>;
  const Layout& layout = partition.layout();
  Friction& friction = metrics.friction[component];
  std::fill_n(friction.wall.plane(i), layout.plane, no_unknown);
  for (int j = -1; j <= layout.size[Y]; ++j) {
    const bool owns_column = i >= 0 && i < layout.size[X] && j >= 0 && j < layout.size[Y];
    Counts node{partition.owned().begin[X] + i, partition.owned().begin[Y] + j, layout.lowest_row()};
    const bool at_inlet = node[X] == -1 && !partition.periodic(X);
    for (const std::uint8_t* flags = volumes.flags(node); node[Z] < layout.size[Z] - layout.lowest_row();
         ++node[Z], ++flags) {
      const bool open = (*flags & Volumes::is_open) != 0;
      if (!open && !at_inlet) continue;
      const Index place = layout.at(i, j, node[Z]);
      if (open) metrics.open_area[component][place] = static_cast<float>(volumes.open_area(node));
      const bool by_sheet = (*flags & Volumes::is_by_sheet) != 0;
      unsigned linked = 0;
      for (const Axis axis : {X, Y, Z}) {
        if ((flags[volumes.stride(axis)] & Volumes::is_open) != 0 &&
            !(by_sheet && volumes.way_to_sheet(node, axis, 1)))
          linked |= 1U << axis;
      }
      if (!owns_column || node[Z] < 0 || node[Z] == layout.size[Z]) {
        friction.factors[place] = {0, 0, linked};
        continue;
      }
      const bool is_clear = !by_sheet && (shared_by_neighbours(flags, volumes.stride(X), volumes.stride(Y)) &
                                          Volumes::is_no_wall) != 0;
      const auto walls = is_clear ? volumes.tube_wall(node, open_factors[node[Z]]) : volumes.walls(node);
      friction.wall[place] = static_cast<float>(viscosity * walls.conductance);
      friction.factors[place] = {walls.factor_in_plane, walls.factor_along_z, linked};
    }
  }
}

template <Axis component>
void measure_component(const Domain& domain, const Partition& partition, const Materials& materials,
                       const std::function<double(double)>& viscosity, FlowMetrics& metrics) {
  const Layout& layout = partition.layout();
  const VelocityVolumes<component> volumes(domain, materials, partition.owned());
  Friction& friction = metrics.friction[component];
  friction.wall = Field<float>(layout);
  friction.wall_faces = volumes.wall_faces();
  friction.factors = Field<DiffusionFactors>(layout);
  measure_links(domain, layout, volumes, component, viscosity, friction);
  std::vector<double> open_factors(layout.size[Z]);
  for (int k = 0; k < layout.size[Z]; ++k) open_factors[k] = volumes.open_factor_along_z(k);
  for_each_plane(layout, -1, layout.size[X] + 1, [&](int i) {
    const double x = domain.grid[X].node(partition.owned().begin[X] + i, component == X);
    measure_plane(volumes, partition, i, viscosity(x), open_factors, metrics);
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
  for (int i = -1; domain.shear && i <= layout.size[X]; ++i)
    metrics.slopes.push_back(
        static_cast<float>(domain.shear->slope(domain.grid[X], partition.owned().begin[X] + i)));
  for (const Axis axis : all_axes) metrics.mass_area[axis] = metrics.open_area[axis].alias();
  return metrics;
}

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

std::vector<FlowGrid> flow_grids(const Domain& domain, const Partition& partition,
                                 const std::function<double(double)>& viscosity, bool coarser) {
  constexpr int fewest_across = 5;
  constexpr double least_gain = 1.3;
  std::vector<FlowGrid> grids;
  grids.push_back({domain.grid, partition, flow_metrics(domain, partition, viscosity), {}});

  PairingRules rules{.slack = 1.2, .halo = 2};
  for (const Plate& plate : domain.plates) {
    for (const Axis axis : {X, Y})
      rules.kept_lines[axis].insert(rules.kept_lines[axis].end(), {plate.low[axis], plate.high[axis]});
  }
  if (domain.shear) std::ranges::copy(domain.shear->crests, std::back_inserter(rules.kept_lines[X]));
  Domain coarse = domain;
  // Steps would misplace the tubes more on each coarser grid.
  coarse.walls = WallModel::cut_cells;
  coarse.cell_cuts.reset();
  while (coarser) {
    const PairedGrid paired(grids.back().grid, grids.back().partition, rules);
    const int across = paired.grid[Y].cells();
    if (across < std::min(fewest_across, domain.grid[Y].cells()) ||
        paired.grid[X].cells() < 2 * fewest_across)
      break;
    if (column_count(paired.grid) * least_gain > column_count(coarse.grid)) break;
    coarse.grid = paired.grid;
    grids.push_back(
        {paired.grid, paired.partition, flow_metrics(coarse, paired.partition, viscosity), paired.starts});
  }
  return grids;
}

}  // namespace finflow::mesh
