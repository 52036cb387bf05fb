#!/usr/bin/python3
"""Fits the constants of finflow-large-tubes to results.csv and deep.csv, and tests them on check.csv.

It needs SciPy. The formulas are explained in docs/method/studies.md, and built into
correlations/sources/large_tubes.cpp.
"""

import csv
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean

from scipy.optimize import least_squares

FIN_PITCHES = (0.00199, 0.00401)  # [m]
# The steady coils are more, but cover less of the range.
STEADY_WEIGHT = 0.7


@dataclass(frozen=True)
class Coil:
    """Lengths are in collar diameters."""

    re: float
    rows: int
    gap: float
    transverse: float
    longitudinal: float
    nu: float
    f_core: float
    f_total: float | None
    in_time: bool


Formula = Callable[[Sequence[float], Coil], float]


def nusselt(c: Sequence[float], x: Coil) -> float:
    developed = c[0] / x.gap * x.longitudinal ** c[1] * (x.re * x.gap**2) ** -c[2]
    entry = c[3] * (x.re / x.longitudinal) ** 0.5 * x.rows ** -c[4]
    laminar = (developed**2 + entry**2) ** 0.5
    turbulent = c[5] * x.re ** c[6] * x.gap**0.25 / x.longitudinal**0.5
    calm = c[7] * x.transverse ** c[8] / (x.re * x.gap ** c[9] * x.rows ** c[10])
    share = (1 - 1 / x.rows) / (1 + calm**5)
    return float(laminar + share * (turbulent - laminar))


def core_friction(c: Sequence[float], x: Coil) -> float:
    developed = c[0] / (x.re * x.gap**2) * (x.transverse / x.longitudinal) ** c[1]
    wakes = c[2] * x.re**-0.25 / (x.gap**0.5 * x.longitudinal)
    return float((developed**2.5 + wakes**2.5) ** 0.4 + c[3] / (x.rows * x.longitudinal))


def regained(c: Sequence[float], x: Coil) -> float:
    """What the air regains outside the fins, less its losses there."""
    return c[0] * x.transverse / (x.rows * x.longitudinal**2)


def shallower_coils(deep: Coil, row_nu: list[float], row_dp: list[float]) -> Iterator[Coil]:
    """A row hardly feels those behind it, but the last one has more drag, and from the sixth on more Nu."""
    exit_dp = row_dp[-1] - fmean(row_dp[3:5])
    for rows in (2, 3, 4, 5, 6, 8, 10):
        nu, dp = row_nu[:rows], row_dp[:rows]
        nu[-1], dp[-1] = (row_nu[-1], row_dp[-1]) if rows >= 6 else (nu[-1], dp[-1] + exit_dp)
        f_core = deep.f_core * fmean(dp) / fmean(row_dp)
        yield replace(deep, rows=rows, nu=deep.nu * fmean(nu) / fmean(row_nu), f_core=f_core, f_total=None)


def read(name: str, with_shallower: bool = False) -> Iterator[Coil]:
    for line in csv.DictReader(Path(__file__).with_name(name).read_text().splitlines()):
        pitch, collar = float(line["fin_pitch_m"]), float(line["collar_diameter_m"])
        if line["status"] != "converged" or not FIN_PITCHES[0] < pitch < FIN_PITCHES[1]:
            continue
        coil = Coil(
            re=float(line["re"]),
            rows=int(line["rows"]),
            gap=(pitch - float(line["fin_thickness_m"])) / collar,
            transverse=float(line["transverse_pitch_m"]) / collar,
            longitudinal=float(line["longitudinal_pitch_m"]) / collar,
            nu=float(line["nu"]),
            f_core=float(line["f_collar"]),
            f_total=float(line["f_collar"]) * float(line["dp_total_pa"]) / float(line["dp_core_pa"]),
            in_time=bool(line.get("time_steps")),
        )
        yield coil
        if with_shallower and coil.in_time:
            by_row = ([float(value) for value in line[key].split(";")] for key in ("row_nu", "row_dp_pa"))
            yield from shallower_coils(coil, *by_row)


def fit(
    figure: str, formula: Formula, guess: list[float], coils: list[Coil], fresh: list[Coil]
) -> list[float]:
    """Prints the constants, rounded as they are published, and the deviations with those."""
    coils = [coil for coil in coils if getattr(coil, figure) is not None]

    def deviation(constants: Sequence[float], coil: Coil) -> float:
        return float(formula(constants, coil) / getattr(coil, figure) - 1)

    def weighted(constants: Sequence[float]) -> list[float]:
        return [deviation(constants, coil) * (1 if coil.in_time else STEADY_WEIGHT) for coil in coils]

    constants = [float(f"{value:.3g}") for value in least_squares(weighted, guess, x_scale=guess).x]
    print(f"{figure}: {constants}")
    steady, in_time = ([coil for coil in coils if coil.in_time == kind] for kind in (False, True))
    for name, some in {"steady": steady, "in time": in_time, "fresh": fresh}.items():
        sizes = [abs(deviation(constants, coil)) for coil in some]
        print(f"  {len(sizes):3} {name:8} mean {fmean(sizes):.1%}, largest {max(sizes):.1%}")
    return constants


def main() -> None:
    coils = [*read("results.csv"), *read("deep.csv", with_shallower=True)]
    fresh = list(read("check.csv"))
    fit("nu", nusselt, [3, 0.4, 0.1, 0.8, 0.4, 0.3, 0.65, 25, 3, 1.7, 0.3], coils, fresh)
    core = fit("f_core", core_friction, [20, 0.3, 3, 0.7], coils, fresh)
    fit("f_total", lambda c, x: core_friction(core, x) - regained(c, x), [0.5], coils, fresh)


if __name__ == "__main__":
    main()
