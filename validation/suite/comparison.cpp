#include "validation/suite/comparison.hpp"

#include <fmt/format.h>

#include <cmath>

#include "correlations/catalogue.hpp"
#include "correlations/efficiency.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/published.hpp"

namespace finflow::validation {

void Comparison::add_row(const std::string& name, double reference, double result, const std::string& note,
                         const std::string& figure, bool in_time) {
  rows_.push_back({name, reference, result, {}, note, source_ + ", " + figure, origin_, in_time});
}

void Comparison::add(const std::string& name, double reynolds, const Figures& references,
                     const Figures& results, const std::string& note, bool in_time) {
  for (const int figure : {0, 1}) {
    if (std::isnan(references[figure])) continue;
    add_row(fmt::format("{}, Re {:.0f}: {}", name, reynolds, symbols_[figure]), references[figure],
            results[figure], note, symbols_[figure], in_time);
    if (std::isfinite(results[figure]))
      percent_[figure].push_back({reynolds, 100 * rows_.back().deviation()});
  }
}

void Comparison::add_correlated(const char* correlation, const std::string& name, const Case& coil,
                                const CoilAnswer& answer) {
  const SurfaceCorrelation& law = *find_published(correlation);
  const double reynolds = reynolds_number(coil);
  const PublishedFigures published = published_figures(law, coil, reynolds);
  const std::string note =
      published.prediction.in_range || !answer.note.empty() ? answer.note : "out of its range";
  add(name, reynolds, {published.nu, published.f_collar},
      {answer.nu, law.f_includes_end_losses ? answer.f_with_end_losses : answer.f_collar}, note,
      answer.in_time);
  if (coil.surface.periodic || std::isnan(published.nu)) return;
  // The heat rate is in proportion to the effectiveness, and NTU to h times the surface efficiency.
  const double h = published.nu * coil.fluid.conductivity / mesh::reference_length(coil.surface);
  const mesh::SurfaceAreas areas = mesh::surface_areas(coil.surface);
  const double units =
      h * surface_efficiency(coil.surface, h) * areas.total /
      (coil.fluid.density * coil.mean_density_velocity * areas.frontal * coil.fluid.specific_heat);
  add_row(fmt::format("{}, Re {:.0f}: effectiveness", name, reynolds), -std::expm1(-units),
          answer.figure(&Performance::effectiveness), note, "heat rate", answer.in_time);
}

void Comparison::report(Findings& findings, Chart& chart) const {
  findings.checks.insert(findings.checks.end(), rows_.begin(), rows_.end());
  for (const int figure : {0, 1}) {
    const Polyline& points = percent_[figure];
    if (points.empty()) continue;
    double sum = 0;
    for (const auto& point : points) sum += std::abs(point[1]);
    findings.checks.push_back(
        {fmt::format("{}: mean absolute deviation in {} [%]", source_, symbols_[figure]),
         0,
         sum / static_cast<double>(points.size()),
         {},
         fmt::format("{} points", points.size())});
    chart.series.push_back({fmt::format("{}, {}", symbols_[figure], source_), points,
                            figure == 0 ? SeriesStyle::points : SeriesStyle::open_points});
  }
}

Findings findings_of(const std::vector<const Comparison*>& comparisons, const std::string& name,
                     const std::string& title) {
  Findings findings;
  Chart chart{title, {"Re"}, {"deviation [%]"}};
  for (const Comparison* comparison : comparisons) comparison->report(findings, chart);
  findings.plots.push_back({name, chart});
  return findings;
}

}  // namespace finflow::validation
