#!/usr/bin/env python3
"""Compares `finflow rate` with the wet fan coils that Tan (2015) measured, and prints a table.

The data are not shipped. They are validation/measured-v6/tan2015_fcu_measured.json in the repository
wangzhichao-jpg/fintube-hx, whose estimates of the row pitch, the louvers and the metals are used here too.
"""

import argparse
import json
import math
import subprocess
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean
from typing import Any

ROW_PITCH_MM = {"pre": 22.0, "post": 12.7}
PRESSURE = 101325.0


def humidity_ratio(dry_bulb: float, wet_bulb: float) -> float:
    """The psychrometer's equation of ASHRAE, with Buck's saturation pressure of moist air; in C."""
    vapour = 1.004 * 611.21 * math.exp((18.678 - wet_bulb / 234.5) * wet_bulb / (257.14 + wet_bulb))
    saturated = 0.621945 * vapour / (PRESSURE - vapour)
    return ((2501 - 2.326 * wet_bulb) * saturated - 1.006 * (dry_bulb - wet_bulb)) / (
        2501 + 1.86 * dry_bulb - 4.186 * wet_bulb)


def enthalpy(dry_bulb: float, humidity: float) -> float:
    """In kJ per kg of dry air."""
    return 1.006 * dry_bulb + humidity * (2501 + 1.86 * dry_bulb)


def coil_file(test: dict[str, Any], coil: dict[str, Any], air_mass_flow: float) -> str:
    return f"""
[surface]
type = "louver"
rows = {coil["rows"]}
tube_diameter = "{coil["tube_od_mm"]} mm"
tube_wall_thickness = "{coil["wall_mm"]} mm"
transverse_pitch = "{coil["height_mm"] / coil["tubes_per_row"]} mm"
longitudinal_pitch = "{ROW_PITCH_MM[test["design"]]} mm"
fins_per_inch = {coil["fpi"]}
fin_thickness = "{coil["fin_t_mm"]} mm"
fin_conductivity = 204
louver_pitch = "2.4 mm"
louver_height = "1.4 mm"
[coil]
tubes_per_row = {coil["tubes_per_row"]}
tube_length = "{test["tube_length_mm"]} mm"
circuits = {test["circuits"]}
tube_conductivity = 390
[air]
mass_flow = {air_mass_flow}
inlet_temperature = "{test["air_in_db_c"]} C"
wet_bulb_temperature = "{test["air_in_wb_c"]} C"
[water]
volume_flow = "{test["water_m3_h"]} m3/h"
inlet_temperature = "{test["water_in_c"]} C"
"""


def deviations(test: dict[str, Any], coil: dict[str, Any], command: list[str]) -> tuple[list[float], bool]:
    """Of the heat rate and the water's pressure drop in %, and of the sensible share; and `in_range`."""
    entering = humidity_ratio(test["air_in_db_c"], test["air_in_wb_c"])
    leaving = humidity_ratio(test["air_out_db_c"], test["air_out_wb_c"])
    total = enthalpy(test["air_in_db_c"], entering) - enthalpy(test["air_out_db_c"], leaving)
    sensible = enthalpy(test["air_in_db_c"], leaving) - enthalpy(test["air_out_db_c"], leaving)
    # The air flow was measured with a dry coil only, so that of the wet test follows from its heat rate.
    air_mass_flow = test["q_air_kw"] / total * (1 + entering)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "coil.toml"
        file.write_text(coil_file(test, coil, air_mass_flow))
        rating = json.loads(subprocess.check_output([*command, file]))
    return [100 * (rating["heat_rate_w"] / (1e3 * test["q_water_kw"]) - 1),
            rating["sensible_heat_w"] / rating["heat_rate_w"] - sensible / total,
            100 * (rating["water_pressure_drop_pa"] / (1e3 * test["dp_water_kpa"]) - 1)], rating["in_range"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="tan2015_fcu_measured.json")
    parser.add_argument("--program", default="finflow")
    parser.add_argument("--set", action="append", default=[], help="passed on to finflow rate")
    options = parser.parse_args()
    data = json.loads(options.data.read_text(encoding="utf-8"))
    command = [options.program, "rate", "--json", *(f"--set={setting}" for setting in options.set)]

    groups: dict[str, list[tuple[list[float], bool]]] = defaultdict(list)
    for test in data["records"]:
        if test["air_out_wb_c"] > test["air_out_db_c"]:  # a misprint
            continue
        coil = data["geometry_tables"][test["design"]]
        groups[f"{coil['tube_od_mm']:g} mm"].append(deviations(test, coil, command))

    print("| Tubes | Tests | In range | Heat rate, % | Sensible share | Water pressure drop, % |")
    print("|---|---|---|---|---|---|")
    for name, tests in groups.items():
        columns = zip(*(figures for figures, _ in tests))
        cells = [f"{mean(column):+.{digits}f} ({min(column):+.{digits}f} to {max(column):+.{digits}f})"
                 for column, digits in zip(columns, (1, 3, 0))]
        print(f"| {name} | {len(tests)} | {sum(inside for _, inside in tests)} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
