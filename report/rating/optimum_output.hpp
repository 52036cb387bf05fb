#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>

#include "api/finflow.hpp"
#include "base/units/display.hpp"
#include "rating/optimise/exploration.hpp"

namespace finflow {

// Without an optimum, the status and the reason alone.
nlohmann::ordered_json optimum_json(const DesignSpace& space, const Exploration& found);

std::string optimum_summary(const DesignSpace& space, const Exploration& found, const Display& display);

// optimum.json, front.csv, maps.csv and report.html. Without an optimum, earlier results stay as they are.
void write_optimum(const std::filesystem::path& folder, const std::string& title, const DesignSpace& space,
                   const Exploration& found, const Display& display);

// The contents of front.csv and maps.csv.
Tables optimum_tables(const DesignSpace& space, const Exploration& found);

}  // namespace finflow
