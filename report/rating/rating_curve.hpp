#pragma once

#include <optional>
#include <vector>

#include "rating/coil/appraisal.hpp"
#include "report/sweep/curve.hpp"

namespace finflow {

CurvePoint rated_point(const Appraisal& appraisal, const std::optional<Rating>& published);

// Chooses the columns and the plots, and says what the points that have converged share.
void describe_rating_curve(Curve& curve, const std::vector<Appraisal>& converged, const Display& display);

}  // namespace finflow
