// rate and size with their own simulations, and runs of flue gas and serrated fins.

#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

class WithCfd : public SmallCase {
 protected:
  [[nodiscard]] Outcome with_cfd(const std::string& command, const Words& settings,
                                 const Words& more = {}) const {
    return run_on(command, coil_file, Words{"resolution=0.4", "time=steady"} + settings,
                  more + Words{"--with", "cfd", "-o", folder / "coil", "--json"});
  }

  [[nodiscard]] std::vector<json> kept() const {
    std::vector<json> results;
    for (const auto& run : std::filesystem::directory_iterator(folder / "coil/sweep/cases"))
      results.push_back(json::parse(read_file(run.path())));
    return results;
  }
};

TEST_F(WithCfd, GivesTheHeatOfADirectRunAndSimulatesOnlyWhatIsMissing) {
  const Outcome first = with_cfd("rate", {});
  const json rating = answer_of(first);
  EXPECT_EQ(rating["in_range"], true);
  ASSERT_EQ(kept().size(), 1);
  const json direct = solved({"resolution=0.4", "properties=variable"});
  EXPECT_NEAR(-ratio(rating["heat_rate_w"], direct["heat_per_face_area_w_m2"]), 1, 0.02);
  EXPECT_NEAR(ratio(rating["air_pressure_drop_pa"], direct["dp_total_pa"]), 1, 0.04);

  const Outcome again = with_cfd("rate", {});
  EXPECT_EQ(again.out, first.out);
  EXPECT_THAT(again.err, IsEmpty());
  EXPECT_THAT(with_cfd("rate", {"face_velocity=0.42", "tube.temperature=65 C"}).err, IsEmpty());

  // Seven flows over a factor of 3.5 need two more.
  const json curve = answer_of(with_cfd("rate", {}, {"--vary", "face_velocity=0.4:1.4:7"}));
  for (const json& point : curve["points"]) EXPECT_EQ(point["in_range"], true);
  EXPECT_EQ(kept().size(), 3);

  for (const char* change : {"fin_pitch=2.4 mm", "resolution=0.42"}) {
    const std::size_t before = kept().size();
    EXPECT_EQ(with_cfd("rate", {change}).status, 0);
    EXPECT_EQ(kept().size(), before + 1) << change;
  }
}

// No correlation covers elliptical tubes.
TEST_F(WithCfd, FindsTheFewestRowsOfASurfaceWithoutACorrelation) {
  coil_file =
      folder.write("ellipses.toml", "surface = '" + source_path("cases/surfaces/elliptical-tubes.toml") + R"('
coil = {tubes_per_row = 10, tube_length = "1 m"}
air = {face_velocity = "0.6 m/s", inlet_temperature = "20 C"}
tube = {temperature = "60 C"}
size = {vary = "rows", air_outlet_temperature = "55 C"}
)");
  const json sized = answer_of(with_cfd("size", {}));
  EXPECT_EQ(sized["in_range"], true);
  EXPECT_GE(sized["air_outlet_temperature_k"], 328.15);
  const std::string fewer = "rows=" + std::to_string(sized["rows"].get<int>() - 1);
  EXPECT_LT(answer_of(with_cfd("rate", {fewer}))["air_outlet_temperature_k"], 328.15);
}

TEST_F(WithCfd, GivesNoFigureUntilItsSimulationHasConverged) {
  const Outcome unfinished = with_cfd("rate", {"max_iterations=2"});
  EXPECT_EQ(unfinished.status, 3);
  EXPECT_EQ(json::parse(unfinished.out)["heat_rate_w"], nullptr);
  EXPECT_THAT(json::parse(unfinished.out), Reports("air_side_not_simulated"));
  EXPECT_THAT(unfinished.out, Not(HasSubstr("--restart")));
  EXPECT_EQ(with_cfd("rate", {}).status, 0);
  expect_error(run_on("rate", coil_file, {"numerics.accuracy=2%"}), "key_without_effect");
  expect_error(with_cfd("rate", {}, {"--with", "gray-webb-1986"}), "cfd_with_other_source");
}

// The gas has 27.97 kg/kmol, and by Cantera a specific heat of 1115.8 J/(kg K) at 400 K and 1199.3 at 700 K.
TEST_F(SmallCase, AFlueGasWithVariablePropertiesGivesUpItsOwnEnthalpy) {
  const json result = solved({"composition={N2=0.72, CO2=0.09, H2O=0.16, O2=0.03}", "properties=variable",
                              "inlet_temperature=700 K", "wall_temperature=400 K", "face_velocity=2"});
  const double outlet = result["outlet_temperature_k"];
  const double mass_flux = 2 * 101325 * 27.973 / (8314.46 * 700);
  const double specific_heat = std::lerp(1115.8, 1199.3, ((700 + outlet) / 2 - 400) / 300);
  EXPECT_NEAR(result["heat_per_face_area_w_m2"].get<double>() / (mass_flux * specific_heat * (700 - outlet)),
              1, 5e-3);
  EXPECT_THAT(result, Not(Reports("flue_gas_condenses")));
  EXPECT_THAT(solved({"composition={N2=0.84, H2O=0.16}"}), Reports("flue_gas_condenses"));
}

// Coarse levels see some of the cuts as metal. Solid fins of this size take 38 iterations.
TEST(SerratedFins, ConvergeAboutAsFastAsSolidOnes) {
  const json result = json_of("run", "cases/surfaces/serrated.toml", {"max_iterations=60"}, {"--no-fields"});
  EXPECT_LT(result["energy_imbalance"], 1e-6);
}

}  // namespace
}  // namespace finflow::test
