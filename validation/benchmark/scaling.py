"""How time and memory grow with the cells and the rows, and what else costs or saves time."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from findings import Findings, Goal, Row, Table, judged, speed_up
from processes import Run, best_of, execute, pinned, quickest
from program import ROOT, Bench, Settings, accurate, build_target, disagreement, same_answer

GROWTH_PER_CELL = Goal(1.6, 1, "times")
GROWTH_PER_ROW = Goal(1.5, 1, "times")
COST_OF_A_SURFACE = Goal(2, 1, "times")
ON_TWO = Goal(1.6, 1.9, "times")
MEMORY = Goal(350, 250, "B")
SIDE_BY_SIDE = Goal(1.3, 1.1, "times")
COST_OF_REAL_AIR = Goal(2, 1, "times")
SPEED_UP = Goal(15, None, "times")
# Each run stops at a change of 1e-5, and SIMPLE creeps, so it is then further than that from its limit.
DIFFERENCE = Goal(1e-4, 1e-5)
SHARE_OF_TRIAD = Goal(50, 80, "%")


def grid_of(bench: Bench, millions: float) -> Settings:
    return accurate(bench.resolution_for(millions * (2e4 if bench.quick else 1e6)))


def growth(unit: str, counts: Sequence[int], runs: Sequence[Run], goal: Goal) -> Findings:
    """Judges the dearest of the larger runs against the smallest."""
    costs = [run.seconds / count for count, run in zip(counts, runs)]
    ratio = max(costs[1:]) / costs[0]
    measure = f"Time per {unit}, from {counts[0]:,} to {counts[-1]:,} {unit}s"
    lines = [
        [f"{count:,}", str(run.result["iterations"]), f"{run.seconds:.2f}", f"{cost / costs[0]:.2f}"]
        for count, run, cost in zip(counts, runs, costs)
    ]
    header = [f"{unit.title()}s", "Iterations", "Seconds", f"Relative time per {unit}"]
    return Findings(
        [judged(measure, f"{ratio:.2f} times at most", ratio, goal)],
        [Table(f"Time against {unit}s, at Re 1000:", header, lines)],
    )


def time_per_cell(bench: Bench) -> Findings:
    runs = [bench.timed(grid_of(bench, millions)) for millions in (0.2, 0.5, 1, 2)]
    return growth("cell", [run.result["cells"] for run in runs], runs, GROWTH_PER_CELL)


def time_per_row(bench: Bench) -> Findings:
    rows, grid = ((3, 6), accurate(0.4)) if bench.quick else ((3, 10, 30), accurate("standard"))
    return growth("row", rows, [bench.timed({**grid, "rows": count}) for count in rows], GROWTH_PER_ROW)


def cost_of_surfaces(bench: Bench) -> Findings:
    """Each example against the nominal coil, by the solver's own time, since start-up would hide it."""
    resolution = 0.67 if bench.quick else 1

    def cost(run: Run) -> float:
        return float(run.result["solve_s"] / run.result["cells"])

    plain = cost(bench.timed(accurate(resolution)))
    examples = sorted((ROOT / "cases/surfaces").glob("*.toml"))
    runs = {case.stem: bench.timed({"resolution": resolution}, case=case) for case in examples}
    ratio = max(map(cost, runs.values())) / plain
    lines = [
        [name, f"{run.result['cells']:,}", f"{run.seconds:.2f}", f"{cost(run) / plain:.2f}"]
        for name, run in runs.items()
    ]
    return Findings(
        [judged("Time per cell, other surfaces", f"{ratio:.2f} times at most", ratio, COST_OF_A_SURFACE)],
        [Table("The examples:", ["Case", "Cells", "Seconds", "Relative time per cell"], lines)],
    )


def two_cores(bench: Bench) -> Findings:
    grid = grid_of(bench, 1)
    # The three take turns, so that all meet the same moods of a shared machine.
    shares = ((1, 1), (2, 1), (1, 2))
    turns = [[bench.once(grid, *share) for share in shares] for _ in range(bench.repeats)]
    one, threads, ranks = (quickest(runs) for runs in zip(*turns))
    pairs = {"threads": threads, "ranks": ranks}
    rows = [
        speed_up(f"2 {workers} against 1, {one.result['cells']:,} cells", two.seconds, one.seconds, ON_TWO)
        for workers, two in pairs.items()
    ]
    rows += [same_answer(f"Answer on 2 {workers}", two.result, one.result) for workers, two in pairs.items()]
    return Findings(rows)


def peak_memory(bench: Bench) -> Findings:
    def per_cell(run: Run) -> Row:
        cells = run.result["cells"]
        share = run.peak_bytes / cells
        return judged(f"Peak memory, {cells:,} cells", f"{share:.0f} B per cell", share, MEMORY)

    return Findings([per_cell(bench.timed(grid_of(bench, millions))) for millions in (1, 2)])


def overheads(bench: Bench) -> Findings:
    """The start of the program, variable properties, and two runs that each want every core."""
    smallest = bench.timed({**accurate(0.3, 200), "rows": 1})
    grid: Settings = {"resolution": 0.4 if bench.quick else 1}
    coil = ROOT / "cases/plain-fin/heating-coil.toml"
    alone, variable = (bench.timed({**grid, "properties": kind}, coil) for kind in ("constant", "variable"))

    def with_default_threads(folder: str) -> Run:
        command = bench.command({**grid, "properties": "constant"}, case=coil)
        return execute([*command[: command.index("--threads")], "-o", str(bench.scratch / folder)])

    def slower_of_two() -> Run:
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(with_default_threads, ("first", "second")), key=lambda run: run.seconds)

    def against_alone(measure: str, run: Run, goal: Goal) -> Row:
        ratio = run.seconds / alone.seconds
        result = f"{ratio:.2f} times: {run.seconds:.2f} s against {alone.seconds:.2f} s"
        return judged(measure, result, ratio, goal)

    pair = best_of(bench.repeats, slower_of_two)
    return Findings(
        [
            Row("The smallest case", f"{smallest.seconds:.3f} s", figure=smallest.seconds),
            against_alone("Variable against constant properties", variable, COST_OF_REAL_AIR),
            against_alone("Two default runs at once, against one on one thread", pair, SIDE_BY_SIDE),
        ]
    )


def against_simple(bench: Bench) -> Findings:
    """The tuned algorithm against textbook SIMPLE, on the nominal case as it is written."""
    grid: Settings = {"resolution": 0.3} if bench.quick else {}
    tuned = bench.timed({**grid, "algorithm": "tuned"})
    simple = bench.timed({**grid, "algorithm": "simple"})
    counts = f", {tuned.result['iterations']} iterations against {simple.result['iterations']}"
    difference = disagreement(tuned.result, simple.result)
    return Findings(
        [
            speed_up("Against textbook SIMPLE", tuned.seconds, simple.seconds, SPEED_UP, counts),
            judged("Difference from SIMPLE in Nu and f", f"{difference:.1e}", difference, DIFFERENCE),
        ]
    )


def kernel_bandwidths(bench: Bench) -> Findings:
    """The hottest kernels against a memory triad; kernels.cpp counts the bytes."""
    resolution = bench.resolution_for(2e4 if bench.quick else 2e6)
    command = [*pinned(bench.cores[:1]), str(build_target("finflow_kernels")), str(resolution)]
    measured = bench.record("kernels", execute(command)).result
    triad = measured["triad"]
    findings = Findings()
    for name, bandwidth in measured["kernels"].items():
        share = 100 * bandwidth / triad
        result = f"{share:.0f} %: {bandwidth / 1e9:.1f} GB/s against {triad / 1e9:.1f}"
        findings.rows.append(judged(f"`{name}` against the triad", result, share, SHARE_OF_TRIAD))
    return findings
