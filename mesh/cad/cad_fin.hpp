// A fin from a CAD file, set in the axes of its coil and checked against it.
#pragma once

#include <memory>

#include "base/diagnostic/diagnostic.hpp"
#include "mesh/cad/solid.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

struct FileUnit {
  const char* name;
  double metres;
};
inline constexpr std::array<FileUnit, 5> file_units{
    {{"mm", 1e-3}, {"m", 1}, {"cm", 1e-2}, {"in", 0.0254}, {"um", 1e-6}}};

struct CadFin {
  std::string file{};    // as the user named it
  std::string unit{};    // in which it was read
  std::string digest{};  // of its triangles and that unit

  std::shared_ptr<const Solid> solid{};
  // Coordinate a of the coil is scale[a] times coordinate source[a] of the file, plus shift[a] [m].
  std::array<Axis, 3> source{X, Y, Z};
  Point scale{};
  Point shift{};
  double thickness = 0;      // [m]
  double depth = 0;          // how far from the leading edge it reaches [m]
  double area_ratio = 1;     // its two faces over those of a plain fin, outside the tubes
  bool spans_pitch = false;  // it is not symmetric, and its triangles cover a whole transverse pitch
  Diagnostics warnings{};

  void warn(const Code& code, const Record& details) { warnings.emplace_back(code, details, fin_file_key()); }
};

// The next two throw InputError.

// Finds the unit, the axes and the thickness. The surface's fin_thickness is zero if it was not given.
CadFin scaled_fin(const std::shared_ptr<const Solid>& solid, FileUnit unit, const SurfaceDimensions& surface);

// Then sets the fin on the tubes of a complete surface, checks it and measures its area.
void fit_to_tubes(CadFin& fin, const SurfaceDimensions& surface);

// In the coil's axes, and cut off at the end of the core.
Triangles placed_triangles(const CadFin& fin, const SurfaceDimensions& surface);

inline bool spans_pitch(const SurfaceDimensions& surface) { return surface.cad && surface.cad->spans_pitch; }

// The depth of the core, or of one period [m].
inline double core_depth(const SurfaceDimensions& surface) {
  return surface.rows * surface.longitudinal_pitch;
}

}  // namespace finflow::mesh
