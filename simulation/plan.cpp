#include <cmath>

#include "mesh/cad/cad_fin.hpp"
#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/eddy_grids.hpp"
#include "simulation/simulate.hpp"
#include "solver/converge.hpp"

namespace finflow {
namespace {

void check_surface(const Case& coil) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  const mesh::SurfaceKind& kind = mesh::kind_of(surface);
  for (const mesh::Parameter& parameter : kind.parameters) {
    if (parameter.need == mesh::Parameter::Need::to_simulate && !parameter.stored(surface)) {
      throw InputError({.key = "surface." + parameter.key}, "needed_to_simulate"_code,
                       {{"meaning", parameter.meaning}});
    }
  }
  if (const auto obstacle = kind.obstacle(surface)) throw InputError(*obstacle);
}

const char* grid_key(const mesh::GridRequest& request) {
  return request.cells ? "numerics.cells" : "numerics.resolution";
}

Datum listed(const mesh::Counts& cells) { return Datum(std::vector<Datum>(cells.begin(), cells.end())); }

void check_grid(const mesh::Blueprint& blueprint, const mesh::GridRequest& request, int ranks) {
  const char* key = grid_key(request);
  const mesh::Counts cells = mesh::cell_counts(blueprint, request);
  const mesh::Counts fewest = mesh::fewest_cells(blueprint);
  if (cells[0] < fewest[0] || cells[1] < fewest[1] || cells[2] < fewest[2]) {
    throw InputError({.key = key}, "grid_cannot_describe_coil"_code,
                     {{"cells", listed(cells)}, {"fewest", listed(fewest)}});
  }
  constexpr double round_off = 1e-9;
  if (mesh::resolution_of(blueprint, request) < blueprint.least_resolution - round_off) {
    constexpr double rounding_up = 0.005;  // to two decimals
    throw InputError({.key = key}, "grid_would_leak"_code,
                     {{"cells", listed(cells)},
                      {"least", blueprint.least_resolution + rounding_up},
                      {"least_for_study", blueprint.least_resolution / coarse_resolution + rounding_up}});
  }
  if (!mesh::arrange_ranks(cells, ranks)) {
    throw InputError({.key = key}, "grid_too_small_for_ranks"_code,
                     {{"cells", listed(cells)}, {"ranks", ranks}});
  }
}

void warn_if_coarse(const mesh::Blueprint& blueprint, const mesh::GridRequest& request,
                    Diagnostics& warnings) {
  constexpr double tolerated_share = 0.8;
  const double needed = blueprint.resolution_needed;
  if (mesh::resolution_of(blueprint, request) >= tolerated_share * needed) return;
  warnings.push_back({"grid_too_coarse_for_re"_code,
                      {{"re", request.reynolds}, {"needed", needed}},
                      {.key = grid_key(request)}});
}

}  // namespace

Plan plan_simulation(const Case& coil, bool grid_study, int ranks) {
  check_surface(coil);
  if (coil.numerics.accuracy && grid_study) {
    throw InputError({.key = "numerics.accuracy"}, "accuracy_with_grid_study"_code);
  }
  const Case chosen = transient_if_turbulent(coil);
  if (!chosen.numerics.accuracy || !chosen.numerics.transient) return plan_grids(chosen, grid_study, ranks);
  const EddyGrids grids(chosen, ranks);
  return plan_grids(grids.parts(grids.sufficient_level()).back(), false, ranks);
}

Plan plan_grids(const Case& coil, bool grid_study, int ranks) {
  // Measured peaks; see docs/method/performance.md.
  const double bytes_per_stored_cell = coil.numerics.transient ? 580 : 320;
  constexpr double bytes_per_rank = 70e6;
  const std::vector<mesh::GridRequest> requests = grid_requests(coil, grid_study);
  const mesh::Blueprint blueprint = mesh::kind_of(coil.surface).blueprint(coil.surface, requests.back());
  for (const mesh::GridRequest& request : requests) check_grid(blueprint, request, ranks);

  Plan plan;
  plan.grid = mesh::cell_counts(blueprint, requests.back());
  const bool is_whole_width = coil.numerics.transient || mesh::spans_pitch(coil.surface);
  if (is_whole_width) plan.grid[mesh::Y] *= 2;
  const std::array<int, 2> blocks = mesh::arrange_ranks(plan.grid, ranks).value_or(std::array{1, 1});
  // Each rank stores ghosts and padding besides its own cells.
  constexpr double extra_planes = 4;
  constexpr double extra_columns = 6;
  constexpr double extra_periodic_rows = 4;
  const double stored = (plan.grid[0] + extra_planes * blocks[0]) *
                        (plan.grid[1] + extra_columns * blocks[1]) *
                        (plan.grid[2] + (blueprint.periodic[2] ? extra_periodic_rows : 0));
  plan.memory_bytes = bytes_per_stored_cell * stored + bytes_per_rank * ranks;
  // Each rank holds a formed fin's triangles, and two more copies while it writes their surface.
  if (blueprint.sheet)
    plan.memory_bytes += 3.0 * sizeof(mesh::Triangle) * blueprint.sheet->triangles.size() * ranks;
  plan.immersed = blueprint.sheet != nullptr;
  plan.sheared = blueprint.shear != nullptr;
  plan.periodic = blueprint.periodic;
  plan.periodic[mesh::Y] = is_whole_width;
  plan.warnings = warnings_of_case(coil);
  if (coil.numerics.tolerance < solver::Settling::round_off_level) {
    plan.warnings.push_back(
        {"tolerance_below_round_off"_code,
         {{"tolerance", coil.numerics.tolerance}, {"round_off", solver::Settling::round_off_level}},
         {.key = "numerics.tolerance"}});
  }
  if (const auto& cad = coil.surface.cad) {
    plan.warnings.insert(plan.warnings.end(), cad->warnings.begin(), cad->warnings.end());
  }
  if (!grid_study && !coil.numerics.accuracy) warn_if_coarse(blueprint, requests.back(), plan.warnings);
  return plan;
}

}  // namespace finflow
