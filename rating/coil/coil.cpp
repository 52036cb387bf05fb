#include "rating/coil/coil.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/areas.hpp"

namespace finflow {

double Coil::air_side_area() const {
  const mesh::SurfaceAreas areas = mesh::surface_areas(surface);
  return face_area() * areas.total / areas.frontal;
}

double Coil::pass_count() const {
  return circuits ? std::max(1.0, tubes() / *circuits) : passes.value_or(surface.rows);
}

double RatingCase::air_mass_flow() const {
  if (air.flow.measure == AirFlow::Measure::mass_flow) {
    return air.flow.value;
  }
  const double area = air.flow.measure == AirFlow::Measure::face_velocity ? coil.face_area() : 1;
  return air.flow.value * area * moist_air_properties(air.inlet, air.pressure).density;
}

double RatingCase::air_volume_flow() const {
  return air_mass_flow() / moist_air_properties(air.inlet, air.pressure).density;
}

std::optional<double> RatingCase::water_volume_flow() const {
  if (!tubes.water_mass_flow) return std::nullopt;
  return *tubes.water_mass_flow / tubes.liquid.at(tubes.temperature).density;
}

}  // namespace finflow
