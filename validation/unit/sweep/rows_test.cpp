#include "report/table/rows.hpp"

#include "api/answer.hpp"
#include "validation/support/test.hpp"

namespace finflow {
namespace {

TEST(Rows, AreConvertedByTheirColumnNames) {
  const Record row{{"re", 900},
                   {"fins_per_m", 500.0},
                   {"lmtd_k", 10.0},
                   {"row_wall_temperature_k", std::vector{273.15, 373.15}},
                   {"fin_pitch_m", Datum()},
                   {"label", "at 100 C, or so"}};
  EXPECT_EQ(table_csv({row}, Display("us")),
            "re,fins_per_inch,lmtd [F],row_wall_temperature [F],fin_pitch [in],label\n"
            "900,12.7,18,\"32; 212\",,\"at 100 C, or so\"\n");
}

TEST(Rows, AnAngleKeepsItsColumnAndItsRadians) {
  EXPECT_EQ(table_csv({{{"louver_angle_rad", 0.5}}}, Display("us")), "louver_angle_rad\n0.5\n");
}

TEST(Rows, WarningsAreInTheUnitsOfTheFileAndTheirCodesComeLast) {
  const Diagnostic hot{"quoted_text"_code, {{"text", 373.15, Shown::temperature}}};
  const std::vector<Record> rows{{{"warnings", hot}}, {{"warnings", Datum(Diagnostics())}, {"wet", true}}};
  EXPECT_EQ(table_csv(rows), "warnings,wet,warning_codes\n100.00 C,,quoted_text\n,true,\n");
  EXPECT_EQ(table_csv(rows, Display("us")), "warnings,wet,warning_codes\n212.00 F,,quoted_text\n,true,\n");
}

TEST(Rows, TheLibrarysColumnsKeepTheirKindsAndAllDigits) {
  const std::vector<TableColumn> table = table_of(
      {{{"always", true}, {"once", true}, {"list", std::vector{0.123456789, 2.5}}}, {{"always", false}}});
  EXPECT_EQ(table.at(0).kind, TableColumn::Kind::flag);
  EXPECT_EQ(table.at(1).kind, TableColumn::Kind::number) << "a flag cannot be missing";
  EXPECT_THAT(table.at(1).numbers, ElementsAre(1, IsNan()));
  EXPECT_THAT(table.at(2).texts, ElementsAre("0.123456789; 2.5", ""));
}

}  // namespace
}  // namespace finflow
