#pragma once

#include "mesh/surface/dimensions.hpp"
#include "report/page/page.hpp"

namespace finflow {

// For a page that is rendered as LaTeX: the three grids of a run, from the keys of its result.json. It must
// have them.
void add_grid_table(Page& page, const Record& result);

// Defines the symbols of that table.
void add_grid_symbols(Page& page, const mesh::SurfaceDimensions& surface);

}  // namespace finflow
