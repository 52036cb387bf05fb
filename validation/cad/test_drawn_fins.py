"""Fins that a CAD kernel exported. against_built_in.py does it for every built-in fin and seed."""

import math
import os
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

import drawn_fins as drawn
from against_built_in import built_in_keys, faults_in, run, run_export
from drawn_fins import FINS, Export, Fin, export

PROGRAM = os.environ["FINFLOW"]
EXAMPLE = Path(__file__).resolve().parents[2] / "cases/cad/collared-fin.step"
DISC_BANK = {"transverse_pitch": "60 mm", "longitudinal_pitch": "52 mm", "rows": "1"}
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

    def drawn_alone(self, draw: Callable[[], list[drawn.Body]]) -> Export:
        return export(Fin(draw, {}), 1, self.folder / "part", 1, False)

    def test_a_small_upright_tab_is_not_mirrored(self) -> None:
        def draw() -> list[drawn.Body]:
            tabs = [drawn.box((x + 2, y + 4, 0), (x + 2.2, y + 4.6, 1.5)) for x, y in drawn.CENTRES[:3]]
            return drawn.plate() + [body for tab in tabs for body in tab]
        files = export(Fin(draw, drawn.ROUND), 1, self.folder / "tab", 1, False)
        self.assertFalse(self.check(files.files[0], flow_direction=files.flow)["found_in_file"]["symmetric"])

    def test_legs_that_meet_in_points_have_the_friction_of_triangular_ducts(self) -> None:
        side, wall = 2 * drawn.FP, 0.1
        height = side * math.sqrt(3) / 2
        self.drawn_alone(lambda: drawn.slanted_legs(5, drawn.FP, height, wall))
        answer = run(PROGRAM, self.folder, {"type": "cad", "fin_file": "part.step", "tube_thickness": "1 mm"},
                     *COARSE, "--set", "rows=periodic", "--set", "face_velocity=0.1m/s")
        self.assertAlmostEqual(1e3 * answer["case"]["surface"]["fin_height_m"], height, delta=1e-3)
        # The mean velocity in an equilateral duct is (side^2 / 80 mu) dp/dx. Half of each wall lies in it.
        inner = 1e-3 * (side - math.sqrt(3) * wall)
        face_velocity = 0.1 * 313.15 / 293.15  # at the mean of the two temperatures
        velocity = face_velocity * 1e-6 * drawn.FP * (height + 1) / (math.sqrt(3) / 4 * inner**2)
        exact = 80 * answer["case"]["fluid"]["viscosity_pa_s"] * velocity / inner**2 * 1e-3 * drawn.DEPTH
        self.assertAlmostEqual(answer["dp_core_pa"] / exact, 1, delta=0.02)

    def test_tapered_discs_show_their_axis(self) -> None:
        def draw() -> list[drawn.Body]:
            outline = [(12.0, -0.4), (26, -0.15), (26, 0.15), (12, 0.4)]
            discs = [drawn.revolved([(r, z + 3 * n) for r, z in outline], (0, 0))[0] for n in range(3)]
            return discs + drawn.rod((0, 0), 24, -3, 9)
        found = self.check(self.drawn_alone(draw).files[0], **DISC_BANK)["found_in_file"]
        for key, size in {"tube_diameter": 24, "fin_diameter": 52, "fin_pitch": 3}.items():
            self.assertTrue(math.isclose(1e3 * found[key + "_m"], size, rel_tol=1e-3), key)

    def test_a_serrated_disc_has_its_exact_area(self) -> None:
        keys = {"type": "cad", "fin_file": "part.step", "fin_pitch": "5 mm", **DISC_BANK}
        self.drawn_alone(drawn.serrated_disc)
        answer = run(PROGRAM, self.folder, keys, *COARSE, "--set", "face_velocity=0.1m/s")
        foot, angle = math.sqrt(16**2 - 2**2), math.asin(2 / 16)
        face = math.pi * (16**2 - 12.5**2) + 24 * (4 * (25 - foot) - (16**2 * angle - 2 * foot))
        rim = 24 * (2 * (25 - foot) + 4) + 16 * (2 * math.pi - 48 * angle)
        exact = 2 * face + rim + math.pi * 25 * 4
        free = (60 - 25) * 5 - (2 * math.hypot(25, 2) - 25)
        # The two friction factors differ by the area.
        area = answer["f_collar"] / answer["f_fanning"] * free * 52 / 25
        self.assertAlmostEqual(area / exact, 1, delta=0.005)
        surface = answer["case"]["surface"]
        self.assertAlmostEqual(1e3 * surface["segment_height_m"], 9.08, delta=0.1)
        self.assertAlmostEqual(1e3 * surface["segment_width_m"], 4, delta=0.3)

    def test_a_box_is_refused_and_a_missing_tube_is_told(self) -> None:
        box = self.drawn_alone(lambda: drawn.cut(drawn.box((0, 0, 0), (40, 30, 20)),
                                                 drawn.box((1, 1, 1), (39, 29, 21))))
        self.assertIn("[cad_flow_blocked]", self.check(box.files[0], tube_thickness="2 mm")["refused"])
        holes = drawn.CENTRES[:1] + drawn.CENTRES[2:]
        plate = self.drawn_alone(
            lambda: drawn.cut(drawn.plate(), [drawn.rod(centre, 5, -1, 1)[0] for centre in holes]))
        answer = self.check(plate.files[0], fin_pitch="2 mm")
        self.assertIn("cad_tubes_missing", [one["code"] for one in answer["diagnostics"]])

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
