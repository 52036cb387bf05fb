"""Time to an answer of a given accuracy, against OpenFOAM on a body-fitted mesh."""

import shutil
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from findings import Findings, Goal, Row, Table, speed_up
from processes import Failed, Run, execute, pinned
from program import Bench, Settings

PEER_OPTIONS = "--tol-total 1 --tol 3e-3 --res-tol 0.05 --relax 0.9"
# The peer's option, and finflow's key, for each length of a coil.
LENGTHS = {
    "Do": "tube_diameter",
    "Pt": "transverse_pitch",
    "Pl": "longitudinal_pitch",
    "Fp": "fin_pitch",
    "df": "fin_thickness",
}


@dataclass(frozen=True)
class Contest:
    name: str
    rows: int
    lengths: tuple[float, ...]  # as in LENGTHS [mm]
    conductivity: float
    reynolds: int
    nu: float  # references: OpenFOAM on its finest meshes, as in validation/suite/peers.cpp
    f_collar: float
    band: float = 0.01  # relative, on Nu and on f
    goal: Goal = Goal(20, 50, "times")
    # Sequences of the peer's levels, each started from the one before. The first to reach the band counts.
    recipes: tuple[tuple[str, ...], ...] = (("1",), ("1", "1.5"), ("1", "2"), ("1", "2", "3"))

    def settings(self) -> Settings:
        lengths = {key: f"{length} mm" for key, length in zip(LENGTHS.values(), self.lengths)}
        coil: Settings = {"rows": self.rows, "fin_conductivity": self.conductivity, "reynolds": self.reynolds}
        return {"method": "accurate", **lengths, **coil, "accuracy": self.band}

    def peer_options(self) -> str:
        lengths = " ".join(f"--{option} {length}" for option, length in zip(LENGTHS, self.lengths))
        return f"--N {self.rows} {lengths} --kf {self.conductivity} --Re {self.reynolds} {PEER_OPTIONS}"

    def errors(self, nu: float, f_collar: float) -> tuple[float, float]:
        return nu / self.nu - 1, f_collar / self.f_collar - 1

    def admits(self, nu: float, f_collar: float) -> bool:
        return all(abs(error) <= self.band for error in self.errors(nu, f_collar))

    def line(self, solver: str, cells: int, nu: float, f_collar: float, seconds: float) -> list[str]:
        nu_error, f_error = self.errors(nu, f_collar)
        figures = [f"{nu:.2f} ({100 * nu_error:+.2f} %)", f"{f_collar:.4f} ({100 * f_error:+.2f} %)"]
        within = "yes" if self.admits(nu, f_collar) else "no"
        return [self.name, solver, f"{cells:,}", *figures, within, f"{seconds:.2f}"]


NOMINAL = (18, 42, 34, 3, 0.3)
CONTESTS = (
    Contest("Nominal coil, Re 1000", 3, NOMINAL, 398, 1000, 21.43, 1.364),
    Contest("Coil A, Re 2000", 2, (9.52, 25.4, 22, 1.8, 0.12), 237, 2000, 22.4961, 0.741199),
    Contest("Coil B, Re 1500", 1, (15.9, 38.1, 33, 5, 0.25), 50, 1500, 17.4139, 0.782489),
    Contest("Coil C, Re 600", 4, (7, 21, 12.7, 1.4, 0.1), 237, 600, 17.0513, 1.4857),
    # Extrapolated from OpenFOAM's levels 2 and 3.
    Contest("Coil D, Re 1200", 6, (12.7, 31.75, 27.5, 2.1, 0.15), 237, 1200, 19.82, 1.008),
    Contest(
        *("Nominal coil, Re 3000", 3, NOMINAL, 398, 3000, 26.8, 0.787),
        band=0.02,
        goal=Goal(40, 100, "times"),
        recipes=(("1", "2", "3", "5 --max-iter 100"),),
    ),
)


def run_peer(bench: Bench, contest: Contest) -> Run:
    """The answer of the first recipe that reaches the band, or of the last, with the time of its steps."""
    # Debian's interpreter, since that is the one with python3-numpy.
    script = [*pinned(bench.cores[:1]), "/usr/bin/python3", str(bench.peer)]
    done: dict[tuple[str, ...], Run] = {}
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        for recipe in contest.recipes:
            chains = [recipe[:length] for length in range(1, len(recipe) + 1)]
            for chain in (chain for chain in chains if chain not in done):
                names = ["case-" + "-".join(step.split()[0] for step in part) for part in (chain, chain[:-1])]
                start = f"--init {names[1]}" if len(chain) > 1 else ""
                options = f"{names[0]} {contest.peer_options()} --level {chain[-1]} {start}"
                done[chain] = execute(script + options.split(), Path(folder))
            run = replace(done[recipe], seconds=sum(done[chain].seconds for chain in chains))
            if contest.admits(run.result["Nu"], run.result["f_core"]):
                break
    return run


def hold(bench: Bench, contest: Contest, lines: list[list[str]]) -> Row:
    """Adds a line for each program to `lines`."""
    ours = bench.timed(contest.settings())
    cells, nu, f_collar = (ours.result[key] for key in ("cells", "nu", "f_collar"))
    lines.append(contest.line("finflow", cells, nu, f_collar, ours.seconds))
    if not contest.admits(nu, f_collar):
        raise Failed(f"{contest.name}: Nu {nu:.4g} or f {f_collar:.4g} is outside the accuracy asked for")
    measure = f"{contest.name}, to {100 * contest.band:g} %"
    if not bench.peer.is_file() or not shutil.which("simpleFoam"):
        advice = f"to compare, install openfoam and python3-numpy for {bench.peer.name}"
        return Row(measure, f"{ours.seconds:.2f} s; {advice}", verdict="skipped")

    peer = bench.record(f"OpenFOAM, {contest.name}", run_peer(bench, contest))
    answer = peer.result
    cells = answer["cells_air"] + answer["cells_fin"]
    lines.append(contest.line("OpenFOAM", cells, answer["Nu"], answer["f_core"], peer.seconds))
    return speed_up(measure, ours.seconds, peer.seconds, contest.goal)


def against_openfoam(bench: Bench) -> Findings:
    contests = [replace(CONTESTS[0], band=0.03, recipes=(("1",),))] if bench.quick else list(CONTESTS)
    lines: list[list[str]] = []
    rows = [hold(bench, contest, lines) for contest in contests]
    header = ["Case", "Solver", "Cells", "Nu (error)", "f (error)", "In the band", "Seconds"]
    return Findings(rows, [Table("Accuracy and time:", header, lines)])
