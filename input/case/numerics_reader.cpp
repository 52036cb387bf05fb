#include "input/case/case_reader.hpp"

namespace finflow {
namespace {

double read_resolution(const Value& value) {
  constexpr double least = 0.1;
  constexpr double most = 100;
  if (value.text().find_first_of("0123456789") == std::string::npos) {
    return value.choice<double>({{"coarse", coarse_resolution}, {"standard", 1}, {"fine", fine_resolution}});
  }
  const double factor = value.number();
  if (factor < least || factor > most) {
    value.fail("resolution_out_of_range"_code, {{"least", least}, {"most", most}, {"given", value.text()}});
  }
  return factor;
}

mesh::Counts read_cell_counts(const Value& value) {
  constexpr int most = 1'000'000;
  const std::vector<Value> counts = value.items();
  if (counts.size() != 3) {
    value.fail("cells_need_three_counts"_code);
  }
  return {counts[0].integer(1, most), counts[1].integer(1, most), counts[2].integer(1, most)};
}

double read_accuracy(const Table& table, const Numerics& numerics) {
  constexpr double least = 1e-4;
  constexpr double most = 0.2;
  const Value value = table.at("accuracy");
  const double accuracy = value.positive();
  if (accuracy < least || accuracy > most) {
    value.fail("accuracy_out_of_range"_code, {{"least", least, Shown::percent},
                                              {"most", most, Shown::percent},
                                              {"given", accuracy, Shown::percent}});
  }
  if (numerics.method == Method::paper || numerics.algorithm == Algorithm::simple) {
    value.fail("accuracy_needs_default_method"_code);
  }
  return accuracy;
}

void read_time_keys(const Table& table, Numerics& numerics) {
  enum class Time : std::uint8_t { steady, transient, automatic };
  const auto time = table.find("time");
  const Time chosen = time                ? time->choice<Time>({{"steady", Time::steady},
                                                                {"transient", Time::transient},
                                                                {"unsteady", Time::transient},
                                                                {"auto", Time::automatic}})
                      : numerics.accuracy ? Time::automatic
                                          : Time::steady;
  numerics.transient = chosen == Time::transient;
  const bool can_be_transient = numerics.method != Method::paper && numerics.algorithm != Algorithm::simple;
  numerics.chooses_time = chosen == Time::automatic && can_be_transient;
  // An override that leaves a key no meaning displaces it.
  const auto is_displaced = [&](const char* key, std::initializer_list<const char*> by) {
    return std::ranges::any_of(by, [&](const char* other) {
      return table.has(other) && table.at(other).revision() > table.at(key).revision();
    });
  };
  for (const auto& [key, suits_accuracy] : {std::pair{"courant_number", false},
                                            {"averaging_tolerance", false},
                                            {"max_steps", true},
                                            {"frames", true}}) {
    if (!table.has(key) || is_displaced(key, {"time", "accuracy"})) continue;
    if (!numerics.transient && !numerics.chooses_time) table.fail(key, "key_needs_transient_run"_code);
    if (numerics.accuracy && !suits_accuracy) table.fail(key, "accuracy_chooses_key"_code);
  }
  if (!numerics.transient && !numerics.chooses_time) return;
  if (!can_be_transient) table.fail("time", "transient_needs_default_method"_code);
  const auto at_most = [&](const char* key, double most, double& value) {
    const auto given = table.find(key);
    if (!given || numerics.accuracy) return;
    if (given->positive() > most)
      given->fail("must_be_at_most"_code, {{"most", most}, {"given", given->text()}, {"usual", value}});
    value = given->positive();
  };
  at_most("courant_number", 8, numerics.courant_number);
  at_most("averaging_tolerance", 0.1, numerics.averaging_tolerance);
  if (const auto limit = table.find("max_steps")) numerics.max_steps = limit->integer(1, 100'000'000);
  if (const auto frames = table.find("frames")) numerics.frames = frames->integer(0, 200);
}

bool read_variable_properties(const Value& value, const Table& root, const Case& coil) {
  if (!value.choice<bool>({{"constant", false}, {"variable", true}})) return false;
  // An override that leaves the file's choice no meaning displaces it.
  const auto overridden = [&](const char* table, const char* key) {
    return value.revision() == 0 && root.table(table).at(key).revision() > 0;
  };
  if ((!coil.is_air && overridden("fluid", "density")) ||
      (coil.surface.periodic && overridden("surface", "rows")))
    return false;
  if (!coil.is_air) {
    value.fail("variable_properties_need_air"_code);
  }
  if (coil.surface.periodic) {
    value.fail("variable_properties_in_periodic_coil"_code);
  }
  const char* wall_key = coil.tube_side.coefficient ? "tube_side_temperature" : "wall_temperature";
  for (const auto& [key, temperature] :
       {std::pair{"inlet_temperature", coil.inlet_temperature}, {wall_key, coil.wall_temperature}}) {
    constexpr double conversion_noise = 1e-9;  // [K]
    if (temperature > air_min_temperature - conversion_noise &&
        temperature < air_max_temperature + conversion_noise)
      continue;
    root.table("flow").fail(key, "beyond_variable_properties"_code,
                            {{"temperature", temperature, Shown::temperature},
                             {"least", air_min_temperature, Shown::temperature},
                             {"most", air_max_temperature, Shown::temperature}});
  }
  return true;
}

}  // namespace

std::vector<std::string> numerics_keys() {
  return {"method",         "resolution",     "algorithm",           "domain",     "cells",
          "max_iterations", "tolerance",      "checkpoint_interval", "properties", "accuracy",
          "time",           "courant_number", "averaging_tolerance", "max_steps",  "frames"};
}

Numerics read_numerics(const Table& root, const Case& coil) {
  const Table table = root.table("numerics");
  Numerics numerics;
  if (const auto method = table.find("method")) {
    numerics.method = method->choice<Method>({{"accurate", Method::accurate}, {"paper", Method::paper}});
  }
  if (const auto algorithm = table.find("algorithm")) {
    numerics.algorithm =
        algorithm->choice<Algorithm>({{"tuned", Algorithm::tuned}, {"simple", Algorithm::simple}});
  }
  if (const auto domain = table.find("domain")) {
    numerics.whole_pitch = domain->choice<bool>({{"half-pitch", false}, {"whole-pitch", true}});
  }
  const auto grid_key = table.at_most_one_of({"resolution", "cells", "accuracy"});
  if (grid_key == "resolution") {
    numerics.resolution = read_resolution(table.at("resolution"));
  } else if (grid_key == "cells") {
    numerics.cells = read_cell_counts(table.at("cells"));
  } else if (grid_key == "accuracy") {
    numerics.accuracy = read_accuracy(table, numerics);
  }
  if (const auto limit = table.find("max_iterations")) {
    numerics.max_iterations = limit->integer(1, 100'000'000);
  }
  if (const auto tolerance = table.find("tolerance")) {
    constexpr double loosest = 0.01;
    numerics.tolerance = tolerance->positive();
    if (numerics.tolerance > loosest) tolerance->fail("tolerance_too_loose"_code, {{"most", loosest}});
  }
  read_time_keys(table, numerics);
  if (const auto properties = table.find("properties"))
    numerics.variable_properties = read_variable_properties(*properties, root, coil);
  return numerics;
}

Record numerics_record(const Numerics& numerics) {
  Record record{{"method", numerics.method == Method::paper ? "paper" : "accurate"},
                {"algorithm", numerics.algorithm == Algorithm::simple ? "simple" : "tuned"},
                {"domain", numerics.whole_pitch ? "whole-pitch" : "half-pitch"}};
  if (numerics.cells || !numerics.accuracy) record.emplace_back("tolerance", numerics.tolerance);
  if (numerics.cells) {
    record.emplace_back("cell_counts",
                        Datum(std::vector<Datum>(numerics.cells->begin(), numerics.cells->end())));
  } else if (numerics.accuracy) {
    record.emplace_back("accuracy", *numerics.accuracy, Shown::percent);
  } else {
    record.emplace_back("resolution", numerics.resolution);
  }
  // The ids of a sweep's cases come from this, so defaults that came later stay out.
  if (numerics.variable_properties) record.emplace_back("properties", "variable");
  if (numerics.max_iterations) record.emplace_back("max_iterations", *numerics.max_iterations);
  if (numerics.transient || numerics.chooses_time)
    record.emplace_back("time", numerics.transient ? "transient" : "auto");
  if ((numerics.transient || numerics.chooses_time) && !numerics.accuracy) {
    record.insert(record.end(), {{"courant_number", numerics.courant_number},
                                 {"averaging_tolerance", numerics.averaging_tolerance}});
  }
  if (numerics.max_steps) record.emplace_back("max_steps", *numerics.max_steps);
  if (numerics.frames > 0) record.emplace_back("frames", numerics.frames);
  return record;
}

}  // namespace finflow
