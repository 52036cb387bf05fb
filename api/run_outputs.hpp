#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "api/answer.hpp"
#include "parallel/session.hpp"
#include "postproc/output/vtk_fields.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// The files of a run, beside its state. They replace those of an earlier run only once all are on the disk.
class RunOutputs {
 public:
  RunOutputs(const ParallelSession& session, std::filesystem::path folder)
      : session_(session), folder_(std::move(folder)) {}
  ~RunOutputs();  // removes what was not published
  RunOutputs(const RunOutputs&) = delete;
  RunOutputs& operator=(const RunOutputs&) = delete;

  // Collective. Adds to series.pvd, at a simulated time [s]. The run has no answer yet, so a failure waits
  // for write().
  void add_frame(const Snapshot& fields, double time);

  // Collective, as is `report_text`. The texts count on the root only. `grid_latex` may be empty.
  void write(const std::string& result_text, const std::string& grid_latex, const Simulation& simulation,
             const std::function<std::string()>& report_text, const Voice& voice);

 private:
  void stage_fields(const std::filesystem::path& folder, const Snapshot& snapshot,
                    const std::vector<WallFacet>& walls);

  const ParallelSession& session_;
  std::filesystem::path folder_;
  std::vector<std::pair<std::filesystem::path, std::vector<mesh::Box>>>
      staged_;  // on the root, with the boxes
  std::vector<FieldFrame> frames_;
  std::optional<Diagnostic> frame_failure_;
};

// For work that has failed or stopped with only so many `answers`, and is about to replace `main_file`, a
// result.json or a curve.json. If that has more, it moves to superseded/ with the files that belong to it.
void set_aside_better_results(const std::filesystem::path& main_file, std::size_t answers,
                              const Voice& voice);

}  // namespace finflow
