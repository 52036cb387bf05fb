#include "postproc/local/drag.hpp"

#include <cmath>

#include "mesh/surface/kinds.hpp"
#include "solver/flow/sheared_flow.hpp"

namespace finflow {
namespace {

using enum mesh::Axis;
using mesh::Index;

// Of work(i, j, k, place) over the owned cells, on this rank.
template <class Work>
double sum_over_cells(const mesh::Layout& layout, const Work& work) {
  return mesh::sum_over_planes(layout, [&](int i) {
    double sum = 0;
    for (int k = 0; k < layout.size[Z]; ++k) {
      for (int j = 0; j < layout.size[Y]; ++j) sum += work(i, j, k, layout.at(i, j, k));
    }
    return sum;
  });
}

// A wall faces upstream by as much as a cell's open area shrinks.
double pressure_force(const solver::Model& model) {
  const mesh::Layout& layout = model.partition().layout();
  const mesh::Field<float>& area = model.metrics().open_area[X];
  const mesh::Field<double>& pressure = model.flow().pressure;
  double force = sum_over_cells(layout, [&](int, int, int, Index n) {
    const double facing = area[n - layout.plane] - area[n];
    return facing == 0 ? 0 : facing * pressure[n];
  });
  if (model.domain().shear) {
    const solver::ShearedFlow sheared(model.flow_grid());
    mesh::Field<float> on_air(layout);
    mesh::for_each_plane(layout, [&](int i) { sheared.add_pressure_force(pressure, i, on_air.plane(i)); });
    force -= sum_over_cells(layout, [&](int, int, int, Index n) { return on_air[n]; });
  }
  return force;
}

// The momentum that convection carries into closed control volumes. It raises the pressure on a wall above
// that of the nearest cell.
double stagnation_force(const solver::Model& model) {
  const mesh::Layout& layout = model.partition().layout();
  const solver::FlowProblem& problem = model.problem();
  const solver::FaceWeights weights(model.grid(), model.partition(), X, problem.convection,
                                    problem.high_order);
  const mesh::FlowMetrics& metrics = model.metrics();
  const auto& velocity = model.flow().velocity;
  const mesh::Field<double>& u = velocity[X];
  // Through the face above a node.
  const auto carried = [&](mesh::Axis axis, Index n, const solver::FaceWeights::View& view, double blend) {
    const Index step = layout.stride(axis);
    const auto mass = [&](Index face) { return metrics.mass_area[axis][face] * velocity[axis][face]; };
    const double flux = problem.density * (mass(n) + mass(n + layout.plane)) / 2;
    if (flux == 0) return 0.0;
    const double beyond = solver::beyond_upwind<solver::Convection::third_order>(
        view, 0, static_cast<float>(flux), u[n] - u[n - step], u[n + step] - u[n],
        u[n + 2 * step] - u[n + step]);
    const bool is_upwind = problem.convection == solver::Convection::power_law;
    return flux * (u[flux > 0 ? n : n + step] + (is_upwind ? 0 : blend * beyond));
  };
  return sum_over_cells(layout, [&](int i, int j, int k, Index n) {
    if (metrics.open_area[X][n] == 0) return 0.0;
    const mesh::Counts face{i, j + layout.ghost_columns, k};
    double force = 0;
    for (const mesh::Axis axis : mesh::all_axes) {
      const Index step = layout.stride(axis);
      const double blend = axis == X ? 1 : weights.blend(i);
      if (metrics.open_area[X][n + step] == 0)
        force += carried(axis, n, weights.along(axis, face[axis]), blend);
      if (metrics.open_area[X][n - step] == 0)
        force -= carried(axis, n - step, weights.along(axis, face[axis] - 1), blend);
    }
    return force;
  });
}

}  // namespace

mesh::Field<float> wall_friction(const solver::Model& model, mesh::Axis component) {
  const mesh::Layout& layout = model.partition().layout();
  const mesh::Friction& friction = model.metrics().friction[component];
  const mesh::Field<float>& area = model.metrics().open_area[component];
  std::optional<solver::ShearedFlow> sheared;
  const mesh::Field<double>& u = model.domain().shear && component == Z
                                     ? sheared.emplace(model.flow_grid()).true_velocity(model.flow())
                                     : model.flow().velocity[component];
  mesh::FaceField<float> links = mesh::make_face_field<float>(layout);
  mesh::for_each_plane(layout, -1, layout.size[X], [&](int i) {
    mesh::find_viscous_links(model.metrics(), layout, component, i, links);
  });
  mesh::Field<float> forces(layout);
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    const Index n = layout.at(i, j, k);
    if (friction.wall[n] < 0) return;
    const auto diffused = [&](mesh::Axis axis) {
      const Index step = layout.stride(axis);
      return links[axis][n] * (u[n + step] - u[n]) - links[axis][n - step] * (u[n] - u[n - step]);
    };
    double force = friction.wall[n] * u[n] -
                   (friction.factors[n].in_plane() - 1) * (diffused(X) + diffused(Y)) -
                   (friction.factors[n].along_z() - 1) * diffused(Z);
    if (!friction.diagonal.empty()) {
      for (const int along : {-1, 1}) {
        for (const int up : {-1, 1}) {
          if (area[n + along * layout.plane + up * layout.row] == 0)
            force -= along * up * u[n] * friction.diagonal[layout.in_columns(i + std::min(along, 0), j)];
        }
      }
    }
    forces[n] = static_cast<float>(force);
  });
  return forces;
}

CoreLines core_lines(const mesh::SurfaceDimensions& surface, const mesh::Grid& grid) {
  const mesh::Interval core = mesh::core_extent(surface);
  return {grid[X].nearest_face(core.begin), grid[X].nearest_face(core.end)};
}

Drag measure_drag(const solver::Model& model, const CoreLines& core) {
  const mesh::Partition& partition = model.partition();
  const mesh::Layout& layout = partition.layout();
  const mesh::Field<float> friction = wall_friction(model, X);
  const bool holds_joint = partition.periodic(X) && partition.holds_first_plane();
  const auto open_at_joint = [&](int i, int, int, Index n) {
    return i == 0 ? model.metrics().open_area[X][n - layout.plane] : 0;
  };
  const auto viscous = [&](bool is_shear) {
    return sum_over_cells(layout, [&](int i, int, int, Index n) {
      return core.has_shear(partition.owned().begin[X] + i) == is_shear ? friction[n] : 0;
    });
  };
  std::array sums{viscous(true), viscous(false) + pressure_force(model) + stagnation_force(model),
                  holds_joint ? sum_over_cells(layout, open_at_joint) : 0};
  partition.sum(sums);
  const double section = model.grid()[Y].length() * model.grid()[Z].length();
  // Where solids run on from one period to the next, the ends of a long coil bear the drop on their section.
  const double on_ends = partition.periodic(X) ? model.flow().drop * (1 - sums[2] / section) : 0;
  return {sums[0] / section, sums[1] / section + on_ends};
}

double aligned_transport(const solver::Model& model, const CoreLines& core) {
  const mesh::Layout& layout = model.partition().layout();
  const mesh::Box& owned = model.partition().owned();
  const mesh::FlowMetrics& metrics = model.metrics();
  const mesh::Field<double>& theta = model.theta();
  return model.partition().sum(sum_over_cells(layout, [&](int i, int j, int k, Index n) {
    const mesh::Counts cell{owned.begin[X] + i, owned.begin[Y] + j, k};
    if (cell[X] < core.first || cell[X] >= core.last) return 0.0;
    mesh::Point flow{};  // the velocity times the open volume
    mesh::Point gradient{};
    for (const mesh::Axis axis : mesh::all_axes) {
      const mesh::GridLines& lines = model.grid()[axis];
      const Index step = layout.stride(axis);
      double open = 0;
      for (const int side : {-1, 0}) {
        const Index face = n + side * step;
        const double area = metrics.open_area[axis][face];
        if (area == 0) continue;
        open += area;
        flow[axis] += metrics.mass_area[axis][face] * model.flow().velocity[axis][face];
        gradient[axis] +=
            area * (theta[face + step] - theta[face]) / lines.node_gap(cell[axis] + side, false);
      }
      if (open == 0) continue;
      flow[axis] *= lines.width(cell[axis]) / 2;
      gradient[axis] /= open;
    }
    if (!metrics.slopes.empty()) {
      flow[Z] += metrics.slopes[i + 1] * flow[X];
      gradient[X] -= metrics.slopes[i + 1] * gradient[Z];
    }
    return std::sqrt(mesh::dot(flow, flow) * mesh::dot(gradient, gradient));
  }));
}

}  // namespace finflow
