#include "input/case/fin_file_reader.hpp"

#include <fmt/format.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkSTLReader.h>

#include <fstream>
#include <map>
#include <mutex>
#include <nlohmann/json.hpp>

#include "base/diagnostic/error.hpp"
#include "base/io/words.hpp"
#include "input/case/surface_reader.hpp"
#include "mesh/cad/cad_fin.hpp"
#include "mesh/surface/faults.hpp"
#include "postproc/output/vtk_errors.hpp"

namespace finflow {
namespace {

// What has been read, for as long as some case uses it. A refusal is kept too, until another file is refused.
struct FinFileCache {
  std::mutex lock;
  std::map<std::string, std::weak_ptr<const mesh::Solid>> solids;  // by the file's stamp
  std::map<std::string, std::weak_ptr<const mesh::CadFin>> fins;   // by that and the surface
  std::optional<std::pair<std::string, InputError>> refused;

  std::shared_ptr<const mesh::Solid> solid(const std::filesystem::path& file, const std::string& stamp) {
    if (auto known = solids[stamp].lock()) return known;
    if (refused && refused->first == stamp) throw InputError(refused->second);
    std::vector<mesh::FilePoint> corners = read_stl_corners(file);
    try {
      auto mended = std::make_shared<const mesh::Solid>(mesh::mended_solid(std::move(corners)));
      solids[stamp] = mended;
      return mended;
    } catch (const InputError& refusal) {
      refused.emplace(stamp, refusal);
      throw;
    }
  }
};

// Changes whenever the file does.
std::string file_stamp(const std::filesystem::path& file) {
  return fmt::format("{} {} {}", std::filesystem::canonical(file).string(), std::filesystem::file_size(file),
                     std::filesystem::last_write_time(file).time_since_epoch().count());
}

void complete_surface(const Table& table, const mesh::CadFin& fin, mesh::SurfaceDimensions& surface) {
  surface.words["fin_file_unit"] = fin.unit;
  surface.words["fin_file_digest"] = fin.digest;
  if (table.has("fin_thickness")) return;
  surface.fin_thickness = fin.thickness;
  if (surface.tube_shape == mesh::TubeShape::round && !table.has("collar_diameter"))
    surface.collar_diameter = surface.tube_diameter + 2 * fin.thickness;
}

[[noreturn]] void refuse_stl(Code code, Record details = {}) {
  throw InputError({.key = "surface.fin_file"}, std::move(code), std::move(details));
}

void refuse_too_many_triangles(std::uintmax_t count) {
  if (count > max_stl_triangles)
    refuse_stl("stl_too_many_triangles"_code, {{"count", count}, {"limit", max_stl_triangles}});
}

// VTK trusts the count in a binary file's header, and reads a file that was cut short without a word.
void check_stl_header(const std::filesystem::path& file) {
  constexpr std::size_t header_bytes = 84;
  constexpr std::size_t triangle_bytes = 50;
  constexpr std::size_t most_text_bytes = 400 * max_stl_triangles;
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

void read_fin_file(const Table& table, mesh::SurfaceDimensions& surface) {
  if (!table.has("fin_file")) table.fail("fin_file", "missing_fin_file"_code);
  const Value name = table.at("fin_file");
  const std::filesystem::path file = folder_of(name) / name.text();
  if (std::error_code unreadable; !std::filesystem::is_regular_file(file, unreadable))
    name.fail("no_such_fin_file"_code, {{"file", file.string()}});
  const std::string& unit_name =
      surface.words.try_emplace("fin_file_unit", mesh::file_units[0].name).first->second;
  const mesh::FileUnit unit = *std::ranges::find(mesh::file_units, unit_name, &mesh::FileUnit::name);

  static FinFileCache cache;
  const std::scoped_lock alone(cache.lock);
  std::erase_if(cache.fins, [](const auto& entry) { return entry.second.expired(); });
  const std::string stamp = file_stamp(file);
  auto& known = cache.fins[fmt::format("{} {} {}", stamp, table.has("collar_diameter"),
                                       json_of(surface_record(surface)).dump())];
  if (auto fin = known.lock()) {
    complete_surface(table, *fin, surface);
    surface.cad = std::move(fin);
    return;
  }
  mesh::CadFin fin = mesh::scaled_fin(cache.solid(file, stamp), unit, surface);
  complete_surface(table, fin, surface);
  if (const mesh::Fault fault = mesh::find_fault(surface)) throw InputError(*fault);
  mesh::fit_to_tubes(fin, surface);
  known = surface.cad = std::make_shared<const mesh::CadFin>(std::move(fin));
}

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
  std::vector<mesh::FilePoint> corners(3 * read.GetNumberOfPolys());
  for (vtkIdType n = 0; n < std::ssize(corners); ++n) {
    const double* point = read.GetPoint(n);
    corners[n] = {static_cast<float>(point[0]), static_cast<float>(point[1]), static_cast<float>(point[2])};
  }
  return corners;
}

}  // namespace finflow
