#pragma once

#include <filesystem>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "base/diagnostic/json.hpp"
#include "base/input/table.hpp"
#include "mesh/surface/dimensions.hpp"

namespace finflow {

// Every key that [surface] may hold.
std::vector<std::string> surface_keys();

// Reads [surface] and refuses a shape that cannot be built.
mesh::SurfaceDimensions read_surface(const Table& table);

// The folder that a path given by this value starts at.
std::filesystem::path folder_of(const Value& value);

// From PART_material or PART_conductivity [W/(m K)].
double read_conductivity(const Table& table, const std::string& part);

// The resolved dimensions, flat, with the SI unit in each name: "tube_diameter_m".
Record surface_record(const mesh::SurfaceDimensions& surface);

// The inverse. Throws the JSON library's exceptions.
mesh::SurfaceDimensions surface_from_json(const nlohmann::json& json);

}  // namespace finflow
