"""Fins that a CAD kernel exported. against_built_in.py does it for every built-in fin and seed."""

import math
import os
import tempfile
import unittest
from pathlib import Path
from typing import Any

import drawn_fins as drawn
from against_built_in import built_in_keys, faults_in, run, run_export
from drawn_fins import FINS, Fin, export

PROGRAM = os.environ["FINFLOW"]
EXAMPLE = Path(__file__).resolve().parents[2] / "cases/cad/collared-fin.step"
COARSE = ["--set", "resolution=coarse"]


class DrawnFins(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def check(self, file: Path, **keys: str) -> dict[str, Any]:
        return run(PROGRAM, self.folder, {"type": "cad", "fin_file": str(file), **keys}, "--check")

    def test_the_geometry_is_found_in_any_pose(self) -> None:
        for name, kind in ("annular", 1), ("elliptical-tubes", 1), ("louver-flat-tubes", 0):
            files = export(FINS[name], 1, self.folder / name, fins=1)
            answer = run_export(PROGRAM, files, files.files[kind], "--check")
            self.assertEqual(faults_in(answer, FINS[name], name), [], name)

    def test_a_stack_between_its_tubes_solves_as_the_built_in_fin(self) -> None:
        fin = FINS["wavy-flat-tubes"]
        files = export(fin, 1, self.folder / "wavy", fins=3, with_tubes=True)
        built_in = run(PROGRAM, self.folder, built_in_keys(fin), *COARSE)
        answer = run_export(PROGRAM, files, files.files[0], *COARSE)
        self.assertEqual(faults_in(answer, fin, "wavy"), [])
        for key in "nu", "f_collar":
            self.assertAlmostEqual(answer[key] / built_in[key], 1, delta=0.025)

    def test_one_winglet_to_a_tube_needs_a_direction_and_a_whole_pitch(self) -> None:
        files = export(Fin(lambda: drawn.winglet_plate((1,)), drawn.ROUND), 1, self.folder / "one", 1, False)
        self.assertIn("[cad_flow_direction_unclear]", self.check(files.files[0])["refused"])
        self.assertFalse(self.check(files.files[0], flow_direction=files.flow)["found_in_file"]["symmetric"])

    def test_the_example_gives_its_dimensions_and_refuses_others(self) -> None:
        found = self.check(EXAMPLE)["found_in_file"]
        self.assertEqual((found["collars"], found["rows"], found["tube_axis"]), (6, 2, "+y"))
        for key, size in {"tube_diameter": 7, "collar_diameter": 7.3, "transverse_pitch": 21,
                          "longitudinal_pitch": 18, "collar_height": 2, "fin_thickness": 0.15}.items():
            self.assertTrue(math.isclose(1e3 * found[key + "_m"], size, rel_tol=1e-3), key)
        self.assertIn("21 mm, not 25 mm", self.check(EXAMPLE, transverse_pitch="25 mm")["refused"])

    def test_a_damaged_step_file_is_refused(self) -> None:
        text = EXAMPLE.read_text()
        record = text.index("\n#", len(text) // 2)
        header = text[:text.index("DATA;")]
        for code, damaged in {"step_cut_short": text[:record],
                              "step_invalid": text[:record] + text[text.index("\n#", record + 2000):],
                              "step_without_shapes": header + "DATA;\n#1 = DIRECTION('',(0.,0.,1.));\n"
                                                              "ENDSEC;\nEND-ISO-10303-21;\n"}.items():
            (self.folder / "bad.stp").write_text(damaged)
            self.assertIn(f"[{code}]", self.check(self.folder / "bad.stp")["refused"])
