#include "correlations/flue_gas_limits.hpp"

#include <algorithm>

#include "mesh/surface/areas.hpp"

namespace finflow {

Diagnostics flue_gas_warnings(const FlueGas& gas, const mesh::SurfaceDimensions& surface,
                              const FlueGasDuty& duty) {
  const Heating& ends = duty.heating;
  Diagnostics warnings;
  const double coldest = std::min(duty.coldest_wall, ends.air_in);
  if (const double dew = gas.water_dew_point(duty.pressure); coldest < dew) {
    warnings.push_back({"flue_gas_condenses"_code,
                        {{"coldest", coldest, Shown::temperature}, {"dew_point", dew, Shown::temperature}}});
  }

  // A grey gas between black walls. Hottel's mean beam is 3.6 times the volume over the area.
  constexpr double stefan_boltzmann = 5.670374e-8;  // [W/(m2 K4)]
  constexpr double notable_share = 0.05;
  const mesh::SurfaceAreas areas = mesh::surface_areas(surface);
  const double beam_length = 3.6 * areas.frontal * areas.depth / areas.total;
  const double stream = (ends.air_in + ends.air_out) / 2;
  const double wall = (ends.tubes_in + ends.tubes_out) / 2;
  const double share = gas.emissivity(stream, duty.pressure, beam_length) * stefan_boltzmann *
                       (stream * stream + wall * wall) * (stream + wall) / duty.h;
  if (share > notable_share)
    warnings.push_back({"flue_gas_radiates"_code, {{"share", share, Shown::percent}}});
  return warnings;
}

}  // namespace finflow
