#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "base/units/display.hpp"
#include "correlations/correlation.hpp"

namespace finflow {

using CorrelationList = std::vector<SurfaceCorrelation>;

// What each correlation is: its source, definitions, range and uncertainty.
nlohmann::ordered_json catalogue_json(const CorrelationList& correlations);
std::string catalogue_text(const CorrelationList& correlations, const Display& display);

// What each gives for one surface and flow.
nlohmann::ordered_json predictions_json(const CorrelationList& correlations, const Symbols& at);
std::string predictions_text(const CorrelationList& correlations, const Symbols& at, const Display& display);

}  // namespace finflow
