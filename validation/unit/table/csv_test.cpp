#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <numeric>
#include <random>

#include "base/io/text_file.hpp"
#include "base/table/csv_table.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

std::vector<double> column_of(const std::string& text, const std::string& name,
                              const UnitLookup& units = {}) {
  const CsvTable table = parse_csv(text, "data.csv");
  return table.numbers(table.at(name), units);
}

Diagnostic refusal(const std::string& text, const std::string& name) {
  return thrown_by([&] { return column_of(text, name); });
}

std::optional<Unit> lengths(std::string_view unit) {
  if (unit == "mm") return Unit{.factor = 0.001};
  return unit == "in" ? std::optional(Unit{.factor = 0.0254}) : std::nullopt;
}

TEST(Csv, EverySpellingOfOneTableReadsAlike) {
  for (const char* text : {
           "re,nu\n1000,21.5\n2000,-0.25\n",
           "RE,Nu\r\n1000,21.5\r\n2000,-0.25",
           "re,nu\r1000,21.5\r2000,-0.25\r",
           "re;nu\n1000;21,5\n2000;-0,25\n",
           "sep=;\nre;nu\n1.000;21,5\n2.000;-0,25\n",
           "re\tnu\n1,000\t21.5\n2,000\t\u22120.25\n",
           "re|nu\n1 000|2.15e1\n2\u00A0000|-2.5E-1\n",
           "  re   nu\n1000   21.5\n2000  -.25\n",
           "\"re\",\"nu\"\n\"1000\",\"21,5\"\n\"2000\",\"-0,25\"\n",
           "Rig 2, March run\nRows,3\n\nre,nu\n1000,21.5\n,\n\n2000,-0.25\n,\n",
           "Title;;\n;;\n;re;nu\n;1000;21,5\n;2000;-0,25\n",
           "re,nu\n-,[-]\n1000,21.5\n2000,-0.25\n",
           "re (-),nu [W/(m2 K)]\n1000,21.5\n2000,-0.25\n",
           "# measured, by hand\n# re,nu\n1000,21.5\n# fan changed\n2000,-0.25\n",
           "run,re,nu,note\na,1000,21.5,\"x, \"\"y\"\"\nz\"\nb,2000,-0.25,p;q;r\nTotal,3000,21.25,\n",
           "re,nu,\n1000,21.5,\nre,nu,\n2000,-1/4,\nExported on Monday\n",
           "Re [-]  Nu [W/(m2 K)]  f [-]\n1000 21.5 7\n2000 -0.25 8\n",
           "re nu remark\n1000 21½\n2000 -¼ odd\n",
       }) {
    EXPECT_THAT(column_of(text, "re"), ElementsAre(1000, 2000)) << text;
    EXPECT_THAT(column_of(text, "nu"), ElementsAre(21.5, -0.25)) << text;
  }
}

TEST(Csv, ReadsUtf16AndWindows1252) {
  const TempFolder folder;
  std::string wide = "\xFF\xFE";
  for (const char c : std::string("t [\xB0"
                                  "C]\tq\r\n20,5\t1\r\n"))
    wide += {c, '\0'};
  for (const std::string& bytes : {wide, std::string("t [\xB0"
                                                     "C];q\r\n20,5;1\r\n")}) {
    const CsvTable table = read_csv(folder.write("données 1.csv", bytes));
    EXPECT_EQ(table.at("t").unit, "°C");
    EXPECT_THAT(table.numbers(table.at("t")), ElementsAre(20.5));
  }
}

TEST(Csv, ConvertsUnitsOfHeaderRowOrCell) {
  for (const char* text :
       {"Fin pitch [mm],n\n12.7,1\n", "fin_pitch,n\nin,-\n0.5,1\n", "fin_pitch_m,n\n1/2 in,1\n",
        "fin-pitch / mm;n\n12,7;1\n", "mm,-\nfin_pitch,n\n12.7,1\n", "fin_pitch_m,n\n½ in,1\n",
        "fin_pitch_m,n\n0.0127,1\n"}) {
    EXPECT_THAT(column_of(text, "fin_pitch_m", lengths), ElementsAre(testing::DoubleEq(0.0127))) << text;
  }
  EXPECT_THROW(column_of("d,n\n12 mm,1\n13,2\n", "d", lengths), InputError);
}

TEST(Csv, MissingValuesAreNotZero) {
  const std::vector<double> values = column_of("re,nu\n1,\n2,n/a\n3,#N/A\n4\n5,7\n", "nu");
  EXPECT_THAT(values, ElementsAre(IsNan(), IsNan(), IsNan(), IsNan(), 7));
}

TEST(Csv, RefusesWhatItWouldHaveToGuess) {
  EXPECT_THAT(refusal("re;nu\n1,000;21\n2,000;25\n", "re"),
              AllOf(says("ambiguous_decimal_mark", {{"cell", "1,000"}}), is_at({"data.csv", 2, "re"})));
  EXPECT_THAT(refusal("re,nu\n1000,21,5\n2000,25,5\n", "nu"),
              AllOf(says("row_longer_than_header", {{"cells", 3}, {"columns", 2}}), is_at({"data.csv", 2})));
  EXPECT_THAT(refusal("re,nu\n1000,21\n2000,2x5\n3000,29\n", "nu"),
              AllOf(says("cell_with_unknown_unit", {{"cell", "2x5"}}), is_at({"data.csv", 3, "nu"})));
  EXPECT_THAT(refusal("re,nu\n1000,oops\n2000,25\n3000,29\n", "nu"),
              AllOf(says("cell_not_a_number", {{"cell", "oops"}}), is_at({"data.csv", 2, "nu"})));
  EXPECT_THAT(refusal("re,nu\n1000,inf\n2000,25\n3000,29\n", "nu"), says("cell_not_a_number"));
  EXPECT_THAT(refusal("re,nu\n1000,\"21\n2000,25\n", "nu"),
              AllOf(says("unclosed_quote"), is_at({"data.csv", 2})));
  EXPECT_THAT(refusal("1000,21\n2000,25\n", "nu"), says("no_header_row"));
  EXPECT_THAT(refusal("nu (test),nu (cfd)\n1,2\n", "nu"),
              says("ambiguous_column", {{"with_units", std::vector<std::string>{"nu_test", "nu_cfd"}}}));
  EXPECT_THAT(refusal("reynolds,nu\n1,2\n", "reynold"), says("no_such_column", test::hinting_at("reynolds")));
  EXPECT_THAT(refusal("\n\n", "nu"), says("empty_table"));
  EXPECT_THAT(refusal("re f nu\n1000 0.3 21\n2000     25\n", "f"),
              AllOf(says("short_row_between_blanks"), is_at({"data.csv", 3})));
  EXPECT_THAT(refusal("run no re nu\n1 1000 21\n2 2000 25\n", "re"),
              AllOf(says("short_row_between_blanks"), is_at({"data.csv", 2})));
}

TEST(Csv, RefusesTooManyColumnsOrCells) {
  std::string wide = "re,nu";
  for (std::size_t c = 2; c < max_csv_columns; ++c) wide += ",a";
  EXPECT_THAT(refusal(wide + ",a", "nu"), says("too_many_table_columns", {{"most", 1000}}));
  for (std::size_t row = 0; row <= max_csv_cells / max_csv_columns; ++row) wide += "\n1,2";
  EXPECT_THAT(refusal(wide, "nu"), says("too_many_table_cells", {{"most", 60'000'000}}));
}

TEST(Csv, ALastRowOfSumsIsNoMeasurement) {
  const std::string rows = "re;nu;run\n100;1,5;a\n200;2;b\n400;3;c\n800;4;d\n";
  const CsvTable table = parse_csv(rows + "1500;10,5;yhteensä\n", "data.csv");
  EXPECT_EQ(table.rows(), 4);
  EXPECT_THAT(table.notes, ElementsAre(says("lines_of_statistics", {{"lines", table_lines({6})}})));
  EXPECT_EQ(parse_csv(rows + "1500;5;e\n", "data.csv").rows(), 5);
}

TEST(Csv, ARowOfColumnNumbersHidesNoUnit) {
  for (const std::string header :
       {"re,pitch (mm)\n(1),(2)\n", "re,pitch\n1,2\n-,mm\n", "re,pitch\n-,mm\n[1],[2]\n"}) {
    const CsvTable table = parse_csv(header + "500,1.5\n800,2\n1200,3\n", "data.csv");
    EXPECT_EQ(table.rows(), 3) << header;
    EXPECT_EQ(table.at("pitch").unit, "mm") << header;
  }
}

TEST(Csv, ARowIsJudgedByTheTablesShapeAndValues) {
  const std::string numbered =
      "run,re,nu\n1,500,15.25\n2,800,19.75\n3,1200,24.69\n4,2000,32.7\n5,3000,40.87\n";
  const std::string named = "run,re,nu\na,500,15.25\nb,800,19.75\nc,1200,24.69\nd,2000,32.7\ne,3000,40.87\n";
  struct Sample {
    std::string text;
    std::size_t rows;
    const char* note;
  };
  for (const auto& [text, rows, note] :
       std::vector<Sample>{{numbered + "Uncertainty,20,0.5\n", 5, "lines_with_label"},
                           {numbered + "Count,5,5\n", 5, "lines_of_statistics"},
                           {numbered + ",1500,26.65\n", 5, "lines_of_statistics"},
                           {numbered + "1,2,3\n", 5, "lines_of_pattern"},
                           {numbered + "2024,2024,2024\n", 5, "lines_of_pattern"},
                           {numbered + "6,9999,9999\n7,4500,51\n", 6, "lines_of_pattern"},
                           {named + "f,4500,-999.9\n", 6, "nines_for_missing"},
                           {named + "Max,3000,40.87\n", 5, "lines_of_statistics"},
                           {named + "\nUncertainty,20,0.5\n", 6, "lines_may_not_be_data"},
                           {numbered + "again,900,21\n7,4500,51\n", 7, "lines_may_not_be_data"}}) {
    const CsvTable table = parse_csv(text, "data.csv");
    EXPECT_EQ(table.rows(), rows) << text;
    EXPECT_THAT(table.notes, ElementsAre(HasCode(note))) << text;
  }
  for (const std::string& text :
       {numbered + "6,3000,40.87\n", named + "f,3000,40.87\n", named + "Max,6000,60\n",
        named + "f,999,22.3\n", std::string("x,y\n1,1\n2,4\n3,9\n4,16\n5,25\n6,36\n")}) {
    const CsvTable table = parse_csv(text, "data.csv");
    EXPECT_EQ(table.rows(), 6) << text;
    EXPECT_THAT(table.notes, IsEmpty()) << text;
  }
}

TEST(Csv, FindsTheUnitWhereverAHeadingHasIt) {
  for (const char* heading : {"\"Gas, oC\"", "Gas °C", "Gas/°C", "gas_degc", "Gas (°C)", "Gas in celsius"}) {
    const CsvTable table = parse_csv(std::string(heading) + ",n\n20,1\n", "data.csv");
    const auto temperatures = [](std::string_view unit) { return find_unit(unit, Quantity::temperature); };
    EXPECT_THAT(table.numbers(table.at("gas_k"), temperatures), ElementsAre(293.15)) << heading;
  }
  for (const CsvColumn& column : parse_csv("t_c,t_in,h_bar,p_atm\n1,2,3,4\n", "data.csv").columns) {
    EXPECT_EQ(column.unit, "");
    EXPECT_EQ(column.doubtful_unit(), column.name.substr(2));
  }
}

TEST(Csv, AGuessAtTheDecimalMarkIsReported) {
  const auto doubts_of = [](const char* text) {
    const CsvTable table = parse_csv(text, "data.csv");
    Diagnostics doubts;
    EXPECT_THAT(table.numbers(table.at("re"), {}, &doubts), ElementsAre(1.6));
    return doubts;
  };
  const auto point_assumed = says("decimal_point_assumed", {{"cell", "1.600"}, {"column", "re"}});
  EXPECT_THAT(doubts_of("re\tnu\n1.600\t4\n"), ElementsAre(point_assumed));
  EXPECT_THAT(doubts_of("re;run\n1.600;1.2\n"), ElementsAre(point_assumed));
  EXPECT_THAT(doubts_of("re\tnu\n1.600\t4.5\n"), IsEmpty());
  EXPECT_THAT(doubts_of("re,nu\n1.600,4\n"), IsEmpty());
}

TEST(Csv, AStatedDecimalMarkSettlesIt) {
  CsvTable table = parse_csv("a;b\n1,250;1\n", "data.csv");
  table.decimal_mark = DecimalMark::comma;
  EXPECT_THAT(table.numbers(table.at("a")), ElementsAre(1.25));
  table.decimal_mark = DecimalMark::point;
  EXPECT_THAT(table.numbers(table.at("a")), ElementsAre(1250));
}

TEST(Csv, WrittenTextIsNeverAFormula) {
  EXPECT_EQ(csv_line({"=1+1", "@a", "-x,\"y\"", -2.5, NAN}), "'=1+1,'@a,\"'-x,\"\"y\"\"\",-2.5,\n");
}

RC_GTEST_PROP(Csv, ReadsBackWhatItWrites, ()) {
  const auto letters = rc::gen::container<std::string>(rc::gen::elementOf(std::string("ab ,;\t\"\n#=|-1")));
  const auto labels = *rc::gen::nonEmpty(rc::gen::container<std::vector<std::string>>(letters));
  std::vector<std::vector<CsvCell>> rows;
  std::vector<double> values;
  for (const std::string& label : labels) {
    values.push_back(*rc::gen::inRange(-1'000'000, 1'000'000) / 1000.0);
    rows.push_back({values.back(), label + "x", 0.5});
  }
  const CsvTable table = parse_csv(csv_text({"value", "label", "half"}, rows), "data.csv");
  RC_ASSERT(table.numbers(table.at("value")) == values);
  for (std::size_t i = 0; i < labels.size(); ++i) {
    RC_ASSERT(table.at("label").cells[i] == trim_blanks(labels[i] + "x"));
  }
}

// One of the ways in which programs and people save a table.
struct Dialect {
  static std::string any_of(const std::vector<std::string>& choices) { return *rc::gen::elementOf(choices); }

  [[nodiscard]] std::string line(const std::vector<std::string>& cells) const {
    std::string text;
    for (const std::string& cell : cells) {
      const std::string around = cell.find(delimiter) == std::string::npos ? quote : "\"";
      text += (&cell == cells.data() ? "" : delimiter + padding) + around + cell + around;
    }
    return text + line_end + any_of({"", "", line_end, delimiter + line_end});
  }

  [[nodiscard]] std::string number(int hundredths) const {
    std::string whole = std::to_string(hundredths / 100);
    if (whole.size() > 3) whole.insert(whole.size() - 3, any_of({"", "\u00A0", mark == "." ? "," : "."}));
    return whole + mark + std::to_string(100 + hundredths % 100).substr(1);
  }

  std::string delimiter = any_of({",", ";", "\t", "|"});
  std::string mark = any_of({".", ","});
  std::string quote = any_of({"", "\""});
  std::string padding = any_of({"", " "});
  std::string line_end = any_of({"\n", "\r\n", "\r"});
};

RC_GTEST_PROP(Csv, EveryDialectGivesTheSameNumbers, ()) {
  const Dialect dialect;
  std::string text = Dialect::any_of({"", "\uFEFF"}) + Dialect::any_of({"", dialect.line({"Rig 2, March"})});
  text += Dialect::any_of({dialect.line({"run", "Fin pitch [mm]", "NU"}),
                           dialect.line({"run", "fin_pitch", "Nu"}) + dialect.line({"", "mm", "-"}),
                           dialect.line({"", "(mm)", "(-)"}) + dialect.line({"run", "Fin-Pitch", "nu"})});
  std::vector<int> hundredths;
  for (int row = *rc::gen::inRange(1, 8); row > 0; --row) {
    hundredths.push_back(*rc::gen::inRange(1, 10'000'000));
    text += dialect.line({"a", dialect.number(hundredths.back()), dialect.number(150)});
  }
  const std::vector<double> metres = column_of(decode_text(text, "data.csv"), "fin_pitch_m", lengths);
  RC_ASSERT(metres.size() == hundredths.size());
  for (std::size_t row = 0; row < metres.size(); ++row) {
    RC_ASSERT(std::abs(metres[row] * 1e5 / hundredths[row] - 1) < 1e-14);
  }
}

// The sum, the mean or the standard deviation.
double statistic_of(const std::vector<double>& values, int kind) {
  const auto count = static_cast<double>(values.size());
  const double sum = std::reduce(values.begin(), values.end());
  double squares = 0;
  for (const double value : values) squares += std::pow(value - sum / count, 2);
  return kind == 0 ? sum : kind == 1 ? sum / count : std::sqrt(squares / (count - 1));
}

RC_GTEST_PROP(Csv, StatisticsUnderAnyLabelAreLeftOutAndMeasurementsAreNot, ()) {
  std::mt19937 random(*rc::gen::noShrink(rc::gen::resize(100, rc::gen::arbitrary<unsigned>())));
  std::vector<std::vector<double>> columns(2 + random() % 4, std::vector<double>(4 + random() % 30));
  for (std::vector<double>& column : columns) {
    for (double& value : column) value = static_cast<double>(1 + random() % 10'000'000) / 1000;
  }
  const bool is_numbered = *rc::gen::arbitrary<bool>();
  std::string text = "run";
  for (std::size_t c = 0; c < columns.size(); ++c) text += ",x" + std::to_string(c);
  for (std::size_t row = 0; row < columns[0].size(); ++row) {
    text += (is_numbered ? "\n" : "\nrun_") + std::to_string(row + 1);
    for (const std::vector<double>& column : columns) text += "," + std::to_string(column[row]);
  }
  const int summaries = *rc::gen::inRange(0, 4);
  for (int summary = 0; summary < summaries; ++summary) {
    text +=
        Dialect::any_of({"\n", "\n\n"}) + Dialect::any_of({"", "Yhteensä", "平均", "Ø", "s.d.", "all runs"});
    for (const std::vector<double>& column : columns)
      text += "," + std::to_string(statistic_of(column, static_cast<int>(random() % 3)));
  }
  const CsvTable table = parse_csv(text, "data.csv");
  RC_ASSERT(table.numbers(table.at("x0")) == columns[0]);
  RC_ASSERT(table.notes.empty() == (summaries == 0));
}

RC_GTEST_PROP(Csv, AnyTextIsReadOrRefused, ()) {
  const auto text =
      *rc::gen::container<std::string>(rc::gen::elementOf(std::string("am1.0,,;\t\"\n\n#([]) -/")));
  try {
    const CsvTable table = parse_csv(text, "data.csv");
    for (const CsvColumn& column : table.columns) RC_ASSERT(table.numbers(column).size() == table.rows());
  } catch (const InputError& error) {
    RC_ASSERT(error.diagnostic.place.file == "data.csv");
  }
}

}  // namespace
}  // namespace finflow
