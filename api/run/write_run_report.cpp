#include "api/run/write_run_report.hpp"

#include "api/run/summary.hpp"
#include "base/io/atomic_file.hpp"
#include "postproc/report/run_report.hpp"

namespace finflow {

void write_run_report(const ParallelSession& session, const std::filesystem::path& folder,
                      const std::filesystem::path& case_file, const ResolvedCase& resolved,
                      const Simulation& simulation, const RunCost& cost) {
  const Result& result = simulation.result;
  RunReport report{.title = case_file.filename().string(),
                   .summary = run_summary(resolved, result, cost),
                   .inputs = check_summary(resolved, result.grid, cost.peak_memory_bytes),
                   .planes = {}};
  if (simulation.snapshot && has_answer(result.status)) {
    report.planes = gather_field_planes(session.world(), resolved.coil, *simulation.snapshot);
  }
  session.on_root(
      [&] { write_file_atomically(folder / "report.html", run_report_html(report, resolved.coil, result)); });
}

}  // namespace finflow
