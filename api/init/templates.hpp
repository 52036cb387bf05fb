#pragma once

#include <string_view>

namespace finflow {

// The texts of case.toml and study.toml in this folder.
std::string_view case_template();
std::string_view study_template();

}  // namespace finflow
