"""Each surface as a plane section and the layers in which it is extruded.

Coordinates are (x, a) in the plane and b along the extrusion, in mm. Cell sizes are those of level 1.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import cycle
from types import SimpleNamespace

import numpy as np

from foam import Array

Point = tuple[float, float]
Surface = SimpleNamespace  # the [surface] table of a case file, in mm and degrees
Body = Callable[[Array, Array, Array], Array]  # whether each (x, a, b) lies inside it
TUBE, AIR, FIN = 0, 1, 2


@dataclass(frozen=True)
class Ellipse:
    centre: Point
    radii: Point
    size: float  # of the cells on the outline

    def holds(self, x: Array, a: Array) -> Array:
        (centre_x, centre_a), (radius_x, radius_a) = self.centre, self.radii
        return np.asarray(((x - centre_x) / radius_x) ** 2 + ((a - centre_a) / radius_a) ** 2 < 1)


@dataclass(frozen=True)
class Polygon:
    corners: list[Point]
    size: float

    def holds(self, x: Array, a: Array) -> Array:
        odd = np.zeros(np.shape(x), bool)
        for (x0, a0), (x1, a1) in zip(self.corners, self.corners[1:] + self.corners[:1]):
            if a0 != a1:
                odd ^= ((a0 > a) != (a1 > a)) & (x < x0 + (a - a0) * (x1 - x0) / (a1 - a0))
        return odd


@dataclass
class Section:
    core: tuple[float, float]  # the x of its ends
    width: float
    layers: Array  # the b of their faces
    tube: Body
    fin: Body  # the tube overrides it
    outlines: list[Ellipse | Polygon]
    lines: list[tuple[float, float]]  # x and cell size of lines right across the plane
    size: float  # the largest cell in the core
    periodic: str = ""  # "a" or "b"
    warp: Callable[[Array, Array], Array] | None = None  # from x and b to the final b

    @property
    def ends(self) -> tuple[float, float]:
        """The x of the inlet and the outlet."""
        front, rear = self.core
        return front - 0.75 * (rear - front), rear + 2 * (rear - front)

    def material(self, x: Array, a: Array, b: Array) -> Array:
        return np.where(self.tube(x, a, b), TUBE, np.where(self.fin(x, a, b), FIN, AIR))


def graded(faces: list[float], sizes: list[float], largest: float, level: float) -> Array:
    """Layers that end on each face, and have its size there. A size of 0 asks for no refinement."""
    layers = [faces[0]]
    for b0, b1, size0, size1 in zip(faces, faces[1:], sizes, sizes[1:]):
        b = np.linspace(b0, b1, 400)
        size = np.minimum((size0 or 1e9) + 0.3 * (b - b0), (size1 or 1e9) + 0.3 * (b1 - b)).clip(max=largest)
        count = np.r_[0, np.cumsum(np.diff(b) * 2 / (size[1:] + size[:-1]))]
        steps = np.linspace(0, count[-1], max(1, round(count[-1] * level)) + 1)
        layers += list(np.interp(steps[1:], count, b))
    return np.array(layers)


def rectangle(x0: float, x1: float, a0: float, a1: float, size: float) -> Polygon:
    return Polygon([(x0, a0), (x1, a0), (x1, a1), (x0, a1)], size)


def between(values: Array, low: float, high: float) -> Array:
    return np.asarray((low < values) & (values < high))


def any_of(masks: list[Array]) -> Array:
    return np.asarray(np.any(masks, 0))


def tube_centres(s: Surface) -> list[Point]:
    return [((row + 0.5) * s.longitudinal_pitch, row % 2 * s.transverse_pitch / 2) for row in range(s.rows)]


def plain(s: Surface, level: float) -> Section:
    """On round or elliptical tubes. The plane is x-y."""
    thickness, pitch, depth = s.fin_thickness, s.fin_pitch, s.rows * s.longitudinal_pitch
    if getattr(s, "tube_shape", "round") == "elliptical":
        radii = s.tube_depth / 2, s.tube_thickness / 2
    else:
        collar = getattr(s, "collar_diameter", s.tube_diameter + 2 * thickness)
        radii = collar / 2, collar / 2
    fine = min(radii[1] / 18, pitch / 7)
    tubes = [Ellipse(centre, radii, fine) for centre in tube_centres(s)]
    return Section(
        core=(0, depth),
        width=s.transverse_pitch / 2,
        layers=graded([0, thickness / 2, pitch / 2], [0, pitch / 28, 0], pitch / 9, level),
        tube=lambda x, a, b: any_of([tube.holds(x, a) for tube in tubes]),
        fin=lambda x, a, b: between(x, 0, depth) & between(b, -thickness / 2, thickness / 2),
        outlines=[*tubes],
        lines=[(0, pitch / 14), (depth, pitch / 7)],
        size=2.6 * fine,
    )


def annular(s: Surface, level: float) -> Section:
    section, radius = plain(s, level), s.fin_diameter / 2
    half = s.fin_thickness / 2
    fins = [Ellipse(centre, (radius, radius), s.fin_pitch / 12) for centre in tube_centres(s)]
    section.core = fins[0].centre[0] - radius - s.fin_pitch, fins[-1].centre[0] + radius + s.fin_pitch
    section.outlines += fins
    section.lines = [(x, section.size) for x in section.core]
    section.fin = lambda x, a, b: any_of([fin.holds(x, a) for fin in fins]) & between(b, 0, half)
    return section


def plain_between_flat_tubes(s: Surface, level: float) -> Section:
    """The plane is x-y."""
    pitch, half, depth = s.fin_pitch, s.fin_thickness / 2, s.tube_depth
    tube = rectangle(0, depth, 0, (s.tube_thickness + s.fin_thickness) / 2, pitch / 14)
    return Section(
        core=(0, depth),
        width=(s.tube_thickness + s.fin_height) / 2,
        layers=graded([0, half, pitch / 2], [0, pitch / 28, 0], pitch / 9, level),
        tube=lambda x, a, b: tube.holds(x, a),
        fin=lambda x, a, b: between(x, 0, depth) & between(b, -half, half),
        outlines=[tube],
        lines=[(0, pitch / 14), (depth, pitch / 7)],
        size=pitch / 5,
    )


def wavy(s: Surface, level: float) -> Section:
    """A shear of the plain fin's mesh, which keeps the thickness normal to the sheet."""
    section = (plain_between_flat_tubes if hasattr(s, "fin_height") else plain)(s, level)
    sine = getattr(s, "wave_shape", "herringbone") == "sine"
    depth, wavenumber = section.core[1], 2 * np.pi / s.wave_length
    section.layers = np.r_[-section.layers[:0:-1], section.layers]
    section.periodic = "b"
    section.size = min(section.size, s.wave_length / 22)
    if not sine:
        folds = np.arange(s.wave_length / 2, depth - 1e-6, s.wave_length / 2)
        section.lines += [(x, s.fin_pitch / 8) for x in folds]

    def warp(x: Array, b: Array) -> Array:
        phase, face, mid_gap = wavenumber * np.clip(x, 0, depth), s.fin_thickness / 2, s.fin_pitch / 2
        middle = s.wave_height * ((1 - np.cos(phase)) / 2 if sine else np.arccos(np.cos(phase)) / np.pi)
        slope = s.wave_height * wavenumber * (np.sin(phase) / 2 if sine else 1 / np.pi)
        sloped_face = face * np.hypot(1, slope)
        in_fin = abs(b) * sloped_face / face
        in_air = sloped_face + (abs(b) - face) * (mid_gap - sloped_face) / (mid_gap - face)
        return np.asarray(middle + np.sign(b) * np.where(abs(b) <= face, in_fin, in_air))

    section.warp = warp
    return section


def slit(s: Surface, level: float) -> Section:
    section, count = plain(s, level), s.slits_per_row
    thickness, pitch, height, depth = s.fin_thickness, s.fin_pitch, s.slit_height, section.core[1]
    leg = (s.transverse_pitch - s.slit_length) / 2  # from the tube's centre to the foot of a strip
    strips = [
        (x + (2 * i - count + 0.5) * s.slit_pitch, x + (2 * i - count + 1.5) * s.slit_pitch, a)
        for x, a in tube_centres(s)
        for i in range(count)
    ]
    for x0, x1, tube_a in strips:
        for distance in leg, leg + thickness:
            a0, a1 = sorted((abs(tube_a - distance), section.width - tube_a))
            section.outlines.append(rectangle(x0, x1, a0, a1, 1.2 * thickness))
    bottom = (height + thickness + pitch) / 2 - pitch
    faces = [bottom, 0, thickness, height, height + thickness, bottom + pitch]
    section.layers = graded(faces, [0, *[pitch / 28] * 4, 0], pitch / 9, level)

    def fin(x: Array, a: Array, b: Array) -> Array:
        def beyond(distance: float) -> Array:
            return any_of([between(x, x0, x1) & (abs(a - tube_a) > distance) for x0, x1, tube_a in strips])

        plate = between(x, 0, depth) & between(b, 0, thickness)
        legs = between(b, 0, height + thickness)
        return np.where(beyond(leg + thickness), legs & (height < b), np.where(beyond(leg), legs, plate))

    section.periodic, section.fin = "b", fin
    return section


def winglet(s: Surface, level: float) -> Section:
    """Rectangular ones, common flow down. Each stands on the plate beside its hole."""
    section, thickness, height = plain(s, level), s.fin_thickness, s.winglet_height
    cos, sin = math.cos(math.radians(s.winglet_angle)), math.sin(math.radians(s.winglet_angle))

    def beside_fold(row: int, across: float) -> Polygon:
        half, x0 = s.winglet_length / 2, row * s.longitudinal_pitch + s.winglet_position
        corners = (-half, 0), (half, 0), (half, across), (-half, across)
        points = [(x0 + u * cos - v * sin, s.winglet_spacing / 2 + u * sin + v * cos) for u, v in corners]
        return Polygon([(x, section.width - a if row % 2 else a) for x, a in points], 0.7 * thickness)

    holes, blades = ([beside_fold(row, across) for row in range(s.rows)] for across in (height, -thickness))
    section.outlines += holes + blades
    bottom, edge = (height + thickness - s.fin_pitch) / 2, s.fin_pitch / 28
    faces = [bottom, 0, thickness, thickness + height, bottom + s.fin_pitch]
    section.layers = graded(faces, [0, edge, edge, edge, 0], s.fin_pitch / 9, level)

    def fin(x: Array, a: Array, b: Array) -> Array:
        plate = between(x, *section.core) & ~any_of([hole.holds(x, a) for hole in holes])
        upright = any_of([blade.holds(x, a) for blade in blades])
        return plate & between(b, 0, thickness) | upright & between(b, 0, thickness + height)

    section.periodic, section.fin = "b", fin
    return section


def between_flat_tubes(s: Surface, level: float, sheets: list[Polygon], width: float, size: float) -> Section:
    """The plane is x-z."""
    wall, half = (s.tube_thickness + s.fin_thickness) / 2, (s.tube_thickness + s.fin_height) / 2
    return Section(
        core=(0, s.tube_depth),
        width=width,
        layers=graded([0, wall, half], [0, s.fin_pitch / 16, 0], half / 5, level),
        tube=lambda x, a, b: between(x, 0, s.tube_depth) & between(b, 0, wall),
        fin=lambda x, a, b: any_of([sheet.holds(x, a) for sheet in sheets]),
        outlines=[*sheets],
        lines=[(0, size), (s.tube_depth, size)],
        size=size,
    )


def offset_strip(s: Surface, level: float) -> Section:
    width, half, size = s.fin_pitch / 2, s.fin_thickness / 2, s.fin_pitch / 22
    ends, sides = np.arange(0, s.tube_depth + 1e-9, s.strip_length), cycle([(0, half), (width - half, width)])
    sheets = [rectangle(x0, x1, a0, a1, size / 2) for x0, x1, (a0, a1) in zip(ends, ends[1:], sides)]
    return between_flat_tubes(s, level, sheets, width, size)


def bent_sheet(middle_line: list[Point], thickness: float, size: float) -> Polygon:
    """It has square ends."""
    points = np.array(middle_line)
    across = np.diff(points, axis=0)[:, ::-1] * [-1, 1]
    normals = across / np.linalg.norm(across, axis=1)[:, None]
    mitres = [(before + after) / (1 + before @ after) for before, after in zip(normals, normals[1:])]
    side = thickness / 2 * np.array([normals[0], *mitres, normals[-1]])
    return Polygon([(x, a) for x, a in np.r_[points + side, (points - side)[::-1]]], size)


def louver(s: Surface, level: float) -> Section:
    """Two banks of louvers, with flat fin beside them unless they run from tube to tube."""
    pitch, count, depth, z = s.louver_pitch, s.louvers_per_bank, s.tube_depth, s.fin_pitch / 2
    angle, size = math.radians(s.louver_angle), min(pitch, s.fin_pitch) / 16
    dx, dz = pitch / 2 * math.cos(angle), pitch / 2 * math.sin(angle)
    entry = (depth - 2 * (count + 1) * pitch) / 4
    hinge = entry + (count + 1) * pitch
    front: list[list[Point]] = [[(0, z), (entry, z), (entry + dx, z + dz)]]
    centres = [entry + i * pitch for i in range(1, count + 1)]
    front += [[(x - dx, z - dz), (x + dx, z + dz)] for x in centres]
    turn = [(hinge - dx, z - dz), (hinge, z), (depth - hinge, z), (depth - hinge + dx, z - dz)]
    rear = [[(depth - x, a) for x, a in line] for line in front]
    sheets = [bent_sheet(line, s.fin_thickness, size / 2) for line in (*front, turn, *rear)]
    section = between_flat_tubes(s, level, sheets, s.fin_pitch, size)
    section.periodic = "a"
    if s.louver_length < s.fin_height:
        flat = rectangle(0, depth, z - s.fin_thickness / 2, z + s.fin_thickness / 2, size)
        wall, half = (s.tube_thickness + s.fin_thickness) / 2, section.layers[-1]
        side, louvers, edge = half - s.louver_length / 2, section.fin, s.fin_pitch / 16
        section.outlines.append(flat)
        section.layers = graded([0, wall, side, half], [0, edge, edge / 2, 0], half / 5, level)
        section.fin = lambda x, a, b: np.where(b < side, flat.holds(x, a), louvers(x, a, b))
    return section


SECTIONS = {
    "plain": plain,
    "annular": annular,
    "wavy": wavy,
    "slit": slit,
    "offset-strip": offset_strip,
    "louver": louver,
    "winglet": winglet,
}
