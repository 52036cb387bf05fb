// A smooth function from a few samples, with its own uncertainty: a Gaussian process.
#pragma once

#include "correlations/fit/least_squares.hpp"

namespace finflow {

// The function is a plane, plus a part with Matern's covariance of order 5/2, plus scatter. The lengths of
// that covariance and the scatter are those that make the samples most probable.
class Kriging {
 public:
  // Each of `places` is a point whose coordinates span about 1. There must be one.
  Kriging(DataColumns places, DataColumn values);

  [[nodiscard]] double mean(const DataColumn& place) const;
  // The standard deviation of the function itself, without the scatter.
  [[nodiscard]] double deviation(const DataColumn& place) const;

  // As if a sample there had given the mean.
  void assume_known(const DataColumn& place);

 private:
  [[nodiscard]] double covariance(const DataColumn& one, const DataColumn& other) const;
  [[nodiscard]] DataColumn whitened(const DataColumn& place) const;
  double solve();

  DataColumns places_;
  DataColumn values_;
  double level_ = 0;
  DataColumn scales_;   // the length along each axis, then the scatter over the amplitude
  DataColumns factor_;  // the rows of the inverse of Cholesky's factor of the covariances
  DataColumn whitened_values_;
  double variance_ = 0;  // the amplitude squared
};

}  // namespace finflow
