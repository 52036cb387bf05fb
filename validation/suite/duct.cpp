#include "validation/suite/duct.hpp"

#include <cmath>

#include "validation/suite/steady.hpp"

namespace finflow::validation {
namespace {

// At mid-span where the line through the axis meets the wall, from the parabola through three cells outside.
double stagnation_pressure(const solver::Model& model, double x, int outward) {
  const mesh::GridLines& lines = model.grid()[mesh::X];
  const mesh::Layout& layout = model.partition().layout();
  const int nearest = lines.nearest_face(x) - (outward < 0 ? 1 : 0);
  const int above = model.grid()[mesh::Y].nearest_face(cylinder_y);
  const std::array cells{nearest, nearest + outward, nearest + 2 * outward};
  double pressure = 0;
  for (const int i : cells) {
    double weight = 1;
    for (const int other : cells) {
      if (other != i) weight *= (x - lines.centre(other)) / (lines.centre(i) - lines.centre(other));
    }
    const mesh::Index place = layout.at(i, above, layout.size[mesh::Z] - 1);
    pressure += weight * (model.flow().pressure[place] + model.flow().pressure[place - 1]) / 2;
  }
  return pressure;
}

// The momentum equation, tested with a weight that falls from 1 to 0 across the ring.
class MomentumBalance {
 public:
  MomentumBalance(const solver::Model& model, double density, double viscosity, const ForceRing& ring,
                  mesh::Axis component)
      : model_(model),
        grid_(model.grid()),
        layout_(model.partition().layout()),
        density_(density),
        viscosity_(viscosity),
        ring_(ring),
        component_(component) {}

  [[nodiscard]] bool open(const mesh::Counts& node) const { return area(node) > 0; }

  [[nodiscard]] double weight(const mesh::Counts& node) const {
    const mesh::Point point = solver::node_position(grid_, model_.partition(), component_, node);
    const double radius = std::hypot(point[0] - ring_.centre[0], point[1] - ring_.centre[1]);
    const double s =
        std::clamp((ring_.outer_radius - radius) / (ring_.outer_radius - ring_.inner_radius), 0.0, 1.0);
    return s * s * (3 - 2 * s);
  }

  // Through the upper side of a node's control volume along x or y [N].
  [[nodiscard]] double flux(const mesh::Counts& node, int axis) const {
    const mesh::Index here = place(node);
    const mesh::Index next = here + layout_.stride(axis);
    const bool normal = axis == component_;
    const mesh::Field<double>& own = model_.flow().velocity[component_];
    const mesh::Field<double>& carrier = model_.flow().velocity[axis];
    const auto at_side = [&](const mesh::Field<double>& field, int along) {
      const double share = grid_[along].width(node[along]) / 2 / grid_[along].node_gap(node[along], false);
      return std::lerp(field[here], field[here + layout_.stride(along)], normal ? 0.5 : share);
    };
    const double stress = density_ * at_side(carrier, component_) * at_side(own, axis) -
                          viscosity_ * (own[next] - own[here]) / grid_[axis].node_gap(node[axis], normal) +
                          (normal ? model_.flow().pressure[next] : 0);
    return stress * grid_[1 - axis].volume_width(node[1 - axis], !normal) *
           grid_[mesh::Z].width(node[mesh::Z]);
  }

  // On the floor under a node [N], from the parabola that has the means of the two nearest cells.
  [[nodiscard]] double floor_drag(const mesh::Counts& node) const {
    const mesh::Field<double>& own = model_.flow().velocity[component_];
    const double first = grid_[mesh::Z].width(node[mesh::Z]);
    const double both = first + grid_[mesh::Z].width(node[mesh::Z] + 1);
    const double near = own[place(node)];
    const double far = own[place(node) + layout_.stride(mesh::Z)];
    const double slope = 2 * near / first - 2 * (first * far - (first + both) * near) / (both * both);
    return viscosity_ * slope * area(node) / first * grid_[component_].volume_width(node[component_], true);
  }

  [[nodiscard]] double momentum(const mesh::Counts& node) const {
    return density_ * area(node) * grid_[component_].volume_width(node[component_], true) *
           model_.flow().velocity[component_][place(node)];
  }

  // Sums work(node) over the open nodes that have a weight, or a neighbour with one.
  template <class Work>
  [[nodiscard]] double sum(const Work& work) const {
    mesh::Box box{{}, model_.partition().cells()};
    for (const mesh::Axis axis : {mesh::X, mesh::Y}) {
      box.begin[axis] = std::max(grid_[axis].nearest_face(ring_.centre[axis] - ring_.outer_radius) - 2, 0);
      box.end[axis] =
          std::min(grid_[axis].nearest_face(ring_.centre[axis] + ring_.outer_radius) + 2, box.end[axis] - 1);
    }
    double total = 0;
    for (int i = box.begin[mesh::X]; i < box.end[mesh::X]; ++i) {
      for (int j = box.begin[mesh::Y]; j < box.end[mesh::Y]; ++j) {
        for (int k = 0; k < box.end[mesh::Z]; ++k) total += open({i, j, k}) ? work(mesh::Counts{i, j, k}) : 0;
      }
    }
    return total;
  }

 private:
  [[nodiscard]] mesh::Index place(const mesh::Counts& node) const {
    return layout_.at(node[0], node[1], node[2]);
  }
  [[nodiscard]] double area(const mesh::Counts& node) const {
    return model_.metrics().open_area[component_][place(node)];
  }

  const solver::Model& model_;
  const mesh::Grid& grid_;
  const mesh::Layout& layout_;
  double density_;
  double viscosity_;
  ForceRing ring_;
  mesh::Axis component_;
};

}  // namespace

mesh::Domain duct_domain(const Duct& duct, bool eddies) {
  constexpr double wall = 0.005;
  constexpr double radius = cylinder_diameter / 2;
  const double width = cylinder_diameter / duct.cells_per_diameter;
  const double growth = 2.0 / duct.cells_per_diameter;
  const double front = duct.cylinder_x - radius;
  const double back = duct.cylinder_x + radius;
  mesh::Spacing along = mesh::refined_zone(front - radius / 2, back + radius / 2, width, growth);
  if (eddies)
    along = mesh::finest_of({along, mesh::refined_zone(front, back + 8 * radius, 2 * width, growth)});
  const mesh::Spacing across = mesh::finest_of(
      {mesh::refined_zone(cylinder_y - 1.5 * radius, cylinder_y + 1.5 * radius, width, growth),
       [width](double) { return 2 * width; }});
  mesh::Domain domain{
      {lines_through({mesh::graded_segment(0, front, along), mesh::graded_segment(front, back, along),
                      mesh::graded_segment(back, duct.length, along)}),
       lines_through({even_segment(-wall, 0, 1), mesh::graded_segment(0, cylinder_y, across),
                      mesh::graded_segment(cylinder_y, duct_height, across),
                      even_segment(duct_height, duct_height + wall, 1)}),
       lines_through({even_segment(0, duct_height / 2, 1)})},
      {std::make_shared<mesh::Circle>(mesh::PlanePoint{duct.cylinder_x, cylinder_y}, radius)},
      {slab(mesh::Y, -wall, 0), slab(mesh::Y, duct_height, duct_height + wall)}};
  if (duct.end_walls) {
    domain.grid[mesh::Z] = lines_through(
        {even_segment(-wall, 0, 1),
         mesh::graded_segment(0, duct_height / 2, mesh::refined_zone(0, 0, 1.5 * width, growth))});
    domain.plates.push_back(slab(mesh::Z, -wall, 0));
  }
  return domain;
}

double pressure_across(const Duct& duct, const solver::Model& model) {
  return stagnation_pressure(model, duct.cylinder_x - cylinder_diameter / 2, -1) -
         stagnation_pressure(model, duct.cylinder_x + cylinder_diameter / 2, 1);
}

double body_force(const solver::Model& model, double density, double viscosity, const ForceRing& ring,
                  mesh::Axis component) {
  const MomentumBalance balance(model, density, viscosity, ring, component);
  return balance.sum([&](const mesh::Counts& node) {
    const double weight = balance.weight(node);
    const bool on_floor = node[mesh::Z] > 0 && !balance.open(mesh::shifted(node, mesh::Z, -1));
    double force = on_floor ? -weight * balance.floor_drag(node) : 0;
    for (const mesh::Axis axis : {mesh::X, mesh::Y}) {
      const double rise = balance.weight(mesh::shifted(node, axis, 1)) - weight;
      if (rise != 0) force += balance.flux(node, axis) * rise;
    }
    return force;
  });
}

double ring_momentum(const solver::Model& model, double density, const ForceRing& ring,
                     mesh::Axis component) {
  const MomentumBalance balance(model, density, 0, ring, component);
  return balance.sum([&](const mesh::Counts& node) { return balance.weight(node) * balance.momentum(node); });
}

}  // namespace finflow::validation
