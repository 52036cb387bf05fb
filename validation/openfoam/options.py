"""The parts of the command line that the scripts share."""

from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path

MEANINGS = dict(
    N="rows",
    Do="tube diameter, without the collar [mm]",
    df="fin thickness [mm]",
    Fp="fin pitch [mm]",
    Pt="transverse pitch [mm]",
    Pl="longitudinal pitch [mm]",
    kf="fin conductivity [W/(m K)]",
    Re="Reynolds number, on the collar and the narrowest section",
    V="face velocity [m/s]",
    Tin="inlet temperature [K]",
    Tw="wall temperature [K]",
    frozen="hold the properties at this temperature [K], at the same mass flow; 0 lets them vary",
    level="factor on the cell count along each axis",
    level_z="a separate level across the gap and along the two extensions; 0 takes --level",
    down="length of the outlet extension, in fin lengths",
    relax="relaxation factor of the velocity",
    tol="allowed relative drift of dp_core and of the heat rate",
    tol_total="the same for dp_total_domain, which follows the slow wake",
    res_tol="largest residual of the flow",
    max_iter="limit on the iterations of the flow",
)


def new_folder(name: str) -> Path:
    if Path(name).exists():
        raise ArgumentTypeError(f"{name} exists already; name a new folder")
    return Path(name)


def add_numbers(parser: ArgumentParser, **defaults: float) -> None:
    for name, default in defaults.items():
        meaning = f"{MEANINGS[name]} (default: {default})"
        parser.add_argument("--" + name.replace("_", "-"), type=type(default), default=default, help=meaning)
