// A library that is slow to load sits in a plug-in: a module of ours with one C entry point.
#pragma once

#include "base/diagnostic/diagnostic.hpp"

namespace finflow {

// Loads the module, and gives the address of its entry point. Throws Error with `failure`, whose `reason` is
// the loader's own message.
void* plugin_entry(const char* module, const char* entry, const Code& failure);

}  // namespace finflow
