#pragma once

#include <mpi.h>

#include <vector>

#include "postproc/output/contours.hpp"
#include "postproc/output/snapshot.hpp"
#include "postproc/performance/case.hpp"

namespace finflow {

// A stretch of the coil in two surfaces that follow the fins and one plane across them, thinned to what a
// picture can show. SI.
struct FieldPlanes {
  GridValues u;  // this and the next three: midway between the fins
  GridValues v;
  GridValues air_temperature;
  GridValues air_fraction;
  GridValues fin_temperature;  // the mean over all metal along z; blank off the fin
  GridValues pressure{};       // midway between the fins
  // The heat flux into the fin, as the mean of both faces, over the difference between the bulk air at that x
  // and the fin. Blank off the fin.
  GridValues local_h{};

  // Across the fins, in a plane that passes through them beside the first tube. The grids' y is z.
  GridValues side_speed{};
  GridValues side_temperature{};
  GridValues side_air_fraction{};
  bool periodic_side = false;             // or else mirrored
  std::vector<Polyline> side_outlines{};  // of one formed fin, which side_air_fraction then leaves out
  bool whole_width = false;               // the planes span a transverse pitch, and not half of one
};

// Collective, and cheap: only the planes travel. The first rank gets the whole coil, or the two ends of a
// deep one; the others get nothing.
std::vector<FieldPlanes> gather_field_planes(MPI_Comm ranks, const Case& coil, const Snapshot& snapshot);

}  // namespace finflow
