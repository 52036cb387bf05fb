// Plate fins on round tubes, folded into waves along the flow.
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {

SurfaceKind wavy_fin() {
  using enum Parameter::Need;
  return {.name = "wavy",
          .tube_shapes = {TubeShape::round},
          .parameters = {{"wave_height", "of the fin's mid-surface, from peak to valley", to_simulate},
                         {"wave_length", "from peak to peak, along the flow", to_simulate}},
          .areas = plate_fin_areas};
}

}  // namespace finflow::mesh
