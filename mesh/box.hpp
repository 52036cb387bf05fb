#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

namespace finflow::mesh {

// x runs along the flow, y across the tubes, z across the fins.
enum Axis : int { X = 0, Y = 1, Z = 2 };
inline constexpr std::array<Axis, 3> all_axes{X, Y, Z};

using Counts = std::array<int, 3>;
using Periodic = std::array<bool, 3>;  // whether each axis wraps round
using Point = std::array<double, 3>;

inline Counts shifted(Counts cell, int axis, int step) {
  cell[axis] += step;
  return cell;
}

// The cells with begin <= index < end on each axis.
struct Box {
  Counts begin{};
  Counts end{};

  [[nodiscard]] int size(int axis) const { return std::max(0, end[axis] - begin[axis]); }
  [[nodiscard]] std::int64_t cells() const { return std::int64_t{size(X)} * size(Y) * size(Z); }
};

inline Box overlap(const Box& a, const Box& b) {
  Box shared;
  for (const Axis axis : all_axes) {
    shared.begin[axis] = std::max(a.begin[axis], b.begin[axis]);
    shared.end[axis] = std::min(a.end[axis], b.end[axis]);
  }
  return shared;
}

}  // namespace finflow::mesh
