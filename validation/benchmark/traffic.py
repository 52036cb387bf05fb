"""Counts what the busiest rank sends. Counts do not depend on the machine, so ranks may share cores."""

import csv
import re
from dataclasses import dataclass

from processes import SHARING_CORES, Failed, Run, execute, mpirun
from program import Bench, Settings


@dataclass(frozen=True)
class Traffic:
    """In one flow iteration. A coarse solve counts as one reduction."""

    ranks: int
    grid: list[int]
    messages: float
    halo_bytes: float
    reductions: float


@dataclass(frozen=True)
class CoarseSolve:
    """All that PETSc does in a run, set-up included, shared among the flow's reductions."""

    ranks: int
    layers: int  # cells along z
    messages: float
    reductions: float
    flops: float


def run_on_shared_cores(bench: Bench, settings: Settings, ranks: int) -> Run:
    """With PETSc's log. The run may end at its iteration limit."""
    command = [*mpirun(*SHARING_CORES, "-n", str(ranks)), *bench.command(settings), "-log_view"]
    return bench.record(f"{ranks} ranks sharing cores", execute(command, statuses=(0, 3)))


def flow_iterations(bench: Bench) -> int:
    """Of the latest run."""
    with open(bench.results_folder / "history.csv", newline="") as history:
        return sum(line["stage"] == "flow" for line in csv.DictReader(history))


def count_traffic(bench: Bench, settings: Settings, ranks: int) -> Traffic:
    result = run_on_shared_cores(bench, {**settings, "max_iterations": 3}, ranks).result
    if result["status"] != "not_converged":
        raise Failed(f"the count on {ranks} ranks ended as {result['status']}, not at its iteration limit")
    counts = (result[f"{name}_per_iteration"] for name in ("messages", "bytes", "reductions"))
    return Traffic(ranks, result["grid"], *counts)


def coarse_solve_cost(run: Run, iterations: int) -> CoarseSolve:
    def logged(label: str) -> float:
        """The first figure of a line of PETSc's log, which is the largest among the ranks."""
        found = re.search(rf"^{label}\s+(\S+)", run.log, re.MULTILINE)
        if not found:
            raise Failed(f"PETSc's log has no line {label}")
        return float(found[1])

    solves = run.result["reductions_per_iteration"] * iterations
    costs = (logged(label) / solves for label in ("MPI Msg Count:", "MPI Reductions:", "Flops?:"))
    return CoarseSolve(run.result["ranks"], run.result["grid"][2], *costs)
