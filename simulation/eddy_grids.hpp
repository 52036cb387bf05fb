#pragma once

#include <vector>

#include "postproc/performance/case.hpp"

namespace finflow {

// The cases that a flow in time is solved as, to meet an accuracy: one for each level of ever finer grids.
// All have one Courant number, so the time step shrinks with the cells. See docs/method/eddies.md.
class EddyGrids {
 public:
  static constexpr double step = 1.35;               // in resolution, from level to level
  static constexpr double tightest_accuracy = 0.02;  // a tighter one is taken as this
  // Of a deep coil. The eddies need about five rows to develop, and the last row differs from the others.
  static constexpr int entry_rows = 6;

  // A `trial` only has to show whether the eddies matter.
  EddyGrids(const Case& coil, int ranks, bool trial = false);

  [[nodiscard]] Case at(int level) const;

  // What is simulated for at(level): the coil itself, four rows of a periodic bank, or those and then the
  // entry rows of a deep one.
  [[nodiscard]] std::vector<Case> parts(int level) const;

  // The relative error of a mean that the differences between grids may hide.
  [[nodiscard]] double floor_at(int level) const { return floor_on(resolution(level)); }
  [[nodiscard]] double floor_on(double resolution) const;

  // The first level whose grid shows the eddies that a finer one would.
  [[nodiscard]] int telling_level() const;
  // The first level that can meet the accuracy.
  [[nodiscard]] int sufficient_level() const;
  // Whether a flow that comes to rest on this level is truly steady.
  [[nodiscard]] bool resolves_rest(int level) const;

  // On one core, for the levels from the first to the last [s].
  [[nodiscard]] double likely_seconds(int first, int last) const;

  [[nodiscard]] double aim() const { return aim_; }

 private:
  [[nodiscard]] double resolution(int level) const;

  Case coil_;
  int ranks_;
  double aim_;
  double needed_;         // the resolution that the grids for eddies need
  double steady_needed_;  // and that which those of a steady run do
  double first_;
  bool has_periodic_rows_;
};

}  // namespace finflow
