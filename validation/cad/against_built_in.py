#!/usr/bin/python3
"""Compare fins from CAD with the built-in ones that they were drawn after.

Without --solve it checks only the geometry that was found.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from drawn_fins import FINS, ROWS, Export, Fin, export

FLOW = '[flow]\nface_velocity = "0.7 m/s"\ninlet_temperature = "20 C"\nwall_temperature = "60 C"\n'


def run(program: str, folder: Path, keys: dict[str, str], *flags: str) -> dict[str, Any]:
    """The answer, or the error's words as `refused`."""
    lines = "".join(f'{key} = "{value}"\n' for key, value in keys.items())
    (folder / "case.toml").write_text(f'[surface]\nfin_material = "aluminium"\n{lines}{FLOW}')
    done = subprocess.run([program, "run", "case.toml", "--json", *flags], cwd=folder,
                          capture_output=True, text=True)
    return dict(json.loads(done.stdout)) if done.returncode == 0 else {"refused": done.stderr}


def built_in_keys(fin: Fin) -> dict[str, str]:
    given: list[tuple[str, float | str]] = [*fin.tubes.items(), *fin.shape.items()]
    keys = {key: value if isinstance(value, str) else f"{value} mm" for key, value in given}
    return keys if "fin_height" in keys else {**keys, "rows": str(ROWS)}


def run_export(program: str, drawn: Export, file: Path, *flags: str) -> dict[str, Any]:
    """Gives the direction of the flow only if it is asked for."""
    keys = {"type": "cad", "fin_file": file.name, **drawn.keys}
    answer = run(program, file.parent, keys, *flags)
    if "[cad_flow_direction_unclear]" in answer.get("refused", ""):
        return {**run(program, file.parent, {**keys, "flow_direction": drawn.flow}, *flags), "asked": True}
    return answer


def faults_in(answer: dict[str, Any], fin: Fin, name: str) -> list[str]:
    if "refused" in answer:
        return [answer["refused"]]
    surface = answer["case"]["surface"]
    faults = [f"{key} is {surface.get(key + '_m')}" for key, size in fin.tubes.items()
              if not abs(surface.get(key + "_m", 0) * 1e3 / size - 1) < 0.01]
    faults += [one["code"] for one in answer["diagnostics"] if one["code"].startswith("cad_")]
    rows = 1 if "fin_height" in fin.tubes else ROWS
    if surface["rows"] != rows or surface.get("layout", "staggered") != "staggered":
        faults.append(f"the bank is {surface}")
    if not answer.get("found_in_file", {}).get("symmetric", True):
        faults.append("it is taken as asymmetric")
    # Winglets point one way, and a lone straight leg could stand either way.
    if answer.get("asked", False) != (name == "winglet") and name != "straight":
        faults.append(f"asked for the direction: {answer.get('asked', False)}")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("program", type=lambda path: str(Path(path).resolve()))
    parser.add_argument("seed", type=int)
    parser.add_argument("fins", nargs="*", default=list(FINS))
    parser.add_argument("--solve", action="store_true")
    parser.add_argument("--set", action="append", default=[])
    parser.add_argument("--keep", type=Path, help="a folder for the files")
    options = parser.parse_args()
    flags = [word for setting in options.set for word in ("--set", setting)]
    flags += [] if options.solve else ["--check"]
    failed = False
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        for name in options.fins:
            drawn = export(FINS[name], options.seed, folder / name)
            built_in = run(options.program, folder, built_in_keys(FINS[name]), *flags)
            for file in drawn.files:
                answer = run_export(options.program, drawn, file, *flags)
                faults = faults_in(answer, FINS[name], name)
                figures = ["nu", "f_collar"] if options.solve and "refused" not in answer else []
                offs = {key: answer[key] / built_in[key] - 1 for key in figures}
                faults += [f"{key} differs" for key, off in offs.items() if not abs(off) < 0.025]
                shown = [f"{key} {off:+.2%}" for key, off in offs.items()]
                print(file.name, *shown, *faults or ["agrees"], flush=True)
                failed = failed or bool(faults)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
