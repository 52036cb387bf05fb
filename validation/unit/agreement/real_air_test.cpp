// Properties that follow the temperature, in a run and in a rating.

#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

class RealAir : public SmallCase {
 protected:
  // A rating from `source` over the variable run.
  void expect_rating(const std::string& source, const json& variable, double heat_band,
                     double drop_band) const {
    const json rating =
        rated({"inlet_temperature=400 C", "tube.temperature=120 C", "face_velocity=2"}, source);
    EXPECT_NEAR(ratio(rating["heat_rate_w"], variable["heat_per_face_area_w_m2"]), 1, heat_band) << source;
    EXPECT_NEAR(ratio(rating["air_pressure_drop_pa"], variable["dp_total_pa"]), 1, drop_band) << source;
    EXPECT_EQ(rating["in_range"], true) << rating["warnings"];
    for (const char* code : {"constant_properties_pressure_error", "constant_properties_wide_range",
                             "fit_of_mixed_temperatures", "beyond_mean_properties"})
      EXPECT_TRUE(values_of(rating, code).is_null()) << rating["warnings"];
    // The rows of that fit also warn of their coarse grid, and a row's warnings are quoted together.
    EXPECT_EQ(!values_of(rating, "rating_allows_for_real_air").is_null(),
              source == "constant/correlation.json");
  }

  [[nodiscard]] json hot_gas(const std::string& properties) const {
    return solved(
        {"inlet_temperature=400 C", "wall_temperature=120 C", "face_velocity=2", "properties=" + properties});
  }
};

TEST_F(RealAir, OneKelvinGivesTheConstantAnswer) {
  const json constant = solved({"wall_temperature=17 C"});
  const json variable = solved({"wall_temperature=17 C", "properties=variable"});
  expect_alike(variable, constant, 0.002, {"nu", "f_collar", "heat_per_face_area_w_m2"});
  EXPECT_THAT(constant, Not(AnyOf(Reports("constant_properties_pressure_error"),
                                  Reports("constant_properties_wide_range"))));
}

TEST_F(RealAir, ConservesMassAndEnthalpyOverItsWholeRange) {
  // Enthalpies of air at 200 and 1200 K from Keenan, Chao and Kaye's gas tables [J/kg].
  constexpr double enthalpy_difference = 1277.79e3 - 199.97e3;
  for (const auto& [inlet, wall] : {std::pair{200, 1200}, {1200, 200}}) {
    const json result =
        solved({"properties=variable", "reynolds=30", "inlet_temperature=" + std::to_string(inlet) + " K",
                "wall_temperature=" + std::to_string(wall) + " K"});
    ASSERT_EQ(result["status"], "converged");
    EXPECT_LT(result["mass_imbalance"], 1e-6);
    EXPECT_LT(result["energy_imbalance"], 1e-6);
    // So slow a flow leaves at the wall temperature.
    const double mass_flux =
        result["case"]["flow"]["face_velocity_m_s"].get<double>() * 101325 / (287.05 * inlet);
    EXPECT_NEAR(std::abs(result["heat_per_face_area_w_m2"].get<double>()) / (mass_flux * enthalpy_difference),
                1, 0.01);
    EXPECT_GT(result["dp_acceleration_pa"].get<double>() * (wall - inlet), 0);
  }
}

TEST_F(RealAir, ARatingMeetsTheVariableRunFromEitherKindOfRun) {
  const json variable = hot_gas("variable");
  expect_rating("run", variable, 0.01, 0.005);
  const json constant = hot_gas("constant");
  ASSERT_GT(ratio(constant["dp_total_pa"], variable["dp_total_pa"]), 1.15);
  EXPECT_EQ(diagnostic_in(constant, "constant_properties_pressure_error")["values"]["more"], false);
  expect_rating("run", variable, 0.03, 0.06);
}

TEST_F(RealAir, ARatingMeetsTheVariableRunFromEitherKindOfFit) {
  const json variable = hot_gas("variable");
  for (const std::string properties : {"constant", "variable"}) {
    const std::string study = folder.write("study.toml", "base = '" + case_file + R"('
surface.rows = 2
flow = { inlet_temperature = "400 C", wall_temperature = "120 C" }
numerics = { cells = [48, 14, 5], properties = ")" + properties +
                                                             R"(" }
[[series]]
vary.face_velocity = [1.6, 1.85, 2.15, 2.4]
[[fit]]
response = ["nu", "f_collar"]
)");
    ASSERT_EQ(run_on("sweep", study, {}, {"-o", folder / properties, "--jobs", "1"}).status, 0);
    expect_rating(properties + "/correlation.json", variable, 0.03, properties == "constant" ? 0.06 : 0.01);
  }
}

TEST_F(RealAir, ATubeSideKeepsItsCoefficient) {
  const json result = solved({"properties=variable", "inlet_temperature=900 C", "tube_side_temperature=20 C",
                              "tube_side_coefficient=500", "face_velocity=3"});
  double heat = 0;  // through the tubes of 1 m2 of face [W]
  for (const double wall : result["row_wall_temperature_k"])
    heat += 500 * M_PI * 0.01 / 0.025 * (wall - 293.15);
  EXPECT_NEAR(heat / result["heat_per_face_area_w_m2"].get<double>(), 1, 1e-4);
}

TEST_F(RealAir, ResumesItsOwnStateAndNoOther) {
  const json first = solved({"properties=variable"});
  const json again = json::parse(run({"properties=variable"}, {"--restart", "--json"}).out);
  EXPECT_NEAR(ratio(again["f_collar"], first["f_collar"]), 1, 2e-5);
  expect_refusal(run({}, {"--restart"}), "it has properties = variable where this one has nothing");
}

TEST_F(RealAir, IsRefusedWhereItHasNoMeaning) {
  expect_error(run(water + Words{"properties=variable"}), "variable_properties_need_air");
  expect_error(run({"rows=periodic", "properties=variable"}), "variable_properties_in_periodic_coil");
  expect_error(run({"inlet_temperature=1300 K", "properties=variable"}), "beyond_variable_properties",
               "flow.inlet_temperature");
}

}  // namespace
}  // namespace finflow::test
