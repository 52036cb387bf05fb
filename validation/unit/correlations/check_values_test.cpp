// Each formula against a separate evaluation of it, made from the sources' text.

#include "correlations/catalogue.hpp"
#include "correlations/efficiency.hpp"
#include "mesh/surface/areas.hpp"
#include "validation/support/surfaces.hpp"
#include "validation/support/test.hpp"

namespace finflow::test {
namespace {

using mesh::SurfaceDimensions;

constexpr double five_digits = 5e-5;

Prediction predicted(const char* name, const SurfaceDimensions& surface, double re) {
  const SurfaceCorrelation* law = find_published(name);
  if (law == nullptr || !applies_to(*law, surface)) {
    throw std::invalid_argument(name);
  }
  return predict(*law, surface, {.re = re, .prandtl = 0.7});
}

void expect_share(std::optional<double> actual, double expected, double tolerance = five_digits) {
  EXPECT_NEAR(actual.value_or(0), expected, tolerance * expected);
}

void expect_factors(const char* name, const SurfaceDimensions& surface, double re, double j, double f) {
  SCOPED_TRACE(testing::Message() << name << " at Re " << re << " with " << surface.rows << " rows");
  expect_share(predicted(name, surface, re).j, j);
  expect_share(predicted(name, surface, re).f_fanning, f);
}

// The common Re at which the one on `length` has this value.
double common_re(const SurfaceDimensions& surface, double re, double length) {
  return re * mesh::reference_length(surface) / length;
}

double common_re_of_hydraulic(const SurfaceDimensions& surface, double re) {
  return common_re(surface, re, mesh::surface_areas(surface).hydraulic_diameter());
}

// Of a source whose h has the surface efficiency in it.
double j_with_efficiency(const char* name, const SurfaceDimensions& surface, double re) {
  const double j = predicted(name, surface, re).j.value();
  const double h = j * re * std::cbrt(0.7) * AirSidePoint{}.conductivity / mesh::reference_length(surface);
  EXPECT_LT(surface_efficiency(surface, h), 0.995);
  return j * surface_efficiency(surface, h);
}

TEST(CheckValues, PlainFins) {
  expect_factors("wang-chi-chang-2000", round_tubes({}), 2000, 0.012813, 0.042351);
  expect_factors("wang-chi-chang-2000", round_tubes({.rows = 1}), 2000, 0.012987, 0.041148);
  expect_factors("wang-chi-chang-2000", round_tubes({.rows = 4}), 2000, 0.011778, 0.042965);
  expect_factors("gray-webb-1986", round_tubes({}), 2000, 0.011867, 0.041247);
  expect_factors("gray-webb-1986", round_tubes({.rows = 4}), 2000, 0.010243, 0.041247);
  expect_factors("wang-1996", round_tubes({}), 2000, 0.031704, 0.086557);
  expect_factors("mcquiston-1978", round_tubes({.rows = 4}), 2000, 0.0097888, 0.043306);
  expect_share(predicted("mcquiston-1978", round_tubes({}), 2000).j, 0.0097888 * 1.1438);
  expect_factors("wang-1997-plain-wet", round_tubes({}), 2000, 0.013520, 0.079734);
  expect_share(predicted("wang-1997-plain-wet", round_tubes({.rows = 4}), 2000).j, 0.010483);
  expect_share(predicted("wang-1997-plain-wet-4-rows", round_tubes({.rows = 4}), 2000).j, 0.011954);
}

TEST(CheckValues, PlainFinsInOtherDefinitions) {
  const auto kang = round_tubes(
      {.collar = 10.55, .transverse = 25, .longitudinal = 21.65, .fin_pitch = 2, .thickness = 0.2});
  expect_factors("kang-1994", kang, 2000, 0.01285, 0.045991);

  const auto xie = paper_surface();
  expect_factors("xie-2009", xie, 3000, 0.010254,
                 1.6256 * mesh::surface_areas(xie).hydraulic_diameter() / (4 * 18.6 * mm));

  SurfaceDimensions abu_madi = round_tubes({});
  abu_madi.tube_diameter = 9.956 * mm;
  abu_madi.parameters["tube_wall_thickness"] = (9.956 - 9.3) / 2 * mm;
  expect_factors("abu-madi-1998", abu_madi, common_re_of_hydraulic(abu_madi, 500), 0.0099000, 0.038035);

  expect_factors("emery-siegel-1990", xie, common_re_of_hydraulic(xie, 1000), 0.0091, 0.0398);
  expect_factors("emery-siegel-1990", xie, common_re_of_hydraulic(xie, 2000), 0.0073252, 0.038311);
}

TEST(CheckValues, TarradsFits) {
  auto small = round_tubes(
      {.collar = 9.4, .transverse = 25, .longitudinal = 22.5, .fin_pitch = 3.175, .thickness = 0.2});
  // Nu / (Re Pr^(1/3)) at Re 2e5 and 4e4 on the 9 mm tube.
  expect_share(predicted("tarrad-small-core", small, 2e5 * 9.4 / 9).j, 1.7618e-4);
  expect_share(predicted("tarrad-large-core", small, 4e4 * 9.4 / 9).j, 5.2720e-4);
}

TEST(CheckValues, LouveredFinsOnRoundTubes) {
  auto surface = round_tubes(
      {.type = "louver", .collar = 10.42, .longitudinal = 19.05, .fin_pitch = 2.05, .thickness = 0.115});
  surface.parameters["louver_height"] = 1.4 * mm;
  surface.parameters["louver_pitch"] = 2.4 * mm;
  expect_factors("wang-1999-louver", surface, 500, 0.042518, 0.18516);
  expect_factors("wang-1999-louver", surface, 2000, 0.023904, 0.085010);
  surface.rows = 1;
  expect_factors("wang-1999-louver", surface, 500, 0.051784, 0.21307);
  expect_factors("wang-1999-louver", surface, 2000, 0.022778, 0.10457);

  auto wet = round_tubes({.type = "louver", .collar = 10.33, .longitudinal = 19.05, .fin_pitch = 1.8});
  wet.parameters["louver_height"] = 1.07 * mm;
  wet.parameters["louver_pitch"] = 2.35 * mm;
  expect_factors("wang-2000-louver-wet", wet, 1000, 0.031020, 0.17758);
}

TEST(CheckValues, SlitFins) {
  auto wang = round_tubes({.type = "slit", .collar = 10.34, .fin_pitch = 1.8, .thickness = 0.12});
  wang.parameters["slit_pitch"] = 2.2 * mm;
  wang.parameters["slit_height"] = 0.99 * mm;
  expect_factors("wang-1999-slit", wang, 2000, 0.015439, 0.069574);

  auto kim = round_tubes({.type = "slit",
                          .collar = 7.264,
                          .transverse = 21.65,
                          .longitudinal = 12.7,
                          .fin_pitch = 1.5,
                          .thickness = 0.076});
  expect_factors("kim-jacobi-2000", kim, 1000, 0.018378, 0.11618);
  expect_factors("kim-jacobi-2000-wet", kim, 1000, 0.013272, 0.19805);
  kim.parameters["hydrophilic"] = true;
  expect_factors("kim-jacobi-2000-coated", kim, 1000, 0.019067, 0.096704);
  expect_factors("kim-jacobi-2000-coated-wet", kim, 1000, 0.012225, 0.13157);
}

TEST(CheckValues, WavyFins) {
  auto surface =
      round_tubes({.type = "wavy", .collar = 10.3, .longitudinal = 19.05, .fin_pitch = 2, .thickness = 0.12});
  expect_factors("wang-1997-wavy", surface, 2000, 0.017569, 0.065767);
  surface.collar_diameter = 10.38 * mm;
  surface.parameters["wave_height"] = 1.18 * mm;
  surface.parameters["wave_length"] = 2 * 4.7625 * mm;
  // The check values are on the developed area, which is 13.553 times that of the bare tubes.
  const double area =
      13.553 * 2 * std::numbers::pi * 10.38 * 2 * mm * mm / mesh::surface_areas(surface).total;
  const auto expect_developed = [&](const char* name, double re, double j, double f) {
    SCOPED_TRACE(testing::Message() << name << " at Re " << re);
    expect_share(predicted(name, surface, re).j, j * area, 1e-4);
    expect_share(predicted(name, surface, re).f_fanning, f * area, 1e-4);
  };
  expect_developed("wang-1999-wavy-wet", 2000, 0.014331, 0.10219);
  expect_developed("wang-2002-wavy", 500, 0.033638, 0.12649);
  expect_developed("wang-2002-wavy", 2000, 0.012770, 0.054594);
  expect_developed("wang-2002-wavy", 5000, 0.0082138, 0.040692);
  expect_developed("wang-2000-wavy", 500, 0.032463, 0.16517);
  expect_developed("wang-2000-wavy", 2000, 0.015543, 0.074360);
  expect_developed("wang-2000-wavy", 5000, 0.0093434, 0.055653);

  EXPECT_TRUE(predicted("wang-1997-wavy", surface, 2000).in_range);
  surface.parameters["wave_length"] = 2 * mm;
  for (const char* name : {"wang-1997-wavy", "wang-2002-wavy", "wang-1999-wavy-wet"})
    EXPECT_THAT(predicted(name, surface, 2000).out_of_range, Contains("wave_length"));
}

TEST(CheckValues, LouveredFinsOnFlatTubes) {
  const SurfaceDimensions core = flat_tubes({});
  const double re = common_re(core, 500, core.at("louver_pitch"));
  expect_factors("chang-wang-1997", core, re, 0.020672, 0.083294);
  expect_factors("chang-wang-1997", core, re / 5, 0.045487, 0.23555);
  expect_factors("park-jacobi-2009", core, re, 0.021236, 0.084251);
  expect_factors("park-jacobi-2009-wet", core, re, 0.019714, 0.10737);

  SurfaceDimensions kim = flat_tubes({.fin_height = 8.15});
  kim.parameters = {{"louver_pitch", 1.7 * mm}, {"louver_length", 6.4 * mm}, {"louver_angle", 23 * degree}};
  expect_factors("kim-bullard-2002", kim, common_re(kim, 100, 1.7 * mm), 0.047012, 0.31348);
  expect_factors("kim-bullard-2002", kim, common_re(kim, 500, 1.7 * mm), 0.021469, 0.089190);

  SurfaceDimensions kang =
      flat_tubes({.depth = 54, .fin_height = 23.6, .fin_pitch = 3.64, .thickness = 0.27});
  kang.parameters["louver_pitch"] = 5.2 * mm;
  const double kang_re = common_re(kang, 500, kang.at("louver_pitch"));
  expect_share(j_with_efficiency("kang-jun-2011", kang, kang_re), 0.028082);
  expect_share(predicted("kang-jun-2011", kang, kang_re).f_fanning, 0.087548);
}

TEST(CheckValues, WavyFinsOnFlatTubes) {
  SurfaceDimensions core = flat_tubes({.type = "wavy", .depth = 65, .fin_pitch = 2});
  core.parameters = {{"wave_height", 1.5 * mm}, {"wave_length", 10.8 * mm}};
  expect_factors("dong-2007", core, common_re(core, 2000, 3.2 * mm), 0.0064486, 0.050172);
}

TEST(CheckValues, OffsetStrips) {
  const double gap = 0.1 / 0.067;
  auto surface =
      flat_tubes({.type = "offset-strip", .fin_height = gap / 0.244 + 0.1, .fin_pitch = gap + 0.1});
  surface.parameters["strip_length"] = 0.1 / 0.032 * mm;
  expect_factors("manglik-bergles-1995", surface, 400, 0.023406, 0.10519);
  expect_factors("manglik-bergles-1995", surface, 2000, 0.010835, 0.040737);
}

TEST(CheckValues, StraightFins) {
  auto ducts = flat_tubes({.type = "plain", .fin_height = 8.1, .fin_pitch = 2.1});
  ducts.tube_depth = 50 * mm;
  expect_factors("muzychka-yovanovich-2004", ducts, 100, 0.054591, 0.20189);
  expect_factors("muzychka-yovanovich-2004", ducts, 1500, 0.0057283, 0.025542);
}

TEST(CheckValues, BanksOfHighFins) {
  constexpr double four_digits = 2e-4;
  const auto bank = annular_fins({.rows = 6,
                                  .collar = 25.4,
                                  .transverse = 60.33,
                                  .longitudinal = 52.07,
                                  .fin_pitch = 2.309,
                                  .thickness = 0.406},
                                 57.2);
  expect_share(predicted("esdu-1986-heat", bank, 1e4).j, 0.005447, four_digits);
  expect_share(predicted("vdi-staggered", bank, 1e4).j, 0.005940, four_digits);
  expect_share(predicted("vdi-inline", bank, 1e4).j, 0.005940 * 0.22 / 0.38, four_digits);
  expect_share(predicted("escoa-solid", bank, 1e4).j, 0.006390, four_digits);
}

SurfaceDimensions serrated_bank(double segment_height) {
  auto bank = annular_fins(
      {.rows = 6, .collar = 38.1, .transverse = 88.9, .longitudinal = 77, .fin_pitch = 4.5, .thickness = 1.2},
      76.1);
  bank.type = "serrated";
  bank.fin_conductivity = 50;
  bank.parameters.insert({{"segment_height", segment_height * mm}, {"segment_width", 4 * mm}});
  return bank;
}

TEST(CheckValues, SerratedFins) {
  const SurfaceDimensions bank = serrated_bank(13);
  const mesh::SurfaceAreas areas = mesh::surface_areas(bank);
  expect_share(areas.total / (6 * std::numbers::pi * 38.1 * mm * bank.fin_pitch), 14.047);
  expect_factors("holfeld-2016", bank, 15000, 102.45 / 15000, 6 * 1.0889 * areas.minimum_flow / areas.total);
  expect_share(predicted("escoa-serrated", bank, 15000).j, 0.0073919);
  expect_share(predicted("escoa-serrated-revised", bank, 15000).j, 0.0068567);

  // Fins that conduct perfectly are as warm as the tubes, which here have half the temperature of the gas.
  SurfaceDimensions perfect = bank;
  perfect.fin_conductivity = 1e9;
  const AirSidePoint hot{.re = 15000, .prandtl = 0.7, .heating = Heating{900, 700, 400, 400}};
  expect_share(predict(*find_published("escoa-serrated"), perfect, hot).j, 0.0073919 * std::pow(2, 0.25));
}

// The fin equation is integrated from the tip inwards, for the heat flow over the excess temperature.
TEST(CheckValues, TheEfficiencyOfSerratedFinsSolvesTheFinEquation) {
  constexpr double h = 80;
  constexpr int steps = 19000;
  for (const double cut : {0.001, 6.0, 13.0, 19.0}) {
    const double uncut = (38.05 - cut) * mm;
    double conductance = 0;
    double area = 0;
    for (int step = 0; step < steps; ++step) {
      const double length = 19 * mm / steps;
      const double radius = 38.05 * mm - (step + 0.5) * length;
      const double width = 2 * std::numbers::pi * std::min(radius, uncut);
      const double faces = 2 * width * (radius > uncut ? 1 + 1.2 / 4 : 1) * length;
      area += faces;
      conductance = 1 / (1 / (conductance + h * faces) + length / (50 * width * 1.2 * mm));
    }
    expect_share(customary_fin_efficiency(serrated_bank(cut), h), conductance / (h * area), 2e-4);
  }
}

TEST(CheckValues, AnnularFins) {
  auto bank = annular_fins({.rows = 4,
                            .collar = 25.4,
                            .transverse = 60.33,
                            .longitudinal = 52.07,
                            .fin_pitch = 2.309,
                            .thickness = 0.406},
                           57.2);
  const auto nu = [&](const char* name, double re) {
    return predicted(name, bank, re).j.value() * re * std::cbrt(0.7);
  };
  expect_share(nu("briggs-young-1963", 5000), 30.631);
  expect_share(nu("zukauskas-staggered", 5000), 30.604);
  // The published branches are 15 % apart at Re 20000, and 0.17 % at 200000.
  expect_share(nu("zukauskas-staggered", 2e4), 30.604 * std::pow(4, 0.65) * 1.15, 5e-3);
  expect_share(nu("zukauskas-staggered", 2e5) / nu("zukauskas-staggered", 2e4), std::pow(10, 0.8) * 0.9983,
               1e-3);
  const double area_ratio =
      mesh::surface_areas(bank).total / (4 * std::numbers::pi * 25.4 * mm * bank.fin_pitch);
  expect_share(nu("schmidt-1963", 1e4), 35.525 * std::pow(area_ratio / 10, -0.375));
  for (const auto& [rows, factor] : {std::pair{1, 0.76}, {2, 0.84}, {3, 0.92}, {8, 1}}) {
    bank.rows = rows;
    expect_share(nu("briggs-young-1963", 5000), 30.631 * factor);
    expect_share(nu("zukauskas-staggered", 5000), 30.604 * factor);
  }
}

TEST(CheckValues, SingleFinnedTube) {
  const auto tube =
      annular_fins({.rows = 1, .collar = 25.4, .transverse = 60, .fin_pitch = 2.54, .thickness = 0.4}, 44.6);
  const double narrowest = 2 * 2 / (1 + mesh::surface_areas(tube).sigma());  // for a mean velocity of 2 m/s
  const double re = narrowest * tube.collar_diameter / (0.7 * 2.2e-5);
  const auto gap_nu = [&](double at) {
    return j_with_efficiency("kang-single-tube", tube, at) * at * std::cbrt(0.7) * 2.14 / 25.4;
  };
  expect_share(gap_nu(re), 1.7142);
  expect_share(gap_nu(re / 2), 0.157 * 11.895 / 2);
}

TEST(CheckValues, DataBookSurface) {
  const auto row = annular_fins(
      {.rows = 1, .collar = 10, .transverse = 40, .longitudinal = 40, .fin_pitch = 20, .thickness = 0.3}, 40);
  expect_share(mesh::surface_areas(row).hydraulic_diameter(), 0.031386);
  expect_share(predicted("kearney-jacobi-1995", row, common_re_of_hydraulic(row, 948.4)).j, 0.0058655);
}

// The ht library's worked example. Its corbels change the flow area by under 1 %.
TEST(CheckValues, EsduPressureDrop) {
  const auto bank = annular_fins(
      {.rows = 4, .collar = 16.4, .transverse = 31.3, .longitudinal = 27.1, .fin_pitch = 3, .thickness = 1},
      24.6);
  const mesh::SurfaceAreas areas = mesh::surface_areas(bank);
  const double flux = 0.914 / (8 * 0.5 * bank.transverse_pitch * areas.sigma());
  const double f = predicted("esdu-1986", bank, flux * bank.collar_diameter / 1.8e-5).f_fanning.value();
  expect_share(f * areas.total / areas.minimum_flow * flux * flux / (2 * 1.217), 485.63, 0.01);
}

TEST(CheckValues, FinEfficiencies) {
  expect_share(schmidt_fin_efficiency(round_tubes({}), 60), 0.84263);
  expect_share(annular_fin_efficiency(annular_fins({}, 2.6384 * 10.23), 60), 0.85272);
  // The ht library's worked example.
  expect_share(annular_fin_efficiency(annular_fins({.collar = 25.4, .thickness = 0.38}, 57.15), 58),
               0.841258862023, 1e-10);
}

TEST(SchmidtsFormula, HasOneValueForOneRow) {
  SurfaceDimensions row = round_tubes({.rows = 1, .transverse = 32, .longitudinal = 16});
  const double staggered = schmidt_fin_efficiency(row, 60);
  row.layout = mesh::TubeLayout::in_line;
  EXPECT_EQ(schmidt_fin_efficiency(row, 60), staggered);
}

// The annulus of the same area is the best that a plate can be; Schmidt's formula meets it while the
// efficiency is above a half, so larger plates get a lower h.
TEST(SchmidtsFormula, StaysBelowTheExactAnnulusAtAnyPitches) {
  for (const auto layout : {mesh::TubeLayout::staggered, mesh::TubeLayout::in_line}) {
    for (const double transverse : {10.5, 13.0, 25.0, 70.0, 200.0}) {
      for (const double longitudinal : {10.5, 13.0, 25.0, 70.0, 200.0}) {
        SurfaceDimensions surface = round_tubes({.transverse = transverse, .longitudinal = longitudinal});
        surface.layout = layout;
        const double h = 60 * std::pow(25 / std::max(transverse, longitudinal), 2) / 4;
        const double share = schmidt_fin_efficiency(surface, h) / annular_fin_efficiency(surface, h);
        EXPECT_TRUE(share > 0.6 && share < 1.02) << transverse << " x " << longitudinal << ": " << share;
      }
    }
  }
}

TEST(Frost, FollowsTheRatiosAndRefusesANegativeOne) {
  const auto frosted = [](Frost frost) {
    return predict(*find_published("emery-siegel-1990-frost"), round_tubes({}),
                   {.re = 3000, .prandtl = 0.7, .frost = frost});
  };
  const Prediction dry = predicted("emery-siegel-1990", round_tubes({}), 3000);
  expect_share(frosted({0.1, 0.001}).j, 0.485 * dry.j.value());
  expect_share(frosted({0.1, 0.001}).f_fanning, 2.8195 * dry.f_fanning.value());
  EXPECT_THAT(frosted({0.1, 0.001}).warnings, Contains(HasCode("frost_units_assumed")));
  EXPECT_FALSE(frosted({0.1, 0.0026}).j);
  EXPECT_THAT(frosted({0.1, 0.0026}).warnings, Contains(HasCode("formula_unphysical")));
}

TEST(Ranges, NameEachParameterThatLeavesThem) {
  EXPECT_TRUE(predicted("wang-chi-chang-2000", round_tubes({}), 2000).in_range);
  auto surface = round_tubes({.rows = 8, .fin_pitch = 1});
  surface.layout = mesh::TubeLayout::in_line;
  const Prediction outside = predicted("wang-chi-chang-2000", surface, 100);
  EXPECT_FALSE(outside.in_range);
  EXPECT_THAT(outside.out_of_range, testing::IsSupersetOf({"layout", "re", "rows", "fin_pitch"}));
}

TEST(Ranges, OfWangsPlainFinsEndWhereTheDataDo) {
  const auto outside = [](const RoundTubes& tubes) {
    return predicted("wang-chi-chang-2000", round_tubes(tubes), 1000).out_of_range;
  };
  EXPECT_THAT(outside({.collar = 12.96, .transverse = 31.75, .longitudinal = 1.083 * 25.4}), ElementsAre());
  EXPECT_THAT(outside({.fin_pitch = 2.865, .thickness = 0.768}), Contains("fin_thickness"));
  EXPECT_THAT(outside({.collar = 7.24, .transverse = 31.5, .longitudinal = 12.4}),
              Contains("transverse_pitch/longitudinal_pitch"));
}

TEST(Ranges, AskForADimensionThatWasNotGiven) {
  const Prediction blank = predicted("wang-1999-wavy-wet", round_tubes({.type = "wavy"}), 2000);
  EXPECT_FALSE(blank.j);
  EXPECT_THAT(blank.warnings, ElementsAre(HasCodeAt("correlation_needs_dimension", "surface.wave_height")));
}

TEST(Defaults, PreferTheSoundCorrelationThatIsInRange) {
  const auto chosen = [](const SurfaceDimensions& surface, double re) {
    return default_correlation(surface, {.re = re, .prandtl = 0.7}, AirSideFactor::heat_transfer)->name;
  };
  EXPECT_EQ(chosen(round_tubes({}), 2000), "wang-chi-chang-2000");
  EXPECT_EQ(chosen(paper_surface(), 3000), "gray-webb-1986");
  // Only Tarrad's implausible fit is in range here.
  const auto radiator =
      round_tubes({.collar = 9.4, .transverse = 25, .longitudinal = 30, .fin_pitch = 3.175});
  ASSERT_TRUE(predicted("tarrad-small-core", radiator, 2e5).in_range);
  EXPECT_EQ(find_published(chosen(radiator, 2e5))->standing, Standing::sound);
}

}  // namespace
}  // namespace finflow::test
