#include "input/study/study.hpp"

#include <set>

#include "input/study/case_store.hpp"
#include "report/sweep/sweep_results.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

Study stored_study(const std::vector<std::string>& settings = {}) {
  return load_study({.file = source_path("validation/fixtures/study-v1.toml"), .overrides = settings});
}

std::vector<std::string> member_labels(const StudySeries& series) {
  std::vector<std::string> labels;
  for (const SeriesMember& member : series.members) labels.push_back(settings_label(member.varied));
  return labels;
}

// The text starts on line 2.
Study study_of(const std::string& text, const std::vector<std::string>& settings = {}) {
  return load_study(
      {"s.toml", "base = '" + source_path("cases/xie2009/nominal.toml") + "'\n" + text, settings});
}

Diagnostic study_refusal(const std::string& text, const std::vector<std::string>& settings = {}) {
  return thrown_by([&] { check_column_names(study_of(text, settings)); });
}

testing::Matcher<Diagnostic> on_line(int line) {
  return testing::Field(&Diagnostic::place,
                        AllOf(testing::Field(&Place::file, "s.toml"), testing::Field(&Place::line, line)));
}

const std::vector<Diagnostic>& causes_in(const Diagnostic& diagnostic, const std::string& name) {
  return std::get<std::vector<Diagnostic>>(datum_in(diagnostic.details, name).value);
}

TEST(Study, ExpandsEachDesign) {
  const Study study = stored_study();
  EXPECT_THAT(
      member_labels(study.series.at(0)),
      ElementsAre("rows = 1, reynolds = 100", "rows = 1, reynolds = 1000", "rows = 1, reynolds = 10000",
                  "rows = 2, reynolds = 100", "rows = 2, reynolds = 1000", "rows = 2, reynolds = 10000"));
  EXPECT_THAT(member_labels(study.series.at(1)),
              ElementsAre("tube_diameter = 5/8 in, face_velocity = 1 m/s"));
  ASSERT_EQ(study.skipped.size(), 1);
  EXPECT_THAT(causes_in(study.skipped[0], "cause"), ElementsAre(HasCode("collars_overlap")));
  EXPECT_THAT(
      member_labels(study.series.at(2)),
      ElementsAre("fin_pitch = 2 mm", "fin_pitch = 3 mm", "fin_pitch = 4 mm", "inlet_temperature = 80 C",
                  "inlet_temperature = 90 C", "inlet_temperature = 100 C"));
  // Sobol's points in two dimensions: (1/2, 1/2), (3/4, 1/4), (1/4, 3/4), (3/8, 3/8).
  EXPECT_THAT(member_labels(study.series.at(3)), ElementsAre("reynolds = 1750, fin_conductivity = 200",
                                                             "reynolds = 1250, fin_conductivity = 400",
                                                             "reynolds = 1375, fin_conductivity = 200"));
}

TEST(Study, AConditionLeavesOutCases) {
  const std::string series =
      "[[series]]\nvary.reynolds = [1000, 2000]\nvary.fin_pitch = ['2 mm', '4 mm']\nwhere = ";
  const Study study = study_of(series + "'re * fin_pitch_m < 3'");
  EXPECT_THAT(member_labels(study.series.at(0)), ElementsAre("reynolds = 1000, fin_pitch = 2 mm"));
  EXPECT_THAT(study_refusal(series + "'nu > 3'"),
              AllOf(on_line(5), says("where_names_no_input", {{"name", "nu"}})));
  EXPECT_THAT(study_refusal(series + "'re * 2'"), HasCode("where_is_no_condition"));
  EXPECT_THAT(study_refusal(series + "'fin_pitch_m > 3'"), HasCode("where_leaves_no_case"));
}

TEST(Study, SettingsDisplaceThoseOfTheBase) {
  const Study study = stored_study({"fin_thickness=0.2 mm", "title=Other"});
  const Case& coil = study.cases.at(study.series.at(1).members.at(0).index).resolved.coil;
  EXPECT_EQ(coil.mean_density_velocity, 1);
  EXPECT_DOUBLE_EQ(coil.surface.collar_diameter, 0.015875 + 0.0004);
  EXPECT_EQ(coil.numerics.resolution, coarse_resolution);
  EXPECT_EQ(study.title, "Other");
}

TEST(Study, ACaseIsKnownByItsValuesAlone) {
  const Study study = stored_study();
  EXPECT_EQ(study.series.at(2).members.at(1).index, study.series.at(2).members.at(3).index);
  EXPECT_EQ(study.cases.size(), 6 + 1 + 5 + 3);
  // As release 0.1.0 named its file; a sweep that it began must find it.
  EXPECT_EQ(study.cases.front().id, "c3ad07e5f9c5deb3a");
  EXPECT_EQ(stored_study({"fin_thickness=0.0003 m"}).cases.front().id, study.cases.front().id);
  EXPECT_NE(stored_study({"fin_thickness=0.31 mm"}).cases.front().id, study.cases.front().id);
  EXPECT_NE(stored_study({"tolerance=1e-6"}).cases.front().id, study.cases.front().id);
}

TEST(Study, ShardsShareOutEveryCaseOnce) {
  const Study study = stored_study();
  std::multiset<std::size_t> dealt;
  for (int shard = 1; shard <= 4; ++shard) {
    for (const std::size_t index : Shard{shard, 4}.cases_of(study)) dealt.insert(index);
  }
  for (std::size_t index = 0; index < study.cases.size(); ++index) EXPECT_EQ(dealt.count(index), 1);
}

TEST(Study, PlotsAGridAlongReAndSingleChangesKeyByKey) {
  const Study study = stored_study();
  const SweepView grid = series_views(study, study.series.at(0)).at(0);
  EXPECT_EQ(grid.x_name, "Re");
  EXPECT_THAT(grid.curves, ElementsAre(testing::Field(&SweepCurve::label, "rows 1"),
                                       testing::Field(&SweepCurve::label, "rows 2")));
  const SweepView single = series_views(study, study.series.at(2)).at(1);
  EXPECT_EQ(single.x_name, "inlet temperature");
  EXPECT_EQ(single.x_unit, "C");
}

TEST(Study, ListsEveryImpossibleCase) {
  const Diagnostic error = study_refusal("[[series]]\nvary.fin_pitch = ['0.1 mm', '0.2 mm', '2 mm']");
  ASSERT_THAT(error, says("impossible_cases", {{"count", 2}, {"points", 3}}));
  EXPECT_THAT(causes_in(error, "cases"),
              ElementsAre(says("error_in_case", {{"label", "fin_pitch = 0.1 mm"}}),
                          says("error_in_case", {{"label", "fin_pitch = 0.2 mm"}})));
}

TEST(Study, RefusesSlipsBeforeAnythingRuns) {
  const std::string series = "[[series]]\nvary.rows = [1, 2]\n";
  for (const auto& [text, expected] : std::vector<std::pair<std::string, testing::Matcher<Diagnostic>>>{
           {"", HasCodeAt("study_lacks_series", "series")},
           {"format_version = 2", HasCode("newer_format")},
           {"[[series]]\nvary.fin_pich = ['2 mm']", says("unknown_bare_key", {{"nearest", "fin_pitch"}})},
           {"[[series]]\nvary.fin_pitch = {from = '2 mm', to = '3 mm'}", HasCode("range_lacks_count")},
           {"[[series]]\nvary.fin_pitch = {from = '2 mm', to = '3 K', count = 2}",
            AllOf(HasCode("range_units_differ"), on_line(3))},
           {"[[series]]\nvary.reynolds = {from = 1, to = 1e9, step = 1}",
            says("series_too_large", {{"most", 100000}})},
           {series + "[[series]]\nvary.reynolds = {from = 1, to = 99999, step = 1}",
            says("study_too_large", {{"most", 100000}})},
           {series + "design = 'list'\nvary.reynolds = [1000]",
            says("lists_differ_in_length", {{"count", 1}})},
           {series + "plot = ['nusselt']", says("no_such_result_column", {{"name", "nusselt"}})},
           {series + "[[fit]]\nresponse = 'nu'\npower = 're'\nfix.rows = 1", HasCode("unknown_group")}}) {
    EXPECT_THAT(study_refusal(text), expected) << text;
  }
  EXPECT_THAT(causes_in(study_refusal(series + "[[fit]]\nresponse = 'nu'\npower = 'fin_pitch'"), "cause"),
              ElementsAre(says("no_such_column", test::hinting_at("fin_pitch_m"))));
  EXPECT_THAT(study_refusal(series, {"rows=4"}), HasCode("series_key_overridden"));
}

// A kept result is found by its case's id alone.
TEST(Study, EveryInputThatDecidesAResultChangesTheCasesId) {
  const TempFolder folder;
  const std::string base = read_file(source_path("cases/xie2009/nominal.toml"));
  const std::string file =
      folder.write("s.toml", "base = 'base.toml'\n[[series]]\nvary.checkpoint_interval = [1]");
  const auto id_with = [&](const std::vector<std::string>& settings) {
    return load_study({.file = file, .overrides = settings}).cases.at(0).id;
  };
  folder.write("base.toml", base);
  std::set<std::string> ids{id_with({})};
  for (const char* setting : {"layout=inline",          "rows=4",
                              "tube_diameter=17 mm",    "collar_diameter=19 mm",
                              "transverse_pitch=43 mm", "longitudinal_pitch=35 mm",
                              "fin_pitch=3.000001 mm",  "fins_per_inch=9",
                              "fin_thickness=0.2 mm",   "fin_material=steel",
                              "fin_conductivity=100",   "reynolds=900",
                              "face_velocity=1",        "inlet_temperature=81 C",
                              "wall_temperature=31 C",  "pressure=2 bar",
                              "method=accurate",        "resolution=0.9",
                              "cells=[90, 30, 10]",     "algorithm=simple",
                              "domain=whole-pitch",     "max_iterations=77",
                              "tolerance=1e-4",         "grid_study=true"}) {
    EXPECT_TRUE(ids.insert(id_with({setting})).second) << setting;
  }
  for (const char* setting :
       {"density=1", "density=2", "viscosity=3e-5", "conductivity=0.04", "specific_heat=900"}) {
    EXPECT_TRUE(ids.insert(id_with({"density=1", "viscosity=2e-5", "conductivity=0.03", "specific_heat=1000",
                                    setting}))
                    .second)
        << setting;
  }
  for (const char* setting :
       {"tube_side_temperature=30 C", "tube_side_temperature=31 C", "tube_side_coefficient=900",
        "tube_conductivity=15", "tube_wall_thickness=2 mm", "contact_resistance=1e-4", "rows=periodic"}) {
    const std::string id =
        id_with({"method=accurate", "tube_side_temperature=30 C", "tube_side_coefficient=800",
                 "tube_conductivity=50", "tube_wall_thickness=1 mm", setting});
    EXPECT_TRUE(ids.insert(id).second) << setting;
  }
  EXPECT_EQ(id_with({"tube_diameter=1.8 cm", "title=Another"}), id_with({}));
  folder.write("base.toml", std::string(base).replace(base.find("\"34 mm"), 3, "\"36"));
  EXPECT_TRUE(ids.insert(id_with({})).second);
}

// The id is that which version 0.3.0 gave, when an accuracy was always met by a steady flow.
TEST(Study, ACaseWithAnAccuracyFindsItsReleasedResult) {
  const TempFolder folder;
  const std::string file = folder.write("s.toml", "base = '" + source_path("cases/xie2009/nominal.toml") +
                                                      "'\n[[series]]\nvary.reynolds = [500]");
  const auto case_with = [&](const char* time) {
    return load_study({.file = file, .overrides = {"method=accurate", "accuracy=5%", time}}).cases.at(0);
  };
  const std::string released = "cd67e4922200bffed";
  EXPECT_EQ(case_with("time=auto").id, released);
  EXPECT_NE(case_with("time=steady").id, released);
  EXPECT_EQ(case_with("time=steady").released_id, released);
  EXPECT_NE(case_with("time=transient").released_id, released);
}

TEST(Study, TheShippedCheckSharesNoCaseWithItsStudy) {
  std::set<std::string> ids;
  std::size_t cases = 0;
  for (const char* file : {"large-tubes/study", "large-tubes/check", "large-tubes/deep", "xie2009/study"}) {
    const Study study = load_study({.file = source_path(std::string("cases/") + file + ".toml")});
    check_column_names(study);
    for (const StudyCase& one : study.cases) ids.insert(one.id);
    cases += study.cases.size();
  }
  EXPECT_EQ(ids.size(), cases);
}

}  // namespace
}  // namespace finflow
