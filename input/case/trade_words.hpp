#pragma once

#include <string>
#include <vector>

#include "base/input/table.hpp"

namespace finflow {

// Refuses a key that the trade uses and finflow does not, and explains what to give in its place.
// `known` holds the dotted keys of this kind of file, which are left alone.
void explain_trade_words(const Table& root, const std::vector<std::string>& known);

}  // namespace finflow
