#pragma once

#include <vector>

namespace finflow::solver {

// Judges an iteration by the size of its steps and by one figure that it yields.
//
// A small step alone proves nothing when convergence is slow. So it looks back over however many
// iterations the steps took to shrink fourfold: what is still to come is about a third of what those did.
class Settling {
 public:
  // `change` is the step relative to the field's size.
  void record(double change, double figure);

  // Whether the figure is within `tolerance` of its limit, relatively, and the field within `field_share`
  // times that.
  [[nodiscard]] bool settled(double tolerance, double field_share = 1) const;

  // Whether the last `stall_window` steps failed to halve the smallest one before them.
  [[nodiscard]] bool stalled(int stall_window) const;

  // Single-precision residuals leave steps and changes of the figure below this, which shrink no further.
  static constexpr double round_off_level = 1e-6;

  // The larger of the mean step and the figure's largest relative departure from its last value, over the
  // last `steps`.
  [[nodiscard]] double fluctuation(int steps) const;

  // Whether the last step is not finite, or far beyond the size of the field.
  [[nodiscard]] bool diverged() const;

 private:
  std::vector<double> changes_;
  std::vector<double> figures_;
};

}  // namespace finflow::solver
