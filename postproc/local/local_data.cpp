#include "postproc/local/local_data.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "mesh/surface/areas.hpp"
#include "postproc/local/drag.hpp"

namespace finflow {
namespace {

using enum mesh::Axis;

std::vector<WallFacet> on_first_rank(const std::vector<WallFacet>& own, MPI_Comm ranks) {
  int count = 0;
  MPI_Comm_size(ranks, &count);
  std::vector<int> sizes(count);  // stay zero on the other ranks
  const auto size = static_cast<int>(own.size());
  MPI_Gather(&size, 1, MPI_INT, sizes.data(), 1, MPI_INT, 0, ranks);
  std::vector<int> firsts(count);
  std::exclusive_scan(sizes.begin(), sizes.end(), firsts.begin(), 0);
  std::vector<WallFacet> all(firsts.back() + sizes.back());
  MPI_Datatype facet = MPI_DATATYPE_NULL;
  MPI_Type_contiguous(sizeof(WallFacet), MPI_BYTE, &facet);
  MPI_Type_commit(&facet);
  MPI_Gatherv(own.data(), size, facet, all.data(), sizes.data(), firsts.data(), facet, 0, ranks);
  MPI_Type_free(&facet);
  return all;
}

// A formed fin fills cells in steps, and its loads gather at each. So does the friction on a tube, in the
// slivers that the grid cuts from it. The facets pass them to their corners and take them back by area, which
// keeps the sums.
void smooth_loads(std::vector<WallFacet>& walls, bool of_fins) {
  constexpr int passes = 4;
  std::map<std::array<float, 3>, std::size_t> numbers;
  std::vector<std::pair<WallFacet*, std::size_t>> corners;
  for (WallFacet& facet : walls) {
    if (facet.is_fin != of_fins || !(facet.area > 0)) continue;
    for (const auto& corner : facet.corners)
      corners.emplace_back(&facet, numbers.try_emplace(corner, numbers.size()).first->second);
  }
  std::vector<double> areas(numbers.size());
  for (const auto& [facet, corner] : corners) areas[corner] += facet->area;
  const int loads = of_fins ? 4 : 3;
  for (int round = 0; round < loads * passes; ++round) {
    const auto load = [which = round % loads](WallFacet* of) -> float& {
      return which < 3 ? of->friction[which] : of->heat;
    };
    std::vector<double> sums(numbers.size());
    for (const auto& [facet, corner] : corners) sums[corner] += load(facet) / 4;
    for (const auto& [facet, corner] : corners) load(facet) = 0;
    for (const auto& [facet, corner] : corners)
      load(facet) += static_cast<float>(sums[corner] * facet->area / areas[corner]);
  }
}

// As if all walls had `units` times their coefficient, each temperature's excess over the tubes' decays that
// much faster along the flow. The heat follows that excess, and its sum grows by the factor `heat`.
// `bulks` are the air's temperatures on the grid lines.
void scale_heat(const Case& coil, double units, double heat, std::vector<double>& bulks,
                std::vector<WallFacet>& walls) {
  const auto decay = [&](double bulk) {
    constexpr double least_share = 1e-9;
    const double share = (bulk - coil.wall_temperature) / (coil.inlet_temperature - coil.wall_temperature);
    return std::pow(std::max(share, least_share), units - 1);
  };
  double before = 0;
  double after = 0;
  for (WallFacet& facet : walls) {
    const double factor = decay((bulks[facet.plane] + bulks[facet.plane + 1]) / 2);
    facet.temperature =
        static_cast<float>(std::lerp(coil.wall_temperature, double{facet.temperature}, factor));
    before += facet.heat;
    facet.heat *= static_cast<float>(factor);
    after += facet.heat;
  }
  for (WallFacet& facet : walls) facet.heat *= static_cast<float>(heat * before / after);
  for (double& bulk : bulks) bulk = std::lerp(coil.wall_temperature, bulk, decay(bulk));
}

// Sums over the walls of a plane.
struct Stretch {
  double area = 0;
  double heat = 0;
  double wall_temperature = 0;  // times the area
};

}  // namespace

LocalData gather_local_data(Case coil, const solver::Model& model, const Performance& solved,
                            const Performance& reported) {
  const std::vector<double>& bulk_thetas = solved.bulk_thetas;
  const mesh::GridLines& x = model.grid()[X];
  if (bulk_thetas.size() != x.faces().size()) return {};
  // The size of a periodic theta is free, and the air is to enter the period at the inlet's temperature.
  const Case given = coil;
  if (x.periodic())
    coil.inlet_temperature =
        std::lerp(coil.wall_temperature, coil.inlet_temperature, 1 / bulk_thetas.front());
  const auto [first, last] = core_lines(coil.surface, model.grid());
  const std::vector<double> pressures =
      model.section_pressures({x.faces().begin() + first, x.faces().begin() + last + 1});
  LocalData local{on_first_rank(loaded_walls(coil, model), model.partition().ranks())};
  if (local.walls.empty()) return {};
  if (model.domain().sheet) smooth_loads(local.walls, true);
  smooth_loads(local.walls, false);

  for (WallFacet& facet : local.walls) facet.plane = std::clamp(facet.plane, first, last - 1);
  std::vector<double> bulks;
  for (const double theta : bulk_thetas)
    bulks.push_back(std::lerp(coil.wall_temperature, coil.inlet_temperature, model.temperature_share(theta)));
  local.scales = {reported.heat_per_face_area / solved.heat_per_face_area,
                  reported.dp_friction / solved.dp_friction, reported.dp_core / solved.dp_core};
  scale_heat(given, reported.overall_coefficient / solved.overall_coefficient, local.scales.heat, bulks,
             local.walls);
  for (WallFacet& facet : local.walls) {
    for (float& force : facet.friction) force *= static_cast<float>(local.scales.friction);
  }
  const double added_gradient = (reported.dp_core - solved.dp_core) / (x.faces()[last] - x.faces()[first]);

  const auto coefficient = [](double heat, double drive, double area) {
    constexpr double least_difference = 1e-3;  // [K]
    return std::abs(drive) > least_difference * area ? heat / drive : NAN;
  };
  std::vector<Stretch> planes(x.cells() + 2);  // from -1
  Stretch whole;
  for (WallFacet& facet : local.walls) {
    const double drive = facet.area * ((bulks[facet.plane] + bulks[facet.plane + 1]) / 2 - facet.temperature);
    facet.h = static_cast<float>(coefficient(facet.heat, drive, facet.area));
    for (Stretch* sums : {&planes[facet.plane + 1], &whole}) {
      sums->area += facet.area;
      sums->heat += facet.heat;
      sums->wall_temperature += double{facet.area} * facet.temperature;
    }
  }
  Stretch passed;
  for (int line = first; line <= last; ++line) {
    const auto beside = [&](double Stretch::*sum) { return planes[line].*sum + planes[line + 1].*sum; };
    passed.area += planes[line].area;
    passed.heat += planes[line].heat;
    const double area = beside(&Stretch::area);
    const double drive = area * bulks[line] - beside(&Stretch::wall_temperature);
    const double h = coefficient(beside(&Stretch::heat), drive, area);
    local.profile.push_back({.x = x.lower(line) + 0.0,  // without a sign, if zero
                             .bulk_temperature = bulks[line],
                             .pressure = pressures[line - first] - (x.periodic() ? pressures.back() : 0) +
                                         added_gradient * (x.faces()[last] - x.faces()[line]),
                             .heat_share = passed.heat / whole.heat + 0.0,
                             .area_share = passed.area / whole.area,
                             .nu = h * mesh::reference_length(coil.surface) / coil.fluid.conductivity,
                             .wall_temperature = beside(&Stretch::wall_temperature) / area});
  }
  return local;
}

}  // namespace finflow
