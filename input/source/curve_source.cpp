#include "input/source/curve_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <nlohmann/json.hpp>
#include <span>

#include "base/io/words.hpp"

namespace finflow {
namespace {

struct SimulatedPoint {
  double re = 0;
  double j = 0;
  double f_fanning = 0;    // with the end losses
  SurfaceCorrelation law;  // of this run alone
};

// The two points on either side of this Re, or the one at the end that it lies beyond.
std::span<const SimulatedPoint> points_around(const std::vector<SimulatedPoint>& points, double re) {
  const auto above = std::ranges::upper_bound(points, re, {}, &SimulatedPoint::re);
  return {above == points.begin() ? above : above - 1, above == points.end() ? above : above + 1};
}

double interpolated(std::span<const SimulatedPoint> around, Formula SurfaceCorrelation::*factor,
                    const Symbols& symbols) {
  if (around.size() == 1) return (around[0].law.*factor)(symbols);
  const auto simulated = [&](const SimulatedPoint& point) {
    return std::log(point.*
                    (factor == &SurfaceCorrelation::j ? &SimulatedPoint::j : &SimulatedPoint::f_fanning));
  };
  const double share = std::log(symbols.re / around[0].re) / std::log(around[1].re / around[0].re);
  return std::exp(std::lerp(simulated(around[0]), simulated(around[1]), share));
}

std::string doubts_around(std::span<const SimulatedPoint> around) {
  constexpr double widest_step = 2;
  std::vector<std::string> sentences;
  if (around.back().re > widest_step * 1.001 * around.front().re) {
    sentences.push_back(
        fmt::format("the curve has no result between Re {:.0f} and {:.0f}, so add points there",
                    around.front().re, around.back().re));
  }
  for (const SimulatedPoint& point : around) {
    std::vector<std::string> own = point.law.doubts.warnings;
    if (!point.law.caution.empty()) own.push_back(point.law.caution);
    for (const std::string& sentence : own) {
      if (std::ranges::count(sentences, sentence) == 0) sentences.push_back(sentence);
    }
  }
  return fmt::format("{}", fmt::join(sentences, "; "));
}

// `points` are by rising Re.
SurfaceCorrelation air_side_between(const std::vector<SimulatedPoint>& points) {
  const auto shared = std::make_shared<const std::vector<SimulatedPoint>>(points);
  SurfaceCorrelation law = points.front().law;
  law.source = fmt::format("{} finflow runs from Re {:.0f} to {:.0f}", points.size(), points.front().re,
                           points.back().re);
  law.caution.clear();
  law.doubts = {};

  for (const auto factor : {&SurfaceCorrelation::j, &SurfaceCorrelation::f_fanning})
    law.*factor = [=](const Symbols& x) { return interpolated(points_around(*shared, x.re), factor, x); };
  law.assumption = [=](const Symbols& x) { return doubts_around(points_around(*shared, x.re)); };
  const auto re_limit = [](auto& of) { return std::ranges::find(of.limits, "re", &RangeLimit::parameter); };
  re_limit(law)->high = re_limit(points.back().law)->high;
  for (const auto error : {&SourceDoubts::j_error, &SourceDoubts::f_error}) {
    const auto error_of = [&](const SimulatedPoint& point) { return point.law.doubts.*error; };
    if (std::ranges::all_of(points, [&](const auto& point) { return error_of(point).has_value(); }))
      law.doubts.*error = error_of(*std::ranges::max_element(points, {}, error_of));
  }
  return law;
}

}  // namespace

SurfaceCorrelation curve_air_side(const nlohmann::json& curve, const mesh::SurfaceDimensions& surface,
                                  const std::function<SurfaceCorrelation(const nlohmann::json&)>& law_of,
                                  const Place& place) {
  std::vector<SimulatedPoint> points;
  InputError refusal(place, "the curve holds no simulated point", "give the output of run --vary");
  for (const nlohmann::json& result : curve.at("points")) {
    if (!result.contains("case")) continue;
    try {
      const SurfaceCorrelation law = law_of(result);
      const Symbols run(surface,
                        {.re = result.at("re"), .prandtl = result.at("case").at("fluid").at("prandtl")});
      points.push_back({run.re, law.j(run), law.f_fanning(run), law});
    } catch (const InputError& error) {
      refusal = error;
    }
  }
  if (points.empty()) throw InputError(refusal);
  if (points.size() == 1) return points.front().law;
  const std::string key = lower_case(curve.at("varied").get<std::string>());
  if (!key.ends_with("face_velocity") && !key.ends_with("reynolds")) {
    throw InputError(place, fmt::format("the curve varies {}, and not the flow", key),
                     "name one of the folders under its points/, or vary face_velocity");
  }
  std::ranges::sort(points, {}, &SimulatedPoint::re);
  return air_side_between(points);
}

}  // namespace finflow
