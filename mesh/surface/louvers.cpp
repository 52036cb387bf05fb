#include "mesh/surface/louvers.hpp"

#include <cmath>

namespace finflow::mesh {

double usual_louver_count(double bank_length, double louver_pitch) {
  constexpr double beyond_any_grid = 1e6;
  return std::clamp(std::floor(bank_length / louver_pitch + 1e-9) - 2, 1.0, beyond_any_grid);
}

Fault louver_obstacle(const SurfaceDimensions& surface, const LouverBanks& louvers,
                      const std::string& angle_key) {
  constexpr int most_louvers = 200;
  const double thickness = surface.fin_thickness;
  if (louvers.pitch <= 2 * thickness || louvers.banks * louvers.count > most_louvers) {
    return fault("louver_pitch", "louvers_too_fine"_code, {{"most", most_louvers}});
  }
  if (louvers.entry() < thickness * (1 - 1e-6)) {
    const double bank = louvers.stretch.length() / louvers.banks;
    const double room = bank - 2 * thickness;
    const double most = std::floor(room / louvers.pitch + 1e-9) - 1;
    if (most >= 1)
      return fault("louvers_per_bank", "too_many_louvers_for_bank"_code,
                   {{"bank", bank, Shown::small_length}, {"most", static_cast<int>(most)}});
    return fault("louver_pitch", "louvers_too_wide_for_bank"_code,
                 {{"bank", bank, Shown::small_length}, {"most", room / 2, Shown::small_length}});
  }
  if (surface.fin_pitch * std::cos(louvers.angle) <= thickness) return fault(angle_key, "louvers_touch"_code);
  return std::nullopt;
}

void add_louvers(const LouverBanks& louvers, double thickness, const Interval& span, Triangles& solid) {
  const auto add = [&](const std::vector<SidePoint>& middle) {
    add_sheet(bent_sheet(middle, thickness), span, solid);
  };
  const double dx = louvers.pitch / 2 * std::cos(louvers.angle);
  double dz = louvers.pitch / 2 * std::sin(louvers.angle);
  std::vector<SidePoint> flat{{louvers.stretch.begin, 0}};
  for (int bank = 0; bank < louvers.banks; ++bank, dz = -dz) {
    const double first = louvers.centre(bank, 0);
    flat.insert(flat.end(), {{first, 0}, {first + dx, dz}});
    add(flat);
    for (int louver = 1; louver <= louvers.count; ++louver) {
      const double centre = louvers.centre(bank, louver);
      add({{centre - dx, -dz}, {centre + dx, dz}});
    }
    const double last = louvers.centre(bank, louvers.count + 1);
    flat = {{last - dx, -dz}, {last, 0}};
  }
  flat.push_back({louvers.stretch.end, 0});
  add(flat);
}

void add_louver_ends(const LouverBanks& louvers, double thickness, const Interval& span, Triangles& solid) {
  const double dx = louvers.pitch / 2 * std::cos(louvers.angle);
  const double half = thickness / 2;
  for (int bank = 0; bank < louvers.banks; ++bank) {
    const double dz = (bank % 2 == 0 ? 1 : -1) * louvers.pitch / 2 * std::sin(louvers.angle);
    for (int louver = 0; louver <= louvers.count + 1; ++louver) {
      SheetProfile wall;
      for (int edge = louver == 0 ? 0 : -1; edge <= (louver > louvers.count ? 0 : 1); ++edge) {
        const double x = louvers.centre(bank, louver) + edge * dx;
        wall.push_back({{{x, std::min(edge * dz, 0.0) - half}, {x, std::max(edge * dz, 0.0) + half}}});
      }
      add_sheet(wall, span, solid);
    }
  }
}

}  // namespace finflow::mesh
