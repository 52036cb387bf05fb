#pragma once

#include "rating/optimise/exploration.hpp"
#include "report/rating/rating_page.hpp"

namespace finflow {

// An optimum as tables and charts for a reader, or the reason why there is none.
Page optimum_page(const PageOpening& opening, const DesignSpace& space, const Exploration& found);

}  // namespace finflow
