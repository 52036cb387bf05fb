#pragma once

#include <array>
#include <cstdint>

// The parts of a run that PETSc's -log_view shows, and their names there.
namespace finflow::solver {

enum class Phase : std::uint8_t { pressure, energy, acceleration, field_output };
inline constexpr std::array phase_names{"Pressure", "Energy", "Acceleration", "Field output"};

enum class Event : std::uint8_t {
  coarsen,
  smooth,
  restrict_residual,
  prolong,
  gather,
  coarse_matrix,
  coarse_solve,
  projection
};
inline constexpr std::array event_names{"MultigridCoarsen", "MultigridSmooth", "MultigridRestr",
                                        "MultigridProlong", "CoarseGather",    "CoarseMatrix",
                                        "CoarseSolve",      "MassProjection"};

}  // namespace finflow::solver
