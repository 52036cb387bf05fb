#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "parallel/session.hpp"
#include "postproc/output/vtk_fields.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// Collective. Replaces result.json, the history, the fields and the report of an earlier run, all or none.
// `result_text` counts on the root only. `write_report` is collective, and replaces its file atomically.
void write_run_outputs(const ParallelSession& session, const std::filesystem::path& folder,
                       const std::string& result_text, const Simulation& simulation,
                       const std::function<void()>& write_report);

// The frames of a transient run: series.pvd, which ParaView plays, and series/0/fields.pvtr and so on.
class FieldSeries {
 public:
  FieldSeries(const ParallelSession& session, std::filesystem::path folder)
      : session_(session), folder_(std::move(folder)) {}

  // Collective. `time` is simulated [s]. The first frame removes an earlier series, and the index only ever
  // lists whole frames.
  void add(const Snapshot& fields, double time);

 private:
  const ParallelSession& session_;
  std::filesystem::path folder_;
  std::vector<FieldFrame> frames_;
};

// Removes a folder's series, and no other file.
void remove_series(const std::filesystem::path& folder);

}  // namespace finflow
