#include "api/rating/air_side_source.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

#include "api/request.hpp"
#include "api/run.hpp"
#include "input/case/case_reader.hpp"
#include "input/coil/coil_case.hpp"
#include "input/coil/coil_reader.hpp"
#include "report/sweep/sweep_results.hpp"
#include "simulation/cost.hpp"

namespace finflow {
namespace {

constexpr const char* cfd_word = "cfd";

double reynolds_of(const RatingCase& rated, const Streams& streams) {
  return constant_property_reynolds({rated.coil.surface, streams.point});
}

void find_reynolds(CoilJob& job) {
  job.reynolds =
      reynolds_of(job.rated, blaming_input(job.root, [&] { return rate_coil(job.rated); }).streams);
}

// For a coil that may not be ratable, which its own rating will then say.
void guess_reynolds(CoilJob& job) {
  try {
    find_reynolds(job);
  } catch (const InputError&) {
    job.reynolds = 0;
  }
}

Rating rating_without_result(const Diagnostic& failure) {
  Rating rating;
  rating.heat_correlation = rating.friction_correlation = cfd_word;
  rating.in_range = false;
  rating.warnings = {failure};
  return rating;
}

}  // namespace

bool asks_for_cfd(const CoilRequest& request) { return std::ranges::count(request.with, cfd_word) > 0; }

std::filesystem::path simulations_folder(const std::filesystem::path& output) { return output / "sweep"; }

AirSideSource::AirSideSource(const CoilRequest& request, const Listener& listener)
    : request_(request), voice_{listener, Display(request.units)} {
  if (!asks_for_cfd(request)) return;
  if (request.with.size() > 1) throw InputError({"--with"}, "cfd_with_other_source"_code);
  if (request.output.empty()) return;
  results_ = store_.emplace(simulations_folder(request.output)).results();
}

CoilJob AirSideSource::read(const Table& root, bool seeks_water_flow) const {
  if (!asks_for_cfd(request_)) return {root, read_rating_case(root, request_.with, seeks_water_flow)};
  CoilJob job{root, read_rating_case(root, {}, seeks_water_flow, true)};
  job.reynolds = inlet_streams(job.rated).point.re;
  adopt_runs(job);  // which reads [numerics]
  return job;
}

Rating AirSideSource::rate(CoilJob& job) {
  if (asks_for_cfd(request_)) {
    std::vector jobs{job};
    const std::optional<Diagnostic> failure = settle(jobs, find_reynolds);
    if (failure) {
      job.rated.air_side = {};
      return rating_without_result(*failure);
    }
    job = jobs.front();
  }
  return blaming_input(job.root, [&] { return rate_coil(job.rated); });
}

Sizing AirSideSource::size(CoilJob& job, const SizingGoal& goal) {
  if (!asks_for_cfd(request_)) return size_coil(job.rated, goal);
  Sizing sizing;
  std::vector jobs{job};
  const std::optional<Diagnostic> failure = settle(jobs, [&](CoilJob& tried) {
    job.rated.air_side = tried.rated.air_side;
    sizing = size_coil(job.rated, goal);
    if (sizing.found) {
      tried.rated = sizing.found->rated;
      tried.reynolds = reynolds_of(tried.rated, sizing.found->rating.streams);
    } else if (is_beyond_any_coil(job.rated, goal)) {
      tried.reynolds = 0;
    } else {
      tried.rated = job.rated;  // whose simulation may yet show that a coil will do
      guess_reynolds(tried);
      if (tried.reynolds == 0) tried.reynolds = job.reynolds;
    }
  });
  if (!failure) return sizing;
  jobs.front().rated.air_side = {};
  return {SizedCoil{jobs.front().rated, rating_without_result(*failure)}, std::nullopt};
}

void AirSideSource::prepare(std::vector<CoilJob> jobs) {
  // Each rating comes upon a failure again, and reports it.
  static_cast<void>(settle(jobs, guess_reynolds));
}

std::optional<Diagnostic> AirSideSource::settle(std::vector<CoilJob>& jobs,
                                                const std::function<void(CoilJob&)>& solve) {
  // Each result moves the Re or the rows that are needed. After the last round, a rating warns if it is out
  // of range.
  constexpr int most_rounds = 6;
  for (int round = 0;; ++round) {
    for (CoilJob& job : jobs) {
      // The first pass finds which runs are the nearest.
      for (int pass = 0; pass < 2 && job.reynolds > 0; ++pass) {
        adopt_runs(job);
        solve(job);
      }
    }
    const std::vector<PlannedFlow> flows = missing_flows(jobs);
    if (flows.empty() || round == most_rounds) return std::nullopt;
    if (auto failure = simulate(flows)) return failure;
  }
}

void AirSideSource::adopt_runs(CoilJob& job) const {
  AirSideChoice& choice = job.rated.air_side;
  const mesh::SurfaceDimensions& surface = job.rated.coil.surface;
  if (const auto runs = runs_for_coil(results_, job.root, job.rated); !runs.empty()) {
    choice.heat = choice.friction = nearest_runs_air_side(runs, job.reynolds, cfd_word, surface);
    return;
  }
  const Symbols inlet(surface, inlet_streams(job.rated).point);
  choice.heat = guessed_air_side(inlet, AirSideFactor::heat_transfer);
  choice.friction = guessed_air_side(inlet, AirSideFactor::friction);
}

std::vector<AirSideSource::PlannedFlow> AirSideSource::missing_flows(const std::vector<CoilJob>& jobs) const {
  std::vector<const CoilJob*> by_flow;
  for (const CoilJob& job : jobs) {
    if (job.reynolds > 0) by_flow.push_back(&job);
  }
  std::ranges::sort(by_flow, {}, &CoilJob::reynolds);
  std::vector<PlannedFlow> flows;
  for (const CoilJob* job : by_flow) {
    std::vector<double> simulated;
    std::vector<double> wanted;
    for (const SimulatedPoint& run : runs_for_coil(results_, job->root, job->rated)) {
      if (run.surface.rows == job->rated.coil.surface.rows) simulated.push_back(run.flow.re);
    }
    for (const PlannedFlow& flow : flows) {
      if (share_air_side(flow.job->rated, job->rated)) simulated.push_back(flow.reynolds);
    }
    for (const CoilJob* other : by_flow) {
      if (share_air_side(other->rated, job->rated)) wanted.push_back(other->reynolds);
    }
    if (const auto re = next_reynolds(simulated, job->reynolds, wanted))
      flows.push_back({job, std::floor(*re * 10) / 10});
  }
  return flows;
}

std::optional<Diagnostic> AirSideSource::simulate(const std::vector<PlannedFlow>& flows) {
  std::vector<StudyCase> cases;
  std::vector<double> all_reynolds;
  CostOfCases cost;
  for (const auto& [job, reynolds] : flows) {
    const Document document = case_of_coil(job->root, job->rated, reynolds);
    StudyCase& one = cases.emplace_back(unplanned_case(read_case(document), "", false));
    if (failures_.contains(one.id)) return failures_.at(one.id);
    one.plan = checked_plan(document, one.resolved.coil);
    cost.add(one.resolved.coil, one.plan);
    all_reynolds.push_back(reynolds);
  }
  Record details = cost.details();
  details.emplace_back("reynolds", all_reynolds);
  voice_.note({"simulating_air_side"_code, details});
  for (const StudyCase& one : cases) {
    const Result result = solve_and_keep(one).result;
    if (has_answer(result.status)) continue;
    const Diagnostic failure{"air_side_not_simulated"_code,
                             {{"re", one.resolved.reynolds},
                              {"status", status_name(result.status)},
                              {"advice", advice_without_restart(result.advice)}}};
    return failures_.emplace(one.id, failure).first->second;
  }
  return std::nullopt;
}

// A simulation may take hours. So until it has an answer, it has the folder of a run, from which it resumes.
SolvedCase AirSideSource::solve_and_keep(const StudyCase& one) {
  const std::filesystem::path folder = store_ ? store_->folder() / one.id : "";
  const RunRequest run{.output = folder,
                       .restart = store_ && std::filesystem::exists(folder / "state.h5"),
                       .fields = false,
                       .units = request_.units};
  const Listener& listener = voice_.listener;
  const Listener of_run{.note = listener.note,
                        .progress = listener.progress,
                        .stop_requested = listener.stop_requested,
                        .warning = listener.warning};
  const PlannedRun planned{.title = title_of(file_of(request_.input)),
                           .resolved = one.resolved,
                           .plan = one.plan,
                           .names_folder = false};
  std::optional<SolvedCase> solved;
  const auto solve = [&](const ParallelSession& session) {
    return solve_case(session, run, planned, of_run, std::chrono::steady_clock::now(), solved);
  };
  in_session(run.resources, of_run, solve, voice_.display);
  results_.push_back(solved_case_json(solved.value(), ""));
  if (store_ && has_answer(solved.value().result.status)) {
    store_->save(one, results_.back());
    std::filesystem::remove_all(folder);
  }
  return solved.value();
}

}  // namespace finflow
