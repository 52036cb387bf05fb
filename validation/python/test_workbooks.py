"""`fit` and `reduce` on workbooks that two independent programs wrote: openpyxl and XlsxWriter."""

import csv
import datetime
import json
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import finflow
import openpyxl
import xlsxwriter
from support import CASES, InScratchFolder, program

RIG = CASES / "reduce/heating-coil.toml"
REYNOLDS = [1.234, 20.5, 300, 4000.125, 5e16]
LAW: list[list[Any]] = [["Re", "Nu"], *([re, 0.25 * re**0.6] for re in REYNOLDS)]
SHEET = "xl/worksheets/sheet1.xml"


def save(sheets: dict[str, list[list[Any]]], change: Callable[[Any], object] = lambda book: None) -> str:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    change(book)
    book.save("book.xlsx")
    return "book.xlsx"


def edited(file: str, part: str, change: Callable[[bytes], bytes]) -> str:
    with zipfile.ZipFile(file) as old, zipfile.ZipFile("edited.xlsx", "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return "edited.xlsx"


class Workbooks(InScratchFolder):
    def assert_law(self, file: str, **options: Any) -> Any:
        law = finflow.fit(file, "nu", "re", **options)
        self.assertEqual(law["points"], len(REYNOLDS))
        self.assertAlmostEqual(law["coefficient"], 0.25, places=10)
        self.assertAlmostEqual(law["exponents"][0], 0.6, places=10)
        return law

    def refused(self, file: str, **options: Any) -> str:
        return self.refusal(finflow.fit, file, "nu", "re", **options)

    def test_titles_gaps_side_notes_and_totals_are_passed_over(self) -> None:
        rows: list[list[Any]] = [['Rig 2, "new"\nin May'], [], *([None, re, None, nu] for re, nu in LAW)]
        rows += [[], ["Total", 1, None, 2]]
        rows[4] += [None] * 25 + ["door open, repeat"]
        self.assert_law(save({"Runs": rows}))

    def test_a_stated_decimal_comma_touches_only_text(self) -> None:
        self.assert_law(save({"Runs": LAW}), decimal="comma")
        file = save({"Runs": [LAW[0], ["1,234", LAW[1][1]], *LAW[2:]]})
        self.assertIn("could mean decimals or thousands", self.refused(file))
        self.assert_law(file, decimal="comma")

    def test_shared_and_inline_strings_rich_text_and_the_values_of_formulas(self) -> None:
        for inline in (False, True):
            with xlsxwriter.Workbook("book.xlsx", {"constant_memory": inline}) as book:
                sheet = book.add_worksheet()
                sheet.write_string(0, 27, "Re")
                sheet.write_rich_string(0, 28, "N", book.add_format({"italic": True}), "u")
                for row, (re, nu) in enumerate(LAW[1:], start=1):
                    sheet.write_number(row, 27, re, book.add_format({"num_format": '[Red]0.0" m/s"'}))
                    sheet.write_formula(row, 28, f"=0.25*AB{row + 1}^0.6", None, nu)
            self.assert_law("book.xlsx")

    def test_the_choice_of_sheet(self) -> None:
        file = save({"Old": [["x"], [1]], "Empty": [], "Runs": LAW, "1": [["y"], [2]]},
                    lambda book: setattr(book["Old"], "sheet_state", "hidden"))
        self.assertIn('the sheet "Runs" is read; --sheet chooses "1" instead',
                      self.assert_law(file)["warnings"])
        self.assert_law(file, sheet="runs")
        self.assertEqual(json.loads(program("fit", file, "--sheet", "3", "--response", "nu", "--power", "re",
                                            "--json").stdout)["data"], "book.xlsx[Runs]")
        self.assertIn("book.xlsx[1]: ", self.refused(file, sheet=1))
        self.assertIn('no sheet "5"; use "Old", "Empty", "Runs" or "1"', self.refused(file, sheet=5))
        self.assertIn('"Empty" has no cells', self.refused(file, sheet="Empty"))
        self.assert_law(save({"Cover": [["Report"]], "Ids": [[1, 2]], "Rig": [["d"], [1]], "Runs": LAW}))
        self.assertIn('--sheet chooses "Cover"',
                      self.refused(save({"Cover": [["Report"]], "x": [["x"], [1]]})))
        self.assertIn("not a workbook", self.refused(str(RIG.with_suffix(".csv")), sheet=1))

    def test_a_bad_cell_is_named_by_sheet_row_and_column(self) -> None:
        for cell, problem in [("abc", '"abc" is not a'), ("#DIV/0!", '"#DIV/0!" is not a'),
                              (True, '"TRUE" is not'),
                              (datetime.date(2024, 3, 8), '"2024-03-08" is not a'),
                              ("=A9*2", "the workbook holds a formula here, but not its value")]:
            self.assertIn(f"book.xlsx[Runs]:9: Nu: {problem}",
                          self.refused(save({"Runs": [*LAW, [], [], [7, cell]]})))

    def test_readings_reduce_as_their_csv_does_with_percentages_too(self) -> None:
        with open(RIG.with_suffix(".csv")) as file:
            names, *rows = csv.reader(file)
        names.append("Air inlet relative humidity (%)")
        Path("rig.csv").write_text("\n".join(",".join(row) for row in [names,
                                                                       *([*row, "45.5"] for row in rows)]))

        def as_percentages(book: Any) -> None:
            for cell in book["Readings"]["H"]:
                cell.number_format = "0.00%" if cell.row % 2 else "0.0 %"

        book = save({"Notes": [["None"]], "Readings": [names, *([*map(float, row), 0.455] for row in rows)]},
                    as_percentages)
        expected = finflow.reduce(RIG, "rig.csv").table["j"]
        for reduced in (finflow.reduce(RIG, book, sheet=2),
                        finflow.reduce(RIG, book, reduce={"sheet": "Readings"}),
                        json.loads(program("reduce", RIG, book, "--sheet", "Readings", "--json").stdout)):
            self.assertEqual(len(reduced), len(rows))
            for row, j in zip(reduced, expected):
                self.assertAlmostEqual(row["j"] / j, 1, places=10)

    def test_the_limits_of_csv_hold(self) -> None:
        self.assertIn("more than 1000 columns", self.refused(save({"Runs": [*LAW, [None] * 1000 + [1]]})))
        far = edited(save({"Runs": LAW}), SHEET, lambda xml: xml.replace(b'<row r="6"', b'<row r="5000001"'))
        self.assertIn("more than 5000000 rows", self.refused(far))
        with zipfile.ZipFile("book.xlsx") as old, zipfile.ZipFile("large.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(name, old.read(name))
            new.getinfo(SHEET).file_size = 513 << 20
        self.assertIn("larger than the limit of 512 MiB", self.refused("large.xlsx"))

    def test_damaged_and_foreign_files_are_refused(self) -> None:
        whole = Path(save({"Runs": LAW})).read_bytes()
        self.assertIn("is damaged", self.refused(edited("book.xlsx", SHEET, lambda xml: xml[:-30])))
        self.assertIn("DOCTYPE",
                      self.refused(edited("book.xlsx", SHEET, lambda xml: b"<!DOCTYPE a []>" + xml)))
        self.assertIn("is lost",
                      self.refused(edited("book.xlsx", SHEET, lambda xml: xml.replace(b't="n"', b't="s"'))))
        self.assertIn("not an .xlsx workbook",
                      self.refused(edited("book.xlsx", "_rels/.rels", lambda _: b"<a/>")))
        for contents, problem in [(whole[:len(whole) // 2], "is damaged"),
                                  (b"\xD0\xCF\x11\xE0" + whole, "old .xls")]:
            Path("book.xlsx").write_bytes(contents)
            self.assertIn(problem, self.refused("book.xlsx"))
