#include "correlations/fit/kriging.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <numeric>
#include <utility>

namespace finflow {
namespace {

constexpr double usual_length = 0.7;
constexpr double usual_scatter = 0.02;

}  // namespace

Kriging::Kriging(DataColumns places, DataColumn values)
    : places_(std::move(places)),
      values_(std::move(values)),
      level_(std::reduce(values_.begin(), values_.end()) / static_cast<double>(values_.size())),
      scales_(places_.front().size(), usual_length) {
  scales_.push_back(usual_scatter);
  const double least_length = usual_length / 8;
  const double least_scatter = usual_scatter / 200;
  double best = solve();
  for (const double factor : {2.0, 2.0, 2.0, 1.4, 1.4, 1.2}) {
    for (double& scale : scales_) {
      for (const double step : {factor, 1 / factor}) {
        const double before = std::exchange(scale, scale * step);
        const double probability =
            scale < (&scale == &scales_.back() ? least_scatter : least_length) ? -INFINITY : solve();
        if (probability > best) {
          best = probability;
          break;
        }
        scale = before;
      }
    }
  }
  solve();
}

double Kriging::covariance(const DataColumn& one, const DataColumn& other) const {
  double squared_distance = 0;
  for (std::size_t axis = 0; axis < one.size(); ++axis) {
    const double apart = (one[axis] - other[axis]) / scales_[axis];
    squared_distance += apart * apart;
  }
  const double reach = std::sqrt(5 * squared_distance);
  constexpr double of_plane = 4;
  return of_plane * (1 + inner_product(one, other)) + (1 + reach + reach * reach / 3) * std::exp(-reach);
}

// Gives the logarithm of the probability of the scales, which are taken to lie within a few times the usual
// ones.
double Kriging::solve() {
  const auto count = static_cast<Eigen::Index>(places_.size());
  Eigen::MatrixXd matrix(count, count);
  for (Eigen::Index row = 0; row < count; ++row) {
    for (Eigen::Index column = 0; column <= row; ++column)
      matrix(row, column) = covariance(places_[row], places_[column]);
    matrix(row, row) += scales_.back() * scales_.back();
  }
  const Eigen::MatrixXd inverse = matrix.llt().matrixL().solve(Eigen::MatrixXd::Identity(count, count));
  DataColumn centred = values_;
  for (double& value : centred) value -= level_;
  double probability = 0;
  factor_.clear();
  whitened_values_.clear();
  for (Eigen::Index row = 0; row < count; ++row) {
    factor_.emplace_back(inverse.row(row).begin(), inverse.row(row).end());
    whitened_values_.push_back(inner_product(factor_.back(), centred));
    probability += std::log(inverse(row, row));
  }
  constexpr double rounding = 1e-12;
  variance_ = inner_product(whitened_values_, whitened_values_) / static_cast<double>(count) + rounding;
  for (const double& scale : scales_) {
    const bool is_scatter = &scale == &scales_.back();
    probability -=
        std::pow(is_scatter ? std::log(scale / usual_scatter) / 2 : std::log(scale / usual_length), 2) / 2;
  }
  return probability - static_cast<double>(count) * std::log(variance_) / 2;
}

DataColumn Kriging::whitened(const DataColumn& place) const {
  DataColumn covariances;
  for (const DataColumn& sample : places_) covariances.push_back(covariance(place, sample));
  DataColumn result;
  for (const DataColumn& row : factor_) result.push_back(inner_product(row, covariances));
  return result;
}

double Kriging::mean(const DataColumn& place) const {
  return level_ + inner_product(whitened(place), whitened_values_);
}

double Kriging::deviation(const DataColumn& place) const {
  const DataColumn known = whitened(place);
  return std::sqrt(variance_ * std::max(covariance(place, place) - inner_product(known, known), 0.0));
}

void Kriging::assume_known(const DataColumn& place) {
  const double variance = variance_;
  values_.push_back(mean(place));
  places_.push_back(place);
  solve();
  variance_ = variance;
}

}  // namespace finflow
