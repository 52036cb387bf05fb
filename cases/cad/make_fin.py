#!/usr/bin/env python3
"""Writes dimpled-fin.stl beside this script: a plate fin with round dimples, in millimetres.

The fin covers two rows and half a transverse pitch, and has no tube holes.
"""

import math
import struct
from pathlib import Path

Point = tuple[float, float, float]
Triangle = tuple[Point, Point, Point]

DEPTH, WIDTH, THICKNESS = 44.0, 12.7, 0.2
DIMPLES = [(11.0, 12.7), (22.0, 6.35), (33.0, 0.0)]  # their centres, between the tubes
RADIUS, HEIGHT = 4.0, 0.8
STEPS_ALONG, STEPS_ACROSS = 44, 13


def middle(x: float, y: float) -> float:
    nearest = min(math.hypot(x - a, y - b) for a, b in DIMPLES)
    return HEIGHT * math.cos(math.pi / 2 * nearest / RADIUS) ** 2 if nearest < RADIUS else 0.0


def corner(i: int, j: int, side: int) -> Point:
    """On the upper face if side is 1, on the lower if -1. The thickness is normal to the sheet."""
    x, y, step = DEPTH * i / STEPS_ALONG, WIDTH * j / STEPS_ACROSS, 1e-4
    slope = math.hypot(middle(x + step, y) - middle(x, y), middle(x, y + step) - middle(x, y)) / step
    return x, y, middle(x, y) + side * THICKNESS / 2 * math.hypot(1, slope)


def quadrangle(a: Point, b: Point, c: Point, d: Point) -> list[Triangle]:
    """The corners run anticlockwise, seen from outside."""
    return [(a, b, c), (a, c, d)]


def fin() -> list[Triangle]:
    triangles = []
    for i in range(STEPS_ALONG):
        for j in range(STEPS_ACROSS):
            for side in (1, -1):
                second, fourth = [(i + 1, j), (i, j + 1)][::side]
                cell = [(i, j), second, (i + 1, j + 1), fourth]
                triangles += quadrangle(*(corner(*node, side) for node in cell))
    rim = [(i, 0) for i in range(STEPS_ALONG)] + [(STEPS_ALONG, j) for j in range(STEPS_ACROSS)]
    rim += [(STEPS_ALONG - i, STEPS_ACROSS - j) for i, j in rim]
    for here, ahead in zip(rim, rim[1:] + rim[:1]):
        triangles += quadrangle(corner(*here, -1), corner(*ahead, -1), corner(*ahead, 1), corner(*here, 1))
    return triangles


def main() -> None:
    triangles = fin()
    records = [struct.pack("<12x9f2x", *a, *b, *c) for a, b, c in triangles]
    header = struct.pack("<80sI", b"A dimpled fin, in mm", len(triangles))
    Path(__file__).with_name("dimpled-fin.stl").write_bytes(header + b"".join(records))


if __name__ == "__main__":
    main()
