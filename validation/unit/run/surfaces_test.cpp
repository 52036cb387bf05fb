// The example of every surface, as users run it, on grids small enough to solve at once.

#include "input/case/surface_reader.hpp"
#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

class SurfaceExamples : public testing::Test {
 protected:
  [[nodiscard]] Outcome attempt(const std::string& example, const Words& settings,
                                const std::string& flag = "--no-fields", int ranks = 0) const {
    return run_on("run", "cases/surfaces/" + example + ".toml",
                  Words{"resolution=0.35", "reynolds=400"} + settings, {"-o", folder / "out", "--json", flag},
                  {.ranks = ranks});
  }

  [[nodiscard]] json solve(const std::string& example, const Words& settings = {},
                           const std::string& flag = "--no-fields", int ranks = 0) const {
    SCOPED_TRACE(example);
    return answer_of(attempt(example, settings, flag, ranks));
  }

  static void expect_alike(const json& a, const json& b, double tolerance = 2e-5) {
    test::expect_alike(a, b, tolerance, {"nu", "f_fanning"});
  }

  const TempFolder folder;
};

TEST_F(SurfaceExamples, ConvergeBalanceAndRestartWithAndWithoutEnds) {
  for (const char* example :
       {"in-line", "flat-tubes", "elliptical-tubes", "annular-bank", "offset-strip", "slit", "tube-side"}) {
    for (const char* rows : {"rows=2", "rows=periodic"}) {
      SCOPED_TRACE(std::string(example) + " " + rows);
      // On the coarser grid, round-off alone moves the iterations of slits between 57 and 96.
      const Words settings = std::string(example) == "slit" ? Words{rows, "resolution=0.5"} : Words{rows};
      const json first = solve(example, settings, "--threads=1");
      EXPECT_LE(first.at("iterations"), 90);
      EXPECT_LT(first.at("mass_imbalance"), 1e-6);
      EXPECT_LT(first.at("energy_imbalance"), 1e-6);
      EXPECT_THAT(read_file(folder / "out/report.html"), HasSubstr("Speed across the fins"));
      const json again = solve(example, settings, "--restart");
      expect_alike(again, first);
      EXPECT_LT(again.at("iterations"), 2 * first.at("iterations").get<int>());
    }
  }
}

TEST_F(SurfaceExamples, TwoRanksAgreeWithOneAcrossPeriodicEnds) {
  const Words settings{"rows=periodic", "contact_resistance=2e-4"};
  const json alone = solve("slit", settings);
  EXPECT_EQ(alone.at("periodic_axes"), json({"x", "z"}));
  expect_alike(solve("slit", settings, "--no-fields", 2), alone);
}

TEST_F(SurfaceExamples, APeriodicPitchOfStripsEqualsTheMirroredHalf) {
  expect_alike(solve("offset-strip", {"domain=whole-pitch"}), solve("offset-strip"));
}

// Shah and London's exact values for sides of 4 to 1. The fins are all but isothermal.
TEST_F(SurfaceExamples, StraightFinsMakeRectangularDucts) {
  const json duct = solve("straight", {"rows=periodic", "fin_pitch=2.1 mm", "fin_height=8.1 mm",
                                       "fin_thickness=0.1 mm", "fin_conductivity=1e6", "resolution=1"});
  EXPECT_NEAR(duct.at("f_fanning").get<double>() * 400 / 18.233, 1, 0.01);
  EXPECT_NEAR(duct.at("nu").get<double>() / 4.439, 1, 0.01);
}

TEST_F(SurfaceExamples, TubesThroughTheFinsAreNotMixedUpWithStraightFins) {
  EXPECT_THAT(attempt("flat-tubes", {"fin_height=8 mm"}).err, HasSubstr("[key_not_for_straight_fins]"));
  const auto stored_shape = [&](const char* example) {
    return surface_from_json(solve(example).at("case").at("surface")).tube_shape;
  };
  EXPECT_EQ(stored_shape("straight"), mesh::TubeShape::flat);
  EXPECT_EQ(stored_shape("flat-tubes"), mesh::TubeShape::oblong);
}

// The three get different grids, each good to 1 %.
TEST_F(SurfaceExamples, LongTubesAsDeepAsThickAreRoundOnes) {
  const Words common{"rows=1",
                     "transverse_pitch=12 mm",
                     "longitudinal_pitch=16 mm",
                     "fin_pitch=2 mm",
                     "fin_thickness=0.2 mm",
                     "fin_material=steel",
                     "face_velocity=0.5",
                     "resolution=standard"};
  const json round = solve("in-line", Words{"tube_diameter=6 mm", "collar_diameter=6 mm"} + common);
  for (const char* example : {"elliptical-tubes", "flat-tubes"}) {
    const json result = solve(example, Words{"tube_depth=6 mm", "tube_thickness=6 mm"} + common);
    test::expect_alike(result, round, 0.01, {"u_w_m2k", "dp_core_pa", "f_fanning"});
  }
}

TEST_F(SurfaceExamples, TheCollarsPassOnTheHeatThroughTheResistancesInSeries) {
  const json result = solve("tube-side");
  // Of one tube over one fin pitch, from the case file [K/W].
  const double pi = std::acos(-1.0);
  const double resistance =
      (1e-4 / (pi * 9.52e-3) + std::log(9.52 / 8.82) / (2 * pi * 398) + 1 / (4000 * pi * 8.82e-3)) / 2e-3;
  const double heat = result.at("heat_per_face_area_w_m2").get<double>() * 25.4e-3 * 2e-3;
  double drops = 0;
  for (const double wall : result.at("row_wall_temperature_k")) drops += wall - 333.15;
  EXPECT_NEAR(drops / resistance / heat, 1, 1e-4);
  const json held = solve("tube-side", {"wall_temperature=60 C", "contact_resistance=0"});
  EXPECT_LT(result.at("u_w_m2k"), held.at("u_w_m2k"));
  expect_alike(
      solve("tube-side", {"tube_side_coefficient=1e12", "tube_conductivity=1e9", "contact_resistance=0"}),
      held, 1e-4);
}

TEST_F(SurfaceExamples, APeriodicRunRatesACoilThatNoCorrelationCovers) {
  const json run = solve("flat-tubes", {"rows=periodic", "face_velocity=2"});
  const std::string example = read_file(source_path("cases/surfaces/flat-tubes.toml"));
  const std::string coil = folder.write("coil.toml", example.substr(0, example.find("[flow]")) + R"(
[coil]
tubes_per_row = 30
tube_length = "0.4 m"
[air]
face_velocity = 2
inlet_temperature = "20 C"
[tube]
temperature = "60 C"
)");
  expect_refusal(run_on("rate", coil), "--with");

  // Four rows are four periods. The rating takes its air properties a few kelvin away from the run's.
  const json rated = json::parse(run_finflow({"rate", coil, "--with", folder / "out", "--json"}).out);
  EXPECT_NEAR(rated.at("effectiveness"), 1 - std::pow(1 - run.at("effectiveness").get<double>(), 4), 0.02);
}

TEST_F(SurfaceExamples, AStateOfAnotherSurfaceIsNotResumed) {
  static_cast<void>(solve("in-line", {"rows=2", "contact_resistance=1e-4"}));
  expect_refusal(attempt("in-line", {"rows=2"}, "--restart"), "tube_side_resistance");
}

TEST_F(SurfaceExamples, OfFormedFinsPassTheCheckWithAndWithoutEnds) {
  for (const char* example : {"wavy", "wavy-flat-tubes", "louver", "louver-flat-tubes", "winglet"}) {
    for (const char* rows : {"rows=1", "rows=periodic"}) {
      const Outcome outcome = attempt(example, {rows, "resolution=0.7"}, "--check");
      EXPECT_EQ(outcome.status, 0) << example << outcome.err;
    }
  }
}

TEST_F(SurfaceExamples, WhatCannotBeSimulatedIsRefusedByItsKey) {
  const std::vector<std::array<std::string, 3>> refusals{
      {"in-line", "type=wavy", "surface.wave_height"},
      {"wavy", "wave_shape=square", "[unknown_word]"},
      {"wavy", "winglet_shape=delta", "[key_not_for_surface]"},
      {"louver-flat-tubes", "louvers_per_bank=9", "at most 5 [too_many_louvers_for_bank]"},
      {"winglet", "winglet_spacing=8 mm", "[winglets_in_collars]"},
      {"in-line", "type=slit", "surface.slit_pitch"},
      {"in-line", "rows=endless", "[not_a_row_count]"},
      {"in-line", "tube_side_coefficient=3000", "[key_needs_tube_side]"},
      {"in-line", "tube_side_temperature=50 C", "flow.tube_side_coefficient"},
      {"slit", "slit_height=1.7 mm", "surface.slit_height"},
      {"slit", "slits_per_row=6", "surface.slits_per_row"},
      {"slit", "slit_length=20 mm", "surface.slit_length"},
      {"slit", "tube_shape=elliptical", "[tube_shape_not_for_fins]"},
      {"flat-tubes", "longitudinal_pitch=20 mm", "[tubes_overlap_between_rows]"},
      {"elliptical-tubes", "tube_thickness=14 mm", "surface.tube_depth"},
      {"offset-strip", "fin_thickness=0.9 mm", "surface.fin_thickness"}};
  for (const auto& [example, setting, message] : refusals) {
    SCOPED_TRACE(setting);
    expect_refusal(attempt(example, {setting}, "--check"), message);
  }
}

}  // namespace
}  // namespace finflow::test
