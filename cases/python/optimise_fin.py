#!/usr/bin/env python3
"""Finds the fin with the least aluminium that does the job of a given one, by SciPy on the CFD itself.

    PYTHONPATH=build/python /usr/bin/python3 cases/python/optimise_fin.py

The new fin must pass at least the same heat, with no more pressure drop. Both fins are solved at the same
resolution, so most of the grid error cancels. A finer grid then checks the outcome.
"""

import functools
import warnings
from collections.abc import Sequence

import finflow
from scipy.optimize import minimize

CASE = {
    "surface": {"rows": 2, "tube_diameter": "9.52 mm", "transverse_pitch": "25.4 mm",
                "fin_material": "aluminium"},
    "flow": {"face_velocity": "1.5 m/s", "inlet_temperature": "20 C", "wall_temperature": "60 C"},
}
# Each key, with its value in the given fin and its bounds [mm].
VARIABLES = {"fin_pitch": (2.0, 1.2, 3.0), "fin_thickness": (0.15, 0.08, 0.25),
             "longitudinal_pitch": (22.0, 14.0, 28.0)}
GIVEN = (1.0, 1.0, 1.0)  # the search works on ratios to the given fin


def millimetres(ratios: Sequence[float]) -> dict[str, float]:
    return {key: ratio * given for (key, (given, _, _)), ratio in zip(VARIABLES.items(), ratios)}


def metal(ratios: Sequence[float]) -> float:
    """The sheet that is needed for a given face area, as a ratio to that of the given fin."""
    pitch, thickness, depth = ratios
    return thickness * depth / pitch


@functools.cache  # SciPy asks for each constraint in turn, and one run answers both
def heat_and_drop(ratios: tuple[float, ...], resolution: float) -> tuple[float, float]:
    sizes = {key: f"{size} mm" for key, size in millimetres(ratios).items()}
    result = finflow.run(CASE, surface=sizes, resolution=resolution, fields=False)
    if result["status"] != "converged":
        print(f"{sizes} ended as {result['status']}, and counts as unfit")
        return 0.0, 0.0
    return abs(result["heat_per_face_area_w_m2"]), result["dp_total_pa"]


def relative_to_given(ratios: Sequence[float], resolution: float) -> tuple[float, float]:
    heat, drop = heat_and_drop(tuple(ratios), resolution)
    given_heat, given_drop = heat_and_drop(GIVEN, resolution)
    return heat / given_heat, drop / given_drop


def lightest_fin(resolution: float, last_step: float = 0.005) -> list[float]:
    """The grid changes with the fin in small steps, so the search is one that needs no derivatives."""
    def margins(ratios: Sequence[float]) -> list[float]:
        heat, drop = relative_to_given(ratios, resolution)
        bounds = [margin for ratio, (given, least, most) in zip(ratios, VARIABLES.values())
                  for margin in (ratio - least / given, most / given - ratio)]
        return [heat - 1, 1 - drop, *bounds]

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", finflow.ResultWarning)  # those of the final fin are shown by main()
        found = minimize(metal, GIVEN, method="COBYLA", constraints={"type": "ineq", "fun": margins},
                         tol=last_step, options={"rhobeg": 0.15, "catol": 0.005, "maxiter": 80})
    if not found.success:
        raise RuntimeError(found.message)
    return list(found.x)


def main() -> None:
    best = lightest_fin(resolution=0.6)
    runs = heat_and_drop.cache_info().misses
    print(f"After {runs} runs, the fin needs {metal(best):.1%} of the aluminium:")
    for key, size in millimetres(best).items():
        print(f"  {key:20}{VARIABLES[key][0]:6.2f} ->{size:6.2f} mm")
    for resolution in (0.6, 1.3):
        heat, drop = relative_to_given(best, resolution)
        print(f"At resolution {resolution}: {heat:.1%} of the heat and {drop:.1%} of the pressure drop.")


if __name__ == "__main__":
    main()
