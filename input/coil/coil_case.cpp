#include "input/coil/coil_case.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "input/case/case_reader.hpp"
#include "input/result/stored_run.hpp"
#include "input/source/correlation_source.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow {
namespace {

constexpr const char* cfd_option = "--with cfd";

// As the case has it: dry, and midway between the inlet and the tubes.
Fluid simulated_fluid(const RatingCase& rated) {
  return rated.air.properties({(rated.air.inlet.temperature + rated.tubes.temperature) / 2, 0});
}

// At one Re, j and f depend on the gas only through its Pr, and weakly through its conductivity beside the
// fin's.
bool are_like_gases(const Fluid& one, const Fluid& other) {
  return std::abs(std::log(one.prandtl() / other.prandtl())) < 0.03 &&
         std::abs(std::log(one.conductivity / other.conductivity)) < 0.1;
}

bool is_as_good(Json stored, Json wanted) {
  if (stored.value("accuracy", 1.0) <= wanted.value("accuracy", 0.0)) {
    stored.erase("accuracy");
    wanted.erase("accuracy");
  }
  for (const char* limit : {"max_iterations", "max_steps"}) {
    stored.erase(limit);
    wanted.erase(limit);
  }
  return stored == wanted;
}

}  // namespace

Document case_of_coil(const Table& root, const RatingCase& rated, double reynolds) {
  Document document = Document::parse("", cfd_option);
  const auto copy = [&](const char* key, const std::optional<Value>& value) {
    if (value) document.set(key, *value);
  };
  const auto set = [&](const char* key, const std::string& text) { document.set(key, text, cfd_option); };
  for (const char* table : {"surface", "fluid", "numerics"}) copy(table, root.find(table));
  if (rated.air.flue_gas) copy("flow.composition", root.table("air").find("composition"));
  if (root.table("surface").has("rows") || rated.coil.surface.cad || rated.coil.surface.rows > 1)
    set("surface.rows", std::to_string(rated.coil.surface.rows));
  set("flow.reynolds", fmt::format("{}", reynolds));
  set("flow.inlet_temperature", fmt::format("{} K", rated.air.inlet.temperature));
  set("flow.wall_temperature", fmt::format("{} K", rated.tubes.temperature));
  set("flow.pressure", fmt::format("{} Pa", rated.air.pressure));
  const Table numerics = root.table("numerics");
  if (!numerics.has("accuracy") && !numerics.has("resolution")) set("numerics.accuracy", "5 %");
  if (!numerics.has("time")) set("numerics.time", "auto");
  return document;
}

bool share_air_side(const RatingCase& one, const RatingCase& other) {
  return !mesh::first_difference(one.coil.surface, other.coil.surface) &&
         are_like_gases(simulated_fluid(one), simulated_fluid(other));
}

std::vector<SimulatedPoint> runs_for_coil(const std::vector<Json>& results, const Table& root,
                                          const RatingCase& rated) {
  const Json numerics = json_of(numerics_record(read_numerics(case_of_coil(root, rated, 1).root(), {})));
  const auto point_of = [&](const Json& result) -> std::optional<SimulatedPoint> {
    try {
      const Case run = read_result(result).resolved.coil;
      if (!is_as_good(result.at("case").at("numerics"), numerics) ||
          !are_like_gases(run.fluid, simulated_fluid(rated)))
        return std::nullopt;
      mesh::SurfaceDimensions surface = rated.coil.surface;
      surface.rows = run.surface.rows;
      return read_simulated_point(result, cfd_option, surface, {});
    } catch (const InputError&) {
      return std::nullopt;  // unfinished, or of another surface
    } catch (const Json::exception&) {
      return std::nullopt;
    }
  };
  std::vector<SimulatedPoint> points;
  for (const Json& result : results) {
    if (const auto point = point_of(result)) points.push_back(*point);
  }
  return points;
}

}  // namespace finflow
