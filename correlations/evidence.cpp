#include "correlations/evidence.hpp"

#include <initializer_list>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "base/diagnostic/json.hpp"

namespace finflow {
namespace {

// One figure of a group, against some of its sources taken together.
Diagnostic recorded_deviation(const ValidationRecord& record, std::string_view group,
                              std::initializer_list<std::string> sources, const std::string& figure) {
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

Diagnostic validation_finding(const mesh::SurfaceDimensions& surface, const ValidationRecord& record) {
  const auto off = [&](std::string_view group, std::initializer_list<std::string> sources,
                       const char* figure) { return recorded_deviation(record, group, sources, figure); };
  const auto off_tables = [&](std::string_view group, const char* figure) {
    return off(group, {"Kays-London"}, figure);
  };
  const bool has_flat_tubes = surface.tube_shape == mesh::TubeShape::flat;
  if (surface.type == "plain" && surface.tube_shape == mesh::TubeShape::round) {
    return {"validated_plain_fins"_code,
            {{"nu", off("kang", {"Kang"}, "Nu")},
             {"f", off("kang", {"Kang"}, "f")},
             {"variable_properties_f", off("kang", {"Kang, variable properties"}, "f")}}};
  }
  if (surface.type == "plain" && surface.tube_shape == mesh::TubeShape::oblong) {
    return {"validated_flat_tubes"_code,
            {{"j", off_tables("long-tubes", "j")}, {"f", off_tables("long-tubes", "Fanning f")}}};
  }
  if (surface.type == "annular") {
    return {"validated_annular_fins"_code,
            {{"j", off_tables("annular", "j")},
             {"f", off_tables("annular", "Fanning f")},
             {"nu", off("annular", {"Briggs-Young"}, "Nu")}}};
  }
  if (surface.type == "offset-strip") {
    return {"validated_offset_strips"_code,
            {{"j", off_tables("offset-strip", "j")}, {"f", off_tables("offset-strip", "Fanning f")}}};
  }
  if (surface.type == "slit") {
    return {"validated_slit_fins"_code,
            {{"nu", off("slit", {"Wang"}, "Nu")}, {"f", off("slit", {"Wang"}, "f")}}};
  }
  if (surface.type == "wavy" && has_flat_tubes) {
    return {"validated_wavy_cores"_code,
            {{"j", off_tables("wavy", "j")}, {"f", off_tables("wavy", "Fanning f")}}};
  }
  if (surface.type == "wavy") {
    const std::initializer_list<std::string> laws{"Wang 1997", "Wang 2000", "Wang 2002"};
    return {"validated_wavy_fins"_code,
            {{"heat_rate", off("wavy", laws, "heat rate")}, {"f", off("wavy", laws, "f")}}};
  }
  if (surface.type == "louver" && has_flat_tubes) {
    const std::initializer_list<std::string> laws{"Park-Jacobi", "Chang-Wang", "Kim-Bullard"};
    return {"validated_louver_cores"_code,
            {{"heat_rate", off("louver", laws, "heat rate")},
             {"nu", off("louver", laws, "Nu")},
             {"f", off("louver", laws, "f")}}};
  }
  if (surface.type == "louver") {
    return {"validated_louver_fins"_code,
            {{"heat_rate", off("louver", {"Wang"}, "heat rate")},
             {"nu", off("louver", {"Wang"}, "Nu")},
             {"f", off("louver", {"Wang"}, "f")}}};
  }
  return {"surface_not_validated"_code};
}

}  // namespace finflow
