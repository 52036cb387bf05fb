#include "correlations/evidence.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "base/diagnostic/json.hpp"
#include "correlations/published/families.hpp"

namespace finflow {
namespace {

// One figure of a group, against some of its sources taken together.
Diagnostic recorded_deviation(const ValidationRecord& record, std::string_view group,
                              const std::vector<std::string>& sources, const std::string& figure) {
  std::vector<double> deviations;
  for (const std::string& source : sources) {
    const std::string comparison = source + ", " + figure;
    for (const RecordedPoint& point : record) {
      if (point.group == group && point.comparison == comparison) deviations.push_back(point.deviation);
    }
  }
  const DeviationSummary summary = summary_of(deviations);
  return {"recorded_deviation"_code,
          {{"mean", summary.mean, Shown::percent},
           {"lowest", summary.lowest, Shown::percent},
           {"highest", summary.highest, Shown::percent},
           {"solved", summary.solved},
           {"unsolved", summary.unsolved}}};
}

// Some comparisons of the record, and the coils and flows that they were made on.
struct Claim {
  SurfaceCorrelation coils;  // only their kind and their range
  Diagnostic finding;
  std::string
      tests{};  // the group, if it compares with measurements of these coils and not with a correlation
};

// The ranges are those of the groups in validation/suite.
std::vector<Claim> claims_of(const ValidationRecord& record) {
  using namespace published::range;  // NOLINT(google-build-using-namespace)
  using enum mesh::TubeShape;
  const auto off = [&](std::string_view group, const std::vector<std::string>& sources, const char* figure) {
    return recorded_deviation(record, group, sources, figure);
  };
  const auto off_tables = [&](std::string_view group, const char* figure) {
    return off(group, {"Kays-London"}, figure);
  };
  const auto bank = [](const char* fins, const std::vector<RangeLimit>& limits) {
    return SurfaceCorrelation{.fins = fins, .herringbone_only = true, .limits = limits};
  };
  const auto core = [](const char* fins, const std::vector<RangeLimit>& limits) {
    return SurfaceCorrelation{.fins = fins, .tubes = flat, .layout = std::nullopt, .limits = limits};
  };
  const std::vector<std::string> wavy_laws{"Wang 1997", "Wang 2000", "Wang 2002"};
  const std::vector<std::string> louver_laws{"Park-Jacobi", "Chang-Wang", "Kim-Bullard"};
  return {
      {bank("plain", {re(800, 4000), rows(2, 4), collar_diameter(10.55, 10.55), transverse_pitch(25, 25),
                      longitudinal_pitch(21.65, 21.65), fin_pitch(2, 3.2)}),
       {"validated_plain_fins"_code,
        {{"nu", off("kang", {"Kang"}, "Nu")},
         {"f", off("kang", {"Kang"}, "f")},
         {"variable_properties_f", off("kang", {"Kang, variable properties"}, "f")}}},
       "kang"},
      {{.tubes = oblong,
        .layout = mesh::TubeLayout::in_line,
        .limits = {re(400, 1500), Dimension{"tube_depth"}(22, 22), transverse_pitch(11, 11),
                   fin_pitch(2.6, 2.6)}},
       {"validated_flat_tubes"_code,
        {{"j", off_tables("long-tubes", "j")}, {"f", off_tables("long-tubes", "Fanning f")}}},
       "long-tubes"},
      {bank("annular", {re_hydraulic(500, 600), collar_diameter(9.7, 10.7), Dimension{"fin_diameter"}(22, 23),
                        transverse_pitch(25, 25), fin_pitch(2.2, 2.9)}),
       {"validated_annular_fins"_code,
        {{"j", off_tables("annular", "j")}, {"f", off_tables("annular", "Fanning f")}}},
       "annular"},
      {bank("annular", {re_hydraulic(500, 8000), collar_diameter(10.7, 10.7),
                        Dimension{"fin_diameter"}(22, 22), transverse_pitch(25, 25), fin_pitch(2.9, 2.9)}),
       {"validated_annular_eddies"_code,
        {{"j", off_tables("eddy-bank", "j")}, {"f", off_tables("eddy-bank", "Fanning f")}}},
       "eddy-bank"},
      {bank("annular", {re(1000, 2000), rows(4, 4), collar_diameter(15.9, 25.4),
                        ratio("fin_diameter", "collar_diameter", 1.8, 2.25),
                        ratio("transverse_pitch", "fin_diameter", 1.05, 1.11), fin_pitch(2.3, 3.2)}),
       {"validated_annular_banks"_code, {{"nu", off("annular", {"Briggs-Young"}, "Nu")}}}},
      {core("offset-strip", {re(400, 800), fin_height(1.9, 12.3), fin_pitch(0.94, 2.3),
                             Dimension{"strip_length"}(2.4, 6.35)}),
       {"validated_offset_strips"_code,
        {{"j", off_tables("offset-strip", "j")}, {"f", off_tables("offset-strip", "Fanning f")}}},
       "offset-strip"},
      {bank("slit", {re(500, 2000), rows(2, 2), collar_diameter(10.34, 10.34), transverse_pitch(25.4, 25.4),
                     fin_pitch(1.8, 2.4), slit_pitch(2.2, 2.2), slit_height(0.99, 0.99)}),
       {"validated_slit_fins"_code,
        {{"nu", off("slit", {"Wang"}, "Nu")}, {"f", off("slit", {"Wang"}, "f")}}}},
      {core("wavy", {re(500, 800), fin_height(9.5, 10.5), fin_pitch(2.2, 2.2), wave_height(2, 2),
                     wave_length(9.5, 9.5)}),
       {"validated_wavy_cores"_code,
        {{"j", off_tables("wavy", "j")}, {"f", off_tables("wavy", "Fanning f")}}},
       "wavy"},
      {bank("wavy", {re(600, 1500), rows(2, 2), collar_diameter(10.3, 10.3), transverse_pitch(25.4, 25.4),
                     fin_pitch(2, 2), wave_height(1.5, 1.5), wave_length(9.525, 9.525)}),
       {"validated_wavy_fins"_code,
        {{"heat_rate", off("wavy", wavy_laws, "heat rate")}, {"f", off("wavy", wavy_laws, "f")}}}},
      {core("louver", {re(158, 527), fin_height(8.15, 8.15), fin_pitch(1.4, 1.4), louver_pitch(1.7, 1.7),
                       louver_angle(23, 23)}),
       {"validated_louver_cores"_code,
        {{"heat_rate", off("louver", louver_laws, "heat rate")},
         {"nu", off("louver", louver_laws, "Nu")},
         {"f", off("louver", louver_laws, "f")}}}},
      {bank("louver", {re(600, 1500), rows(1, 1), collar_diameter(10.34, 10.34), transverse_pitch(25.4, 25.4),
                       fin_pitch(1.8, 1.8), louver_pitch(2.35, 2.35), louver_height(1.07, 1.07)}),
       {"validated_louver_fins"_code,
        {{"heat_rate", off("louver", {"Wang"}, "heat rate")},
         {"nu", off("louver", {"Wang"}, "Nu")},
         {"f", off("louver", {"Wang"}, "f")}}}}};
}

Diagnostic tested_span(const RangeLimit& limit) {
  return {"tested_span"_code, {{"parameter", limit.parameter}, {"range", limit.span()}}};
}

// What the compared coils have, wherever this one is not like them.
Diagnostics differences_from(const SurfaceCorrelation& coils, const mesh::SurfaceDimensions& surface,
                             const std::vector<double>& reynolds) {
  constexpr double alike = 0.1 + range_rounding;
  Diagnostics differences;
  for (const std::string& key : mismatches(coils, surface))
    differences.push_back({"tested_other_kind"_code, {{"parameter", key}}});
  for (const RangeLimit& limit : coils.limits) {
    const auto is_unlike = [&](double re) {
      const double value = limit.value({surface, {.re = re, .prandtl = 1}});
      return !(value >= limit.low * (1 - alike) && value <= limit.high * (1 + alike));
    };
    if (std::ranges::any_of(reynolds, is_unlike)) differences.push_back(tested_span(limit));
  }
  return differences;
}

}  // namespace

ValidationRecord parse_validation_record(std::string_view json) {
  const Json root = Json::parse(json);
  if (root.at("format_version") != validation_record_format)
    throw std::logic_error("the validation record has another format than this source");
  ValidationRecord record;
  for (const auto& group : root.at("groups").items()) {
    for (const auto& comparison : group.value().at("comparisons").items()) {
      for (const auto& point : comparison.value().items()) {
        record.push_back({group.key(), comparison.key(), point.key(),
                          point.value().is_null() ? NAN : point.value().get<double>()});
      }
    }
  }
  return record;
}

const ValidationRecord& built_in_record() {
  static const ValidationRecord record = parse_validation_record(
#include "validation_record.inc"
  );
  return record;
}

DeviationSummary summary_of(const std::vector<double>& deviations) {
  DeviationSummary summary;
  double sum = 0;
  for (const double deviation : deviations) {
    if (!std::isfinite(deviation)) {
      ++summary.unsolved;
      continue;
    }
    sum += std::abs(deviation);
    summary.mean = sum / ++summary.solved;
    summary.lowest = std::fmin(summary.lowest, deviation);
    summary.highest = std::fmax(summary.highest, deviation);
  }
  return summary;
}

Diagnostic validation_finding(const mesh::SurfaceDimensions& surface, const std::vector<double>& reynolds,
                              const ValidationRecord& record) {
  Diagnostics fewest;
  for (const auto& [coils, finding, tests] : claims_of(record)) {
    if (!applies_to(coils, surface)) continue;
    const Diagnostics differences = differences_from(coils, surface, reynolds);
    if (differences.empty()) {
      Diagnostics spans;
      for (const RangeLimit& limit : coils.limits) spans.push_back(tested_span(limit));
      return {"validated_here"_code, {{"finding", finding}, {"spans", spans}}};
    }
    if (fewest.empty() || differences.size() < fewest.size()) fewest = differences;
  }
  if (fewest.empty()) return {"surface_not_validated"_code};
  return {"validated_elsewhere"_code, {{"spans", fewest}}};
}

DeviationSummary deviations_from_tests(const mesh::SurfaceDimensions& surface, double re,
                                       AirSideFactor factor) {
  static const std::vector<Claim> claims = claims_of(built_in_record());
  const auto claim = std::ranges::find_if(claims, [&](const Claim& one) {
    return !one.tests.empty() && applies_to(one.coils, surface) &&
           differences_from(one.coils, surface, {re}).empty();
  });
  if (claim == claims.end()) return {};
  const std::vector<std::string> comparisons =
      factor == AirSideFactor::heat_transfer
          ? std::vector<std::string>{"Kang, Nu", "Kang, variable properties, Nu", "Kays-London, j"}
          : std::vector<std::string>{"Kang, f", "Kang, variable properties, f", "Kays-London, Fanning f"};
  std::vector<double> deviations;
  for (const RecordedPoint& point : built_in_record()) {
    if (point.group == claim->tests && std::ranges::count(comparisons, point.comparison) > 0)
      deviations.push_back(point.deviation);
  }
  return summary_of(deviations);
}

}  // namespace finflow
