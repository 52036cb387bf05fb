// The pure gases follow the DIPPR fits in Perry's Chemical Engineers' Handbook, 8th edition, tables 2-156,
// 2-312 and 2-314. They are mixed by Wilke's rule (1950) for the viscosity, and by that of Mason and Saxena
// (1958), with the same weights, for the conductivity.
#include "base/properties/flue_gas.hpp"

#include <algorithm>
#include <cmath>

#include "base/properties/air.hpp"
#include "base/properties/moist_air.hpp"

namespace finflow {
namespace {

struct TransportFit {
  double a, b, c, d;

  double operator()(double t) const { return a * std::pow(t, b) / (1 + c / t + d / (t * t)); }
};

// Aly and Lee's form [J/(kmol K)].
struct HeatCapacityFit {
  double a, b, c, d, e;

  double operator()(double t) const {
    return a + b * std::pow(c / t / std::sinh(c / t), 2) + d * std::pow(e / t / std::cosh(e / t), 2);
  }
};

struct PureGas {
  double molar_mass;  // [kg/kmol]
  TransportFit viscosity;
  TransportFit conductivity;
  HeatCapacityFit heat_capacity;
};

// In the order of FlueGas::species.
constexpr std::array<PureGas, FlueGas::species.size()> pure_gases{
    {{28.0134,
      {6.5592e-7, 0.6081, 54.714, 0},
      {3.3143e-4, 0.7722, 16.323, 373.72},
      {29105, 8614.9, 1701.6, 103.47, 909.79}},
     {31.9988,
      {1.101e-6, 0.5634, 96.3, 0},
      {4.4994e-4, 0.7456, 56.699, 0},
      {29103, 10040, 2526.5, 9356, 1153.8}},
     {44.0095, {2.148e-6, 0.46, 290, 0}, {3.69, -0.3838, 964, 1.86e6}, {29370, 34540, 1428, 26400, 588}},
     {18.0153, {1.7096e-8, 1.1146, 0, 0}, {6.2041e-6, 1.3973, 0, 0}, {33363, 26790, 2610.5, 8896, 1169}},
     {39.948, {9.2121e-7, 0.60529, 83.24, 0}, {6.33e-4, 0.6221, 70, 0}, {20786, 0, 1, 0, 1}}}};
constexpr std::size_t carbon_dioxide_index = 2;
constexpr std::size_t steam_index = 3;

double molar_mass_of(const FlueGas& gas) {
  double mass = 0;
  for (std::size_t i = 0; i < pure_gases.size(); ++i) mass += gas.shares[i] * pure_gases[i].molar_mass;
  return mass;
}

}  // namespace

Fluid FlueGas::at(double temperature, double pressure) const {
  constexpr double gas_constant = 8314.462618;  // [J/(kmol K)]
  const double molar_mass = molar_mass_of(*this);
  std::array<double, species.size()> viscosities{};
  std::ranges::transform(pure_gases, viscosities.begin(),
                         [&](const PureGas& pure) { return pure.viscosity(temperature); });
  Fluid mixture{.density = pressure * molar_mass / (gas_constant * temperature)};
  for (std::size_t i = 0; i < species.size(); ++i) {
    double collisions = 0;
    for (std::size_t j = 0; j < species.size(); ++j) {
      const double masses = pure_gases[i].molar_mass / pure_gases[j].molar_mass;
      collisions += shares[j] *
                    std::pow(1 + std::sqrt(viscosities[i] / viscosities[j] / std::sqrt(masses)), 2) /
                    std::sqrt(8 * (1 + masses));
    }
    mixture.viscosity += shares[i] * viscosities[i] / collisions;
    mixture.conductivity += shares[i] * pure_gases[i].conductivity(temperature) / collisions;
    mixture.specific_heat += shares[i] * pure_gases[i].heat_capacity(temperature) / molar_mass;
  }
  return mixture;
}

double FlueGas::relative_density() const {
  constexpr double of_air = 28.9586;  // [kg/kmol]
  return molar_mass_of(*this) / of_air;
}

double FlueGas::water_dew_point(double pressure) const {
  constexpr double nearly_steam = 0.999;  // which still has a humidity ratio
  return dew_point(humidity_ratio_of_vapour(std::min(shares[steam_index], nearly_steam) * pressure, pressure),
                   pressure);
}

// The three grey gases of Smith, Shen and Friedman (1982), for twice as much steam as carbon dioxide.
double FlueGas::emissivity(double temperature, double pressure, double beam_length) const {
  struct GreyGas {
    double absorption;  // [1/(atm m)]
    double b0, b1, b2, b3;
  };
  constexpr std::array<GreyGas, 3> grey_gases{{{0.4201, 0.6508, -5.551e-4, 3.029e-7, -5.353e-11},
                                               {6.516, -0.02504, 6.112e-4, -3.882e-7, 6.528e-11},
                                               {131.9, 0.2718, -3.118e-4, 1.221e-7, -1.612e-11}}};
  constexpr double coldest_fitted = 600;
  const double t = std::max(temperature, coldest_fitted);
  const double path =
      (shares[carbon_dioxide_index] + shares[steam_index]) * pressure / standard_atmosphere * beam_length;
  double sum = 0;
  for (const auto& [absorption, b0, b1, b2, b3] : grey_gases)
    sum -= (b0 + t * (b1 + t * (b2 + t * b3))) * std::expm1(-absorption * path);
  return sum;
}

Fluid air_or_flue_gas(const std::optional<FlueGas>& gas, double temperature, double pressure) {
  return gas ? gas->at(temperature, pressure) : dry_air(temperature, pressure);
}

}  // namespace finflow
