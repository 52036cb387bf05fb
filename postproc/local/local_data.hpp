// What each part of the walls, and each stretch of the core, adds to a run's totals.
#pragma once

#include <vector>

#include "postproc/local/wall_shapes.hpp"
#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"
#include "solver/model.hpp"

namespace finflow {

// A piece of a fin or a tube, on its true surface.
struct WallFacet {
  Quad corners{};
  float area = 0;                   // [m2]
  float heat = 0;                   // from the air [W]
  std::array<float, 3> friction{};  // the force of the air on it [N]
  float temperature = 0;            // [K]
  float h = 0;                      // on the bulk temperature at its x [W/(m2 K)]
  int plane = 0;                    // of the grid along x, within the core
  bool is_fin = false;
};

// On one grid line of the core. SI.
struct ProfilePoint {
  double x = 0;
  double bulk_temperature = 0;
  double pressure = 0;
  double heat_share = 0;        // of the walls up to here
  double area_share = 0;        // likewise
  double nu = 0;                // of the walls in the two planes of cells beside the line
  double wall_temperature = 0;  // their mean
};

// The run's totals over those of the grid that the local data come from.
struct LocalScales {
  double heat = 1;
  double friction = 1;
  double core_drop = 1;

  bool operator==(const LocalScales&) const = default;
};

struct LocalData {
  std::vector<WallFacet> walls{};
  std::vector<ProfilePoint> profile{};
  LocalScales scales{};  // which they have been given
};

// Collective. This rank's facets, without their h.
std::vector<WallFacet> loaded_walls(const Case& coil, const solver::Model& model);

// Collective, and empty on all ranks but the first. Also empty unless `solved` is of the model's grid. The
// data are scaled from its totals to the `reported` ones, which may be extrapolated.
LocalData gather_local_data(Case coil, const solver::Model& model, const Performance& solved,
                            const Performance& reported);

}  // namespace finflow
