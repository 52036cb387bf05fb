// Plate fins on round tubes, with louvers cut between the tubes.
#include "mesh/surface/tube_bank.hpp"

namespace finflow::mesh {

SurfaceKind louvered_plate_fin() {
  using enum Parameter::Need;
  return {.name = "louver",
          .tube_shapes = {TubeShape::round},
          .parameters = {{"louver_pitch", "Lp, from one louver to the next", to_simulate},
                         {"louver_height", "Lh, from a louver's lower edge to its upper edge", to_simulate}},
          .areas = plate_fin_areas};
}

}  // namespace finflow::mesh
