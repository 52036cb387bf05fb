"""What resolved eddies cost."""

from findings import Findings, Goal, judged
from program import ROOT, Bench, Settings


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
