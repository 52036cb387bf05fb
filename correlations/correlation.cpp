#include "correlations/correlation.hpp"

#include <algorithm>
#include <cmath>

#include "correlations/efficiency.hpp"

namespace finflow {
namespace {

std::optional<double> physical_value(const SurfaceCorrelation& correlation, const Formula& formula,
                                     const Symbols& symbols) {
  if (!formula || missing_dimension(correlation, symbols) != nullptr) {
    return std::nullopt;
  }
  const double value = formula(symbols);
  return std::isfinite(value) && value > 0 ? std::optional(value) : std::nullopt;
}

// Empty unless the parameter is a key of [surface], or the column of one.
Place surface_key_of(const std::string& name) {
  for (const mesh::Parameter& parameter : mesh::all_parameters()) {
    if (parameter.key == name || parameter.column() == name) return {.key = "surface." + parameter.key};
  }
  return {.key = name == "rows" || name == "layout" ? "surface." + name : ""};
}

void flag_ranges(const SurfaceCorrelation& correlation, const Symbols& symbols, Prediction& prediction) {
  prediction.out_of_range = mismatches(correlation, symbols.surface);
  for (const std::string& key : prediction.out_of_range) {
    const bool staggered = correlation.layout == mesh::TubeLayout::staggered;
    prediction.warnings.push_back(
        key == "layout"
            ? Diagnostic{"data_of_other_layout"_code, {{"staggered", staggered}}, surface_key_of(key)}
            : Diagnostic{"data_of_herringbone_waves"_code, {}, surface_key_of(key)});
  }
  for (const RangeLimit& limit : correlation.limits) {
    if (!(limit.excess(symbols) > range_rounding)) continue;
    prediction.out_of_range.push_back(limit.parameter);
    RangeLimit shown = limit;
    // A fit names its limits as columns, with their SI units.
    if (const ShownKey key = shown_key(limit.parameter); limit.as == Shown::number) {
      shown.parameter = key.name;
      shown.as = key.as;
    }
    prediction.warnings.push_back(
        {"outside_correlation_range"_code,
         {{"parameter", shown.parameter}, {"value", limit.value(symbols), shown.as}, {"range", shown.span()}},
         surface_key_of(limit.parameter)});
  }
  prediction.in_range = prediction.out_of_range.empty();
}

}  // namespace

const RangeLimit* missing_dimension(const SurfaceCorrelation& correlation, const Symbols& symbols) {
  const auto found = std::ranges::find_if(correlation.limits, [&](const RangeLimit& limit) {
    return limit.as == Shown::small_length && std::isnan(limit.value(symbols));
  });
  return found == correlation.limits.end() ? nullptr : &*found;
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

std::vector<std::string> mismatches(const SurfaceCorrelation& correlation,
                                    const mesh::SurfaceDimensions& surface) {
  std::vector<std::string> keys;
  if (correlation.layout && surface.rows > 1 && *correlation.layout != surface.layout)
    keys.emplace_back("layout");
  if (correlation.herringbone_only && surface.word("wave_shape") == "sine") keys.emplace_back("wave_shape");
  return keys;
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
  prediction.f_includes_end_losses = correlation.f_includes_end_losses;
  if (const RangeLimit* missing = missing_dimension(correlation, symbols)) {
    prediction.in_range = false;
    prediction.warnings.push_back({"correlation_needs_dimension"_code,
                                   {{"parameter", missing->parameter}},
                                   surface_key_of(missing->parameter)});
    return prediction;
  }
  if (correlation.caution) prediction.warnings.push_back(*correlation.caution);
  add_new(prediction.warnings, correlation.doubts.warnings);
  flag_ranges(correlation, symbols, prediction);
  if (correlation.assumptions) add_new(prediction.warnings, correlation.assumptions(symbols));
  const auto refuse = [&](const char* factor) {
    prediction.in_range = false;
    prediction.warnings.push_back({"formula_unphysical"_code, {{"factor", factor}}});
  };
  if (correlation.j && !prediction.j) refuse("j");
  if (correlation.f_fanning && !prediction.f_fanning) refuse("f");
  return prediction;
}

}  // namespace finflow
