#include "solver/settling.hpp"

#include <algorithm>
#include <cmath>

namespace finflow::solver {

void Settling::record(double change, double figure) {
  changes_.push_back(change);
  figures_.push_back(figure);
}

bool Settling::settled(double tolerance, double field_share) const {
  constexpr double shrinkage = 4;
  constexpr int fewest_steps = 3;
  // Single-precision residuals leave steps of this size, which shrink no further.
  constexpr double round_off = 3e-7;
  constexpr int steps_at_round_off = 6;
  double travelled = 0;
  int steps = 0;
  for (auto back = changes_.size(); back-- > 0;) {
    if (!(std::abs(figures_[back] - figures_.back()) <= tolerance * std::abs(figures_.back()))) return false;
    ++steps;
    if (steps >= fewest_steps && changes_[back] >= shrinkage * changes_.back()) return true;
    travelled += changes_[back];
    if (!(travelled <= (shrinkage - 1) * field_share * tolerance)) return false;
    if (back == 0 && steps >= steps_at_round_off) return travelled < steps * round_off;
  }
  return false;
}

bool Settling::stalled(int stall_window) const {
  if (static_cast<int>(changes_.size()) <= stall_window) return false;
  const auto split = changes_.end() - stall_window;
  return *std::min_element(split, changes_.end()) >= *std::min_element(changes_.begin(), split) / 2;
}

double Settling::fluctuation(int steps) const {
  const std::size_t count = std::min(changes_.size(), static_cast<std::size_t>(steps));
  double mean_step = 0;
  double departure = 0;
  for (std::size_t back = changes_.size() - count; back < changes_.size(); ++back) {
    mean_step += changes_[back] / static_cast<double>(count);
    const double share =
        figures_[back] == figures_.back() ? 0 : std::abs(figures_[back] / figures_.back() - 1);
    departure = std::isnan(share) ? INFINITY : std::max(departure, share);
  }
  return std::max(mean_step, departure);
}

bool Settling::diverged() const {
  constexpr double blow_up_change = 30;
  return !(changes_.back() < blow_up_change);
}

}  // namespace finflow::solver
