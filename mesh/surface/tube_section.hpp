#pragma once

#include <memory>

#include "mesh/geometry/shape.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

// The cross-section of a tube; a flat one is a rectangle. Lengths in m.
struct TubeSection {
  TubeShape shape = TubeShape::round;
  double depth = 0;      // along the flow
  double thickness = 0;  // across it; no more than the depth

  [[nodiscard]] double perimeter() const;
  [[nodiscard]] double area() const;
  // Inside a wall of this thickness.
  [[nodiscard]] TubeSection inside(double wall) const {
    return {shape, depth - 2 * wall, thickness - 2 * wall};
  }

  // The next two are not for flat tubes.
  [[nodiscard]] std::shared_ptr<const Shape> outline(const PlanePoint& centre) const;
  // The gap to a like tube whose centre lies at `offset`; negative if they overlap.
  [[nodiscard]] double clearance(const PlanePoint& offset) const;
};

// The outside of the bare tube.
TubeSection tube_section(const SurfaceDimensions& surface);

// What the air sees: the collar, if there is one.
TubeSection collar_section(const SurfaceDimensions& surface);

}  // namespace finflow::mesh
