#pragma once

#include "mesh/surface/areas.hpp"
#include "mesh/surface/blueprint.hpp"
#include "mesh/surface/faults.hpp"

namespace finflow::mesh {

// What finflow knows of one kind of surface. Each is defined in a file of its own.
struct SurfaceKind {
  SurfaceAreas (*areas)(const SurfaceDimensions&) = nullptr;
  // Null if the kind cannot be simulated.
  Blueprint (*blueprint)(const SurfaceDimensions&, const GridRequest&) = nullptr;
  // Why a surface that can be built cannot be simulated, if so.
  std::optional<SurfaceFault> (*obstacle)(const SurfaceDimensions&) = nullptr;
};

SurfaceKind plain_fin();
SurfaceKind long_tube_fin();
SurfaceKind annular_fin();
SurfaceKind offset_strip_fin();
SurfaceKind slit_fin();

SurfaceKind kind_of(const SurfaceDimensions& surface);

// The domain of a surface that can be simulated.
Domain surface_domain(const SurfaceDimensions& surface, const GridRequest& request);

// From the foremost edge of the fins to the hindmost, or over one period [m]. Both ends are grid lines.
Interval core_extent(const SurfaceDimensions& surface);

// The same surface without ends, described by its shortest period.
SurfaceDimensions endless(SurfaceDimensions surface);

}  // namespace finflow::mesh
