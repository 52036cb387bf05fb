#!/usr/bin/env python3
"""Installs what `finflow validate -o FOLDER` wrote: the record, the page of results and its plots.

The groups that ran replace those of the same name, and the other groups stay.
"""

from __future__ import annotations

import argparse
import json
import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
RECORD = "correlations/validation_record.json"
PAGE = "docs/validation/results.md"
HEAD = """# Validation results

`validation/record.sh` wrote this page with `finflow validate --full --data DATA --threads 1 --json -o DIR`,
or with `--only` for some groups. Each group names its commit and its machine.
[The cases](cases.md) are described separately.
A reference shown as `--data` comes from the files of measurements, which are not shipped.

{} checks passed, {} failed, and {} were reported without a verdict.

## Verdicts

| Group | Passed | Failed | Reported | Seconds |
| --- | --: | --: | --: | --: |
{verdicts}
## Mean and worst deviations

The mean is that of the absolute deviations.

| Group | Comparison | Points | Mean | Worst |
| --- | --- | --: | --: | --: |
{summary}
## Each group

"""


@dataclass
class Group:
    """A group's parts of the page, as Markdown."""

    verdicts: str
    summary: str
    heading: str
    body: str

    def count(self, column: int) -> int:
        """Of the checks that passed (0), failed (1) or were reported (2)."""
        return int(self.verdicts.split("|")[2 + column])


def split_page(page: str) -> dict[str, Group]:
    tables, *sections = re.split(r"^(?=### )", page, flags=re.MULTILINE)
    groups = {}
    for section in sections:
        heading, _, body = section.partition("\n\n")
        name = heading.split("`")[-2]
        verdicts, *summary = re.findall(rf"^\| `{name}` \|.*\n", tables, re.MULTILINE)
        groups[name] = Group(verdicts, "".join(summary), heading, body.rstrip())
    return groups


def joined_page(groups: list[Group]) -> str:
    head = HEAD.format(
        *(sum(group.count(column) for group in groups) for column in range(3)),
        verdicts="".join(group.verdicts for group in groups),
        summary="".join(group.summary for group in groups),
    )
    return head + "\n".join(f"{group.heading}\n\n{group.body}\n" for group in groups)


def deviations(record: dict[str, Any]) -> dict[tuple[str, str], float | None]:
    """By group and point."""
    return {
        (name, point): deviation
        for name, group in record["groups"].items()
        for points in group["comparisons"].values()
        for point, deviation in points.items()
    }


def install(run: Path, root: Path, commit: str, machine: str, version: str) -> None:
    report = json.loads((run / "validation.json").read_text())
    record = json.loads((root / RECORD).read_text())
    measured = json.loads((run / "validation_record.json").read_text())
    ran = split_page((run / "validation.md").read_text())
    # Losing a point would flatter the others, as when a file of measurements is missing.
    lost = [point for point in deviations(record) if point[0] in ran and point not in deviations(measured)]
    if lost:
        sys.exit(
            f"error: the run in {run} lacks {len(lost)} recorded points, such as {': '.join(lost[0])}; "
            f"give all the measurements, or delete those points from {RECORD}"
        )
    for name, group in measured["groups"].items():
        record["groups"][name] = {"version": group["version"], "commit": commit} | group
    for part in ran.values():
        part.body = f"From {version} at commit `{commit}`, on: {machine}.\n\n{part.body}"
    groups = split_page((root / PAGE).read_text()) | ran
    (root / RECORD).write_text(json.dumps(record, indent=2) + "\n")
    (root / PAGE).write_text(joined_page(list(groups.values())))
    for plot in run.glob("*.svg"):
        shutil.copy(plot, (root / PAGE).parent)
    for check in report["checks"]:
        if check["verdict"] == "fail":
            print("Recorded as failed:", ": ".join(filter(None, map(check.get, ("group", "case", "note")))))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    for argument in ("folder", "commit", "machine", "version"):
        parser.add_argument(argument)
    given = parser.parse_args()
    install(Path(given.folder), ROOT, given.commit, given.machine, given.version)
