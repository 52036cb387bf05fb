#include "mesh/geometry/materials.hpp"

#include <map>
#include <string>

namespace finflow::mesh {
namespace {

constexpr int material_margin = SheetLines::margin;
constexpr char tube_kind = 1;

bool covers(const Plate& plate, const PlanePoint& point) {
  return point[X] > plate.low[X] && point[X] < plate.high[X] && point[Y] > plate.low[Y] &&
         point[Y] < plate.high[Y] && (!plate.outline || plate.outline->locate(point).distance < 0);
}

void fill_stack(const Domain& domain, const std::string& plate_kinds, const PlanePoint& point,
                std::string& stack) {
  const GridLines& z = domain.grid[Z];
  const auto holds_point = [&](const auto& tube) { return tube->locate(point).distance < 0; };
  const bool in_tube = domain.walls == WallModel::stepwise &&
                       std::any_of(domain.tubes.begin(), domain.tubes.end(), holds_point);
  stack.assign(z.cells(), in_tube ? tube_kind : char{0});
  for (std::size_t p = 0; p < domain.plates.size() && !in_tube; ++p) {
    const Plate& plate = domain.plates[p];
    if (!covers(plate, point)) continue;
    for (int k = 0; k < z.cells(); ++k) {
      if (z.centre(k) > plate.low[Z] && z.centre(k) < plate.high[Z]) stack[k] = plate_kinds[p];
    }
  }
}

}  // namespace

Materials::Materials(const Domain& domain, const Box& owned)
    : layers_(domain.grid[Z]),
      conductivities_{opening, isothermal, domain.sheet ? domain.sheet->conductivity : opening},
      stack_of_(owned, material_margin) {
  std::string plate_kinds;
  for (const Plate& plate : domain.plates) {
    const bool is_metal = plate.conductivity != opening && plate.conductivity != isothermal;
    const auto kind = std::find(conductivities_.begin() + (is_metal ? sheet_kind + 1 : 0),
                                conductivities_.end(), plate.conductivity) -
                      conductivities_.begin();
    if (kind == std::ssize(conductivities_)) conductivities_.push_back(plate.conductivity);
    plate_kinds += static_cast<char>(kind);
  }

  const auto centre = [&](int axis, int index) {
    return domain.grid[axis].centre(domain.grid[axis].inside(index));
  };
  std::optional<SheetLines> sheet;
  if (domain.sheet) sheet.emplace(*domain.sheet, domain.grid, owned, centred, Z);
  std::map<std::string, int> known;
  auto last = known.end();  // neighbours are mostly alike
  std::string stack;
  for (int i = owned.begin[X] - material_margin; i < owned.end[X] + material_margin; ++i) {
    for (int j = owned.begin[Y] - material_margin; j < owned.end[Y] + material_margin; ++j) {
      fill_stack(domain, plate_kinds, {centre(X, i), centre(Y, j)}, stack);
      if (sheet) {
        sheet->for_each_near({{i, j, 0}, {i + 1, j + 1, layers_.cells()}},
                             [&](const Counts& cell, bool inside) {
                               if (inside && stack[cell[Z]] == 0) stack[cell[Z]] = sheet_kind;
                             });
      }
      if (last == known.end() || last->first != stack) {
        const auto [entry, is_new] = known.try_emplace(stack, static_cast<int>(stacks_.size()));
        if (is_new) stacks_.insert(stacks_.end(), stack.begin(), stack.end());
        last = entry;
      }
      stack_of_(i, j) = last->second;
    }
  }
}

std::shared_ptr<const CutPlane> domain_cuts(const Domain& domain, const Box& owned, int location) {
  const auto& known = domain.cell_cuts;
  if (location == centred && known && known->owned.begin == owned.begin && known->owned.end == owned.end)
    return known;
  return std::make_shared<CutPlane>(cut_plane(
      domain.grid, domain.walls == WallModel::cut_cells ? domain.tubes : Shapes{}, owned, location));
}

}  // namespace finflow::mesh
