// Inclined fins, on a grid that follows them and on one that they are immersed in.

#include <numbers>

#include "validation/suite/inclined_channel.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow::validation {
namespace {

using enum mesh::Axis;

class CutCells : public test::WithMpi {};
class ShearedGrid : public test::WithMpi {};

// Beside a sliver, the node upstream lies thousands of times as far from the wall as the face's own nodes.
TEST_F(CutCells, AWallCorrectionNeverExceedsTheValueThatItRestsOn) {
  const mesh::GridLines lines = lines_through({even_segment(0, 1, 8)});
  const mesh::Grid grid{lines, lines, lines};
  const mesh::Partition partition(MPI_COMM_SELF, mesh::cell_counts(grid), {});
  const mesh::Layout& layout = partition.layout();
  const auto scheme = solver::Convection::third_order;
  const solver::FaceWeights weights(grid, partition, mesh::centred, scheme, [](double) { return 1.0; });
  const solver::WallConvection walls({{X, 3, 2, {0.1, 1e-5, 0, 0}, 1e-5}}, layout, weights, scheme);
  solver::Stencil stencil(layout, true);
  mesh::Field<double> value(layout);
  stencil.flux[X][layout.at(3, 2, 4)] = 1;
  value[layout.at(3, 2, 4)] = 1;
  EXPECT_THAT(std::abs(walls.through(stencil, weights, value, 3)), AllOf(testing::Gt(0), testing::Le(1)));
}

TEST_F(ShearedGrid, GivesTheExactFlowAndHeatBetweenTiltedPlates) {
  const auto [friction, nusselt] =
      InclinedChannel{[](double x) { return x / 2; }, 2 * InclinedChannel::pitch, 100, 2, true}.solve(20, 25);
  EXPECT_NEAR(friction / (24 * 1.25 * 1.25), 1, 0.005);
  EXPECT_NEAR(nusselt / (7.5407 * 1.25), 1, 0.005);
}

// By Fourier-Chebyshev collocation.
TEST_F(ShearedGrid, GivesTheFlowAndHeatOfAWavyChannel) {
  const auto wave = [](double x) { return 0.5 * std::sin(2 * std::numbers::pi * x / 5); };
  const auto [friction, nusselt] = InclinedChannel{wave, 5, 200, 0.7, true}.solve(80, 33);
  EXPECT_NEAR(friction / 40.60430, 1, 0.005);
  EXPECT_NEAR(nusselt / 8.80449, 1, 0.005);
}

// An upright tube is the same on any sheared grid, so the true flow stays level.
TEST_F(ShearedGrid, ChangesNothingWhereItLeavesTheGeometryAlone) {
  const auto solve = [](double height) {
    mesh::Domain domain{{lines_through({even_segment(0, 6, 48)}), lines_through({even_segment(0, 1.2, 11)}),
                         mesh::GridLines({0, 0.1, 0.3, 0.6, 0.75}, true)},
                        {std::make_shared<mesh::Circle>(mesh::PlanePoint{2.5, 0}, 0.5)},
                        {}};
    domain.shear = std::make_shared<mesh::Shear>(
        mesh::Shear{[=](double x) { return height * std::sin(std::clamp(x, 1.0, 5.0)); }});
    solver::Model model(domain, MPI_COMM_SELF, uniform_flow(0.05));
    EXPECT_TRUE(solve_flow(model));
    const auto energy = solve_heat(model, {0.05, 1});
    const mesh::Index beside_tube = model.partition().layout().at(22, 8, 1);
    const mesh::FaceField<double>& velocity = model.flow().velocity;
    const double u =
        (velocity[X][beside_tube] + velocity[X][beside_tube - model.partition().layout().plane]) / 2;
    EXPECT_NEAR(velocity[Z][beside_tube], -domain.shear->slope(domain.grid[X], 22) * u, 1e-4);
    return std::array{model.section_pressures({0}).front(), energy ? energy->into_walls() : NAN};
  };
  const std::array level = solve(0);
  const std::array sheared = solve(0.5);
  EXPECT_NEAR(sheared[0] / level[0], 1, 1e-4);
  EXPECT_NEAR(sheared[1] / level[1], 1, 1e-4);
}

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
