// Finds the flat tubes between which a fin stands, and the folds that lie on them.
#include <algorithm>

#include "mesh/cad/drawing.hpp"

namespace finflow::mesh {
namespace {

class ChannelSurvey {
 public:
  ChannelSurvey(const Drawing& drawing, Axis across)
      : drawing_(drawing), across_(across), along_(across == X ? Y : X) {}

  std::optional<Channel> channel() {
    if (!find_middle()) return std::nullopt;
    const std::optional<double> slant = slant_of_legs();
    is_slanted_ = slant.has_value();
    const std::array sides{side_towards(-1), side_towards(1)};
    if (!sides[0].is_closed && !sides[1].is_closed) return std::nullopt;
    Channel found{across_, {middle_ - sides[0].face, middle_ + sides[1].face}};
    found.tube_thickness = std::max(sides[0].tube_thickness, sides[1].tube_thickness);
    found.is_one_sided = sides[0].is_closed != sides[1].is_closed;
    middle_ = middle_of(found.faces);
    const double half = found.faces.length() / 2;
    found.is_slanted = is_slanted_;
    found.mean_lean = slant.value_or(0);
    found.straight = {middle_ - straight_part(-1, half), middle_ + straight_part(1, half)};
    if (found.straight.length() < half) {
      throw InputError(fin_file_key(), "cad_legs_not_parallel"_code,
                       {{"share", found.straight.length() / found.faces.length(), Shown::percent}});
    }
    return found;
  }

 private:
  static constexpr int stations = 9;

  struct Side {
    bool is_closed = false;  // by a tube or by folds
    double face = 0;         // from the middle
    double tube_thickness = 0;
  };

  [[nodiscard]] Interval inner_depth() const {
    const Interval& depth = drawing_.box[along_];
    return {std::lerp(depth.begin, depth.end, 0.2), std::lerp(depth.begin, depth.end, 0.8)};
  }

  [[nodiscard]] std::vector<Interval> sheets(int station, double place) const {
    PlanePoint at = spread_point({inner_depth(), inner_depth()}, station);
    at[across_] = place;
    return drawing_.sheets_at(at);
  }

  // Of the widest band in which lines along z cross the fins.
  bool find_middle() {
    constexpr int bands = 200;
    const Interval& width = drawing_.box[across_];
    const auto place = [&](double band) { return std::lerp(width.begin, width.end, (band + 0.5) / bands); };
    std::vector<std::size_t> counts(bands);
    for (int band = 0; band < bands; ++band) {
      for (int station = 0; station < stations; ++station)
        counts[band] += sheets(station, place(band)).size();
    }
    const std::size_t most = std::ranges::max(counts);
    int widest = 0;
    for (int band = 0, run = 0; band < bands; ++band) {
      run = 2 * counts[band] > most ? run + 1 : 0;
      if (run <= widest) continue;
      widest = run;
      middle_ = place(band - (run - 1) / 2.0);
      reach_ = width.length() * run / bands / 2;
    }
    for (int station = 0; station < stations; ++station) {
      const std::vector<Interval> found = sheets(station, middle_);
      is_stack_ = is_stack_ || found.size() > 1;
      for (const Interval& sheet : found) height_ = widened(height_, middle_of(sheet));
    }
    if (!is_stack_) height_ = {height_.begin - 3 * drawing_.thickness, height_.end + 3 * drawing_.thickness};
    return height_.length() > 0;
  }

  // Between every leg and the one that is `step` further on.
  static bool is_evenly_spaced(const std::vector<Interval>& legs, std::size_t step) {
    Interval gaps = no_span;
    for (std::size_t n = step; n < legs.size(); ++n)
      gaps = widened(gaps, legs[n].begin - legs[n - step].begin);
    return legs.size() < step + 2 || gaps.length() < 0.04 * gaps.end;
  }

  // If a gap widens towards one tube, and the next gap towards the other: the mean lean of the legs.
  [[nodiscard]] std::optional<double> slant_of_legs() const {
    const double aside = 0.6 * reach_;
    std::vector<double> leans;
    for (int station = 0; station < stations; ++station) {
      const std::vector<Interval> low = sheets(station, middle_ - aside);
      const std::vector<Interval> high = sheets(station, middle_ + aside);
      if (low.size() < 3 || low.size() != high.size()) continue;
      const auto widening = [&](int n) {
        return (high[n + 1].begin - high[n].begin) / (low[n + 1].begin - low[n].begin) - 1;
      };
      const auto lean = [&](int n) { return std::atan2(high[n].begin - low[n].begin, 2 * aside); };
      if (widening(0) * widening(1) < -0.04 * 0.04) leans.push_back((lean(0) + lean(1)) / 2);
    }
    return 2 * std::ssize(leans) > stations ? std::optional(quantile(leans, 0.5)) : std::nullopt;
  }

  // Lines from the middle, between the fins, all meet a tube. Half of them meet a fold.
  [[nodiscard]] Side side_towards(int side) const {
    const double to_edge =
        side > 0 ? drawing_.box[across_].end - middle_ : middle_ - drawing_.box[across_].begin;
    std::vector<double> nearest;
    std::vector<double> ends;  // of the metal that begins there
    double lines = 0;
    for (int n = 0; n < 300; ++n) {
      const auto [depth, z] = spread_point({inner_depth(), height_}, n);
      Point start{middle_, middle_, z};
      start[along_] = depth;
      std::vector<Interval> metal =
          drawing_.probe.chords(from_frame(drawing_.frame, start), times(drawing_.frame[across_], side));
      std::erase_if(metal, [](const Interval& chord) { return chord.end < 0; });
      if (!metal.empty() && metal[0].begin < 0) continue;
      ++lines;
      if (metal.empty()) continue;
      nearest.push_back(metal[0].begin);
      // The tube ends where the next channel begins.
      double end = metal[0].end;
      for (const Interval& chord : metal) end = chord.begin < end + metal[0].begin ? chord.end : end;
      ends.push_back(end);
    }
    const double share = static_cast<double>(nearest.size()) / lines;
    // Lines along the flow meet waves and louvers, but anywhere and not only at the far end.
    if (share > 0.95 && (is_slanted_ || quantile(nearest, 0.3) > 0.6 * reach_)) {
      const double face = quantile(nearest, 0.97);
      double back_of_tube = INFINITY;
      for (const double end : ends) back_of_tube = end > face ? std::min(back_of_tube, end) : back_of_tube;
      return {true, face, back_of_tube - face > 1.5 * drawing_.thickness ? back_of_tube - face : 0};
    }
    return {is_slanted_ || (is_stack_ && share > 0.25 && quantile(nearest, 0.4) > 0.6 * to_edge), to_edge};
  }

  // How far from the middle the fins stay evenly spaced sheets.
  [[nodiscard]] double straight_part(int side, double half) const {
    const auto is_even = [&](double distance) {
      int even = 0;
      for (int station = 0; station < stations; ++station) {
        const std::vector<Interval> found = sheets(station, middle_ + side * distance);
        const bool is_whole = !found.empty() && found.size() == sheets(station, middle_).size();
        even += is_whole && is_evenly_spaced(found, is_slanted_ ? 2 : 1) ? 1 : 0;
      }
      return 2 * even > stations;
    };
    const double step = std::max(drawing_.thickness / 4, half / 400);
    double distance = half - step / 2;
    while (distance > 0 && !is_even(distance)) distance -= step;
    return std::max(distance, 0.0);
  }

  const Drawing& drawing_;
  Axis across_;
  Axis along_;
  double middle_ = 0;
  double reach_ = 0;  // of the fins, to either side of it
  Interval height_ = no_span;
  bool is_stack_ = false;
  bool is_slanted_ = false;
};

}  // namespace

std::optional<Channel> find_channel(const Drawing& drawing, Axis across) {
  return ChannelSurvey(drawing, across).channel();
}

}  // namespace finflow::mesh
