#include "solver/model.hpp"

#include <cmath>

#include "mesh/geometry/materials.hpp"
#include "mesh/grid/resample.hpp"

namespace finflow::solver {

namespace {

std::vector<mesh::FlowGrid> make_grids(mesh::Domain& domain, MPI_Comm ranks, const FlowProblem& problem,
                                       Coupling coupling) {
  const Partition partition(ranks, mesh::cell_counts(domain.grid), mesh::periodic_axes(domain.grid));
  domain.cell_cuts.reset();
  domain.cell_cuts = mesh::domain_cuts(domain, partition.owned(), mesh::centred);
  return mesh::flow_grids(domain, partition, problem.viscosity, coupling == Coupling::multigrid);
}

// 1 or 0, ghosts included.
Field<float> fluid_cells(const mesh::Domain& domain, const Partition& partition) {
  const Layout& layout = partition.layout();
  const mesh::Box& owned = partition.owned();
  const mesh::Materials materials(domain, owned);
  Field<float> is_fluid(layout);
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    is_fluid[layout.at(i, j, k)] = materials.fluid({owned.begin[X] + i, owned.begin[Y] + j, k}) ? 1 : 0;
  });
  partition.exchange(is_fluid);
  return is_fluid;
}

void copy_planes(const Layout& layout, const Field<float>& from, Field<float>& to) {
  pointwise(layout, -1, layout.size[X], std::tie(from, to), [](float given, float& copy) { copy = given; });
}

}  // namespace

// Gives the energy equation the model's present flow and properties.
class Model::HeatCoefficients {
 public:
  // Completes a problem that has its conductances. Only if `renewed` may write() follow.
  HeatCoefficients(Model& model, double specific_heat, bool renewed, EnergyProblem& problem)
      : model_(model),
        layout_(model.partition().layout()),
        volume_capacity_(model.problem_.density * specific_heat),
        passing_air_(model.domain_, model.partition()) {
    if (model.table_) is_fluid_ = fluid_cells(model.domain_, model.partition());
    // Each of these changes the links, and needs them as they were.
    if (renewed && (model.table_ || model.domain_.sheet || problem.convection == Convection::power_law)) {
      constant_ = {mesh::make_face_field<float>(layout_), Field<float>(layout_), {}};
      for (const Axis axis : all_axes)
        copy_planes(layout_, problem.conduction.link[axis], constant_.link[axis]);
      copy_planes(layout_, problem.conduction.wall, constant_.wall);
    }
    take_flow(problem.capacity_flux, problem.conduction.link);
  }

  void write(FaceField<float>& flux, FaceField<float>& link, Field<float>& wall) {
    if (model_.flow_properties_) {
      model_.flow_properties_->scale_conduction(constant_, is_fluid_, model_.temperature_.walls, link, wall);
    } else if (!constant_.wall.empty()) {
      for (const Axis axis : all_axes) copy_planes(layout_, constant_.link[axis], link[axis]);
    }
    take_flow(flux, link);
  }

 private:
  void take_flow(FaceField<float>& flux, FaceField<float>& link) const {
    for (const Axis axis : all_axes)
      compute_flux(layout_, volume_capacity_, model_.metrics().mass_area[axis], model_.flow_.velocity[axis],
                   flux[axis]);
    if (model_.domain_.sheet) passing_air_.allow_for(flux, link);
  }

  Model& model_;
  const Layout& layout_;
  double volume_capacity_;  // of the fluid [J/(m3 K)]
  mesh::PassingAir passing_air_;
  Field<float> is_fluid_;        // if the properties vary
  mesh::Conductances constant_;  // for constant properties and still air
};

Model::Model(mesh::Domain domain, MPI_Comm ranks, FlowProblem problem, Coupling coupling)
    : domain_(std::move(domain)),
      problem_(std::move(problem)),
      coupling_(coupling),
      grids_(make_grids(domain_, ranks, problem_, coupling)),
      flow_(partition().layout()),
      temperature_(partition().layout()) {
  set_inlet(grids_.front(), problem_, flow_);
  if (problem_.variation) flow_properties_.emplace(grids_, table_.emplace(problem_.variation));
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
  if (flow_properties_) flow_properties_->follow(temperature_, nullptr);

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

void Model::start_from(const FirstGuess& guess) {
  flow_has_stalled = guess.flow_has_stalled;
  const auto read = [&](const std::string& name, const mesh::Box& box) {
    const std::vector<float>& values = guess.blocks.at(name);
    return mesh::gather_box(guess.partition, {values.begin(), values.end()}, box);
  };
  start_from(guess.grid, read);
  if (!guess.blocks.contains("metal")) return;
  Field<double> of_metal(partition().layout());
  mesh::resample(
      guess.grid, [&](const mesh::Box& box) { return read("metal", box); }, grid(), partition(),
      mesh::centred, of_metal);
  const Field<float> fluid = fluid_cells(domain_, partition());
  pointwise(partition().layout(), std::tie(temperature_.theta, of_metal, fluid),
            [](double& theta, double metal, float is_fluid) { theta = is_fluid > 0 ? theta : metal; });
}

FirstGuess Model::as_guess() const {
  FirstGuess guess{grid(), partition(), {}, flow_has_stalled};
  for (const std::string& name : field_names()) {
    const std::vector<double> values = block(name);
    guess.blocks[name].assign(values.begin(), values.end());
  }
  return guess;
}

FirstGuess Model::as_instant() const {
  FirstGuess guess = as_guess();
  std::vector<float>& metal = guess.blocks["metal"] = guess.blocks["theta"];
  const Layout& layout = partition().layout();
  const Field<float> is_fluid = fluid_cells(domain_, partition());
  mesh::for_each_cell(layout, [&](int i, int j, int k) {
    if (is_fluid[layout.at(i, j, k)] > 0) metal[mesh::place_in_box({{}, layout.size}, i, j, k)] = NAN;
  });
  return guess;
}

std::unique_ptr<FlowSolver> Model::flow_solver() {
  auto solver = std::make_unique<FlowSolver>(grids_, problem_, coupling_, flow_);
  if (!guessed_) solver->start_from_scratch();
  guessed_ = true;
  return solver;
}

std::unique_ptr<EnergySolver> Model::energy_solver(const HeatProperties& properties,
                                                   const std::optional<HeatInTime>& in_time) {
  const Layout& layout = partition().layout();
  EnergyProblem energy{mesh::heat_conductances(domain_, partition(), properties.conductivity),
                       mesh::make_face_field<float>(layout), properties.convection, problem_.high_order};
  const bool renewed = in_time || table_;
  const auto coefficients =
      std::make_shared<HeatCoefficients>(*this, properties.specific_heat, renewed, energy);
  if (renewed) energy.renewal.write = [coefficients](auto&... fields) { coefficients->write(fields...); };
  if (table_)
    energy.renewal.group_ratio = [&table = *table_](double theta) {
      return 1 / table.mean_specific_heat(theta);
    };
  if (in_time) {
    energy.storage = {mesh::open_volumes(domain_, partition()), fluid_cells(domain_, partition()),
                      problem_.density * properties.specific_heat, in_time->solid_time,
                      flow_properties_ ? flow_properties_->volume_ratio().alias() : Field<float>()};
    energy.period_factor = in_time->period_factor;
    energy.exit_line = in_time->exit_line;
  }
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

void Model::follow_temperature() {
  if (flow_properties_) flow_properties_->follow(temperature_, &flow_.velocity);
}

void Model::follow_temperature_in_time() {
  if (flow_properties_) flow_properties_->follow_on_finest(temperature_, nullptr);
}

double Model::specific_heat_ratio(double from, double to) const {
  if (!table_) return 1;
  const double whole = table_->mean_specific_heat(1);
  return from == to ? whole : whole * (from - to) / (temperature_share(from) - temperature_share(to));
}

// Sums work(place, area) over the owned faces above plane i.
template <class Work>
double Model::sum_over_faces(int i, const Field<float>& area, const Work& work) const {
  const Layout& layout = partition().layout();
  double sum = 0;
  for (int k = 0; k < layout.size[Z]; ++k) {
    for (int j = 0; j < layout.size[Y]; ++j) sum += work(layout.at(i, j, k), area[layout.at(i, j, k)]);
  }
  return sum;
}

std::vector<double> Model::mass_flows() const {
  const Layout& layout = partition().layout();
  std::vector<double> flows(grid()[X].cells() + 1);
  for_each_plane(layout, partition().holds_first_plane() ? -1 : 0, layout.size[X], [&](int i) {
    flows[partition().owned().begin[X] + i + 1] =
        problem_.density * sum_over_faces(i, metrics().mass_area[X], [&](Index face, double area) {
          return area * flow_.velocity[X][face];
        });
  });
  partition().sum(flows);
  return flows;
}

double Model::backflow() const {
  const auto inward = [&](Index face, double area) { return area * negative_part(flow_.velocity[X][face]); };
  return problem_.density * partition().sum(partition().holds_outlet()
                                                ? sum_over_faces(partition().layout().size[X] - 1,
                                                                 metrics().mass_area[X], inward)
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
    forces_and_areas[2 * s] = sum_over_faces(i, metrics().open_area[X], [&](Index face, double area) {
      return area * std::lerp(flow_.pressure[face], flow_.pressure[face + layout.plane], upper_share);
    });
    forces_and_areas[2 * s + 1] =
        sum_over_faces(i, metrics().open_area[X], [](Index, double area) { return area; });
  }
  partition().sum(forces_and_areas);
  std::vector<double> pressures(positions.size());
  for (std::size_t s = 0; s < positions.size(); ++s)
    pressures[s] = forces_and_areas[2 * s] / forces_and_areas[2 * s + 1];
  return pressures;
}

}  // namespace finflow::solver
