"""The geometry of an OpenFOAM mesh, and the integrals over it that give the results."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from foam import Array, read_field, read_lists


def interface_patch(other_region: str) -> str:
    """The type of the patch where air and fin meet."""
    return f"mappedWall; sampleMode nearestPatchFace; sampleRegion {other_region}; samplePatch interface"


class Mesh:
    """A binary polyMesh of hexahedra, in metres."""

    def __init__(self, folder: Path) -> None:
        _, labels = read_lists(folder / "faces", np.int32)
        points = next(read_lists(folder / "points", width=3))
        p0, p1, p2, p3 = points[labels.reshape(-1, 4)].swapaxes(0, 1)
        self.owner = next(read_lists(folder / "owner", np.int32))
        self.neighbour = next(read_lists(folder / "neighbour", np.int32))
        patches = re.findall(
            r"(\w+)\s*\{[^{}]*?nFaces\s+(\d+);\s*startFace\s+(\d+)", (folder / "boundary").read_text()
        )
        self.patch = {name: slice(int(start), int(start) + int(count)) for name, count, start in patches}
        self.area_vector: Array = np.cross(p2 - p0, p3 - p1) / 2
        self.area: Array = np.linalg.norm(self.area_vector, axis=1)
        # A face is two triangles, and this is the first one's share of it.
        share = np.linalg.norm(np.cross(p1 - p0, p2 - p0), axis=1)[:, None] / 2 / self.area[:, None]
        self.face_centre: Array = (p0 + p2 + share * p1 + (1 - share) * p3) / 3
        self.cell_centre = self._cell_centres()
        self.cells = len(self.cell_centre)

    def _cell_centres(self) -> Array:
        """A cell is a pyramid on each face, and a pyramid's centroid is a quarter of the way up."""
        inner = len(self.neighbour)
        cell = np.r_[self.owner, self.neighbour]
        base = np.r_[self.face_centre, self.face_centre[:inner]]

        def mean(points: Array, weight: Array) -> Array:
            return np.stack([np.bincount(cell, weight * x) / np.bincount(cell, weight) for x in points.T], 1)

        apex = mean(base, np.ones(len(cell)))[cell]
        volume = abs(((base - apex) * np.r_[self.area_vector, self.area_vector[:inner]]).sum(1))
        return mean(0.75 * base + 0.25 * apex, volume)

    def section_mean(self, x: float) -> Callable[[Array], float]:
        """Gives the area mean of a field over the inner faces on the plane x."""
        faces = np.flatnonzero(abs(self.face_centre[: len(self.neighbour), 0] - x) < 1e-9)
        owner, neighbour, centre = self.owner[faces], self.neighbour[faces], self.cell_centre[:, 0]
        area = self.area[faces] / self.area[faces].sum()
        share = (centre[neighbour] - x) / (centre[neighbour] - centre[owner])
        cells, weights = np.r_[owner, neighbour], np.r_[area * share, area * (1 - share)]
        return lambda field: float(field[cells] @ weights)

    def beside(self, patch: str, field: Array) -> Array:
        """The values in the cells next to a patch."""
        return np.asarray(field[self.owner[self.patch[patch]]])

    def outlet_mean(self, field: Array, flux_file: Path) -> float:
        """Weighted by the flow."""
        flux = read_field(flux_file, "outlet")
        return float(flux @ self.beside("outlet", field) / flux.sum())

    def wall_heat(self, patch: str, excess: Array, conductivity: float) -> float:
        """Heat into a wall [W], from the field of temperature above the wall's."""
        faces = self.patch[patch]
        to_wall = self.face_centre[faces] - self.beside(patch, self.cell_centre)
        distance = (to_wall * self.area_vector[faces]).sum(1) / self.area[faces]
        return float(conductivity * (self.area[faces] * self.beside(patch, excess) / distance).sum())
