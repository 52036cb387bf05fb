// A rating as a page. Each function reads the keys of rating_json().
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "report/page/html.hpp"

namespace finflow {

// The coil and what enters it. Keys that are absent are left out.
std::vector<Facts> coil_facts(const nlohmann::ordered_json& rating, const Display& display);

// Where the air side's j and f come from, and how uncertain they are.
std::string air_side_source(const nlohmann::ordered_json& rating);

std::string data_sheet(const std::string& title, const nlohmann::ordered_json& rating,
                       const Display& display);

}  // namespace finflow
