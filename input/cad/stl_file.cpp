#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <memory>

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

constexpr std::size_t header_bytes = 84;
constexpr std::size_t triangle_bytes = 50;

struct StlSpelling {
  std::uint32_t binary_triangles = 0;  // zero for text
  bool is_strict = false;              // so that every version of VTK reads it
};

// VTK trusts the count in a binary file's header, and reads a file that was cut short without a word.
StlSpelling check_stl_header(const std::filesystem::path& file) {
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
    return {.is_strict = start.starts_with("solid")};
  }
  std::uintmax_t count = 0;
  for (std::size_t byte = header_bytes; byte-- > header_bytes - 4;)
    count = count << 8U | static_cast<unsigned char>(start[byte]);
  const std::uintmax_t held = (size - header_bytes) / triangle_bytes;
  if (count > held)
    refuse_stl("stl_cut_short"_code, {{"file", file.string()}, {"counted", count}, {"held", held}});
  if (held == 0) refuse_stl("stl_without_triangles"_code);
  refuse_too_many_triangles(held);
  return {static_cast<std::uint32_t>(held), size == header_bytes + count * triangle_bytes};
}

struct CloseFile {
  void operator()(std::FILE* file) const { static_cast<void>(std::fclose(file)); }
};
using NamelessFile = std::unique_ptr<std::FILE, CloseFile>;

// Text in small letters and without leading blanks, or a binary file with its true count and nothing after
// it.
NamelessFile strict_copy(const std::filesystem::path& file, std::uint32_t binary_triangles) {
  NamelessFile copy(std::tmpfile());
  const auto fail = [&] { refuse_stl("stl_not_copied"_code, {{"reason", std::strerror(errno)}}); };
  const auto put = [&](const std::string& bytes) {
    if (!copy || std::fwrite(bytes.data(), 1, bytes.size(), copy.get()) != bytes.size()) fail();
  };
  std::ifstream stream(file, std::ios::binary);
  std::uintmax_t left = UINTMAX_MAX;
  if (binary_triangles > 0) {
    std::string header(header_bytes - 4, '\0');
    for (const unsigned shift : {0U, 8U, 16U, 24U}) header += static_cast<char>(binary_triangles >> shift);
    put(header);
    stream.seekg(header_bytes);
    left = binary_triangles * triangle_bytes;
  } else {
    stream >> std::ws;
  }
  for (std::string part; left > 0 && stream; left -= part.size()) {
    part.resize(std::min<std::uintmax_t>(left, 1U << 20U));
    part.resize(stream.read(part.data(), std::ssize(part)).gcount());
    put(binary_triangles > 0 ? part : lower_case(part));
  }
  if (!copy || std::fflush(copy.get()) != 0) fail();
  return copy;
}

}  // namespace

std::vector<mesh::FilePoint> read_stl_corners(const std::filesystem::path& file) {
  const StlSpelling spelling = check_stl_header(file);
  const NamelessFile copy = spelling.is_strict ? nullptr : strict_copy(file, spelling.binary_triangles);
  const std::string name = copy ? "/proc/self/fd/" + std::to_string(fileno(copy.get())) : file.string();
  const vtkNew<vtkSTLReader> reader;
  const VtkErrors errors(*reader);
  reader->SetFileName(name.c_str());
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
