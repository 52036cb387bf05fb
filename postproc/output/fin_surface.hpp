#pragma once

#include <mpi.h>

#include <vector>

#include "postproc/output/snapshot.hpp"

namespace finflow {

// The true surface of one formed fin within the domain's width, in triangles small enough to carry colours.
struct FinSurface {
  std::vector<float> points{};       // three coordinates for each of three corners a triangle [m]
  std::vector<float> temperature{};  // at each corner, from the metal cells round it [K]
};

// Collective. Empty on all ranks but the first, and if the fin is no sheet of triangles.
FinSurface gather_fin_surface(MPI_Comm ranks, const Snapshot& snapshot);

}  // namespace finflow
