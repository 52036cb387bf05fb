// What curves and sweeps use of a single run.
#pragma once

#include <chrono>
#include <optional>

#include "api/finflow.hpp"
#include "base/input/document.hpp"
#include "input/result/stored_run.hpp"
#include "parallel/session.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// Plans a run on `ranks` ranks, `local_ranks` of them on this machine. Needs no MPI.
// Throws InputError if the solver cannot take the case, or this machine its share of the memory.
Plan checked_plan(const Document& document, const Case& coil, bool grid_study = false, int ranks = 1,
                  int local_ranks = 1);

struct PlannedRun {
  std::string title;
  ResolvedCase resolved;
  Plan plan;
  Diagnostics notes{};       // on how the case was read
  bool names_folder = true;  // once the files are written
};

// Collective, within the session's guard. Solves one case and writes its files; the request's input has no
// part in it. `solved` is set on every rank before the writing, which may yet throw.
Answer solve_case(const ParallelSession& session, const RunRequest& request, const PlannedRun& planned,
                  const Listener& listener, std::chrono::steady_clock::time_point start,
                  std::optional<SolvedCase>& solved);

struct Curve;
struct PlannedCurve;
struct Variation;
struct Voice;

// Throws InputError if no point can be solved. A `surface` takes the place of the file's.
PlannedCurve plan_curve(const RunRequest& request, const Variation& variation, int ranks, int local_ranks,
                        const std::optional<mesh::SurfaceDimensions>& surface = std::nullopt);

// Collective, within the session's guard. What run_curve() does; `solved` gets the curve, if given.
Answer solve_curve(const ParallelSession& session, const RunRequest& request, const PlannedCurve& planned,
                   const Voice& voice, Curve* solved = nullptr);

}  // namespace finflow
