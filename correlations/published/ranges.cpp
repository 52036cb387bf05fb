#include <algorithm>
#include <utility>

#include "correlations/published/families.hpp"
#include "mesh/surface/parameters.hpp"

namespace finflow::published::range {
namespace {

Formula stored_value(const std::string& key) {
  const mesh::Parameter& parameter = *std::ranges::find(mesh::all_parameters(), key, &mesh::Parameter::key);
  return [&parameter](const Symbols& x) { return parameter.stored(x.surface).value_or(NAN); };
}

}  // namespace

RangeLimit of(std::string parameter, Formula value, double low, double high) {
  return {std::move(parameter), std::move(value), low, high};
}

RangeLimit flow(std::string parameter, Formula value, double low, double high) {
  return {std::move(parameter), std::move(value), low, high, Shown::number, RangeLimit::Kind::flow};
}

RangeLimit angle(std::string parameter, Formula radians, double low, double high) {
  return {std::move(parameter), std::move(radians), low / degrees_per_radian, high / degrees_per_radian,
          Shown::angle};
}

RangeLimit length(std::string parameter, Formula metres, double low, double high) {
  constexpr double millimetre = 1e-3;
  return {std::move(parameter), std::move(metres), low * millimetre, high * millimetre, Shown::small_length};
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

RangeLimit fin_conductivity(double low, double high) {
  return {"fin_conductivity", stored_value("fin_conductivity"), low, high, Shown::conductivity};
}

RangeLimit re(double low, double high) { return flow("re", &Symbols::re, low, high); }

RangeLimit re_hydraulic(double low, double high) {
  return flow(
      "re_hydraulic", [](const Symbols& x) { return x.re_on(x.dh); }, low, high);
}

RangeLimit rows(double low, double high) {
  return {"rows", &Symbols::n, low, high, Shown::number, RangeLimit::Kind::rows};
}

RangeLimit tube_diameter(double low, double high) { return dimension("tube_diameter", low, high); }

RangeLimit collar_diameter(double low, double high) { return dimension("collar_diameter", low, high); }

RangeLimit transverse_pitch(double low, double high) { return dimension("transverse_pitch", low, high); }

RangeLimit longitudinal_pitch(double low, double high) { return dimension("longitudinal_pitch", low, high); }

RangeLimit fin_pitch(double low, double high) { return dimension("fin_pitch", low, high); }

RangeLimit fin_thickness(double low, double high) { return dimension("fin_thickness", low, high); }

RangeLimit louver_pitch(double low, double high) { return dimension("louver_pitch", low, high); }

}  // namespace finflow::published::range
