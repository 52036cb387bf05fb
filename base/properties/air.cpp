// Viscosity and conductivity: Lemmon and Jacobsen, Int. J. Thermophys. 25 (2004) 21-69, without the
// critical enhancement. Density and specific heat: an ideal gas of harmonic oscillators, corrected by
// Abbott's second virial coefficient.
#include "base/properties/air.hpp"

#include <array>
#include <cmath>
#include <span>

namespace finflow {
namespace {

constexpr double molar_gas_constant = 8.314462618;     // [J/(mol K)]
constexpr double air_molar_mass = 0.0289586;           // [kg/mol]
constexpr double air_reducing_temperature = 132.6312;  // [K]
constexpr double air_reducing_density = 10447.7;       // [mol/m3]
constexpr double air_reducing_pressure = 3.78502e6;    // [Pa]

// n tau^t delta^d, times exp(-delta^l) where l > 0.
struct DensityTerm {
  double n, t, d, l;
};

constexpr std::array<DensityTerm, 5> air_viscosity_terms{{{10.72, 0.2, 1, 0},
                                                          {1.122, 0.05, 4, 0},
                                                          {0.002019, 2.4, 9, 0},
                                                          {-8.876, 0.6, 1, 1},
                                                          {-0.02916, 3.6, 8, 1}}};
constexpr std::array<DensityTerm, 6> air_conductivity_terms{{{8.743, 0.1, 1, 0},
                                                             {14.76, 0, 2, 0},
                                                             {-16.62, 0.5, 3, 2},
                                                             {3.793, 2.7, 7, 2},
                                                             {-6.142, 0.3, 7, 2},
                                                             {-0.3778, 1.3, 11, 2}}};

double sum_terms(std::span<const DensityTerm> terms, double tau, double delta) {
  double sum = 0;
  for (const auto& [n, t, d, l] : terms) {
    sum += n * std::pow(tau, t) * std::pow(delta, d) * (l > 0 ? std::exp(-std::pow(delta, l)) : 1);
  }
  return sum;
}

// [uPa s]
double dilute_air_viscosity(double temperature) {
  constexpr double well_depth = 103.3;  // [K]
  constexpr double diameter = 0.360;    // [nm]
  const double x = std::log(temperature / well_depth);
  const double collision = std::exp(0.431 + x * (-0.4623 + x * (0.08406 + x * (0.005341 - x * 0.00331))));
  return 0.0266958 * std::sqrt(1e3 * air_molar_mass * temperature) / (diameter * diameter * collision);
}

// cp / R of 78.12 % nitrogen, 20.96 % oxygen and 0.92 % argon.
double ideal_air_heat_capacity(double temperature) {
  const auto diatomic = [temperature](double vibration_temperature) {
    const double half = vibration_temperature / temperature / 2;
    return 3.5 + std::pow(half / std::sinh(half), 2);
  };
  return 0.7812 * diatomic(3352) + 0.2096 * diatomic(2239) + 0.0092 * 2.5;
}

}  // namespace

Fluid dry_air(double temperature, double pressure) {
  constexpr double acentric_factor = 0.0335;
  const double tau = air_reducing_temperature / temperature;
  const double simple = 0.422 * std::pow(tau, 1.6);
  const double acentric = acentric_factor * 0.172 * std::pow(tau, 4.2);
  const double scale = pressure / air_reducing_pressure * tau;
  const double compressibility = 1 + scale * (0.083 + acentric_factor * 0.139 - simple - acentric);
  const double excess_heat_capacity = scale * (1.6 * 2.6 * simple + 4.2 * 5.2 * acentric);  // -p T B'' / R

  const double molar_density = pressure / (compressibility * molar_gas_constant * temperature);
  const double delta = molar_density / air_reducing_density;
  const double viscosity = dilute_air_viscosity(temperature);
  const double conductivity = 1.308 * viscosity + 1.405 * std::pow(tau, -1.1) - 1.036 * std::pow(tau, -0.3);
  return {.density = molar_density * air_molar_mass,
          .viscosity = 1e-6 * (viscosity + sum_terms(air_viscosity_terms, tau, delta)),
          .conductivity = 1e-3 * (conductivity + sum_terms(air_conductivity_terms, tau, delta)),
          .specific_heat = (ideal_air_heat_capacity(temperature) + excess_heat_capacity) *
                           molar_gas_constant / air_molar_mass};
}

double atmosphere_at(double altitude) {
  return standard_atmosphere * std::pow(1 - 2.25577e-5 * altitude, 5.25588);
}

}  // namespace finflow
