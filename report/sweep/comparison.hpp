// The results of `compare`, and all that is made of them.
#pragma once

#include "postproc/performance/comparison.hpp"
#include "report/sweep/curve.hpp"

namespace finflow {

struct ComparedSurface {
  std::string name;
  mesh::SurfaceDimensions dimensions;
  Curve curve;
  SurfaceCurve figures{};
  Ratios ratios{};                 // over the first surface, at its operating point
  std::vector<Ratios> by_speed{};  // likewise, at each of its points
};

struct SurfaceComparison {
  double velocity = 0;  // at the first one's face: that of its file, if the curves reach it [m/s]
  std::vector<ComparedSurface> surfaces{};
  Diagnostics warnings{};

  [[nodiscard]] bool is_whole() const;  // every curve is, and there is every heat ratio at equal fan power
};

// Sets all that follows from the surfaces' curves.
void weigh_surfaces(SurfaceComparison& comparison);

Json comparison_json(const SurfaceComparison& comparison);
std::vector<Record> comparison_rows(const SurfaceComparison& comparison);
Page comparison_page(const SurfaceComparison& comparison, const Display& display);

// comparison.json, comparison.csv, and the page with its files for a paper, into a folder that the caller
// holds.
void write_comparison(const std::filesystem::path& folder, const SurfaceComparison& comparison,
                      const Page& page);

}  // namespace finflow
