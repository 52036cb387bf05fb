#include "api/run/field_series.hpp"

#include <fmt/format.h>

#include "api/run/run_outputs.hpp"
#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_fields.hpp"

namespace finflow {
namespace {

constexpr const char* series_index_name = "series.pvd";

std::string frame_folder_name(std::size_t frame) { return fmt::format("series/{}", frame); }

}  // namespace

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
