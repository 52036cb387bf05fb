#include "solver/properties/property_table.hpp"

#include <algorithm>
#include <cmath>

namespace finflow::solver {

PropertyTable::PropertyTable(const PropertyLaw& law) {
  constexpr int steps = Column::intervals;
  double whole_mean = 0;
  for (int step = 0; step < steps; ++step) whole_mean += law((step + 0.5) / steps).specific_heat / steps;
  // Follows d(share) / d(theta) = whole_mean / cp by the midpoint rule.
  double share = 0;
  for (int step = 0; step <= steps; ++step) {
    const PropertyRatios ratios = law(share);
    volume.values_[step] = static_cast<float>(1 / ratios.density);
    viscosity.values_[step] = static_cast<float>(ratios.viscosity);
    fluid_conduction.values_[step] = static_cast<float>(ratios.conductivity / ratios.specific_heat);
    solid_conduction.values_[step] = static_cast<float>(1 / ratios.specific_heat);
    mean_specific_heat_[step] = step == 0 ? ratios.specific_heat : whole_mean * step / steps / share;
    share += whole_mean / steps / law(share + whole_mean / steps / ratios.specific_heat / 2).specific_heat;
  }
}

double PropertyTable::mean_specific_heat(double theta) const {
  const double place = std::min(positive_part(theta), 1.0) * Column::intervals;
  const int below = std::min(static_cast<int>(place), Column::intervals - 1);
  return std::lerp(mean_specific_heat_[below], mean_specific_heat_[below + 1], place - below);
}

}  // namespace finflow::solver
