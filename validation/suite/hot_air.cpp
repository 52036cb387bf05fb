// Variable properties against OpenFOAM's rhoSimpleFoam; see validation/openfoam/README.md.
#include <cmath>

#include "validation/suite/coils.hpp"

namespace finflow::validation {

Findings check_hot_air(const Setting& setting) {
  constexpr double isothermal_fin = 1e5;  // [W/(m K)]
  // Besides the two grids' errors, the peer's air differs from real air by up to 2 % in its conductivity.
  constexpr double band = 0.025;
  Findings findings;
  const auto check = [&](const std::string& name, const Case& coil, double ntu, double dp_core) {
    const CoilAnswer answer = solve_coil(setting, name, coil);
    const double found = -std::log1p(-answer.figure(&Performance::effectiveness));
    findings.checks.push_back(noted(within(name + ": NTU", ntu, found, band), answer.note));
    findings.checks.push_back(noted(
        within(name + ": dp_core [Pa]", dp_core, answer.figure(&Performance::dp_core), band), answer.note));
    findings.checks.push_back(at_most(name + ": imbalance of mass or enthalpy", 0, answer.imbalance, 1e-6));
  };
  check(
      "Air at 20 C, walls at 100 C",
      coil_in_real_air(staggered_surface({2, 10.15, 25, 21.65, 2, 0.2, isothermal_fin}), 1.8, 293.15, 373.15),
      1.145, 28.15);
  check("Air at 250 C, walls at 40 C",
        coil_in_real_air(staggered_surface({3, 12, 30, 26, 2.4, 0.25, isothermal_fin}), 2, 523.15, 313.15),
        2.089, 16.08);
  return findings;
}

}  // namespace finflow::validation
