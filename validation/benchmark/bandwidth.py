"""The hottest kernels against a memory triad; kernels.cpp counts the bytes."""

from findings import Findings, Goal, judged
from processes import execute, pinned
from program import Bench, build_target

SHARE_OF_TRIAD = Goal(50, 80, "%")


def kernel_bandwidths(bench: Bench) -> Findings:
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
