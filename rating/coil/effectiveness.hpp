// A dry coil. P is the air's change of temperature over the difference of the inlet temperatures, NTU is
// UA over the air's capacity rate, and R is the air's capacity rate over the water's: 0 for uniform tubes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

namespace finflow {

struct Circuitry {
  int rows = 1;
  int passes = 1;
  bool counterflow = true;
  // The shares of the tubes and of the water in circuits that have one pass more.
  double longer_tubes = 0;
  double longer_water = 0;
};

// Circuits of one length. They have a part of the face to themselves, and its share of the air.
struct CircuitGroup {
  Circuitry circuitry;
  double face_share = 1;
  double water_share = 1;
};

inline std::vector<CircuitGroup> groups_of(Circuitry all) {
  if (all.longer_tubes == 0) return {{all}};
  return {{{all.rows, all.passes, all.counterflow}, 1 - all.longer_tubes, 1 - all.longer_water},
          {{all.rows, all.passes + 1, all.counterflow}, all.longer_tubes, all.longer_water}};
}

// One group cut into small cross-flow elements. The air keeps to its lane from the first row to the last. The
// water turns round after each pass, and is mixed there. Where a pass is not a whole number of rows, the
// face is divided into strips, so that every pass has the same number of tubes.
template <typename Air>
class TubeNetwork {
 public:
  // `lanes` is about how many the face is divided into.
  TubeNetwork(Circuitry circuitry, int lanes, Air inlet)
      : circuitry_(circuitry),
        strips_(circuitry.passes / std::gcd(circuitry.rows, circuitry.passes)),
        tubes_per_pass_(circuitry.rows * strips_ / circuitry.passes),
        segments_(std::max(std::min(lanes, 2), lanes / strips_)),
        air_(static_cast<std::size_t>(circuitry.rows + 1) * strips_ * segments_, inlet) {}

  // One element's share of the whole.
  [[nodiscard]] double air_share() const { return 1.0 / (strips_ * segments_); }
  [[nodiscard]] double area_share() const { return air_share() / circuitry_.rows; }
  [[nodiscard]] double water_share() const { return 1.0 / tubes_per_pass_; }

  [[nodiscard]] std::span<const Air> outlet() const { return std::span(air_).last(lane_count()); }

  // Follows the water once through the coil, and returns its outlet temperature. In counterflow it meets the
  // air of the previous sweep, so sweeps must be repeated until they agree.
  // element(air_in, water, air_out) sets air_out and moves the water temperature on.
  template <typename Element>
  double sweep(double water_inlet, Element element) {
    double mixed = water_inlet;
    for (int pass = 0; pass < circuitry_.passes; ++pass) {
      double sum = 0;
      for (int member = 0; member < tubes_per_pass_; ++member) {
        // Within a pass, go the way the air goes.
        const int tube =
            pass * tubes_per_pass_ + (circuitry_.counterflow ? tubes_per_pass_ - 1 - member : member);
        const std::size_t first = first_lane_of(tube);
        double water = mixed;
        for (int step = 0; step < segments_; ++step) {
          const std::size_t at = first + (pass % 2 == 0 ? step : segments_ - 1 - step);
          element(air_[at], water, air_[at + lane_count()]);
        }
        sum += water;
      }
      mixed = sum / tubes_per_pass_;
    }
    return mixed;
  }

 private:
  [[nodiscard]] std::size_t lane_count() const { return static_cast<std::size_t>(strips_) * segments_; }

  // Tubes are counted as the water reaches them: to and fro across the strips, row after row.
  [[nodiscard]] std::size_t first_lane_of(int tube) const {
    const int level = tube / strips_;
    const int row = circuitry_.counterflow ? circuitry_.rows - 1 - level : level;
    const int strip = level % 2 == 0 ? tube % strips_ : strips_ - 1 - tube % strips_;
    return row * lane_count() + static_cast<std::size_t>(strip) * segments_;
  }

  Circuitry circuitry_;
  int strips_;
  int tubes_per_pass_;
  int segments_;
  std::vector<Air> air_;  // [row boundary][strip][segment]
};

double air_effectiveness(Circuitry circuitry, double ntu, double capacity_ratio);

// The four temperatures at the ends of the coil.
struct Terminals {
  double air_in = 0;
  double air_out = 0;
  double water_in = 0;
  double water_out = 0;

  // As for pure counterflow; positive.
  [[nodiscard]] double log_mean_difference() const;
};

// The factor F on the log-mean difference, from the temperatures alone. None if this circuitry cannot give
// them with an NTU up to `most_ntu`.
std::optional<double> lmtd_correction(Circuitry circuitry, const Terminals& ends, double most_ntu);

// Capacity rates and UA in W/K. The water's is infinite for uniform tubes.
struct DryExchanger {
  Circuitry circuitry;
  double ua = 0;
  double air_capacity = 0;
  double water_capacity = 0;
  double air_in = 0;
  double water_in = 0;

  [[nodiscard]] Terminals terminals(double heat_rate) const;
};

struct TemperatureSpan {
  double coldest = 0;
  double hottest = 0;
};

// Of the wall that the water touches, as a mean round the tube. `film_resistance` is the whole coil's [K/W].
TemperatureSpan bore_temperatures(const DryExchanger& exchanger, double film_resistance);

// The heat that the air gives up [W], by each of the two methods.
double heat_by_effectiveness(const DryExchanger& exchanger);
double heat_by_lmtd(const DryExchanger& exchanger);

}  // namespace finflow
