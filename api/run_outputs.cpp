#include "api/run_outputs.hpp"

#include <fmt/format.h>
#include <fnmatch.h>

#include <algorithm>
#include <fstream>
#include <nlohmann/json.hpp>

#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_fields.hpp"
#include "report/run/result_json.hpp"
#include "report/table/rows.hpp"

namespace finflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* series_index_name = "series.pvd";

std::string frame_folder_name(std::size_t frame) { return fmt::format("series/{}", frame); }

// Removes the frames from `first` on, and no other file.
void remove_frames(const fs::path& folder, std::size_t first) {
  std::error_code not_empty;
  for (std::size_t frame = first; fs::is_directory(folder / frame_folder_name(frame)); ++frame) {
    remove_fields(folder / frame_folder_name(frame));
    fs::remove(folder / frame_folder_name(frame), not_empty);
  }
  fs::remove(folder / "series", not_empty);
}

// One for a run that has an answer, and for each such point of a curve.
std::size_t stored_answers(const fs::path& file) try {
  const Json json = Json::parse(std::ifstream(file));
  return std::ranges::count_if(json.value("points", Json::array({json})), [](const Json& result) {
    return has_answer(status_named(result.at("status")).value_or(Status::failed));
  });
} catch (const Json::exception&) {
  return 0;
}

// The files that go with `main_file`. It comes last, so it is never without them.
std::vector<fs::path> files_with(const fs::path& main_file) {
  const char* names = main_file.stem() == "curve"
                          ? "@(report.html|curve.csv|curve-us.csv|curve.svg)"
                          : "@(report.html|history.csv|profile.csv|grid-study.tex|fields.pvtr|"
                            "fields_+([0-9]).vtr|fields_*.vtp|series|series.pvd)";
  std::vector<fs::path> files;
  for (const fs::path& file : fs::directory_iterator(main_file.parent_path())) {
    if (fnmatch(names, file.filename().c_str(), FNM_EXTMATCH) == 0) files.push_back(file);
  }
  files.push_back(main_file);
  return files;
}

}  // namespace

void set_aside_better_results(const fs::path& main_file, std::size_t answers, const Voice& voice) {
  const fs::path aside = main_file.parent_path() / "superseded";
  const std::size_t earlier = stored_answers(main_file);
  const std::size_t kept = stored_answers(aside / main_file.filename());
  if (earlier <= answers || earlier < kept) return;
  fs::create_directory(aside);
  if (kept > 0) {
    for (const fs::path& file : files_with(aside / main_file.filename())) fs::remove_all(file);
  }
  for (const fs::path& file : files_with(main_file)) fs::rename(file, aside / file.filename());
  voice.note({"results_set_aside"_code, {{"folder", aside.string()}}});
}

RunOutputs::~RunOutputs() {
  std::error_code not_empty;
  for (const auto& [folder, pieces] : staged_) {
    discard_staged_fields(folder, pieces.size());
    if (folder == folder_) continue;
    fs::remove(folder, not_empty);
    fs::remove(folder.parent_path(), not_empty);
  }
}

void RunOutputs::stage_fields(const fs::path& folder, const Snapshot& snapshot,
                              const std::vector<WallFacet>& walls) {
  session_.on_root([&] {
    staged_.emplace_back(folder, std::vector<mesh::Box>(static_cast<std::size_t>(session_.ranks())));
    fs::create_directories(folder);
  });
  session_.together([&] { stage_field_piece(folder, session_.rank(), snapshot); });
  MPI_Gather(&snapshot.owned, sizeof(mesh::Box), MPI_BYTE,
             session_.is_root() ? staged_.back().second.data() : nullptr, sizeof(mesh::Box), MPI_BYTE, 0,
             session_.world());
  const FinSurface fin = gather_fin_surface(session_.world(), snapshot);
  session_.on_root([&] {
    stage_fin_surface(folder, fin);
    stage_walls(folder, walls);
    stage_field_index(folder, staged_.back().second);
  });
}

void RunOutputs::add_frame(const Snapshot& fields, double time) {
  if (frame_failure_) return;
  const std::string name = frame_folder_name(frames_.size());
  try {
    stage_fields(folder_ / name, fields, {});
    frames_.push_back({time, name + "/fields.pvtr"});
  } catch (const SharedFailure& failure) {
    frame_failure_ = failure.diagnostic;
  }
}

void RunOutputs::write(const std::string& result_text, const std::string& grid_latex,
                       const Simulation& simulation, const std::function<std::string()>& report_text,
                       const Voice& voice) {
  StagedFiles staged;
  const std::vector<ProfilePoint>& profile = simulation.local.profile;
  session_.on_root([&] {
    staged.add_main(folder_ / "result.json", result_text);
    staged.add(folder_ / "history.csv", table_csv(history_rows(simulation.result.history)));
    if (!profile.empty()) staged.add(folder_ / "profile.csv", table_csv(profile_rows(profile)));
    if (!grid_latex.empty()) staged.add(folder_ / "grid-study.tex", grid_latex);
  });
  if (frame_failure_) throw SharedFailure(*frame_failure_);
  if (simulation.snapshot) stage_fields(folder_, *simulation.snapshot, simulation.local.walls);
  const std::string report = report_text();
  session_.on_root([&] {
    staged.add(folder_ / "report.html", report);
    if (!frames_.empty()) staged.add(folder_ / series_index_name, vtk_series_text(frames_));
    if (!has_answer(simulation.result.status)) set_aside_better_results(folder_ / "result.json", 0, voice);
    if (fs::remove(folder_ / series_index_name)) remove_frames(folder_, frames_.size());
    if (!simulation.snapshot) remove_fields(folder_);
    if (profile.empty()) fs::remove(folder_ / "profile.csv");
    if (grid_latex.empty()) fs::remove(folder_ / "grid-study.tex");
    for (const auto& [folder, pieces] : staged_) publish_fields(folder, pieces);
    staged_.clear();
    staged.publish();
  });
}

}  // namespace finflow
