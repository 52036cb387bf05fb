"""Seeded properties of tables: however a sheet is laid out, `fit` and `reduce` read what it shows."""

import csv
import random
import zipfile
from pathlib import Path
from typing import Any

import finflow
import xlsxwriter
from support import CASES, InScratchFolder

RIG = CASES / "reduce/heating-coil.toml"
WET_COIL = CASES / "rating/wet-cooling-coil.toml"
DRY_COIL = CASES / "rating/intercooler.toml"
METRES = {"mm": 1e-3, "cm": 1e-2, "in": 0.0254}
FORMATS = ['0.0" {}"', '#,##0.00\\ "{}";[Red]-0.0', 'General"{}"', '0.0E+00_ "{}"', "0.0 [${}-407]", '"{} "0']


def codes(result: Any) -> list[str]:
    return [one["code"] for one in result["diagnostics"]]


def write_layout(book: Any, rng: random.Random) -> None:
    """Nu = 0.3 Re^0.6 (pitch / diameter)^-0.2. The diameter is in metres, so a lost unit cannot cancel."""
    for name in rng.sample(["Cover", "Notes"], rng.randrange(3)):
        book.add_worksheet(name).write_column(0, 0, ["Report", 2024][:rng.randint(1, 2)])
    sheet, unit = book.add_worksheet("Runs"), rng.choice(list(METRES))
    row, left, where = rng.randrange(3), rng.randrange(3), rng.choice(["format", "units row", "group"])
    if rng.random() < 0.5:
        sheet.merge_range(row, left, row, left + 4, "Coil 3 (ft)")
        row += 1
    tiers = 1 if where == "format" else 2
    for column, name in ((0, "Re"), (3, "diameter (m)"), (4, "Nu")):
        if tiers == 2:
            sheet.merge_range(row, left + column, row + 1, left + column, name)
        else:
            sheet.write(row, left + column, name)
    sheet.write_row(row + (where == "group"), left + 1, ["depth", "pitch"])
    if tiers == 2:
        merged_row = row + (where == "units row")
        text = f"Sizes ({unit})" if where == "group" else unit
        sheet.merge_range(merged_row, left + 1, merged_row, left + 2, text)
    row += tiers
    shown = book.add_format({"num_format": rng.choice(FORMATS).format(unit)} if where == "format" else {})
    for pitch in (1.5, 2, 3):
        is_merged = rng.random() < 0.5
        if is_merged:
            sheet.merge_range(row, left + 2, row + 2, left + 2, pitch, shown)
        for _ in range(3):
            re = rng.uniform(300, 9000)
            sheet.write_row(row, left, [re, rng.uniform(20, 90)])
            sheet.write_row(row, left + 3, [0.01, 0.3 * re**0.6 * (pitch * METRES[unit] / 0.01)**-0.2])
            if not is_merged:
                sheet.write(row, left + 2, pitch, shown)
            row += 1
    if rng.random() < 0.5:
        sheet.merge_range(row, left, row, left + 4, "Checked")


def law_in_book(number_format: str, scale: float) -> Any:
    """Of y = 2 x, where x is stored times `scale`."""
    with xlsxwriter.Workbook("book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 1, ["y", 2, 6, 14])
        sheet.write_column(0, 0, ["x", scale, 3 * scale, 7 * scale],
                           book.add_format({"num_format": number_format}))
    return finflow.fit("book.xlsx", "y", "x")


def rig_columns() -> dict[str, list[float]]:
    with open(RIG.with_suffix(".csv")) as file:
        return {name: [float(cell) for cell in cells] for name, *cells in zip(*csv.reader(file))}


class Tables(InScratchFolder):
    def test_every_layout_of_a_sheet_gives_the_same_law(self) -> None:
        for seed in range(40):
            with self.subTest(seed=seed):
                with xlsxwriter.Workbook("book.xlsx") as book:
                    write_layout(book, random.Random(seed))
                law = finflow.fit("book.xlsx", "nu", "re,pitch/diameter")
                self.assertEqual(law["points"], 9)
                self.assertAlmostEqual(law["coefficient"], 0.3, places=8)
                self.assertEqual(set(law["columns"]), {"re", "pitch", "diameter", "nu"})

    def test_number_formats_scale_and_name_what_they_show(self) -> None:
        for number_format, scale in [('0.0," kW"', 1), ('0.0,"k"', 1), ('0"%"', 100), ("0%", 1),
                                     ('"R"0', 1), ("_(* #,##0_);_(* (#,##0)", 1)]:
            law = law_in_book(number_format, scale)
            self.assertAlmostEqual(law["coefficient"], 2, places=10, msg=number_format)
            self.assertEqual(codes(law), [])
        self.assertEqual(codes(law_in_book('0" Stk"', 1)), ["column_not_converted"])
        for date in ('[$-411]ggge"年"m"月"d"日"', "[$-411]ge.m.d", "[h]", "mm:ss.0"):
            with self.assertRaises(finflow.InputError) as caught:
                law_in_book(date, 1)
            self.assertEqual(caught.exception.code, "cell_not_a_number")

    def test_totals_hidden_rows_and_backslashes(self) -> None:
        with xlsxwriter.Workbook("book.xlsx") as book:
            sheet = book.add_worksheet()
            columns = [{"header": name, "total_function": "max", "total_value": 9} for name in "xy"]
            sheet.add_table("A1:B5", {"data": [[1, 2], [3, 6], [7, 14]], "columns": columns, "total_row": 1})
            sheet.set_row(2, None, None, {"hidden": True})
        with zipfile.ZipFile("book.xlsx") as old, zipfile.ZipFile("other.xlsx", "w") as new:
            for name in old.namelist():
                new.writestr(name.replace("/", "\\"), old.read(name))
        law = finflow.fit("other.xlsx", "y", "x")
        self.assertEqual((law["points"], codes(law)), (3, ["line_not_data", "hidden_rows_read"]))

    def test_a_name_holds_the_unit_that_it_ends_in(self) -> None:
        rows = "".join(f"{t},{flow},{flow / (t + 273.15)}\n" for t, flow in
                       [(80, 300), (100, 500), (160, 350), (220, 400), (190, 700)])
        for headings in ('"Gas, oC","Flow, kg/h"', "gas_oc,flow_kg_h", "Gas [oC],flow_kg_h (kg/h)"):
            Path("t.csv").write_text(f"{headings},y\n{rows}")
            law = finflow.fit("t.csv", "y", "gas_oc,flow_kg_h", where="gas_oc < 200")
            self.assertEqual((law["groups"], law["points"]), (["gas_k", "flow_kg_h"], 4))
            self.assertAlmostEqual(law["coefficient"], 1, places=8)
            self.assertAlmostEqual(finflow.fit("t.csv", test=law)["max_deviation"], 0, places=8)
        Path("t.csv").write_text(f"Gas (C),Flow (kg/h),y\n{rows}")
        self.assertAlmostEqual(finflow.fit("t.csv", "y", "gas,flow_kg_s")["coefficient"], 3600, places=5)

    def test_rows_far_off_the_fit_are_named_and_scatter_is_not(self) -> None:
        for seed in range(40):
            rng = random.Random(seed)
            re = [500 * 10**rng.random() for _ in range(rng.randint(8, 30))]
            nu = [0.5 * one**0.55 * rng.uniform(0.98, 1.02) for one in re]
            wrong = sorted(rng.sample(range(len(re)), seed % 3))
            for row in wrong:
                # A slip of the pen, or a row so far out that it pulls the fit through itself.
                re[row], nu[row] = rng.choice([(re[row], nu[row] * rng.choice([0.1, 1.4])), (6, 9)])
            law = finflow.fit({"re": re, "nu": nu}, "nu", "re")
            named = [line for one in law["diagnostics"] if one["code"] == "rows_far_off_fit"
                     for line in one["values"]["lines"][0]["values"]["lines"]]
            self.assertEqual(named, [row + 2 for row in wrong], seed)

    def test_rows_that_are_no_measurement_leave_the_fit_alone(self) -> None:
        for seed in range(30):
            rng = random.Random(seed)
            points = [(500 * 10**rng.random(), rng.uniform(1, 4)) for _ in range(rng.randint(6, 20))]
            rows = [f"{re},{pitch},{0.5 * re**0.55 * pitch**-0.2}" for re, pitch in points]
            for stray in rng.sample(["1,2,3", "9999,9999,9999", "2024,2024,2024", "0,0,0", "900,2,-999"], 2):
                rows.insert(rng.randint(0, len(rows)), stray)
            Path("t.csv").write_text("\n".join(["re,pitch,nu", *rows]))
            law = finflow.fit("t.csv", "nu", "re,pitch")
            self.assertEqual(law["points"], len(points), seed)
            self.assertAlmostEqual(law["coefficient"], 0.5, places=8)
            self.assertTrue({"lines_of_pattern", "nines_for_missing"} & set(codes(law)))

    def test_a_number_format_that_contradicts_its_heading_is_told(self) -> None:
        for heading, shown, is_told in ("mm", '0.0" in"', True), ("mm", "0%", True), ("mm", '0" mm"', False):
            with xlsxwriter.Workbook("t.xlsx") as book:
                sheet = book.add_worksheet()
                sheet.write_row(0, 0, [f"pitch ({heading})", "y"])
                sheet.write_column(1, 0, [2, 3, 5, 8], book.add_format({"num_format": shown}))
                sheet.write_column(1, 1, [20, 30, 50, 80])
            law = finflow.fit("t.xlsx", "y", "pitch")
            self.assertEqual("cell_unit_against_heading" in codes(law), is_told, shown)

    def test_one_stream_is_enough_to_reduce(self) -> None:
        for coil, basis, other in [(WET_COIL, "water", "air_outlet"),
                                   (DRY_COIL, "water", "air_outlet"),
                                   (DRY_COIL, "air", "water_outlet")]:
            rating = finflow.rate(coil, output="rated")
            with open("rated/rating.csv") as file:
                readings = {name: [cell] for name, cell in next(csv.DictReader(file)).items()
                            if not name.startswith(other)}
            row, = finflow.reduce(coil, readings, reduce={"heat_rate_from": basis})
            self.assertAlmostEqual(row["h_w_m2k"] / rating["h_w_m2k"], 1, places=5)
            self.assertEqual((row["status"], row["imbalance"]), ("ok", None))
            with self.assertRaises(finflow.InputError) as caught:
                finflow.reduce(coil, readings)
            self.assertEqual(caught.exception.code, "one_outlet_for_mean_heat")

    def test_the_coil_file_gives_a_unit_that_the_heading_lacks(self) -> None:
        readings = rig_columns()
        expected = finflow.reduce(RIG, readings)[0]["j"]
        readings["T1"] = [1.8 * one + 32 for one in readings.pop("Air inlet temperature (C)")]
        columns = {"air_inlet_temperature": {"heading": "T1", "unit": "F"}}
        self.assertAlmostEqual(finflow.reduce(RIG, readings, reduce={"columns": columns})[0]["j"], expected)
        readings["T1 (C)"] = readings.pop("T1")
        with self.assertRaises(finflow.InputError) as caught:
            finflow.reduce(RIG, readings, reduce={"columns": columns})
        self.assertEqual(caught.exception.code, "reading_has_other_unit")
