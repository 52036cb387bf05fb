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

// Of a deep coil with constant properties, from a shorter one and from its periodic cell. The missing rows
// are put before the last one. Each of them halves what is left of the difference from the cell.
Performance deepened_performance(const Case& coil, const Performance& entry, const Performance& cell);

// Of a periodic coil, from a cell of several periods.
Performance one_period_performance(const Case& coil, const Performance& periods);

// The sum of each figure, with weights that add up to one; the imbalances are the largest.
Performance weighted_performance(const std::vector<Performance>& samples, const std::vector<double>& weights);
Performance mean_performance(const std::vector<Performance>& samples);

}  // namespace finflow
