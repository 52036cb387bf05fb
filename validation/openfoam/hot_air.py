#!/usr/bin/python3
"""A plain coil with isothermal fins, in air whose density, viscosity and conductivity follow its temperature.

rhoSimpleFoam runs on the mesh of fin_tube.py. The air is an ideal gas at 1 atm with cp 1005 J/(kg K),
Sutherland's viscosity and OpenFOAM's Eucken conductivity (Pr 0.69).
"""

import argparse
import json
import math
from pathlib import Path

from coil_mesh import Coil, mesh_air
from foam import Stopping, iterate, put, put_control, put_field, put_numerics, read_field
from options import add_numbers, new_folder
from solvers import AS_INSIDE, put_laminar_flow

GAS_CONSTANT, PRESSURE = 287.0, 101325.0
SOLUTION = """solvers {
  p {solver GAMG; smoother DIC; tolerance 1e-12; relTol 0.05; maxIter 10;}
  "(U|h)" {solver PBiCGStab; preconditioner DILU; tolerance 1e-12; relTol 0.1; maxIter 5;}}
SIMPLE {consistent yes;} relaxationFactors {fields {rho 0.3;} equations {U 0.9; h 0.95;}}"""


def air_properties(frozen: float) -> str:
    if frozen:
        density, viscosity = PRESSURE / GAS_CONSTANT / frozen, 1.458e-6 * frozen**1.5 / (frozen + 110.4)
        model = "const; equationOfState rhoConst"
        data = f"equationOfState {{rho {density};}} transport {{mu {viscosity}; Pr 0.6903;}}"
    else:
        # Not incompressiblePerfectGas: there cv equals cp, which makes the conductivity a quarter too high.
        model, data = "sutherland; equationOfState perfectGas", "transport {As 1.458e-6; Ts 110.4;}"
    return (
        f"thermoType {{type heRhoThermo; mixture pureMixture; transport {model}; thermo hConst; "
        "specie specie; energy sensibleEnthalpy;}\n"
        f"mixture {{specie {{molWeight {8314.47 / GAS_CONSTANT};}} thermodynamics {{Cp 1005; Hf 0;}} {data}}}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=new_folder, help="new folder for the OpenFOAM case")
    add_numbers(parser, N=2, Do=10.15, df=0.2, Fp=2.0, Pt=25.0, Pl=21.65)
    add_numbers(parser, V=1.8, Tin=293.15, Tw=373.15, frozen=0.0, level=2.0, level_z=0.0, down=3.0)
    options = parser.parse_args()
    case, coil = options.case, Coil.from_options(options)

    put_control(case)
    put_numerics(case / "system", SOLUTION)
    air = mesh_air(coil, case)
    put(case / "constant/thermophysicalProperties", air_properties(options.frozen))
    mass_flux = PRESSURE / GAS_CONSTANT / options.Tin * options.V
    put_laminar_flow(case, mass_flux * GAS_CONSTANT * (options.frozen or options.Tin) / PRESSURE)
    put_field(case / "0/p", "1 -1 -2 0 0", PRESSURE, outlet=AS_INSIDE)
    wall = f"fixedValue; value uniform {options.Tw}"
    put_field(case / "0/T", "0 0 0 1 0", options.Tin, inlet=AS_INSIDE, tube=wall, interface=wall)
    front, rear = air.section_mean(0), air.section_mean(coil.depth / 1e3)

    def figures(fields: Path) -> list[float]:
        gauge = read_field(fields / "p") - PRESSURE
        leaving = air.outlet_mean(read_field(fields / "T"), fields / "phi")
        ntu = -math.log(abs((options.Tw - leaving) / (options.Tw - options.Tin)))
        return [front(gauge) - rear(gauge), ntu, leaving]

    fields, outcome = iterate(case, "rhoSimpleFoam", figures, Stopping(20, 1200, drift=1e-3, residual=0.05))
    result = dict(zip(("dp_core_pa", "ntu", "outlet_k"), figures(fields)))
    run = dict(level=coil.level, frozen=options.frozen, cells=air.cells, status=outcome["status"])
    print(json.dumps(result | run))


if __name__ == "__main__":
    main()
