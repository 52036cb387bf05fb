// j and f between the designs that have been simulated, with their uncertainty.
#pragma once

#include "correlations/fit/kriging.hpp"
#include "rating/optimise/design.hpp"

namespace finflow {

inline constexpr const char* surrogate_name = "cfd";

// What the air sees of a design, as coordinates that span about 1: the logarithms of Re and of the varied
// dimensions.
class AirSideAxes {
 public:
  AirSideAxes(const DesignProblem& problem, double reynolds);

  [[nodiscard]] DataColumn place(const mesh::SurfaceDimensions& surface, double reynolds) const;

 private:
  struct Axis {
    std::optional<mesh::Parameter> parameter;  // none for the rows
    double low;
    double high;
  };
  double reynolds_;
  std::vector<Axis> axes_;
};

// A fin that gains j nearly always gains f, and a grid errs in both together. So one Gaussian process gives
// f, and another gives the surplus of j over what goes with that f. Their errors are then nearly independent.
// Both are logarithms over the trend of a laminar boundary layer.
class Surrogate {
 public:
  struct Sample {
    DataColumn place;
    double reynolds;
    double j;
    double f_fanning;
  };

  // There must be one sample.
  Surrogate(AirSideAxes axes, const std::vector<Sample>& samples);

  // For coils like this one, with each process so many standard deviations above its mean.
  [[nodiscard]] SurfaceCorrelation law(const mesh::SurfaceDimensions& surface, double surplus_deviations,
                                       double friction_deviations) const;

  // As if a simulation there had given the means.
  void assume_known(const DataColumn& place);

 private:
  AirSideAxes axes_;
  double slope_;  // of ln j against ln f
  Kriging surplus_;
  Kriging friction_;
};

}  // namespace finflow
