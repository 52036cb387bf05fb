#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>

#include <fstream>

#include "base/io/words.hpp"
#include "input/cad/cad_file.hpp"
#include "postproc/output/vtk_errors.hpp"

namespace finflow {
namespace {

[[noreturn]] void refuse_stl(Code code, Record details = {}) {
  throw InputError(mesh::fin_file_key(), std::move(code), std::move(details));
}

void refuse_too_many_triangles(std::uintmax_t count) {
  if (count > max_cad_triangles)
    refuse_stl("stl_too_many_triangles"_code, {{"count", count}, {"limit", max_cad_triangles}});
}

// VTK trusts the count in a binary file's header, and reads a file that was cut short without a word.
void check_stl_header(const std::filesystem::path& file) {
  constexpr std::size_t header_bytes = 84;
  constexpr std::size_t triangle_bytes = 50;
  constexpr std::size_t most_text_bytes = 400 * max_cad_triangles;
  constexpr std::size_t longest_last_line = 400;
  constexpr std::size_t gigabyte = 1'000'000'000;
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse_stl("stl_unreadable"_code, {{"file", file.string()}});
  std::string start(256, ' ');
  stream.read(start.data(), std::ssize(start));
  const std::uintmax_t size = std::filesystem::file_size(file);
  if (start.find('\0') == std::string::npos || size < header_bytes) {
    if (!lower_case(trimmed(start)).starts_with("solid"))
      refuse_stl("not_an_stl_file"_code, {{"file", file.string()}});
    if (size > most_text_bytes)
      refuse_stl("stl_text_too_large"_code, {{"gigabytes", most_text_bytes / gigabyte}});
    std::string end(std::min<std::uintmax_t>(size, longest_last_line), ' ');
    stream.clear();
    stream.seekg(-std::ssize(end), std::ios::end).read(end.data(), std::ssize(end));
    if (lower_case(end).find("endsolid") == std::string::npos)
      refuse_stl("stl_text_cut_short"_code, {{"file", file.string()}});
    return;
  }
  std::uintmax_t count = 0;
  for (std::size_t byte = header_bytes; byte-- > header_bytes - 4;)
    count = count << 8U | static_cast<unsigned char>(start[byte]);
  const std::uintmax_t held = (size - header_bytes) / triangle_bytes;
  if (count > held)
    refuse_stl("stl_cut_short"_code, {{"file", file.string()}, {"counted", count}, {"held", held}});
  if (held == 0) refuse_stl("stl_without_triangles"_code);
  refuse_too_many_triangles(held);
}

}  // namespace

std::vector<mesh::FilePoint> read_stl_corners(const std::filesystem::path& file) {
  check_stl_header(file);
  const vtkNew<vtkSTLReader> reader;
  const VtkErrors errors(*reader);
  reader->SetFileName(file.c_str());
  reader->MergingOff();  // its search for equal points is slow in a thin sheet
  reader->Update();
  if (!errors.first().empty())
    refuse_stl("stl_invalid"_code, {{"file", file.string()}, {"reason", errors.first()}});
  vtkPolyData& read = *reader->GetOutput();
  refuse_too_many_triangles(read.GetNumberOfPolys());
  if (read.GetNumberOfPolys() == 0) refuse_stl("stl_without_triangles"_code);
  std::vector<mesh::FilePoint> corners(3 * read.GetNumberOfPolys());
  for (vtkIdType n = 0; n < std::ssize(corners); ++n) {
    const double* point = read.GetPoint(n);
    corners[n] = {static_cast<float>(point[0]), static_cast<float>(point[1]), static_cast<float>(point[2])};
  }
  return corners;
}

}  // namespace finflow
