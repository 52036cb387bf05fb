#!/usr/bin/python3
"""Meshes and solves a finflow case in OpenFOAM v1912 on one core, and prints one line of JSON.

The case must be written like those in cases/: lengths in mm, angles in deg, and the face velocity and fin
conductivity as bare SI numbers. The fluid and the temperatures are always those of solvers.py.
Compare ntu, which is -ln(1 - effectiveness), and dp_core_pa, since neither depends on a definition.
"""

import argparse
import json
import time
import tomllib
from pathlib import Path

from extrusion import Extrusion
from foam import Json, Stopping, put_control, put_numerics
from options import add_numbers, new_folder
from sections import AIR, FIN, SECTIONS, Surface
from solvers import Fin, solve_flow, solve_heat


def without_units(table: Json) -> Json:
    return {k: float(v.split()[0]) if str(v).endswith((" mm", " deg")) else v for k, v in table.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="a finflow case")
    parser.add_argument("case", type=new_folder, help="new folder for the OpenFOAM case")
    add_numbers(parser, level=1.0, tol=1e-3)
    parser.add_argument("--init", type=Path, help="start from this finished case of the same surface")
    parser.add_argument("--least-squares", action="store_true", help="for gradients, in place of Gauss's")
    parser.add_argument("--no-tubes", action="store_true", help="the flow in one section of a flat-tube core")
    parser.add_argument("--mesh-only", action="store_true", help="stop after writing the meshes")
    options = parser.parse_args()
    given = tomllib.loads(options.file.read_text())
    surface, speed = Surface(**without_units(given["surface"])), float(given["flow"]["face_velocity"])
    if surface.type not in SECTIONS:
        parser.error(f"{options.file}: surface.type must be one of {', '.join(SECTIONS)}")

    start, flow_case, heat_case = time.time(), options.case / "flow", options.case / "heat"
    section = SECTIONS[surface.type](surface, options.level)
    if options.no_tubes:
        section.layers = section.layers[-2:]
    extrusion = Extrusion(section, options.level)
    air = extrusion.write(flow_case / "constant/polyMesh", AIR)
    metal = extrusion.write(heat_case / "constant/fin/polyMesh", FIN)
    del extrusion  # frees its memory for the solvers
    put_control(flow_case)
    put_control(heat_case)
    put_numerics(flow_case / "system")
    if options.mesh_only:
        print(air.cells, "cells of air,", metal.cells, "of fin")
        return

    core = section.core[0] / 1e3, section.core[1] / 1e3
    stopping = Stopping(20, 1000, drift=(1, options.tol), residual=0.02)
    gradient = "leastSquares" if options.least_squares else "Gauss linear"
    flow = solve_flow(flow_case, air, core, speed, 0.9, stopping, options.init, gradient)
    if options.no_tubes:
        drops = dict(dp_core_pa=round(flow.dp_core, 5), dp_total_pa=round(flow.dp_total, 5))
        print(json.dumps(dict(**drops, cells=air.cells, flow=flow.outcome["status"])))
        return
    # A skew cell in the thin fin can make the full correction diverge.
    heat = solve_heat(heat_case, flow, Fin(metal, surface.fin_conductivity, "limited 0.5"), options.tol)
    result = dict(
        file=options.file.name,
        level=options.level,
        ntu=round(heat.ntu, 5),
        dp_core_pa=round(flow.dp_core, 5),
        core_mm=section.core,
        cells=air.cells + metal.cells,
        balance=round(heat.imbalance, 5),
        flow=flow.outcome["status"],
        heat=heat.outcome["status"],
        iterations=[flow.outcome["iterations"], heat.outcome["iterations"]],
        wall_s=round(time.time() - start, 1),
    )
    print(json.dumps(result))


if __name__ == "__main__":
    main()
