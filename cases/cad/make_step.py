#!/usr/bin/python3
"""Writes collared-fin.step beside this script: a herringbone fin with six collars, in millimetres.

It lies as a designer might leave it, with the tubes along y and away from the origin. Needs python3-gmsh.
"""

import math
from pathlib import Path

import gmsh

THICKNESS, FIN_PITCH, TUBE = 0.15, 2.0, 7.0
ACROSS, ALONG, WAVE_HEIGHT = 21.0, 18.0, 1.0

gmsh.initialize()
gmsh.option.setNumber("General.Terminal", 0)
occ = gmsh.model.occ

height = THICKNESS * math.hypot(1, WAVE_HEIGHT / (ALONG / 4))
underside = [(n * ALONG / 4, WAVE_HEIGHT * (n % 2)) for n in range(9)]
corners = [occ.addPoint(x, 0, z) for x, z in underside + [(x, z + height) for x, z in reversed(underside)]]
outline = occ.addCurveLoop([occ.addLine(*edge) for edge in zip(corners, corners[1:] + corners[:1])])
section = occ.addPlaneSurface([outline])
sheet = [part for part in occ.extrude([(2, section)], 0, 3 * ACROSS, 0) if part[0] == 3]

centres = [((row + 0.5) * ALONG, (n + 0.25 + row / 2) * ACROSS) for row in range(2) for n in range(3)]
collars = [(3, occ.addCylinder(x, y, 0, 0, 0, FIN_PITCH, TUBE / 2 + THICKNESS)) for x, y in centres]
bores = [(3, occ.addCylinder(x, y, -1, 0, 0, FIN_PITCH + 2, TUBE / 2)) for x, y in centres]
fin = occ.cut(occ.fuse(sheet, collars)[0], bores)[0]

occ.rotate(fin, 0, 0, 0, 1, 1, 1, -2 * math.pi / 3)
occ.translate(fin, 120, 35, -60)
occ.synchronize()
gmsh.write(str(Path(__file__).with_name("collared-fin.step")))
gmsh.finalize()
