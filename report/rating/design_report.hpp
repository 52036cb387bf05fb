// An optimum as tables and charts for a reader.
#pragma once

#include <string>
#include <vector>

#include "base/units/display.hpp"
#include "rating/optimise/exploration.hpp"

namespace finflow {

using TextTable = std::vector<std::vector<std::string>>;  // the first row holds the headings

inline constexpr const char* sensitivity_legend =
    "Per cent for each per cent of the variable, at the optimum. The swing is the objective's from bound to\n"
    "bound, about the reference coil and as a share of its objective.";

std::string objective_text(const DesignProblem& problem);

// These need an optimum.
TextTable comparison_table(const DesignSpace& space, const Exploration& found, const Display& display);
TextTable sensitivity_table(const DesignSpace& space, const Exploration& found);
std::string design_report(const std::string& title, const DesignSpace& space, const Exploration& found,
                          const Display& display);

}  // namespace finflow
