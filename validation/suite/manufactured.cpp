#include "validation/suite/manufactured.hpp"

#include <cmath>
#include <numbers>

namespace finflow::validation::manufactured {
namespace {

using mesh::Point;
using mesh::X;
using mesh::Y;
using mesh::Z;

constexpr double ring = reach * reach - radius * radius;
constexpr double wave = std::numbers::pi / (2 * height);

// From 0 on the tube to 1 at `reach` and beyond.
double ring_place(const Point& point) {
  return std::min(1.0, (point[X] * point[X] + point[Y] * point[Y] - radius * radius) / ring);
}

double fourth_power(double value) { return value * value * value * value; }

double pressure(const Point& point) {
  return fourth_power(1 - ring_place(point)) * (0.5 - point[X]) * (2 + std::cos(2 * wave * point[Z]));
}

// From two stream functions, so free of divergence: y bypass(s) sin(wave z) leads the stream round the tube,
// and swell(s) lift(z) rolls it over in x and z. Both vanish with their slopes on the tube, but leave a
// shear.
Point mass_flux(const Point& point) {
  if (point[Z] < 0) return {};
  const double s = ring_place(point);
  const double s_x = 2 * point[X] / ring;
  const double s_y = 2 * point[Y] / ring;
  const double fade = fourth_power(1 - s);
  const double bypass = 1 - fade * (1 - s) * (1 + 5 * s);
  const double bypass_s = 30 * s * fade;
  const double swell = 8 * s * s * fade * (1 - s);
  const double swell_s = 8 * s * fade * (2 - 7 * s);

  const double sine = std::sin(wave * point[Z]);
  const double cosine = std::cos(wave * point[Z]);
  const double lift = sine * sine * cosine;
  const double lift_z = wave * sine * (2 * cosine * cosine - sine * sine);
  return {(bypass + point[Y] * bypass_s * s_y) * sine + swell * lift_z, -point[Y] * bypass_s * s_x * sine,
          -swell_s * s_x * lift};
}

// Convection less diffusion of a field, by central differences whose error is far below any grid's.
template <class Function, class Diffusivity>
double transport(const Function& field, const Diffusivity& diffusivity, const Point& point) {
  constexpr double step = 1e-4;
  const Point carrier = mass_flux(point);
  const double middle = field(point);
  double sum = 0;
  for (const mesh::Axis axis : mesh::all_axes) {
    for (const int side : {-1, 1}) {
      Point moved = point;
      moved[axis] = point[axis] + side * step;
      const double rise = field(moved) - middle;
      moved[axis] = point[axis] + side * step / 2;
      sum += side * carrier[axis] * rise / (2 * step) - diffusivity(moved) * rise / (step * step);
    }
  }
  return sum;
}

constexpr double specific_heat_rise = 0.4;

}  // namespace

solver::PropertyRatios Solution::law(double temperature) const {
  if (!variable) return {};
  return {1 / (1 + temperature), std::pow(1 + temperature, 0.7), std::pow(1 + temperature, 0.8),
          1 + specific_heat_rise * temperature};
}

Point Solution::velocity(const Point& point) const {
  const double density = law(temperature(point)).density;
  const Point flux = mass_flux(point);
  return {flux[X] / density, flux[Y] / density, flux[Z] / density};
}

// The slope along z jumps at the plate's face, so that the heat flux does not. With variable properties it
// is less steep, and so stays above zero.
double Solution::temperature(const Point& point) const {
  const double s = ring_place(point);
  const double z = point[Z];
  const auto with = [&](double profile) {
    return 1 - fourth_power(1 - s) * (1 + s * (1 + point[X]) * (1 + (variable ? 1 : 2) * profile));
  };
  if (z > 0) return with(std::sin(wave * z));
  const double conductivity = fluid_conductivity * law(with(0)).conductivity;
  return with(conductivity / plate_conductivity * wave * z * (1 + z / (2 * plate_thickness)));
}

double Solution::theta(const Point& point) const {
  const double value = temperature(point);
  return variable ? value * (2 + specific_heat_rise * value) / (2 + specific_heat_rise) : value;
}

double Solution::force(int axis, const Point& point) const {
  constexpr double step = 1e-5;
  Point above = point;
  Point below = point;
  above[axis] += step;
  below[axis] -= step;
  return transport([&](const Point& at) { return velocity(at)[axis]; },
                   [&](const Point& at) { return viscosity * law(temperature(at)).viscosity; }, point) +
         (pressure(above) - pressure(below)) / (2 * step);
}

double Solution::heat_source(const Point& point) const {
  const auto diffusivity = [&](const Point& at) {
    const solver::PropertyRatios ratios = law(temperature(at));
    return (point[Z] > 0 ? fluid_conductivity * ratios.conductivity : plate_conductivity) /
           ratios.specific_heat;
  };
  return transport([&](const Point& at) { return theta(at); }, diffusivity, point);
}

}  // namespace finflow::validation::manufactured
