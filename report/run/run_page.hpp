#pragma once

#include <string>
#include <vector>

#include "input/result/stored_run.hpp"
#include "postproc/output/field_planes.hpp"
#include "report/page/page.hpp"
#include "simulation/simulate.hpp"

namespace finflow {

// The summary, and the first part of the report. `notes` are on how the case was read.
Page run_page(const SolvedCase& run, const std::string& title, const Diagnostics& notes,
              const Display& display);

// Either may be empty.
struct RunPlanes {
  std::vector<FieldPlanes> mean{};
  std::vector<FieldPlanes> instant{};  // of a transient run
};

// The rest of the report: pictures, charts and the case.
void add_run_details(Page& page, const SolvedCase& run, const RunPlanes& planes, const LocalData& local = {});

// What --check shows.
Page plan_page(const ResolvedCase& resolved, const Plan& plan, const Diagnostics& notes,
               const Display& display);

// "4 rows of staggered round tubes, with plain fins".
Text described_surface(const mesh::SurfaceDimensions& surface, bool with_rows = true);

// "120 x 40 x 8 = 38400 cells".
Text described_grid(const mesh::Counts& grid);

// "f (collar)", or "f (Darcy)" where there is no collar.
std::string friction_name(const mesh::SurfaceDimensions& surface);

}  // namespace finflow
