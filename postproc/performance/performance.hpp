#pragma once

#include "postproc/performance/case.hpp"
#include "postproc/performance/result.hpp"
#include "solver/model.hpp"

namespace finflow {

// Every figure but Re is NaN.
Performance unknown_performance(const Case& coil);

// The rest are collective, and use the fluxes that the solver used.

double collar_friction(const Case& coil, const solver::Model& model);
double nusselt(const Case& coil, const solver::Model& model, const solver::EnergySolver& energy);
double nusselt(const Case& coil, const solver::Model& model, const solver::HeatBudget& heat);

void measure_flow(const Case& coil, const solver::Model& model, Performance& performance);
void measure_heat(const Case& coil, const solver::Model& model, const solver::HeatBudget& heat,
                  Performance& performance);

// The sum of each figure, with weights that add up to one; the imbalances are the largest.
Performance weighted_performance(const std::vector<Performance>& samples, const std::vector<double>& weights);
Performance mean_performance(const std::vector<Performance>& samples);

}  // namespace finflow
