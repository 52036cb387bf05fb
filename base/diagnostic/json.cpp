#include "base/diagnostic/json.hpp"

#include <cmath>
#include <nlohmann/json.hpp>

namespace finflow {
namespace {

Shown quantity_of(const Datum& datum) {
  if (const auto* items = std::get_if<std::vector<Datum>>(&datum.value))
    return items->empty() ? Shown::number : quantity_of(items->front());
  const auto* measure = std::get_if<Measure>(&datum.value);
  return measure != nullptr ? measure->as : Shown::number;
}

Datum datum_from(const Json& json, Shown as) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number_integer() && as == Shown::number) return json.get<std::int64_t>();
  if (json.is_number()) return {json.get<double>(), as};
  if (json.is_string()) return json.get<std::string>();
  if (!json.is_array()) return {};
  std::vector<Datum> items;
  std::vector<Diagnostic> causes;
  for (const Json& item : json) {
    if (item.contains("code")) {
      causes.push_back(diagnostic_from(item));
    } else {
      items.push_back(datum_from(item, as));
    }
  }
  return causes.empty() ? Datum(items) : Datum(causes);
}

}  // namespace

Json json_of(const Datum& datum) {
  return std::visit(
      []<typename Kind>(const Kind& value) -> Json {
        if constexpr (std::same_as<Kind, std::monostate>) {
          return {};
        } else if constexpr (std::same_as<Kind, Measure>) {
          return value.si;
        } else if constexpr (std::same_as<Kind, std::string> || std::integral<Kind>) {
          return value;
        } else {
          Json items = Json::array();
          for (const auto& item : value) items.push_back(json_of(item));
          return items;
        }
      },
      datum.value);
}

Json json_of(const Record& record) {
  Json json = Json::object();
  for (const Entry& entry : record) json[entry.name] = json_of(entry.datum);
  return json;
}

Json json_of(const Diagnostic& diagnostic) {
  const auto& [code, details, place] = diagnostic;
  Json json{{"code", code.name}, {"key", place.key.empty() ? Json() : Json(place.key)}};
  if (!place.file.empty()) json["file"] = place.file;
  if (place.line > 0) json["line"] = place.line;
  json["values"] = json_of(details);
  for (const Entry& entry : details) {
    if (const Shown as = quantity_of(entry.datum); as != Shown::number)
      json["quantities"][entry.name] = shown_name(as);
  }
  return json;
}

Record record_from(const Json& object) {
  Record record;
  for (const auto& [name, value] : object.items()) {
    if (!value.is_object()) record.emplace_back(name, datum_from(value, Shown::number));
  }
  return record;
}

Diagnostic diagnostic_from(const Json& json) {
  const Json quantities = json.value("quantities", Json::object());
  Record details;
  for (const auto& [name, value] : json.at("values").items())
    details.emplace_back(name, datum_from(value, shown_named(quantities.value(name, ""))));
  const Json& key = json.at("key");
  return {Code{json.at("code").get<std::string>()},
          details,
          {json.value("file", ""), json.value("line", 0), key.is_null() ? "" : key.get<std::string>()}};
}

Diagnostics stored_warnings(const Json& object) {
  Diagnostics warnings;
  const bool has_codes = object.contains("diagnostics");
  for (const Json& warning : object.value(has_codes ? "diagnostics" : "warnings", Json::array()))
    warnings.push_back(has_codes ? diagnostic_from(warning) : quoted_text(warning.get<std::string>()));
  return warnings;
}

Diagnostics stored_advice(const Json& object) {
  Diagnostics advice;
  for (const Json& one : object.value("advice_diagnostics", Json::array()))
    advice.push_back(diagnostic_from(one));
  const std::string text = object.value("advice", "");
  if (advice.empty() && !text.empty()) advice.push_back(quoted_text(text));
  return advice;
}

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace finflow
