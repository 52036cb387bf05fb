#include "input/source/correlation_source.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/io/text_file.hpp"
#include "base/io/words.hpp"
#include "correlations/catalogue.hpp"
#include "correlations/sources/sources.hpp"
#include "input/case/case_reader.hpp"
#include "input/coil/coil_reader.hpp"
#include "input/result/stored_run.hpp"
#include "input/source/correlation_file.hpp"
#include "input/source/uncoded_warnings.hpp"
#include "rating/coil/streams.hpp"

namespace finflow {
namespace {

constexpr std::size_t max_air_side_file_bytes = 16 * mebibyte;

// The points that serve this surface. If none does, the last one's refusal is thrown.
std::vector<SimulatedPoint> read_curve_points(const Json& curve, const std::string& file,
                                              const mesh::SurfaceDimensions& surface, const Place& place) {
  std::vector<SimulatedPoint> points;
  Diagnostic refusal{"curve_without_runs"_code, {}, place};
  for (const Json& result : curve.at("points")) {
    try {
      if (result.contains("case")) points.push_back(read_simulated_point(result, file, surface, place));
    } catch (const InputError& error) {
      refusal = error.diagnostic;
    }
  }
  if (points.empty()) throw InputError(refusal);
  const std::string key = lower_case(curve.at("varied").get<std::string>());
  if (points.size() > 1 && !key.ends_with("face_velocity") && !key.ends_with("reynolds"))
    throw InputError(place, "curve_not_of_flow"_code, {{"varied", key}});
  return points;
}

// A run, a curve, or the correlation of a sweep or a fit. That has a .tex beside it, whatever its name.
std::filesystem::path source_in_folder(const std::filesystem::path& folder, const Place& place) {
  std::error_code unreadable;
  const auto holds = [&](const char* name) { return std::filesystem::exists(folder / name, unreadable); };
  if (holds("result.json") && holds("curve.json"))
    throw InputError(place, "folder_with_run_and_curve"_code, {{"folder", folder.string()}});
  for (const char* usual : {"result.json", "curve.json", "correlation.json"}) {
    if (holds(usual)) return folder / usual;
  }
  std::vector<std::string> fits;
  for (std::filesystem::path file : std::filesystem::directory_iterator(folder, unreadable)) {
    if (file.extension() == ".tex" && std::filesystem::exists(file.replace_extension(".json"), unreadable))
      fits.push_back(file.string());
  }
  if (fits.size() == 1) return fits.front();
  std::ranges::sort(fits);
  if (!fits.empty())
    throw InputError(place, "folder_with_several_fits"_code,
                     {{"folder", folder.string()}, {"fits", alternatives(fits)}});
  throw InputError(place, "folder_without_source"_code,
                   {{"folder", folder.string()}, {"has_cases", holds("cases")}});
}

}  // namespace

SimulatedPoint read_simulated_point(const Json& json, const std::string& file,
                                    const mesh::SurfaceDimensions& surface, const Place& place) {
  if (const int version = json.at("format_version").get<int>(); version > result_format_version) {
    throw InputError({.file = file, .key = "format_version"}, "newer_format"_code,
                     {{"version", version}, {"newest", result_format_version}});
  }
  const SolvedCase run = read_result(json);
  const Case& coil = run.resolved.coil;
  const Result& result = run.result;
  const Performance& figures = result.performance;
  if (!has_answer(result.status))
    throw InputError(place, "source_run_unfinished"_code,
                     {{"file", file}, {"status", status_name(result.status)}});
  SimulatedPoint point{.surface = coil.surface,
                       .flow = {.re = run.resolved.reynolds, .prandtl = coil.fluid.prandtl()},
                       .j = figures.j,
                       .f_fanning = figures.f_fanning * (figures.dp_total / figures.dp_core),
                       .unsteady = result.status == Status::unsteady,
                       .doubts = {with_known_codes(result.warnings)},
                       .error_basis = "run_without_grid_study"_code};
  if (figures.outlet_backflow > notable_backflow &&
      !has_code(point.doubts.warnings, "wake_reaches_outlet"_code))
    point.doubts.warnings.emplace_back("wake_reaches_outlet"_code);
  // The swing of an unsteady run, or the error of a time average, leaves out that of the grid.
  if (point.unsteady) {
    point.error_basis = "run_was_unsteady"_code;
  } else if (result.grid_study) {
    const RelativeErrors errors = relative_errors(result);
    point.error_basis = "by_grid_study"_code;
    if (!std::isnan(errors.heat)) point.doubts.j_error = errors.heat;
    if (!std::isnan(errors.friction)) point.doubts.f_error = errors.friction;
  }
  if (coil.numerics.variable_properties)
    point.temperatures = {coil.inlet_temperature, coil.wall_temperature, figures.outlet_temperature};
  require_usable(point, file, surface, place);
  return point;
}

const std::vector<SurfaceCorrelation>& catalogue() {
  static const std::vector<SurfaceCorrelation> all = [] {
    const char* large_tubes =
#include "large_tubes.inc"
        ;
    std::vector<SurfaceCorrelation> list = published_correlations();
    list.push_back(large_tubes_law());
    list.push_back(steady_large_tubes_law(parse_correlation(large_tubes, "finflow-large-tubes-steady")));
    return list;
  }();
  return all;
}

const SurfaceCorrelation& named_correlation(const std::string& name, const Place& place) {
  std::vector<std::string> names;
  for (const SurfaceCorrelation& known : catalogue()) {
    if (known.name == lower_case(name)) return known;
    names.push_back(known.name);
  }
  throw InputError(place, "unknown_correlation"_code,
                   {{"given", name}, {"nearest", nearest_word(name, names)}});
}

SurfaceCorrelation load_air_side(const std::string& name_or_file, const std::filesystem::path& folder,
                                 const mesh::SurfaceDimensions& surface, const Place& place) {
  std::filesystem::path path = folder / name_or_file;
  std::error_code unreadable;
  if (find_published(name_or_file) != nullptr || !std::filesystem::exists(path, unreadable)) {
    const SurfaceCorrelation& law = named_correlation(name_or_file, place);
    if (applies_to(law, surface)) return law;
    throw InputError(place, "correlation_of_another_surface"_code,
                     {{"correlation", law.name},
                      {"hydrophilic", law.hydrophilic == true},
                      {"uncoated", law.hydrophilic == false},
                      {"type", law.fins},
                      {"tube_shape", mesh::tube_shape_name(law.tubes)}});
  }
  if (std::filesystem::is_directory(path, unreadable)) path = source_in_folder(path, place);
  const std::string file = path.string();
  const std::string text = read_text_file(path, max_air_side_file_bytes);
  require_json_within_limits(text, file);
  const Json json = Json::parse(text, nullptr, false);
  if (!json.contains("case") && !json.contains("varied"))
    return fitted_air_side(parse_correlation(text, file), surface, place);
  try {
    return simulated_air_side(json.contains("case")
                                  ? std::vector{read_simulated_point(json, file, surface, place)}
                                  : read_curve_points(json, file, surface, place),
                              file, surface);
  } catch (const Json::exception& error) {
    throw InputError({file}, "source_run_damaged"_code, {{"cause", diagnostic_of(error)}});
  }
}

CorrelatedCase read_correlated_case(const InputFile& input) {
  const std::string name = name_of(input).string();
  if (load_document(input).root().has("coil")) {
    const CoilFile file = load_coil_file(input);
    const RatingCase rated = read_rating_case(file.root);
    return {{rated.coil.surface, inlet_streams(rated).point}, false, name, file.notes_after_reading("rate")};
  }
  const Document document = load_case_document(input);
  const ResolvedCase resolved = read_case(document);
  const Case& coil = resolved.coil;
  const AirSidePoint point{
      .re = resolved.reynolds, .prandtl = coil.fluid.prandtl(), .conductivity = coil.fluid.conductivity};
  return {{coil.surface, point}, coil.surface.periodic, name, unit_readings(document.root())};
}

std::vector<SurfaceCorrelation> correlations_for(const CorrelatedCase& given,
                                                 const std::vector<std::string>& with) {
  const Symbols& at = given.at;
  std::vector<SurfaceCorrelation> chosen;
  chosen.reserve(with.size());
  for (const std::string& source : with) chosen.push_back(load_air_side(source, {}, at.surface, {"--with"}));
  for (const SurfaceCorrelation& law : catalogue()) {
    const bool wanted = law.wetness != Wetness::frosted || at.point.frost;
    if (with.empty() && wanted && applies_to(law, at.surface)) chosen.push_back(law);
  }
  if (chosen.empty()) {
    const char* key = at.surface.tube_shape == mesh::TubeShape::round ? "surface.type" : "surface.tube_shape";
    throw InputError({.file = given.file, .key = key}, "nothing_to_correlate_with"_code,
                     {{"type", at.surface.type}});
  }
  for (SurfaceCorrelation& law : chosen) {
    if (given.periodic)
      law.doubts.warnings.push_back(
          {"periodic_taken_as_rows"_code, {{"rows", at.surface.rows}}, {.key = "surface.rows"}});
  }
  return chosen;
}

void require_values(const SurfaceCorrelation& law, const Symbols& at) {
  const Place place{.file = "--with", .key = law.name};
  if (law.wetness == Wetness::frosted && !at.point.frost) throw InputError(place, "frost_not_given"_code);
  const Prediction prediction = predict(law, at.surface, at.point);
  if ((law.j && !prediction.j) || (law.f_fanning && !prediction.f_fanning))
    throw InputError(place, "named_correlation_without_value"_code, {{"causes", prediction.warnings}});
}

}  // namespace finflow
