// Every key of a coil file has its effect, or is refused.
#include <fmt/format.h>

#include "input/coil/coil_reader.hpp"
#include "rating/coil/rating.hpp"
#include "validation/suite/dice.hpp"
#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

// What the coil does, or nothing if a key is refused for having no effect.
std::vector<double> figures_with(const char* file, const Words& settings) {
  try {
    const CoilFile coil = load_coil_file({.file = source_path(file), .overrides = settings});
    const RatingCase rated = read_rating_case(coil.root);
    static_cast<void>(coil.notes_after_reading("rate"));
    const Rating rating = rate_coil(rated);
    return {rating.heat_rate, rating.air_pressure_drop, rating.fan_power, rating.water_pressure_drop()};
  } catch (const InputError& error) {
    EXPECT_THAT(error.diagnostic, AnyOf(HasCode("key_without_effect"), HasCode("key_not_for_surface")))
        << settings.back();
    return {};
  }
}

const Words flue_gas{"fluid.density=0.66", "fluid.viscosity=2.6e-5", "fluid.conductivity=0.041",
                     "fluid.specific_heat=1130"};

TEST(Keys, ChangeTheRatingOrAreRefused) {
  struct Key {
    const char* name;
    double low, high;
    const char* unit = "";
  };
  validation::Dice dice{1};
  for (const auto& [file, base] : {std::pair{steam_heater, Words{}},
                                   {steam_heater, flue_gas},
                                   {intercooler, {}},
                                   {"validation/fixtures/coil-v1.toml", {}}}) {
    const std::vector<double> before = figures_with(file, base);
    ASSERT_THAT(before, Not(IsEmpty())) << file;
    for (const auto& [name, low, high, unit] : {Key{"coil.passes", 2, 2},
                                                {"coil.circuits", 5, 5},
                                                {"coil.tube_conductivity", 10, 40},
                                                {"coil.contact_resistance", 1e-4, 2e-4},
                                                {"coil.air_fouling_resistance", 1e-4, 1e-3},
                                                {"coil.water_fouling_resistance", 2e-4, 1e-3},
                                                {"air.humidity_ratio", 1e-3, 4e-3},
                                                {"air.dew_point", 250, 270, "K"},
                                                {"air.fan_efficiency", 0.3, 0.5},
                                                {"air.mass_flow", 0.5, 0.9},
                                                {"surface.fin_height", 10, 15, "mm"},
                                                {"surface.fin_conductivity", 100, 150},
                                                {"size.heat_rate", 1e3, 1e4},
                                                {"optimize.heat_weight", 0.1, 0.9},
                                                {"reduce.tolerance", 0.01, 0.1}}) {
      const std::string setting = fmt::format("{}={:.6g}{}", name, dice.by_ratio(low, high), unit);
      EXPECT_NE(figures_with(file, base + Words{setting}), before) << file << ' ' << setting;
    }
  }
}

TEST(Keys, OfTheFileAreRefusedUnlessAnOverrideHasDisplacedThem) {
  const TempFolder folder;
  const std::string file =
      folder.write("coil.toml", read_file(source_path(intercooler)) + "max_face_area = 1\n");
  expect_error(run_on("size", file), "key_without_effect", "size.max_face_area");
  EXPECT_EQ(run_on("rate", file).status, 0);
  EXPECT_THAT(run_on("size", file, {"vary=rows"}).out, HasSubstr("size.max_face_area is not used"));
  expect_error(run_on("size", steam_heater,
                      {"vary=rows", "size.heat_rate=100 kW", "size.max_water_pressure_drop=1 bar"}),
               "key_without_effect", "size.max_water_pressure_drop");
}

TEST(Keys, ThatDescribeTheCoilButChangeNothingAreNamed) {
  const Words slits{"type=slit", "slit_pitch=2.2 mm", "slit_height=1 mm"};
  const Words louvers{"type=louver", "louver_pitch=2.2 mm", "louver_height=1 mm"};
  struct Sample {
    const char* command;
    Words base;
    std::string setting;
    bool is_idle;
  };
  for (const auto& [command, base, setting, is_idle] :
       std::vector<Sample>{{"rate", slits, "surface.slits_per_row=3", true},
                           {"rate", slits, "surface.slit_length=11 mm", true},
                           {"rate", slits, "surface.slit_length=4 mm", false},
                           {"rate", louvers, "surface.louvers_per_bank=2", true},
                           {"rate", louvers, "surface.louver_height=0.9 mm", false},
                           {"rate", {"relative_humidity=10%"}, "air_side.wet_correlation=none", true},
                           {"rate", {}, "air_side.wet_correlation=none", false},
                           {"rate", {}, "air.pressure=1.1 bar", false},
                           {"run", flue_gas, "flow.pressure=2 bar", true},
                           {"run", {}, "flow.pressure=2 bar", false},
                           {"run", {"accuracy=5%"}, "numerics.tolerance=1e-4", true},
                           {"run", {}, "surface.tube_wall_thickness=1 mm", true}}) {
    const bool is_run = std::string(command) == "run";
    const Outcome outcome = run_on(command, is_run ? "cases/plain-fin/heating-coil.toml" : wet_coil,
                                   base + Words{setting}, is_run ? Words{"--check"} : Words{});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    const std::string note = "Note: " + setting.substr(0, setting.find('=')) + " does not change";
    EXPECT_EQ(outcome.out.find(note) != std::string::npos, is_idle) << setting;
  }
  EXPECT_THAT(run_on("rate", steam_heater, flue_gas + Words{"air.pressure=2 bar"}).out,
              HasSubstr("air.pressure does not change"));
}

// The case gives a flue gas at 2 bar, and annular fins by their height.
TEST(Keys, OfACaseThatLendsItsSurfaceAreUsedOrNamed) {
  const TempFolder folder;
  static_cast<void>(folder.write(
      "case.toml",
      R"(surface = {type = "annular", rows = 8, tube_diameter = "1 in", collar_diameter = "1 in", fin_height = "5/8 in", transverse_pitch = "2.5 in", longitudinal_pitch = "2.2 in", fins_per_inch = 5, fin_thickness = "1 mm", fin_material = "steel"}
flow = {reynolds = 1000, pressure = "2 bar"}
fluid = {density = 0.66, viscosity = 2.6e-5, conductivity = 0.041, specific_heat = 1130}
)"));
  const std::string file = folder.write("coil.toml", R"(surface = "case.toml"
coil = {tubes_per_row = 20, tube_length = "3 m"}
air = {face_velocity = "6 m/s", inlet_temperature = "350 C"}
tube = {temperature = "130 C"}
)");
  const json rating = json_of("rate", file);
  const double flow = 0.66 * 6 * 20 * 0.0635 * 3;
  EXPECT_NEAR(rating["air_mass_flow_kg_s"], flow, 1e-9);
  EXPECT_NEAR(rating["heat_rate_w"],
              flow * 1130 * (623.15 - rating["air_outlet_temperature_k"].get<double>()), 1);
  EXPECT_NEAR(rating["prandtl"], 2.6e-5 * 1130 / 0.041, 1e-12);
  EXPECT_NEAR(rating["fin_diameter_m"], 2.25 * 0.0254, 1e-12);
  EXPECT_EQ(rating["air_pressure_pa"], 2e5);
  EXPECT_THAT(run_on("rate", file).out, HasSubstr("flow.reynolds in "));
  expect_error(run_on("rate", file, {"air.volume_flow=9000 scfm"}), "standard_flow_of_gas");
}

// ASHRAE Fundamentals' table of freezing points gives both shares.
TEST(Keys, AGlycolMayBeGivenByVolume) {
  const auto share = [](const std::string& glycol, const std::string& given) {
    const Document water =
        Document::parse("fluid = '" + glycol + "-glycol'\nconcentration = '" + given + "'", "");
    return read_liquid(water.root()).concentration;
  };
  for (const char* given : {"47.8 vol%", "47.8% vol", "47.8 % by volume", "47.8 % (v/v)", "47.8 Vol.-%"})
    EXPECT_NEAR(share("ethylene", given), 0.5, 0.005) << given;
  EXPECT_NEAR(share("ethylene", "18.1 vol%"), 0.2, 0.005);
  EXPECT_NEAR(share("propylene", "29.4 vol%"), 0.3, 0.005);
  EXPECT_DOUBLE_EQ(share("propylene", "30 wt%"), 0.3);
  EXPECT_THAT(thrown_by([&] { return share("ethylene", "59 vol%"); }), HasCode("glycol_too_concentrated"));
}

}  // namespace
}  // namespace finflow::test
