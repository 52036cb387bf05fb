#include "solver/model.hpp"

#include <cmath>

#include "mesh/geometry/sheet_heat.hpp"
#include "mesh/grid/resample.hpp"
#include "mesh/parallel/gather_box.hpp"
#include "solver/flow/continuity.hpp"

namespace finflow::solver {

Model::Model(mesh::Domain domain, MPI_Comm ranks, FlowProblem problem, Coupling coupling)
    : domain_(std::move(domain)),
      problem_(std::move(problem)),
      coupling_(coupling),
      grids_(mesh::flow_grids(
          domain_, Partition(ranks, mesh::cell_counts(domain_.grid), mesh::periodic_axes(domain_.grid)),
          problem_.viscosity, coupling == Coupling::multigrid)),
      flow_(partition().layout()),
      temperature_(partition().layout()) {
  set_inlet(grids_.front(), problem_, flow_);
}

const std::vector<std::string>& Model::field_names() {
  static const std::vector<std::string> names{"u", "v", "w", "pressure", "theta"};
  return names;
}

bool Model::open(Index cell) const {
  const FaceField<float>& area = metrics().open_area;
  return std::ranges::any_of(all_axes, [&](Axis axis) {
    return area[axis][cell] + area[axis][cell - partition().layout().stride(axis)] > 0;
  });
}

std::vector<double> Model::block(const std::string& name) const {
  const Layout& layout = partition().layout();
  for (const Axis axis : all_axes) {
    if (name == field_names()[axis]) return mesh::owned_values(layout, flow_.velocity[axis]);
  }
  if (name == "theta") return mesh::owned_values(layout, theta());
  std::vector<double> values = mesh::owned_values(layout, flow_.pressure);
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    if (!open(layout.at(i, j, k))) values[mesh::place_in_box({{}, layout.size}, i, j, k)] = std::nan("");
  });
  return values;
}

void Model::start_from(const Grid& grid, const FieldReader& read) {
  const auto resample = [&](const std::string& name, int location, Field<double>& field) {
    mesh::resample(
        grid, [&](const mesh::Box& box) { return read(name, box); }, domain_.grid, partition(), location,
        field);
  };
  for (const Axis axis : all_axes) resample(field_names()[axis], axis, flow_.velocity[axis]);
  resample("pressure", mesh::centred, flow_.pressure);
  resample("theta", mesh::centred, temperature_.theta);

  const std::vector<double> flows = mass_flows();
  const double inflow = partition().periodic(X) ? FlowRate(grids_.front(), problem_).given() : flows[0];
  const double scale = flows[1] > 0 ? inflow / flows[1] : 1;
  const Layout& layout = partition().layout();
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    for (Field<double>& component : flow_.velocity) component[layout.at(i, j, k)] *= scale;
    flow_.pressure[layout.at(i, j, k)] *= scale * scale;
  });
  guessed_ = flows[1] > 0;
}

void Model::start_from(const Model& other) {
  start_from(other.grid(), [&](const std::string& name, const mesh::Box& box) {
    return mesh::gather_box(other.partition(), other.block(name), box);
  });
}

std::unique_ptr<FlowSolver> Model::flow_solver() {
  auto solver = std::make_unique<FlowSolver>(grids_, problem_, coupling_, flow_);
  if (!guessed_) solver->start_from_scratch();
  guessed_ = true;
  return solver;
}

std::unique_ptr<EnergySolver> Model::energy_solver(const HeatProperties& properties) {
  const Layout& layout = partition().layout();
  EnergyProblem energy{mesh::heat_conductances(domain_, partition(), properties.conductivity),
                       mesh::make_face_field<float>(layout), properties.convection, problem_.high_order};
  for (const Axis axis : all_axes) {
    compute_flux(layout, problem_.density * properties.specific_heat, metrics().open_area[axis],
                 flow_.velocity[axis], energy.capacity_flux[axis]);
  }
  mesh::allow_for_passing_air(domain_, partition(), energy.capacity_flux, energy.conduction);
  energy.wall_groups = properties.wall_groups;
  if (properties.source) {
    energy.source = mesh::open_volumes(domain_, partition());
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      energy.source[layout.at(i, j, k)] *=
          static_cast<float>(properties.source(node_position(grid(), partition(), mesh::centred, {i, j, k})));
    });
  }
  return std::make_unique<EnergySolver>(grid(), partition(), std::move(energy), temperature_);
}

// Sums work(place, open area) over the owned faces above plane i.
template <class Work>
double Model::sum_over_faces(int i, const Work& work) const {
  const Layout& layout = partition().layout();
  double sum = 0;
  for (int k = 0; k < layout.size[Z]; ++k) {
    for (int j = 0; j < layout.size[Y]; ++j)
      sum += work(layout.at(i, j, k), metrics().open_area[X][layout.at(i, j, k)]);
  }
  return sum;
}

std::vector<double> Model::mass_flows() const {
  const Layout& layout = partition().layout();
  std::vector<double> flows(grid()[X].cells() + 1);
  for_each_plane(layout, partition().holds_first_plane() ? -1 : 0, layout.size[X], [&](int i) {
    flows[partition().owned().begin[X] + i + 1] =
        problem_.density *
        sum_over_faces(i, [&](Index face, double area) { return area * flow_.velocity[X][face]; });
  });
  partition().sum(flows);
  return flows;
}

double Model::backflow() const {
  const auto inward = [&](Index face, double area) { return area * negative_part(flow_.velocity[X][face]); };
  return problem_.density * partition().sum(partition().holds_outlet()
                                                ? sum_over_faces(partition().layout().size[X] - 1, inward)
                                                : 0);
}

std::vector<double> Model::section_pressures(const std::vector<double>& positions) const {
  const Layout& layout = partition().layout();
  const mesh::GridLines& x = grid()[X];
  std::vector<double> forces_and_areas(2 * positions.size());
  for (std::size_t s = 0; s < positions.size(); ++s) {
    const int below = x.nearest_face(positions[s]) - 1;
    const int i = below - partition().owned().begin[X];
    if (i < (partition().holds_first_plane() ? -1 : 0) || i >= layout.size[X]) continue;
    // The inlet has no pressure of its own, and takes that of the first cell.
    const double upper_share = !x.contains(below) ? 1 : x.width(below) / 2 / x.node_gap(below, false);
    forces_and_areas[2 * s] = sum_over_faces(i, [&](Index face, double area) {
      return area * std::lerp(flow_.pressure[face], flow_.pressure[face + layout.plane], upper_share);
    });
    forces_and_areas[2 * s + 1] = sum_over_faces(i, [](Index, double area) { return area; });
  }
  partition().sum(forces_and_areas);
  std::vector<double> pressures(positions.size());
  for (std::size_t s = 0; s < positions.size(); ++s)
    pressures[s] = forces_and_areas[2 * s] / forces_and_areas[2 * s + 1];
  return pressures;
}

}  // namespace finflow::solver
