#include "api/run/run_outputs.hpp"

#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_fields.hpp"
#include "report/run/history_csv.hpp"

namespace finflow {

std::vector<mesh::Box> stage_fields(const ParallelSession& session, const std::filesystem::path& folder,
                                    const Snapshot& snapshot) {
  session.together([&] { stage_field_piece(folder, session.rank(), snapshot); });
  std::vector<mesh::Box> pieces(static_cast<std::size_t>(session.ranks()));
  MPI_Gather(&snapshot.owned, sizeof(mesh::Box), MPI_BYTE, pieces.data(), sizeof(mesh::Box), MPI_BYTE, 0,
             session.world());
  const FinSurface fin = gather_fin_surface(session.world(), snapshot);
  session.on_root([&] {
    stage_fin_surface(folder, fin);
    stage_field_index(folder, pieces);
  });
  return pieces;
}

void write_run_outputs(const ParallelSession& session, const std::filesystem::path& folder,
                       const std::string& result_text, const Simulation& simulation,
                       const std::function<void()>& write_report) {
  StagedFiles staged;
  std::vector<mesh::Box> pieces;
  try {
    session.on_root([&] {
      staged.add_main(folder / "result.json", result_text);
      staged.add(folder / "history.csv", history_csv(simulation.result.history));
    });
    if (simulation.snapshot) {
      pieces = stage_fields(session, folder, *simulation.snapshot);
    }
    write_report();  // the last step that needs room on the disk
  } catch (const std::exception&) {
    if (session.is_root()) {
      discard_staged_fields(folder, static_cast<std::size_t>(session.ranks()));
    }
    throw;
  }
  session.on_root([&] {
    if (pieces.empty()) {
      remove_fields(folder);
    } else {
      publish_fields(folder, pieces);
    }
    staged.publish();
  });
}

}  // namespace finflow
