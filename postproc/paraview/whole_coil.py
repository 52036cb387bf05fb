#!/usr/bin/env pvpython
"""Draw the computed cell of a run as a whole coil, with fin temperature and streamlines.

The air is shown above the top fin.
With no display: xvfb-run -a -s -noreset pvpython ...
"""

import argparse
import json
import math
import os
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from paraview import simple as pv
from vtkmodules.vtkCommonCore import vtkOutputWindow

Source = Any  # a ParaView pipeline object
X, Y, Z = range(3)
FIN = 1  # in the array `region`
BLACK, WHITE = [0.0] * 3, [1.0] * 3


def extent(source: Source, axis: int) -> tuple[float, float]:
    source.UpdatePipeline()
    bounds = source.GetDataInformation().GetBounds()
    return bounds[2 * axis], bounds[2 * axis + 1]


def vector(axis: int, length: float) -> list[float]:
    return [length if other == axis else 0 for other in (X, Y, Z)]


def clipped(part: Source, axis: int, position: float, keep_below: bool) -> Source:
    rest = pv.Clip(Input=part, ClipType="Plane", Invert=int(keep_below))
    rest.ClipType.Origin, rest.ClipType.Normal = vector(axis, position), vector(axis, 1)
    return rest


@dataclass(frozen=True)
class Cell:
    """The computed domain. Along a periodic axis it repeats; along any other it is mirrored."""

    fields: Source
    periodic_axes: list[str]

    def is_periodic(self, axis: int) -> bool:
        return "xyz"[axis] in self.periodic_axes

    def layers(self, pitches: int, axis: int) -> int:
        return pitches if self.is_periodic(axis) else 2 * pitches

    def copies(self, part: Source, axis: int, places: range) -> Source:
        """The part in each of the given places along the axis. Place 0 is the cell's own."""
        if places == range(1):
            return part
        low, high = extent(self.fields, axis)
        mirrored = None
        if not self.is_periodic(axis):
            mirrored = pv.Reflect(Input=part, Plane="XYZ"[axis], Center=low, CopyInput=0)  # in place -1
        moved = []
        for place in places:
            original, steps = (mirrored, place + 1) if mirrored is not None and place % 2 else (part, place)
            copy = pv.Transform(Input=original)
            copy.Transform.Translate = vector(axis, steps * (high - low))
            moved.append(copy)
        return pv.AppendDatasets(Input=moved)

    def tiled(self, part: Source, *places: range) -> Source:
        for axis, along_axis in enumerate(places):
            part = self.copies(part, axis, along_axis)
        return pv.ExtractSurface(Input=part)


def read_fields(index: Path) -> Source:
    fields = pv.XMLPartitionedRectilinearGridReader(FileName=[str(index)])
    errors = []  # the reader goes on after one, with whatever its memory held
    vtkOutputWindow.GetInstance().AddObserver("ErrorEvent", lambda *event: errors.append(event))
    fields.UpdatePipeline()
    if errors or fields.GetDataInformation().GetNumberOfCells() == 0:
        sys.exit(f"error: {index} or one of its pieces, fields_*.vtr, cannot be read; run the case again")
    return fields


def fin_surface(fields: Source, true_shape: Path) -> Source:
    if true_shape.is_file():  # a formed fin, whose cells would show steps
        surface = pv.Clean(Input=pv.XMLPolyDataReader(FileName=[str(true_shape)]))
    else:
        # The fin is cut out before its values go to the points, or the air's would be mixed in.
        fin = pv.Threshold(Input=fields, Scalars=["CELLS", "region"], LowerThreshold=FIN, UpperThreshold=FIN)
        surface = pv.ExtractSurface(Input=pv.CellDatatoPointData(Input=fin))
    return pv.Calculator(Input=surface, ResultArrayName="celsius", Function="temperature - 273.15")


def fin_rims(cell: Cell, fin: Source, across: range) -> Source:
    """Lines that tell one fin from the next: its edges, less those where two cells join."""
    edges = pv.FeatureEdges(Input=fin, BoundaryEdges=0)
    low, high = extent(cell.fields, Y)
    margin = 1e-3 * (high - low)
    inner = clipped(clipped(edges, Y, low + margin, keep_below=False), Y, high - margin, keep_below=True)
    near_side = clipped(edges, Y, low + margin, keep_below=True)
    return pv.AppendDatasets(Input=[cell.copies(inner, Y, across), near_side])


def tube_surface(fields: Source) -> Source:
    """Smoother than `region`, since the open share of each cell places the wall within it."""
    share = pv.Calculator(Input=fields, AttributeType="Cell Data", ResultArrayName="tube",
                          Function=f"if(region == {FIN}, 0, 1 - air_fraction)")
    tube = pv.Clip(Input=pv.CellDatatoPointData(Input=share), ClipType="Scalar", Scalars=["POINTS", "tube"],
                   Value=0.45, Invert=0)  # under one half, to leave no slit beside the fin
    return pv.ExtractSurface(Input=tube)


def gap_above(cell: Cell, fin: Source) -> tuple[range, float]:
    """The places along z of the gap above a formed fin, and the height of its leading edge."""
    (front, back), (low, high), pitch = extent(fin, X), extent(fin, Z), extent(cell.fields, Z)[1]
    edge = extent(clipped(fin, X, front + 1e-3 * (back - front), keep_below=True), Z)
    return range(math.floor(low / pitch + 0.1), math.ceil(high / pitch + 0.9)), sum(edge) / 2


def streamlines(cell: Cell, periods: range, gap: range, floor: float, start: float, end: float,
                count: int) -> Source:
    """From x = start to end, above z = floor. They are traced through all copies at once, to join up."""
    air = cell.copies(cell.copies(pv.CellDatatoPointData(Input=cell.fields), X, periods), Z, gap)
    (y_low, y_high), (z_low, z_high) = extent(cell.fields, Y), extent(cell.fields, Z)
    inset = (y_high - y_low) / (2 * count)
    traces = []
    for height in (0.4, 0.8):
        trace = pv.StreamTracer(Input=air, SeedType="Line", Vectors=["POINTS", "velocity"],
                                IntegrationDirection="FORWARD", MaximumStreamlineLength=2 * (end - start),
                                MaximumSteps=20000, ComputeVorticity=0)
        x, z = start + 1e-4 * (end - start), floor + height * (z_high - z_low)
        trace.SeedType.Point1 = [x, y_low + inset, z]
        trace.SeedType.Point2 = [x, y_high - inset, z]
        trace.SeedType.Resolution = count - 1
        traces.append(trace)
    return clipped(pv.AppendDatasets(Input=traces), X, end, keep_below=True)


def show_coloured(part: Source, view: Any, array: str, preset: str, title: str, left: float) -> Any:
    display = pv.Show(part, view)
    pv.ColorBy(display, ("POINTS", array))
    colours = pv.GetColorTransferFunction(array)
    colours.ApplyPreset(preset, True)
    display.RescaleTransferFunctionToDataRange(False, True)
    display.SetScalarBarVisibility(view, True)
    bar = pv.GetScalarBar(colours, view)
    font_size = view.ViewSize[0] // 60
    pv.SetProperties(bar, Title=title, ComponentTitle="", Orientation="Horizontal",
                     WindowLocation="Any Location", Position=[left, 0.88], ScalarBarLength=0.25,
                     TitleColor=BLACK, LabelColor=BLACK, TitleFontSize=font_size, LabelFontSize=font_size,
                     RangeLabelFormat="%.3g", ScalarBarThickness=font_size)
    return display


def draw_coil(cell: Cell, options: argparse.Namespace, view: Any) -> None:
    along = range(options.periods if cell.is_periodic(X) else 1)
    across = range(cell.layers(options.tubes, Y))
    lowest = -cell.layers(options.fins, Z)

    true_shape = options.folder.resolve() / "fields_fin.vtp"
    fin = fin_surface(cell.fields, true_shape)
    stack, gap, floor = range(lowest, 0), range(1), extent(cell.fields, Z)[0]
    if true_shape.is_file():
        stack, (gap, floor) = range(lowest + 1, 1), gap_above(cell, fin)
    fins = cell.tiled(fin, along, across, stack)
    rims = cell.tiled(fin_rims(cell, fin, across), along, range(1), stack)
    tubes = cell.tiled(tube_surface(cell.fields), along, across, range(stack.start + gap.start, gap.stop))
    start, end = extent(cell.fields, X)
    if cell.is_periodic(X):
        end = start + len(along) * (end - start)
    else:  # leave out most of the inlet and outlet extensions
        front, back = extent(fins, X)
        start, end = max(start, front - 0.2 * (back - front)), min(end, back + 0.3 * (back - front))
    lines = streamlines(cell, along, gap, floor, start, end, options.streamlines)
    lines = cell.tiled(lines, range(1), across, range(1))

    for name, part in {"fins": fins, "rims": rims, "tubes": tubes, "streamlines": lines}.items():
        pv.RenameSource(name, part)
    show_coloured(fins, view, "celsius", "Inferno (matplotlib)", "Fin temperature (C)", 0.04).Ambient = 0.1
    pv.SetProperties(pv.Show(rims, view), ColorArrayName=["POINTS", ""], DiffuseColor=[0.35] * 3)
    display = show_coloured(lines, view, "velocity", "Linear Blue (8_31f)", "Air speed (m/s)", 0.71)
    pv.SetProperties(display, LineWidth=1.5, Ambient=1.0, Diffuse=0.0)
    pv.SetProperties(pv.Show(tubes, view), ColorArrayName=["POINTS", ""], DiffuseColor=[0.7] * 3,
                     AmbientColor=WHITE, Ambient=0.25)


def aim_camera(view: Any) -> None:
    """From upstream and above."""
    pv.Render(view)  # the first picture resets the camera
    view.CameraFocalPoint = [0, 0, 0]
    view.CameraPosition = [-1, -0.8, 0.8]
    view.CameraViewUp = [0, 0, 1]
    view.ResetCamera(True)
    view.SynchronizeCameraProperties()  # for a saved state


def whole_number(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 10000:
        raise argparse.ArgumentTypeError(f"{text} is not a whole number from 1 to 10000")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="pvpython whole_coil.py", description=__doc__)
    parser.add_argument("folder", type=Path, help="the output folder of `finflow run`")
    parser.add_argument("-o", "--output", type=Path,
                        help="a .png picture, or a .pvsm state for ParaView (default: FOLDER/coil.png)")
    for name, default, meaning in [("--tubes", 4, "tube pitches across the flow"),
                                   ("--fins", 10, "fin pitches along the tubes"),
                                   ("--periods", 3, "periods along the flow, if the run is periodic"),
                                   ("--streamlines", 4, "lines across one cell, at each of two heights"),
                                   ("--width", 1400, "of the picture, in pixels")]:
        parser.add_argument(name, type=whole_number, default=default, metavar="N",
                            help=f"{meaning} (default: {default})")
    options = parser.parse_args()
    options.output = options.output or options.folder / "coil.png"
    if options.output.suffix not in (".png", ".pvsm"):
        parser.error(f"{options.output} must end in .png or .pvsm")
    for name in ("result.json", "fields.pvtr"):
        if not (options.folder / name).is_file():
            parser.error(f"{options.folder} has no {name}; give the folder of a run made without --no-fields")
    if not os.access(options.output.parent, os.W_OK):
        parser.error(f"{options.output.parent} is not a folder that you can write to")
    return options


def save(view: Any, file: Path) -> None:
    partial = file.with_suffix(".partial" + file.suffix)
    if file.suffix == ".pvsm":
        pv.SaveState(str(partial))
    else:
        pv.SaveScreenshot(str(partial), view, CompressionLevel="9")
    partial.replace(file)


def main() -> None:
    options = parse_options()
    result = json.loads((options.folder / "result.json").read_text(encoding="utf-8"))
    fields = read_fields(options.folder.resolve() / "fields.pvtr")
    view = pv.CreateRenderView()
    pv.SetProperties(view, ViewSize=[options.width, options.width * 5 // 8], OrientationAxesVisibility=0,
                     UseColorPaletteForBackground=0, Background=WHITE)
    pv.AssignViewToLayout(view)
    draw_coil(Cell(fields, result.get("periodic_axes", [])), options, view)
    if result["status"] != "converged":
        pv.Show(pv.Text(Text=f"Not a converged solution: {result['status']}"), view).Color = BLACK
    aim_camera(view)
    save(view, options.output)
    print(f"Wrote {options.output}")


if __name__ == "__main__":
    main()
