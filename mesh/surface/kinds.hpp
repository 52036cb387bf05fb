#pragma once

#include "mesh/geometry/triangles.hpp"
#include "mesh/surface/areas.hpp"
#include "mesh/surface/blueprint.hpp"
#include "mesh/surface/faults.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow::mesh {

// All that finflow knows of one kind of surface. Each is listed in kinds.cpp.
// Kinds may share a name if their tubes differ.
struct SurfaceKind {
  std::string name;                    // the value of surface.type
  std::vector<TubeShape> tube_shapes;  // the usual one first
  Parameters parameters{};             // besides those of the tubes
  SurfaceAreas (*areas)(const SurfaceDimensions&) = nullptr;
  // Why it cannot be built, if so. Optional.
  Fault (*fault)(const SurfaceDimensions&) = nullptr;
  Blueprint (*blueprint)(const SurfaceDimensions&, const GridRequest&) = nullptr;
  // Why a surface that can be built cannot be simulated, if so.
  Fault (*obstacle)(const SurfaceDimensions&) = nullptr;
  // The length after which fins between flat tubes repeat [m]. Optional.
  double (*period)(const SurfaceDimensions&) = nullptr;
  // A formed fin; null for one of plates. It is one sheet of fin_thickness, with its leading edge at x = 0
  // and the first tube's centre at y = 0. It covers the core's depth, or one period, and at least half a
  // transverse pitch. It may lie at any z and be higher than fin_pitch, at which it repeats. The tubes
  // override it.
  Triangles (*solid)(const SurfaceDimensions&) = nullptr;
};

// Of a kind that has a solid: its tubes, round or flat, with that fin, and a grid that resolves the sheet.
Blueprint formed_fin_blueprint(const SurfaceDimensions& surface, const GridRequest& request);

const std::vector<SurfaceKind>& surface_kinds();
const SurfaceKind& kind_of(const SurfaceDimensions& surface);

// The thickness of a laminar boundary layer that has grown over a length [m]. The thermal one thins as
// Pr^(-1/3).
double layer_after(double length, const SurfaceDimensions& surface, const GridRequest& request);

// The domain of a surface that can be simulated.
Domain surface_domain(const SurfaceDimensions& surface, const GridRequest& request);

// From the foremost edge of the fins to the hindmost, or over one period [m]. Both ends are grid lines.
Interval core_extent(const SurfaceDimensions& surface);

// The same surface as a streamwise-periodic one, described by its shortest period.
SurfaceDimensions endless(SurfaceDimensions surface);

}  // namespace finflow::mesh
