#include "postproc/performance/performance.hpp"

#include <cmath>
#include <numeric>
#include <valarray>

#include "correlations/efficiency.hpp"
#include "mesh/geometry/materials.hpp"
#include "mesh/surface/kinds.hpp"
#include "postproc/local/drag.hpp"

namespace finflow {
namespace {

using enum mesh::Axis;

constexpr std::array averaged_figures{&Performance::nu,
                                      &Performance::j,
                                      &Performance::f_collar,
                                      &Performance::f_fanning,
                                      &Performance::h,
                                      &Performance::dp_core,
                                      &Performance::dp_total,
                                      &Performance::dp_acceleration,
                                      &Performance::effectiveness,
                                      &Performance::outlet_temperature,
                                      &Performance::heat_per_face_area,
                                      &Performance::overall_coefficient,
                                      &Performance::fin_efficiency_schmidt,
                                      &Performance::fin_efficiency_field,
                                      &Performance::outlet_backflow,
                                      &Performance::dp_friction,
                                      &Performance::dp_form,
                                      &Performance::synergy_angle};

constexpr std::array row_figures{&Performance::row_heat_share, &Performance::row_nu, &Performance::row_dp,
                                 &Performance::row_wall_temperature};

// rho u_max^2 / 2 [Pa]
double dynamic_pressure(const Case& coil) {
  const double fastest = narrowest_velocity(coil);
  return coil.fluid.density * fastest * fastest / 2;
}

double friction_of(const Case& coil, double dp_core) {
  return dp_core / dynamic_pressure(coil) * mesh::reference_length(coil.surface) /
         mesh::surface_areas(coil.surface).depth;
}

// Of the air through one transverse pitch and one fin pitch [W/K].
double capacity_rate(const Case& coil) {
  return coil.fluid.density * coil.mean_density_velocity * mesh::surface_areas(coil.surface).frontal *
         coil.fluid.specific_heat;
}

// h [W/(m2 K)] of a share of the surface that has this many transfer units.
double coefficient_of(const Case& coil, double units, double surface_share) {
  return coefficient_without_efficiency(
      coil.surface, units * capacity_rate(coil) / (surface_share * mesh::surface_areas(coil.surface).total));
}

// The air and the collars, as shares of the temperature difference.
struct RowTemperatures {
  // Between the rows. The first begins at the inlet and the last ends at the outlet, so that their shares of
  // the heat add up to one.
  std::vector<double> air;
  std::vector<double> collars;         // empty if they are at the wall temperature
  std::vector<double> specific_heats;  // by row, over the case's
};

RowTemperatures row_temperatures(const Case& coil, const solver::Model& model,
                                 const std::vector<double>& bulk, const std::vector<double>& collars) {
  RowTemperatures rows{{coil.surface.periodic ? bulk.front() : 1}, collars, {}};
  for (int row = 1; row < coil.surface.rows; ++row)
    rows.air.push_back(bulk[model.grid()[X].nearest_face(row * coil.surface.longitudinal_pitch)]);
  rows.air.push_back(bulk.back());
  for (std::size_t row = 0; row + 1 < rows.air.size(); ++row)
    rows.specific_heats.push_back(model.specific_heat_ratio(rows.air[row], rows.air[row + 1]));
  for (std::vector<double>* thetas : {&rows.air, &rows.collars}) {
    for (double& theta : *thetas) theta = model.temperature_share(theta);
  }
  return rows;
}

// The transfer units of each row's air side, by the log-mean difference between the air and its collars.
std::vector<double> row_units(const Case& coil, const RowTemperatures& rows) {
  const std::vector<double>& air = rows.air;
  std::vector<double> units;
  for (std::size_t row = 0; row + 1 < air.size(); ++row) {
    const double collar = rows.collars.empty() ? 0 : rows.collars[row];
    const double specific_heat = rows.specific_heats[row];
    if (air[row + 1] > collar || rows.collars.empty()) {
      units.push_back(specific_heat * std::log((air[row] - collar) / (air[row + 1] - collar)));
    } else {
      // The next row's fin has taken the air past this collar's temperature. Resistances in series still
      // hold.
      units.push_back(1 / (1 / (specific_heat * std::log(air[row] / air[row + 1])) -
                           tube_side_resistance(coil) * capacity_rate(coil)));
    }
  }
  return units;
}

// The heat over the log-mean difference to the wall temperature, and over capacity_rate().
double overall_units(const solver::Model& model, double outlet_theta) {
  return -std::log(model.temperature_share(outlet_theta)) * model.specific_heat_ratio(1, outlet_theta);
}

// Needs the bulk thetas only if the collars have their own.
double air_side_coefficient(const Case& coil, const solver::Model& model, const solver::HeatBudget& heat) {
  const std::vector<double>& collars = heat.wall_thetas;
  if (collars.empty()) return coefficient_of(coil, overall_units(model, heat.outlet_theta), 1);
  const std::vector<double> units = row_units(coil, row_temperatures(coil, model, heat.bulk_thetas, collars));
  return coefficient_of(coil, std::accumulate(units.begin(), units.end(), 0.0), 1);
}

// As Kays and London (1984) write it for a core with its entrance and exit [Pa].
double acceleration_drop(const Case& coil, double outlet_temperature) {
  if (!coil.numerics.variable_properties) return 0;
  const double sigma = mesh::surface_areas(coil.surface).sigma();
  const double leaving =
      coil.fluid.density / air_or_flue_gas(coil.flue_gas, outlet_temperature, coil.pressure).density;
  return (1 + sigma * sigma) * dynamic_pressure(coil) * (leaving - 1 / coil.expansion);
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
    const double air = model.temperature_share((bulk[global] + bulk[global + 1]) / 2);
    for (int k = 0; k < layout.size[Z]; ++k) {
      for (int j = 0; j < layout.size[Y]; ++j) {
        if (materials.fluid({global, owned.begin[Y] + j, k})) continue;
        sums[0] +=
            volumes[layout.at(i, j, k)] * (air - model.temperature_share(model.theta()[layout.at(i, j, k)]));
        sums[1] += volumes[layout.at(i, j, k)] * (air - model.temperature_share(model.wall_theta(i)));
      }
    }
  }
  partition.sum(sums);
  return sums[0] / sums[1];
}

// Its cosine is the integral of -u . grad theta over the core, which is the heat that the air leaves there,
// over that of |u| |grad theta|.
double synergy_angle(const Case& coil, const solver::Model& model, const std::vector<double>& bulk) {
  const mesh::Grid& grid = model.grid();
  const CoreLines core = core_lines(coil.surface, grid);
  const double flow = coil.mean_density_velocity * grid[Y].length() * grid[Z].length();
  return std::acos(
      std::min(flow * (bulk[core.first] - bulk[core.last]) / aligned_transport(model, core), 1.0));
}

void set_core_drop(const Case& coil, double dp_core, Performance& performance) {
  const mesh::SurfaceAreas areas = mesh::surface_areas(coil.surface);
  performance.dp_core = dp_core;
  performance.f_collar = friction_of(coil, dp_core);
  performance.f_fanning = dp_core / dynamic_pressure(coil) * areas.minimum_flow / areas.total;
}

// `outlet` is a share of the temperature difference, and `specific_heat` the mean one over the case's.
void set_totals(const Case& coil, double h, double outlet, double specific_heat, Performance& performance) {
  const double difference = coil.inlet_temperature - coil.wall_temperature;
  performance.h = h;
  performance.overall_coefficient =
      -std::log(outlet) * specific_heat * capacity_rate(coil) / mesh::surface_areas(coil.surface).total;
  performance.nu = nusselt_of(coil, h);
  performance.j = performance.nu / (performance.re * std::cbrt(coil.fluid.prandtl()));
  performance.effectiveness = 1 - outlet;
  performance.outlet_temperature = coil.wall_temperature + outlet * difference;
  performance.heat_per_face_area = coil.fluid.density * coil.mean_density_velocity *
                                   coil.fluid.specific_heat * performance.effectiveness * difference *
                                   specific_heat;
  performance.dp_acceleration = acceleration_drop(coil, performance.outlet_temperature);
  performance.fin_efficiency_schmidt = customary_fin_efficiency(coil.surface, h);
}

void set_rows(const Case& coil, const RowTemperatures& rows, double specific_heat, Performance& performance) {
  const std::vector<double>& air = rows.air;
  const std::vector<double> units = row_units(coil, rows);
  performance.row_heat_share = performance.row_nu = performance.row_wall_temperature = {};
  for (std::size_t row = 0; row < units.size(); ++row) {
    performance.row_heat_share.push_back((air[row] - air[row + 1]) / (air.front() - air.back()) *
                                         rows.specific_heats[row] / specific_heat);
    performance.row_nu.push_back(nusselt_of(coil, coefficient_of(coil, units[row], 1.0 / coil.surface.rows)));
    performance.row_wall_temperature.push_back(std::lerp(coil.wall_temperature, coil.inlet_temperature,
                                                         rows.collars.empty() ? 0 : rows.collars[row]));
  }
}

// What a row does, wherever it stands: the logarithm of the fall in theta, the collar's theta over that of
// the air that enters the row, and the pressure drop [Pa].
using RowEffect = std::valarray<double>;
enum RowFigure : std::uint8_t { decay, collar_share, drop };

std::vector<RowEffect> row_effects(const Case& coil, const Performance& figures) {
  std::vector<RowEffect> effects;
  double air = 1;
  for (std::size_t row = 0; row < figures.row_nu.size(); ++row) {
    const double next = air - figures.row_heat_share[row] * figures.effectiveness;
    const double collar = (figures.row_wall_temperature[row] - coil.wall_temperature) /
                          (coil.inlet_temperature - coil.wall_temperature);
    effects.push_back({std::log(air / next), collar / air, figures.row_dp[row]});
    air = next;
  }
  return effects;
}

RowEffect mean_effect(const std::vector<RowEffect>& effects) {
  RowEffect mean(effects.front().size());
  for (const RowEffect& row : effects) mean += row / static_cast<double>(effects.size());
  return mean;
}

// The figures of a coil that has the ends of `solved`, but these rows.
Performance with_rows(const Case& coil, const Performance& solved, const std::vector<RowEffect>& effects) {
  Performance figures = solved;
  RowTemperatures rows{{1}, {}, std::vector(effects.size(), 1.0)};
  figures.row_dp.clear();
  for (const RowEffect& row : effects) {
    if (tube_side_resistance(coil) > 0) rows.collars.push_back(rows.air.back() * row[collar_share]);
    rows.air.push_back(rows.air.back() * std::exp(-row[decay]));
    figures.row_dp.push_back(row[drop]);
  }
  const std::vector<double> units = row_units(coil, rows);
  set_totals(coil, coefficient_of(coil, std::reduce(units.begin(), units.end()), 1), rows.air.back(), 1,
             figures);
  set_rows(coil, rows, 1, figures);
  set_core_drop(coil, std::reduce(figures.row_dp.begin(), figures.row_dp.end()), figures);
  figures.dp_total += figures.dp_core - solved.dp_core;
  figures.dp_friction *= figures.dp_total / solved.dp_total;
  figures.dp_form *= figures.dp_total / solved.dp_total;
  return figures;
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
  solver::HeatBudget heat{{}, energy.wall_thetas(), energy.outlet_theta()};
  if (!heat.wall_thetas.empty()) heat.bulk_thetas = energy.bulk_thetas();
  return nusselt(coil, model, heat);
}

double nusselt(const Case& coil, const solver::Model& model, const solver::HeatBudget& heat) {
  return nusselt_of(coil, air_side_coefficient(coil, model, heat));
}

void measure_flow(const Case& coil, const solver::Model& model, Performance& performance) {
  const mesh::Interval core = mesh::core_extent(coil.surface);
  const mesh::Grid& grid = model.grid();
  std::vector<double> sections{grid[X].lower(0), core.begin};
  for (int row = 1; row < coil.surface.rows; ++row) sections.push_back(row * coil.surface.longitudinal_pitch);
  sections.push_back(core.end);
  const std::vector<double> pressures = model.section_pressures(sections);
  performance.row_dp.clear();
  for (std::size_t end = 2; end < pressures.size(); ++end)
    performance.row_dp.push_back(pressures[end - 1] - pressures[end]);
  set_core_drop(coil, pressures[1] - pressures.back(), performance);
  performance.dp_total = coil.surface.periodic ? performance.dp_core : pressures[0];
  const std::vector<double> flows = model.mass_flows();
  const double given = coil.fluid.density * coil.mean_density_velocity * grid[Y].length() * grid[Z].length();
  performance.mass_imbalance = 0;
  for (const double flow : flows) {
    performance.mass_imbalance = std::max(std::abs(flow / given - 1), performance.mass_imbalance);
  }
  performance.outlet_backflow = model.backflow() / given;
  const Drag drag = measure_drag(model, core_lines(coil.surface, grid));
  performance.dp_friction = drag.friction;
  performance.dp_form = drag.form;
}

void measure_heat(const Case& coil, const solver::Model& model, const solver::HeatBudget& heat,
                  Performance& performance) {
  const std::vector<double>& bulk = heat.bulk_thetas;
  set_totals(coil, air_side_coefficient(coil, model, heat), model.temperature_share(heat.outlet_theta),
             model.specific_heat_ratio(1, heat.outlet_theta), performance);
  set_rows(coil, row_temperatures(coil, model, bulk, heat.wall_thetas),
           model.specific_heat_ratio(1, bulk.back()), performance);
  performance.fin_efficiency_field = field_fin_efficiency(model, bulk);
  performance.energy_imbalance = std::abs(heat.imbalance);
  performance.synergy_angle = synergy_angle(coil, model, bulk);
  performance.bulk_thetas = bulk;
}

Performance deepened_performance(const Case& coil, const Performance& entry, const Performance& cell) {
  std::vector<RowEffect> effects = row_effects(coil, entry);
  const RowEffect developed = mean_effect(row_effects(coil, cell));
  for (RowEffect row = effects.end()[-2]; std::ssize(effects) < coil.surface.rows;) {
    row = (row + developed) / 2;
    effects.insert(effects.end() - 1, row);
  }
  return with_rows(coil, entry, effects);
}

Performance one_period_performance(const Case& coil, const Performance& periods) {
  return with_rows(coil, periods, std::vector(coil.surface.rows, mean_effect(row_effects(coil, periods))));
}

Performance weighted_performance(const std::vector<Performance>& samples,
                                 const std::vector<double>& weights) {
  Performance sum = samples.back();
  for (std::size_t n = 0; n + 1 < samples.size(); ++n) {
    const Performance& sample = samples[n];
    for (const auto figure : averaged_figures)
      sum.*figure += weights[n] * (sample.*figure - samples.back().*figure);
    for (std::size_t row = 0; row < sum.row_nu.size(); ++row) {
      for (const auto figure : row_figures)
        (sum.*figure)[row] += weights[n] * ((sample.*figure)[row] - (samples.back().*figure)[row]);
    }
    sum.mass_imbalance = std::max(sum.mass_imbalance, sample.mass_imbalance);
    sum.energy_imbalance = std::max(sum.energy_imbalance, sample.energy_imbalance);
  }
  sum.outlet_backflow = std::max(sum.outlet_backflow, 0.0);
  return sum;
}

Performance mean_performance(const std::vector<Performance>& samples) {
  return weighted_performance(samples, std::vector(samples.size(), 1 / static_cast<double>(samples.size())));
}

}  // namespace finflow
