#include "simulation/averaging.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "mesh/surface/areas.hpp"
#include "postproc/performance/signal.hpp"

namespace finflow {
namespace {

constexpr std::size_t fewest_time_samples = 16;
// Below this unrest the flow has come to rest. Shedding gives about 0.1, and round-off 1e-5.
constexpr double resting_unrest = 1e-4;

template <class Figure>
Signal signal_of(std::span<const Progress> samples, const Figure& figure) {
  std::vector<double> times;
  std::vector<double> values;
  for (const Progress& sample : samples) {
    times.push_back(sample.time);
    values.push_back(std::invoke(figure, sample));
  }
  return {times, values};
}

bool is_at_rest(std::span<const Progress> samples) {
  return std::ranges::all_of(samples.last(samples.size() / 2),
                             [](const Progress& sample) { return sample.unrest < resting_unrest; });
}

// The signal that shows the oscillation best: a wake's swing across the flow, or else the drag.
Signal clearest_signal(std::span<const Progress> samples, double speed) {
  constexpr double least_swing = 1e-4;
  const Signal along_y = signal_of(samples, [](const Progress& sample) { return sample.cross_velocity[0]; });
  const Signal along_z = signal_of(samples, [](const Progress& sample) { return sample.cross_velocity[1]; });
  const Signal& across = along_y.deviation() > along_z.deviation() ? along_y : along_z;
  return across.deviation() > least_swing * speed ? across : signal_of(samples, &Progress::f_collar);
}

// Several rows average out sooner, unless a periodic bank is in line: its wakes swing in rare bursts.
double eddies_in_window(const Case& coil) {
  constexpr int several_rows = 4;
  const mesh::SurfaceDimensions& surface = coil.surface;
  if (!coil.numerics.accuracy || surface.rows < several_rows) return 40;
  if (surface.layout == mesh::TubeLayout::staggered) return 25;
  return surface.periodic ? 80 : 40;
}

}  // namespace

FlowScales::FlowScales(const Case& coil)
    : speed(narrowest_velocity(coil)),
      length(mesh::reference_length(coil.surface)),
      eddy(length / speed),
      passage(mesh::surface_areas(coil.surface).depth / coil.mean_density_velocity) {}

Averaging::Averaging(const Case& coil, bool has_eddies)
    : scales_(coil), tolerance_(coil.numerics.averaging_tolerance) {
  // With an accuracy, other grids check each mean, so one run needs less room.
  const bool is_checked = coil.numerics.accuracy.has_value();
  const double eddies_in_start = has_eddies ? 10 : 25;
  const double passages_in_start = has_eddies ? 0.75 : 2;
  const double passages_in_window = is_checked ? 1 : 2;
  const double most_windows = is_checked ? 10 : 20;
  drift_share_ = is_checked ? 1 : 0.25;
  opening = std::max(eddies_in_start * scales_.eddy, passages_in_start * scales_.passage);
  wanted_length_ = least_length_ =
      std::max(eddies_in_window(coil) * scales_.eddy, passages_in_window * scales_.passage);
  limit_ = coil.numerics.max_steps ? INFINITY : opening + most_windows * least_length_;
}

std::span<const Progress> Averaging::window(std::span<const Progress> history) const {
  const auto outside = std::find_if(history.rbegin(), history.rend(), [&](const Progress& sample) {
    return sample.stage != Stage::time || sample.time <= opening;
  });
  return history.last(outside - history.rbegin());
}

Averaging::Verdict Averaging::judge(std::span<const Progress> history, double time) {
  constexpr double most_growth = 1.2;
  const std::span<const Progress> samples = window(history);
  if (samples.size() < fewest_time_samples) return Verdict::go_on;
  const bool at_rest = is_at_rest(samples);
  if (time < opening + (at_rest ? least_length_ / 4 : least_length_)) return Verdict::go_on;

  double excess = 0;  // of the larger uncertainty over the tolerance
  bool changing = !at_rest && signal_of(samples, &Progress::unrest).growth() > most_growth;
  for (const auto figure : {&Progress::nu, &Progress::f_collar}) {
    const Signal signal = signal_of(samples, figure);
    const double tolerated = tolerance_ * std::abs(signal.mean());
    // Where Nu has no value, f alone has to settle.
    excess = std::fmax(excess, signal.uncertainty() / tolerated);
    changing = changing || signal.drifts(drift_share_ * tolerated);
  }
  if (changing && !passed && time + least_length_ <= limit_) {
    opening = time;
    return Verdict::discard;
  }
  passed = passed || !changing;
  if (passed && excess <= 1) return Verdict::settled;
  wanted_length_ = (time - opening) * std::max(excess * excess, 1.0);
  return time < limit_ ? Verdict::go_on : Verdict::out_of_time;
}

bool Averaging::describe(std::span<const Progress> history, Result& result) const {
  const std::span<const Progress> samples = window(history);
  if (samples.size() < fewest_time_samples) return false;
  const Signal nu = signal_of(samples, &Progress::nu);
  const Signal friction = signal_of(samples, &Progress::f_collar);
  result.amplitudes = {nu.amplitude(), friction.amplitude()};
  TimeAverage& average = result.time_average.emplace(TimeAverage{nu.uncertainty(), friction.uncertainty()});
  if (!is_at_rest(samples)) average.unrest = signal_of(samples, &Progress::unrest).mean();
  // With fewer periods in the window, the peak is a slow wander and no oscillation.
  constexpr double fewest_periods = 3;
  const double frequency = clearest_signal(samples, scales_.speed).frequency();
  if (!is_at_rest(samples) && frequency * (samples.back().time - samples.front().time) >= fewest_periods) {
    average.frequency = frequency;
    average.strouhal = frequency * scales_.eddy;
  }
  return true;
}

}  // namespace finflow
