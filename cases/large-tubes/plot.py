#!/usr/bin/python3
"""Draws finflow-large-tubes beside Xie's and Gray and Webb's laws, and prints a table of their values.

    cases/large-tubes/plot.py build/finflow docs/method/large-tubes.svg

It needs Matplotlib. The coil is the paper's nominal one with six rows. Dots lie outside a law's range.
"""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

CASE = Path(__file__).parents[1] / "xie2009/nominal.toml"
LAWS = {
    "finflow-large-tubes": "finflow",
    "xie-2009": "Xie et al. (2009)",
    "gray-webb-1986": "Gray and Webb (1986)",
}
FIGURES = {"nu": "Nu", "f_fanning": "Fanning f"}
TABULATED = (1000, 3000, 6000, 12000, 24000)
REYNOLDS = sorted({*TABULATED, *(round(1000 * 30 ** (step / 24)) for step in range(25))})


def predictions(program: str, reynolds: int) -> dict[str, Any]:
    command = [program, "correlate", str(CASE), "--json", "--set", "rows=6", "--set", f"reynolds={reynolds}"]
    return {law["name"]: law for law in json.loads(subprocess.check_output(command))}


def main(program: str, picture: str) -> None:
    found = {reynolds: predictions(program, reynolds) for reynolds in REYNOLDS}
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "finflow"})
    sheet, panels = plt.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    for panel, (figure, title) in zip(panels, FIGURES.items()):
        for colour, (law, label) in enumerate(LAWS.items()):
            inside = [re for re in REYNOLDS if found[re][law]["in_range"]]
            for shown, style, name in ((REYNOLDS, ":", None), (inside, "-", label)):
                panel.loglog(shown, [found[re][law][figure] for re in shown], f"C{colour}{style}", label=name)
        panel.set(xlabel="Re", ylabel=title)
        panel.yaxis.set_major_formatter("{x:g}")
        panel.yaxis.set_minor_formatter("{x:g}")
    panels[0].legend()
    sheet.savefig(picture, metadata={"Date": None, "Creator": None})
    for re in TABULATED:
        values = [f"{found[re][law][figure]:#.3g}" for figure in FIGURES for law in LAWS]
        print(f"| {re:,} | {' | '.join(values)} |")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
