#include "input/source/source_parts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/table/csv_table.hpp"
#include "base/table/number.hpp"
#include "input/case/surface_reader.hpp"
#include "mesh/surface/kinds.hpp"

namespace finflow {

double length_named(const std::string& name, const Symbols& x) {
  if (name == "reference") return x.reference_length;
  if (name == "hydraulic_diameter") return x.dh;
  for (const mesh::Parameter& parameter : mesh::parameters_of(x.surface)) {
    if (parameter.key == name) return parameter.effective(x.surface).value_or(NAN);
  }
  return read_number(name).with_point.value_or(NAN);
}

Variables column_values(const Symbols& x, const std::string& re_length) {
  Variables values{
      {"re", x.re_on(length_named(re_length, x))}, {"prandtl", x.point.prandtl}, {"pr", x.point.prandtl}};
  const nlohmann::ordered_json dimensions = surface_json(x.surface);
  for (const auto& [name, value] : dimensions.items()) {
    if (value.is_number()) {
      values[name] = value.get<double>();
    }
  }
  for (const mesh::Parameter& parameter : mesh::kind_of(x.surface).parameters) {
    if (const auto value = parameter.effective(x.surface)) values.emplace(parameter.column(), *value);
  }
  return values;
}

void warn_once(SurfaceCorrelation& law, const std::string& warning) {
  if (std::ranges::count(law.doubts.warnings, Diagnostic(warning)) == 0)
    law.doubts.warnings.push_back(warning);
}

void state_errors(SurfaceCorrelation& law, const std::string& basis) {
  constexpr double notable_source_error = 0.1;  // a larger one is a warning too
  std::vector<std::string> parts;
  for (const auto& [name, error] : {std::pair{"j", law.doubts.j_error}, {"f", law.doubts.f_error}}) {
    if (!error) continue;
    parts.push_back(fmt::format("{:.1f} % in {}", 100 * *error, name));
    if (*error > notable_source_error)
      warn_once(law, fmt::format("{} is uncertain by {:.0f} %, {}", name, 100 * *error, basis));
  }
  if (!parts.empty()) law.uncertainty = fmt::format("{}, {}", fmt::join(parts, " and "), basis);
}

Formula formula_of(const Expression& expression, const std::string& re_length) {
  return [expression, re_length](const Symbols& x) {
    const Variables values = column_values(x, re_length);
    std::vector<double> arguments;
    for (const std::string& name : expression.names()) {
      const auto found = values.find(column_key(name));
      arguments.push_back(found == values.end() ? std::nan("") : found->second);
    }
    return expression.evaluate(arguments);
  };
}

}  // namespace finflow
