#include "postproc/performance/signal.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>
#include <span>

namespace finflow {
namespace {

double mean_of_samples(std::span<const double> values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double variance_of_samples(std::span<const double> values) {
  const double mean = mean_of_samples(values);
  double sum = 0;
  for (const double value : values) sum += (value - mean) * (value - mean);
  return sum / static_cast<double>(values.size() - 1);
}

}  // namespace

Signal::Signal(const std::vector<double>& times, const std::vector<double>& values)
    : values_(values.size()), duration_(times.back() - times.front()) {
  std::size_t next = 1;
  for (std::size_t n = 0; n < values_.size(); ++n) {
    const double time =
        times.front() + duration_ * static_cast<double>(n) / static_cast<double>(values_.size() - 1);
    while (next + 1 < times.size() && times[next] < time) ++next;
    values_[n] =
        std::lerp(values[next - 1], values[next], (time - times[next - 1]) / (times[next] - times[next - 1]));
  }
}

double Signal::mean() const { return mean_of_samples(values_); }
double Signal::deviation() const { return std::sqrt(variance_of_samples(values_)); }
double Signal::amplitude() const { return (std::ranges::max(values_) - std::ranges::min(values_)) / 2; }

std::vector<double> Signal::batch_means(std::size_t count) const {
  std::vector<double> means;
  for (std::size_t batch = 0; batch < count; ++batch) {
    const std::size_t first = values_.size() * batch / count;
    means.push_back(
        mean_of_samples(std::span(values_).subspan(first, values_.size() * (batch + 1) / count - first)));
  }
  return means;
}

double Signal::uncertainty() const {
  constexpr std::size_t batches = 8;
  constexpr double student_factor = 2.365;  // for 7 degrees of freedom
  return student_factor * std::sqrt(variance_of_samples(batch_means(batches)) / batches);
}

bool Signal::drifts(double tolerated) const {
  constexpr std::size_t batches = 4;        // in each half
  constexpr double student_factor = 2.447;  // for 6 degrees of freedom
  const std::vector<double> means = batch_means(2 * batches);
  const auto early = std::span(means).first(batches);
  const auto late = std::span(means).last(batches);
  const double by_chance =
      student_factor * std::sqrt((variance_of_samples(early) + variance_of_samples(late)) / batches);
  return std::abs(mean_of_samples(late) - mean_of_samples(early)) > std::max(tolerated, by_chance);
}

double Signal::growth() const {
  const std::vector<double> halves = batch_means(2);
  return halves[1] / halves[0];
}

double Signal::frequency() const {
  const auto intervals = static_cast<double>(values_.size() - 1);
  std::vector<double> windowed = values_;  // by Hann's window
  const double level = mean();
  for (std::size_t n = 0; n < windowed.size(); ++n)
    windowed[n] =
        (windowed[n] - level) * std::pow(std::sin(std::numbers::pi * static_cast<double>(n) / intervals), 2);
  // Of the counts of periods from `first` to `last`, that with the most power.
  const auto strongest = [&](double first, double last, double spacing, double exponent) {
    std::pair<double, double> best{-1, first};
    for (int trial = 0; first + trial * spacing <= last; ++trial) {
      const double periods = first + trial * spacing;
      const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * periods / intervals);
      std::complex<double> sum = 0;
      for (const double value : windowed) sum = sum * turn + value;
      best = std::max(best, {std::norm(sum) * std::pow(periods, exponent), periods});
    }
    return best.second;
  };
  constexpr double rough_spacing = 0.5;  // in periods
  constexpr double fine_spacing = 0.002;
  // Power times frequency is the energy in an octave, which a slow wander does not dominate.
  const double roughly = strongest(2, intervals / 2, rough_spacing, 1);
  return strongest(roughly - rough_spacing, roughly + rough_spacing, fine_spacing, 0) / duration_;
}

}  // namespace finflow
