"""Time to an answer of a given accuracy, against OpenFOAM on a body-fitted mesh."""

import shutil
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from findings import Findings, Goal, Row, Table, judged
from processes import Run, best_of, execute, pinned
from program import Bench, accurate

SPEED_UP = Goal(5, 20, "times")
NAMED_GRIDS = ("coarse", "standard", "fine")
CHECK_GRID = 2.0  # a resolution beyond the named ones, which must be within the band too
PEER_OPTIONS = "--tol-total 1 --tol 3e-3 --res-tol 0.05 --relax 0.9"


@dataclass(frozen=True)
class Contest:
    reynolds: int
    band: float  # relative, on Nu and on f
    nu: float  # references: OpenFOAM, extrapolated from several meshes
    f_collar: float
    recipe: tuple[str, ...]  # the quickest known way for the peer to reach the band

    def errors(self, nu: float, f_collar: float) -> tuple[float, float]:
        return nu / self.nu - 1, f_collar / self.f_collar - 1

    def admits(self, nu: float, f_collar: float) -> bool:
        return all(abs(error) <= self.band for error in self.errors(nu, f_collar))

    def line(self, solver: str, cells: int, nu: float, f_collar: float, seconds: float) -> list[str]:
        nu_error, f_error = self.errors(nu, f_collar)
        figures = [f"{nu:.2f} ({100 * nu_error:+.2f} %)", f"{f_collar:.4f} ({100 * f_error:+.2f} %)"]
        within = "yes" if self.admits(nu, f_collar) else "no"
        return [str(self.reynolds), solver, f"{cells:,}", *figures, within, f"{seconds:.2f}"]


CONTESTS = (
    Contest(1000, 0.01, 21.43, 1.364, ("a1 --Re 1000 --level 1", "a2 --Re 1000 --level 2 --init a1")),
    Contest(
        3000,
        0.02,
        26.8,
        0.787,
        (
            "b1 --level 1",
            "b2 --level 2 --init b1",
            "b3 --level 3 --init b2",
            "b5 --level 5 --init b3 --max-iter 100",
        ),
    ),
)


def run_peer(bench: Bench, contest: Contest) -> Run:
    """The last step's answer, with the time of all the steps."""
    # Debian's interpreter, since that is the one with python3-numpy.
    script = [*pinned(bench.cores[:1]), "/usr/bin/python3", str(bench.peer)]
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        steps = [execute(script + f"{step} {PEER_OPTIONS}".split(), Path(folder)) for step in contest.recipe]
    return replace(steps[-1], seconds=sum(step.seconds for step in steps))


def coarsest_trusted(contest: Contest, runs: dict[str | float, Run]) -> str | None:
    """The coarsest named grid from which on all are within the band. `runs` starts with the coarsest."""
    trusted = None
    for grid, run in reversed(runs.items()):
        if not contest.admits(run.result["nu"], run.result["f_collar"]):
            break
        if isinstance(grid, str):
            trusted = grid
    return trusted


def hold(bench: Bench, contest: Contest, lines: list[list[str]]) -> Row:
    """Adds a line for each run to `lines`."""
    grids: list[str | float] = ["coarse", "standard"] if bench.quick else [*NAMED_GRIDS, CHECK_GRID]
    runs = {grid: bench.timed(accurate(grid, contest.reynolds)) for grid in grids}
    for grid, run in runs.items():
        cells, nu, f_collar = (run.result[key] for key in ("cells", "nu", "f_collar"))
        lines.append(contest.line(f"finflow, `{grid}`", cells, nu, f_collar, run.seconds))

    measure = f"Against OpenFOAM at Re {contest.reynolds}, within {100 * contest.band:g} %"
    trusted = coarsest_trusted(contest, runs)
    ours = f"{runs[trusted].seconds:.2f} s on `{trusted}`" if trusted else "no named grid stays in the band"
    if not bench.peer.is_file():
        return Row(measure, f"{ours}; there is no peer script at {bench.peer}", verdict="skipped")
    if not shutil.which("simpleFoam"):
        return Row(measure, f"{ours}; install openfoam and python3-numpy to compare", verdict="skipped")

    peer = best_of(bench.repeats, lambda: run_peer(bench, contest))
    answer = bench.record(f"OpenFOAM reynolds={contest.reynolds}", peer).result
    cells = answer["cells_air"] + answer["cells_fin"]
    lines.append(contest.line("OpenFOAM", cells, answer["Nu"], answer["f_core"], peer.seconds))
    if not trusted:
        return judged(measure, f"{ours}; OpenFOAM takes {peer.seconds:.1f} s", None, SPEED_UP)
    ratio = peer.seconds / runs[trusted].seconds
    return judged(measure, f"{ratio:.1f} times faster: {ours} against {peer.seconds:.1f} s", ratio, SPEED_UP)


def against_openfoam(bench: Bench) -> Findings:
    contests = [replace(CONTESTS[0], recipe=CONTESTS[0].recipe[:1])] if bench.quick else list(CONTESTS)
    lines: list[list[str]] = []
    rows = [hold(bench, contest, lines) for contest in contests]
    standard = bench.timed(accurate("standard"))
    rows.append(Row("`standard` at Re 1000", f"{standard.seconds:.2f} s", figure=standard.seconds))
    header = ["Re", "Solver", "Cells", "Nu (error)", "f (error)", "In the band", "Seconds"]
    return Findings(rows, [Table("Accuracy and time on each grid:", header, lines)])
