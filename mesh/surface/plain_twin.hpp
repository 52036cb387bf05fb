#pragma once

#include "mesh/surface/dimensions.hpp"

namespace finflow::mesh {

// The same tubes, pitches and metal, with flat and uncut fins.
inline SurfaceDimensions plain_twin(SurfaceDimensions surface) {
  surface.type = surface.find("fin_diameter") ? "annular" : "plain";
  std::erase_if(surface.parameters, [](const auto& entry) {
    return entry.first != "tube_wall_thickness" && entry.first != "fin_diameter";
  });
  surface.words.clear();
  surface.cad.reset();
  return surface;
}

}  // namespace finflow::mesh
