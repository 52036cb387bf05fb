#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/units/units.hpp"

namespace finflow {

// In SI. Exact by definition; the Btu is the International Table's.
namespace unit_size {
inline constexpr double inch = 0.0254;
inline constexpr double foot = 12 * inch;
inline constexpr double gallon = 231 * inch * inch * inch;
inline constexpr double pound = 0.45359237;
inline constexpr double gravity = 9.80665;
inline constexpr double minute = 60;
inline constexpr double hour = 3600;
inline constexpr double btu = 1055.05585262;
inline constexpr double rankine = 5.0 / 9;
inline constexpr double btu_coefficient = btu / (hour * foot * foot * rankine);
inline constexpr double psi = pound * gravity / (inch * inch);
}  // namespace unit_size

struct NamedUnit {
  std::vector<std::string> spellings;  // messages show the first
  double factor = 1;
  double offset = 0;
  std::optional<Diagnostic>
      convention{};  // what is assumed, if the user should be told; lacks given and value
};

struct UnitList {
  Quantity quantity;
  std::string name;
  Shown shown;
  std::vector<NamedUnit> units;
  bool unit_required = false;
};

const std::vector<UnitList>& unit_lists();
const UnitList& units_of(Quantity quantity);

// Of any quantity.
bool is_known_unit(std::string_view spelling);

}  // namespace finflow
