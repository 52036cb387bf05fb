#pragma once

#include <filesystem>
#include <vector>

#include "parallel/session.hpp"
#include "postproc/output/vtk_text.hpp"

namespace finflow {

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
