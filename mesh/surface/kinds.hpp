#pragma once

#include "mesh/geometry/triangles.hpp"
#include "mesh/surface/areas.hpp"
#include "mesh/surface/blueprint.hpp"
#include "mesh/surface/faults.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow::mesh {

// All that finflow knows of one kind of surface. Each is defined in a file of its own, and listed in
// kinds.cpp. Kinds may share a name if their tubes differ.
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
  // One formed fin, as formed_fin_blueprint takes it. Null for fins that are made of plates.
  Triangles (*solid)(const SurfaceDimensions&) = nullptr;
};

// The blueprint of every kind that has a solid.
Blueprint solid_blueprint(const SurfaceDimensions& surface, const GridRequest& request);

const std::vector<SurfaceKind>& surface_kinds();
const SurfaceKind& kind_of(const SurfaceDimensions& surface);

// The domain of a surface that can be simulated.
Domain surface_domain(const SurfaceDimensions& surface, const GridRequest& request);

// From the foremost edge of the fins to the hindmost, or over one period [m]. Both ends are grid lines.
Interval core_extent(const SurfaceDimensions& surface);

// The same surface as a streamwise-periodic one, described by its shortest period.
SurfaceDimensions endless(SurfaceDimensions surface);

}  // namespace finflow::mesh
