#pragma once

#include <string>
#include <vector>

#include "base/units/units.hpp"

namespace finflow {

struct NamedUnit {
  std::vector<std::string> spellings;  // messages show the first
  double factor = 1;
  double offset = 0;
  std::string convention{};  // the SI unit and what is assumed, if the user should be told
};

struct UnitList {
  Quantity quantity;
  std::string name;
  std::vector<NamedUnit> units;
  bool unit_required = false;
};

const std::vector<UnitList>& unit_lists();
const UnitList& units_of(Quantity quantity);

}  // namespace finflow
