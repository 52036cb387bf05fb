#pragma once

namespace finflow::mesh {

enum class FinType { plain, annular, offset_strip, slit, wavy, louver };
enum class TubeLayout { staggered, in_line };

// A finned surface as a drawing gives it. Lengths in m.
struct SurfaceDimensions {
  FinType type = FinType::plain;
  TubeLayout layout = TubeLayout::staggered;
  int rows = 1;
  double tube_diameter = 0;    // outside
  double collar_diameter = 0;  // what the air sees
  double transverse_pitch = 0;
  double longitudinal_pitch = 0;
  double fin_pitch = 0;
  double fin_thickness = 0;
  double fin_conductivity = 0;  // [W/(m K)]
};

}  // namespace finflow::mesh
