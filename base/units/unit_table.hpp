#pragma once

#include <string>
#include <vector>

#include "base/units/units.hpp"

namespace finflow {

struct NamedUnit {
  std::vector<std::string> spellings;  // messages show the first
  double factor = 1;
  double offset = 0;
};

struct UnitList {
  Quantity quantity;
  std::string name;
  std::vector<NamedUnit> units;
  bool unit_required = false;
};

const UnitList& units_of(Quantity quantity);

}  // namespace finflow
