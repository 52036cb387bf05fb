#pragma once

#include <vector>

#include "correlations/catalogue.hpp"
#include "input/source/correlation_source.hpp"
#include "report/page/page.hpp"

namespace finflow {

using CorrelationList = std::vector<SurfaceCorrelation>;

// What each correlation is: its source, definitions, range and uncertainty.
Json catalogue_json(const CorrelationList& laws);
Page catalogue_page(const CorrelationList& laws, const Display& display);

// What each gives for one surface and flow.
Json predictions_json(const std::vector<Evaluation>& found, const Symbols& at);
Page predictions_page(const std::vector<Evaluation>& found, const CorrelatedCase& given,
                      const Display& display);

}  // namespace finflow
