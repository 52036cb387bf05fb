#include "mesh/grid/grading.hpp"
#include "mesh/grid/pairing.hpp"
#include "mesh/grid/resample.hpp"
#include "mesh/parallel/loops.hpp"
#include "mesh/surface/kinds.hpp"
#include "validation/support/surfaces.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow::mesh {
namespace {

using testing::IsSubsetOf;
using testing::Optional;

GridLines growing_lines(int cells, double growth) {
  return place_lines({graded_segment(0, 1, refined_zone(0, 0, 0.01, growth))}, {cells});
}

TEST(Grading, ALinearSpacingGivesAGeometricSeries) {
  // The integral of dx / (0.01 + 0.2 x) from 0 to 1.
  EXPECT_NEAR(graded_segment(0, 1, refined_zone(0, 0, 0.01, 0.2)).cells, std::log(21) / 0.2, 1e-3);
  const GridLines lines = growing_lines(15, 0.2);
  ASSERT_EQ(lines.cells(), 15);
  EXPECT_EQ(lines.upper(14), 1);
  for (int cell = 1; cell < 15; ++cell) {
    EXPECT_NEAR(lines.width(cell) / lines.width(cell - 1), std::pow(21, 1.0 / 15), 1e-3);
  }
}

TEST(Grading, TheFinestWishWins) {
  const Spacing spacing = finest_of({refined_zone(0, 1, 0.1, 0.5), refined_zone(3, 3, 0.2, 0.1)});
  EXPECT_DOUBLE_EQ(spacing(0.5), 0.1);
  EXPECT_DOUBLE_EQ(spacing(1.2), 0.2);
  EXPECT_DOUBLE_EQ(spacing(4), 0.3);
}

TEST(Grading, CountsFollowTheSegmentsAndLeaveNoneEmpty) {
  const std::vector<Segment> segments{{0, 1, {}, 10}, {1, 2, {}, 0.1}, {2, 3, {}, 30}};
  EXPECT_THAT(scaled_counts(segments, 1.5), ElementsAre(15, 1, 45));
  EXPECT_THAT(shared_counts(segments, 21), ElementsAre(5, 1, 15));
  EXPECT_THAT(shared_counts(segments, 3), ElementsAre(1, 1, 1));
}

TEST(PlainFinGrid, ThePaperMethodHasThePapersCellCounts) {
  GridRequest request{.walls = WallModel::stepwise, .reynolds = 3000, .prandtl = 0.7, .whole_pitch = true};
  EXPECT_THAT(cell_counts(kind_of({}).blueprint(test::paper_surface(3), request), request),
              ElementsAre(201, 62, 22));
  request.whole_pitch = false;
  EXPECT_THAT(cell_counts(kind_of({}).blueprint(test::paper_surface(3), request), request),
              ElementsAre(201, 62, 11));
}

TEST(PlainFinGrid, RowEndsAndTheFinFaceAreGridLinesAtAnyCount) {
  for (const std::optional<Counts>& cells : {std::optional<Counts>{}, std::optional{Counts{37, 11, 5}}}) {
    const GridRequest request{.reynolds = 1500, .prandtl = 0.7, .cells = cells};
    const Grid grid = surface_domain(test::paper_surface(4), request).grid;
    EXPECT_EQ(cell_counts(grid),
              cells.value_or(cell_counts(kind_of({}).blueprint(test::paper_surface(4), request), request)));
    for (const double rows : {-1.5 * 4, 0.0, 1.0, 2.0, 3.0, 4.0, 6.0 * 4}) {
      EXPECT_THAT(grid[X].faces(), Contains(DoubleNear(rows * 0.034, 1e-12)));
    }
    EXPECT_THAT(grid[Z].faces(), Contains(DoubleNear(0.00015, 1e-12)));
    for (const GridLines& lines : grid) {
      for (int cell = 0; cell < lines.cells(); ++cell) ASSERT_GT(lines.width(cell), 0);
    }
  }
}

TEST(RankArrangement, CutsTheLongSideAndRefusesTooManyRanks) {
  EXPECT_THAT(arrange_ranks({200, 30, 8}, 4), Optional(ElementsAre(4, 1)));
  EXPECT_THAT(arrange_ranks({10, 200, 8}, 4), Optional(ElementsAre(1, 4)));
  EXPECT_THAT(arrange_ranks({100, 200, 8}, 4), Optional(ElementsAre(2, 2)));
  EXPECT_FALSE(arrange_ranks({6, 6, 8}, 5));
}

using Pairing = test::WithMpi;

TEST_F(Pairing, HalvesAnEvenGridInPlaneOnly) {
  const Grid grid{growing_lines(16, 0), growing_lines(8, 0), growing_lines(5, 0)};
  const PairedGrid paired(grid, Partition(MPI_COMM_SELF, cell_counts(grid)), {});
  EXPECT_THAT(cell_counts(paired.grid), ElementsAre(8, 4, 5));
  EXPECT_THAT(paired.starts[Y], ElementsAre(0, 2, 4, 6, 8));
  EXPECT_EQ(paired.partition.cells(), cell_counts(paired.grid));
}

TEST_F(Pairing, MergesNarrowCellsFirstAndKeepsNamedLines) {
  const Grid grid{growing_lines(41, 0.3), growing_lines(23, 0.3), growing_lines(3, 0)};
  const PairedGrid paired(grid, Partition(MPI_COMM_SELF, cell_counts(grid)),
                          {.slack = 2, .kept_lines = {{{grid[X].lower(3)}, {}}}});
  EXPECT_LT(column_count(paired.grid), 0.7 * column_count(grid));
  EXPECT_THAT(paired.grid[X].faces(), Contains(grid[X].lower(3)));
  for (const Axis axis : {X, Y}) {
    const std::vector<int>& starts = paired.starts[axis];
    EXPECT_THAT(paired.grid[axis].faces(), IsSubsetOf(grid[axis].faces()));
    EXPECT_EQ(starts[1], 2);
    EXPECT_EQ(starts.back() - starts[starts.size() - 2], 1);
    EXPECT_EQ(starts.back(), grid[axis].cells());
  }
}

using Resampling = test::WithMpi;

TEST_F(Resampling, KeepsALinearFieldAtEveryLocation) {
  const Grid from{growing_lines(19, 0.1), growing_lines(17, 0), growing_lines(13, 0.05)};
  const Grid to{growing_lines(7, 0), growing_lines(5, 0), growing_lines(3, 0)};
  const Partition source(MPI_COMM_SELF, cell_counts(from));
  const Partition target(MPI_COMM_SELF, cell_counts(to));
  for (const int location : {0, 1, 2, centred}) {
    const auto linear = [&](const Grid& grid, int i, int j, int k) {
      return grid[X].node(i, location == X) + 3 * grid[Y].node(j, location == Y) -
             7 * grid[Z].node(k, location == Z);
    };
    Field<double> given(source.layout());
    for_each_cell(source.layout(),
                  [&](int i, int j, int k) { given[source.layout().at(i, j, k)] = linear(from, i, j, k); });
    Field<double> found(target.layout());
    const auto read = [&](const Box& box) {
      return gather_box(source, owned_values(source.layout(), given), box);
    };
    resample(from, read, to, target, location, found);
    for_each_cell(target.layout(), [&](int i, int j, int k) {
      EXPECT_NEAR(found[target.layout().at(i, j, k)], linear(to, i, j, k), 1e-12);
    });
  }
}

}  // namespace
}  // namespace finflow::mesh
