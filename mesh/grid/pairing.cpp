#include "mesh/grid/pairing.hpp"

#include <limits>

namespace finflow::mesh {
namespace {

using Starts = std::array<std::vector<int>, 2>;

// The first fine cell of each coarse one, and one past the last, when pairs up to `widest` merge.
std::vector<int> pair_up(const GridLines& lines, const std::vector<int>& cuts, const std::vector<bool>& kept,
                         int halo, double widest) {
  std::vector<int> starts;
  for (std::size_t block = 0; block + 1 < cuts.size(); ++block) {
    const int end = cuts[block + 1];
    const bool can_shrink = end - cuts[block] > halo;
    for (int cell = cuts[block]; cell < end; ++cell) {
      starts.push_back(cell);
      if (can_shrink && cell + 1 < end && !kept[cell + 1] &&
          lines.width(cell) + lines.width(cell + 1) <= widest)
        ++cell;
    }
  }
  starts.push_back(cuts.back());
  return starts;
}

// Raises the limit on a pair's width until few enough columns are left.
Starts choose_pairs(const Grid& grid, const Partition& partition, const PairingRules& rules) {
  constexpr double largest_share = 0.7;
  constexpr double unlimited = std::numeric_limits<double>::infinity();
  std::array<std::vector<bool>, 2> kept;
  double widest = unlimited;
  for (const Axis axis : {X, Y}) {
    kept[axis].resize(grid[axis].cells() + 1);
    for (const double line : rules.kept_lines[axis]) kept[axis][grid[axis].nearest_face(line)] = true;
    for (int cell = 0; cell < grid[axis].cells(); ++cell)
      widest = std::min(widest, 2.01 * grid[axis].width(cell));
  }
  const auto pairs = [&](double limit) {
    return Starts{pair_up(grid[X], partition.cuts()[X], kept[X], rules.halo, limit),
                  pair_up(grid[Y], partition.cuts()[Y], kept[Y], rules.halo, limit)};
  };
  const auto columns = [](const Starts& starts) {
    return static_cast<double>((starts[X].size() - 1) * (starts[Y].size() - 1));
  };
  const double fewest = columns(pairs(unlimited));
  const double enough = std::max(fewest, std::min(rules.slack * fewest, largest_share * column_count(grid)));
  while (columns(pairs(widest)) > enough) widest *= 1.05;
  return pairs(widest);
}

}  // namespace

PairedGrid::PairedGrid(const Grid& fine_grid, const Partition& fine, const PairingRules& rules)
    : grid(fine_grid), partition(fine) {
  const Starts all_starts = choose_pairs(fine_grid, fine, rules);
  Partition::Cuts cuts;
  for (const Axis axis : {X, Y}) {
    std::vector<double> faces;
    for (const int cell : all_starts[axis]) {
      faces.push_back(fine_grid[axis].lower(cell));
      if (std::binary_search(fine.cuts()[axis].begin(), fine.cuts()[axis].end(), cell)) {
        cuts[axis].push_back(static_cast<int>(faces.size()) - 1);
      }
      if (cell >= fine.owned().begin[axis] && cell <= fine.owned().end[axis]) {
        starts[axis].push_back(cell - fine.owned().begin[axis]);
      }
    }
    grid[axis] = GridLines(faces, fine_grid[axis].periodic());
  }
  partition = fine.coarsened(cuts, rules.halo);
}

}  // namespace finflow::mesh
