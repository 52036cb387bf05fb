"""Time to an answer within 2 % on the other surfaces, against OpenFOAM."""

import math
import shutil
import tempfile
from dataclasses import dataclass
from pathlib import Path

from findings import Findings, Goal, Row, Table, speed_up
from processes import Run, execute, pinned
from program import ROOT, Bench

PEER = ROOT / "validation/openfoam"
BAND = 0.02
GOAL = Goal(10, 30, "times")


@dataclass(frozen=True)
class Surface:
    name: str  # of its case in validation/openfoam/cases
    ntu: float  # references: see the README there
    dp_core: float  # [Pa]
    levels: tuple[float, ...]  # of the peer's mesh; the first to reach the band counts, by its time alone

    @property
    def case(self) -> Path:
        return PEER / "cases" / f"{self.name}.toml"

    def errors(self, ntu: float, dp_core: float) -> tuple[float, float]:
        return ntu / self.ntu - 1, dp_core / self.dp_core - 1

    def line(self, solver: str, run: Run, ntu: float) -> list[str]:
        errors = [f"{100 * error:+.1f} %" for error in self.errors(ntu, run.result["dp_core_pa"])]
        return [self.name, solver, f"{run.result['cells']:,}", *errors, f"{run.seconds:.2f}"]


SURFACES = (
    Surface("slit", 1.187, 5.86, (1, 1.3, 1.6)),
    Surface("strip", 0.846, 12.7, (0.7, 1, 1.3)),
    Surface("annular", 1.42, 3.07, (0.7, 1)),
    Surface("herringbone", 1.575, 10.0, (0.7, 1)),
    Surface("louver", 1.550, 23.4, (0.7, 1, 1.3)),
    Surface("short-louver", 1.265, 9.42, (0.7, 1.05)),
    Surface("deep-louver", 1.485, 38.3, (0.7, 1)),
    Surface("winglet", 0.795, 6.74, (0.7, 1, 1.4)),
)


def run_peer(bench: Bench, surface: Surface) -> Run:
    script = [*pinned(bench.cores[:1]), "/usr/bin/python3", str(PEER / "surfaces.py"), str(surface.case)]
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        for level in surface.levels:
            run = execute([*script, f"level-{level}", "--level", str(level)], Path(folder))
            bench.record(f"OpenFOAM, {surface.name}, level {level}", run)
            errors = surface.errors(run.result["ntu"], run.result["dp_core_pa"])
            if all(abs(error) <= BAND for error in errors):
                break
    return run


def surfaces_against_openfoam(bench: Bench) -> Findings:
    rows: list[Row] = []
    lines: list[list[str]] = []
    for surface in SURFACES[1:2] if bench.quick else SURFACES:
        ours = bench.timed({"accuracy": BAND}, surface.case)
        lines.append(surface.line("finflow", ours, -math.log1p(-ours.result["effectiveness"])))
        measure = f"{surface.name.title()} fins, to {100 * BAND:g} %"
        if bench.quick or not shutil.which("simpleFoam"):
            rows.append(Row(measure, f"{ours.seconds:.2f} s; OpenFOAM was not run", verdict="skipped"))
            continue
        peer = run_peer(bench, surface)
        lines.append(surface.line("OpenFOAM", peer, peer.result["ntu"]))
        rows.append(speed_up(measure, ours.seconds, peer.seconds, GOAL))
    header = ["Case", "Solver", "Cells", "Error in NTU", "Error in dp_core", "Seconds"]
    return Findings(rows, [Table("Other surfaces:", header, lines)])
