// What all surfaces on rows of separate tubes share: areas, tubes, and a grid that follows their layers.
#pragma once

#include "mesh/surface/kinds.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow::mesh {

// Tubes through continuous plate fins.
SurfaceAreas plate_fin_areas(const SurfaceDimensions& surface);

inline bool has_plate_fins(const SurfaceDimensions& surface) {
  return surface.tube_shape != TubeShape::flat && !surface.find("fin_diameter");
}

// Whether alternate rows lie half a transverse pitch aside.
inline bool has_offset_rows(const SurfaceDimensions& surface) {
  return surface.layout == TubeLayout::staggered && surface.rows > 1;
}

// Each tube must lie within its own row.
Fault tube_bank_obstacle(const SurfaceDimensions& surface);

// Of each row, and of the periodic image beyond either end.
std::vector<PlanePoint> tube_centres(const SurfaceDimensions& surface);

// Cell widths at standard resolution [m].
struct BankWidths {
  double layer;                  // the thickness of the tubes' boundary layers
  double fine;                   // round the front of a tube, where they are thinnest
  std::array<double, 2> coarse;  // elsewhere between the fins, along x and y
  double edge;                   // at the fins' leading edge
  double approach_growth;        // of the cells ahead of it, with distance
};
BankWidths bank_widths(const SurfaceDimensions& surface, const GridRequest& request);

// Through half a flat fin at z = 0 and half the gap, for boundary layers of this thickness [m].
std::vector<Segment> across_fins(const SurfaceDimensions& surface, double layer, const GridRequest& request);

// What a surface asks of the grid round each tube, by distance from the tube's centre: signed along x, and
// unsigned along y.
struct TubePattern {
  std::array<std::vector<double>, 2> lines{};
  std::array<std::vector<Spacing>, 2> spacings{};
};

// The tubes, and a grid for them and for one flat fin at z = 0. Has no fins yet.
Blueprint tube_bank(const SurfaceDimensions& surface, const GridRequest& request, const BankWidths& widths,
                    TubePattern pattern = {});

// A sheet of the fins' metal over the whole domain's width and the given x, about a height z.
Plate fin_sheet(const SurfaceDimensions& surface, const Interval& x, double z);

// Adds that and the next one, a fin pitch higher. Flat tubes override them.
void add_fin_sheets(const SurfaceDimensions& surface, const Interval& x, double z, Blueprint& blueprint);

// Continuous fins about z = 0 and one fin pitch.
void add_plate_fins(const SurfaceDimensions& surface, Blueprint& blueprint);

}  // namespace finflow::mesh
