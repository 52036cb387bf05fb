#pragma once

#include "validation/suite/coils.hpp"
#include "validation/suite/dice.hpp"

namespace finflow::validation {

// Seeded coils of each kind. They are small, so that the finer grids can be afforded.
class TrialCoils : public Dice {
 public:
  explicit TrialCoils(unsigned seed) : Dice(seed) {}

  Case next(const std::string& kind) {
    const bool small_tubes = kind == "slit" || kind == "wavy" || kind == "winglet";
    Drawing drawing{};
    drawing.rows = small_tubes ? 1 : static_cast<int>(kind == "deep" ? evenly(4, 7) : evenly(1, 3));
    drawing.tube_diameter = small_tubes ? evenly(7, 10) : evenly(6, 20);
    drawing.transverse_pitch = drawing.tube_diameter * evenly(2.2, 2.9);
    drawing.longitudinal_pitch = drawing.transverse_pitch * evenly(0.75, 1);
    drawing.fin_pitch = small_tubes ? evenly(1.5, 2.2) : evenly(1.3, 3.5);
    drawing.fin_thickness = evenly(0.15, 0.25);
    drawing.fin_conductivity = evenly(steel, copper);
    const double reynolds = by_ratio(300, kind == "plain" ? 2400 : 1200);
    if (kind == "wavy-flat") return coil_in_air(on_flat_tubes("wavy"), reynolds / 2);
    if (kind == "offset-strip" || kind == "louver") return coil_in_air(on_flat_tubes(kind), reynolds / 2);
    return coil_in_air(in_tube_bank(kind, drawing), kind == "elliptical" ? reynolds / 2 : reynolds);
  }

 private:
  mesh::SurfaceDimensions in_tube_bank(const std::string& kind, Drawing drawing) {
    if (kind == "annular") return annular_surface(drawing, drawing.transverse_pitch * evenly(0.75, 0.88));
    if (kind == "elliptical") {
      const double depth = drawing.tube_diameter;
      drawing.tube_diameter *= evenly(0.35, 0.6);
      drawing.transverse_pitch *= 0.6;
      return long_tube_surface(drawing, mesh::TubeShape::elliptical, depth);
    }
    mesh::SurfaceDimensions surface = staggered_surface(drawing);
    const double pitch = surface.longitudinal_pitch;
    if (kind == "in-line") surface.layout = mesh::TubeLayout::in_line;
    if (kind == "slit" || kind == "wavy" || kind == "winglet") surface.type = kind;
    if (kind == "winglet") {
      const double height = (surface.fin_pitch - surface.fin_thickness) * evenly(0.5, 0.9);
      surface.parameters = {{"winglet_height", height},
                            {"winglet_length", height * evenly(1.5, 2.5)},
                            {"winglet_angle", evenly(0.35, 0.78)}};
    }
    if (kind == "slit")
      surface.parameters = {{"slit_pitch", pitch / evenly(11, 14)},
                            {"slit_height", surface.fin_pitch * evenly(0.4, 0.55)}};
    if (kind == "wavy")
      surface.parameters = {{"wave_length", pitch / 2}, {"wave_height", pitch * evenly(0.04, 0.08)}};
    return surface;
  }

  mesh::SurfaceDimensions on_flat_tubes(const std::string& kind) {
    const double height = evenly(4, 7);
    const double depth = evenly(9, 13);
    mesh::SurfaceDimensions surface = flat_tube_surface(
        kind, {1, 1.6, height + 1.6, depth, evenly(1.1, 1.6), evenly(0.1, 0.13), aluminium}, height, {});
    if (kind == "offset-strip") {
      surface.parameters["strip_length"] = surface.tube_depth / 4;
    } else if (kind == "wavy") {
      surface.parameters = {{"wave_length", surface.tube_depth / 2},
                            {"wave_height", surface.tube_depth * evenly(0.04, 0.08)}};
    } else {
      surface.parameters = {{"louver_pitch", evenly(1.1e-3, 1.4e-3)},
                            {"louver_length", 0.85 * surface.fin_height},
                            {"louver_angle", evenly(0.35, 0.52)},
                            {"louver_banks", 2}};
    }
    return surface;
  }
};

}  // namespace finflow::validation
