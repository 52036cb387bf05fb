"""The tuned algorithm against textbook SIMPLE, on the nominal case as it is written."""

from findings import Findings, Goal, judged
from program import Bench, Settings, disagreement

SPEED_UP = Goal(15, None, "times")
# Each run stops at a change of 1e-5, and SIMPLE creeps, so it is then further than that from its limit.
DIFFERENCE = Goal(1e-4, 1e-5)


def against_simple(bench: Bench) -> Findings:
    grid: Settings = {"resolution": 0.3} if bench.quick else {}
    tuned = bench.timed({**grid, "algorithm": "tuned"})
    simple = bench.timed({**grid, "algorithm": "simple"})
    ratio = simple.seconds / tuned.seconds
    speed = (
        f"{ratio:.1f} times faster: {tuned.seconds:.2f} s against {simple.seconds:.1f} s, "
        f"{tuned.result['iterations']} iterations against {simple.result['iterations']}"
    )
    difference = disagreement(tuned.result, simple.result)
    return Findings(
        [
            judged("Against textbook SIMPLE", speed, ratio, SPEED_UP),
            judged("Difference from SIMPLE in Nu and f", f"{difference:.1e}", difference, DIFFERENCE),
        ]
    )
