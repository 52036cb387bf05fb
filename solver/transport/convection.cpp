#include "solver/transport/convection.hpp"

namespace finflow::solver {
namespace {

struct UpwindWeights {
  double ahead = 0;
  double behind = 0;
};

// For the face above node `lower`, with the flow in `direction` (+1 or -1).
UpwindWeights upwind_weights(const mesh::GridLines& lines, int axis, bool staggered, int lower, int direction,
                             Convection scheme) {
  const int first = staggered || axis == X ? -1 : 0;
  if (!lines.contains(lower + 1, first + 1)) return {};
  const int upwind = direction > 0 ? lower : lower + 1;
  const int far = upwind - direction;
  const double to_face = std::abs(lines.volume_end(lower, staggered) - lines.node(upwind, staggered));
  const double gap = lines.node_gap(lower, staggered);
  const bool far_is_outside = !lines.contains(far, first);
  // Beyond a plane of symmetry the normal velocity goes on in a straight line, and all else is mirrored.
  if (far_is_outside && (staggered || axis == X))
    return {scheme == Convection::bounded ? 0 : to_face / gap, 0};
  const double far_gap = far_is_outside ? 2 * to_face : lines.node_gap(std::min(far, upwind), staggered);
  const double mirror = far_is_outside ? 0 : 1;
  if (scheme == Convection::bounded) return {to_face / gap, mirror * to_face / far_gap};
  // The parabola through the three nodes.
  const double bend = to_face * (gap - to_face) / (gap + far_gap);
  return {(to_face - bend) / gap, mirror * bend / far_gap};
}

}  // namespace

FaceWeights::FaceWeights(const Grid& grid, const Partition& partition, int location, Convection scheme,
                         const OrderBlend& blend) {
  const Layout& layout = partition.layout();
  const auto store = [&](int axis, int index, int place, double share) {
    const int lower = partition.owned().begin[axis] + index;
    for (const int backward : {0, 1}) {
      const UpwindWeights weights =
          upwind_weights(grid[axis], axis, location == axis, lower, 1 - 2 * backward, scheme);
      weights_[axis][2 * backward][place + 1] = static_cast<float>(share * weights.ahead);
      weights_[axis][2 * backward + 1][place + 1] = static_cast<float>(share * weights.behind);
    }
  };
  for (const Axis axis : all_axes) {
    weights_[axis].fill(std::vector<float>(1 + (axis == Y ? layout.row : layout.size[axis])));
  }
  for (int i = -1; i < layout.size[X]; ++i) {
    const int global = partition.owned().begin[X] + i;
    store(X, i, i, blend(grid[X].volume_end(global, location == X)));
    if (i >= 0) blend_.push_back(static_cast<float>(blend(grid[X].node(global, location == X))));
  }
  for (int j = -1; j < layout.size[Y]; ++j) store(Y, j, j + layout.ghost_columns, 1);
  for (int k = -1; k < layout.size[Z]; ++k) store(Z, k, k, 1);
}

}  // namespace finflow::solver
