#include "correlations/band.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "correlations/catalogue.hpp"
#include "correlations/evidence.hpp"

namespace finflow {
namespace {

const char* symbol_of(AirSideFactor factor) { return factor == AirSideFactor::friction ? "f" : "j"; }

Band band_between(double low, double high, const Diagnostic& basis) {
  return {std::array{std::min(low, 1.0), std::max(high, 1.0)}, {basis}};
}

std::optional<double> own_error(const SurfaceCorrelation& source, AirSideFactor factor) {
  return factor == AirSideFactor::friction ? source.doubts.f_error : source.doubts.j_error;
}

// Of a fit or a simulation, by its own errors and by the tests behind it.
std::optional<Band> own_band(const SurfaceCorrelation& source, const Symbols& x, AirSideFactor factor) {
  const std::optional<double> error = own_error(source, factor);
  if (!error) return std::nullopt;
  const Prediction prediction = predict(source, x.surface, x.point);
  const auto is_doubt = [](const Diagnostic& warning) { return warning.code != "source_is_uncertain"_code; };
  if (!prediction.in_range || std::ranges::any_of(prediction.warnings, is_doubt)) return std::nullopt;
  if (source.provenance == Provenance::fit_of_tests) {
    return band_between(
        1 / (1 + *error), 1 + *error,
        {"band_by_fit"_code, {{"factor", symbol_of(factor)}, {"error", *error, Shown::percent}}});
  }
  const DeviationSummary tested = deviations_from_tests(x.surface, x.re, factor);
  if (tested.solved == 0) return std::nullopt;
  return band_between(1 / ((1 + tested.highest) * (1 + *error)), (1 + *error) / (1 + tested.lowest),
                      {"band_by_validation"_code,
                       {{"factor", symbol_of(factor)},
                        {"points", tested.solved},
                        {"lowest", tested.lowest, Shown::percent},
                        {"highest", tested.highest, Shown::percent},
                        {"error", *error, Shown::percent}}});
}

// A sound published law that has the coil in its range.
struct Witness {
  std::string name;
  double ratio;  // of its value to that of the source
  std::optional<double> scatter;
};

// In order of preference, but with the source first.
std::vector<Witness> witnesses_of(const SurfaceCorrelation& source, const Symbols& x, AirSideFactor factor,
                                  Wetness wetness) {
  const bool is_friction = factor == AirSideFactor::friction;
  const std::optional<double> own = common_factor(source, x, factor);
  std::vector<Witness> found;
  for (const SurfaceCorrelation& law : published_correlations()) {
    if (law.standing != Standing::sound || law.wetness != wetness || !applies_to(law, x.surface)) continue;
    if (is_friction && law.f_includes_end_losses != source.f_includes_end_losses) continue;
    const std::optional<double> value = common_factor(law, x, factor);
    if (!own || !value || range_excess(law, x) > 0) continue;
    found.insert(law.name == source.name ? found.begin() : found.end(),
                 {law.name, *value / *own, is_friction ? law.scatter.f : law.scatter.j});
  }
  return found;
}

}  // namespace

Band factor_band(const SurfaceCorrelation& source, const Symbols& x, AirSideFactor factor, Wetness wetness) {
  if (const std::optional<Band> band = own_band(source, x, factor)) return *band;
  const std::vector<Witness> witnesses = witnesses_of(source, x, factor, wetness);
  std::vector<std::string> names;
  double low = 1;
  double high = 1;
  for (const Witness& witness : witnesses) {
    names.push_back(witness.name);
    low = std::min(low, witness.ratio);
    high = std::max(high, witness.ratio);
  }
  // A fit or a simulation that lies beyond the published laws keeps the margin of its own error.
  const double margin = 1 + own_error(source, factor).value_or(0);
  for (const auto& [name, ratio, scatter] : witnesses) {
    if (!scatter) continue;
    std::erase(names, name);
    return band_between(std::min({low, 1 / margin, ratio * (1 - *scatter)}),
                        std::max({high, margin, ratio * (1 + *scatter)}),
                        {"band_by_scatter"_code,
                         {{"factor", symbol_of(factor)},
                          {"correlation", name},
                          {"scatter", *scatter, Shown::percent},
                          {"others", names}}});
  }
  constexpr std::size_t fewest_without_scatter = 3;  // two can agree by chance
  if (witnesses.size() >= fewest_without_scatter) {
    const double spread = std::max(high / low, margin);
    return band_between(
        1 / spread, spread,
        {"band_by_disagreement"_code,
         {{"factor", symbol_of(factor)}, {"correlations", names}, {"spread", spread - 1, Shown::percent}}});
  }
  return {.basis = {Diagnostic{"no_evidence_for_band"_code,
                               {{"factor", symbol_of(factor)},
                                {"correlations", names},
                                {"is_wet", wetness == Wetness::wet},
                                {"is_simulated", source.provenance == Provenance::simulation}}}}};
}

}  // namespace finflow
