// Data and diagnostics as JSON, in SI.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "base/diagnostic/diagnostic.hpp"

namespace finflow {

using Json = nlohmann::ordered_json;

// A number that is not finite is written as null.
Json json_of(const Datum& datum);
Json json_of(const Record& record);

// {code, key, values}, and where they apply: file, line, and the quantities that the values are.
Json json_of(const Diagnostic& diagnostic);

// The inverses. Numbers come back without their quantity, except in a diagnostic. An inner object is left out
// of a record. They throw the JSON library's exceptions.
Record record_from(const Json& object);
Diagnostic diagnostic_from(const Json& json);

// The warnings of a stored object: its "diagnostics", or else the texts in its "warnings".
Diagnostics stored_warnings(const Json& object);

// Likewise from "advice_diagnostics", or else from "advice".
Diagnostics stored_advice(const Json& object);

// Indented, with a final line end. Bytes that are not UTF-8, as in some file names, are replaced.
std::string json_text(const Json& json);

}  // namespace finflow
