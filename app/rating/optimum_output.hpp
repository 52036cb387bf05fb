#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "postproc/optimise/exploration.hpp"

namespace finflow::app {

// Without an optimum, the status and the reason alone.
nlohmann::ordered_json optimum_json(const postproc::DesignSpace& space, const postproc::Exploration& found);

std::string optimum_summary(const postproc::DesignSpace& space, const postproc::Exploration& found);

// optimum.json, front.csv, maps.csv and report.html. Without an optimum, earlier results stay as they are.
void write_optimum(const std::filesystem::path& folder, const postproc::DesignSpace& space,
                   const postproc::Exploration& found);

}  // namespace finflow::app
