#pragma once

namespace finflow::mesh {

enum class FinType { plain, annular, offset_strip, slit, wavy, louver };
enum class TubeLayout { staggered, in_line };
enum class TubeShape {
  round,
  flat,        // with corrugated fins between them
  oblong,      // flat with round ends, through plate fins
  elliptical,  // through plate fins
};

// A finned surface as a drawing gives it. Lengths in m.
struct SurfaceDimensions {
  FinType type = FinType::plain;
  TubeLayout layout = TubeLayout::staggered;
  int rows = 1;
  bool periodic = false;       // the coil has no ends, and `rows` are those of one period
  double tube_diameter = 0;    // outside
  double collar_diameter = 0;  // what the air sees
  double transverse_pitch = 0;
  double longitudinal_pitch = 0;
  double fin_pitch = 0;
  double fin_thickness = 0;
  double fin_conductivity = 0;  // [W/(m K)]

  double tube_wall_thickness = 0;  // 0 when not given
  double fin_diameter = 0;         // annular fins

  // Tubes that are not round; they have no collar. With flat ones the transverse pitch is fin_height +
  // tube_thickness, and the longitudinal pitch is tube_depth.
  TubeShape tube_shape = TubeShape::round;
  double tube_depth = 0;      // along the flow
  double tube_thickness = 0;  // outside, across the flow
  double fin_height = 0;      // from one tube to the next

  double louver_pitch = 0;
  double louver_height = 0;  // round tubes
  double louver_length = 0;  // flat tubes, like the next two
  double louver_angle = 0;   // [rad]
  int louver_banks = 2;

  double strip_length = 0;  // offset strips, along the flow
  double slit_pitch = 0;    // of one strip along the flow, and of the fin left between two
  double slit_height = 0;   // by which a strip is raised
  double slit_length = 0;   // across the flow; 0 when not given, like the next
  int slits_per_row = 0;
  bool hydrophilic = false;  // coated slit fins
  double wave_height = 0;    // peak to valley
  double wave_length = 0;    // peak to peak, along the flow
};

}  // namespace finflow::mesh
