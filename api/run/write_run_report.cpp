#include "api/run/write_run_report.hpp"

#include <nlohmann/json.hpp>
#include "report/run/case_facts.hpp"
#include "report/run/summary.hpp"
#include "base/io/atomic_file.hpp"
#include "report/run/run_report.hpp"

namespace finflow {

void write_run_report(const ParallelSession& session, const std::filesystem::path& folder,
                      const std::filesystem::path& case_file, const ResolvedCase& resolved,
                      const Simulation& simulation, const RunCost& cost, const Display& display) {
  const Result& result = simulation.result;
  RunReport report{case_file.stem().string(),
                   display,
                   case_facts(case_json(resolved), display),
                   {"Computation",
                    {{"Grid", grid_text(result.grid)},
                     {"Iterations on it", std::to_string(result.iterations)},
                     {"Time", readable_number(cost.wall_seconds, 3) + " s"},
                     {"Memory", memory_text(cost.peak_memory_bytes)}}}};
  if (simulation.snapshot && has_answer(result.status)) {
    report.planes = gather_field_planes(session.world(), resolved.coil, *simulation.snapshot);
    if (simulation.instant)
      report.instant = gather_field_planes(session.world(), resolved.coil, *simulation.instant);
  }
  session.on_root(
      [&] { write_file_atomically(folder / "report.html", run_report_html(report, resolved.coil, result)); });
}

}  // namespace finflow
