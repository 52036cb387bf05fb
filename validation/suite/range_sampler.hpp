// Seeded random coils and flows inside the range of a correlation.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "correlations/correlation.hpp"
#include "mesh/surface/faults.hpp"
#include "mesh/surface/parameters.hpp"
#include "validation/suite/dice.hpp"

namespace finflow::validation {

class RangeSampler {
 public:
  explicit RangeSampler(const SurfaceCorrelation& law) : law_(law) {}

  // The same on every platform. Throws if the range holds next to no coil.
  Symbols next() {
    for (int attempt = 0; attempt < 20000; ++attempt) {
      const mesh::SurfaceDimensions surface = draw_surface();
      if (mesh::find_fault(surface)) continue;
      const Symbols unit_flow(surface, {.re = 1, .prandtl = 0.7});
      const RangeLimit& flow = *std::ranges::find_if(law_.limits, &RangeLimit::is_of_flow);
      Symbols drawn(surface,
                    {.re = numbers_.by_ratio(flow.low, flow.high) / flow.value(unit_flow), .prandtl = 0.7});
      if (range_excess(law_, drawn) == 0) return drawn;
    }
    throw std::logic_error("no coil lies in the range of " + law_.name);
  }

 private:
  // Over the correlation's range of this parameter, or else over the wide one that is given.
  double draw(const std::string& parameter, double low, double high) {
    const auto limit = std::ranges::find(law_.limits, parameter, &RangeLimit::parameter);
    if (limit == law_.limits.end()) return numbers_.by_ratio(low, high);
    return numbers_.by_ratio(limit->low, limit->high);
  }

  mesh::SurfaceDimensions draw_surface() {
    mesh::SurfaceDimensions s{.type = law_.fins, .tube_shape = law_.tubes};
    s.layout = law_.layout.value_or(s.layout);
    s.fin_thickness = draw("fin_thickness", 0.05e-3, 1e-3);
    s.fin_pitch = draw("fin_pitch", 1e-3, 8e-3);
    s.fin_conductivity = draw("fin_conductivity", 200, 200);
    if (law_.tubes == mesh::TubeShape::flat) {
      draw_flat_tubes(s);
    } else {
      draw_round_tubes(s);
    }
    const auto fins = [&](const char* type, const char* key, double low, double high) {
      if (s.type == type) s.parameters[key] = draw(key, low, high);
    };
    fins("louver", "louver_pitch", 1e-3, 3e-3);
    fins("offset-strip", "strip_length", 1.5e-3, 15e-3);
    fins("slit", "slit_pitch", 1e-3, 1e-3);
    fins("slit", "slit_height", 0.6e-3, 0.6e-3);
    fins("wavy", "wave_height", 0.3e-3, 2e-3);
    fins("wavy", "wave_length", 6e-3, 17e-3);
    if (law_.hydrophilic) s.parameters["hydrophilic"] = *law_.hydrophilic;
    return s;
  }

  void draw_flat_tubes(mesh::SurfaceDimensions& s) {
    s.tube_depth = draw("rows*tube_depth", 20e-3, 60e-3);
    s.tube_thickness = numbers_.by_ratio(1e-3, 5e-3);
    s.fin_height = draw("fin_height", 2e-3, 12e-3);
    mesh::update_derived(s);
    if (s.type != "louver") return;
    s.parameters["louver_length"] = draw("louver_length", 0.6 * s.fin_height, s.fin_height);
    s.parameters["louver_angle"] = draw("louver_angle", 0.3, 0.5);
    s.parameters["louver_banks"] = std::round(draw("louver_banks", 2, 2));
  }

  void draw_round_tubes(mesh::SurfaceDimensions& s) {
    s.rows = static_cast<int>(std::lround(draw("rows", 1, 8)));
    const double collar_by_tube = draw("tube_diameter", 7e-3, 40e-3) + 2 * s.fin_thickness;
    const double collar = s.collar_diameter = draw("collar_diameter", collar_by_tube, collar_by_tube);
    s.tube_diameter = collar - 2 * s.fin_thickness;
    double least_pitch = 1.8 * collar;
    if (s.type == "annular" || s.type == "serrated")
      least_pitch = s.parameters["fin_diameter"] = numbers_.by_ratio(1.1, 2.6) * collar;
    if (s.type == "serrated") {
      s.parameters["segment_height"] = draw("segment_height/fin_height", 0.5, 1) * (least_pitch - collar) / 2;
      s.parameters["segment_width"] = numbers_.by_ratio(3e-3, 8e-3);
    }
    if (s.type == "louver") s.parameters["louver_height"] = draw("louver_height", 1e-3, 1e-3);
    s.transverse_pitch = draw("transverse_pitch", least_pitch, 2 * least_pitch);
    s.longitudinal_pitch = draw("longitudinal_pitch", 0.5 * s.transverse_pitch, 1.4 * s.transverse_pitch);
  }

  const SurfaceCorrelation& law_;
  Dice numbers_{std::mt19937::default_seed};
};

}  // namespace finflow::validation
