#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "base/io/words.hpp"
#include "input/coil/coil_reader.hpp"

namespace finflow {
namespace {

constexpr std::array liquid_property_keys{"density", "viscosity", "conductivity", "specific_heat"};

void require_all_properties(const Table& table) {
  for (const char* key : liquid_property_keys) {
    if (!table.has(key)) table.fail(key, "missing_fluid_property"_code);
  }
}

Fluid read_constant_properties(const Table& table) {
  require_all_properties(table);
  // A number that was copied from a data sheet without its unit is mostly wrong by a factor of 1000.
  const auto read = [&](const char* key, Quantity quantity, double least, double most, const char* example) {
    const double value = table.at(key).positive(quantity);
    if (value < least || value > most) {
      table.fail(key, "impossible_liquid_property"_code,
                 {{"property", key}, {"value", value}, {"example", example}});
    }
    return value;
  };
  return {.density = read("density", Quantity::density, 50, 20'000, "870 kg/m3"),
          .viscosity = read("viscosity", Quantity::viscosity, 1e-6, 1e3, "25 mPa s"),
          .conductivity = read("conductivity", Quantity::conductivity, 0.01, 100, "0.13 W/(m K)"),
          .specific_heat = read("specific_heat", Quantity::specific_heat, 100, 30'000, "1.9 kJ/(kg K)")};
}

// A percentage that may say what it is of, as "20 vol%" and "20 % by weight" do.
struct Percentage {
  std::string text;  // without those words
  bool is_by_volume = false;
};

Percentage percentage_in(const std::string& given) {
  if (given.find('%') == std::string::npos) return {given};
  const std::size_t end = given.find_first_not_of("0123456789.,+- ");
  std::string basis = lower_case(given.substr(end));
  std::erase_if(
      basis, [](char letter) { return std::string_view("%().-/ ").find(letter) != std::string_view::npos; });
  if (basis.starts_with("by")) basis.erase(0, 2);
  const bool is_by_volume = basis == "vol" || basis == "volume" || basis == "vv" || basis == "v";
  const bool is_by_mass =
      basis == "wt" || basis == "weight" || basis == "mass" || basis == "ww" || basis == "w";
  return {is_by_volume || is_by_mass ? given.substr(0, end) + "%" : given, is_by_volume};
}

double read_concentration(const Table& table, Liquid::Kind glycol) {
  constexpr double rounding = 1e-12;
  if (!table.has("concentration")) table.fail("concentration", "missing_concentration"_code);
  const Value value = table.at("concentration");
  const auto [text, is_by_volume] = percentage_in(value.text());
  double share = parse_quantity(text, Quantity::dimensionless, value.place());
  if (share < 0) value.fail("must_not_be_negative"_code, {{"given", value.text()}});
  if (is_by_volume) share = glycol_share_by_mass(glycol, share);
  if (share > glycol_max_concentration * (1 + rounding)) {
    value.fail("glycol_too_concentrated"_code,
               {{"most", glycol_max_concentration, Shown::percent},
                {"given", share, Shown::percent},
                {"lacks_percent_sign", share > 1 && text.find('%') == std::string::npos}});
  }
  return share;
}

}  // namespace

std::optional<Fluid> read_gas(const Table& root) {
  const Table table = root.table("fluid");
  if (table.keys().empty()) return std::nullopt;
  require_all_properties(table);
  return Fluid{.density = table.at("density").positive(Quantity::density),
               .viscosity = table.at("viscosity").positive(Quantity::viscosity),
               .conductivity = table.at("conductivity").positive(Quantity::conductivity),
               .specific_heat = table.at("specific_heat").positive(Quantity::specific_heat)};
}

Liquid read_liquid(const Table& table) {
  using enum Liquid::Kind;
  Liquid liquid;
  int revision = 0;  // of what names the liquid
  for (const char* key : liquid_property_keys) {
    if (table.at_most_one_of({"fluid", key}) != key) continue;
    liquid = {.kind = other, .constant = read_constant_properties(table)};
    revision = table.at(key).revision();
  }
  if (liquid.kind != other && table.has("fluid")) {
    liquid.kind = table.at("fluid").choice<Liquid::Kind>(
        {{"water", water}, {"ethylene-glycol", ethylene_glycol}, {"propylene-glycol", propylene_glycol}});
    revision = table.at("fluid").revision();
  }
  if (liquid.is_glycol()) {
    liquid.concentration = read_concentration(table, liquid.kind);
  } else if (const auto unused = table.find("concentration"); unused && unused->revision() >= revision) {
    unused->fail("concentration_without_glycol"_code);
  }
  return liquid;
}

double read_liquid_temperature(const Value& value, const Liquid& liquid) {
  const double temperature = value.number(Quantity::temperature);
  if (temperature >= liquid.min_temperature() && temperature <= liquid.max_temperature()) return temperature;
  const bool frozen = liquid.freezing_point() && temperature < liquid.min_temperature();
  value.fail(
      "beyond_liquid_properties"_code,
      {{"given", value.text()},
       {"is_water", liquid.kind == Liquid::Kind::water},
       {"range", Datum(std::vector{liquid.min_temperature(), liquid.max_temperature()}, Shown::temperature)},
       {"is_frozen", frozen}});
}

}  // namespace finflow
