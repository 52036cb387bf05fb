#pragma once

#include "postproc/output/snapshot.hpp"

namespace finflow {

// The fields of a sheared grid, averaged onto even, level layers that are thinner than the fin.
Snapshot levelled(const Snapshot& sheared, const mesh::Shear& shear);

}  // namespace finflow
