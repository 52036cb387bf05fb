#include "simulation/eddy_grids.hpp"

#include <algorithm>
#include <cmath>

#include "mesh/surface/tube_bank.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/cost.hpp"
#include "simulation/refinement.hpp"

namespace finflow {
namespace {

// The mirror plane between two fins, and a periodic cell for deep rows, each change a mean by a few per cent.
constexpr double tightest_with_shortcuts = 0.04;

// As shares of the resolution that the blueprint needs.
constexpr double first_share = 0.22;
constexpr double telling_share = 0.39;
// Means still change by about this much on finer grids. See docs/validation/eddies.md.
constexpr double floor_where_telling = 0.04;
constexpr double floor_share = 0.7;  // of the aim; the rest is left for the trend and the averaging

bool is_built_in_bank(const mesh::SurfaceDimensions& surface) {
  return surface.tube_shape != mesh::TubeShape::flat && !surface.cad;
}

// Behind tubes in line, the flow has not developed by the end of the entry rows.
bool can_repeat_rows(const Case& coil) {
  const mesh::SurfaceDimensions& surface = coil.surface;
  return surface.rows > EddyGrids::entry_rows + 1 && is_built_in_bank(surface) &&
         mesh::has_offset_rows(surface) && !coil.numerics.variable_properties &&
         !mesh::kind_of(surface).obstacle(mesh::endless(surface));
}

// In a single period each tube meets its own wake, and the flow can stay locked in one pattern for long.
Case periodic_box(Case coil) {
  coil.surface = mesh::endless(coil.surface);
  coil.surface.rows = 4;
  return coil;
}

std::vector<Case> parts_of(Case coil, bool has_periodic_rows) {
  if (coil.surface.periodic && is_built_in_bank(coil.surface)) return {periodic_box(coil)};
  if (!has_periodic_rows) return {coil};
  coil.surface.rows = EddyGrids::entry_rows;
  return {periodic_box(coil), coil};
}

mesh::Blueprint blueprint_of(const Case& coil) {
  return mesh::kind_of(coil.surface).blueprint(coil.surface, grid_requests(coil, false).front());
}

}  // namespace

EddyGrids::EddyGrids(const Case& coil, int ranks, bool trial)
    : coil_(coil), ranks_(ranks), aim_(std::max(coil.numerics.accuracy.value_or(0), tightest_accuracy)) {
  constexpr double courant_number = 11;
  const bool takes_shortcuts = aim_ >= tightest_with_shortcuts;
  has_periodic_rows_ = takes_shortcuts && can_repeat_rows(coil);
  Numerics& numerics = coil_.numerics;
  numerics.transient = false;
  steady_needed_ = blueprint_of(coil_).resolution_needed;
  numerics.transient = true;
  numerics.courant_number = courant_number;
  // The wakes of strips swing across the mirror plane, so it would stop them.
  const bool is_core = coil.surface.tube_shape == mesh::TubeShape::flat;
  if (is_core || (!takes_shortcuts && !trial)) numerics.whole_pitch = true;

  const mesh::Blueprint blueprint = blueprint_of(parts_of(coil_, has_periodic_rows_).front());
  // Between flat tubes the standard grids have few cells, and coarser ones than this damp the wakes.
  constexpr double needed_by_cores = 2.5;
  needed_ = std::max(blueprint.resolution_needed, is_core && !blueprint.sheet ? needed_by_cores : 0);
  constexpr double coarsest = 0.25;
  constexpr double step_to_fit_ranks = 1.1;
  first_ = std::max({coarsest, first_share * needed_, blueprint.least_resolution});
  // Three grids that are a little finer cost less than a fourth.
  constexpr double margin = 1.001;
  if (const double lacking = floor_at(2) / (floor_share * aim_); lacking > 1 && lacking < step)
    first_ *= margin * lacking;
  while (!mesh::arrange_ranks(mesh::cell_counts(blueprint, {.resolution = first_}), ranks))
    first_ *= step_to_fit_ranks;
}

double EddyGrids::resolution(int level) const { return first_ * std::pow(step, level); }

Case EddyGrids::at(int level) const {
  // Of the aim, and of the floor, below which longer averaging would gain little.
  constexpr double averaging_share = 0.4;
  constexpr double start_tolerance = 3e-3;
  Case coil = coil_;
  coil.numerics.resolution = resolution(level);
  coil.numerics.tolerance = start_tolerance;
  coil.numerics.averaging_tolerance = averaging_share * std::max(aim_, floor_at(level));
  return coil;
}

std::vector<Case> EddyGrids::parts(int level) const { return parts_of(at(level), has_periodic_rows_); }

double EddyGrids::floor_on(double resolution) const {
  return floor_where_telling * telling_share * needed_ / resolution;
}

int EddyGrids::telling_level() const {
  int level = 0;
  while (resolution(level) < telling_share * needed_) ++level;
  return level;
}

int EddyGrids::sufficient_level() const {
  int level = std::max(telling_level(), 2);
  while (floor_at(level) > floor_share * aim_) ++level;
  return level;
}

bool EddyGrids::resolves_rest(int level) const {
  return level > telling_level() && resolution(level) >= least_final_share * steady_needed_;
}

double EddyGrids::likely_seconds(int first, int last) const {
  double seconds = 0;
  for (int level = first; level <= last; ++level) {
    for (const Case& part : parts(level)) seconds += seconds_on_grid(part, plan_grids(part, false, ranks_));
  }
  return seconds;
}

}  // namespace finflow
