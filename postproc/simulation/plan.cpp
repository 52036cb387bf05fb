#include <fmt/format.h>

#include <cmath>

#include "mesh/surface/areas.hpp"
#include "postproc/simulation/coil_model.hpp"
#include "postproc/simulation/simulate.hpp"

namespace finflow::postproc {
namespace {

void check_surface(const mesh::SurfaceDimensions& surface) {
  if (surface.type != mesh::FinType::plain || surface.tube_shape != mesh::TubeShape::round) {
    throw UnsupportedCase("surface.type",
                          "only plain fins on round tubes can be simulated; `finflow correlate` gives this "
                          "surface's published correlations");
  }
  if (surface.collar_diameter >= surface.longitudinal_pitch) {
    throw UnsupportedCase(
        "surface.longitudinal_pitch",
        fmt::format("the first and last tubes stick out of the fin; make it more than the collar "
                    "diameter, {:.4g} mm",
                    surface.collar_diameter * 1e3));
  }
}

void check_grid(const Case& coil, const mesh::GridRequest& request, int ranks) {
  const char* key = request.cells ? "numerics.cells" : "numerics.resolution";
  const mesh::Counts cells = mesh::plain_fin_cells(coil.surface, request);
  const mesh::Counts fewest = mesh::plain_fin_fewest_cells(coil.surface, request);
  const std::string grid = fmt::format("a grid of {} x {} x {} cells", cells[0], cells[1], cells[2]);
  if (cells[0] < fewest[0] || cells[1] < fewest[1] || cells[2] < fewest[2]) {
    throw UnsupportedCase(key, fmt::format("{} cannot describe this coil; ask for at least {} x {} x {}",
                                           grid, fewest[0], fewest[1], fewest[2]));
  }
  if (!mesh::arrange_ranks(cells, ranks)) {
    throw UnsupportedCase(
        key, fmt::format("{} cannot be shared among {} ranks; use fewer or refine it", grid, ranks));
  }
}

void warn_if_not_laminar(const Case& coil, std::vector<std::string>& warnings) {
  // The end of Xie's range, and transition between parallel plates on twice their gap.
  constexpr double highest_on_collar = 6000;
  constexpr double highest_on_gap = 2300;
  const double re = collar_reynolds(coil);
  const double gap = coil.surface.fin_pitch - coil.surface.fin_thickness;
  const double limit = std::min(highest_on_collar, highest_on_gap * coil.surface.collar_diameter / (2 * gap));
  if (re <= limit * (1 + 1e-9)) return;
  warnings.push_back(
      fmt::format("Re {:.0f} is beyond the laminar range, which ends near Re {:.0f} for this coil: the real "
                  "flow is likely "
                  "unsteady or turbulent, with more heat transfer than computed",
                  re, limit));
}

void warn_if_coarse(const Case& coil, const mesh::GridRequest& request, std::vector<std::string>& warnings) {
  constexpr double tolerated_share = 0.8;
  const double needed = mesh::plain_fin_resolution_needed(request);
  mesh::GridRequest standard = request;
  standard.cells.reset();
  standard.resolution = 1;
  double resolution = request.resolution;
  if (request.cells) {
    const mesh::Counts usual = mesh::plain_fin_cells(coil.surface, standard);
    const auto share = [&](int axis) { return static_cast<double>((*request.cells)[axis]) / usual[axis]; };
    resolution = std::min({share(0), share(1), share(2)});
  }
  if (resolution >= tolerated_share * needed) return;
  warnings.push_back(
      fmt::format("the grid is too coarse for Re {:.0f}, so Nu and f may be several per cent off: set "
                  "numerics.resolution = "
                  "{:.2g} or more, or measure the error with --grid-study",
                  request.reynolds, needed));
}

}  // namespace

Plan plan_simulation(const Case& coil, bool grid_study, int ranks) {
  // Measured peaks; see docs/performance.md.
  constexpr double bytes_per_stored_cell = 400;
  constexpr double bytes_per_rank = 70e6;
  check_surface(coil.surface);
  const std::vector<mesh::GridRequest> requests = grid_requests(coil, grid_study);
  for (const mesh::GridRequest& request : requests) check_grid(coil, request, ranks);

  Plan plan;
  plan.grid = mesh::plain_fin_cells(coil.surface, requests.back());
  const std::array<int, 2> blocks = mesh::arrange_ranks(plan.grid, ranks).value_or(std::array{1, 1});
  const double stored = (plan.grid[0] + 4.0 * blocks[0]) * (plan.grid[1] + 6.0 * blocks[1]) * plan.grid[2];
  plan.memory_bytes = bytes_per_stored_cell * stored + bytes_per_rank * ranks;
  warn_if_not_laminar(coil, plan.warnings);
  if (!grid_study) warn_if_coarse(coil, requests.back(), plan.warnings);
  return plan;
}

}  // namespace finflow::postproc
