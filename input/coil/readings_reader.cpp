#include "input/coil/readings_reader.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/input/air_pressure.hpp"
#include "base/io/words.hpp"
#include "base/properties/air.hpp"
#include "base/table/csv_table.hpp"
#include "base/workbook/workbook.hpp"
#include "input/case/flue_gas_reader.hpp"
#include "input/case/surface_reader.hpp"
#include "input/coil/coil_reader.hpp"

namespace finflow {
namespace {

constexpr std::size_t max_readings = 1'000'000;  // each takes about 4 kB until all are written
constexpr double least_read_flow = 1e-9;         // in SI, whichever measure it is
constexpr double most_read_flow = 1e6;
constexpr double least_read_pressure = 1e3;  // [Pa]

const std::map<std::string, Quantity>& reading_quantities() {
  using enum Quantity;
  static const std::map<std::string, Quantity> quantities{{"air_mass_flow", mass_flow},
                                                          {"air_volume_flow", volume_flow},
                                                          {"face_velocity", velocity},
                                                          {"air_inlet_temperature", temperature},
                                                          {"air_outlet_temperature", temperature},
                                                          {"air_inlet_humidity_ratio", humidity_ratio},
                                                          {"air_inlet_wet_bulb", temperature},
                                                          {"air_inlet_relative_humidity", dimensionless},
                                                          {"air_outlet_humidity_ratio", humidity_ratio},
                                                          {"air_outlet_wet_bulb", temperature},
                                                          {"air_outlet_relative_humidity", dimensionless},
                                                          {"air_pressure", absolute_pressure},
                                                          {"air_pressure_drop", pressure},
                                                          {"water_mass_flow", mass_flow},
                                                          {"water_volume_flow", volume_flow},
                                                          {"water_inlet_temperature", temperature},
                                                          {"water_outlet_temperature", temperature},
                                                          {"tube_temperature", temperature}};
  return quantities;
}

// A reading, and what follows its name in a heading: "kg_s" for kg/s.
struct ReadingName {
  std::string reading{};
  std::string suffix{};
};

// The longest reading whose name the column's begins with, so that air_pressure_drop is not air_pressure.
ReadingName reading_named_by(const CsvColumn& column) {
  for (const std::string& heading : {column.bare_name(), column.group + " " + column.bare_name()}) {
    const std::string key = column_key(heading) + "_";
    if (key.find("_uncertainty_") != std::string::npos || key.find("_band_") != std::string::npos) break;
    std::string longest;
    for (const auto& [name, quantity] : reading_quantities()) {
      if (key.starts_with(name + "_") && name.size() > longest.size()) longest = name;
    }
    if (!longest.empty()) return {longest, column_key(key.substr(longest.size()))};
  }
  return {};
}

// The heading of an entry of [reduce.columns], which is a text or {heading, unit}.
std::string heading_given(const Value& entry, const std::string& reading) {
  if (!entry.is_table()) return entry.text();
  entry.table().allow_only({"heading", "unit"});
  return entry.table().has("heading") ? entry.table().at("heading").text() : reading;
}

// Every table of readings has this one.
bool has_air_inlet_temperature(const CsvTable& table, const Table& renamed) {
  const std::string name = "air_inlet_temperature";
  if (const auto entry = renamed.find(name)) return table.has(heading_given(*entry, name));
  return std::ranges::any_of(
      table.columns, [&](const CsvColumn& column) { return reading_named_by(column).reading == name; });
}

// A row that cannot be reduced, which does not stop the others.
class UnusableRow : public Error {
 public:
  using Error::Error;
};

// The columns of a rig's table that hold readings, in SI.
class ReadingColumns {
 public:
  ReadingColumns(const CsvTable& table, const Table& renamed) : table_(table) {
    std::vector<std::string> names;
    for (const auto& [name, quantity] : reading_quantities()) {
      names.push_back(name);
    }
    renamed.allow_only(names);
    for (const std::string& name : names) {
      if (const auto entry = renamed.find(name)) {
        add({name}, table.at(heading_given(*entry, name)),
            entry->is_table() ? entry->table().find("unit") : std::nullopt);
      }
    }
    for (const CsvColumn& column : table.columns) {
      const ReadingName name = reading_named_by(column);
      if (!name.reading.empty() && !renamed.has(name.reading) && !used_.contains(&column))
        add(name, column, std::nullopt);
    }
  }

  [[nodiscard]] bool has(const std::string& name) const { return values_.contains(name); }
  // Whether air_mass_flow was converted from a volume of standard air.
  [[nodiscard]] bool has_standard_flow() const { return has_standard_flow_; }

  // The first of these that the table has.
  [[nodiscard]] std::string require(const std::vector<std::string>& rivals) const {
    const auto found = std::ranges::find_if(rivals, [&](const std::string& name) { return has(name); });
    if (found == rivals.end()) {
      throw InputError({.file = table_.file, .key = rivals.front()}, "no_column_for_reading"_code,
                       {{"names", alternatives(rivals)}, {"elsewhere", table_.elsewhere}});
    }
    return *found;
  }

  [[nodiscard]] std::optional<double> find(const std::string& name, std::size_t row) const {
    return has(name) && !std::isnan(values_.at(name)[row]) ? std::optional(values_.at(name)[row])
                                                           : std::nullopt;
  }

  [[nodiscard]] double within(const std::string& name, std::size_t row, double least, double most) const {
    const std::optional<double> value = find(require({name}), row);
    if (!value) throw UnusableRow({"reading_missing"_code, {{"reading", name}}, {.key = name}});
    if (*value < least || *value > most) {
      throw UnusableRow({"reading_out_of_range"_code,
                         {{"reading", name}, {"value", *value}, {"least", least}, {"most", most}},
                         {.key = name}});
    }
    return *value;
  }

  [[nodiscard]] double flow(const std::string& name, std::size_t row) const {
    return within(name, row, least_read_flow, most_read_flow);
  }

  [[nodiscard]] const Diagnostics& readings() const { return readings_; }
  [[nodiscard]] const Diagnostics& doubts() const { return doubts_; }

  [[nodiscard]] std::vector<std::string> unused() const {
    std::vector<std::string> names;
    for (const CsvColumn& column : table_.columns) {
      if (!used_.contains(&column) && !column.name.empty()) {
        names.push_back(column.name);
      }
    }
    return names;
  }

 private:
  // The unit that the coil file gives replaces one that is missing or unknown, and must agree with any other.
  static void adopt_unit(const Value& given, Quantity quantity, CsvColumn& column) {
    const auto unit_of = [&](std::string_view spelling) {
      const std::optional<Unit> unit = find_unit(spelling, quantity);
      const bool is_flow = quantity == Quantity::mass_flow || quantity == Quantity::volume_flow;
      return unit || !is_flow ? unit : find_unit(spelling, Quantity::standard_flow);
    };
    const std::optional<Unit> wanted = unit_of(given.text());
    if (!wanted)
      given.fail("unknown_unit_of_reading"_code, {{"unit", given.text()}, {"reading", column.name}});
    for (const std::string& written : column.written_units()) {
      const std::optional<Unit> unit = unit_of(written);
      if (unit && (unit->factor != wanted->factor || unit->offset != wanted->offset))
        given.fail("reading_has_other_unit"_code, {{"column", column.name}, {"unit", written}});
    }
    column.unit = given.text();
  }

  void add(ReadingName named, const CsvColumn& source, const std::optional<Value>& given_unit) {
    used_.insert(&source);
    if (std::ranges::all_of(source.cells, is_missing_value)) return;
    std::string& name = named.reading;
    const std::string heading(trim_blanks(source.group + " " + source.name));
    const Place place{.file = table_.file, .key = source.name};
    Quantity quantity = reading_quantities().at(name);
    CsvColumn column = source;
    if (given_unit) adopt_unit(*given_unit, quantity, column);
    if (!named.suffix.empty()) {
      if (!column.unit.empty()) throw InputError(place, "unclear_reading_column"_code, {{"reading", name}});
      column.unit = named.suffix;
      std::ranges::replace(column.unit, '_', '/');
    }
    const std::vector<std::string> units = column.written_units();
    const std::string written_unit = units.empty() ? "" : units.front();
    if ((name == "air_volume_flow" || name == "air_mass_flow") &&
        find_unit(written_unit, Quantity::standard_flow)) {
      name = "air_mass_flow";
      quantity = Quantity::standard_flow;
      has_standard_flow_ = true;
    }
    if (const auto note = how_read("1 " + written_unit))
      readings_.push_back({"column_is_read_as"_code, {{"column", source.name}, {"reading", *note}}});
    if (written_unit.empty() && quantity != Quantity::dimensionless && quantity != Quantity::humidity_ratio) {
      throw InputError(place, "reading_without_unit"_code, {{"reading", name}, {"column", source.name}});
    }
    // A unit that the cells do not know is left to the heading.
    const std::string& deciding = column.unit.empty() ? written_unit : column.unit;
    if (!deciding.empty() && !find_unit(deciding, quantity)) {
      throw InputError(place, "unknown_unit_of_reading"_code, {{"unit", deciding}, {"reading", name}});
    }
    readings_.push_back(
        {"column_is_reading"_code, {{"column", heading}, {"reading", name}, {"units", units}}});
    const auto to_si = [=](std::string_view spelling) { return find_unit(spelling, quantity); };
    if (!values_.emplace(name, table_.numbers(column, to_si, &doubts_)).second) {
      throw InputError(place, "second_column_of_reading"_code, {{"reading", name}});
    }
  }

  const CsvTable& table_;
  std::map<std::string, std::vector<double>> values_;
  std::set<const CsvColumn*> used_;
  bool has_standard_flow_ = false;
  Diagnostics readings_;
  Diagnostics doubts_;
};

// `end` is "air_inlet" or "air_outlet".
std::optional<double> humidity_reading(const ReadingColumns& columns, std::size_t row, const std::string& end,
                                       double temperature, double pressure) {
  std::optional<double> ratio = columns.find(end + "_humidity_ratio", row);
  if (!ratio && columns.find(end + "_wet_bulb", row)) {
    const double wet_bulb = columns.within(end + "_wet_bulb", row, air_min_temperature, temperature);
    ratio = humidity_ratio_of_wet_bulb(temperature, wet_bulb, pressure);
  } else if (!ratio && columns.find(end + "_relative_humidity", row)) {
    const double share = columns.within(end + "_relative_humidity", row, 0, 1);
    ratio = humidity_ratio_of_relative(share, temperature, pressure);
  }
  constexpr double hygrometer_error = 1.05;
  if (ratio && !(*ratio >= 0 && *ratio <= std::min(1.0, hygrometer_error * saturation_humidity_ratio(
                                                                               temperature, pressure)))) {
    throw UnusableRow("impossible_humidity_reading"_code, {{"end", end}});
  }
  return ratio;
}

// The outlet temperature of the stream that does not give the heat rate follows from the balance.
bool is_left_to_balance(const ReadingColumns& columns, std::size_t row, const std::string& outlet,
                        bool is_spare) {
  return is_spare && !columns.find(outlet, row);
}

void read_air_readings(const ReadingColumns& columns, std::size_t row, bool is_spare, RigReading& reading) {
  using Measure = AirFlow::Measure;
  const auto temperature = [&](const char* name) {
    return columns.within(name, row, air_min_temperature, air_max_temperature);
  };
  AirSupply& air = reading.air;
  const std::string flow = columns.require({"air_mass_flow", "air_volume_flow", "face_velocity"});
  air.flow = {flow == "air_mass_flow"   ? Measure::mass_flow
              : flow == "face_velocity" ? Measure::face_velocity
                                        : Measure::volume_flow,
              columns.flow(flow, row)};
  if (air.flue_gas && columns.has_standard_flow()) air.flow.value *= air.flue_gas->relative_density();
  if (columns.has("air_pressure")) {
    air.pressure = columns.within("air_pressure", row, least_read_pressure, air_max_pressure);
  }
  air.inlet.temperature = temperature("air_inlet_temperature");
  if (!air.flue_gas)
    air.inlet.humidity_ratio =
        humidity_reading(columns, row, "air_inlet", air.inlet.temperature, air.pressure).value_or(0);
  if (is_left_to_balance(columns, row, "air_outlet_temperature", is_spare)) {
    reading.unmeasured = RigReading::Outlet::air;
  } else {
    reading.air_outlet_temperature = temperature("air_outlet_temperature");
    if (!air.flue_gas)
      reading.air_outlet_humidity_ratio =
          humidity_reading(columns, row, "air_outlet", reading.air_outlet_temperature, air.pressure);
  }
  if (columns.find("air_pressure_drop", row)) {
    reading.air_pressure_drop = columns.within("air_pressure_drop", row, 0, air.pressure / 2);
  }
}

void read_tube_readings(const ReadingColumns& columns, std::size_t row, bool carries_water, bool is_spare,
                        RigReading& reading) {
  if (!carries_water) {
    reading.tubes.temperature =
        columns.within("tube_temperature", row, air_min_temperature, air_max_temperature);
    reading.water_outlet_temperature = reading.tubes.temperature;
    return;
  }
  const auto temperature = [&](const char* name) {
    return columns.within(name, row, reading.tubes.liquid.min_temperature(),
                          reading.tubes.liquid.max_temperature());
  };
  reading.tubes.temperature = temperature("water_inlet_temperature");
  if (is_left_to_balance(columns, row, "water_outlet_temperature", is_spare)) {
    reading.unmeasured = RigReading::Outlet::water;
  } else {
    reading.water_outlet_temperature = temperature("water_outlet_temperature");
  }
  const std::string flow = columns.require({"water_mass_flow", "water_volume_flow"});
  const double density = reading.tubes.liquid.at(reading.tubes.temperature).density;
  reading.tubes.water_mass_flow = columns.flow(flow, row) * (flow == "water_volume_flow" ? density : 1);
}

}  // namespace

std::filesystem::path readings_file(const std::string& named, const Table& rules) {
  if (!named.empty()) return named;
  if (!rules.has("readings")) rules.fail("readings", "missing_readings"_code);
  return folder_of(rules.at("readings")) / rules.at("readings").text();
}

Readings read_readings(const std::filesystem::path& file, const std::string& sheet, const Table& root) {
  const Table rules = root.table("reduce");
  SheetChoice choice{sheet, {.key = "--sheet"}};
  if (const auto named = rules.find("sheet"); named && sheet.empty())
    choice = {named->text(), named->place()};
  const Table renamed = rules.table("columns");
  choice.has_data = [&](const CsvTable& table) { return has_air_inlet_temperature(table, renamed); };
  CsvTable table = read_table(file, choice);
  if (const auto mark = rules.find("decimal_mark")) {
    table.decimal_mark =
        mark->choice<DecimalMark>({{"point", DecimalMark::point}, {"comma", DecimalMark::comma}});
  }
  if (table.rows() == 0)
    throw InputError({.file = table.file}, "no_readings"_code, {{"elsewhere", table.elsewhere}});
  if (table.rows() > max_readings)
    throw InputError({.file = table.file}, "too_many_readings"_code, {{"most", max_readings}});
  const ReadingColumns columns(table, renamed);
  Readings readings;
  readings.carries_water =
      columns.require({"water_inlet_temperature", "tube_temperature"}) != "tube_temperature";
  const HeatRateBasis basis = readings.carries_water ? read_reduction_rules(rules).basis : HeatRateBasis::air;
  if (basis == HeatRateBasis::mean &&
      columns.has("air_outlet_temperature") != columns.has("water_outlet_temperature")) {
    const bool has_air = columns.has("air_outlet_temperature");
    throw InputError(
        {.file = table.file, .key = has_air ? "water_outlet_temperature" : "air_outlet_temperature"},
        "one_outlet_for_mean_heat"_code, {{"has_air", has_air}});
  }
  readings.notes = table.notes;
  add_new(readings.notes, columns.readings());
  readings.warnings = columns.doubts();
  if (const std::vector<std::string> unused = columns.unused(); !unused.empty()) {
    readings.notes.push_back({"reading_columns_unused"_code, {{"columns", enumeration(unused)}}});
  }

  RigReading shared;
  const Table air = root.table("air");
  shared.air.pressure = read_air_pressure(air.find("pressure"), air.find("altitude")).absolute;
  shared.air.gas = read_gas(root);
  shared.air.flue_gas = read_flue_gas(air, shared.air.gas.has_value());
  shared.tubes.liquid = read_liquid(root.table("water"));
  if (const auto coefficient =
          root.table(readings.carries_water ? "water" : "tube").find("heat_transfer_coefficient")) {
    shared.tubes.coefficient = coefficient->positive(Quantity::heat_transfer_coefficient);
  }
  for (std::size_t row = 0; row < table.rows(); ++row) {
    ReadingRow& entry = readings.rows.emplace_back(ReadingRow{table.lines[row], shared});
    try {
      read_air_readings(columns, row, basis == HeatRateBasis::water, entry.reading);
      read_tube_readings(columns, row, readings.carries_water, basis == HeatRateBasis::air, entry.reading);
    } catch (const UnusableRow& error) {
      entry.problem = error.diagnostic;
    }
  }
  return readings;
}

}  // namespace finflow
