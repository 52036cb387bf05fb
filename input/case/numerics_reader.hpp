// The [numerics] table of a case.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "base/input/table.hpp"
#include "postproc/performance/case.hpp"

namespace finflow {

std::vector<std::string> numerics_keys();

// `coil` has all but its numerics. Throws InputError.
Numerics read_numerics(const Table& root, const Case& coil);

Record numerics_record(const Numerics& numerics);

}  // namespace finflow
