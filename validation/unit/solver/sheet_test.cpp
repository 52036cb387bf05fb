#include <gtest/gtest.h>

#include <numbers>

#include "validation/suite/inclined_channel.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow::validation {
namespace {

class ImmersedSheet : public test::WithMpi {};

TEST_F(ImmersedSheet, GivesTheExactFlowAndHeatBetweenTiltedPlates) {
  const auto [friction, nusselt] =
      InclinedChannel{[](double x) { return x / 2; }, 2 * InclinedChannel::pitch, 100, 2}.solve(54, 49);
  EXPECT_NEAR(friction / (24 * 1.25 * 1.25), 1, 0.005);
  EXPECT_NEAR(nusselt / (7.5407 * 1.25), 1, 0.005);
}

// By Fourier-Chebyshev collocation.
TEST_F(ImmersedSheet, GivesTheFlowAndHeatOfAWavyChannel) {
  const auto wave = [](double x) { return 0.25 * std::sin(2 * std::numbers::pi * x / 5); };
  const auto [friction, nusselt] = InclinedChannel{wave, 5, 100, 0.7}.solve(48, 33);
  EXPECT_NEAR(friction / 27.16434, 1, 0.005);
  EXPECT_NEAR(nusselt / 7.82959, 1, 0.005);
}

}  // namespace
}  // namespace finflow::validation
