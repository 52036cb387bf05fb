#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostic/error.hpp"
#include "correlations/fit/least_squares.hpp"
#include "correlations/fit/power_law.hpp"

namespace finflow {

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
};

// Least squares in the logarithms. Throws InputError if the data cannot decide the model.
Regression regress(const RegressionModel& model, const LogSamples& samples);

// ln(predicted / given) for each sample.
DataColumn log_ratios(const PowerLaw& law, const LogSamples& samples);

}  // namespace finflow
