// The upright walls that run round tubes: holes, bores, collars and the rims of discs. Lengths are in the
// file's unit.
#pragma once

#include "mesh/cad/frame.hpp"
#include "mesh/cad/probe.hpp"
#include "mesh/surface/tube_section.hpp"

namespace finflow::mesh {

struct Ring {
  TubeSection section;
  PlanePoint centre;
  PlanePoint lengthwise;  // the unit vector along its depth
  bool is_hollow;         // the metal lies outside it
  Interval span;          // along z
  double tallest;         // its longest unbroken stretch along z
};

class RingFinder {
 public:
  RingFinder(const Solid& solid, const Probe& probe)
      : solid_(solid), probe_(probe), covered_(solid.faces.size()) {}

  // The circles, ellipses and ovals about z of which at least half is there. A wall is a face whose normal
  // has at most `most_lean` along z.
  std::vector<Ring> rings(const Frame& frame, double most_lean);

 private:
  const Solid& solid_;
  const Probe& probe_;
  std::vector<std::optional<bool>> covered_;  // by face, once it is known
};

}  // namespace finflow::mesh
