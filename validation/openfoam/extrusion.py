"""Meshes a section with quadrilaterals by gmsh, and extrudes it into the polyMesh of the air and the fin."""

from pathlib import Path

import gmsh
import numpy as np

from foam import Array, put, put_binary
from poly_mesh import Mesh, interface_patch
from sections import AIR, FIN, TUBE, Ellipse, Polygon, Section

Entity = tuple[int, int]  # gmsh's dimension and tag
QUADRILATERAL = 3  # gmsh's element type
GMSH_OPTIONS = dict(
    MeshSizeExtendFromBoundary=0,
    MeshSizeFromPoints=0,
    Algorithm=6,  # frontal Delaunay
    RecombineAll=1,
    RecombinationAlgorithm=1,  # blossom
    SubdivisionAlgorithm=1,  # splits each cell in four, which leaves no triangle
    Smoothing=10,
)


def add_face(outline: Ellipse | Polygon) -> Entity:
    occ = gmsh.model.occ
    if isinstance(outline, Ellipse):
        return 2, occ.addDisk(*outline.centre, 0, *outline.radii)
    corners = [occ.addPoint(x, a, 0) for x, a in outline.corners]
    sides = [occ.addLine(*ends) for ends in zip(corners, corners[1:] + corners[:1])]
    return 2, occ.addPlaneSurface([occ.addCurveLoop(sides)])


def draw(section: Section) -> list[list[Entity]]:
    """Cuts the plane along all lines and outlines. Returns the pieces inside each outline."""
    occ = gmsh.model.occ

    def band(x0: float, x1: float) -> Entity:
        return 2, occ.addRectangle(x0, 0, 0, x1 - x0, section.width)

    cuts = sorted({*section.ends, *section.core, *(x for x, _ in section.lines)})
    parts = [band(x0, x1) for x0, x1 in zip(cuts, cuts[1:])]
    for outline in section.outlines:
        parts += occ.intersect([add_face(outline)], [band(*section.ends)])[0]
    pieces = occ.fragment(parts, [])[1]
    occ.synchronize()
    return list(pieces[len(cuts) - 1:])


def curves_on(axis: int, at: float) -> list[int]:
    """Those that lie on a line of constant x or a, in order along it."""
    boxes = {curve: gmsh.model.getBoundingBox(1, curve) for _, curve in gmsh.model.getEntities(1)}
    on_line = (c for c, box in boxes.items() if max(abs(box[axis] - at), abs(box[axis + 3] - at)) < 1e-5)
    return sorted(on_line, key=boxes.__getitem__)


def set_cell_sizes(section: Section, pieces: list[list[Entity]], level: float) -> None:
    """Cells grow with the distance from the core, and from each line and outline."""
    curves_by_size: dict[float, list[int]] = {}
    for x, size in section.lines:
        curves_by_size.setdefault(size, []).extend(sorted(curves_on(0, x)))
    sides = {*curves_on(1, 0), *curves_on(1, section.width)}
    for piece, outline in zip(pieces, section.outlines):
        curves = [abs(curve) for _, curve in gmsh.model.getBoundary(piece, oriented=False)]
        curves_by_size.setdefault(outline.size, []).extend(curve for curve in curves if curve not in sides)
    fields, (x0, x1) = gmsh.model.mesh.field, section.core
    formula = f"Min({section.size}+0.06*(Abs(x-({x0}))+Abs(x-({x1}))-{x1 - x0}), {section.width / 3})"
    for size, curves in curves_by_size.items():
        distance = fields.add("Distance")
        fields.setNumbers(distance, "CurvesList", curves)
        fields.setNumber(distance, "NumPointsPerCurve", 400)
        formula = f"Min({formula}, {size}+0.25*F{distance})"
    total = fields.add("MathEval")
    fields.setString(total, "F", f"{formula}*{2 / level}")  # twice the size, before the split in four
    fields.setAsBackgroundMesh(total)


def plane_mesh(section: Section, level: float) -> tuple[Array, Array]:
    """The nodes, and anticlockwise quadrilaterals in order of x."""
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    set_cell_sizes(section, draw(section), level)
    if section.periodic == "a":
        shift = [1, 0, 0, 0, 0, 1, 0, section.width, 0, 0, 1, 0, 0, 0, 0, 1]
        gmsh.model.mesh.setPeriodic(1, curves_on(1, section.width), curves_on(1, 0), shift)
    for name, value in GMSH_OPTIONS.items():
        gmsh.option.setNumber("Mesh." + name, value)
    gmsh.model.mesh.generate(2)
    tags, xyz, _ = gmsh.model.mesh.getNodes()
    nodes = np.zeros((int(tags.max()) + 1, 2))
    nodes[tags] = xyz.reshape(-1, 3)[:, :2]
    quads = gmsh.model.mesh.getElementsByType(QUADRILATERAL)[1].reshape(-1, 4).astype(int)
    gmsh.finalize()
    corners = nodes[quads]
    clockwise = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) < 0
    quads = np.where(clockwise[:, None], quads[:, ::-1], quads)
    return nodes, quads[np.argsort(corners[:, :, 0].mean(1))]


class Extrusion:
    """The hexahedra of the whole domain. Each lists its own six faces, which point out of it."""

    def __init__(self, section: Section, level: float) -> None:
        nodes, quads = plane_mesh(section, level)
        b, centre = section.layers, nodes[quads].mean(1)
        material = section.material(*np.broadcast_arrays(centre[:, :1], centre[:, 1:], (b[1:] + b[:-1]) / 2))
        quad, layer = (index.ravel() for index in np.indices(material.shape))
        low = quads[quad] * len(b) + layer[:, None]
        edges = (0, 1), (1, 2), (2, 3), (3, 0)
        sides = [np.c_[low[:, i], low[:, j], low[:, j] + 1, low[:, i] + 1] for i, j in edges]
        self.section = section
        self.material = material.ravel()
        self.points: Array = np.c_[np.repeat(nodes, len(b), 0), np.tile(b, len(nodes))]
        self.faces: Array = np.concatenate([low[:, [0, 3, 2, 1]], low + 1, *sides])
        self.face_centre: Array = self.points[self.faces].mean(1)
        self.owner = np.tile(np.arange(material.size), 6)
        self.neighbour = self._neighbours()

    def _neighbours(self) -> Array:
        """The cell that has the same face, or -1."""
        labels = np.sort(self.faces, 1)
        order = np.lexsort((labels[:, 3], labels[:, 0]))
        twin = np.flatnonzero((labels[order[1:]] == labels[order[:-1]]).all(1))
        one, other = order[twin], order[twin + 1]
        neighbour = np.full(len(self.faces), -1)
        neighbour[one], neighbour[other] = self.owner[other], self.owner[one]
        return neighbour

    def _patches(self, region: int, mine: Array, beyond: Array) -> list[tuple[str, str, Array]]:
        """The name, type and faces of each."""
        section, centre, outer = self.section, self.face_centre, np.flatnonzero(mine & (self.neighbour < 0))
        other, other_name = (FIN, "fin") if region == AIR else (AIR, "air")

        def on_plane(axis: int, at: float) -> Array:
            return np.asarray(outer[abs(centre[outer, axis] - at) < 1e-6])

        patches = [
            ("interface", interface_patch(other_name), np.flatnonzero(mine & (beyond == other))),
            ("tube", "wall", np.flatnonzero(mine & (beyond == TUBE))),
            ("inlet", "patch", on_plane(0, section.ends[0])),
            ("outlet", "patch", on_plane(0, section.ends[1])),
        ]
        for axis, name, ends in (1, "A", (0, section.width)), (2, "B", tuple(section.layers[[0, -1]])):
            for side, at in enumerate(ends):
                faces = on_plane(axis, at)
                if name.lower() != section.periodic:
                    patches.append((f"sym{name}{side}", "symmetryPlane", faces))
                    continue
                if name == "A":
                    # Periodic faces pair up by their order, and must start at matching corners.
                    faces = faces[np.lexsort((centre[faces, 2].round(7), centre[faces, 0].round(6)))]
                    self.faces[faces] = np.roll(self.faces[faces], -side, axis=1)
                patches.append((f"cyc{name}{side}", f"cyclic; neighbourPatch cyc{name}{1 - side}", faces))
        return [patch for patch in patches if len(patch[2])]

    def write(self, folder: Path, region: int) -> Mesh:
        """Once for each region."""
        mine = self.material[self.owner] == region
        beyond = np.where(self.neighbour < 0, -1, self.material[self.neighbour])
        inner = np.flatnonzero(mine & (beyond == region) & (self.owner < self.neighbour))
        inner = inner[np.lexsort((self.neighbour[inner], self.owner[inner]))]
        groups, entries = [inner], []
        for name, kind, faces in self._patches(region, mine, beyond):
            entries.append(f"{name} {{type {kind}; nFaces {len(faces)}; startFace {sum(map(len, groups))};}}")
            groups.append(faces)
        chosen = np.concatenate(groups)
        used, labels = np.unique(self.faces[chosen], return_inverse=True)
        points = self.points[used]
        if self.section.warp:
            points[:, 2] = self.section.warp(points[:, 0], points[:, 2])
        cell_number = (np.cumsum(self.material == region) - 1).astype(np.int32)
        offsets = np.arange(0, labels.size + 1, 4, np.int32)
        put(folder / "boundary", f"{len(entries)} (\n" + "\n".join(entries) + "\n)", "polyBoundaryMesh")
        put_binary(folder / "points", "vectorField", points / 1e3)
        put_binary(folder / "faces", "faceCompactList", offsets, labels.ravel().astype(np.int32))
        put_binary(folder / "owner", "labelList", cell_number[self.owner[chosen]])
        put_binary(folder / "neighbour", "labelList", cell_number[self.neighbour[inner]])
        return Mesh(folder)
