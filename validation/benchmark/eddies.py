"""What resolved eddies cost."""

import csv
from pathlib import Path

from findings import Findings, Goal, Row, judged
from program import NOMINAL_CASE, ROOT, Bench, Settings

STEPS_PER_SAMPLE = 4  # of history.csv


def step_nanoseconds(bench: Bench, case: Path, settings: Settings, threads: int = 1, ranks: int = 1) -> float:
    """For each cell, and without the start."""
    limits: Settings = {"time": "transient", "max_iterations": 5, "max_steps": 8 if bench.quick else 60}
    cells = bench.once({**settings, **limits}, threads, ranks, case, statuses=(3,)).result["cells"]
    with open(bench.results_folder / "history.csv", newline="") as history:
        seconds = [float(line["seconds"]) for line in csv.DictReader(history) if line["stage"] == "time"]
    return float(1e9 * (seconds[-1] - seconds[0]) / (STEPS_PER_SAMPLE * (len(seconds) - 1) * cells))


def time_steps(bench: Bench) -> Findings:
    """The plain fins have half a million cells, and the louvers a million."""
    louvers = ROOT / "cases/surfaces/louver.toml"
    flow: Settings = {"rows": 2, "reynolds": 3000}
    cells = "[60, 20, 4]" if bench.quick else "[260, 64, 14]"
    plain: Settings = {**flow, "method": "accurate", "cells": cells}
    shares = ((1, 1), (2, 1), (1, 2))
    turns = [
        [step_nanoseconds(bench, NOMINAL_CASE, plain, *share) for share in shares]
        + [step_nanoseconds(bench, louvers, {**flow, "resolution": 0.85})]
        for _ in range(min(bench.repeats, 3))
    ]
    one, threads, ranks, immersed = (min(times) for times in zip(*turns))
    rows = [
        Row("A time step with plain fins", f"{one:.0f} ns a cell"),
        judged("With louvers", f"{immersed:.0f} ns a cell", immersed / one, Goal(1.8, 1.2, "times")),
    ]
    for workers, two in {"threads": threads, "ranks": ranks}.items():
        result = f"{one / two:.2f} times faster"
        rows.append(judged(f"Time steps on 2 {workers}", result, one / two, Goal(1.8, 1.95, "times")))
    return Findings(rows)


def deep_coil(bench: Bench) -> Findings:
    """The paper's coil with twelve rows at Re 6000, to 5 %, against the paper's own case."""
    paper = bench.timed({})
    settings: Settings = {"reynolds": 500, "rows": 2} if bench.quick else {}
    deep = bench.once(settings, case=ROOT / "cases/plain-fin/deep-coil.toml", statuses=(0, 3))
    ratio = deep.seconds / paper.seconds
    result = f"{ratio:.0f} times: {deep.seconds:.0f} s against {paper.seconds:.2f} s"
    figure = ratio if deep.result["accuracy_met"] else None
    if figure is None:
        result += f", but with a bar of {deep.result['nu_uncertainty'] / deep.result['nu']:.0%}"
    memory = f"{deep.peak_bytes / 1e6:.0f} MB for {deep.result['cells']:,} cells"
    per_cell = deep.peak_bytes / deep.result["cells"]
    return Findings(
        [
            judged("Twelve rows in time, over the paper's case", result, figure, Goal(150, 60, "times")),
            judged("Their peak memory", memory, per_cell, Goal(500, 400, "B per cell")),
        ]
    )
