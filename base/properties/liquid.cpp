// Glycols after Melinder 2010, Properties of Secondary Working Fluids for Indirect Systems: polynomials in
// the concentration and the temperature, for 0 to 60 % by mass, from the freezing point to 100 C.
#include "base/properties/liquid.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>

#include "base/properties/air.hpp"
#include "base/properties/moist_air.hpp"

namespace finflow {
namespace {

constexpr double glycol_max_temperature = 398.15;

// [i][j] multiplies (percent - base_percent)^i (celsius - base_celsius)^j.
using GlycolTerms = std::array<std::array<double, 4>, 6>;

struct GlycolFit {
  double base_percent;
  double base_celsius;
  double molar_mass;  // [g/mol]
  GlycolTerms density;
  GlycolTerms log_viscosity;  // of mPa s
  GlycolTerms conductivity;
  GlycolTerms specific_heat;
  std::array<double, 6> freezing_point;  // [C], at the base temperature
};

constexpr GlycolFit ethylene_glycol_fit{
    .base_percent = 30.8462,
    .base_celsius = 31.728,
    .molar_mass = 62.068,
    .density = {{{1034, -0.4781, -2.692e-3, 4.725e-6},
                 {1.311, -6.876e-3, 4.805e-5, 1.69e-8},
                 {7.49e-5, 7.855e-5, -3.995e-7, 4.982e-9},
                 {-1.062e-4, 1.229e-6, -1.153e-8},
                 {-9.623e-7, -7.211e-8},
                 {4.891e-8}}},
    .log_viscosity = {{{0.4705, -2.55e-2, 1.782e-4, -7.669e-7},
                       {2.471e-2, -1.171e-4, 1.052e-6, -1.634e-8},
                       {3.328e-6, 1.086e-6, 1.051e-8, -6.475e-10},
                       {1.659e-6, 3.157e-9, 4.063e-10},
                       {3.089e-8, 1.831e-10},
                       {-1.865e-9}}},
    .conductivity = {{{0.472, 8.903e-4, -1.058e-6, -2.789e-9},
                      {-4.286e-3, -1.473e-5, 1.059e-7, -1.142e-10},
                      {1.747e-5, 6.814e-8, -3.612e-9, 2.365e-12},
                      {3.017e-8, -2.412e-9, 4.004e-11},
                      {-1.322e-9, 2.555e-11},
                      {2.678e-11}}},
    .specific_heat = {{{3737, 2.93, -4.675e-3, -1.389e-5},
                       {-17.99, 0.1046, -4.147e-4, 1.847e-7},
                       {-9.933e-2, 3.516e-4, 5.109e-6, -7.138e-8},
                       {2.61e-3, -1.189e-6, -1.643e-7},
                       {1.537e-5, -4.272e-7},
                       {-1.618e-6}}},
    .freezing_point = {-15.25, -0.808, -1.334e-2, -7.293e-5, 1.006e-6, 1.14e-9}};

constexpr GlycolFit propylene_glycol_fit{
    .base_percent = 30.7031,
    .base_celsius = 32.7083,
    .molar_mass = 76.094,
    .density = {{{1018, -0.5406, -2.666e-3, 1.347e-5},
                 {0.7604, -9.45e-3, 5.541e-5, -1.343e-7},
                 {-2.498e-3, 2.7e-5, -4.018e-7, 3.376e-9},
                 {-1.55e-4, 2.829e-6, -7.175e-9},
                 {-1.131e-6, -2.221e-8},
                 {2.342e-8}}},
    .log_viscosity = {{{0.6837, -3.045e-2, 2.525e-4, -1.399e-6},
                       {3.328e-2, -3.984e-4, 4.332e-6, -1.86e-8},
                       {5.453e-5, -8.6e-8, -1.593e-8, -4.465e-11},
                       {-3.9e-6, 1.054e-7, -1.589e-9},
                       {-1.587e-8, 4.475e-10},
                       {3.564e-9}}},
    .conductivity = {{{0.4513, 7.955e-4, 3.482e-8, -5.966e-9},
                      {-4.795e-3, -1.678e-5, 8.941e-8, 1.493e-10},
                      {2.076e-5, 1.563e-7, -4.615e-9, 9.897e-12},
                      {-9.083e-8, -2.518e-9, 6.543e-11},
                      {-5.952e-10, -3.605e-11},
                      {2.104e-11}}},
    .specific_heat = {{{3882, 2.699, -1.659e-3, -1.032e-5},
                       {-13.04, 5.07e-2, -4.752e-5, 1.522e-6},
                       {-0.1598, 9.534e-5, 1.167e-5, -4.87e-8},
                       {3.539e-4, 3.102e-5, -2.95e-7},
                       {5e-5, -7.135e-7},
                       {-4.959e-7}}},
    .freezing_point = {-13.25, -0.6631, -1.094e-2, -2.283e-4, -3.409e-6, 1.465e-8}};

const GlycolFit& fit_of(const Liquid& liquid) {
  return liquid.kind == Liquid::Kind::ethylene_glycol ? ethylene_glycol_fit : propylene_glycol_fit;
}

template <std::size_t count>
double power_series(const std::array<double, count>& coefficients, double x) {
  double sum = 0;
  for (std::size_t power = count; power-- > 0;) sum = sum * x + coefficients[power];
  return sum;
}

Fluid fitted_glycol(const GlycolFit& fit, double concentration, double temperature) {
  const auto value = [&](const GlycolTerms& terms) {
    std::array<double, 6> by_concentration{};
    for (std::size_t power = 0; power < terms.size(); ++power) {
      by_concentration[power] = power_series(terms[power], temperature - zero_celsius - fit.base_celsius);
    }
    return power_series(by_concentration, 100 * concentration - fit.base_percent);
  };
  return {.density = value(fit.density),
          .viscosity = 1e-3 * std::exp(value(fit.log_viscosity)),
          .conductivity = value(fit.conductivity),
          .specific_heat = value(fit.specific_heat)};
}

}  // namespace

double glycol_share_by_mass(Liquid::Kind glycol, double share_by_volume) {
  const double pure_density = glycol == Liquid::Kind::ethylene_glycol ? 1113.2 : 1036.1;  // [kg/m3]
  constexpr int passes = 10;  // each gains a digit
  double share = share_by_volume;
  for (int pass = 0; pass < passes; ++pass) {
    const Liquid solution{glycol, std::min(share, glycol_max_concentration)};
    share = share_by_volume * pure_density / solution.at(zero_celsius + 20).density;
  }
  return share;
}

std::string Liquid::name() const {
  return std::array{"water", "ethylene-glycol", "propylene-glycol", "other"}.at(
      static_cast<std::size_t>(kind));
}

double Liquid::min_temperature() const { return freezing_point().value_or(air_min_temperature); }

double Liquid::max_temperature() const {
  return kind == Kind::water ? water_max_temperature
         : is_glycol()       ? glycol_max_temperature
                             : air_max_temperature;
}

Fluid Liquid::at(double temperature) const {
  if (!is_glycol()) return kind == Kind::water ? liquid_water(temperature) : constant;
  const double held = std::clamp(temperature, min_temperature(), max_temperature());
  const Fluid fitted =
      fitted_glycol(fit_of(*this), concentration, std::min(held, glycol_fit_max_temperature));
  if (held <= glycol_fit_max_temperature) return fitted;
  // The cubics run off beyond their data, so each property goes on in proportion to that of water.
  const Fluid from = liquid_water(glycol_fit_max_temperature);
  const Fluid to = liquid_water(held);
  return {.density = fitted.density * to.density / from.density,
          .viscosity = fitted.viscosity * to.viscosity / from.viscosity,
          .conductivity = fitted.conductivity * to.conductivity / from.conductivity,
          .specific_heat = fitted.specific_heat * to.specific_heat / from.specific_heat};
}

std::optional<double> Liquid::freezing_point() const {
  if (!is_glycol()) return kind == Kind::water ? std::optional(water_min_temperature) : std::nullopt;
  const GlycolFit& fit = fit_of(*this);
  return zero_celsius +
         std::min(0.0, power_series(fit.freezing_point, 100 * concentration - fit.base_percent));
}

// Raoult's law. The glycol's own vapour pressure is a few per cent of the water's, and is left out.
std::optional<double> Liquid::boiling_pressure(double temperature) const {
  if (kind == Kind::other) return std::nullopt;
  constexpr double water_molar_mass = 18.015;
  const double water_moles = (1 - concentration) / water_molar_mass;
  const double glycol_moles = is_glycol() ? concentration / fit_of(*this).molar_mass : 0;
  return saturation_pressure(std::min(temperature, saturation_max_temperature)) * water_moles /
         (water_moles + glycol_moles);
}

// Least-squares polynomials through the IAPWS formulations along the saturation line, from 0 to 200 C.
// They are within 0.04 % of those, and the viscosity within 0.13 %.
Fluid liquid_water(double temperature) {
  const double x =
      (std::clamp(temperature, water_min_temperature, water_max_temperature) - water_min_temperature) / 100;
  const auto polynomial = [x](std::initializer_list<double> coefficients) {
    double sum = 0;
    double power = 1;
    for (const double coefficient : coefficients) {
      sum += coefficient * power;
      power *= x;
    }
    return sum;
  };
  return {.density = polynomial({1000.0484, 0.79802779, -58.404968, 19.707926, -3.8212585}),
          .viscosity = std::exp(polynomial(
              {-6.3257875, -3.4203001, 3.0499261, -2.5299215, 1.4601214, -0.47264825, 0.063379117})),
          .conductivity = polynomial(
              {0.55568411, 0.25046166, -0.2284916, 0.18803359, -0.12973515, 0.04855852, -0.0072668455}),
          .specific_heat =
              polynomial({4218.3495, -272.27126, 673.24065, -818.60166, 607.79376, -226.41749, 34.332454})};
}

}  // namespace finflow
