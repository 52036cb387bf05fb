#include "postproc/simulation/performance.hpp"

#include <cmath>

#include "mesh/geometry/materials.hpp"
#include "mesh/surface/areas.hpp"
#include "postproc/simulation/coil_model.hpp"
#include "postproc/simulation/fin_efficiency.hpp"

namespace finflow::postproc {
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
                                      &Performance::fin_efficiency_schmidt,
                                      &Performance::fin_efficiency_field,
                                      &Performance::outlet_backflow};

// rho u_max^2 / 2 [Pa]
double dynamic_pressure(const Case& coil) {
  const double fastest = coil.face_velocity / mesh::plate_fin_areas(coil.surface).sigma();
  return coil.fluid.density * fastest * fastest / 2;
}

double friction_of(const Case& coil, double dp_core) {
  return dp_core / dynamic_pressure(coil) * coil.surface.collar_diameter /
         mesh::plate_fin_areas(coil.surface).depth;
}

// h [W/(m2 K)] of a share of the surface over which the bulk theta falls by `decay`, by the log-mean
// difference.
double coefficient_of(const Case& coil, double decay, double surface_share) {
  const mesh::SurfaceAreas areas = mesh::plate_fin_areas(coil.surface);
  const double capacity_rate =
      coil.fluid.density * coil.face_velocity * areas.frontal * coil.fluid.specific_heat;
  return schmidt_coefficient(coil.surface, -std::log(decay) * capacity_rate / (surface_share * areas.total));
}

double nusselt_of(const Case& coil, double h) {
  return h * coil.surface.collar_diameter / coil.fluid.conductivity;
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
        sums[1] += volumes[layout.at(i, j, k)] * air;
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
  performance.re = collar_reynolds(coil);
  return performance;
}

double collar_friction(const Case& coil, const solver::Model& model) {
  const std::vector<double> pressures =
      model.section_pressures({0, mesh::plate_fin_areas(coil.surface).depth});
  return friction_of(coil, pressures[0] - pressures[1]);
}

double nusselt(const Case& coil, const solver::EnergySolver& energy) {
  return nusselt_of(coil, coefficient_of(coil, energy.outlet_theta(), 1));
}

void measure_flow(const Case& coil, const solver::Model& model, Performance& performance) {
  const mesh::SurfaceAreas areas = mesh::plate_fin_areas(coil.surface);
  const std::vector<double> pressures = model.section_pressures({model.grid()[X].lower(0), 0, areas.depth});
  performance.dp_total = pressures[0];
  performance.dp_core = pressures[1] - pressures[2];
  performance.f_collar = friction_of(coil, performance.dp_core);
  performance.f_fanning = performance.dp_core / dynamic_pressure(coil) * areas.minimum_flow / areas.total;
  const std::vector<double> flows = model.mass_flows();
  performance.mass_imbalance = 0;
  for (const double flow : flows) {
    performance.mass_imbalance = std::max(std::abs(flow / flows.front() - 1), performance.mass_imbalance);
  }
  performance.outlet_backflow = model.backflow() / flows.front();
}

void measure_heat(const Case& coil, const solver::Model& model, const solver::EnergySolver& energy,
                  Performance& performance) {
  const std::vector<double> bulk = energy.bulk_thetas();
  const double difference = coil.inlet_temperature - coil.wall_temperature;
  performance.h = coefficient_of(coil, bulk.back(), 1);
  performance.nu = nusselt_of(coil, performance.h);
  performance.j = performance.nu / (performance.re * std::cbrt(coil.fluid.prandtl()));
  performance.effectiveness = 1 - bulk.back();
  performance.outlet_temperature = coil.wall_temperature + bulk.back() * difference;
  performance.heat_per_face_area = coil.fluid.density * coil.face_velocity * coil.fluid.specific_heat *
                                   performance.effectiveness * difference;
  performance.fin_efficiency_schmidt = schmidt_fin_efficiency(coil.surface, performance.h);
  performance.fin_efficiency_field = field_fin_efficiency(model, bulk);
  performance.energy_imbalance = energy.imbalance();

  // The first row begins at the inlet and the last ends at the outlet, so that the shares add up to one.
  const int rows = coil.surface.rows;
  performance.row_heat_share.clear();
  performance.row_nu.clear();
  double entering = 1;
  for (int row = 1; row <= rows; ++row) {
    const double leaving =
        row == rows ? bulk.back() : bulk[model.grid()[X].nearest_face(row * coil.surface.longitudinal_pitch)];
    performance.row_heat_share.push_back((entering - leaving) / performance.effectiveness);
    performance.row_nu.push_back(nusselt_of(coil, coefficient_of(coil, leaving / entering, 1.0 / rows)));
    entering = leaving;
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
      blend(mean.row_nu[row], sample.row_nu[row]);
      blend(mean.row_heat_share[row], sample.row_heat_share[row]);
    }
    mean.mass_imbalance = std::max(mean.mass_imbalance, sample.mass_imbalance);
    mean.energy_imbalance = std::max(mean.energy_imbalance, sample.energy_imbalance);
  }
  return mean;
}

}  // namespace finflow::postproc
