#include "correlations/correlation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "correlations/efficiency.hpp"

namespace finflow {
namespace {

// The dimensions of louvers, slits and waves need not be given.
const RangeLimit* missing_dimension(const SurfaceCorrelation& correlation, const Symbols& symbols) {
  const auto found = std::ranges::find_if(correlation.limits, [&](const RangeLimit& limit) {
    return limit.unit == "mm" && std::isnan(limit.value(symbols));
  });
  return found == correlation.limits.end() ? nullptr : &*found;
}

std::optional<double> physical_value(const SurfaceCorrelation& correlation, const Formula& formula,
                                     const Symbols& symbols) {
  if (!formula || missing_dimension(correlation, symbols) != nullptr) {
    return std::nullopt;
  }
  const double value = formula(symbols);
  return std::isfinite(value) && value > 0 ? std::optional(value) : std::nullopt;
}

std::string followed_by_unit(const std::string& number, const std::string& unit) {
  return unit.empty() ? number : number + " " + unit;
}

void flag_ranges(const SurfaceCorrelation& correlation, const Symbols& symbols, Prediction& prediction) {
  for (const auto& [key, tested] : mismatches(correlation, symbols.surface)) {
    prediction.out_of_range.emplace_back(key);
    prediction.warnings.push_back(fmt::format("{}: the data are for {}", key, tested));
  }
  for (const RangeLimit& limit : correlation.limits) {
    if (limit.excess(symbols) > range_rounding) {
      prediction.out_of_range.push_back(limit.parameter);
      prediction.warnings.push_back(fmt::format(
          "{} = {} is out of range ({})", limit.parameter,
          followed_by_unit(fmt::format("{:.5g}", limit.value(symbols)), limit.unit), limit.range_text()));
    }
  }
  prediction.in_range = prediction.out_of_range.empty();
}

}  // namespace

std::string RangeLimit::range_text() const {
  return followed_by_unit(low == high ? fmt::format("{:g}", low) : fmt::format("{:g} to {:g}", low, high),
                          unit);
}

bool applies_to(const SurfaceCorrelation& correlation, const mesh::SurfaceDimensions& surface) {
  const bool coated = surface.find("hydrophilic") == 1;
  return correlation.fins == surface.type && correlation.tubes == surface.tube_shape &&
         correlation.hydrophilic.value_or(coated) == coated;
}

std::optional<double> common_j(const SurfaceCorrelation& correlation, const Symbols& symbols) {
  const std::optional<double> j = physical_value(correlation, correlation.j, symbols);
  if (!j || !correlation.j_includes_efficiency) {
    return j;
  }
  const double h_per_j = symbols.point.conductivity / (symbols.reference_length * symbols.j_from_nu(1));
  return coefficient_without_efficiency(symbols.surface, *j * h_per_j) / h_per_j;
}

std::optional<double> common_f(const SurfaceCorrelation& correlation, const Symbols& symbols) {
  return physical_value(correlation, correlation.f_fanning, symbols);
}

std::vector<std::pair<const char*, const char*>> mismatches(const SurfaceCorrelation& correlation,
                                                            const mesh::SurfaceDimensions& surface) {
  std::vector<std::pair<const char*, const char*>> found;
  if (correlation.layout && surface.rows > 1 && *correlation.layout != surface.layout) {
    found.emplace_back(
        "layout", correlation.layout == mesh::TubeLayout::staggered ? "staggered tubes" : "in-line tubes");
  }
  if (correlation.herringbone_only && surface.word("wave_shape") == "sine") {
    found.emplace_back("wave_shape", "herringbone waves");
  }
  return found;
}

double range_excess(const SurfaceCorrelation& correlation, const Symbols& symbols) {
  auto sum = static_cast<double>(mismatches(correlation, symbols.surface).size());
  for (const RangeLimit& limit : correlation.limits) {
    sum += std::max(0.0, limit.excess(symbols) - range_rounding);
  }
  return sum;
}

Prediction predict(const SurfaceCorrelation& correlation, const mesh::SurfaceDimensions& surface,
                   const AirSidePoint& point) {
  const Symbols symbols(surface, point);
  Prediction prediction;
  prediction.name = correlation.name;
  prediction.j = common_j(correlation, symbols);
  prediction.f_fanning = common_f(correlation, symbols);
  prediction.implausible = correlation.standing == Standing::implausible;
  prediction.f_includes_end_losses = correlation.f_includes_end_losses;
  if (const RangeLimit* missing = missing_dimension(correlation, symbols)) {
    prediction.in_range = false;
    prediction.warnings.push_back(fmt::format("needs {} under [surface]", missing->parameter));
    return prediction;
  }
  if (!correlation.caution.empty()) {
    prediction.warnings.push_back(correlation.caution);
  }
  std::ranges::copy(correlation.doubts.warnings, std::back_inserter(prediction.warnings));
  flag_ranges(correlation, symbols, prediction);
  if (std::string assumed = correlation.assumption ? correlation.assumption(symbols) : ""; !assumed.empty()) {
    prediction.warnings.push_back(std::move(assumed));
  }
  const auto refuse = [&](const char* factor) {
    prediction.in_range = false;
    prediction.warnings.push_back(fmt::format("no {}: the formula turns unphysical here", factor));
  };
  if (correlation.j && !prediction.j) {
    refuse("j");
  }
  if (correlation.f_fanning && !prediction.f_fanning) {
    refuse("f");
  }
  return prediction;
}

}  // namespace finflow
