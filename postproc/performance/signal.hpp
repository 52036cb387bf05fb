#pragma once

#include <vector>

namespace finflow {

// A figure at even intervals of time, and its statistics.
class Signal {
 public:
  // Interpolates between two or more samples, whose times rise [s].
  Signal(const std::vector<double>& times, const std::vector<double>& values);

  [[nodiscard]] double mean() const;
  [[nodiscard]] double deviation() const;  // the standard one
  [[nodiscard]] double amplitude() const;  // half the peak-to-peak swing

  // Of the mean, at 95 % confidence. Neighbouring samples are not independent, so this is taken from the
  // scatter of the means of eight batches. Needs eight samples.
  [[nodiscard]] double uncertainty() const;

  // Whether the means of the two halves differ by more than `tolerated`, and by more than chance explains.
  [[nodiscard]] bool drifts(double tolerated) const;

  // The mean of the second half over that of the first.
  [[nodiscard]] double growth() const;

  // At the highest peak of the spectrum that has two periods or more in the signal [Hz].
  [[nodiscard]] double frequency() const;

 private:
  [[nodiscard]] std::vector<double> batch_means(std::size_t count) const;

  std::vector<double> values_;
  double duration_;
};

}  // namespace finflow
