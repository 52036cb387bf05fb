#!/usr/bin/env python3
"""Finds the fin that does the job of a given one with the least fan power, on the simulation itself.

    PYTHONPATH=build/python /usr/bin/python3 cases/python/optimise_fin.py

Do not hand `finflow.run` to a general optimiser. That takes many runs, one after another, and keeps none.
`optimize` searches a surrogate, simulates only where that matters, and resumes from out/optimise-fin.
"""

import finflow

FOLDER = "out/optimise-fin"
COIL = {
    "surface": {"rows": 2, "tube_diameter": "9.52 mm", "transverse_pitch": "25.4 mm",
                "longitudinal_pitch": "22 mm", "fin_pitch": "2 mm", "fin_thickness": "0.15 mm",
                "fin_material": "aluminium"},
    "coil": {"tubes_per_row": 20, "tube_length": "1 m"},
    "air": {"face_velocity": "1 m/s", "inlet_temperature": "20 C"},
    "tube": {"temperature": "60 C"},
    "numerics": {"accuracy": "5 %", "time": "steady"},
}
BOUNDS = {"fin_pitch": ["1.5 mm", "3 mm"], "transverse_pitch": ["20 mm", "32 mm"],
          "longitudinal_pitch": ["16 mm", "28 mm"]}


def main() -> None:
    given = finflow.rate(COIL, with_="cfd", output=FOLDER + "/given")
    goal = {"objective": "fan_power", "heat_rate": given["heat_rate_w"], "variables": BOUNDS}
    found = finflow.optimize({**COIL, "optimize": goal}, with_="cfd", output=FOLDER)
    if found["status"] != "converged":
        raise SystemExit(found.summary)

    print(f"After {len(found['simulations'])} simulations:")
    for key in BOUNDS:
        before, after = (1000 * found[design][key + "_m"] for design in ("reference", "optimum"))
        print(f"  {key:20}{before:6.2f} ->{after:6.2f} mm")
    best, reference = found["confirmation"]["optimum"], found["confirmation"]["reference"]
    print(f"Confirmed, it passes {best['heat_rate_w'] / reference['heat_rate_w']:.1%} of the heat, "
          f"for {best['fan_power_w'] / reference['fan_power_w']:.1%} of the fan power.")
    print("The most heat for each fan power:")
    for power, heat in zip(found.table["fan_power_w"], found.table["heat_rate_w"]):
        print(f"  {power:6.2f} W {heat / 1000:6.2f} kW")


if __name__ == "__main__":
    main()
