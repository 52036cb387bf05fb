#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/diagnostic/error.hpp"
#include "correlations/fit/least_squares.hpp"

namespace finflow {

// A curvature or interaction term: coefficient times the product of ln(g / reference) over `groups`.
struct LogTerm {
  std::vector<std::size_t> groups;  // ascending; a repeated group is a square or a cube
  double coefficient = 0;
};

// Above `at`, one group takes another exponent. The law is continuous there.
struct BranchPoint {
  std::size_t group = 0;
  double at = 0;
  double exponent_above = 0;
};

// y = coefficient * product(g_i ^ exponent_i) * exp(sum of terms), in the groups g_i.
struct PowerLaw {
  double coefficient = 1;
  std::vector<double> exponents;
  std::vector<double> references;  // one a group, if there are terms
  std::vector<LogTerm> terms;
  std::optional<BranchPoint> branch;

  // ln y from the ln g_i.
  [[nodiscard]] double log_value(std::span<const double> log_groups) const;

  // The leading coefficient of the upper branch.
  [[nodiscard]] double coefficient_above() const;
};

// Of predicted / given - 1, as fractions.
struct Deviations {
  std::size_t points = 0;
  double mean = 0;  // of the magnitudes
  double max = 0;
  double rms = 0;
  double bias = 0;  // signed mean
  double within_5_percent = 0;
  double within_10_percent = 0;
  double within_15_percent = 0;
};

// From ln(predicted / given) of each point.
Deviations summarise_deviations(std::span<const double> log_ratios);

enum class FitForm : std::uint8_t { power, two_branch, automatic };

struct RegressionGroup {
  std::string name;  // for messages
  std::optional<double> fixed_exponent;
};

struct RegressionModel {
  FitForm form = FitForm::power;
  std::vector<RegressionGroup> groups;
  std::size_t break_group = 0;  // of the two-branch form
  Place place{};                // for messages
};

// Natural logarithms of the data.
struct LogSamples {
  DataColumns groups;
  DataColumn response;
};

struct Interval {
  double low = 0;
  double high = 0;
};

// 95 % confidence intervals. That of a fixed exponent has no width.
struct ConfidenceIntervals {
  Interval coefficient;
  std::vector<Interval> exponents;
  std::vector<Interval> terms;
  Interval branch_at;  // linearised
  Interval exponent_above;
};

struct Regression {
  PowerLaw law;
  ConfidenceIntervals intervals;
  Deviations fitted;
  Deviations cross_validated;    // of points that took no part in the fit, nor in the choice of its form
  std::string cross_validation;  // "leave-one-out" or "10-fold"
  Diagnostics warnings;
  std::map<std::size_t, double> far_points{};  // ln(predicted / given) of the samples that are far off
  bool far_from_the_rest = false;              // predicted by a fit without them
};

// Least squares in the logarithms. Throws InputError if the data cannot decide the model.
Regression regress(const RegressionModel& model, const LogSamples& samples);

// ln(predicted / given) for each sample.
DataColumn log_ratios(const PowerLaw& law, const LogSamples& samples);

// Those of these logarithms that are too large for any scatter, by their position.
std::map<std::size_t, double> grossly_off(const DataColumn& ratios);

}  // namespace finflow
