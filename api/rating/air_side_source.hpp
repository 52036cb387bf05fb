// The air side of rate and size: what the request names, or with `--with cfd`, their own simulations.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <optional>
#include <vector>

#include "api/answer.hpp"
#include "base/input/table.hpp"
#include "input/study/case_store.hpp"
#include "rating/coil/sizing.hpp"

namespace finflow {

bool asks_for_cfd(const CoilRequest& request);

struct CoilJob {
  Table root;  // of the coil file
  RatingCase rated;
  double reynolds = 0;  // at which it needs a simulation, as far as that is known yet
};

// That of the sweep in which rate, size and optimize keep their simulations.
std::filesystem::path simulations_folder(const std::filesystem::path& output);

// Without an output folder, the simulations last only as long as this.
class AirSideSource {
 public:
  AirSideSource(const CoilRequest& request, const Listener& listener);

  [[nodiscard]] CoilJob read(const Table& root, bool seeks_water_flow = false) const;

  // Has not converged if a simulation gave no result. Throws InputError.
  Rating rate(CoilJob& job);

  // Likewise for the rating of the coil that is found.
  Sizing size(CoilJob& job, const SizingGoal& goal);

  // Simulates for many ratings at once, which takes fewer flows than one after another.
  void prepare(std::vector<CoilJob> jobs);

 private:
  struct PlannedFlow {
    const CoilJob* job;
    double reynolds;
  };

  // `solve` works with the air side that a job has, and sets its Re. Gives why a simulation has no result, if
  // so.
  std::optional<Diagnostic> settle(std::vector<CoilJob>& jobs, const std::function<void(CoilJob&)>& solve);
  void adopt_runs(CoilJob& job) const;
  [[nodiscard]] std::vector<PlannedFlow> missing_flows(const std::vector<CoilJob>& jobs) const;
  std::optional<Diagnostic> simulate(const std::vector<PlannedFlow>& flows);
  SolvedCase solve_and_keep(const StudyCase& one);

  const CoilRequest& request_;
  Voice voice_;
  std::optional<CaseStore> store_;
  std::vector<Json> results_;
  std::map<std::string, Diagnostic> failures_;  // by the id of the case, so that none is tried twice
};

}  // namespace finflow
