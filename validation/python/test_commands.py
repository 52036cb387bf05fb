"""The module gives what the program gives."""

import csv
import inspect
import json
import os
import pickle
from pathlib import Path

import finflow
import numpy as np
from support import CASES, SMALL_CASE, SMALL_STUDY, InScratchFolder, program, python

COIL = CASES / "rating/intercooler.toml"
RIG = CASES / "reduce/heating-coil.toml"


class Commands(InScratchFolder):
    def test_a_run_gives_the_programs_result_and_writes_nothing(self) -> None:
        file = CASES / "plain-fin/heating-coil.toml"
        result = finflow.run(file, rows=np.int64(1), resolution=0.3, surface={"fin_pitch": "2.5 mm"})
        self.assertEqual(os.listdir(), [])
        expected = json.loads(program("run", file, "--json", "--no-fields", "--set", "rows=1", "--set",
                                      "resolution=0.3", "--set", "fin_pitch=2.5 mm").stdout)
        self.assertEqual(list(result), list(expected))
        for key in ("status", "nu", "f_fanning", "case"):
            self.assertEqual(result[key], expected[key])
        self.assertEqual(pickle.loads(pickle.dumps(result)).fields["region"].shape, tuple(result["grid"]))

    def test_the_other_commands_give_the_programs_results(self) -> None:
        for command, file in [("rate", COIL), ("size", COIL), ("correlate", COIL), ("reduce", RIG)]:
            with self.subTest(command):
                self.assertEqual(getattr(finflow, command)(file),
                                 json.loads(program(command, file, "--json").stdout))
        self.assertEqual(finflow.rate(COIL).summary, program("rate", COIL).stdout)
        self.assertEqual(finflow.rate(COIL, units="us").summary,
                         program("rate", COIL, "--units", "us").stdout)

    def test_a_curve_is_a_table_and_the_air_side_of_a_rating(self) -> None:
        curve = finflow.run(SMALL_CASE, vary="reynolds=300:500:3")
        self.assertEqual(os.listdir(), [])
        self.assertEqual(list(curve.table["re"]), [300, 400, 500])
        self.assertEqual(curve.table["j"][1], finflow.run(SMALL_CASE)["j"])
        coil = {"surface": SMALL_CASE["surface"], "coil": {"tubes_per_row": 10, "tube_length": "1 m"},
                "air": {"inlet_temperature": "20 C"}, "tube": {"temperature": "60 C"}}
        ratings = finflow.rate(coil, with_=curve, vary="face_velocity=0.3 m/s:0.4 m/s:2").table
        self.assertTrue(ratings["in_range"].all())
        self.assertEqual(finflow.correlate(SMALL_CASE, with_=curve)[0]["name"], "run-1.json")
        self.assertGreater(ratings["heat_rate_w"][1], ratings["heat_rate_w"][0])

    def test_a_surface_is_as_good_as_itself(self) -> None:
        found = finflow.compare(SMALL_CASE, SMALL_CASE, vary="reynolds=300:500:2", reynolds=400)
        self.assertEqual(os.listdir(), [])
        self.assertEqual([one["name"] for one in found["surfaces"]], ["surface-1", "surface-2"])
        self.assertAlmostEqual(found["surfaces"][1]["heat_ratio_at_equal_fan_power"], 1)
        self.assertEqual(len(found.table["surface"]), 4)

    def test_the_walls_take_the_heat_of_the_run(self) -> None:
        result = finflow.run(SMALL_CASE)
        walls = result.tables["walls"]
        section = np.ptp(result.fields["y_faces"]) * np.ptp(result.fields["z_faces"])
        heat = (walls["heat_flux_w_m2"] * walls["area_m2"]).sum() / section
        self.assertAlmostEqual(heat / result["heat_per_face_area_w_m2"], 1, delta=0.005)
        self.assertAlmostEqual(result.tables["profile"]["heat_share"][-1], 1)

    def test_the_shear_round_a_tube_is_that_of_creeping_flow(self) -> None:
        """In Kuwabara's cell it follows the angle's sine, and bears (1 - solid share) / 2 of the drag."""
        pitch, radius = 0.02, 0.0025
        surface = {"layout": "inline", "rows": "periodic", "tube_diameter": "4.8 mm", "fin_pitch": "60 mm",
                   "transverse_pitch": "20 mm", "longitudinal_pitch": "20 mm", "fin_thickness": "0.1 mm",
                   "fin_material": "aluminium"}
        flow = {"reynolds": 0.05, "inlet_temperature": "20 C", "wall_temperature": "60 C"}
        with self.assertWarns(finflow.ResultWarning):
            result = finflow.run({"surface": surface, "flow": flow, "numerics": {"resolution": 1}})
        walls = result.tables["walls"]
        far_from_fins = ~walls["is_fin"] & (abs(walls["z_m"] - 0.03) < 0.01)
        sine = walls["y_m"][far_from_fins] / radius
        cosine = (pitch / 2 - walls["x_m"][far_from_fins]) / radius
        peak = result["dp_core_pa"] * pitch * (1 - np.pi * (radius / pitch)**2) / (2 * np.pi * radius)
        self.assertGreater(len(sine), 40)
        for axis, expected in (("x", sine * sine), ("y", sine * cosine)):
            found = walls[f"shear_stress_{axis}_pa"][far_from_fins] / peak
            np.testing.assert_allclose(found, expected, atol=0.15)

    def test_the_fields_conserve_mass_and_carry_the_heat(self) -> None:
        result = finflow.run(SMALL_CASE)
        fields = result.fields
        areas = np.outer(np.diff(fields["y_faces"]), np.diff(fields["z_faces"]))
        inflow, outflow = (fields["velocity"][x, :, :, 0] * areas for x in (0, -1))
        self.assertAlmostEqual(outflow.sum() / inflow.sum(), 1, delta=1e-3)
        self.assertAlmostEqual((outflow * fields["temperature"][-1]).sum() / outflow.sum(),
                               result["outlet_temperature_k"], delta=0.2)
        np.testing.assert_allclose(fields["temperature"][fields["region"] == 2], 333.15)
        tube_x = fields["x"][(fields["region"] == 2).any(axis=(1, 2))]
        self.assertTrue(0.0058 < tube_x.min() < 0.009 and 0.011 < tube_x.max() < 0.0162)  # 11 mm, +/- 5.2 mm
        self.assertEqual(list(result.table["stage"][[0, -1]]), ["flow", "energy"])

    def test_no_fields_on_request(self) -> None:
        result = finflow.run(SMALL_CASE, fields=False, output="out")
        self.assertRaises(LookupError, lambda: result.fields)
        self.assertEqual(json.loads(Path("out/result.json").read_text()), result)
        self.assertFalse(Path("out/fields.pvtr").exists())

    def test_a_sweep_gives_its_table_and_feeds_a_fit_and_a_rating(self) -> None:
        sweep = finflow.sweep(SMALL_STUDY, output="out", jobs=2)
        with open("out/results.csv") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual(list(sweep.table), list(rows[0]))
        np.testing.assert_allclose(sweep.table["nu"], [float(row["nu"]) for row in rows], rtol=1e-11)
        np.testing.assert_allclose(sweep.table["re"], [300, 400, 500, 600])
        fits = finflow.fit(sweep, ["nu", "f_collar"], "re")
        slope = np.polyfit(np.log(sweep.table["re"]), np.log(sweep.table["nu"]), 1)[0]
        self.assertAlmostEqual(fits[0]["exponents"][0], slope)
        for source in (sweep, fits, finflow.run(SMALL_CASE)):
            nu = finflow.correlate(SMALL_CASE, with_=source)[0]["nu"]
            self.assertAlmostEqual(nu / sweep.table["nu"][1], 1, delta=0.02)

    def test_fits_an_exact_law_to_arrays(self) -> None:
        re, pr = np.array([1e2, 3e2, 1e3, 3e3, 1e4]), np.array([0.7, 5, 1, 3, 2])
        law = finflow.fit({"re": re, "pr": pr, "nu": 0.2 * re**0.6 * pr**(1 / 3)}, "nu", ["re", "pr"],
                          fix={"pr": 1 / 3})
        np.testing.assert_allclose([law["coefficient"], *law["exponents"]], [0.2, 0.6, 1 / 3], rtol=1e-12)

    def test_reduces_readings_from_memory(self) -> None:
        with open(RIG.with_suffix(".csv")) as file:
            reduced = finflow.reduce(RIG, list(csv.DictReader(file)))
        self.assertEqual(reduced, finflow.reduce(RIG))
        self.assertEqual(list(reduced.table["j"]), [row["j"] for row in reduced])

    def test_the_optimiser_gives_its_front_and_maps(self) -> None:
        found = finflow.optimize(CASES / "optimize/kang-louver.toml")
        self.assertEqual(list(found.table["heat_rate_w"]),
                         [design["heat_rate_w"] for design in found["front"]])
        self.assertEqual(found.tables["maps"]["feasible"].dtype, bool)

    def test_bad_input_has_the_programs_message(self) -> None:
        for setting, value in [("rows", -1), ("fin_pich", "2 mm"), ("fin_pitch", "2 kg")]:
            message = self.refusal(finflow.rate, COIL, **{setting: value})
            self.assertEqual(f"error: {message}\n",
                             program("rate", COIL, "--set", f"{setting}={value}").stderr)
        self.assertEqual(f"error: {self.refusal(finflow.run, 'no.toml')}\n", program("run", "no.toml").stderr)

    def test_an_error_has_its_code_and_key(self) -> None:
        with self.assertRaises(finflow.InputError) as caught:
            finflow.run({**SMALL_CASE, "numerics": {"resolutoin": 1}})
        self.assertEqual(caught.exception.code, "unknown_key")
        self.assertEqual(caught.exception.key, "numerics.resolutoin")

    def test_every_option_of_the_program_is_a_documented_parameter(self) -> None:
        for name in ("init", "run", "sweep", "fit", "correlate", "rate", "size", "optimize", "reduce"):
            function = getattr(finflow, name)
            options = {"fields" if key == "no_fields" else key for key in finflow._core.options(name)}
            for option in options - {"file", "text"}:  # the first parameter gives these two
                self.assertIn(option, inspect.signature(function).parameters, name)
                self.assertRegex(function.__doc__, rf"(?m)^(\w+, )*{option}(, \w+)*: ", name)

    def test_bad_values_are_named_by_their_keys(self) -> None:
        self.assertRegex(self.refusal(finflow.run, {**SMALL_CASE, "numerics": {"resolutoin": 1}}),
                         r"^numerics.resolutoin: .*did you mean resolution")
        self.assertRegex(self.refusal(finflow.run, {"flow": {"reynolds": 1j}}),
                         "^flow.reynolds: cannot be 1j")
        self.assertRegex(self.refusal(finflow.fit, {"re": [1, 2], "nu": [1]}, "nu"), "^nu: differs in length")
        self.assertRegex(self.refusal(finflow.fit, {"re": [1, 2, 3, 4], "nu": [1, 2, "x", 4]}, "nu", "re"),
                         "^table:4: nu: ")
        self.assertIn("--threads", self.refusal(finflow.run, SMALL_CASE, threads=-1))
        self.assertRaises(TypeError, finflow.run, 7)

    def test_a_missing_answer_is_warned_of(self) -> None:
        with self.assertWarnsRegex(finflow.ResultWarning, "not_converged") as caught:
            result = finflow.run(SMALL_CASE, max_iterations=2)
        self.assertEqual((result["nu"], result.exit_status, caught.filename), (None, 3, __file__))
        with self.assertWarnsRegex(finflow.ResultWarning, "laminar") as caught:
            finflow.run(SMALL_CASE, check=True, reynolds=20000)
        self.assertEqual(getattr(caught.warning, "code"), "beyond_laminar_range")
        with self.assertWarnsRegex(finflow.ResultWarning, "infeasible"):
            finflow.size(COIL, max_air_pressure_drop="1 Pa")

    def test_numpy_is_needed_only_for_arrays(self) -> None:
        ended = python("import sys\nassert 'numpy' not in sys.modules\nsys.modules['numpy'] = None\n"
                       "result = finflow.run(case)\nprint(result['status'])\nresult.fields")
        self.assertEqual(ended.stdout, "converged\n")
        self.assertIn("finflow needs NumPy", ended.stderr)
