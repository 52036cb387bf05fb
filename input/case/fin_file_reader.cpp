#include "input/case/fin_file_reader.hpp"

#include <fmt/format.h>

#include <map>
#include <mutex>
#include <nlohmann/json.hpp>

#include "input/case/stl_file.hpp"
#include "input/case/surface_reader.hpp"
#include "mesh/cad/cad_fin.hpp"
#include "mesh/surface/faults.hpp"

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

}  // namespace finflow
