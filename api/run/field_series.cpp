#include "api/run/field_series.hpp"

#include <fmt/format.h>

#include "api/run/run_outputs.hpp"
#include "base/io/atomic_file.hpp"
#include "postproc/output/vtk_fields.hpp"

namespace finflow {
namespace {

constexpr const char* series_index_name = "series.pvd";

std::string frame_folder_name(int frame) { return fmt::format("series/{}", frame); }

}  // namespace

void FieldSeries::add(const Snapshot& fields, double time) {
  const std::filesystem::path frame = folder_ / frame_folder_name(frames_);
  session_.on_root([&] {
    if (frames_ == 0) remove_series(folder_);
    std::filesystem::create_directories(frame);
  });
  const std::vector<mesh::Box> pieces = stage_fields(session_, frame, fields);
  entries_ += fmt::format("    <DataSet timestep=\"{:.9g}\" file=\"{}/fields.pvtr\"/>\n", time,
                          frame_folder_name(frames_++));
  session_.on_root([&] {
    publish_fields(frame, pieces);
    write_file_atomically(
        folder_ / series_index_name,
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n  <Collection>\n" +
            entries_ + "  </Collection>\n</VTKFile>\n");
  });
}

void remove_series(const std::filesystem::path& folder) {
  if (!std::filesystem::remove(folder / series_index_name)) return;
  std::error_code not_empty;
  for (int frame = 0; std::filesystem::is_directory(folder / frame_folder_name(frame)); ++frame) {
    remove_fields(folder / frame_folder_name(frame));
    std::filesystem::remove(folder / frame_folder_name(frame), not_empty);
  }
  std::filesystem::remove(folder / "series", not_empty);
}

}  // namespace finflow
