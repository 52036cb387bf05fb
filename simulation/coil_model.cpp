#include "simulation/coil_model.hpp"

#include <fmt/format.h>

#include <cmath>

#include "mesh/cad/cad_fin.hpp"
#include "mesh/surface/tube_bank.hpp"
#include "mesh/surface/tube_section.hpp"
#include "mesh/surface/whole_width.hpp"
#include "simulation/averaging.hpp"
#include "solver/flow/eddy_reynolds.hpp"

namespace finflow {
namespace {

// Rises smoothly from 0 to 1 over `length`.
double ramp(double distance, double length) {
  const double share = std::clamp(distance / length, 0.0, 1.0);
  return share * share * (3 - 2 * share);
}

// How far the wake stays laminar behind the fins [m]. In time, that leaves room for the last row's eddies to
// form.
double laminar_wake(const Case& coil) {
  return (coil.numerics.transient ? 3 : 1) * mesh::collar_section(coil.surface).thickness;
}

// The laminar wake behind the coil is slow to converge, unstable, and all but unfelt in the core. So further
// on it gets first-order convection and a viscosity that mixes it out.
void tame_wake(const Case& coil, solver::FlowProblem& problem) {
  const double length = mesh::collar_section(coil.surface).thickness;
  const double laminar = laminar_wake(coil);
  const double rear = mesh::core_extent(coil.surface).end;
  // An eddy viscosity that mixes a wake within a few tube pitches.
  constexpr double mixing_share = 0.05;
  const double mixing =
      mixing_share * coil.fluid.density * coil.mean_density_velocity * coil.surface.transverse_pitch;
  problem.viscosity = [=, own = coil.fluid.viscosity](double x) {
    return own + mixing * ramp(x - rear - laminar, 2 * length);
  };
  problem.high_order = [=](double x) { return 1 - ramp(x - rear - laminar, length / 2); };
}

void follow_temperature(const Case& coil, solver::FlowProblem& problem) {
  problem.inlet_velocity = [speed = inlet_velocity(coil)](const mesh::Point&) { return speed; };
  problem.variation = [wall = coil.wall_temperature, inlet = coil.inlet_temperature, pressure = coil.pressure,
                       gas = coil.flue_gas, constant = coil.fluid](double share) {
    const Fluid air = air_or_flue_gas(gas, std::lerp(wall, inlet, share), pressure);
    return solver::PropertyRatios{air.density / constant.density, air.viscosity / constant.viscosity,
                                  air.conductivity / constant.conductivity,
                                  air.specific_heat / constant.specific_heat};
  };
}

}  // namespace

std::vector<mesh::GridRequest> grid_requests(const Case& coil, bool grid_study) {
  const Numerics& numerics = coil.numerics;
  const bool paper = numerics.method == Method::paper;
  // Coarse cells behind the last tubes change its wake erratically, and f with it by up to 10 %.
  const double resolved_wake = paper ? 0 : 3 * mesh::collar_section(coil.surface).thickness;

  mesh::GridRequest own{.walls = paper ? mesh::WallModel::stepwise : mesh::WallModel::cut_cells,
                        .reynolds = reynolds_number(coil),
                        .prandtl = coil.fluid.prandtl(),
                        .resolution = numerics.resolution,
                        .whole_pitch = numerics.whole_pitch,
                        .cells = numerics.cells,
                        .resolved_wake = resolved_wake,
                        .for_eddies = numerics.transient};
  own.accuracy = numerics.accuracy.value_or(own.accuracy);
  if (!grid_study) return {own};
  std::vector<mesh::GridRequest> requests;
  for (const double factor : {coarse_resolution, 1.0, fine_resolution}) {
    mesh::GridRequest& request = requests.emplace_back(own);
    request.resolution *= factor;
    if (!request.cells) continue;
    for (int& count : *request.cells) count = static_cast<int>(std::lround(count * factor));
  }
  return requests;
}

std::unique_ptr<solver::Model> make_model(const Case& coil, const mesh::GridRequest& request,
                                          MPI_Comm ranks) {
  const bool paper = coil.numerics.method == Method::paper;
  solver::FlowProblem problem{coil.fluid.density,
                              [viscosity = coil.fluid.viscosity](double) { return viscosity; },
                              [speed = coil.mean_density_velocity](const mesh::Point&) { return speed; },
                              paper ? solver::Convection::power_law : solver::Convection::third_order};
  if (!paper && !coil.surface.periodic) tame_wake(coil, problem);
  if (coil.numerics.variable_properties) follow_temperature(coil, problem);
  const mesh::Domain half = mesh::surface_domain(coil.surface, request);
  mesh::Domain domain =
      coil.numerics.transient || mesh::spans_pitch(coil.surface) ? mesh::whole_width(half) : half;
  if (mesh::spans_pitch(coil.surface)) domain.sheet = half.sheet;  // which is whole already
  return std::make_unique<solver::Model>(domain, ranks, problem,
                                         coil.numerics.algorithm == Algorithm::simple
                                             ? solver::Coupling::textbook
                                             : solver::Coupling::multigrid);
}

solver::HeatProperties heat_properties(const Case& coil, const mesh::Grid& grid) {
  solver::HeatProperties properties{
      coil.fluid.conductivity, coil.fluid.specific_heat,
      coil.numerics.method == Method::paper ? solver::Convection::power_law : solver::Convection::bounded};
  const double resistance = tube_side_resistance(coil);
  const double share =
      grid[mesh::Y].length() * grid[mesh::Z].length() / mesh::surface_areas(coil.surface).frontal;
  const double pitch = coil.surface.longitudinal_pitch;
  for (int row = 0; row < coil.surface.rows && resistance > 0; ++row)
    properties.wall_groups.push_back({{row * pitch, (row + 1) * pitch}, share / resistance});
  return properties;
}

double eddy_reynolds(const Case& coil, const solver::Model& model) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  // One row of discs stands in its own open wake, whose eddies the air does not sweep away from it.
  const bool is_row_of_discs =
      surface.rows == 1 && surface.tube_shape == mesh::TubeShape::round && !mesh::has_plate_fins(surface);
  // Between tubes the air is about twice as fast as at the face.
  const double passage = surface.periodic || is_row_of_discs ? INFINITY : FlowScales(coil).passage / 2;
  return solver::eddy_reynolds(model.flow_grid(), coil.fluid.density, model.flow(),
                               mesh::core_extent(coil.surface), passage);
}

std::string case_identity(const Case& coil) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  std::string identity =
      fmt::format("layout = {}\nmethod = {}\ndomain = {}\n", mesh::layout_name(surface.layout),
                  coil.numerics.method == Method::paper ? "paper" : "accurate",
                  coil.numerics.whole_pitch ? "whole-pitch" : "half-pitch");
  const mesh::Counts cells = coil.numerics.cells.value_or(mesh::Counts{});
  identity += coil.numerics.cells ? fmt::format("grid = {} x {} x {} cells\n", cells[0], cells[1], cells[2])
                                  : fmt::format("grid = {:.6g} x standard\n", coil.numerics.resolution);
  const std::initializer_list<std::pair<const char*, double>> numbers{
      {"rows", surface.rows},
      {"collar_diameter_m", surface.collar_diameter},
      {"transverse_pitch_m", surface.transverse_pitch},
      {"longitudinal_pitch_m", surface.longitudinal_pitch},
      {"fin_pitch_m", surface.fin_pitch},
      {"fin_thickness_m", surface.fin_thickness},
      {"fin_conductivity", surface.fin_conductivity},
      {"inlet_temperature_k", coil.inlet_temperature},
      {"wall_temperature_k", coil.wall_temperature},
      {"density", coil.fluid.density},
      {"viscosity", coil.fluid.viscosity},
      {"conductivity", coil.fluid.conductivity},
      {"specific_heat", coil.fluid.specific_heat},
      {"face_velocity_m_s", coil.mean_density_velocity}};
  for (const auto& [key, value] : numbers) identity += fmt::format("{} = {:.9g}\n", key, value);
  // Stored states of plain coils on round tubes at one temperature have none of the rest.
  const auto add = [&](const std::string& key, double value) {
    identity += fmt::format("{} = {:.9g}\n", key, value);
  };
  if (surface.periodic) add("periodic", 1);
  if (coil.numerics.accuracy) add("accuracy", *coil.numerics.accuracy);
  if (coil.numerics.variable_properties) identity += "properties = variable\n";
  if (coil.numerics.transient) identity += "time = transient\n";
  if (surface.tube_shape != mesh::TubeShape::round) {
    add(surface.tube_shape == mesh::TubeShape::elliptical ? "ellipse_depth_m" : "tube_depth_m",
        surface.tube_depth);
    add("tube_thickness_m", surface.tube_thickness);
  }
  for (const mesh::Parameter& parameter : mesh::kind_of(surface).parameters) {
    const std::optional<double> value = parameter.stored(surface);
    if (value && parameter.seen_by_air) add(parameter.column(), *value);
    if (parameter.form == mesh::Parameter::Form::word && parameter.seen_by_air)
      identity += fmt::format("{} = {}\n", parameter.key, parameter.effective_word(surface));
  }
  if (const double resistance = tube_side_resistance(coil); resistance > 0)
    add("tube_side_resistance_k_w", resistance);
  return identity;
}

}  // namespace finflow
