#include "mesh/surface/louvers.hpp"

#include <fmt/format.h>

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
    return fault("louver_pitch", "gives louvers too short or too many to resolve",
                 "make it more than twice fin_thickness, with at most 200 louvers along the flow");
  }
  if (louvers.entry() < thickness * (1 - 1e-6)) {
    const double room = louvers.stretch.length() / louvers.banks - 2 * thickness;
    const double most = std::floor(room / louvers.pitch + 1e-9) - 1;
    const std::string problem = fmt::format("the louvers leave no flat entry in a bank that is {} long",
                                            millimetres_text(louvers.stretch.length() / louvers.banks));
    if (most >= 1) return fault("louvers_per_bank", problem, fmt::format("make it at most {}", most));
    return fault("louver_pitch", problem,
                 fmt::format("make it less than {}, or reduce louver_banks", millimetres_text(room / 2)));
  }
  if (surface.fin_pitch * std::cos(louvers.angle) <= thickness)
    return fault(angle_key, "the louvers of neighbouring fins touch", "make it smaller, or fin_pitch larger");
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
