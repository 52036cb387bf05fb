#include <gtest/gtest.h>

#include "postproc/output/field_planes.hpp"
#include "simulation/simulate.hpp"
#include "validation/suite/coils.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow {
namespace {

class LocalCoefficient : public test::WithMpi {};

// Far from a thin tube and from the leading edge, the fins are two isothermal plates. Shah and London give
// Nu = 7.541 on twice their gap.
TEST_F(LocalCoefficient, IsThatOfADevelopedChannelFarFromTheTube) {
  Case coil = validation::coil_in_air(validation::staggered_surface({1, 3, 30, 20, 1.1, 0.1, 1e5}), 500);
  coil.numerics.cells = {56, 16, 10};
  RunControl control;
  control.snapshot = true;
  const Simulation simulation = simulate(coil, MPI_COMM_SELF, control);
  ASSERT_EQ(simulation.result.status, Status::converged);
  const FieldPlanes planes = gather_field_planes(MPI_COMM_SELF, coil, simulation.snapshot.value()).front();
  EXPECT_NEAR(planes.local_h.interpolate(0.005, 0.013) * 2e-3 / coil.fluid.conductivity, 7.541, 0.3);
  EXPECT_GT(planes.local_h.interpolate(0.0005, 0.013), 1.2 * planes.local_h.interpolate(0.005, 0.013));
  EXPECT_TRUE(std::isnan(planes.local_h.interpolate(-0.003, 0.013)));
}

}  // namespace
}  // namespace finflow
