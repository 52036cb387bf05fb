#!/usr/bin/env python3
"""Find the property-ratio exponents of j and f: exponents.py [PROGRAM]

Each example is solved with variable properties, and again with constant ones at the Re of its mean air
temperature. docs/method/rating.md defines the exponents. Then a rating from a constant run is
compared with the variable run.
"""

import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build/finflow")
SURFACES: list[tuple[str, list[str]]] = [
    ("in-line", ["layout=staggered", "rows=2", "reynolds=2500"]),
    ("in-line", ["layout=staggered", "rows=4", "reynolds=600"]),
    ("in-line", ["reynolds=1000"]),
    ("slit", ["reynolds=1000"]),
    ("annular-bank", ["reynolds=1000"]),
    ("annular-bank", ["reynolds=2500", "rows=2", "fin_pitch=3.2 mm"]),
    ("wavy", ["reynolds=1200"]),
    ("louver-flat-tubes", []),
]
TEMPERATURES = [(673.15, 393.15), (293.15, 393.15)]  # inlet and wall [K]


def finflow(command: str, file: Path, settings: list[str], *flags: str) -> Any:
    overrides = [word for setting in settings for word in ("--set", setting)]
    words = [PROGRAM, command, str(file), "--json", *flags, *overrides]
    return json.loads(subprocess.check_output(words, stderr=subprocess.DEVNULL))


def run(case: Path, folder: Path, settings: list[str], *flags: str) -> Any:
    settings = [*settings, "resolution=coarse", "tolerance=1e-4"]
    return finflow("run", case, settings, "--no-fields", "-o", str(folder), *flags)


def exponents(case: Path, folder: Path, settings: list[str], variable: Any) -> list[float]:
    flow = variable["case"]["flow"]
    inlet, wall = flow["inlet_temperature_k"], flow["wall_temperature_k"]
    effectiveness = variable["effectiveness"]
    air = wall - (inlet - wall) * effectiveness / math.log1p(-effectiveness)
    surface = air + (wall - air) * variable["u_w_m2k"] / variable["h_w_m2k"]
    settings = [*settings, f"inlet_temperature={air + 0.5} K", f"wall_temperature={air - 0.5} K"]
    viscosity = run(case, folder, settings, "--check")["case"]["fluid"]["viscosity_pa_s"]
    reynolds = variable["re"] * variable["case"]["fluid"]["viscosity_pa_s"] / viscosity
    constant = run(case, folder, [*settings, f"reynolds={reynolds}"])
    friction = variable["dp_total_pa"] - variable["dp_acceleration_pa"]
    ratios = [variable["h_w_m2k"] / constant["h_w_m2k"], friction / constant["dp_total_pa"]]
    return [math.log(ratio, surface / air) for ratio in ratios]


def rating_errors(case: Path, folder: Path, settings: list[str], variable: Any) -> list[float]:
    """In heat and pressure drop, of the constant run itself and then of a rating from it."""
    constant = run(case, folder, settings)
    flow = variable["case"]["flow"]
    coil = folder / "coil.toml"
    coil.write_text(
        case.read_text().partition("[flow]")[0]
        + '[coil]\ntubes_per_row = 10\ntube_length = "1 m"\n'
        f'[air]\nface_velocity = {flow["face_velocity_m_s"]}\n'
        f'inlet_temperature = "{flow["inlet_temperature_k"]} K"\n'
        f'[tube]\ntemperature = "{flow["wall_temperature_k"]} K"\n'
    )
    surface = [setting for setting in settings if setting.startswith(("layout", "rows", "fin_pitch"))]
    rating = finflow("rate", coil, surface, "--with", str(folder))
    face = 10 * variable["case"]["surface"]["transverse_pitch_m"]
    heat, drop = variable["heat_per_face_area_w_m2"], variable["dp_total_pa"]
    figures = [constant["heat_per_face_area_w_m2"] / heat, constant["dp_total_pa"] / drop]
    figures += [rating["heat_rate_w"] / face / abs(heat), rating["air_pressure_drop_pa"] / drop]
    return [100 * (figure - 1) for figure in figures]


def main() -> None:
    print("| Case | Inlet, wall [K] | n | m | Constant: heat, dp [%] | Rating: heat, dp [%] |")
    print("|---" * 6 + "|")
    for name, shape in SURFACES:
        case = ROOT / f"cases/surfaces/{name}.toml"
        for inlet, wall in TEMPERATURES:
            settings = [*shape, f"inlet_temperature={inlet} K", f"wall_temperature={wall} K"]
            with tempfile.TemporaryDirectory() as scratch:
                variable = run(case, Path(scratch), [*settings, "properties=variable"])
                settings.append("properties=constant")
                n, m = exponents(case, Path(scratch), settings, variable)
                errors = "{:+.1f}, {:+.1f} | {:+.1f}, {:+.1f}".format(
                    *rating_errors(case, Path(scratch), settings, variable)
                )
            print(f"| {name} {' '.join(shape)} | {inlet:.0f}, {wall:.0f} | {n:.2f} | {m:.2f} | {errors} |")


if __name__ == "__main__":
    main()
