"""Traffic on 2 to 16 ranks, a run on many more, and the scaling they suggest."""

from collections.abc import Sequence

from estimate import ASSUMPTIONS, estimate_iteration
from findings import Findings, Row, Table
from processes import Failed, Run
from program import Bench, Settings, accurate, same_answer
from traffic import Traffic, count_traffic, run_on_shared_cores

MANY_RANKS = 144  # enough to leave the temperature's coarse level to hypre
# On 16 ranks it is cut both ways, into blocks with as many columns as a large case leaves each of 1,000.
SQUARE_GRID = "[120, 128, 4]"
CLUSTER_RANKS = (64, 256, 1000)
LARGE_CELLS = 1e8


def traffic_table(counts: Sequence[Traffic]) -> Table:
    lines = [
        [
            " x ".join(map(str, count.grid)) + (", in time" if count.in_time else ""),
            str(count.ranks),
            f"{count.messages:,.0f}",
            f"{count.halo_bytes / 1e6:.2f}",
            f"{count.reductions:.0f}",
        ]
        for count in counts
    ]
    header = ["Grid", "Ranks", "Messages", "MB", "Reductions"]
    return Table("Sent by the busiest rank in one flow iteration or time step:", header, lines)


def estimate_table(standard: Sequence[int], counted: Traffic) -> Table:
    def line(scaling: str, cells: float, ranks: int) -> list[str]:
        factor = (cells / (standard[0] * standard[1] * standard[2])) ** (1 / 3)
        iteration = estimate_iteration([round(factor * count) for count in standard], ranks, counted)
        parts = [f"{1e3 * part:.1f}" for part in (iteration.work, iteration.halos, iteration.coarse_solves)]
        return [scaling, f"{cells / 1e6:.0f}", f"{ranks:,}", *parts, f"{100 * iteration.efficiency:.0f} %"]

    lines = [line("Strong", LARGE_CELLS, ranks) for ranks in CLUSTER_RANKS]
    lines += [line("Weak", LARGE_CELLS * ranks / CLUSTER_RANKS[-1], ranks) for ranks in CLUSTER_RANKS]
    header = ["Scaling", "Million cells", "Ranks", "Work, ms", "Halos, ms", "Coarse solves, ms", "Efficiency"]
    part = "time step" if counted.in_time else "flow iteration"
    return Table(f"An estimate of one {part}, assuming {ASSUMPTIONS}:", header, lines)


def many_ranks_row(many: Run, one: Run) -> Row:
    if many.result["status"] != "converged":
        raise Failed(f"the run on {many.result['ranks']} ranks ended as {many.result['status']}")
    return same_answer(f"Answer on {many.result['ranks']} ranks", many.result, one.result)


def cluster_traffic(bench: Bench) -> Findings:
    small = accurate(0.4 if bench.quick else 0.6)
    square: Settings = small if bench.quick else {**accurate("standard"), "cells": SQUARE_GRID}
    most = 3 if bench.quick else 16
    counts = [count_traffic(bench, accurate("standard"), ranks) for ranks in (2, 4, 16) if not bench.quick]
    counts += [count_traffic(bench, {**square, "time": time}, most) for time in ("steady", "transient")]
    many = run_on_shared_cores(bench, small, 2 if bench.quick else MANY_RANKS)
    row = many_ranks_row(many, bench.timed(small))
    estimates = [
        estimate_table(bench.plan({**accurate("standard"), "time": time})["grid"], counted)
        for time, counted in zip(("steady", "transient"), counts[-2:])
    ]
    return Findings([row], [traffic_table(counts), *estimates])
