#include <numbers>

#include "input/cad/cad_file.hpp"
#include "input/case/surface_reader.hpp"
#include "input/study/study.hpp"
#include "mesh/cad/cad_fin.hpp"
#include "mesh/cad/section.hpp"
#include "mesh/surface/kinds.hpp"
#include "simulation/coil_model.hpp"
#include "validation/unit/cad/stl_files.hpp"

namespace finflow::test {
namespace {

using mesh::Triangles;

// Both faces of a flat fin, less two collars of 8 mm [m2].
constexpr double flat_fin_area = 2 * (32 * 20 - 2 * std::numbers::pi * 16) * 1e-6;

Datum span(double from, double to) { return {std::vector{from, to}, Shown::small_length}; }

double fin_area(const Case& coil) { return mesh::surface_areas(coil.surface).fin; }

double volume_of(const Triangles& solid) {
  double volume = 0;
  for (const mesh::Triangle& triangle : solid) volume += mesh::volume_under(triangle, {0.3, -0.7, 0.1});
  return volume;
}

TEST(StlFin, HasTheThicknessAndAreaOfItsSheet) {
  const Case coil = stl_case(binary_stl(herringbone()));
  EXPECT_NEAR(coil.surface.fin_thickness, 0.2e-3, 1e-12);
  EXPECT_NEAR(coil.surface.collar_diameter, 8e-3, 1e-12);
  EXPECT_NEAR(fin_area(coil) / flat_fin_area, 1.25, 1e-5);
  EXPECT_THAT(coil.surface.cad->warnings, IsEmpty());
  EXPECT_NEAR(fin_area(stl_case(ascii_stl(herringbone(1, 19)), {}, flat_tubes)), 1.25 * 2 * 32 * 17.8e-6,
              1e-8);
}

TEST(StlFin, CountsOverlappingBodiesOnceAndLeavesOutOpenings) {
  EXPECT_NEAR(
      fin_area(stl_case(binary_stl(joined(plate(0, 20, 0, 10), plate(12, 32, -1, 11))))) / flat_fin_area, 1,
      1e-5);
  const Case slotted = stl_case(binary_stl(joined(plate(0, 15, 0, 10), plate(17, 32, 0, 10))));
  EXPECT_NEAR(fin_area(slotted), flat_fin_area - 2 * 2 * 20e-6, 2e-4 * flat_fin_area);
}

TEST(StlFin, HasTheAreasOfTheBuiltInFinThatItWasMadeFrom) {
  const std::vector<std::string> wavy{"type=wavy", "wave_height=1.5 mm", "wave_length=8 mm",
                                      "wave_shape=sine"};
  const std::vector<std::string> louver{"type=louver", "louver_pitch=1.5 mm", "louver_length=15 mm",
                                        "louver_angle=27 deg"};
  for (auto [tubes, settings] : {std::pair<std::string, std::vector<std::string>>{round_tubes, wavy},
                                 {flat_tubes, wavy},
                                 {flat_tubes, louver}}) {
    std::string without_file = tubes;
    without_file.insert(without_file.find("fin_file"), "# ");
    settings.emplace_back("fin_thickness=0.1 mm");
    const mesh::SurfaceDimensions built = stl_case("", settings, without_file).surface;
    const Case read = stl_case(binary_stl(mesh::kind_of(built).solid(built)), {"fin_file_unit=m"}, tubes);
    EXPECT_NEAR(read.surface.fin_thickness / 0.1e-3, 1, 2e-3) << settings[0];
    EXPECT_NEAR(mesh::surface_areas(read.surface).total / mesh::surface_areas(built).total, 1, 5e-3)
        << settings[0];
    EXPECT_THAT(read.surface.cad->warnings, IsEmpty());
  }
}

TEST(StlFin, IsMendedToTheSameSolidWithAWarning) {
  const Triangles fin = herringbone();
  const auto changed = [&](const std::function<void(Triangles&)>& change) {
    Triangles copy = fin;
    change(copy);
    return copy;
  };
  const auto mended = [](const char* code, std::size_t count) {
    return says("cad_solid_mended",
                {{"file", "fin.stl"}, {"repair", Diagnostic(Code{code}, {{"count", count}})}});
  };
  const std::vector<std::pair<Triangles, testing::Matcher<Diagnostic>>> damaged{
      {changed([](Triangles& t) { t.erase(t.begin() + 8, t.begin() + 10); }), mended("cad_holes_closed", 1)},
      {changed([](Triangles& t) { t.push_back(t[9]); }), mended("cad_repeats_dropped", 1)},
      {changed([](Triangles& t) { std::swap(t[0][0], t[0][1]); }), mended("cad_triangles_turned", 1)},
      {changed([](Triangles& t) { t[10][1][1] += 1e-5; }), mended("cad_corners_joined", 1)},
      {moved(fin, {.factors = {1, 1, -1}}), mended("cad_solid_inside_out", fin.size())},
      {scaled(fin, 1e-3), says("cad_unit_changed", {{"used", "m"}})},
      {scaled(fin, 1 / 25.4), says("cad_unit_changed", {{"used", "in"}})},
      {moved(fin, {.factors = {1, -1, -1}}), says("cad_fin_mirrored")},
      {moved(fin, {.shift = {-16, 0, 50}}), AllOf(says("cad_leading_edge_moved"), measures("from", -16e-3))},
      {herringbone(-5, 5), says("cad_fin_moved", {{"from", span(-5e-3, 5e-3)}, {"to", span(0, 10e-3)}})}};
  for (const auto& [solid, warning] : damaged) {
    SCOPED_TRACE(testing::DescribeMatcher<Diagnostic>(warning));
    const Case coil = stl_case(binary_stl(solid));
    EXPECT_THAT(coil.surface.cad->warnings, ElementsAre(warning));
    EXPECT_NEAR(fin_area(coil) / flat_fin_area, 1.25, 1e-4);
    EXPECT_NEAR(volume_of(mesh::placed_triangles(*coil.surface.cad, coil.surface)), 32 * 10 * 0.25e-9, 1e-11);
  }
}

TEST(StlFin, IsCutOffAtTheEndOfTheCore) {
  const Case coil = stl_case(binary_stl(herringbone()), {"longitudinal_pitch=15 mm"});
  EXPECT_THAT(coil.surface.cad->warnings,
              ElementsAre(AllOf(says("cad_fin_cut_off"), measures("core", 30e-3))));
  EXPECT_NEAR(volume_of(mesh::placed_triangles(*coil.surface.cad, coil.surface)), 30 * 10 * 0.25e-9, 1e-12);
}

TEST(StlFin, IsFoundInAnyAxes) {
  for (const Move& move : {Move{.axes = {0, 2, 1}, .factors = {1, -1, 1}}, Move{.axes = {2, 0, 1}},
                           Move{.factors = {-1, 1, -1}}, Move{.axes = {2, 0, 1}, .shift = {0, -7, 0}}}) {
    const Case coil = stl_case(binary_stl(moved(herringbone(), move)));
    EXPECT_THAT(coil.surface.cad->warnings, IsEmpty());
    EXPECT_NEAR(fin_area(coil) / flat_fin_area, 1.25, 1e-4);
    EXPECT_NEAR(volume_of(mesh::placed_triangles(*coil.surface.cad, coil.surface)), 32 * 10 * 0.25e-9, 1e-11);
  }
}

TEST(StlFin, IsReadHoweverItIsSpelled) {
  std::string capitals = ascii_stl(herringbone());
  for (char& letter : capitals) letter = static_cast<char>(std::toupper(letter));
  const std::string digest = stl_case(binary_stl(herringbone())).surface.word("fin_file_digest");
  for (const std::string& bytes :
       {capitals, " \n" + ascii_stl(herringbone()), binary_stl(herringbone()) + "\r\n"})
    EXPECT_EQ(stl_case(bytes).surface.word("fin_file_digest"), digest);
}

TEST(StlFin, HasOneThicknessThroughItsLayers) {
  const auto layer = [](double z, double thickness) {
    return bent_sheet({{0, z}, {32, z}}, thickness, 0, 10);
  };
  const Triangles clad = joined(joined(layer(0.01, 0.02), layer(0.1, 0.16)), layer(0.19, 0.02));
  Triangles one_face_between = joined(layer(0.05, 0.1), layer(0.15, 0.1));
  one_face_between.erase(one_face_between.begin() + 12, one_face_between.begin() + 14);
  for (const Triangles& sheet : {clad, one_face_between}) {
    const Case coil = stl_case(binary_stl(sheet));
    EXPECT_NEAR(coil.surface.fin_thickness, 0.2e-3, 1e-12);
    EXPECT_NEAR(fin_area(coil) / flat_fin_area, 1, 1e-5);
  }
}

TEST(StlFin, IsTakenFromAStackWithItsPitch) {
  const Triangles stack = joined(joined(herringbone(), moved(herringbone(), {.shift = {0, 0, 2}})),
                                 moved(herringbone(), {.shift = {0, 0, 4}}));
  std::string without_pitch = round_tubes;
  without_pitch.insert(without_pitch.find("fin_pitch"), "# ");
  const Case coil = stl_case(binary_stl(stack), {}, without_pitch);
  EXPECT_NEAR(coil.surface.fin_pitch, 2e-3, 1e-12);
  EXPECT_NEAR(fin_area(coil) / flat_fin_area, 1.25, 1e-4);
  EXPECT_THAT(thrown_by([&] { return stl_case(binary_stl(stack), {"fin_pitch=6 mm"}); }),
              AllOf(HasCodeAt("cad_dimension_contradicted", "surface.fin_pitch"), measures("in_file", 2e-3),
                    measures("given", 6e-3)));
}

TEST(StlFin, HasItsRowsRepeated) {
  const Case coil = stl_case(binary_stl(herringbone()), {"rows=5"});
  EXPECT_THAT(coil.surface.cad->warnings, IsEmpty());
  EXPECT_NEAR(volume_of(mesh::placed_triangles(*coil.surface.cad, coil.surface)), 80 * 10 * 0.25e-9, 1e-11);
}

TEST(StlFin, IsSimulatedOnAWholePitchIfItIsNotSymmetric) {
  const Case even = stl_case(binary_stl(plate(0, 32, -10, 10)));
  const Case lopsided = stl_case(binary_stl(joined(plate(0, 32, -10, 10), plate(14, 18, -8, -4, 0.15))));
  EXPECT_FALSE(plan_simulation(even).periodic[mesh::Y]);
  EXPECT_TRUE(plan_simulation(lopsided).periodic[mesh::Y]);
  EXPECT_NEAR(volume_of(mesh::placed_triangles(*lopsided.surface.cad, lopsided.surface)),
              (32 * 20 + 16) * 0.2e-9, 1e-12);
}

TEST(StlFin, WarnsOfWhatTheStripCannotShow) {
  const Triangles lopsided = joined(plate(0, 32, -9, 10), plate(14, 18, -8, -4, 0.15));
  EXPECT_THAT(stl_case(binary_stl(joined(lopsided, plate(14, 18, -8, -4, 0.3)))).surface.cad->warnings,
              ElementsAre(AllOf(says("cad_fin_not_symmetric"), measures("side", 0))));
  EXPECT_THAT(stl_case(binary_stl(bent_sheet({{0, 0}, {32, 1}}, 0.2, 0, 10)), {"rows=periodic"})
                  .surface.cad->warnings,
              ElementsAre(says("cad_step_between_periods")));
  EXPECT_THAT(stl_case(binary_stl(herringbone()), {"fin_thickness=0.21 mm"}).surface.cad->warnings,
              ElementsAre(AllOf(says("cad_thickness_differs"), measures("in_file", 0.2e-3),
                                measures("given", 0.21e-3))));
}

TEST(StlFin, IsRefusedWithTheCause) {
  const Triangles fin = herringbone();
  const std::string good = binary_stl(fin);
  Triangles top = fin;
  std::erase_if(top, [](const mesh::Triangle& triangle) { return mesh::area_vector(triangle)[2] <= 0; });
  const Triangles flat = plate(0, 32, 0, 10);
  const Triangles in_line_holes = joined(joined(plate(0, 32, 3.5, 10), plate(0, 5, 0, 4)),
                                         joined(plate(11, 21, 0, 4), plate(27, 32, 0, 4)));
  struct Refused {
    std::string bytes;
    std::vector<std::string> settings;
    testing::Matcher<Diagnostic> cause;
  };
  const auto at_fin_file = testing::Field(
      &Diagnostic::place, testing::FieldsAre(testing::EndsWith("case.toml"), 3, "surface.fin_file"));
  const std::vector<Refused> refused{
      {good, {"fin_file=none.stl"}, says("no_such_fin_file", {{"file", "none.stl"}})},
      {"", {}, says("not_an_stl_file")},
      {"ISO-10303-21;\nHEADER;\n", {}, AnyOf(says("step_cut_short"), says("step_not_built"))},
      {binary_stl(bent_sheet({{0, 0}, {32, 0}}, 9, 0, 10)), {}, says("cad_not_a_fin")},
      {good.substr(0, 1000), {}, says("stl_cut_short", {{"counted", 68}, {"held", 18}})},
      {ascii_stl(fin).substr(0, 1000), {}, says("stl_text_cut_short")},
      {ascii_stl(fin).replace(ascii_stl(fin).find("vertex"), 6, "vortex"), {}, says("stl_invalid")},
      {binary_stl({}), {}, says("stl_without_triangles")},
      // Later versions of VTK refuse this one themselves.
      {binary_stl(moved(fin, {.shift = {0, 0, NAN}})),
       {},
       AnyOf(says("cad_coordinate_not_finite"), says("stl_invalid"))},
      {binary_stl(top), {}, AllOf(says("cad_solid_open", {{"edges", 18}}), at_fin_file)},
      {binary_stl({flat[0], flat[1]}), {}, says("cad_solid_open", {{"edges", 4}})},
      {binary_stl(scaled(fin, 40)),
       {},
       AllOf(says("cad_unit_does_not_fit", {{"unit", "mm"}}), measures("length", 1.28),
             measures("thickness", 8e-3))},
      {binary_stl(herringbone(0, 8)),
       {},
       says("cad_fin_too_narrow", {{"span", span(0, 8e-3)}, {"strip", span(0, 10e-3)}})},
      {good,
       {"longitudinal_pitch=20 mm"},
       AllOf(says("cad_fin_too_shallow"), measures("depth", 32e-3), measures("core", 40e-3))},
      {good,
       {"fin_thickness=0.1 mm"},
       AllOf(HasCodeAt("cad_thickness_contradicted", "surface.fin_thickness"), measures("in_file", 0.2e-3),
             measures("given", 0.1e-3))},
      {binary_stl(joined(joined(flat, plate(0, 32, 0, 10, 2)), plate(0, 32, 0, 10, 5))),
       {},
       says("cad_stack_uneven")},
      {binary_stl(joined(flat, bent_sheet({{15, 1.2}, {15.2, 1.2}}, 2.4, 2, 6))),
       {},
       AllOf(says("cad_fins_collide"), measures("x", 15.1e-3, 0.1e-3))},
      {binary_stl(joined(plate(0, 32, 4.5, 10), plate(14, 32, 0, 5))),
       {},
       AllOf(says("cad_fin_loose", {{"row", 1}}), measures("share", 0, 0.005))},
      {binary_stl(in_line_holes), {}, says("cad_hole_beside_tube", {{"row", 2}})}};
  for (const Refused& one : refused)
    EXPECT_THAT(thrown_by([&] { return plan_simulation(stl_case(one.bytes, one.settings)); }), one.cause);
  EXPECT_THAT(thrown_by([&] {
                return stl_case(binary_stl(in_line_holes), {"layout=inline", "tube_diameter=9 mm"});
              }),
              says("accepted"));
}

TEST(StlFin, IsRefusedAboveTheLimitBeforeItIsRead) {
  const TempFolder folder;
  const std::string file = folder.write("fin.stl", binary_stl({}));
  std::filesystem::resize_file(file, 84 + 50 * (max_cad_triangles + 1));
  EXPECT_THAT(thrown_by([&] { return read_stl_corners(file); }),
              says("stl_too_many_triangles", {{"count", 5'000'001}, {"limit", 5'000'000}}));
}

TEST(StlFin, IsKnownByItsContents) {
  const Case first = stl_case(binary_stl(herringbone()));
  const Case as_text = stl_case(ascii_stl(herringbone()));
  const Case other = stl_case(binary_stl(plate(0, 32, 0, 10)));
  const mesh::SurfaceDimensions stored = surface_from_json(json_of(surface_record(first.surface)));
  EXPECT_FALSE(mesh::first_difference(stored, as_text.surface));
  EXPECT_EQ(case_identity(first), case_identity(as_text));
  EXPECT_EQ(mesh::first_difference(stored, other.surface).value().key, "fin_file_digest");
  EXPECT_NE(case_identity(first), case_identity(other));
}

TEST(StlFin, IsReadOnceForASweepWhoseIdsFollowTheFile) {
  const TempFolder folder;
  folder.write("fin.stl", binary_stl(herringbone()));
  const std::string file =
      folder.write("study.toml", std::string(round_tubes) + slow_flow +
                                     "[[series]]\nvary.fin_pitch = [\"2 mm\", \"3 mm\"]\n");
  const Study before = load_study({.file = file});
  EXPECT_EQ(before.cases[0].resolved.coil.surface.cad->drawing,
            before.cases[1].resolved.coil.surface.cad->drawing);
  folder.write("fin.stl", binary_stl(plate(0, 32, 0, 10)));
  EXPECT_NE(load_study({.file = file}).cases[0].id, before.cases[0].id);
}

TEST(Sections, OutlineAndCloseTheCut) {
  const Triangles fin = herringbone();
  const auto outlines = mesh::section_outlines(fin, mesh::Y, 3);
  ASSERT_EQ(outlines.size(), 1);
  double area = 0;
  for (std::size_t n = 1; n < outlines[0].size(); ++n)
    area += (outlines[0][n][0] - outlines[0][n - 1][0]) * (outlines[0][n][1] + outlines[0][n - 1][1]) / 2;
  EXPECT_NEAR(std::abs(area), 32 * 0.25, 1e-12);
  EXPECT_NEAR(volume_of(mesh::trimmed(fin, mesh::Y, 3, -1)), 32 * 0.25 * 7, 1e-10);
  EXPECT_NEAR(volume_of(mesh::trimmed(fin, mesh::Y, 10, 1)), 32 * 0.25 * 10, 1e-10);
  EXPECT_NEAR(volume_of(mesh::trimmed(fin, mesh::Z, 1.5, 1)), 32 * 0.25 * 5, 1e-10);
}

}  // namespace
}  // namespace finflow::test
