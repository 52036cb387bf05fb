#include "base/units/units.hpp"

#include <fmt/format.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "base/units/unit_table.hpp"
#include "report/text/text.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

using enum Quantity;

struct Spelled {
  const char* text;
  Quantity quantity;
  double si;
};

// Factors from NIST Special Publication 811, appendix B, to its seven digits.
TEST(Units, MatchThePublishedFactors) {
  const std::vector<Spelled> published{{"1 in", length, 2.54e-2},
                                       {"1 ft", length, 0.3048},
                                       {"1 mil", length, 2.54e-5},
                                       {"1 ft2", area, 9.290304e-2},
                                       {"1 deg", angle, 1.745329e-2},
                                       {"212 F", temperature, 373.15},
                                       {"-40 C", temperature, 233.15},
                                       {"9 F", temperature_difference, 5},
                                       {"1 psi", pressure, 6.894757e3},
                                       {"1 inH2O", pressure, 2.490889e2},
                                       {"1 inHg", pressure, 3.386389e3},
                                       {"1 mmHg", pressure, 1.333224e2},
                                       {"1 fpm", velocity, 5.08e-3},
                                       {"1 mph", velocity, 0.44704},
                                       {"1 lb/h", mass_flow, 1.259979e-4},
                                       {"1 cfm", volume_flow, 4.719474e-4},
                                       {"1 gpm", volume_flow, 6.309020e-5},
                                       {"1 Btu/h", power, 2.930711e-1},
                                       {"1 ton", power, 3.516853e3},
                                       {"1 hp", power, 7.456999e2},
                                       {"1 lb/ft3", density, 1.601846e1},
                                       {"1 lb/(ft h)", viscosity, 4.133789e-4},
                                       {"1 Btu/(h ft F)", conductivity, 1.730735},
                                       {"1 Btu/(lb F)", specific_heat, 4.1868e3},
                                       {"1 Btu/(h ft2 F)", heat_transfer_coefficient, 5.678263},
                                       {"1 h ft2 F/Btu", area_resistance, 1.761102e-1}};
  for (const auto& [text, quantity, si] : published) {
    EXPECT_NEAR(parse_quantity(text, quantity) / si, 1, 5e-7) << text;
  }
}

TEST(Units, TakeWhatPeopleType) {
  const std::vector<Spelled> typed{{"18mm", length, 0.018},
                                   {" 18\u00A0MM ", length, 0.018},
                                   {".5 in", length, 0.0127},
                                   {"5/8\"", length, 0.015875},
                                   {"⅝ in", length, 0.015875},
                                   {"1-1/4 in", length, 0.03175},
                                   {"1¼ in", length, 0.03175},
                                   {"120 µm", length, 120e-6},
                                   {"1.8e-2 m", length, 0.018},
                                   {"80°C", temperature, 353.15},
                                   {"80 deg C", temperature, 353.15},
                                   {"80 øC", temperature, 353.15},
                                   {"5⁄8''", length, 0.015875},
                                   {"−10 ºC", temperature, 263.15},
                                   {"180°", angle, M_PI},
                                   {"50 W/m²·K", heat_transfer_coefficient, 50},
                                   {"50 W/m^2/K", heat_transfer_coefficient, 50},
                                   {"2 MPa", pressure, 2e6},
                                   {"2 mPa", pressure, 2e-3},
                                   {"2", velocity, 2},
                                   {"50 %", dimensionless, 0.5}};
  for (const auto& [text, quantity, si] : typed) {
    EXPECT_NEAR(parse_quantity(text, quantity) / si, 1, 1e-14) << text;
  }
}

TEST(Units, OfTheTradeAreReadAndExplained) {
  EXPECT_NEAR(parse_quantity("100 psig", absolute_pressure), 689475.7 + 101325, 0.1);
  EXPECT_NEAR(parse_quantity("-0.5 bar(g)", absolute_pressure), 51325, 1e-6);
  EXPECT_NEAR(parse_quantity("10 ftH2O", pressure), 29890.67, 0.01);
  EXPECT_NEAR(parse_quantity("70 gr/lb", humidity_ratio), 0.01, 1e-15);
  EXPECT_NEAR(parse_quantity("3600 Nm³/h", standard_flow), 1.293, 1e-12);
  EXPECT_THAT(how_read("7 barg").value(),
              AllOf(says("read_as_gauge_pressure"), test::measures("value", 801325)));
  EXPECT_FALSE(how_read("7 bar"));
  EXPECT_FALSE(how_read("scfm"));
}

// 100 psig is 114.696 psia, and 1000 scfm of 0.075 lb/ft3 is 4500 lb/h.
TEST(Units, AreExplainedInTheReadersUnits) {
  const Display us("us");
  EXPECT_EQ(sentence(how_read("100 psig").value(), us),
            "100 psig is read as an absolute pressure of 114.696 psia, with the atmosphere at 14.6959 psia");
  EXPECT_THAT(sentence(how_read("1000 scfm").value(), us),
              testing::StartsWith("1000 scfm is read as 4500 lb/h,"));
}

TEST(Units, RefuseWhatCouldBeMisread) {
  const auto refused = [](const char* text, Quantity quantity) {
    return thrown_by([&] { return parse_quantity(text, quantity); });
  };
  const auto hinting = [](const char* code, const Record& details) {
    return says("unknown_unit", {{"hint", Diagnostic(Code{code}, details)}});
  };
  EXPECT_THAT(refused("18", length), says("missing_unit", {{"given", "18"}, {"usual", "mm"}}));
  EXPECT_THAT(refused("80", temperature), says("missing_unit"));
  EXPECT_THAT(refused("1,800 mm", length), says("comma_in_number"));
  EXPECT_THAT(refused("3 000", dimensionless), hinting("write_number_alone", {}));
  EXPECT_THAT(refused("10³", dimensionless), says("unknown_unit", {{"unit", "³"}}));
  EXPECT_THAT(refused(std::string(201, '0').c_str(), dimensionless), says("value_too_long", {{"most", 200}}));
  EXPECT_THAT(refused("18 kg", length), says("unknown_unit", {{"quantity", "length"}}));
  EXPECT_THAT(refused("2 MPA", pressure), says("unknown_unit", {{"quantity", "pressure difference"}}));
  EXPECT_THAT(refused("30 psig", pressure), hinting("gauge_unit_as_difference", {}));
  EXPECT_THAT(refused("500 scfm", volume_flow),
              hinting("unit_of_other_quantity", {{"quantity", "standard air flow"}}));
  EXPECT_THAT(refused("2 kg/s", volume_flow), hinting("unit_of_other_quantity", {{"quantity", "mass flow"}}));
  EXPECT_THAT(sentence(refused("2 bbl/day", volume_flow)), HasSubstr("convert the value to m3/s"));
  EXPECT_THAT(refused("15/8 1/2 in", length), says("unknown_unit", {{"quantity", "length"}}));
  EXPECT_THAT(refused("-300 C", temperature), says("below_absolute_zero"));
  for (const char* text : {"nan", "inf", "-inf m", "1e999 m", "1/0 m", "0/0 m", "", "--1 m"}) {
    EXPECT_THAT(refused(text, length), says("not_a_number")) << text;
  }
}

RC_GTEST_PROP(Units, AnyPrintedNumberComesBackExactly, (int mantissa)) {
  const double value = std::ldexp(mantissa, *rc::gen::inRange(-200, 200));
  RC_ASSERT(parse_quantity(fmt::format("{} m", value), length) == value);
}

RC_GTEST_PROP(Units, AMixedNumberEqualsItsImproperFraction, ()) {
  const int whole = *rc::gen::inRange(0, 100);
  const int denominator = *rc::gen::inRange(2, 65);
  const int numerator = *rc::gen::inRange(1, denominator);
  const double mixed = parse_quantity(fmt::format("{} {}/{} in", whole, numerator, denominator), length);
  const double improper =
      parse_quantity(fmt::format("{}/{} in", whole * denominator + numerator, denominator), length);
  RC_ASSERT(std::abs(mixed / improper - 1) < 1e-15);
}

RC_GTEST_PROP(Units, EverySpellingFindsItsOwnUnitHoweverItIsSpaced, ()) {
  const auto quantity = static_cast<Quantity>(*rc::gen::inRange(0, static_cast<int>(standard_flow) + 1));
  const auto blank = rc::gen::element<std::string>("", " ", "\t", "\u00A0", "\u202F");
  const int number = *rc::gen::inRange(1, 1000);
  for (const NamedUnit& unit : units_of(quantity).units) {
    const std::string text =
        fmt::format("{}{}{}{}", number, *blank, *rc::gen::elementOf(unit.spellings), *blank);
    RC_ASSERT(parse_quantity(text, quantity) == (number + unit.offset) * unit.factor);
  }
}

RC_GTEST_PROP(Units, TheTemperatureScalesAgree, ()) {
  const double celsius = *rc::gen::inRange(-27000, 200000) / 100.0;
  const double kelvin = parse_quantity(fmt::format("{} °F", 1.8 * celsius + 32), temperature);
  RC_ASSERT(std::abs(kelvin - parse_quantity(fmt::format("{} °C", celsius), temperature)) < 1e-11);
}

RC_GTEST_PROP(Units, AnyTextGivesAFiniteValueOrARefusal, ()) {
  const auto text =
      *rc::gen::container<std::string>(rc::gen::elementOf(std::string("0019 ./-+e,min\xC2\xB0")));
  double value = 0;
  thrown_by([&] { return value = parse_quantity(text.substr(0, 6) + " mm", length); });
  RC_ASSERT(std::isfinite(value));
}

}  // namespace
}  // namespace finflow
