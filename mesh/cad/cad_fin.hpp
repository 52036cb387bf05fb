// A fin from a CAD file, set in the axes of its coil and checked against it.
#pragma once

#include <memory>

#include "base/diagnostic/diagnostic.hpp"
#include "mesh/geometry/triangles.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

struct Drawing;

// Lengths are in metres, and places in the coil's axes.
struct CadFin {
  std::string file{};  // as the user named it
  std::shared_ptr<const Drawing> drawing{};

  // Coordinate a of the coil is scale[a] times the file's coordinate along axes[a], plus shift[a].
  std::array<Point, 3> axes{};
  Point scale{};
  Point shift{};
  std::array<Interval, 2> outline{};  // the x and y that the whole file covers
  std::vector<PlanePoint> tubes{};    // the centres of those in the file, if they are the coil's
  bool is_as_typed = false;  // one fin without holes, drawn in these axes for dimensions that are all given

  int file_rows = 1;         // any more are repeats of these
  Interval strip{};          // the y of the part that is simulated: a transverse pitch, or half of one
  bool spans_pitch = false;  // it is not symmetric, and its triangles cover a whole transverse pitch
  int legs = 1;              // in one period along z: two if they slant in turn one way and the other
  double depth = 0;          // how deep a core it can fill
  double overhang = 0;       // how far it reaches beyond the first or the last row

  double area_ratio = 1;    // its two faces over those of a plain fin or disc, outside the tubes
  double rim_length = 0;    // of one disc
  double strip_length = 0;  // of offset strips
  Record found{};           // what the file shows, by the names of a result
  Diagnostics warnings{};

  void warn(const Code& code, const Record& details) {
    warnings.emplace_back(code, details, Place{.key = "surface.fin_file"});
  }
};

// In the coil's axes, for all its rows.
Triangles placed_triangles(const CadFin& fin, const SurfaceDimensions& surface);

// In the same axes, as deep and as wide as it was drawn.
Triangles one_whole_fin(const CadFin& fin, const SurfaceDimensions& surface);

// Without the faces at which the bodies of a solid meet, or which lie within another body.
Triangles outer_faces(const Triangles& solid, double thickness);

inline bool spans_pitch(const SurfaceDimensions& surface) { return surface.cad && surface.cad->spans_pitch; }

// The height after which the fins repeat [m].
inline double fin_period(const SurfaceDimensions& surface) {
  return (surface.cad ? surface.cad->legs : 1) * surface.fin_pitch;
}

// The depth of the core, or of one period [m].
inline double core_depth(const SurfaceDimensions& surface) {
  return surface.rows * surface.longitudinal_pitch;
}

}  // namespace finflow::mesh
