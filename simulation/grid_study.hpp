// The error bars from the solves on three grids, coarsest first.
#pragma once

#include <span>

#include "mesh/surface/blueprint.hpp"
#include "postproc/performance/case.hpp"
#include "postproc/performance/grid_error.hpp"

namespace finflow {

using ThreeSolves = std::span<const Result, 3>;

// Nu or f, and where its parts are kept.
struct BarredFigure {
  double Performance::*mean;
  double TimeAverage::*uncertainty;
  std::vector<double> Performance::*by_row;
  GridError GridStudy::*error;
};
inline constexpr std::array<BarredFigure, 2> nu_and_friction{
    {{&Performance::nu, &TimeAverage::nu_uncertainty, &Performance::row_nu, &GridStudy::nu},
     {&Performance::f_collar, &TimeAverage::f_collar_uncertainty, &Performance::row_dp,
      &GridStudy::f_collar}}};

inline TimeAverage average_of(const Result& result) { return result.time_average.value_or(TimeAverage()); }

// In proportion to the size of their cells.
std::array<double, 3> widths_of(ThreeSolves results);

ErrorRule steady_rule(const Case& coil, const mesh::Blueprint& blueprint);

// `resolution` is that of the last grid, over the one that the blueprint needs.
GridStudy steady_study(ThreeSolves results, const ErrorRule& rule, double resolution);

// Each grid is `step` times as fine as the last. `floor` is the relative error that their differences may
// hide.
GridStudy study_in_time(ThreeSolves results, double step, double floor);

// The larger of the relative error bars of Nu and f.
double wider_bar(const GridStudy& study);

}  // namespace finflow
