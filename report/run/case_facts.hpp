// The inputs of a result, as a page lists them.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "report/page/html.hpp"

namespace finflow {

// One value of a result, in the unit that its key implies.
std::string printed_json(const std::string& key, const nlohmann::ordered_json& value, const Display& display);

// A group for each table of case_json().
std::vector<Facts> case_facts(const nlohmann::ordered_json& tables, const Display& display);

// The keys, at any depth, that have the same value in all of these objects.
nlohmann::ordered_json shared_values(const std::vector<nlohmann::ordered_json>& objects);

}  // namespace finflow
