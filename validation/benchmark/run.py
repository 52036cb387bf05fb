#!/usr/bin/env python3
"""Builds finflow, measures its speed, memory and traffic, and prints them as Markdown tables.

Keep the machine otherwise idle. The exit status is 1 if a run fails or gives a wrong answer;
a missed goal shows in the table only. See docs/method/performance.md.
"""

import argparse
import json
import os
import signal
import sys
import tempfile
from collections.abc import Callable
from dataclasses import asdict
from datetime import datetime, timezone
from pathlib import Path

from cluster import cluster_traffic
from eddies import deep_coil, time_steps
from findings import Findings, Row, verdict_table
from hardware import describe_hardware
from network import across_network
from openfoam import against_openfoam
from openfoam_surfaces import surfaces_against_openfoam
from processes import Failed, Json, Skipped
from program import ROOT, Bench, build_program
from scaling import against_simple, cost_of_surfaces, kernel_bandwidths, overheads, peak_memory
from scaling import time_per_cell, time_per_row, two_cores

TIMED: dict[str, Callable[[Bench], Findings]] = {
    "openfoam": against_openfoam,
    "openfoam-surfaces": surfaces_against_openfoam,
    "simple": against_simple,
    "cells": time_per_cell,
    "rows": time_per_row,
    "surfaces": cost_of_surfaces,
    "cores": two_cores,
    "memory": peak_memory,
    "eddies": deep_coil,
    "steps": time_steps,
    "overheads": overheads,
    "kernels": kernel_bandwidths,
}
MEASURES = {**TIMED, "cluster": cluster_traffic, "network": across_network}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    choices = f"any of {', '.join(MEASURES)}, or all; by default the first {len(TIMED)}"
    parser.add_argument("measures", nargs="*", metavar="MEASURE", help=choices)
    parser.add_argument("--quick", action="store_true", help="tiny grids, only to try the command")
    parser.add_argument(
        "--peer",
        type=Path,
        default=ROOT / "validation/openfoam/fin_tube.py",
        help="the script that solves the case in OpenFOAM (default: %(default)s)",
    )
    parser.add_argument("--program", type=Path, help="measure this finflow, and do not build one")
    parser.add_argument(
        "-o", "--output", type=Path, default=ROOT / "out/benchmark", help="folder (default: %(default)s)"
    )
    arguments = parser.parse_args()
    for name in arguments.measures:
        if name not in (*MEASURES, "all"):
            parser.error(f"unknown measure {name}; give {choices}")
    if arguments.program and not (arguments.program.is_file() and os.access(arguments.program, os.X_OK)):
        parser.error(f"{arguments.program} is not a program")
    arguments.measures = list(MEASURES if "all" in arguments.measures else arguments.measures or TIMED)
    return arguments


def take(name: str, bench: Bench) -> Findings:
    """A failure costs only its own measure."""
    print(f"Measuring: {name}", file=sys.stderr, flush=True)
    try:
        return MEASURES[name](bench)
    except Skipped as reason:
        return Findings([Row(name, str(reason), verdict="skipped")])
    except (Failed, OSError) as failure:
        print(f"error: {name}: {failure}", file=sys.stderr)
        return Findings([Row(name, str(failure).splitlines()[0].split(" from: ")[0], verdict="failed")])


def write_atomically(file: Path, text: str) -> None:
    partial = file.with_name(f"{file.name}.partial")
    partial.write_text(text, encoding="utf-8")
    partial.replace(file)


def publish(folder: Path, conditions: Json, bench: Bench, findings: Findings) -> str:
    """Writes the record and the tables, and returns the tables."""
    title = f"Hardware: {conditions['hardware']}. Load average at the start: {conditions['load']:.1f}."
    if bench.quick:
        title += " Quick mode: the figures and verdicts mean nothing."
    text = "\n".join(table.markdown() for table in [verdict_table(title, findings.rows), *findings.tables])
    record = {**conditions, **asdict(findings), "runs": bench.runs}
    write_atomically(folder / "benchmark.json", json.dumps(record, indent=1) + "\n")
    write_atomically(folder / "benchmark.md", text)
    return text


def main() -> int:
    arguments = parse_arguments()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that it too cleans up
    conditions = {
        "format_version": 1,
        "started": datetime.now(timezone.utc).isoformat(timespec="seconds"),
        "hardware": describe_hardware(),
        "load": os.getloadavg()[0],
        "quick": arguments.quick,
    }
    folder = arguments.output.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    program = arguments.program.resolve() if arguments.program else build_program()
    findings = Findings()
    with tempfile.TemporaryDirectory(prefix="finflow-benchmark-") as scratch:
        bench = Bench(program, Path(scratch), arguments.peer.resolve(), arguments.quick)
        for name in arguments.measures:
            found = take(name, bench)
            findings.rows += found.rows
            findings.tables += found.tables
            text = publish(folder, conditions, bench, findings)
    print(text, end="")
    print(f"The record and the tables are in {folder}", file=sys.stderr)
    return int(any(row.verdict == "failed" for row in findings.rows))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failed, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit("interrupted; the measures that were finished are in the output folder")
