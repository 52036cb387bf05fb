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

}  // namespace

CoarseSolver::CoarseSolver(const Partition& partition, bool convects, bool flat,
                           const std::string& options_prefix)
    : partition_(partition), shape_(partition.cells()) {
  if (flat) shape_[Z] = 1;
  for (int rank = 0; rank < partition.rank_count(); ++rank) {
    const mesh::Box box = partition.owned_by(rank);
    counts_.push_back(box.size(X) * box.size(Y) * shape_[Z]);
    for (int i = box.begin[X]; i < box.end[X]; ++i) {
      for (int n = box.begin[Y] * shape_[Z]; n < box.end[Y] * shape_[Z]; ++n)
        arrivals_.push_back(i * shape_[Y] * shape_[Z] + n);
    }
  }
  const bool needs_petsc = partition.rank_count() > 1 || has_petsc_options(options_prefix);
  solver_ = needs_petsc ? petsc_solver(shape_, options_prefix) : direct_solver(!convects);
}

// Of a cell of the whole grid; -1 beyond the domain.
int CoarseSolver::unknown(mesh::Counts cell) const {
  for (const Axis axis : all_axes) {
    if (partition_.periodic(axis)) cell[axis] = (cell[axis] + shape_[axis]) % shape_[axis];
    if (cell[axis] < 0 || cell[axis] >= shape_[axis]) return -1;
  }
  return (cell[X] * shape_[Y] + cell[Y]) * shape_[Z] + cell[Z];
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
  std::vector<SparseRow> rows(Index{stencil.layout.size[X]} * stencil.layout.size[Y] * shape_[Z]);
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

// The values of all unknowns, from those of each rank.
template <class Value>
std::vector<Value> CoarseSolver::gathered(std::vector<Value> owned) const {
  if (partition_.rank_count() == 1) return owned;
  const Profiled event(Event::gather);
  constexpr int size = sizeof(Value);
  std::vector<int> bytes(counts_.size());
  std::ranges::transform(counts_, bytes.begin(), [](int count) { return count * size; });
  std::vector<int> starts(bytes.size());
  std::exclusive_scan(bytes.begin(), bytes.end(), starts.begin(), 0);
  std::vector<Value> arrived(arrivals_.size());
  MPI_Allgatherv(owned.data(), static_cast<int>(owned.size()) * size, MPI_BYTE, arrived.data(), bytes.data(),
                 starts.data(), MPI_BYTE, partition_.ranks());
  mesh::traffic_count().reductions += 1;
  std::vector<Value> all(arrived.size());
  for (std::size_t n = 0; n < all.size(); ++n) all[arrivals_[n]] = arrived[n];
  return all;
}

void CoarseSolver::set_matrix(const Stencil& stencil) {
  const Profiled event(Event::coarse_matrix);
  std::vector<SparseRow> rows = gathered(owned_rows(stencil));
  if (!stencil.convects()) anchor_floating_regions(rows);
  scales_ = normalise(rows);
  solver_->set_matrix(rows);
}

void CoarseSolver::solve(const Stencil& stencil, const Field<float>& rhs, Field<float>& x) {
  const Profiled event(Event::coarse_solve);
  std::vector<double> values(Index{stencil.layout.size[X]} * stencil.layout.size[Y] * shape_[Z]);
  for_each_owned([&](const mesh::Counts&, Index place, int index) { values[index] += rhs[place]; });
  values = gathered(std::move(values));
  for (std::size_t n = 0; n < values.size(); ++n) values[n] *= scales_[n];
  solver_->solve(values);
  for_each_owned([&](const mesh::Counts& cell, Index place, int) {
    const double value = values[(cell[X] * shape_[Y] + cell[Y]) * shape_[Z] + cell[Z]];
    x[place] = stencil.sink[place] >= 0 ? static_cast<float>(value) : 0;
  });
}

}  // namespace finflow::solver
