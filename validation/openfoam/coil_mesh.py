"""The blockMesh of a staggered plain-fin coil, with an O-grid round each tube. Lengths are in mm.

Every cell count is proportional to the level and the stretching is fixed, so the levels form a family of
meshes that can be extrapolated. The counts in this file are those of level 1.
"""

from argparse import Namespace
from collections import Counter
from dataclasses import dataclass, fields
from pathlib import Path
from typing import NamedTuple

import numpy as np

from foam import foam_list, put, run
from poly_mesh import Mesh, interface_patch

Point = tuple[float, float]
Vertex = tuple[float, ...]
HEX_FACES = ((0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7))
UPSTREAM = 1.5  # the length of the inlet extension, in fin lengths


@dataclass(frozen=True)
class Coil:
    """The names are those of the options, after Xie, Wang and Sunden (2009)."""

    N: int  # rows
    Do: float  # tube diameter
    df: float  # fin thickness
    Fp: float  # fin pitch
    Pt: float  # transverse pitch
    Pl: float  # longitudinal pitch
    level: float
    level_z: float  # across the gap and along the two extensions; 0 takes `level`
    down: float  # the length of the outlet extension, in fin lengths

    @staticmethod
    def from_options(options: Namespace) -> "Coil":
        return Coil(*(getattr(options, field.name) for field in fields(Coil)))

    @property
    def collar(self) -> float:
        return self.Do + 2 * self.df

    @property
    def depth(self) -> float:
        return self.N * self.Pl


class Division(NamedTuple):
    """Along one edge of a block, the faces lie at expm1(stretch s) / expm1(stretch) for even steps of s."""

    cells: int
    stretch: float = 0


class Quad(NamedTuple):
    corners: tuple[Point, Point, Point, Point]
    first: Division  # from corner 0 to 1
    second: Division  # from corner 0 to 3


class Layer(NamedTuple):
    low: float
    high: float
    division: Division


def starting_with(spacing: float, length: float, cells: int) -> Division:
    stretches = np.linspace(1e-3, 12, 12000)
    misses = abs(length * stretches / np.expm1(stretches) / cells - spacing)
    return Division(cells, float(stretches[np.argmin(misses)]))


def row_quads(coil: Coil, row: int) -> tuple[list[Quad], list[list[Point]]]:
    """The blocks round one half tube, and their curved edges."""
    radius, width = coil.collar / 2, coil.Pt / 2

    def at(x: float, y: float) -> Point:
        return (row + 0.5) * coil.Pl + x, width - y if row % 2 else y

    def superellipse(size: float, degrees: float, exponent: float) -> Point:
        cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        norm = (abs(cos) ** exponent + abs(sin) ** exponent) ** (1 / exponent)
        return at(size * cos / norm, size * sin / norm)

    def tube(degrees: float) -> Point:
        return superellipse(radius, degrees, 2.0)

    def ring(degrees: float) -> Point:
        """Where the O-grid ends."""
        return superellipse((radius + min(width, coil.Pl / 2)) / 2, degrees, 2.5)

    def top(degrees: float) -> Point:
        return ring(degrees)[0], at(0, width)[1]

    quads, curves = [], []
    for start, end, cells in (0, 45, 5), (45, 135, 8), (135, 180, 5):
        corners = tube(start), ring(start), ring(end), tube(end)
        quads.append(Quad(corners, Division(6, 2.4), Division(cells)))
        curves.append([tube(degrees) for degrees in np.linspace(start, end, 3)])
        curves.append([ring(degrees) for degrees in np.linspace(start, end, 91)])
    quads.append(Quad((ring(135), ring(45), top(45), top(135)), Division(8), Division(5)))
    # The leading and trailing edges of the fin get finer cells.
    front = Division(6, 2.6) if row == 0 else Division(3)
    rear = Division(5, 1.8) if row == coil.N - 1 else Division(3)
    for x, axis, corner, along in (-coil.Pl / 2, 180, 135, front), (coil.Pl / 2, 0, 45, rear):
        quads.append(Quad((at(x, 0), ring(axis), ring(corner), at(x, width / 2)), along, Division(5)))
        quads.append(Quad((at(x, width / 2), ring(corner), top(corner), at(x, width)), along, Division(5)))
    return quads, curves


def extension_quads(coil: Coil) -> list[Quad]:
    inlet = 0, -UPSTREAM * coil.depth, 10, coil.Fp / 20
    outlet = coil.depth, (1 + coil.down) * coil.depth, round(18 * (coil.down / 5) ** 0.5), coil.Fp / 10
    return [
        Quad(((x0, y0), (x1, y0), (x1, y1), (x0, y1)), starting_with(first, abs(x1 - x0), cells), Division(5))
        for x0, x1, cells, first in (inlet, outlet)
        for y0, y1 in ((0, coil.Pt / 4), (coil.Pt / 4, coil.Pt / 2))
    ]


def vertex(point: Point, z: float) -> Vertex:
    """Rounded, so that blocks share their corners. Adding zero turns -0 into 0."""
    return tuple(round(float(x), 9) + 0.0 for x in (*point, z))


def hexahedron(coil: Coil, quad: Quad, layer: Layer, labels: dict[Vertex, int]) -> tuple[list[int], str]:
    """The labels of a block's corners, and its entry. New corners are added to `labels`."""
    (p0, p1, p2, p3), first, second = quad
    if np.linalg.det([np.subtract(p1, p0), np.subtract(p3, p0)]) < 0:
        p1, p3, first, second = p3, p1, second, first
    vertices = [vertex(point, z) for z in (layer.low, layer.high) for point in (p0, p1, p2, p3)]
    corners = [labels.setdefault(corner, len(labels)) for corner in vertices]
    level_z, in_extension = coil.level_z or coil.level, not 0 < (p0[0] + p2[0]) / 2 < coil.depth
    in_plane = [d.cells * (level_z if in_extension and d.stretch else coil.level) for d in (first, second)]
    cells = np.maximum(1, np.rint([*in_plane, layer.division.cells * level_z])).astype(int)
    grading = np.exp(np.array([first.stretch, second.stretch, layer.division.stretch]) * (cells - 1) / cells)
    return corners, f"hex {foam_list(corners)} {foam_list(cells)} simpleGrading {foam_list(grading)}"


def boundary(coil: Coil, region: str, vertices: list[Vertex], blocks: list[list[int]]) -> list[str]:
    """A face of only one block belongs to the patch on whose plane it lies, or else to the tube."""
    planes: dict[str, list[tuple[int, float]]] = dict(
        inlet=[(0, -UPSTREAM * coil.depth)],
        outlet=[(0, (1 + coil.down) * coil.depth)],
        symY0=[(1, 0)],
        symY1=[(1, coil.Pt / 2)],
        symZ0=[(2, 0)],
        symZ1=[(2, coil.Fp / 2)],
        interface=[(2, coil.df / 2), (0, 0), (0, coil.depth)],
    )
    faces = [[corners[i] for i in face] for corners in blocks for face in HEX_FACES]
    xyz, uses = np.array(vertices), Counter(frozenset(face) for face in faces)
    patches: dict[str, list[str]] = {}
    for face in faces:
        if uses[frozenset(face)] == 1:
            names = (k for k, v in planes.items() if any(np.allclose(xyz[face, axis], at) for axis, at in v))
            patches.setdefault(next(names, "tube"), []).append(foam_list(face))
    interface = interface_patch("fin" if region == "air" else "air")
    types = dict(inlet="patch", outlet="patch", tube="wall", interface=interface)
    return [
        f"{name} {{type {types.get(name, 'symmetryPlane')}; faces {foam_list(members)};}}"
        for name, members in patches.items()
    ]


def block_mesh_dict(coil: Coil, region: str) -> str:
    metal, gap = Layer(0, coil.df / 2, Division(1)), Layer(coil.df / 2, coil.Fp / 2, Division(4, 1.5))
    core = gap if region == "air" else metal
    rows = [row_quads(coil, row) for row in range(coil.N)]
    blocks = [(quad, core) for quads, _ in rows for quad in quads]
    if region == "air":
        # Numbered upwards, so that the incomplete Cholesky smoother is exact along z.
        blocks += [(quad, layer) for quad in extension_quads(coil) for layer in (metal, gap)]
    labels: dict[Vertex, int] = {}
    hexahedra = [hexahedron(coil, quad, layer, labels) for quad, layer in blocks]

    def edge(curve: list[Point], z: float) -> str:
        ends = f"{labels[vertex(curve[0], z)]} {labels[vertex(curve[-1], z)]}"
        inner = [foam_list(vertex(point, z)) for point in curve[1:-1]]
        return f"arc {ends} {inner[0]}" if len(inner) == 1 else f"polyLine {ends} {foam_list(inner)}"

    lists = dict(
        vertices=[foam_list(corner) for corner in labels],
        blocks=[entry for _, entry in hexahedra],
        edges=[edge(curve, z) for _, curves in rows for curve in curves for z in (core.low, core.high)],
        boundary=boundary(coil, region, list(labels), [corners for corners, _ in hexahedra]),
    )
    return "scale 0.001;\n" + "".join(f"{k} (\n" + "\n".join(v) + "\n);\n" for k, v in lists.items())


def mesh_air(coil: Coil, case: Path) -> Mesh:
    put(case / "system/blockMeshDict", block_mesh_dict(coil, "air"))
    run(case, "blockMesh")
    return Mesh(case / "constant/polyMesh")


def mesh_fin(coil: Coil, case: Path) -> Mesh:
    put(case / "system/fin/blockMeshDict", block_mesh_dict(coil, "fin"))
    run(case, "blockMesh", "-region", "fin")
    return Mesh(case / "constant/fin/polyMesh")
