#pragma once

#include "base/input/table.hpp"
#include "base/properties/liquid.hpp"

namespace finflow {

// From the table [water]: `fluid` and `concentration`, or four constant properties. Water if it has neither.
Liquid read_liquid(const Table& table);

// Refuses one at which the liquid is frozen, or has no known properties.
double read_liquid_temperature(const Value& value, const Liquid& liquid);

}  // namespace finflow
