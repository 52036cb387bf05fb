#include <algorithm>
#include <utility>

#include "mesh/surface/parameters.hpp"
#include "correlations/published/families.hpp"

namespace finflow::published::range {
namespace {

Formula stored_value(const std::string& key) {
  const mesh::Parameter& parameter = *std::ranges::find(mesh::all_parameters(), key, &mesh::Parameter::key);
  return [&parameter](const Symbols& x) { return parameter.stored(x.surface).value_or(NAN); };
}

}  // namespace

RangeLimit of(std::string parameter, Formula value, double low, double high) {
  return {std::move(parameter), "", std::move(value), low, high};
}

RangeLimit length(std::string parameter, Formula metres, double low, double high) {
  return {std::move(parameter), "mm",
          [metres = std::move(metres)](const Symbols& x) { return 1e3 * metres(x); }, low, high};
}

RangeLimit dimension(const std::string& key, double low, double high) {
  return length(key, stored_value(key), low, high);
}

RangeLimit ratio(const std::string& key, const std::string& over, double low, double high) {
  return of(
      key + "/" + over,
      [above = stored_value(key), below = stored_value(over)](const Symbols& x) {
        return above(x) / below(x);
      },
      low, high);
}

RangeLimit pitch_ratio(double low, double high) {
  return ratio("transverse_pitch", "longitudinal_pitch", low, high);
}

RangeLimit prandtl(double low, double high) {
  return of(
      "prandtl", [](const Symbols& x) { return x.point.prandtl; }, low, high);
}

RangeLimit fin_conductivity(double low, double high) {
  return {"fin_conductivity", "W/(m K)", stored_value("fin_conductivity"), low, high};
}

RangeLimit re(double low, double high) { return of("re", &Symbols::re, low, high); }

RangeLimit re_hydraulic(double low, double high) {
  return of(
      "re_hydraulic", [](const Symbols& x) { return x.re_on(x.dh); }, low, high);
}

RangeLimit rows(double low, double high) { return of("rows", &Symbols::n, low, high); }

RangeLimit tube_diameter(double low, double high) { return dimension("tube_diameter", low, high); }

RangeLimit collar_diameter(double low, double high) { return dimension("collar_diameter", low, high); }

RangeLimit transverse_pitch(double low, double high) { return dimension("transverse_pitch", low, high); }

RangeLimit longitudinal_pitch(double low, double high) { return dimension("longitudinal_pitch", low, high); }

RangeLimit fin_pitch(double low, double high) { return dimension("fin_pitch", low, high); }

RangeLimit fin_thickness(double low, double high) { return dimension("fin_thickness", low, high); }

RangeLimit louver_pitch(double low, double high) { return dimension("louver_pitch", low, high); }

}  // namespace finflow::published::range
