#include "app/run/run_outputs.hpp"

#include "postproc/io/atomic_file.hpp"
#include "postproc/output/history_csv.hpp"
#include "postproc/output/vtk_fields.hpp"

namespace finflow::app {
namespace {

void write_fields(const ParallelSession& session, const std::filesystem::path& folder,
                  const postproc::Snapshot& snapshot) {
  session.together([&] { postproc::stage_field_piece(folder, session.rank(), snapshot); });
  std::vector<mesh::Box> pieces(static_cast<std::size_t>(session.ranks()));
  MPI_Gather(&snapshot.owned, sizeof(mesh::Box), MPI_BYTE, pieces.data(), sizeof(mesh::Box), MPI_BYTE, 0,
             ParallelSession::world());
  session.on_root([&] { postproc::publish_fields(folder, pieces); });
}

}  // namespace

void write_run_outputs(const ParallelSession& session, const std::filesystem::path& folder,
                       const postproc::Simulation& simulation, bool with_fields) {
  session.on_root([&] {
    postproc::write_file_atomically(folder / "history.csv", postproc::history_csv(simulation.result.history));
  });
  if (with_fields && simulation.snapshot) {
    write_fields(session, folder, *simulation.snapshot);
  } else {
    session.on_root([&] { postproc::remove_fields(folder); });
  }
}

}  // namespace finflow::app
