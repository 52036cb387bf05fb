// The case files of `compare`.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/study/study.hpp"

namespace finflow {

struct ComparedCase {
  std::string name;  // unique, and fit to name a folder
  InputFile input;
  ResolvedCase resolved;
  std::optional<mesh::SurfaceDimensions> twin{};  // stands in for the surface of the input
};

// A lone case gets its plain twin, which comes first. One that chooses no grid gets an accuracy, unless the
// comparison is a grid study. Throws InputError, also if the cases differ in their air or temperatures.
std::vector<ComparedCase> read_compared_cases(const std::vector<InputFile>& inputs, bool grid_study,
                                              const CasePlanner& planner);

// What `vary` asks for, or else five face velocities, most of them below that of `first`.
// Throws InputError.
Variation compared_speeds(const std::string& vary, const Case& first);

}  // namespace finflow
