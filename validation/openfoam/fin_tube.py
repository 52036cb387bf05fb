#!/usr/bin/python3
"""Meshes and solves a staggered plain-fin coil in OpenFOAM v1912 on one core, and prints one line of JSON.

Its Nu and f_core are finflow's nu and f_collar. If outlet_backflow is above zero, the wake reaches the
outlet, and dp_total_domain depends on --down.
"""

import argparse
import json
import math
import resource
import time
from pathlib import Path

from coil_mesh import Coil, mesh_air, mesh_fin
from foam import Json, Stopping, put_control, put_numerics
from options import add_numbers, new_folder
from solvers import CONDUCTIVITY, DENSITY, VISCOSITY, Fin, Flow, Heat, solve_flow, solve_heat


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=new_folder, help="new folder for the OpenFOAM case")
    add_numbers(parser, N=3, Do=18.0, df=0.3, Fp=3.0, Pt=42.0, Pl=34.0, kf=398.0, Re=3000.0)
    add_numbers(parser, level=2.0, level_z=0.0, down=5.0)
    add_numbers(parser, relax=0.95, tol=5e-4, tol_total=2e-3, res_tol=1e-3, max_iter=2000)
    parser.add_argument("--isothermal", action="store_true", help="hold the fin at the tube temperature")
    parser.add_argument("--init", type=Path, help="start from this finished case of the same coil")
    options = parser.parse_args()
    coil = Coil.from_options(options)
    if min(coil.N, coil.Do, coil.df, coil.level, options.kf, options.Re) <= 0:
        parser.error("N, Do, df, kf, Re and level must be positive")
    if coil.collar >= min(coil.Pt, coil.Pl) or coil.df >= coil.Fp:
        parser.error("Do + 2 df must be less than Pt and Pl, and df less than Fp")
    return options


def heat_figures(coil: Coil, flow: Flow, heat: Heat, fin: Fin | None) -> Json:
    """Separates h from the fin efficiency by Schmidt's equivalent circular fin, as finflow does."""
    radius, pt, pl, fp, df = (mm / 1e3 for mm in (coil.collar / 2, coil.Pt, coil.Pl, coil.Fp, coil.df))
    fin_area = coil.N * (pl * pt - math.pi * radius**2) / 2
    area = fin_area + coil.N * math.pi * radius * (fp - df) / 2
    h = eta_h = flow.capacity_rate * heat.ntu / area
    efficiency = 1.0
    if fin:
        # A single row is a rectangle, and no plate does better than the disc of its area.
        hexagon = 1.27 * pt / 2 * math.sqrt(math.hypot(pt / 2, pl) / pt - 0.3)
        rectangle = 1.28 * pt / 2 * math.sqrt(max(pl / pt - 0.2, 0))
        ratio = max(hexagon if coil.N > 1 else rectangle, math.sqrt(pt * pl / math.pi)) / radius
        height = radius * (ratio - 1) * (1 + 0.35 * math.log(ratio))
        for _ in range(200):
            x = math.sqrt(2 * h / fin.conductivity / df) * height
            efficiency = math.tanh(x) / x
            h = eta_h / (1 - fin_area / area * (1 - efficiency))
    return dict(
        Q=heat.rate,
        effectiveness=heat.effectiveness,
        eta_h=eta_h,
        eta_fin_schmidt=efficiency,
        h=h,
        Nu=h * 2 * radius / CONDUCTIVITY,
    )


def main() -> None:
    options = parse_options()
    coil = Coil.from_options(options)
    peak_speed = options.Re * VISCOSITY / DENSITY / (coil.collar / 1e3)
    speed = peak_speed * (coil.Pt - coil.collar) * (coil.Fp - coil.df) / (coil.Pt * coil.Fp)

    start, flow_case, heat_case = time.time(), options.case / "flow", options.case / "heat"
    put_control(flow_case)
    put_numerics(flow_case / "system")
    air, fin = mesh_air(coil, flow_case), None
    if not options.isothermal:
        put_control(heat_case)
        fin = Fin(mesh_fin(coil, heat_case), options.kf)
    meshed = time.time()
    stopping = Stopping(20, options.max_iter, (options.tol_total, options.tol), options.res_tol)
    flow = solve_flow(flow_case, air, (0, coil.depth / 1e3), speed, options.relax, stopping, options.init)
    heat = solve_heat(heat_case, flow, fin, options.tol)

    f_per_pascal = coil.collar / coil.depth / (DENSITY * peak_speed**2 / 2)
    usage = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    earlier = json.loads((options.init / "result.json").read_text()) if options.init else {}
    result = dict(
        {name: value.name if isinstance(value, Path) else value for name, value in vars(options).items()},
        **heat_figures(coil, flow, heat, fin),
        V_fr=speed,
        dp_total_domain=flow.dp_total,
        dp_core=flow.dp_core,
        f_total=flow.dp_total * f_per_pascal,
        f_core=flow.dp_core * f_per_pascal,
        energy_balance_error=heat.imbalance,
        outlet_backflow=flow.backflow,
        cells_air=air.cells,
        cells_fin=fin.mesh.cells if fin else 0,
        flow=flow.outcome,
        heat=heat.outcome,
        mesh_wall_s=meshed - start,
        solve_wall_s=time.time() - meshed,
        cpu_s=sum(use.ru_utime + use.ru_stime for use in usage),
        peak_MB=max(use.ru_maxrss for use in usage) / 1024,
        wall_with_init_s=earlier.get("wall_with_init_s", 0) + time.time() - start,
    )
    to_six_digits = json.dumps(json.loads(json.dumps(result), parse_float=lambda x: float(f"{float(x):.6g}")))
    (options.case / "result.json").write_text(to_six_digits)
    print(to_six_digits)


if __name__ == "__main__":
    main()
