#include <numbers>
#include <regex>
#include <set>

#include "correlations/catalogue.hpp"
#include "report/drawing/chart.hpp"
#include "report/drawing/svg.hpp"
#include "report/page/page.hpp"
#include "report/run/pictures.hpp"
#include "report/sweep/citations.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

// The distance from the origin, on the square from -1 to 1.
GridValues cone() {
  GridValues grid;
  for (int i = -40; i <= 40; ++i) grid.x.push_back(i / 40.0);
  grid.y = grid.x;
  for (const double y : grid.y) {
    for (const double x : grid.x) grid.values.push_back(std::hypot(x, y));
  }
  return grid;
}

double enclosed_area(const std::vector<Polyline>& outlines) {
  double twice = 0;
  for (const Polyline& line : outlines) {
    EXPECT_EQ(line.front(), line.back());
    for (std::size_t p = 1; p < line.size(); ++p)
      twice += line[p - 1][0] * line[p][1] - line[p][0] * line[p - 1][1];
  }
  return twice / 2;
}

TEST(Contours, OfAConeAreCircles) {
  const std::vector<Polyline> circle = contour_lines(cone(), 0.71);
  ASSERT_EQ(circle.size(), 1);
  for (const auto& [x, y] : circle.front()) EXPECT_NEAR(std::hypot(x, y), 0.71, 1e-3);
  EXPECT_EQ(contour_lines(cone(), 1.2).size(), 4);  // one arc in each corner
  EXPECT_NEAR(enclosed_area(contour_regions(cone(), 0.71)), 4 - std::numbers::pi * 0.71 * 0.71, 2e-3);
}

TEST(Contours, SimplifyingKeepsOnlyTheCorners) {
  EXPECT_EQ(simplified({{0, 0}, {1, 0.01}, {2, 0}, {2, 1}, {2, 2}, {0, 0}}, 0.1),
            (Polyline{{0, 0}, {2, 0}, {2, 2}, {0, 0}}));
}

TEST(Chart, ScalesPlaceValuesAndChooseRoundTicks) {
  const svg::Scale decades{10, 1000, 100, 300, true};
  EXPECT_DOUBLE_EQ(decades(100), 200);
  EXPECT_THAT(decades.ticks(6), ElementsAre(10, 20, 50, 100, 200, 500, 1000));
  EXPECT_THAT((svg::Scale{-3, 28}.ticks(6)), ElementsAre(0, 5, 10, 15, 20, 25));
}

TEST(Chart, TellsLinesApartInPrintByTheirDashes) {
  Chart chart{"t", {"x"}, {"y"}, {}};
  for (const double y : {1, 2, 3, 4}) chart.series.push_back({"", {{0, y}, {1, y}}, SeriesStyle::line});
  const std::string svg = chart_svg(chart, Medium::print);
  const std::regex dashes("stroke-dasharray=\"[^\"]+");
  const std::set<std::string> patterns(std::sregex_token_iterator(svg.begin(), svg.end(), dashes), {});
  EXPECT_EQ(patterns.size(), 3) << "beside the solid line";
}

TEST(Chart, CanCiteEveryCorrelationForDryFins) {
  for (const SurfaceCorrelation& law : published_correlations())
    EXPECT_TRUE(law.wetness != Wetness::dry || with_citations(law.name) != law.name) << law.name;
  EXPECT_EQ(with_citations("xie-2009, mine"), "Xie et al. (2009), mine");
}

TEST(Chart, ValuesThatCannotBeShownLeaveNoTrace) {
  for (const Polyline& points :
       std::vector<Polyline>{{}, {{1, 1}}, {{1, NAN}, {2, 0}, {3, -1}, {4, INFINITY}}}) {
    const std::string svg =
        chart_svg({"t", {"x", true}, {"y", true}, {{"s", points, SeriesStyle::line_and_points}}});
    EXPECT_THAT(svg, Not(testing::ContainsRegex("nan|inf")));
  }
}

TEST(Chart, AxesMakeRoomForErrorBars) {
  const std::string svg =
      chart_svg({"t", {"x"}, {"y"}, {{"", {{1, 50}, {2, 51}}, SeriesStyle::points, 0, {NAN, 30}}}});
  EXPECT_THAT(svg,
              AllOf(HasSubstr("error-bars"), HasSubstr(">80<"), HasSubstr(">20<"), Not(HasSubstr("nan"))));
}

TEST(Html, UsersTextStaysText) {
  const std::string markup = "<img src=\"x\"> & 'y'";
  Page page({}, markup, markup, markup);
  page.key_figures({{markup, {1}, 1, markup}});
  page.facts({{markup, {{markup, markup}}}});
  page.failure(markup, markup);
  page.pictures({{markup, "", ""}});
  page.table({{markup}}, {{markup}});
  page.warnings({quoted_text(markup)});
  page.code(markup);
  page.charts({contour_chart_svg({markup, {markup}, {markup}, {{markup}}}, cone(), markup)});
  EXPECT_THAT(html_text(page), Not(HasSubstr("<img")));
  EXPECT_THAT(html_text(page), HasSubstr("<h1>&#60;img src=&#34;x&#34;&#62; &#38; &#39;y&#39;</h1>"));
}

// Potential flow past the unit cylinder, whose stream function is y (1 - 1 / r^2).
TEST(Streamlines, KeepTheStreamFunctionOfFlowPastACylinder) {
  FieldPlanes planes;
  for (int i = -160; i <= 160; ++i) planes.u.x.push_back(i / 40.0);
  for (int j = 0; j <= 120; ++j) planes.u.y.push_back(j / 40.0);
  planes.v = planes.air_fraction = planes.u;
  for (const double y : planes.u.y) {
    for (const double x : planes.u.x) {
      const double r2 = x * x + y * y;
      planes.air_fraction.values.push_back(r2 >= 1 ? 1 : 0);
      planes.u.values.push_back(r2 >= 1 ? 1 - (x * x - y * y) / (r2 * r2) : 0);
      planes.v.values.push_back(r2 >= 1 ? -2 * x * y / (r2 * r2) : 0);
    }
  }
  const auto stream_function = [](const auto& p) { return p[1] * (1 - 1 / (p[0] * p[0] + p[1] * p[1])); };
  const std::vector<Polyline> lines = streamlines(planes);
  ASSERT_GE(lines.size(), 5);
  EXPECT_GT(lines.front().back()[0], 3.9);
  for (const Polyline& line : lines) {
    for (const auto& point : line) EXPECT_NEAR(stream_function(point), stream_function(line.front()), 0.01);
  }
}

}  // namespace
}  // namespace finflow
