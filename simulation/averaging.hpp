#pragma once

#include <span>

#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"

namespace finflow {

// The scales of a coil's flow.
struct FlowScales {
  explicit FlowScales(const Case& coil);

  double speed;    // u_max [m/s]
  double length;   // the reference length [m]
  double eddy;     // length / speed [s]; a wake sheds once in about five of these
  double passage;  // the time in which the face velocity covers the core [s]
};

// Decides from a transient run's samples when its start is over, and when its means have settled.
//
// The window of the means opens after a fixed start. When it has reached its least length, it is tested: if
// the figures still drift or the oscillation still grows, it is discarded too, and a new one opens. A window
// that passes goes on until the uncertainty of its means meets the tolerance. Times are simulated ones [s].
class Averaging {
 public:
  // The start is shorter if the flow already `has_eddies`, from a coarser grid.
  explicit Averaging(const Case& coil, bool has_eddies = false);

  enum class Verdict { go_on, discard, settled, out_of_time };
  // `history` ends with the samples in the window, if it is open.
  Verdict judge(std::span<const Progress> history, double time);

  // When the run will probably end.
  [[nodiscard]] double expected_end() const { return std::min(opening + wanted_length_, limit_); }

  // Fills the amplitudes, and the statistics of the time average. Returns false if there are too few samples.
  bool describe(std::span<const Progress> history, Result& result) const;

  double opening;       // of the window
  bool passed = false;  // the window's test

 private:
  [[nodiscard]] std::span<const Progress> window(std::span<const Progress> history) const;

  FlowScales scales_;
  double tolerance_;
  double drift_share_;  // of the tolerance, by which the halves of a window may differ
  double least_length_;
  double wanted_length_;
  double limit_;
};

}  // namespace finflow
