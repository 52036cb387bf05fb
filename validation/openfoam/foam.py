"""Writes OpenFOAM's dictionaries, reads its binary fields, and runs its programs."""

import json
import os
import re
import subprocess
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
Json = dict[str, Any]

ENVIRONMENT = {"WM_PROJECT_DIR": "/usr/share/openfoam", "FOAM_ETC": "/usr/share/openfoam/etc", **os.environ}
ENVIRONMENT.pop("PWD", None)


def foam_list(items: Iterable[object]) -> str:
    return "(" + " ".join(map(str, items)) + ")"


def put(path: Path, text: str, kind: str = "dictionary") -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"FoamFile {{version 2.0; format ascii; class {kind}; object {path.name};}}\n{text}\n")


def put_binary(path: Path, kind: str, *lists: Array) -> None:
    head = (
        'FoamFile {version 2.0; format binary; arch "LSB;label=32;scalar=64"; '
        f"class {kind}; object {path.name};}}\n"
    )
    path.write_bytes(head.encode() + b"".join(b"%d\n(" % len(a) + a.tobytes() + b")\n" for a in lists))


def put_field(path: Path, dimensions: str, value: float | str, **conditions: str) -> None:
    """A uniform field. Patches named sym* are mirror planes and cyc* periodic. Others have no gradient."""
    body = "".join(f"{patch} {{type {condition};}}\n" for patch, condition in conditions.items())
    put(
        path,
        f"dimensions [{dimensions} 0 0]; internalField uniform {value};\nboundaryField {{\n"
        f'".*" {{type zeroGradient;}}\n"sym.*" {{type symmetryPlane;}}\n{body}"cyc.*" {{type cyclic;}}\n}}',
        "volVectorField" if "(" in str(value) else "volScalarField",
    )


def put_control(case: Path, end: int = 1, write_every: int = 1) -> None:
    put(
        case / "system/controlDict",
        f"startFrom startTime; startTime 0; stopAt endTime; endTime {end}; deltaT 1;\n"
        f"writeControl timeStep; writeInterval {write_every}; purgeWrite 3; writeFormat binary; "
        "writePrecision 12;\nrunTimeModifiable false;",
    )


def put_numerics(
    folder: Path, solution: str = "", correction: str = "corrected", gradient: str = "Gauss linear"
) -> None:
    """Second-order schemes. `correction` is that for cells that are not orthogonal."""
    put(folder / "fvSolution", solution)
    put(
        folder / "fvSchemes",
        f"""ddtSchemes {{default steadyState;}} gradSchemes {{default {gradient};}}
divSchemes {{default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U);
  div(phi,T) bounded Gauss linearUpwind grad(T); div(phi,h) bounded Gauss linearUpwind grad(h);}}
laplacianSchemes {{default Gauss linear {correction};}} snGradSchemes {{default {correction};}}
interpolationSchemes {{default linear;}}""",
    )


def read_lists(path: Path, dtype: DTypeLike = float, width: int = 1, after: str = "}") -> Iterator[Array]:
    """The binary lists of a file that follow the text `after`."""
    raw = path.read_bytes()
    position = raw.index(after.encode())
    while match := re.compile(rb"(\d+)\s*\(").search(raw, position):
        values = np.frombuffer(raw, dtype, int(match[1]) * width, match.end())
        position = match.end() + values.nbytes
        yield values.reshape(-1, width) if width > 1 else values


def read_field(path: Path, part: str = "internalField") -> Array:
    return next(read_lists(path, after=part))


def run(case: Path, *command: str) -> None:
    with open(case / f"log.{command[0]}", "a") as log:
        subprocess.run(command, cwd=case, env=ENVIRONMENT, stdout=log, stderr=log, check=True)


@dataclass(frozen=True)
class Stopping:
    check_every: int  # iterations
    max_iterations: int
    drift: float | tuple[float, ...]  # relative, of each figure over the last quarter of the run
    residual: float


def iterate(
    case: Path, solver: str, figures: Callable[[Path], list[float]], stopping: Stopping
) -> tuple[Path, Json]:
    """Runs the solver until its figures settle. Returns the folder of the last fields, and how it ended."""
    put_control(case, stopping.max_iterations + 1, stopping.check_every)
    history: list[Json] = []
    residuals: dict[str, float] = {}
    start = time.time()

    def ending(done: int) -> Json | None:
        seconds = round(time.time() - start, 2)
        history.append(dict(n=done, s=seconds, values=figures(case / str(done)), res=residuals))
        (case / f"history.{solver}.json").write_text(json.dumps(history))
        tail = np.array([entry["values"] for entry in history[-max(3, len(history) // 4 + 1):]])
        spread = np.ptp(tail, axis=0) / abs(tail[-1])
        if len(history) > 2 and all(spread < stopping.drift) and max(residuals.values()) < stopping.residual:
            status = "converged"
        elif done + stopping.check_every > stopping.max_iterations:
            status = "NOT converged (iteration limit)"
        else:
            return None
        return dict(status=status, iterations=done, spread=list(spread), residuals=residuals, wall_s=seconds)

    with open(case / f"log.{solver}", "w") as log, subprocess.Popen(
        [solver], cwd=case, env=ENVIRONMENT, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        for line in process.stdout or ():
            log.write(line)
            if match := re.search(r"Solving for (\w+), Initial residual = ([^,]+)", line):
                residuals[match[1]] = max(float(match[2]), residuals.get(match[1], 0))
            elif line.startswith("Time = "):
                done = int(line.removeprefix("Time = ")) - 1
                if done and done % stopping.check_every == 0 and (outcome := ending(done)):
                    process.terminate()
                    return case / str(done), outcome
                residuals = {}
    raise SystemExit(f"{solver} failed: see {log.name}")
