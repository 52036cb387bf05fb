"""Every built-in fin, drawn again in a CAD kernel and exported as a designer might. Lengths are in mm."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import gmsh

Body = tuple[int, int]
Pair = tuple[float, float]
Vector = tuple[float, float, float]
occ = gmsh.model.occ

T, FP = 0.2, 2.0  # the thickness and the pitch of the fins
TUBE, PT, PL, ROWS, ACROSS = 5.0, 14.0, 12.0, 2, 3
COLLAR = TUBE + 2 * T
DEPTH, HEIGHT, FLAT = 12.0, 6.0, 1.6  # between flat tubes
WIDTH = ACROSS * PT
CENTRES = [((row + 0.5) * PL, PT * (n + 0.25 + row / 2)) for row in range(ROWS) for n in range(ACROSS)]


def box(low: Vector, high: Vector) -> list[Body]:
    return [(3, occ.addBox(*low, *(b - a for a, b in zip(low, high))))]


def prism(corners: list[Vector], along: Vector) -> list[Body]:
    points = [occ.addPoint(*corner) for corner in corners]
    loop = occ.addCurveLoop([occ.addLine(*edge) for edge in zip(points, points[1:] + points[:1])])
    return [part for part in occ.extrude([(2, occ.addPlaneSurface([loop]))], *along) if part[0] == 3]


def rod(centre: Pair, diameter: float, low: float, high: float) -> list[Body]:
    return [(3, occ.addCylinder(*centre, low, 0, 0, high - low, diameter / 2))]


def cut(bodies: list[Body], tools: list[Body]) -> list[Body]:
    return list(occ.cut(bodies, tools)[0])


def bent(middle: list[Pair], start: float, end: float) -> list[Body]:
    """A sheet through points (x, z), with mitred bends and square ends."""
    turns = [math.atan2(b[1] - a[1], b[0] - a[0]) for a, b in zip(middle, middle[1:])]

    def face(side: float) -> list[Vector]:
        corners = []
        for (x, z), before, after in zip(middle, turns[:1] + turns, turns + turns[-1:]):
            step, turn = side * T / 2 / math.cos((before - after) / 2), (before + after) / 2
            corners.append((x - step * math.sin(turn), start, z + step * math.cos(turn)))
        return corners
    return prism(face(-1) + face(1)[::-1], (0, end - start, 0))


def herringbone(depth: float, width: float) -> list[Body]:
    half = T / 2 * math.hypot(1, 0.8 / 3)
    middle = [(3.0 * n, 0.8 * (n % 2)) for n in range(round(depth / 3) + 1)]
    underside = [(x, 0.0, z - half) for x, z in middle]
    return prism(underside + [(x, 0, z + half) for x, z in middle[::-1]], (0, width, 0))


def louver_banks(front: float, angle: float, start: float, end: float, walls: bool) -> list[Body]:
    """Two banks of two louvers of 1.5 mm, between half louvers."""
    dx, dz = 0.75 * math.cos(angle), 0.75 * math.sin(angle)
    x = [front + offset for offset in (0.75, 2.25, 3.75, 5.25, 6.75, 8.25, 9.75, 11.25)]
    pieces = [[(front, 0.0), (x[0], 0.0), (x[0] + dx, dz)],
              [(x[3] - dx, -dz), (x[3], 0), (x[4], 0), (x[4] + dx, -dz)],
              [(x[7] - dx, dz), (x[7], 0), (front + 12, 0)]]
    pieces += [[(x[n] - dx, -rise), (x[n] + dx, rise)] for n, rise in ((1, dz), (2, dz), (5, -dz), (6, -dz))]
    bodies = [body for piece in pieces for body in bent(piece, start, end)]
    for n in range(8 if walls else 0):
        for side in {0: [1], 3: [-1]}.get(n % 4, [-1, 1]):
            rise = side * (dz if n < 4 else -dz)
            for y in start - T, end:
                bodies += prism([(x[n], y, -T / 2), (x[n] + side * dx, y, min(rise, 0) - T / 2),
                                 (x[n] + side * dx, y, max(rise, 0) + T / 2), (x[n], y, T / 2)], (0, T, 0))
    return bodies


def plate() -> list[Body]:
    return box((0, 0, -T / 2), (ROWS * PL, WIDTH, T / 2))


def between_tubes(half: float) -> list[Pair]:
    """The places midway between two tubes of a row that have room for a feature."""
    return [(x, y + PT / 2) for x, y in CENTRES if y + PT / 2 + half < WIDTH - T]


def slit_plate() -> list[Body]:
    sheet, strips = plate(), []
    for x, y in between_tubes(3):
        for front in x - 3, x + 1:
            sheet = cut(sheet, box((front, y - 3 + T, -1), (front + 2, y + 3 - T, 1)))
            strips += cut(box((front, y - 3, -T / 2), (front + 2, y + 3, 1 + T / 2)),
                          box((front, y - 3 + T, -1), (front + 2, y + 3 - T, 1 - T / 2)))
    return sheet + strips


def louvered_plate() -> list[Body]:
    sheet, louvers = plate(), []
    for x, y in between_tubes(3):
        sheet = cut(sheet, box((x - PL / 2, y - 3, -1), (x + PL / 2, y + 3, 1)))
        louvers += louver_banks(x - PL / 2, math.atan(0.7 / 1.5), y - 3, y + 3, True)
    return sheet + louvers


def winglet_plate(sides: tuple[int, ...] = (-1, 1)) -> list[Body]:
    sheet, winglets = plate(), []
    cos, sin = math.cos(math.pi / 6), math.sin(math.pi / 6)
    for x, y in CENTRES:
        for side in (side for side in sides if 2 < y + 4.2 * side < WIDTH - 2):
            def at(along: float, across: float, z: float) -> Vector:
                return x + 2 + along * cos - across * sin, y + side * (4.2 + along * sin + across * cos), z
            outline = [(-1.4, 0.0), (1.4, 0.0), (1.4, 1.4)]
            sheet = cut(sheet, prism([at(a, b, -1) for a, b in outline], (0, 0, 2)))
            winglets += prism([at(a, 0, T / 2 + b) for a, b in outline], (T * sin, -side * T * cos, 0))
    return sheet + winglets


def discs() -> list[Body]:
    return [body for centre in CENTRES for body in rod(centre, 13, -T / 2, T / 2)]


def serrated_discs() -> list[Body]:
    """Each has 16 segments, which touch at their feet."""
    half = math.pi * 9 / 32
    segments = []
    for n in range(16):
        segments += box((0, -half, -T / 2), (7, half, T / 2))
        occ.rotate(segments[-1:], 0, 0, 0, 0, 0, 1, n * math.pi / 8)
    disc = occ.intersect(occ.fuse(rod((0, 0), 9, -T / 2, T / 2), segments)[0], rod((0, 0), 13, -1, 1))[0]
    bodies = []
    for centre in CENTRES:
        bodies += occ.copy(disc)
        occ.translate(bodies[-len(disc):], *centre, 0)
    occ.remove(disc, recursive=True)
    return bodies


def long_tube_plate(is_elliptical: bool) -> list[Body]:
    sheet = plate()
    for x, y in CENTRES:
        section = (occ.addDisk(x, y, -1, 4, 1.5) if is_elliptical
                   else occ.addRectangle(x - 4, y - 1.5, -1, 8, 3, -1, 1.4999))
        sheet = cut(sheet, [part for part in occ.extrude([(2, section)], 0, 0, 2) if part[0] == 3])
    return sheet


def louvered_leg() -> list[Body]:
    flats = box((0, 0, -T / 2), (DEPTH, 0.7, T / 2)) + box((0, HEIGHT - 0.7, -T / 2), (DEPTH, HEIGHT, T / 2))
    return flats + louver_banks(0, math.radians(25), 0.7, HEIGHT - 0.7, False)


def offset_strips() -> list[Body]:
    starts = [(3 * n, n % 2 * FP / 2) for n in range(4)]
    return [body for x, z in starts for body in box((x, 0, z), (x + 3, HEIGHT, z + T))]


def slanted_legs(legs: int, lean: float, height: float = HEIGHT, thickness: float = T) -> list[Body]:
    """A folded fin. Each leg rises or falls by `lean` on its way from one tube to the other."""
    bodies = []
    for n in range(legs):
        ends = [(0, n * FP - lean / 2), (height, n * FP + lean / 2)]
        ends = [(height - y if n % 2 else y, z) for y, z in ends]
        half = thickness / 2 * math.hypot(1, lean / height)
        bodies += prism([(0.0, y, z - half) for y, z in ends] + [(0, y, z + half) for y, z in ends[::-1]],
                        (DEPTH, 0, 0))
        if n > 0 and lean < FP:
            y = height - thickness if n % 2 else 0
            bodies += box((0, y, (n - 1) * FP + lean / 2), (DEPTH, y + thickness, n * FP - lean / 2))
    return bodies


def revolved(outline: list[Pair], centre: Pair) -> list[Body]:
    """About a tube, from points (r, z)."""
    points = [occ.addPoint(centre[0] + r, centre[1], z) for r, z in outline]
    loop = occ.addCurveLoop([occ.addLine(*edge) for edge in zip(points, points[1:] + points[:1])])
    parts = occ.revolve([(2, occ.addPlaneSurface([loop]))], *centre, 0, 0, 0, 1, 2 * math.pi)
    return [part for part in parts if part[0] == 3]


def serrated_disc() -> list[Body]:
    """Round a tube of 25 mm, and 1 mm thick. Its 24 segments are 4 mm wide, and end 25 mm from the axis."""
    segments = []
    for n in range(24):
        segments += box((15.5, -2, 0), (25, 2, 1))
        occ.rotate(segments[-1:], 0, 0, 0, 0, 0, 1, n * math.pi / 12)
    return cut(list(occ.fuse(rod((0, 0), 32, 0, 1), segments)[0]), rod((0, 0), 25, -1, 2))


@dataclass
class Fin:
    draw: Callable[[], list[Body]]
    tubes: dict[str, float]  # the dimensions that the file shows
    shape: dict[str, float | str] = field(default_factory=dict)  # the other keys of the built-in fin


SHEET = {"fin_thickness": T, "fin_pitch": FP}
BANK = {**SHEET, "transverse_pitch": PT, "longitudinal_pitch": PL}
ROUND = {**BANK, "tube_diameter": TUBE, "collar_diameter": COLLAR}
LONG = {**BANK, "tube_depth": 8.0, "tube_thickness": 3.0}
FOLDED = {**SHEET, "tube_depth": DEPTH, "fin_height": HEIGHT, "tube_thickness": FLAT}
WAVES: dict[str, float | str] = {"type": "wavy", "wave_height": 0.8, "wave_length": 6}
LOUVERS: dict[str, float | str] = {"type": "louver", "louver_pitch": 1.5,
                                   "louver_banks": "2", "louvers_per_bank": "2"}
FINS = {
    "plain": Fin(plate, ROUND),
    "annular": Fin(discs, {**ROUND, "fin_diameter": 13}, {"type": "annular"}),
    "serrated": Fin(serrated_discs, {**ROUND, "fin_diameter": 13},
                    {"type": "serrated", "segment_height": 2, "segment_width": math.pi * 9 / 16}),
    "wavy": Fin(lambda: herringbone(ROWS * PL, WIDTH), ROUND, WAVES),
    "slit": Fin(slit_plate, ROUND, {"type": "slit", "slit_pitch": 2, "slit_height": 1, "slit_length": 6}),
    "louver": Fin(louvered_plate, ROUND, {**LOUVERS, "louver_height": 0.7, "louver_length": 6}),
    "winglet": Fin(winglet_plate, ROUND, {"type": "winglet", "winglet_height": 1.4, "winglet_length": 2.8,
                                          "winglet_position": 8, "winglet_spacing": 8.4}),
    "elliptical-tubes": Fin(lambda: long_tube_plate(True), LONG, {"tube_shape": "elliptical"}),
    "flat-tubes": Fin(lambda: long_tube_plate(False), LONG, {"tube_shape": "flat"}),
    "straight": Fin(lambda: box((0, 0, -T / 2), (DEPTH, HEIGHT, T / 2)), FOLDED),
    "offset-strip": Fin(offset_strips, FOLDED, {"type": "offset-strip", "strip_length": 3}),
    "wavy-flat-tubes": Fin(lambda: herringbone(DEPTH, HEIGHT), FOLDED, {**WAVES, "tube_shape": "flat"}),
    "louver-flat-tubes": Fin(louvered_leg, FOLDED, {**LOUVERS, "tube_shape": "flat", "louver_angle": "25 deg",
                                                    "louver_length": HEIGHT - 1.4}),
}


def assembled(fin: Fin, fins: int, with_tubes: bool) -> list[Body]:
    """With collars on round tubes. Their bodies touch or overlap."""
    one = fin.draw()
    if "tube_diameter" in fin.tubes:
        one = cut(one, [body for centre in CENTRES for body in rod(centre, COLLAR, -2, 2)])
        for centre in CENTRES:
            one += cut(rod(centre, COLLAR, -0.11, FP - 0.11), rod(centre, TUBE, -1, 3))
    bodies = list(one)
    for n in range(1, fins):
        more = occ.copy(one)
        occ.translate(more, 0, 0, n * FP)
        bodies += more
    low, high = -3.0, fins * FP + 3
    if with_tubes and "tube_diameter" in fin.tubes:
        for centre in CENTRES:
            bodies += cut(rod(centre, TUBE, low, high), rod(centre, 4.2, low, high))
    elif with_tubes and "fin_height" in fin.tubes:
        for y in -FLAT, HEIGHT:
            bodies += cut(box((0, y, low), (DEPTH, y + FLAT, high)),
                          box((0.4, y + 0.4, low), (DEPTH - 0.4, y + FLAT - 0.4, high)))
    return bodies


def split(bodies: list[Body], x: float, angle: float) -> list[Body]:
    """By an upright plane through (x, 3)."""
    knife = box((x, -99, -99), (199, 199, 99))
    occ.rotate(knife, x, 3, 0, 0, 0, 1, angle)
    parts = []
    for body in bodies:
        bounds = occ.getBoundingBox(*body)
        sides = {a - x + (b - 3) * math.tan(angle) > 0 for a in bounds[0::3] for b in bounds[1::3]}
        if len(sides) == 1:
            parts.append(body)
            continue
        parts += occ.intersect(occ.copy([body]), knife, removeTool=False)[0]
        parts += occ.cut([body], knife, removeTool=False)[0]
    occ.remove(knife, recursive=True)
    return parts


def turned(vector: Vector, axis: Vector, angle: float) -> Vector:
    """Rodrigues's formula, about a unit axis."""
    (x, y, z), (a, b, c) = vector, axis
    along = (a * x + b * y + c * z) * (1 - math.cos(angle))
    cos, sin = math.cos(angle), math.sin(angle)
    return (x * cos + (b * z - c * y) * sin + a * along, y * cos + (c * x - a * z) * sin + b * along,
            z * cos + (a * y - b * x) * sin + c * along)


@dataclass
class Export:
    files: list[Path]  # STEP and STL
    keys: dict[str, str]  # what the files cannot show
    flow: str  # in their axes


def export(fin: Fin, seed: int, stem: Path, fins: int | None = None,
           with_tubes: bool | None = None) -> Export:
    """The seed chooses a stack or one fin, tubes or none, a split into bodies, the pose and the facets."""
    chance = random.Random(f"{stem.name} {seed}")
    gmsh.initialize()
    for option, value in {"General.Terminal": 0, "Mesh.MeshSizeFromCurvature": chance.randint(14, 30),
                          "Mesh.MeshSizeMin": 0.6, "Mesh.MeshSizeMax": chance.uniform(3, 9),
                          "Mesh.MeshSizeExtendFromBoundary": 0, "Mesh.Binary": chance.randint(0, 1)}.items():
        gmsh.option.setNumber(option, value)
    fins = chance.choice([1, 1, 2, 3]) if fins is None else fins
    if fin.draw is louvered_plate:
        fins = 1  # Gmsh takes many minutes over the bodies of more
    with_tubes = chance.random() < 0.5 if with_tubes is None else with_tubes
    bodies = assembled(fin, fins, with_tubes)
    if chance.random() < 0.7:
        bodies = split(bodies, chance.uniform(2, 10), chance.uniform(-0.4, 0.4))
    x, y, z = (chance.gauss(0, 1) for _ in range(3))
    size, angle = math.hypot(x, y, z), chance.uniform(0, 2 * math.pi)
    occ.rotate(bodies, 0, 0, 0, x, y, z, angle)
    occ.translate(bodies, *(chance.uniform(-300, 300) for _ in range(3)))
    occ.synchronize()
    files = [stem.with_suffix(".step"), stem.with_suffix(".stl")]
    gmsh.write(str(files[0]))
    gmsh.model.mesh.generate(2)
    gmsh.write(str(files[1]))
    gmsh.finalize()
    keys = {}
    if fins == 1 and "tube_diameter" not in fin.tubes:
        keys["fin_pitch"] = f"{FP} mm"
    if "fin_height" in fin.tubes and not with_tubes:
        keys["tube_thickness"] = f"{FLAT} mm"
    flow = turned((1, 0, 0), (x / size, y / size, z / size), angle)
    return Export(files, keys, " ".join(f"{part:.3f}" for part in flow))
