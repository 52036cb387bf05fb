#!/usr/bin/env python3
"""Schaefer and Turek's shedding cylinder 2D-2 in pimpleFoam, for the 9 s that `validate` simulates."""

import argparse
import json
import math
import resource
from itertools import product
from pathlib import Path

import numpy as np

from foam import Array, foam_list, put, put_field, read_lists, run
from poly_mesh import Mesh

HEIGHT, CENTRE, RADIUS, VISCOSITY = 0.41, 0.2, 0.05, 1e-3
END, RECORDED = 9.0, 0.8  # the forces are taken over the last part [s]
RECORD_INTERVAL = 0.008
Corner = tuple[float, float]


def put_blocks(case: Path, level: float) -> None:
    """A ring of four blocks round the cylinder, in the middle of three by three blocks."""
    xs, ys = [0, 0.1, 0.3, 2.2], [0, 0.1, 0.3, HEIGHT]
    corners: dict[Corner, int] = {}

    def labels(points: list[Corner], layer: int) -> list[int]:
        return [2 * corners.setdefault(point, len(corners)) + layer for point in points]

    def side(a: Corner, b: Corner) -> str:
        return foam_list(labels([a, b], 0) + labels([b, a], 1))

    def block(points: list[Corner], counts: tuple[int, int], grading: tuple[float, float]) -> str:
        cells = foam_list([round(level * count) for count in counts] + [1])
        vertices = foam_list(labels(points, 0) + labels(points, 1))
        return f"hex {vertices} {cells} simpleGrading {foam_list([*grading, 1])}"

    def on_cylinder(quarters: float) -> Corner:
        angle = math.pi * (1.25 + quarters % 4 / 2)
        return CENTRE + RADIUS * math.cos(angle), CENTRE + RADIUS * math.sin(angle)

    blocks = [
        block([(xs[i], ys[j]), (xs[i + 1], ys[j]), (xs[i + 1], ys[j + 1]), (xs[i], ys[j + 1])],
              ((8, 20, 60)[i], (10, 20, 10)[j]), ((1, 1, 7)[i], (2, 1, 0.5)[j]))
        for i, j in product(range(3), repeat=2) if (i, j) != (1, 1)
    ]
    square = [(xs[1], ys[1]), (xs[2], ys[1]), (xs[2], ys[2]), (xs[1], ys[2])]
    arcs = []
    for n in range(4):
        ends = [on_cylinder(n), on_cylinder(n + 1)]
        blocks.append(block([ends[0], square[n], square[(n + 1) % 4], ends[1]], (16, 20), (6, 1)))
        for layer in (0, 1):
            first, last = labels(ends, layer)
            arcs.append(f"arc {first} {last} {foam_list([*on_cylinder(n + 0.5), layer])}")
    patches = {
        "inlet": [side((xs[0], ys[j]), (xs[0], ys[j + 1])) for j in range(3)],
        "outlet": [side((xs[3], ys[j]), (xs[3], ys[j + 1])) for j in range(3)],
        "walls": [side((xs[i], y), (xs[i + 1], y)) for i in range(3) for y in (0, HEIGHT)],
        "cylinder": [side(on_cylinder(n), on_cylinder(n + 1)) for n in range(4)],
    }
    vertices = [foam_list([*corner, layer]) for corner in corners for layer in (0, 1)]
    boundary = [f"{name} {{type patch; faces {foam_list(faces)};}}" for name, faces in patches.items()]
    put(case / "system/blockMeshDict",
        f"vertices {foam_list(vertices)}; blocks {foam_list(blocks)}; edges {foam_list(arcs)};\n"
        f"boundary {foam_list(boundary)}; defaultPatch {{name ends; type empty;}}")


def put_steps(case: Path, step: float, end: float, write_interval: float) -> None:
    put(case / "system/controlDict",
        f"startFrom latestTime; stopAt endTime; endTime {end}; deltaT {step}; writeControl timeStep;\n"
        f"writeInterval {round(write_interval / step)}; writeFormat binary; runTimeModifiable false;")


def put_model(case: Path, outer_corrections: int) -> None:
    put(case / "constant/transportProperties", f"transportModel Newtonian; nu {VISCOSITY};")
    put(case / "constant/turbulenceProperties", "simulationType laminar;")
    put(case / "system/fvSchemes",
        "ddtSchemes {default backward;} gradSchemes {default Gauss linear;}\n"
        "divSchemes {default Gauss linear;} laplacianSchemes {default Gauss linear corrected;}\n"
        "snGradSchemes {default corrected;} interpolationSchemes {default linear;}")
    put(case / "system/fvSolution",
        "solvers {p {solver GAMG; smoother DIC; tolerance 1e-5; relTol 0.1;} pFinal {$p; relTol 0.01;}\n"
        '"U.*" {solver smoothSolver; smoother symGaussSeidel; tolerance 1e-6; relTol 0.001;}}\n'
        f"PIMPLE {{nOuterCorrectors {outer_corrections}; nCorrectors 2;}}")


def put_start(case: Path, mesh: Mesh) -> None:
    share = mesh.face_centre[mesh.patch["inlet"], 1] / HEIGHT
    inflow = foam_list(f"({speed} 0 0)" for speed in 6 * share * (1 - share))
    put_field(case / "0/U", "0 1 -1 0 0", "(0 0 0)", walls="noSlip", cylinder="noSlip", ends="empty",
              inlet=f"fixedValue; value nonuniform List<vector> {inflow}")
    put_field(case / "0/p", "0 2 -2 0 0", 0, outlet="fixedValue; value uniform 0", ends="empty")


def coefficients(mesh: Mesh, fields: Path) -> Array:
    """Of drag and lift, from the solver's own wall pressure and wall gradient."""
    pressure = next(read_lists(fields / "p", after="internalField"))
    velocity = next(read_lists(fields / "U", width=3, after="internalField"))
    force = mesh.beside("cylinder", pressure) @ mesh.area_vector[mesh.patch["cylinder"], :2]
    shear = [mesh.wall_heat("cylinder", velocity[:, axis], VISCOSITY) for axis in (0, 1)]
    return np.asarray(force + shear) / RADIUS


def peaks(times: Array, values: Array) -> list[tuple[float, float]]:
    """The time and the value of each, from the parabola through three points."""
    found = []
    for n in np.flatnonzero((values[1:-1] > values[:-2]) & (values[1:-1] >= values[2:])):
        parabola = np.polyfit(times[n:n + 3] - times[n], values[n:n + 3], 2)
        top = -parabola[1] / (2 * parabola[0])
        found.append((times[n] + top, float(np.polyval(parabola, top))))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("case", type=Path, help="a new folder")
    parser.add_argument("--level", type=float, default=1, help="a factor on the cells along each axis")
    parser.add_argument("--step", type=float, default=0.002, help="in seconds; it should divide 0.008")
    parser.add_argument("--outer", type=int, default=1, help="outer corrections in each step")
    options = parser.parse_args()
    case = options.case
    case.mkdir(parents=True)
    put_blocks(case, options.level)
    put_model(case, options.outer)
    put_steps(case, options.step, END - RECORDED, END - RECORDED)
    run(case, "blockMesh")
    mesh = Mesh(case / "constant/polyMesh")
    put_start(case, mesh)
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    run(case, "pimpleFoam")
    put_steps(case, options.step, END, RECORD_INTERVAL)
    run(case, "pimpleFoam")
    seconds = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before

    folders = sorted(case.glob("[1-9]*"), key=lambda folder: float(folder.name))[1:]
    times = np.array([float(folder.name) for folder in folders])
    forces = np.array([coefficients(mesh, folder) for folder in folders])
    drag, lift = (peaks(times, column) for column in forces.T)
    print(json.dumps(dict(cells=mesh.cells, cpu_s=round(seconds, 1), drag_max=max(value for _, value in drag),
                          lift_max=max(value for _, value in lift),
                          strouhal=2 * RADIUS / (lift[-1][0] - lift[-2][0]))))


if __name__ == "__main__":
    main()
