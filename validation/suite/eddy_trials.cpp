// What numerics.accuracy does with eddies, against finer, longer and larger runs.
#include <fmt/format.h>

#include <cmath>

#include "simulation/assumptions.hpp"
#include "simulation/coil_model.hpp"
#include "simulation/eddy_grids.hpp"
#include "simulation/steady_run.hpp"
#include "simulation/transient_run.hpp"
#include "validation/suite/comparison.hpp"
#include "validation/suite/trial_coils.hpp"

namespace finflow::validation {
namespace {

// One solve from rest, on the grid for eddies of `on_grid`. Means that missed their tolerance count too.
Result solve_on_eddy_grid(const Setting& setting, Case on_grid, bool in_time) {
  const mesh::GridRequest request = grid_requests(on_grid, false).front();
  on_grid.numerics.transient = in_time;
  const RunControl control;
  Journal journal(on_grid, setting.ranks, control);
  const std::unique_ptr<solver::Model> model = make_model(on_grid, request, setting.ranks);
  std::optional<solver::FirstGuess> instant;
  return in_time ? follow_in_time(on_grid, *model, journal, nullptr, instant)
                 : solve_steady(on_grid, *model, journal);
}

EddyGrids grids_of(const Setting& setting, Case coil) {
  coil.numerics.accuracy = coil.numerics.accuracy.value_or(eddy_accuracy);
  int ranks = 0;
  MPI_Comm_size(setting.ranks, &ranks);
  return {coil, ranks};
}

// The level on which a refinement in time ended.
int last_level(const EddyGrids& grids, const GridStudy& study) {
  int level = 0;
  while (mesh::Box{{}, plan_grids(grids.parts(level).back(), false, 1).grid}.cells() < study.cells.back())
    ++level;
  return level;
}

// The larger of those in Nu and f. Infinite without a steady flow.
double steady_error(const CoilAnswer& steady, const Performance& mean) {
  if (!steady.figures) return INFINITY;
  return std::max(std::abs(steady.nu / mean.nu - 1), std::abs(steady.f_collar / mean.f_collar - 1));
}

// At a Re that is drawn on the fin gap.
Case drawn_coil(TrialCoils& coils, const std::string& kind, bool periodic, double least_re, double most_re) {
  mesh::SurfaceDimensions surface = coils.next(kind).surface;
  if (periodic) surface = mesh::endless(surface);
  return coil_in_air(surface, coils.by_ratio(least_re, most_re) * mesh::reference_length(surface) /
                                  (surface.fin_pitch - surface.fin_thickness));
}

struct Draw {
  const char* kind;
  bool periodic;
  double least_re;  // on the fin gap
  double most_re;
};

std::string trial_name(std::size_t number, const Draw& draw, const Case& coil) {
  return fmt::format("{} {}, {}, Re {:.0f}", number + 1, draw.kind,
                     draw.periodic ? "periodic" : fmt::format("rows {}", coil.surface.rows),
                     reynolds_number(coil));
}

}  // namespace

// Winglets are left out, since one would take longer than all the rest. A steady answer is right if it is
// within the accuracy of the mean in time, on a grid that shows the eddies and is finer than any that the run
// has tried in time. One in time is right unless the steady answer would have been within half of the
// accuracy.
Findings check_onset(const Setting& setting) {
  constexpr int fewest_right = 15;
  const std::vector<Draw> draws{
      {"plain", false, 400, 1200},    {"plain", true, 300, 900},    {"in-line", true, 400, 1200},
      {"annular", true, 100, 400},    {"annular", false, 200, 700}, {"elliptical", false, 400, 1200},
      {"wavy-flat", true, 120, 400},  {"wavy", false, 300, 900},    {"offset-strip", true, 300, 800},
      {"slit", false, 250, 700},      {"louver", false, 150, 400},  {"offset-strip", false, 300, 800},
      {"deep", false, 300, 800},      {"wavy", true, 120, 400},     {"in-line", false, 400, 1200},
      {"elliptical", true, 400, 1200}};
  Findings findings;
  TrialCoils coils(47);
  int right = 0;
  for (std::size_t number = 0; number < draws.size(); ++number) {
    const Draw& draw = draws[number];
    const Case coil = drawn_coil(coils, draw.kind, draw.periodic, draw.least_re, draw.most_re);
    const std::string name = trial_name(number, draw, coil);
    const CoilAnswer answer = solve_to_accuracy(setting, name, coil);
    double error = no_result;
    if (answer.figures && answer.in_time) {
      error = steady_error(solve_to_accuracy(setting, name + ", steady", coil, false), *answer.figures);
    } else if (answer.figures) {
      const EddyGrids grids = grids_of(setting, coil);
      const Case finer =
          grids.parts(grids.telling_level() + (answer.eddy_reynolds > calm_eddy_reynolds ? 1 : 0)).front();
      setting.announce(name + ", reference");
      error = steady_error(answer_of(solve_on_eddy_grid(setting, finer, false)),
                           solve_on_eddy_grid(setting, finer, true).performance);
    }
    const bool is_right = answer.in_time ? error > eddy_accuracy / 2 : error <= eddy_accuracy;
    right += is_right ? 1 : 0;
    findings.remarks.push_back(fmt::format(
        "{}: {}; eddy Re {:.1f}; {}{}", name, answer.note, answer.eddy_reynolds,
        std::isinf(error) ? "no steady flow" : fmt::format("the steady flow is {:.1f} % off", 100 * error),
        is_right ? "" : "; WRONG CHOICE"));
    setting.announce(findings.remarks.back());
  }
  findings.checks.push_back(
      at_least("Right choices", static_cast<double>(draws.size()), right, fewest_right));
  return findings;
}

// Tubes in line are left out, since their means wander, and one reference would take hours.
Findings check_bar_in_time(const Setting& setting) {
  constexpr int fewest_within = 7;
  // The run then ends on its coarsest grids, where the bar is hardest to keep.
  constexpr double loose_accuracy = 0.08;
  constexpr double finer = 1.5;  // in the cells' width and in the time step
  const std::vector<Draw> draws{{"plain", true, 600, 1000},    {"annular", true, 300, 600},
                                {"wavy-flat", true, 400, 800}, {"plain", true, 500, 1000},
                                {"plain", true, 900, 1400},    {"annular", true, 300, 600},
                                {"wavy-flat", true, 400, 800}, {"plain", true, 600, 1000}};
  Findings findings;
  TrialCoils coils(46);
  int within_bar = 0;
  for (std::size_t number = 0; number < draws.size(); ++number) {
    const Draw& draw = draws[number];
    Case coil = drawn_coil(coils, draw.kind, draw.periodic, draw.least_re, draw.most_re);
    coil.numerics.transient = true;
    coil.numerics.accuracy = loose_accuracy;
    const std::string name = trial_name(number, draw, coil);
    const CoilAnswer answer = solve_coil(setting, name, coil);
    if (!answer.grid_study) {
      findings.checks.push_back(noted({name}, answer.note));
      continue;
    }
    const GridStudy& study = *answer.grid_study;
    const EddyGrids grids = grids_of(setting, coil);
    Case longer = grids.parts(last_level(grids, study)).front();
    longer.numerics.resolution *= finer;
    longer.numerics.averaging_tolerance /= 2;
    setting.announce(name + ", reference");
    const Result reference = solve_on_eddy_grid(setting, longer, true);
    const auto inside = [&](const char* symbol, double value, const GridError& error) {
      const bool holds = std::abs(error.extrapolated - value) <= error.uncertainty;
      findings.checks.push_back(
          noted({name + ": " + symbol, value, error.extrapolated},
                fmt::format("bar {:.1f} %{}", 100 * error.uncertainty / value, holds ? "" : ", missed")));
      setting.announce(fmt::format("{}: {:+.1f} %, {}", symbol, 100 * findings.checks.back().deviation(),
                                   findings.checks.back().note));
      return holds;
    };
    const bool nu_holds = inside("Nu", reference.performance.nu, study.nu);
    if (inside("f", reference.performance.f_collar, study.f_collar) && nu_holds) ++within_bar;
  }
  findings.checks.push_back(at_least("Cells with Nu and f within their bars",
                                     static_cast<double>(draws.size()), within_bar, fewest_within));
  return findings;
}

// Both on the same grid, so that only the joining of the rows differs. The entry rows are turbulent. Near the
// transition, the periodic cell is turbulent on grids that keep the same rows of a whole coil calm.
Findings check_deep_eddies(const Setting& setting) {
  constexpr double tolerance = 0.03;
  Case coil = coil_in_air(staggered_surface(nominal_drawing), 11000);
  coil.surface.rows = 8;
  coil.numerics.accuracy = 0.15;  // so that it ends on its third grid
  const CoilAnswer joined = solve_to_accuracy(setting, "Entry rows and a periodic cell", coil);
  const EddyGrids grids = grids_of(setting, coil);
  setting.announce("Eight rows");
  const Performance direct =
      solve_on_eddy_grid(setting, grids.at(last_level(grids, joined.grid_study.value_or(GridStudy()))), true)
          .performance;
  Findings findings{.checks = {noted(within("Nu", direct.nu, joined.nu, tolerance), joined.note),
                               within("f", direct.f_collar, joined.f_collar, tolerance)}};
  for (std::size_t row = 0; joined.figures && row < direct.row_nu.size(); ++row)
    findings.checks.push_back(
        {fmt::format("Nu of row {}", row + 1), direct.row_nu[row], joined.figures->row_nu[row]});
  Comparison gray("Gray-Webb");
  gray.add_correlated("gray-webb-1986", "Eight rows", coil, joined);
  Chart unused;
  gray.report(findings, unused);
  return findings;
}

}  // namespace finflow::validation
