"""Counts what the busiest rank sends. Counts do not depend on the machine, so ranks may share cores."""

import csv
from dataclasses import dataclass

from processes import SHARING_CORES, Failed, Run, execute, mpirun
from program import Bench, Settings


@dataclass(frozen=True)
class Traffic:
    """In one flow iteration or time step. A coarse solve counts as one reduction."""

    in_time: bool
    ranks: int
    grid: list[int]
    messages: float
    halo_bytes: float
    reductions: float


def run_on_shared_cores(bench: Bench, settings: Settings, ranks: int) -> Run:
    """The run may end at its iteration limit."""
    command = [*mpirun(*SHARING_CORES, "-n", str(ranks)), *bench.command(settings)]
    return bench.record(f"{ranks} ranks sharing cores", execute(command, statuses=(0, 3)))


def flow_iterations(bench: Bench) -> int:
    """Of the latest run."""
    with open(bench.results_folder / "history.csv", newline="") as history:
        return sum(line["stage"] == "flow" for line in csv.DictReader(history))


def count_traffic(bench: Bench, settings: Settings, ranks: int) -> Traffic:
    in_time = settings.get("time") == "transient"
    limits = {"max_iterations": 3, **({"max_steps": 16} if in_time else {})}
    result = run_on_shared_cores(bench, {**settings, **limits}, ranks).result
    if result["status"] != "not_converged":
        raise Failed(f"the count on {ranks} ranks ended as {result['status']}, not at its iteration limit")
    counts = (result[f"{name}_per_iteration"] for name in ("messages", "bytes", "reductions"))
    return Traffic(in_time, ranks, result["grid"], *counts)
