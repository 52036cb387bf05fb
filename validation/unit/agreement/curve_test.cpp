#include "base/table/csv_table.hpp"
#include "correlations/fit/porous_medium.hpp"
#include "validation/unit/agreement/small_case.hpp"

namespace finflow::test {
namespace {

class Curves : public SmallCase {
 protected:
  [[nodiscard]] json curve(const std::string& vary, int status = 0, const Words& settings = {}) const {
    const Outcome outcome = run(settings, {"--vary", vary, "--json"});
    EXPECT_EQ(outcome.status, status) << outcome.err;
    return json::parse(outcome.out);
  }
};

TEST(PorousMedium, RecoversErgunsCoefficients) {
  // Spheres of 2 mm at a porosity of 0.4: d = 150 (1 - e)^2 / (D^2 e^3), and f = 3.5 (1 - e) / (D e^3).
  const Fluid air{.density = 1.2, .viscosity = 1.8e-5, .conductivity = 0.026, .specific_heat = 1005};
  const std::vector<double> velocities{0.1, 0.5, 2};
  std::vector<double> gradients;
  for (const double u : velocities)
    gradients.push_back(150 * 1.8e-5 * 0.36 * u / (4e-6 * 0.064) + 1.75 * 1.2 * 0.6 * u * u / (2e-3 * 0.064));
  const PorousMedium bed = fit_porous_medium(velocities, gradients, air);
  EXPECT_NEAR(bed.viscous, 2.109375e8, 1);
  EXPECT_NEAR(bed.inertial, 16406.25, 1e-4);
  EXPECT_LT(bed.max_deviation, 1e-12);

  const PorousMedium steep = fit_porous_medium({1, 2, 3}, {1, 8, 27}, air);
  EXPECT_EQ(steep.viscous, 0) << "a free fit would make it negative";
  EXPECT_GT(steep.max_deviation, 0.3);
}

TEST_F(Curves, AgreeWithSingleRunsAndRateACoilBetweenTheirPoints) {
  const json found = curve("face_velocity=\"60 fpm:0.508 m/s:3\"");
  ASSERT_EQ(found["points"].size(), 3);
  EXPECT_EQ(found["points"][2]["value"], 100);
  const json& porous = found["porous_medium"];
  for (const json& point : found["points"]) {
    const double u = point["re"].get<double>() / found["points"][0]["re"].get<double>() *
                     porous["min_velocity_m_s"].get<double>();
    const double gradient =
        porous["openfoam_d_per_m2"].get<double>() * porous["viscosity_pa_s"].get<double>() * u +
        porous["fluent_c2_per_m"].get<double>() * porous["density_kg_m3"].get<double>() * u * u / 2;
    EXPECT_NEAR(gradient * 0.044 / point["dp_total_pa"].get<double>(), 1,
                porous["max_deviation"].get<double>() + 1e-9);
  }
  EXPECT_EQ(read_csv(folder / "run/curve.csv").at("published_j").cells.size(), 3);
  EXPECT_THAT(read_file(folder / "run/curve.svg"), HasSubstr("Face velocity [fpm]"));

  const json between = rated({"face_velocity=70 fpm"}, "run");
  EXPECT_EQ(between["in_range"], true);
  EXPECT_EQ(rated({"face_velocity=140 fpm"}, "run")["in_range"], false);
  const json ratings =
      json_of("rate", coil_file, {},
              {"--with", folder / "run", "--vary", "face_velocity=70:90fpm:2", "-o", folder / "rated"});
  EXPECT_EQ(ratings["points"][0]["heat_rate_w"], between["heat_rate_w"]);
  EXPECT_EQ(ratings["points"][0]["published"][0]["heat_rate_w"],
            json_of("rate", coil_file, {"face_velocity=70 fpm"})["heat_rate_w"]);

  const json single = solved({"face_velocity=70 fpm"});
  expect_refusal(run_on("rate", coil_file, {}, {"--with", folder / "run"}), "both a run and a curve");
  const json direct = rated({"face_velocity=70 fpm"}, "run/result.json");
  EXPECT_NEAR(ratio(between["j"], direct["j"]), 1, 0.01);
  EXPECT_NEAR(ratio(between["air_pressure_drop_pa"], direct["air_pressure_drop_pa"]), 1, 0.01);
}

TEST_F(Curves, AFailedPointLosesNoOther) {
  const json found = curve("transverse_pitch=5mm:25mm:2", 3);
  EXPECT_EQ(found["points"][0]["status"], "failed");
  EXPECT_THAT(found["warnings"][0].get<std::string>(), HasSubstr("at 5 mm: no result"));
  const json cause = diagnostic_in(found["points"][0], "case_failed")["values"]["cause"][0];
  EXPECT_EQ(cause["code"], "collars_overlap");
  EXPECT_EQ(cause["key"], "surface.transverse_pitch");
  EXPECT_EQ(found["points"][1]["status"], "converged");
  EXPECT_FALSE(found.contains("porous_medium"));
  EXPECT_EQ(rated({}, "run")["in_range"], true) << "by the point that has this surface";
  EXPECT_THAT(read_file(folder / "run/report.html"), HasSubstr("1 of 2 points converged"));
}

TEST_F(Curves, TheDataSheetIsInTheUnitsAskedFor) {
  const json rating = json_of("rate", coil_file, {}, {"--units", "us", "-o", folder / "sheet"});
  const long btu_per_hour = std::lround(rating["heat_rate_w"].get<double>() * 3.412142);
  EXPECT_THAT(read_file(folder / "sheet/report.html"),
              AllOf(HasSubstr("<strong>" + std::to_string(btu_per_hour) + "</strong>"), HasSubstr("60.80 °F"),
                    Not(HasSubstr("°C"))));
}

TEST_F(Curves, BadRangesAreRefused) {
  for (const auto& [vary, words] : {std::pair{"face_velocity=1:2", "[vary_malformed]"},
                                    {"face_velocity=1:2:1", "[vary_count_out_of_range]"},
                                    {"face_velocity=1m/s:2mm:3", "[vary_units_differ]"},
                                    {"face_velocty=1:2:3", "did you mean face_velocity"},
                                    {"fin_pitch=1:2:3", "--vary fin_pitch=1"}}) {
    expect_refusal(run_on("rate", coil_file, {}, {"--vary", vary, "-o", folder / "none"}), words);
  }
  EXPECT_FALSE(std::filesystem::exists(folder / "none"));
}

}  // namespace
}  // namespace finflow::test
