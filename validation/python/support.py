"""What the tests in this folder share. CTest sets PYTHONPATH, and FINFLOW_BUILD to the build folder."""

import os
import subprocess
import sys
import tempfile
import unittest
import warnings
from pathlib import Path
from typing import Any

import finflow

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ["FINFLOW_BUILD"]) / "finflow"
CASES = ROOT / "cases"
SMALL_CASE: dict[str, Any] = {
    "surface": {"rows": 1, "tube_diameter": "10 mm", "transverse_pitch": "25 mm",
                "longitudinal_pitch": "22 mm",
                "fin_pitch": "2 mm", "fin_thickness": "0.2 mm", "fin_material": "copper"},
    "flow": {"reynolds": 400, "inlet_temperature": "20 C", "wall_temperature": "60 C"},
    "numerics": {"resolution": 0.3},
}
SMALL_STUDY = {**SMALL_CASE, "series": [{"vary.reynolds": [300, 400, 500, 600]}]}


def program(*words: Any) -> subprocess.CompletedProcess[str]:
    return subprocess.run([PROGRAM, *words], capture_output=True, text=True)


def python(script: str) -> subprocess.CompletedProcess[str]:
    """Runs a script in an interpreter of its own, which knows `finflow` and `case`."""
    start = f"import finflow\ncase = {SMALL_CASE!r}\n"
    return subprocess.run([sys.executable, "-W", "ignore", "-c", start + script], capture_output=True,
                          text=True)


class InScratchFolder(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        warnings.simplefilter("ignore", finflow.ResultWarning)

    def refusal(self, function: Any, *arguments: Any, **keywords: Any) -> str:
        with self.assertRaises(finflow.InputError) as caught:
            function(*arguments, **keywords)
        return str(caught.exception)
