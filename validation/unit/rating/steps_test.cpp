// Ratings and searches at the steps and the edges of correlations.

#include "correlations/efficiency.hpp"
#include "correlations/sources/sources.hpp"
#include "input/coil/coil_reader.hpp"
#include "rating/coil/air_side.hpp"
#include "rating/coil/sizing.hpp"
#include "rating/optimise/search.hpp"
#include "validation/suite/dice.hpp"
#include "validation/support/commands.hpp"

namespace finflow::test {
namespace {

RatingCase shipped_coil(const char* file, const Words& settings = {}) {
  return read_rating_case(load_coil_file({.file = source_path(file), .overrides = settings}).root);
}

// j and f are multiplied by `factor` above this Re.
RatingCase with_step(RatingCase rated, double re, double factor) {
  const auto step = [=](const Symbols& x) { return x.re > re ? factor : 1; };
  rated.air_side.heat = SurfaceCorrelation{
      .name = "stepped",
      .layout = std::nullopt,
      .j = [=](const Symbols& x) { return step(x) * 0.14 * std::pow(x.re, -0.35); },
      .f_fanning = [=](const Symbols& x) { return step(x) * 0.25 * std::pow(x.re, -0.25); }};
  return rated;
}

// A larger j heats the air more, which lowers Re, and cools it more, which raises Re.
TEST(Steps, ARatingSettlesBetweenTheTwoSides) {
  for (const auto& [file, factor] : {std::pair{steam_heater, 1.2}, std::pair{wet_coil, 0.8}}) {
    const RatingCase coil = shipped_coil(file);
    const Rating below = rate_coil(with_step(coil, 1e9, factor));
    const Rating above = rate_coil(with_step(coil, 0, factor));
    const double re = (below.streams.point.re + above.streams.point.re) / 2;
    const Rating on = rate_coil(with_step(coil, re, factor));
    EXPECT_TRUE(on.converged) << file;
    EXPECT_NEAR(on.streams.point.re / re, 1, 1e-8) << file;
    EXPECT_NEAR((on.heat_rate - below.heat_rate) / (above.heat_rate - below.heat_rate), 0.5, 0.05) << file;
    EXPECT_THAT(on.warnings, Contains(HasCode("rating_on_step"))) << file;
  }
}

TEST(Steps, SizeFindsWhatBruteForceFinds) {
  for (const double factor : {1.12, 1.02, 0.9}) {
    RatingCase coil = with_step(shipped_coil(steam_heater, {"air.mass_flow=8"}), 8000, factor);
    std::vector<std::pair<double, Rating>> scan;
    constexpr double spacing = 0.002;
    for (int index = 0; index < 500; ++index) {
      coil.coil.tube_length = 1.7 + index * spacing;
      scan.emplace_back(coil.coil.tube_length, rate_coil(coil));
    }
    for (std::size_t index = 130; index < 330; index += 5) {
      for (const double most_drop : {1e9, 1.001 * scan[index].second.air_pressure_drop}) {
        const double duty = scan[index].second.heat_rate * (1 - 1e-6);
        const auto first = std::ranges::find_if(scan, [&](const auto& point) {
          return point.second.heat_rate >= duty && point.second.air_pressure_drop <= most_drop;
        });
        SizingGoal goal{.dimension = SizedDimension::tube_length, .most = 10, .wanted = {}};
        goal.wanted.heat_rate = duty;
        goal.wanted.max_air_pressure_drop = most_drop;
        const SizedCoil sized = size_coil(coil, goal).found.value_or(SizedCoil{});
        EXPECT_LE(sized.rated.coil.tube_length, first->first + 1e-6) << factor << " " << index;
        EXPECT_GE(sized.rating.heat_rate, duty);
        EXPECT_LE(sized.rating.air_pressure_drop, most_drop);
      }
    }
  }
}

// The wet correlation ends at Re 5000, at 6 rows and at a fin pitch of 3.2 mm.
TEST(Steps, TheWetEffectGoesOnBeyondItsCorrelation) {
  RatingCase coil = shipped_coil(wet_coil);
  coil.tubes.water_mass_flow.reset();
  const auto expect_no_step = [&](const auto& move, double most_change) {
    RatingCase moved = coil;
    Rating last = rate_coil(moved);
    EXPECT_TRUE(last.in_range);
    for (int step = 0; step < 50; ++step) {
      move(moved);
      const Rating next = rate_coil(moved);
      EXPECT_NEAR(next.air_pressure_drop / last.air_pressure_drop, 1, most_change) << step;
      EXPECT_NEAR(next.heat_rate / last.heat_rate, 1, most_change) << step;
      last = next;
    }
    EXPECT_FALSE(last.in_range);
    EXPECT_THAT(last.warnings, Contains(HasCode("wet_effect_carried_on")));
  };
  expect_no_step([](RatingCase& rated) { rated.air.flow.value *= 1.02; }, 0.04);
  expect_no_step([](RatingCase& rated) { rated.coil.surface.fin_pitch *= 1.01; }, 0.03);
  double last_drop = 0;
  for (coil.coil.surface.rows = 1; coil.coil.surface.rows < 9; ++coil.coil.surface.rows) {
    const double drop = rate_coil(coil).air_pressure_drop;
    EXPECT_GT(drop, 1.08 * last_drop) << coil.coil.surface.rows;
    last_drop = drop;
  }
}

// The default's j and half of its f stand for a run or a fit.
TEST(Steps, AnyDrySourceGetsTheWetEffectOfTheDefault) {
  validation::Dice dice{1};
  for (int draw = 0; draw < 12; ++draw) {
    RatingCase coil = shipped_coil(wet_coil, {"relative_humidity=90%"});
    coil.tubes.water_mass_flow.reset();
    coil.coil.surface.fin_pitch = dice.by_ratio(1.4e-3, 4e-3);
    coil.coil.surface.rows = 1 + draw % 4;
    const Rating usual = rate_coil(coil);
    const AirSideChoice defaults = settled_air_side(coil);
    coil.coil.surface.type = draw % 2 == 0 ? "plain" : "winglet";
    const auto as_plain = [](const Formula& formula, double factor) {
      return [=](Symbols x) {
        x.surface.type = "plain";
        return factor * formula(x);
      };
    };
    coil.air_side.heat = SurfaceCorrelation{.name = "own",
                                            .j = as_plain(defaults.heat.value().j, 1),
                                            .f_fanning = as_plain(defaults.friction.value().f_fanning, 0.5)};
    const Rating own = rate_coil(coil);
    EXPECT_NEAR(own.f_fanning / usual.f_fanning, 0.5, 1e-6) << draw;
    EXPECT_NEAR(own.heat_rate / usual.heat_rate, 1, 1e-6) << draw;
    EXPECT_THAT(own.warnings, Contains(HasCode("wet_effect_borrowed")));
  }
}

// Threlkeld's: that of a dry fin whose h is b / cp times as large, with b the slope of the enthalpy of
// saturated air. ASHRAE's table gives b = 2.33 kJ/(kg K) at 10 C, which is about the temperature of these
// fins.
TEST(Steps, TheWetFinEfficiencyIsThrelkelds) {
  RatingCase coil = shipped_coil(wet_coil, {"relative_humidity=80%"});
  coil.tubes.water_mass_flow.reset();
  const Rating rating = rate_coil(coil);
  EXPECT_NEAR(rating.wet_fin_efficiency.value_or(0),
              customary_fin_efficiency(coil.coil.surface, rating.h * 2.33 / 1.03), 0.015);
  EXPECT_FALSE(rate_coil(shipped_coil(steam_heater)).wet_fin_efficiency);
}

TEST(Steps, AnErrorBarIsShownOnlyWhileNothingElseIsInDoubt) {
  validation::Dice dice{1};
  int barred = 0;
  for (int draw = 0; draw < 24; ++draw) {
    const bool is_wet = draw % 3 == 0;
    const bool is_unsteady = draw % 4 == 0;
    RatingCase coil = shipped_coil(wet_coil, {is_wet ? "relative_humidity=70%" : "relative_humidity=10%"});
    coil.tubes.water_mass_flow.reset();
    const double off = dice.by_ratio(0.8, 1.25);
    const SimulatedPoint run{coil.coil.surface,
                             {.re = off * inlet_streams(coil).point.re, .prandtl = 0.71},
                             0.012,
                             0.04,
                             is_unsteady,
                             {.j_error = 0.01, .f_error = 0.02},
                             "by_grid_study"_code};
    coil.air_side.heat = simulated_air_side({run}, "run", coil.coil.surface);
    const Appraisal appraisal = appraise(coil, rate_coil(coil));
    const bool is_covered = !is_wet && !is_unsteady && appraisal.rating.in_range;
    EXPECT_EQ(appraisal.heat_rate_error.has_value(), is_covered) << draw;
    EXPECT_EQ(appraisal.air_pressure_drop_error.has_value(), is_covered) << draw;
    barred += is_covered ? 1 : 0;
  }
  EXPECT_THAT(barred, AllOf(testing::Gt(0), testing::Lt(12)));
}

TEST(Steps, OptimizeMatchesBruteForceAcrossTheEndOfTheWetCorrelation) {
  DesignProblem problem;
  problem.reference = shipped_coil(wet_coil, {"tube_length=0.3 m"});
  problem.reference.tubes.water_mass_flow.reset();
  problem.wanted.max_core_volume = 0.5 * 24 * 0.0254 * 4 * 0.022;
  problem.wanted.heat_rate = 17e3;
  problem.variables = {design_variables(problem.reference).at(1)};
  problem.variables[0].low = 0.25;
  problem.variables[0].high = 0.8;
  const DesignSpace space(problem);
  double least = HUGE_VAL;
  for (int millimetres = 251; millimetres < 500; millimetres += 2) {
    RatingCase coil = problem.reference;
    coil.coil.tube_length = 1e-3 * millimetres;
    if (const Rating rating = rate_coil(coil); rating.heat_rate >= 17e3)
      least = std::min(least, rating.fan_power);
  }
  const SearchResult found = find_optimum(space);
  EXPECT_TRUE(found.converged);
  EXPECT_NEAR(found.best.objective / least, 0.995, 0.005);
}

}  // namespace
}  // namespace finflow::test
