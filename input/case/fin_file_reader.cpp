#include "input/case/fin_file_reader.hpp"

#include <fmt/format.h>

#include <map>
#include <mutex>
#include <nlohmann/json.hpp>
#include <sstream>

#include "base/io/words.hpp"
#include "input/cad/cad_file.hpp"
#include "input/case/surface_reader.hpp"
#include "mesh/cad/fitting.hpp"

namespace finflow {

struct FinFile::Contents {
  Contents(std::string its_stamp, std::vector<mesh::FilePoint> corners, std::optional<std::string> unit)
      : stamp(std::move(its_stamp)),
        step_unit(std::move(unit)),
        drawing(mesh::mended_solid(std::move(corners))) {}

  std::string stamp;                     // changes whenever the file does
  std::optional<std::string> step_unit;  // nothing for STL
  mesh::Drawing drawing;
};

namespace {

// What has been read, for as long as some case uses it. A refusal is kept too, until another file is refused.
struct FinFileCache {
  struct Fitted {
    mesh::SurfaceDimensions surface;  // without its fin
    std::weak_ptr<const mesh::CadFin> fin;
  };
  std::mutex lock;
  std::map<std::string, std::weak_ptr<const FinFile::Contents>> files;  // by their stamp
  std::map<std::string, Fitted> surfaces;                               // by that and the keys
  std::optional<std::pair<std::string, InputError>> refused;
};

FinFileCache& fin_file_cache() {
  static FinFileCache cache;
  return cache;
}

std::shared_ptr<const FinFile::Contents> contents_of(const std::filesystem::path& file) {
  const std::string stamp =
      fmt::format("{} {} {}", std::filesystem::canonical(file).string(), std::filesystem::file_size(file),
                  std::filesystem::last_write_time(file).time_since_epoch().count());
  FinFileCache& cache = fin_file_cache();
  const std::scoped_lock alone(cache.lock);
  if (auto known = cache.files[stamp].lock()) return known;
  if (cache.refused && cache.refused->first == stamp) throw InputError(cache.refused->second);
  const bool is_step = is_step_file(file);
  StepCorners read = is_step ? read_step_corners(file) : StepCorners{read_stl_corners(file), ""};
  try {
    auto contents = std::make_shared<const FinFile::Contents>(
        stamp, std::move(read.corners), is_step ? std::optional(read.unit) : std::nullopt);
    cache.files[stamp] = contents;
    return contents;
  } catch (const InputError& refusal) {
    cache.refused.emplace(stamp, refusal);
    throw;
  }
}

// "-z", or three numbers.
mesh::Point read_direction(const Value& value) {
  std::string text = lower_case(trimmed(value.text()));
  mesh::Point direction{};
  for (const mesh::Axis axis : mesh::all_axes) {
    const std::string name(1, "xyz"[axis]);
    direction[axis] = text == name || text == "+" + name ? 1 : text == "-" + name ? -1 : 0;
  }
  if (mesh::norm(direction) > 0) return direction;
  std::ranges::replace(text, ',', ' ');
  std::istringstream numbers(text);
  numbers.imbue(std::locale::classic());
  numbers >> direction[0] >> direction[1] >> direction[2];
  if (!numbers || !numbers.eof() || !std::isnormal(mesh::norm(direction)))
    value.fail("not_a_direction"_code, {{"given", value.text()}});
  return mesh::unit(direction);
}

}  // namespace

FinFile::FinFile(const Table& table) : table_(table) {
  if (!table.has("fin_file")) table.fail("fin_file", "missing_fin_file"_code);
  const Value name = table.at("fin_file");
  const std::filesystem::path file = folder_of(name) / name.text();
  if (std::error_code unreadable; !std::filesystem::is_regular_file(file, unreadable))
    name.fail("no_such_fin_file"_code, {{"file", file.string()}});
  contents_ = contents_of(file);
}

mesh::TubeShape FinFile::tube_shape(std::optional<mesh::TubeShape> typed) const {
  using enum mesh::TubeShape;
  const mesh::Drawing& drawing = contents_->drawing;
  if (typed == round || typed == elliptical) return *typed;
  if (!typed && (table_.has("tube_diameter") || table_.has("collar_diameter"))) return round;
  const bool has_discs = drawing.tubes && drawing.tubes->disc_diameter > 0;
  if (table_.has("fin_height") && !has_discs) return flat;
  if (drawing.tubes) return typed ? oblong : drawing.tubes->outside.shape;
  if (!typed && !drawing.channel && !table_.has("tube_depth") && !table_.has("tube_thickness")) return round;
  return table_.has("transverse_pitch") ? oblong : flat;
}

mesh::SurfaceDimensions FinFile::completed(const mesh::SurfaceDimensions& typed) const {
  mesh::GivenSurface given{.surface = typed, .has_layout = table_.has("layout")};
  const std::string unit = typed.word("fin_file_unit");
  if (const auto& own = contents_->step_unit) {
    if (!unit.empty() && !own->empty() && unit != *own)
      table_.fail("fin_file_unit", "cad_dimension_contradicted"_code, {{"in_file", *own}, {"given", unit}});
    given.unit_is = mesh::GivenSurface::Unit::known;
  } else if (!unit.empty()) {
    given.unit = *std::ranges::find(mesh::file_units, unit, &mesh::FileUnit::name);
    given.unit_is = mesh::GivenSurface::Unit::typed;
  }
  if (const auto flow = table_.find("flow_direction")) given.flow = read_direction(*flow);
  if (typed.tube_shape == mesh::TubeShape::round &&
      table_.at_most_one_of({"fin_diameter", "fin_height"}) == "fin_height")
    given.disc_height = table_.at("fin_height").positive(Quantity::length);

  FinFileCache& cache = fin_file_cache();
  const std::scoped_lock alone(cache.lock);
  std::erase_if(cache.surfaces, [](const auto& entry) { return entry.second.fin.expired(); });
  auto& known = cache.surfaces[fmt::format("{} {} {} {}", contents_->stamp, given.has_layout,
                                           given.disc_height, json_of(surface_record(typed)).dump())];
  std::shared_ptr<const mesh::CadFin> fin = known.fin.lock();
  if (!fin) {
    known.surface = mesh::fitted_surface({contents_, &contents_->drawing}, given);
    known.fin = fin = std::move(known.surface.cad);
    if (const auto& own = contents_->step_unit; own && !own->empty())
      known.surface.words["fin_file_unit"] = *own;
  }
  mesh::SurfaceDimensions surface = known.surface;
  surface.cad = std::move(fin);
  return surface;
}

}  // namespace finflow
