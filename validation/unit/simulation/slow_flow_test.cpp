// Seeded coils in slow flow, on tiny grids.
#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "simulation/simulate.hpp"
#include "validation/suite/coils.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow {
namespace {

class SlowFlow : public test::WithMpi {
 protected:
  double between(double low, double high) {
    return std::lerp(low, high, static_cast<double>(random()) / std::mt19937::max());
  }

  Case drawn_coil(double reynolds) {
    const double tube = between(7, 18);
    const double pitch = tube * between(2.2, 3);
    Case coil = validation::coil_in_air(
        validation::staggered_surface({static_cast<int>(between(1, 4)), tube, pitch, pitch * between(0.8, 1),
                                       between(1.2, 3), 0.12, validation::aluminium}),
        reynolds);
    coil.numerics.resolution = between(0.22, 0.34);
    return coil;
  }

  static Result solved(const Case& coil) { return simulate(coil, MPI_COMM_SELF).result; }

  std::mt19937 random{1};
};

// Without inertia the drop goes as the speed, which an iteration that stops at a false solution would miss.
TEST_F(SlowFlow, ConvergesToTheDropOfStokesFlow) {
  for (int draw = 0; draw < 10; ++draw) {
    Case coil = drawn_coil(between(0.5, 2));
    const Result faster = solved(coil);
    ASSERT_EQ(faster.status, Status::converged) << draw;
    coil.numerics.cells = faster.grid;
    coil.mean_density_velocity /= 2;
    const Result slower = solved(coil);
    ASSERT_EQ(slower.status, Status::converged) << draw;
    EXPECT_NEAR(faster.performance.dp_core / slower.performance.dp_core, 2, 0.02) << draw;
  }
}

TEST_F(SlowFlow, TimeStepsComeToRestToo) {
  for (int draw = 0; draw < 3; ++draw) {
    Case coil = drawn_coil(between(1, 5));
    coil.numerics.transient = true;
    const Result result = solved(coil);
    EXPECT_EQ(result.status, Status::converged) << draw;
    EXPECT_LT(result.performance.mass_imbalance, 1e-4) << draw;
  }
}

// Nu describes the surface if a fin at one temperature has about the same.
TEST_F(SlowFlow, ANuThatDependsOnTheFinsMetalIsFlagged) {
  using test::HasCode;
  int flagged = 0;
  for (int draw = 0; draw < 12; ++draw) {
    Case coil = drawn_coil(std::exp(between(std::log(10), std::log(300))));
    const Result real = solved(coil);
    ASSERT_EQ(real.status, Status::converged) << draw;
    coil.surface.fin_conductivity = 1e6;
    if (real.performance.nu > 0.8 * solved(coil).performance.nu) continue;
    ++flagged;
    EXPECT_THAT(real.warnings,
                testing::Contains(testing::AnyOf(
                    HasCode("air_spent_within_a_row"), HasCode("air_leaves_at_wall_temperature"),
                    HasCode("nu_set_by_fin_conduction"), HasCode("nu_set_by_stream_conduction"))))
        << draw;
  }
  EXPECT_GE(flagged, 3);
}

TEST_F(SlowFlow, AirThatIsSpentWithinARowIsFlagged) {
  const auto warnings = [](double reynolds) {
    Case coil = validation::coil_in_air(
        validation::staggered_surface({2, 10, 25, 22, 2, 0.12, validation::aluminium}), reynolds);
    coil.numerics.resolution = 0.4;
    return solved(coil).warnings;
  };
  EXPECT_THAT(warnings(140), testing::Contains(test::HasCode("air_spent_within_a_row")));
  EXPECT_THAT(warnings(400), testing::Not(testing::Contains(test::HasCode("air_spent_within_a_row"))));
}

}  // namespace
}  // namespace finflow
