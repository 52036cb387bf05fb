#include "solver/flow/transfer.hpp"

namespace finflow::solver {
namespace {

using Taps = std::vector<std::vector<Transfer::Tap>>;

// Local indices along one axis.
struct AxisPair {
  const mesh::GridLines& fine;
  const mesh::GridLines& coarse;
  int fine_first;
  int coarse_first;
  const std::vector<int>& starts;
  bool staggered;

  [[nodiscard]] int coarse_cells() const { return static_cast<int>(starts.size()) - 1; }
  // The linear weight of a coarse node at a fine one that lies between it and `other`.
  [[nodiscard]] float weight(int fine_cell, int coarse_cell, int other) const {
    const double far = coarse.node(coarse_first + other, staggered);
    return static_cast<float>((fine.node(fine_first + fine_cell, staggered) - far) /
                              (coarse.node(coarse_first + coarse_cell, staggered) - far));
  }
};

Taps interpolation_taps(const AxisPair& axis) {
  Taps taps;
  for (int cell = 0; cell < axis.coarse_cells(); ++cell) {
    for (int child = axis.starts[cell]; child < axis.starts[cell + 1]; ++child) {
      const int other = child + 1 < axis.starts[cell + 1] ? cell - 1 : cell + 1;
      const int global = axis.coarse_first + other;
      const bool exists = axis.coarse.contains(global, axis.staggered ? -1 : 0);
      const float own = exists ? axis.weight(child, cell, other) : 1;
      taps.push_back({{cell, own}, {exists ? other : cell, 1 - own}});
    }
  }
  return taps;
}

Taps summing_taps(const AxisPair& axis, bool volumes) {
  Taps taps(axis.coarse_cells());
  for (int cell = 0; cell < axis.coarse_cells(); ++cell) {
    const int last = axis.starts[cell + 1] - 1;
    const bool paired = axis.starts[cell] < last;
    taps[cell].push_back({last, 1});
    if (!axis.staggered) {
      taps[cell].push_back({last - 1, paired ? 1.0F : 0.0F});
    } else if (volumes) {
      const bool inside = axis.coarse.contains(axis.coarse_first + cell + 1);
      taps[cell].push_back({last - 1, paired ? axis.weight(last - 1, cell, cell - 1) : 0});
      taps[cell].push_back({last + 1, inside ? axis.weight(last + 1, cell, cell + 1) : 0});
    }
  }
  return taps;
}

}  // namespace

Transfer::Transfer(const mesh::FlowGrid& fine, const mesh::FlowGrid& coarse, int location, Kind kind)
    : from_((kind == Kind::interpolate ? coarse : fine).partition.layout()),
      to_((kind == Kind::interpolate ? fine : coarse).partition.layout()) {
  const auto taps_along = [&](Axis axis) {
    const AxisPair pair{fine.grid[axis],
                        coarse.grid[axis],
                        fine.partition.owned().begin[axis],
                        coarse.partition.owned().begin[axis],
                        coarse.starts[axis],
                        location == axis};
    return kind == Kind::interpolate ? interpolation_taps(pair)
                                     : summing_taps(pair, kind == Kind::sum_volumes);
  };
  x_taps_ = taps_along(X);
  const Taps y_taps = taps_along(Y);
  for (std::size_t tap = 0; tap < y_taps.front().size(); ++tap) {
    std::vector<int> sources(to_.plane, -1);
    std::vector<float> weights(to_.plane);
    for (int k = 0; k < to_.size[Z]; ++k) {
      for (int j = 0; j < to_.size[Y]; ++j) {
        sources[to_.in_plane(j, k)] = from_.in_plane(y_taps[j][tap].index, k);
        weights[to_.in_plane(j, k)] = y_taps[j][tap].weight;
      }
    }
    y_taps_.push_back({Shuffle(sources, Shuffle::run), weights});
  }
}

void Transfer::apply(const Field<float>& from, Field<float>& to) const {
  mesh::for_each_slab(to_, 0, to_.size[X], [&](int begin, int end) {
    std::vector<float> buffer(from_.plane + to_.plane + 2 * Shuffle::run);
    float* blended = buffer.data();
    float* moved = blended + from_.plane;
    for (int i = begin; i < end; ++i) {
      std::fill_n(blended, from_.plane, 0.0F);
      for (const Tap& tap : x_taps_[i]) {
        if (tap.weight == 0) continue;
        for_each_value(from_.plane,
                       [=, source = from.plane(tap.index)](int n) { blended[n] += tap.weight * source[n]; });
      }
      float* target = to.plane(i);
      std::fill_n(target, to_.plane, 0.0F);
      for (const ColumnTap& tap : y_taps_) {
        tap.sources.copy(blended, moved);
        for_each_value(to_.plane,
                       [=, weights = tap.weights.data()](int n) { target[n] += weights[n] * moved[n]; });
      }
    }
  });
}

}  // namespace finflow::solver
