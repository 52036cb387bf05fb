#include "api/run_outputs.hpp"

#include <fmt/format.h>

#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_fields.hpp"
#include "report/run/result_json.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

// Collective. Writes the fields under temporary names, and gives the root every rank's box.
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

constexpr const char* series_index_name = "series.pvd";

std::string frame_folder_name(std::size_t frame) { return fmt::format("series/{}", frame); }

}  // namespace

void write_run_outputs(const ParallelSession& session, const std::filesystem::path& folder,
                       const std::string& result_text, const Simulation& simulation,
                       const std::function<void()>& write_report) {
  StagedFiles staged;
  std::vector<mesh::Box> pieces;
  try {
    session.on_root([&] {
      staged.add_main(folder / "result.json", result_text);
      staged.add(folder / "history.csv", table_csv(history_rows(simulation.result.history)));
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

void FieldSeries::add(const Snapshot& fields, double time) {
  const std::filesystem::path frame = folder_ / frame_folder_name(frames_.size());
  session_.on_root([&] {
    if (frames_.empty()) remove_series(folder_);
    std::filesystem::create_directories(frame);
  });
  const std::vector<mesh::Box> pieces = stage_fields(session_, frame, fields);
  frames_.push_back({time, frame_folder_name(frames_.size()) + "/fields.pvtr"});
  session_.on_root([&] {
    publish_fields(frame, pieces);
    write_file_atomically(folder_ / series_index_name, vtk_series_text(frames_));
  });
}

void remove_series(const std::filesystem::path& folder) {
  if (!std::filesystem::remove(folder / series_index_name)) return;
  std::error_code not_empty;
  for (std::size_t frame = 0; std::filesystem::is_directory(folder / frame_folder_name(frame)); ++frame) {
    remove_fields(folder / frame_folder_name(frame));
    std::filesystem::remove(folder / frame_folder_name(frame), not_empty);
  }
  std::filesystem::remove(folder / "series", not_empty);
}

}  // namespace finflow
