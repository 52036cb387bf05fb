#pragma once

#include <array>
#include <functional>

#include "solver/vocabulary.hpp"

namespace finflow::solver {

// Each over the constant value that the problem states.
struct PropertyRatios {
  double density = 1;
  double viscosity = 1;
  double conductivity = 1;
  double specific_heat = 1;
};

// Of the temperature share (T - T_wall) / (T_inlet - T_wall).
using PropertyLaw = std::function<PropertyRatios(double)>;

// The ratios as functions of theta, which is now the share of the enthalpy: (h - h_wall) / (h_inlet -
// h_wall). In that variable convection is linear, and k grad T becomes (k / cp) grad h, in solids too.
class PropertyTable {
 public:
  explicit PropertyTable(const PropertyLaw& law);

  class Column {
   public:
    // Constant beyond 0 and 1.
    [[gnu::always_inline]] float operator()(float theta) const {
      const float place = mesh::smaller(positive_part(theta), 1.0F) * intervals;
      const int below = mesh::smaller(static_cast<int>(place), intervals - 1);
      return values_[below] + (place - static_cast<float>(below)) * (values_[below + 1] - values_[below]);
    }

   private:
    friend PropertyTable;
    static constexpr int intervals = 512;
    std::array<float, intervals + 1> values_{};
  };

  Column volume;  // 1 / density
  Column viscosity;
  Column fluid_conduction;  // k / cp
  Column solid_conduction;  // 1 / cp

  // The mean of the specific heat's ratio from the wall's temperature to that at theta.
  [[nodiscard]] double mean_specific_heat(double theta) const;
  [[nodiscard]] double temperature_share(double theta) const {
    return theta * mean_specific_heat(1) / mean_specific_heat(theta);
  }

 private:
  std::array<double, Column::intervals + 1> mean_specific_heat_{};
};

}  // namespace finflow::solver
