#pragma once

#include "solver/transport/convection.hpp"

namespace finflow::solver {

// Five successive planes of a field in single precision, for one thread. Each is converted once, not once for
// every stencil that reaches it.
class SingleWindow {
 public:
  SingleWindow(const Layout& layout, const Field<double>& field)
      : field_(field), count_(layout.plane), margin_(2 * layout.row) {
    // Stencils reach two rows past a plane, where any finite number will do.
    thread_local mesh::Scratch scratch;
    first_ = scratch.floats(slots * stride() + margin_) + margin_;
    for (int slot = 0; slot <= slots; ++slot) std::fill_n(first_ + slot * stride() - margin_, margin_, 0.0F);
  }

  // Round plane i. Quickest if that follows the last one.
  PlaneWindow<float> around(int i) {
    for (int plane = i == next_ ? i + 2 : i - 2; plane <= i + 2; ++plane) {
      for_each_value(count_, [to = slot(plane), from = field_.plane(plane)](int n) {
        to[n] = static_cast<float>(from[n]);
      });
    }
    next_ = i + 1;
    return {slot(i - 2), slot(i - 1), slot(i), slot(i + 1), slot(i + 2)};
  }

 private:
  static constexpr int slots = 5;

  [[nodiscard]] Index stride() const { return count_ + margin_; }
  [[nodiscard]] float* slot(int plane) const { return first_ + (plane + slots) % slots * stride(); }

  const Field<double>& field_;
  int count_;
  int margin_;
  float* first_ = nullptr;
  int next_ = -slots;
};

}  // namespace finflow::solver
