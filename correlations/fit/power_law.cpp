#include "correlations/fit/power_law.hpp"

#include <algorithm>
#include <cmath>

namespace finflow {

double PowerLaw::log_value(std::span<const double> log_groups) const {
  double sum = std::log(coefficient);
  for (std::size_t g = 0; g < exponents.size(); ++g) sum += exponents[g] * log_groups[g];
  for (const LogTerm& term : terms) {
    double product = term.coefficient;
    for (const std::size_t g : term.groups) product *= log_groups[g] - std::log(references[g]);
    sum += product;
  }
  if (branch) {
    const double beyond = std::max(0.0, log_groups[branch->group] - std::log(branch->at));
    sum += (branch->exponent_above - exponents[branch->group]) * beyond;
  }
  return sum;
}

double PowerLaw::coefficient_above() const {
  if (!branch) return coefficient;
  return coefficient * std::pow(branch->at, exponents[branch->group] - branch->exponent_above);
}

Deviations summarise_deviations(std::span<const double> log_ratios) {
  Deviations summary{.points = log_ratios.size()};
  if (log_ratios.empty()) return summary;
  for (const double log_ratio : log_ratios) {
    const double deviation = std::expm1(log_ratio);
    const double size = std::abs(deviation);
    summary.mean += size;
    summary.max = std::max(summary.max, size);
    summary.rms += size * size;
    summary.bias += deviation;
    summary.within_5_percent += size <= 0.05 ? 1 : 0;
    summary.within_10_percent += size <= 0.10 ? 1 : 0;
    summary.within_15_percent += size <= 0.15 ? 1 : 0;
  }
  for (double* sum : {&summary.mean, &summary.rms, &summary.bias, &summary.within_5_percent,
                      &summary.within_10_percent, &summary.within_15_percent}) {
    *sum /= static_cast<double>(summary.points);
  }
  summary.rms = std::sqrt(summary.rms);
  return summary;
}

}  // namespace finflow
