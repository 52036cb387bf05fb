#pragma once

#include <optional>

#include "solver/linear/anderson.hpp"

namespace finflow::solver {

// The temperature of a periodic flow, as theta = profile * exp(-rate x) with a periodic profile.
//
// That is an eigenproblem for the rate. A step on the periodic operator, for the residual weighted by
// exp(rate x), is one of inverse iteration: it makes the profile grow if the rate is too high.
class Decay {
 public:
  // Takes theta as the first guess, unless that is zero. A `given_factor` over one period sets the rate.
  // `flux` is the capacity flux along x. Collective.
  Decay(const Grid& grid, const Partition& partition, const Field<float>& flux, const Field<float>& sink,
        const Field<double>& theta, std::optional<double> given_factor);

  // Takes the profile from theta, at the present rate.
  void adopt(const Field<double>& theta);

  // theta over the profile.
  [[nodiscard]] double factor(double x) const;
  [[nodiscard]] double plane_factor(int i) const;
  [[nodiscard]] double period_factor() const { return factor(x_.faces().back()); }

  // Turns the residual of theta into that of the profile.
  void weigh(Field<float>& residual) const;

  // Mends the profile's step to keep its size, and steps the rate. Returns by how much it would have grown.
  // Collective.
  double normalise(Field<float>& step);

  // Writes theta from the profile, ghosts included.
  void expand(Field<double>& theta);

  Field<double>& profile() { return profile_; }
  Anderson::Scalar unknown() { return {&log_rate_, &log_rate_step_}; }

 private:
  template <class Value>
  [[nodiscard]] std::array<double, 2> end_flows(const Field<Value>& field) const;

  const mesh::GridLines& x_;
  const Partition& partition_;
  const Field<float>& flux_;
  std::vector<float> owned_;
  Field<double> profile_;
  double capacity_rate_ = 0;  // [W/K]
  double log_rate_ = 0;       // of the rate in 1/m
  double log_rate_step_ = 0;
};

}  // namespace finflow::solver
