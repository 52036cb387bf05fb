#include "report/page/page.hpp"

#include "validation/support/test.hpp"

namespace finflow {
namespace {

const Display us("us");

TEST(Text, ConvertsEachMeasureOnceAndLeavesNamesAlone) {
  const Text text("{} at {:.0f}, {/ to }", "1800 F", Measure{373.15, Shown::temperature},
                  Datum({0.0254, 0.0508}, Shown::small_length));
  EXPECT_EQ(text.printed({}), "1800 F at 100 C, 25.4 to 50.8 mm");
  EXPECT_EQ(text.printed(us), "1800 F at 212 F, 1 to 2 in");
  EXPECT_EQ(text.printed(us, Typeface::print), "1800 F at 212 °F, 1 to 2 in");
}

TEST(Text, HasFormatsAndChoices) {
  EXPECT_EQ(Text("{:#} {:2} {} {}", 2.5, 1234.5678, NAN, Datum()).printed({}), "2.500 1235 - -");
  EXPECT_EQ(
      Text("{:+.1f} {:!}", Measure{0.042, Shown::percent}, Measure{0.002, Shown::small_length}).printed({}),
      "+4.2 % 2");
  EXPECT_EQ(Text("{#row|rows} {#row|rows}{?, on|, off}{?, never} {{}}", 1, 2, false, "").printed({}),
            "row rows, off {}");
  EXPECT_EQ(Text("a {name} is no pattern").printed({}), "a {name} is no pattern");
}

TEST(Diagnostic, KeepsItsValuesAndQuantitiesThroughJson) {
  const Diagnostic cause("cause"_code, {{"range", Datum({1.0, 2.0}, Shown::air_velocity)}, {"rows", 3}},
                         {"a.toml", 7, "flow.re"});
  const Diagnostic outer("outer"_code,
                         {{"cause", cause}, {"wet", true}, {"wall", 300.0, Shown::temperature}});
  const Json json = Json::parse(json_text(json_of(outer)));
  EXPECT_EQ(json.at("values").at("wall"), 300);
  EXPECT_EQ(json.at("quantities").at("wall"), "temperature");
  EXPECT_EQ(diagnostic_from(json), outer);
}

TEST(Diagnostic, IsWordedWithItsPlaceFixAndCode) {
  EXPECT_EQ(error_text({"empty_option"_code, {}, {"a.toml", 3, "rows"}}),
            "a.toml:3: rows: is empty; give a value [empty_option]");
}

TEST(Diagnostic, StoredWithoutACodeKeepsItsWords) {
  const Diagnostics warnings = stored_warnings({{"warnings", {"at 20 C"}}});
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_EQ(sentence(warnings[0], us), "at 20 C");
}

Page sample_page() {
  Page page(us, "Data sheet", "coil_1");
  page.table({{"fin_type"}, {"Pitch", Shown::small_length, ".2f"}}, {{"wavy", 0.00254}, {"plain", 0.254}});
  page.in(ShownIn::summary).paragraph("short");
  page.in(ShownIn::report).paragraph({"long, {}", Measure{0.5, Shown::percent}});
  return page;
}

TEST(Page, IsRenderedInThreeFormsFromTheSameNumbers) {
  EXPECT_EQ(terminal_text(sample_page()),
            "  fin_type  Pitch [in]\n  wavy            0.10\n  plain          10.00\nshort\n");
  EXPECT_THAT(html_text(sample_page()), AllOf(HasSubstr("<td class=\"number\">0.10</td>"),
                                              HasSubstr("<p>long, 50 %</p>"), Not(HasSubstr("short"))));
  EXPECT_EQ(latex_text(sample_page()),
            "\\begin{tabular}{lr}\n\\hline\nfin\\_type & Pitch {[}in] \\\\\n\\hline\nwavy & 0.10 \\\\\nplain "
            "& 10.00 \\\\\n\\hline\n\\end{tabular}\n\nlong, 50 \\%\n\n");
}

}  // namespace
}  // namespace finflow
