#include "rating/coil/streams.hpp"

#include <cmath>
#include <limits>

#include "correlations/efficiency.hpp"
#include "correlations/symbols.hpp"
#include "mesh/surface/areas.hpp"
#include "mesh/surface/tube_bank.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow {
namespace {

double fouled_coefficient(const Coil& coil, double h) { return 1 / (1 / h + coil.air_fouling); }

// The open share of the plane in which the air enters and leaves the fins.
double entrance_opening(const mesh::SurfaceDimensions& surface) {
  return mesh::has_plate_fins(surface) ? 1 - surface.fin_thickness / surface.fin_pitch
                                       : mesh::surface_areas(surface).sigma();
}

}  // namespace

double Streams::h_per_j() const {
  return mass_velocity * air.specific_heat / std::pow(air.prandtl(), 2.0 / 3);
}

Streams streams_of(const RatingCase& rated, double air_outlet, double water_outlet) {
  const Coil& coil = rated.coil;
  const MoistAir inlet = rated.air.inlet;
  Streams streams;
  streams.circuitry = {.rows = coil.surface.rows, .passes = 1, .counterflow = coil.counterflow};
  streams.air = rated.air.properties({(inlet.temperature + air_outlet) / 2, inlet.humidity_ratio});
  streams.air_mass_flow = rated.air_mass_flow();
  streams.dry_air_flow = streams.air_mass_flow / (1 + inlet.humidity_ratio);
  streams.mass_velocity =
      streams.air_mass_flow / (coil.face_area() * mesh::surface_areas(coil.surface).sigma());
  streams.point = {.re = streams.mass_velocity * mesh::reference_length(coil.surface) / streams.air.viscosity,
                   .prandtl = streams.air.prandtl(),
                   .conductivity = streams.air.conductivity,
                   .heating = Heating{inlet.temperature, air_outlet, rated.tubes.temperature, water_outlet}};
  if (rated.air.gas) streams.point.heating.reset();  // its properties do not follow the temperature

  streams.water_capacity = std::numeric_limits<double>::infinity();
  TubeSide side = coil.tube_side;
  side.coefficient = rated.tubes.coefficient;
  if (const auto flow = rated.tubes.water_mass_flow) {
    const Fluid water = rated.tubes.liquid.at((rated.tubes.temperature + water_outlet) / 2);
    streams.water_capacity = *flow * water.specific_heat;
    streams.water = water_flow(coil, *flow, water);
    streams.circuitry = streams.water->circuitry;
    streams.water->h = side.coefficient.value_or(streams.water->h);
    side.coefficient = streams.water->h;
  }
  const double inner_area = bore_of(coil).perimeter * coil.tube_length * coil.tubes();
  const double outer_area = mesh::tube_section(coil.surface).perimeter() * coil.tube_length * coil.tubes();
  streams.inner = tube_resistances(side, coil.surface.wall_thickness().value_or(0), outer_area, inner_area);
  return streams;
}

Streams inlet_streams(const RatingCase& rated) {
  return streams_of(rated, rated.air.inlet.temperature, rated.tubes.temperature);
}

double air_resistance(const Coil& coil, double h) {
  const double fouled = fouled_coefficient(coil, h);
  return 1 / (surface_efficiency(coil.surface, fouled) * fouled * coil.air_side_area());
}

std::optional<double> air_coefficient(const Coil& coil, double resistance) {
  if (!(resistance > 0)) {
    return std::nullopt;
  }
  const double fouled = coefficient_without_efficiency(coil.surface, 1 / (resistance * coil.air_side_area()));
  const double clean_resistance = 1 / fouled - coil.air_fouling;
  return clean_resistance > 0 ? std::optional(1 / clean_resistance) : std::nullopt;
}

DryExchanger dry_exchanger(const RatingCase& rated, const Streams& streams, double h) {
  return {.circuitry = streams.circuitry,
          .ua = 1 / (air_resistance(rated.coil, h) + streams.inner.sum()),
          .air_capacity = streams.air_capacity(),
          .water_capacity = streams.water_capacity,
          .air_in = rated.air.inlet.temperature,
          .water_in = rated.tubes.temperature};
}

WetExchanger wet_exchanger(const RatingCase& rated, const Streams& streams, double h) {
  const Coil& coil = rated.coil;
  const mesh::SurfaceAreas areas = mesh::surface_areas(coil.surface);
  const double fouled = fouled_coefficient(coil, h);
  const double fin_efficiency = customary_fin_efficiency(coil.surface, fouled);
  constexpr double least_efficiency = 0.02;  // below it, the wet fin's hyperbolic functions overflow
  if (!(fin_efficiency >= least_efficiency)) {
    throw InputError({.key = "surface"}, "fins_too_poor_to_rate_wet"_code);
  }
  return {.surface = {.h = fouled,
                      .fin_share = areas.fin / areas.total,
                      .fin_length = straight_fin_length(fin_efficiency),
                      .inner_resistance = streams.inner.sum() * coil.air_side_area(),
                      .pressure = rated.air.pressure,
                      .dry_specific_heat = streams.air_capacity() / streams.dry_air_flow -
                                           rated.air.inlet.humidity_ratio * vapour_specific_heat},
          .area = coil.air_side_area(),
          .dry_air_flow = streams.dry_air_flow,
          .water_capacity = streams.water_capacity,
          .water_in = rated.tubes.temperature,
          .film_resistance = streams.inner.film * coil.air_side_area()};
}

bool may_condense(const RatingCase& rated) {
  return rated.tubes.temperature < dew_point(rated.air.inlet.humidity_ratio, rated.air.pressure);
}

// Kays and London's equation, with the loss coefficients of a sharp contraction and a sudden expansion.
PressureTerms pressure_terms(const RatingCase& rated, const Streams& streams, MoistAir outlet,
                             double pressure_drop) {
  const mesh::SurfaceAreas areas = mesh::surface_areas(rated.coil.surface);
  const double volume_in = 1 / rated.air.inlet_density();
  const double volume_out = 1 / rated.air.properties(outlet, pressure_drop).density;
  const double head = streams.mass_velocity * streams.mass_velocity / 2;
  const double opening = entrance_opening(rated.coil.surface);
  const double entrance_head = head * std::pow(areas.sigma() / opening, 2);
  constexpr double sharp_contraction = 0.42;  // velocity heads lost as the opening tends to zero
  return {.friction = head * areas.total / areas.minimum_flow * (volume_in + volume_out) / 2,
          .acceleration = acceleration_pressure_drop(head, areas.sigma(), volume_out - volume_in),
          .end_losses = entrance_head * (sharp_contraction * (1 - opening * opening) * volume_in +
                                         std::pow(1 - opening, 2) * volume_out)};
}

}  // namespace finflow
