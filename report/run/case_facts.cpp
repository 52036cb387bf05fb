#include "report/run/case_facts.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numbers>

namespace finflow {

std::string printed_json(const std::string& key, const nlohmann::ordered_json& value,
                         const Display& display) {
  if (value.is_string()) return value;
  if (value.is_boolean()) return value == true ? "yes" : "no";
  if (!value.is_number()) return value.dump();
  if (key.ends_with("_rad")) return readable_number(value.get<double>() * 180 / std::numbers::pi) + "°";
  return printed_value(display, value, shown_key(key).as);
}

std::vector<Facts> case_facts(const nlohmann::ordered_json& tables, const Display& display) {
  std::vector<Facts> groups;
  for (const auto& [table, keys] : tables.items()) {
    Facts& group = groups.emplace_back(Facts{spoken_name(table)});
    for (const auto& [key, value] : keys.items()) {
      if (value.is_null()) continue;
      std::string name = key.ends_with("_rad") ? key.substr(0, key.rfind('_')) : shown_key(key).name;
      if (name == "reynolds" || name == "prandtl") name += " number";
      group.rows.emplace_back(spoken_name(name), printed_json(key, value, display));
    }
  }
  return groups;
}

nlohmann::ordered_json shared_values(const std::vector<nlohmann::ordered_json>& objects) {
  auto shared = nlohmann::ordered_json::object();
  for (const auto& [key, value] : objects.front().items()) {
    std::vector<nlohmann::ordered_json> values;
    for (const nlohmann::ordered_json& object : objects) {
      if (object.contains(key)) values.push_back(object.at(key));
    }
    if (values.size() < objects.size()) continue;
    if (value.is_object()) {
      shared[key] = shared_values(values);
    } else if (std::ranges::count(values, value) == std::ssize(values)) {
      shared[key] = value;
    }
  }
  return shared;
}

}  // namespace finflow
