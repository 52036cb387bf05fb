#pragma once

#include "solver/vocabulary.hpp"

namespace finflow::solver {

// As DoubleWindow, in single precision. The rises are taken before rounding, so they keep their digits.
struct SingleWindow {
  using Real = float;

  [[gnu::always_inline]] [[nodiscard]] float value(Index n) const { return values[n]; }
  template <Axis axis>
  [[gnu::always_inline]] [[nodiscard]] float rise(Index n, int offset) const {
    return axis == X ? x_rises[offset + 2][n] : axis == Y ? y_rises[n + offset] : z_rises[n + offset * row];
  }

  const float* values;
  std::array<const float*, 4> x_rises;
  const float* y_rises;
  const float* z_rises;
  Index row;
};

// Moves such a window through a field, for one thread. Each rise is found once, not once for every stencil
// that reaches it.
class WindowSlider {
 public:
  WindowSlider(const Layout& layout, const Field<double>& field, mesh::Scratch& room)
      : field_(field),
        count_(layout.plane),
        row_(layout.row),
        stride_(count_ + 2 * margin()),
        first_(room.floats(slots * stride_) + margin()) {}

  // Quickest if i follows the last plane.
  SingleWindow around(int i) {
    for (int plane = i == next_ ? i + 1 : i - 2; plane <= i + 1; ++plane) {
      for_each_value(count_, [rise = x_slot(plane), from = field_.plane(plane), to = field_.plane(plane + 1)](
                                 Index n) { rise[n] = static_cast<float>(to[n] - from[n]); });
    }
    next_ = i + 1;
    // Stencils reach two rows before the plane, and one behind.
    for_each_value(count_ + 2 * margin(),
                   [from = field_.plane(i) - margin(), row = row_, value = slot(4) - margin(),
                    y_rise = slot(5) - margin(), z_rise = slot(6) - margin()](Index n) {
                     value[n] = static_cast<float>(from[n]);
                     y_rise[n] = static_cast<float>(from[n + 1] - from[n]);
                     z_rise[n] = static_cast<float>(from[n + row] - from[n]);
                   });
    return {slot(4), {x_slot(i - 2), x_slot(i - 1), x_slot(i), x_slot(i + 1)}, slot(5), slot(6), row_};
  }

 private:
  static constexpr int slots = 7;

  [[nodiscard]] int margin() const { return 2 * row_; }
  [[nodiscard]] float* slot(int which) const { return first_ + which * stride_; }
  [[nodiscard]] float* x_slot(int plane) const { return slot((plane + 4) % 4); }

  const Field<double>& field_;
  int count_;
  int row_;
  Index stride_;
  float* first_;
  int next_ = -slots;
};

}  // namespace finflow::solver
