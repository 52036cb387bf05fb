#include <numeric>

#include "solver/flow/transfer.hpp"
#include "solver/linear/coarse_solver.hpp"
#include "solver/linear/multigrid.hpp"
#include "solver/linear/shuffle.hpp"
#include "solver/petsc/petsc.hpp"
#include "validation/suite/steady.hpp"
#include "validation/support/test.hpp"
#include "validation/support/with_mpi.hpp"

namespace finflow::solver {
namespace {

using validation::even_segment;
using validation::lines_through;

TEST(Shuffling, PicksFromTwoRunsAndZeroesTheRest) {
  std::vector<float> source(48);
  std::iota(source.begin(), source.end(), 100.0F);
  std::vector<float> output(8, 1);
  Shuffle({3, 5, 7, -1, 18, 11, 3, 4}, Shuffle::run).copy(source.data(), output.data());
  EXPECT_THAT(output, ElementsAre(103, 105, 107, 0, 118, 111, 103, 104));
  Shuffle({2, 26, 3, 27, -1, 28, 9, 33}, 24).add(source.data(), output.data());
  EXPECT_THAT(output, ElementsAre(205, 231, 210, 127, 118, 239, 212, 237));
  EXPECT_THROW(Shuffle({0, 16, 0, 0, 0, 0, 0, 0}, Shuffle::run), std::logic_error);
}

class Transfers : public test::WithMpi {
 protected:
  static mesh::GridLines stretched(int cells) {
    return lines_through({{0, 1, mesh::refined_zone(0.3, 0.3, 1, 3), static_cast<double>(cells)}});
  }

  template <class Value>
  static Field<float> field_of(const mesh::FlowGrid& grid, const Value& value) {
    const Layout& layout = grid.partition.layout();
    Field<float> field(layout);
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      field[layout.at(i, j, k)] = static_cast<float>(value(grid.grid, mesh::Counts{i, j, k}));
    });
    return field;
  }

  // The coarse or fine field that `value` gives must become the other, `margin` cells from the sides.
  template <class Value>
  void expect_carried(int location, Transfer::Kind kind, int margin, const Value& value) const {
    const bool to_fine = kind == Transfer::Kind::interpolate;
    const mesh::FlowGrid& target = grids.at(to_fine ? 0 : 1);
    const Layout& layout = target.partition.layout();
    Field<float> found(layout);
    Transfer(grids[0], grids[1], location, kind).apply(field_of(grids.at(to_fine ? 1 : 0), value), found);
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      if (std::min({i, j, layout.size[X] - 1 - i, layout.size[Y] - 1 - j}) < margin) return;
      const double expected = value(target.grid, mesh::Counts{i, j, k});
      EXPECT_NEAR(found[layout.at(i, j, k)], expected, 1e-5 * expected) << location << ": " << i << ", " << j;
    });
  }

  mesh::Domain domain{{stretched(37), stretched(21), stretched(3)}, {}, {}};
  std::vector<mesh::FlowGrid> grids = mesh::flow_grids(
      domain, Partition(MPI_COMM_SELF, mesh::cell_counts(domain.grid)), [](double) { return 1.0; }, true);
};

TEST_F(Transfers, InterpolationIsExactForALinearField) {
  for (const int location : {0, 1, 2, mesh::centred}) {
    expect_carried(location, Transfer::Kind::interpolate, 1, [&](const Grid& grid, const mesh::Counts& cell) {
      return 1 + 2 * grid[X].node(cell[X], location == X) + 5 * grid[Y].node(cell[Y], location == Y) +
             cell[Z];
    });
  }
}

TEST_F(Transfers, FineFacesAndVolumesAddUpToTheCoarseOnes) {
  for (const int location : {0, 1, 2, mesh::centred}) {
    expect_carried(location, Transfer::Kind::sum_faces, 0, [&](const Grid& grid, const mesh::Counts& cell) {
      return (location == X ? 1 : grid[X].width(cell[X])) * (location == Y ? 1 : grid[Y].width(cell[Y]));
    });
    expect_carried(location, Transfer::Kind::sum_volumes, 1, [&](const Grid& grid, const mesh::Counts& cell) {
      return grid[X].volume_width(cell[X], location == X) * grid[Y].volume_width(cell[Y], location == Y);
    });
  }
}

class CoarseLevel : public test::WithMpi {
 protected:
  // Two chains of three cells, linked by `link` and sealed from everything else. A unit flux runs through
  // each.
  static void expect_sealed_chains_solved(const std::string& prefix, float link) {
    const Partition partition(MPI_COMM_SELF, {7, 2, 1});
    const Layout& layout = partition.layout();
    Stencil stencil(layout, false);
    Field<float> rhs(layout);
    Field<float> x(layout);
    const auto at = [&](int i) { return layout.at(i, 0, 0); };
    for (const int first : {0, 4}) {
      stencil.link[X][at(first)] = stencil.link[X][at(first + 1)] = link;
      rhs[at(first)] = link;
      rhs[at(first + 2)] = -link;
    }
    factor_lines(stencil);
    CoarseSolver coarse(partition, stencil.convects(), false, prefix);
    coarse.set_matrix(stencil);
    coarse.solve(stencil, rhs, x);
    for (const int i : {0, 1, 4, 5}) EXPECT_NEAR(x[at(i)] - x[at(i + 1)], 1, 1e-6) << i;
    EXPECT_EQ(x[at(3)], 0);
  }
};

TEST_F(CoarseLevel, SealedPocketsAreSolvedUpToAConstantAtAnyScale) {
  for (const float link : {1.0F, 1e-20F}) expect_sealed_chains_solved("by_eigen_", link);
  start_petsc({"-by_petsc_pc_type", "lu"}, MPI_COMM_SELF);
  EXPECT_THAT(unused_petsc_options(), ElementsAre("-by_petsc_pc_type"));
  for (const float link : {1.0F, 1e-20F}) expect_sealed_chains_solved("by_petsc_", link);
  EXPECT_THAT(unused_petsc_options(), IsEmpty());
  end_petsc();
}

// Only runs on more than 64 ranks leave so many columns.
TEST_F(CoarseLevel, AWideLevelIsSolvedByIteration) {
  const mesh::Counts shape{41, 31, 3};
  const auto index = [&](const mesh::Counts& cell) {
    for (const Axis axis : all_axes) {
      if (cell[axis] < 0 || cell[axis] >= shape[axis]) return -1;
    }
    return (cell[X] * shape[Y] + cell[Y]) * shape[Z] + cell[Z];
  };
  const auto exact = [](int n) { return 2 + std::sin(n / 700.0) + n % 3; };
  std::vector<SparseRow> rows;
  std::vector<double> values;
  for (int n = 0; n < shape[X] * shape[Y] * shape[Z]; ++n) {
    const mesh::Counts cell{n / shape[Z] / shape[Y], n / shape[Z] % shape[Y], n % shape[Z]};
    SparseRow& row = rows.emplace_back(SparseRow{{n}, {7, -2, -1, -1, -1, -1, -1}});
    values.push_back(row.values[0] * exact(n));
    for (int entry = 1; entry < SparseRow::width; ++entry) {
      row.columns[entry] = index(mesh::shifted(cell, (entry - 1) / 2, entry % 2 == 0 ? 1 : -1));
      if (row.columns[entry] >= 0) values.back() += row.values[entry] * exact(row.columns[entry]);
    }
  }
  {
    const auto solver = petsc_solver({MPI_COMM_SELF, static_cast<int>(rows.size()), true}, "wide_");
    solver->set_matrix(rows);
    solver->solve(values);
  }
  end_petsc();
  for (int n = 0; n < std::ssize(values); ++n) ASSERT_NEAR(values[n], exact(n), 0.02) << n;
}

class LinearMultigrid : public test::WithMpi {
 protected:
  static mesh::Domain box(int across, double height) {
    return {{lines_through({even_segment(0, 2, 2 * across)}), lines_through({even_segment(0, 1, across)}),
             lines_through({even_segment(0, height, 6)})},
            {},
            {}};
  }

  // Conduction whose solution is known, with smooth and rough parts: the cycles that cut the error
  // 10,000-fold.
  static int cycles_needed(const mesh::Domain& domain) {
    const Partition partition(MPI_COMM_SELF, mesh::cell_counts(domain.grid));
    const Layout& layout = partition.layout();
    Multigrid multigrid(domain.grid, partition, {.coarse_prefix = "test_"});
    mesh::Conductances heat = mesh::heat_conductances(domain, partition, 1);
    Stencil& stencil = multigrid.stencil();
    stencil.link = std::move(heat.link);
    stencil.sink = std::move(heat.wall);
    multigrid.prepare();

    // With no right-hand side the solution is zero, so the iterate is its own error.
    Field<float> error(layout);
    mesh::for_each_cell(layout, [&](int i, int j, int k) {
      if (stencil.sink[layout.at(i, j, k)] < 0) return;
      error[layout.at(i, j, k)] = static_cast<float>(1 + std::sin(1.0 * i * i + 3.0 * j * j + k));
    });
    const Field<float> none(layout);
    Field<float> residual(layout);
    Field<float> step(layout);
    constexpr int most_cycles = 100;
    for (int cycle = 1; cycle < most_cycles; ++cycle) {
      for_each_plane(layout, [&](int i) { plane_residual(stencil, i, none, error, residual.plane(i)); });
      multigrid.solve(residual, step);
      bool small = true;
      for (Index place = 0; place < Index{layout.size[X]} * layout.plane; ++place) {
        if (stencil.sink[place] < 0) continue;
        error[place] += step[place];
        small = small && std::abs(error[place]) < 1e-4;
      }
      if (small) return cycle;
    }
    return most_cycles;
  }

  static constexpr std::array sizes{13, 32, 75};
  static constexpr int cap = 25;  // each cycle must take off about a third of the error
};

TEST_F(LinearMultigrid, CopesWithThinCells) {
  for (const int across : sizes) EXPECT_LE(cycles_needed(box(across, 1e-3)), cap) << across;
}

TEST_F(LinearMultigrid, CopesWithStretchedCells) {
  for (const int across : sizes) {
    mesh::Domain domain = box(across, 0.1);
    domain.grid[X] = lines_through({{0, 20, mesh::refined_zone(1, 1, 1, 5), 2.0 * across}});
    EXPECT_LE(cycles_needed(domain), cap) << across;
  }
}

TEST_F(LinearMultigrid, CopesWithBlockedCells) {
  for (const int across : sizes) {
    mesh::Domain domain = box(across, 0.1);
    domain.tubes = {std::make_shared<mesh::Circle>(mesh::PlanePoint{0.5, 0}, 0.41),
                    std::make_shared<mesh::Circle>(mesh::PlanePoint{1.4, 1}, 0.41)};
    EXPECT_LE(cycles_needed(domain), cap) << across;
  }
}

TEST_F(LinearMultigrid, CopesWithAFinsConductivity) {
  for (const int across : sizes) {
    mesh::Domain domain = box(across, 0.06);
    domain.tubes = {std::make_shared<mesh::Circle>(mesh::PlanePoint{1, 0}, 0.3)};
    domain.plates = {{{0.4, 0, 0}, {1.6, 1, 0.01}, 15000}};
    EXPECT_LE(cycles_needed(domain), cap) << across;
  }
}

}  // namespace
}  // namespace finflow::solver
