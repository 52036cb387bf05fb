#pragma once

#include <optional>

#include "base/input/table.hpp"
#include "base/properties/flue_gas.hpp"

namespace finflow {

// From `composition` in [flow] or [air]; none without it. `has_fluid` says that [fluid] gives the properties.
std::optional<FlueGas> read_flue_gas(const Table& table, bool has_fluid);

// "n2_mole_fraction" and so on, which are empty without a flue gas.
Record flue_gas_record(const std::optional<FlueGas>& gas);

}  // namespace finflow
