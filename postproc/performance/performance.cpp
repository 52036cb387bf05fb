#include "postproc/performance/performance.hpp"

#include <cmath>
#include <numeric>

#include "mesh/geometry/materials.hpp"
#include "mesh/surface/kinds.hpp"
#include "postproc/correlations/efficiency.hpp"

namespace finflow {
namespace {

using mesh::X;
using mesh::Y;
using mesh::Z;

constexpr std::array averaged_figures{&Performance::nu,
                                      &Performance::j,
                                      &Performance::f_collar,
                                      &Performance::f_fanning,
                                      &Performance::h,
                                      &Performance::dp_core,
                                      &Performance::dp_total,
                                      &Performance::effectiveness,
                                      &Performance::outlet_temperature,
                                      &Performance::heat_per_face_area,
                                      &Performance::overall_coefficient,
                                      &Performance::fin_efficiency_schmidt,
                                      &Performance::fin_efficiency_field,
                                      &Performance::outlet_backflow};

constexpr std::array row_figures{&Performance::row_heat_share, &Performance::row_nu, &Performance::row_dp,
                                 &Performance::row_wall_temperature};

// rho u_max^2 / 2 [Pa]
double dynamic_pressure(const Case& coil) {
  const double fastest = coil.face_velocity / mesh::surface_areas(coil.surface).sigma();
  return coil.fluid.density * fastest * fastest / 2;
}

double friction_of(const Case& coil, double dp_core) {
  return dp_core / dynamic_pressure(coil) * mesh::reference_length(coil.surface) /
         mesh::surface_areas(coil.surface).depth;
}

// Of the air through one transverse pitch and one fin pitch [W/K].
double capacity_rate(const Case& coil) {
  return coil.fluid.density * coil.face_velocity * mesh::surface_areas(coil.surface).frontal *
         coil.fluid.specific_heat;
}

// h [W/(m2 K)] of a share of the surface that has this many transfer units.
double coefficient_of(const Case& coil, double units, double surface_share) {
  return coefficient_without_efficiency(
      coil.surface, units * capacity_rate(coil) / (surface_share * mesh::surface_areas(coil.surface).total));
}

// The bulk theta between the rows. The first begins at the inlet and the last ends at the outlet, so that
// their shares of the heat add up to one.
std::vector<double> between_rows(const Case& coil, const solver::Model& model,
                                 const std::vector<double>& bulk) {
  std::vector<double> thetas{coil.surface.periodic ? bulk.front() : 1};
  for (int row = 1; row < coil.surface.rows; ++row)
    thetas.push_back(bulk[model.grid()[X].nearest_face(row * coil.surface.longitudinal_pitch)]);
  thetas.push_back(bulk.back());
  return thetas;
}

// The transfer units of each row's air side, by the log-mean difference between the air and its collars.
std::vector<double> row_units(const Case& coil, const std::vector<double>& air,
                              const std::vector<double>& collars) {
  std::vector<double> units;
  for (std::size_t row = 0; row + 1 < air.size(); ++row) {
    const double collar = collars.empty() ? 0 : collars[row];
    if (air[row + 1] > collar || collars.empty()) {
      units.push_back(std::log((air[row] - collar) / (air[row + 1] - collar)));
    } else {
      // The next row's fin has taken the air past this collar's temperature. Resistances in series still
      // hold.
      units.push_back(
          1 / (1 / std::log(air[row] / air[row + 1]) - tube_side_resistance(coil) * capacity_rate(coil)));
    }
  }
  return units;
}

double air_side_coefficient(const Case& coil, const solver::Model& model,
                            const solver::EnergySolver& energy) {
  const std::vector<double> collars = energy.wall_thetas();
  if (collars.empty()) return coefficient_of(coil, -std::log(energy.outlet_theta()), 1);
  const std::vector<double> units = row_units(coil, between_rows(coil, model, energy.bulk_thetas()), collars);
  return coefficient_of(coil, std::accumulate(units.begin(), units.end(), 0.0), 1);
}

double nusselt_of(const Case& coil, double h) {
  return h * mesh::reference_length(coil.surface) / coil.fluid.conductivity;
}

// The fin's heat over what it would take at the tube temperature, were h the same all over it:
// the mean of (air - fin) over the mean of (air - tube), with the bulk air temperature at each x.
double field_fin_efficiency(const solver::Model& model, const std::vector<double>& bulk) {
  const mesh::Partition& partition = model.partition();
  const mesh::Layout& layout = partition.layout();
  const mesh::Box& owned = partition.owned();
  const mesh::Materials materials(model.domain(), owned);
  const mesh::Field<float> volumes = mesh::open_volumes(model.domain(), partition);
  std::array<double, 2> sums{};
  for (int i = 0; i < layout.size[X]; ++i) {
    const int global = owned.begin[X] + i;
    const double air = (bulk[global] + bulk[global + 1]) / 2;
    for (int k = 0; k < layout.size[Z]; ++k) {
      for (int j = 0; j < layout.size[Y]; ++j) {
        if (materials.fluid({global, owned.begin[Y] + j, k})) continue;
        sums[0] += volumes[layout.at(i, j, k)] * (air - model.theta()[layout.at(i, j, k)]);
        sums[1] += volumes[layout.at(i, j, k)] * (air - model.wall_theta(i));
      }
    }
  }
  partition.sum(sums);
  return sums[0] / sums[1];
}

}  // namespace

Performance unknown_performance(const Case& coil) {
  Performance performance;
  for (const auto figure : averaged_figures) performance.*figure = std::nan("");
  performance.mass_imbalance = performance.energy_imbalance = std::nan("");
  performance.re = reynolds_number(coil);
  return performance;
}

double collar_friction(const Case& coil, const solver::Model& model) {
  const mesh::Interval core = mesh::core_extent(coil.surface);
  const std::vector<double> pressures = model.section_pressures({core.begin, core.end});
  return friction_of(coil, pressures[0] - pressures[1]);
}

double nusselt(const Case& coil, const solver::Model& model, const solver::EnergySolver& energy) {
  return nusselt_of(coil, air_side_coefficient(coil, model, energy));
}

void measure_flow(const Case& coil, const solver::Model& model, Performance& performance) {
  const mesh::SurfaceAreas areas = mesh::surface_areas(coil.surface);
  const mesh::Interval core = mesh::core_extent(coil.surface);
  const mesh::Grid& grid = model.grid();
  std::vector<double> sections{grid[X].lower(0), core.begin};
  for (int row = 1; row < coil.surface.rows; ++row) sections.push_back(row * coil.surface.longitudinal_pitch);
  sections.push_back(core.end);
  const std::vector<double> pressures = model.section_pressures(sections);
  performance.row_dp.clear();
  for (std::size_t end = 2; end < pressures.size(); ++end)
    performance.row_dp.push_back(pressures[end - 1] - pressures[end]);
  performance.dp_core = pressures[1] - pressures.back();
  performance.dp_total = coil.surface.periodic ? performance.dp_core : pressures[0];
  performance.f_collar = friction_of(coil, performance.dp_core);
  performance.f_fanning = performance.dp_core / dynamic_pressure(coil) * areas.minimum_flow / areas.total;
  const std::vector<double> flows = model.mass_flows();
  const double given = coil.fluid.density * coil.face_velocity * grid[Y].length() * grid[Z].length();
  performance.mass_imbalance = 0;
  for (const double flow : flows) {
    performance.mass_imbalance = std::max(std::abs(flow / given - 1), performance.mass_imbalance);
  }
  performance.outlet_backflow = model.backflow() / given;
}

void measure_heat(const Case& coil, const solver::Model& model, const solver::EnergySolver& energy,
                  Performance& performance) {
  const std::vector<double> bulk = energy.bulk_thetas();
  const double difference = coil.inlet_temperature - coil.wall_temperature;
  const double outlet = energy.outlet_theta();
  performance.h = air_side_coefficient(coil, model, energy);
  performance.overall_coefficient =
      -std::log(outlet) * capacity_rate(coil) / mesh::surface_areas(coil.surface).total;
  performance.nu = nusselt_of(coil, performance.h);
  performance.j = performance.nu / (performance.re * std::cbrt(coil.fluid.prandtl()));
  performance.effectiveness = 1 - outlet;
  performance.outlet_temperature = coil.wall_temperature + outlet * difference;
  performance.heat_per_face_area = coil.fluid.density * coil.face_velocity * coil.fluid.specific_heat *
                                   performance.effectiveness * difference;
  performance.fin_efficiency_schmidt = customary_fin_efficiency(coil.surface, performance.h);
  performance.fin_efficiency_field = field_fin_efficiency(model, bulk);
  performance.energy_imbalance = energy.imbalance();

  const std::vector<double> air = between_rows(coil, model, bulk);
  const std::vector<double> collars = energy.wall_thetas();
  const std::vector<double> units = row_units(coil, air, collars);
  performance.row_heat_share = performance.row_nu = performance.row_wall_temperature = {};
  for (std::size_t row = 0; row < units.size(); ++row) {
    performance.row_heat_share.push_back((air[row] - air[row + 1]) / (air.front() - air.back()));
    performance.row_nu.push_back(nusselt_of(coil, coefficient_of(coil, units[row], 1.0 / coil.surface.rows)));
    performance.row_wall_temperature.push_back(coil.wall_temperature +
                                               (collars.empty() ? 0 : collars[row]) * difference);
  }
}

Performance mean_performance(const std::vector<Performance>& samples) {
  Performance mean = samples.front();
  double count = 0;
  for (const Performance& sample : samples) {
    count += 1;
    const auto blend = [count](double& running, double value) { running += (value - running) / count; };
    for (const auto figure : averaged_figures) blend(mean.*figure, sample.*figure);
    for (std::size_t row = 0; row < mean.row_nu.size(); ++row) {
      for (const auto figure : row_figures) blend((mean.*figure)[row], (sample.*figure)[row]);
    }
    mean.mass_imbalance = std::max(mean.mass_imbalance, sample.mass_imbalance);
    mean.energy_imbalance = std::max(mean.energy_imbalance, sample.energy_imbalance);
  }
  return mean;
}

}  // namespace finflow
