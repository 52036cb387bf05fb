#include "solver/linear/coarse_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "solver/petsc/petsc.hpp"

namespace finflow::solver {
namespace {

double diagonal_of(const SparseRow& row) { return row.values[0]; }

// Pure diffusion fixes its solution only up to a constant in a region with no outlet: a periodic domain, or a
// sealed pocket. Tying its best connected unknown to zero fixes that, and leaves the differences as they are.
void anchor_floating_regions(std::vector<SparseRow>& rows) {
  constexpr double round_off = 1e-13;  // as a share of the diagonal
  std::vector<char> reached(rows.size());
  std::vector<int> region;
  for (std::size_t seed = 0; seed < rows.size(); ++seed) {
    if (reached[seed] != 0) continue;
    reached[seed] = 1;
    region = {static_cast<int>(seed)};
    bool leaks = false;
    for (std::size_t next = 0; next < region.size(); ++next) {
      const SparseRow& row = rows[region[next]];
      const double negligible = round_off * diagonal_of(row);
      double excess = diagonal_of(row);
      for (int entry = 1; entry < SparseRow::width; ++entry) {
        const int column = row.columns[entry];
        if (column < 0) continue;
        excess += row.values[entry];
        if (-row.values[entry] <= negligible || reached[column] != 0) continue;
        reached[column] = 1;
        region.push_back(column);
      }
      leaks = leaks || excess > negligible;
    }
    if (!leaks)
      rows[std::ranges::max(region, {}, [&](int n) { return diagonal_of(rows[n]); })].values[0] *= 2;
  }
}

// Scales the least diagonal to one, as PETSc's test for a zero pivot is absolute. The unknown of an empty
// equation is cut loose, with a diagonal too weak to matter on a coarser grid. Returns the scale of each
// equation's right-hand side.
std::vector<double> normalise(std::vector<SparseRow>& rows) {
  constexpr double weak_diagonal = 1e-6;
  double least = INFINITY;
  for (const SparseRow& row : rows) {
    if (diagonal_of(row) > 0) least = std::min(least, diagonal_of(row));
  }
  std::vector<double> scales(rows.size());
  std::ranges::transform(rows, scales.begin(),
                         [&](const SparseRow& row) { return diagonal_of(row) > 0 ? 1 / least : 0; });
  for (SparseRow& row : rows) {
    for (int entry = 0; entry < SparseRow::width; ++entry)
      row.values[entry] *= row.columns[entry] < 0 ? 0 : scales[row.columns[entry]];
    if (diagonal_of(row) == 0) row.values[0] = weak_diagonal;
  }
  return scales;
}

// For one rank's rows of a system that has no floating region. Returns the same scales.
std::vector<double> fill_empty_rows(std::vector<SparseRow>& rows) {
  std::vector<double> scales;
  for (SparseRow& row : rows) {
    scales.push_back(diagonal_of(row) > 0 ? 1 : 0);
    if (diagonal_of(row) == 0) row.values[0] = 1;
  }
  return scales;
}

}  // namespace

CoarseSolver::CoarseSolver(const Partition& partition, bool convects, bool flat,
                           const std::string& options_prefix)
    : partition_(partition), shape_(partition.cells()) {
  if (flat) shape_[Z] = 1;
  is_wide_ = shape_[Z] > 1 && shape_[X] * shape_[Y] > petsc_lu_columns;
  columns_.resize(std::size_t{1} * shape_[X] * shape_[Y]);
  int unknowns = 0;
  for (int rank = 0; rank < partition.rank_count(); ++rank) {
    const mesh::Box box = partition.owned_by(rank);
    counts_.push_back(box.size(X) * box.size(Y) * shape_[Z]);
    for (int i = box.begin[X]; i < box.end[X]; ++i) {
      for (int j = box.begin[Y]; j < box.end[Y]; ++j)
        columns_[i * shape_[Y] + j] = std::exchange(unknowns, unknowns + shape_[Z]);
    }
  }
  if (is_wide_) {
    solver_ = petsc_solver({partition.ranks(), owned_count(), true}, options_prefix);
  } else if (partition.rank_count() > 1 || has_petsc_options(options_prefix)) {
    solver_ = petsc_solver({MPI_COMM_SELF, unknowns, false}, options_prefix);
  } else {
    solver_ = direct_solver(!convects);
  }
}

int CoarseSolver::owned_count() const {
  return partition_.owned().size(X) * partition_.owned().size(Y) * shape_[Z];
}

// Of a cell of the whole grid; -1 beyond the domain.
int CoarseSolver::unknown(mesh::Counts cell) const {
  for (const Axis axis : all_axes) {
    if (partition_.periodic(axis)) cell[axis] = (cell[axis] + shape_[axis]) % shape_[axis];
    if (cell[axis] < 0 || cell[axis] >= shape_[axis]) return -1;
  }
  return columns_[cell[X] * shape_[Y] + cell[Y]] + cell[Z];
}

// Calls work(cell, place, index) for each owned cell: its unknown's cell in the whole grid, its place in a
// field, and its unknown's index among this rank's.
template <class Work>
void CoarseSolver::for_each_owned(const Work& work) const {
  const Layout& layout = partition_.layout();
  const mesh::Counts& first = partition_.owned().begin;
  const int step = shape_[Z] == 1 ? 0 : 1;
  for (int i = 0; i < layout.size[X]; ++i) {
    for (int j = 0; j < layout.size[Y]; ++j) {
      for (int k = 0; k < layout.size[Z]; ++k) {
        work(mesh::Counts{first[X] + i, first[Y] + j, k * step}, layout.at(i, j, k),
             (i * layout.size[Y] + j) * shape_[Z] + k * step);
      }
    }
  }
}

std::vector<SparseRow> CoarseSolver::owned_rows(const Stencil& stencil) const {
  std::vector<SparseRow> rows(owned_count());
  int previous = -1;
  for_each_owned([&](const mesh::Counts& cell, Index place, int index) {
    SparseRow& row = rows[index];
    const bool begins_row = std::exchange(previous, index) != index;
    const bool solved = stencil.inverse_pivot[place] > 0;
    if (begins_row) row.columns[0] = unknown(cell);
    if (solved) row.values[0] += stencil.sink[place];
    for (const Axis axis : all_axes) {
      for (const int side : {-1, 1}) {
        const int entry = 2 * axis + (side > 0 ? 2 : 1);
        const bool inside_row = axis == Z && shape_[Z] == 1;
        if (begins_row) row.columns[entry] = inside_row ? -1 : unknown(mesh::shifted(cell, axis, side));
        if (!solved || inside_row) continue;
        const Index face = side > 0 ? place : place - stencil.layout.stride(axis);
        const double outflow = stencil.convects() ? side * double{stencil.flux[axis][face]} : 0;
        const double weight = stencil.link[axis][face] + negative_part(outflow);
        row.values[entry] -= weight;
        row.values[0] += weight;
      }
    }
  });
  return rows;
}

// The values of all unknowns that this rank solves for, from those of each rank.
template <class Value>
std::vector<Value> CoarseSolver::gathered(std::vector<Value> owned) const {
  if (partition_.rank_count() == 1 || is_wide_) return owned;
  const Profiled event(Event::gather);
  constexpr int size = sizeof(Value);
  std::vector<int> bytes(counts_.size());
  std::ranges::transform(counts_, bytes.begin(), [](int count) { return count * size; });
  std::vector<int> starts(bytes.size());
  std::exclusive_scan(bytes.begin(), bytes.end(), starts.begin(), 0);
  std::vector<Value> all(columns_.size() * shape_[Z]);
  MPI_Allgatherv(owned.data(), static_cast<int>(owned.size()) * size, MPI_BYTE, all.data(), bytes.data(),
                 starts.data(), MPI_BYTE, partition_.ranks());
  mesh::traffic_count().reductions += 1;
  return all;
}

void CoarseSolver::set_matrix(const Stencil& stencil) {
  const Profiled event(Event::coarse_matrix);
  std::vector<SparseRow> rows = gathered(owned_rows(stencil));
  if (!stencil.convects() && !is_wide_) anchor_floating_regions(rows);
  scales_ = is_wide_ ? fill_empty_rows(rows) : normalise(rows);
  solver_->set_matrix(rows);
}

void CoarseSolver::solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x) {
  const Profiled event(Event::coarse_solve);
  std::vector<double> values(owned_count());
  for_each_owned([&](const mesh::Counts&, Index place, int index) { values[index] += rhs[place]; });
  values = gathered(std::move(values));
  for (std::size_t n = 0; n < values.size(); ++n) values[n] *= scales_[n];
  solver_->solve(values);
  for_each_owned([&](const mesh::Counts& cell, Index place, int index) {
    const double value = values[is_wide_ ? index : unknown(cell)];
    x[place] = stencil.sink[place] >= 0 ? static_cast<float>(value) : 0;
  });
}

}  // namespace finflow::solver
