"""Conjugate CFD and rating of finned-tube heat exchangers.

Each command of the program is a function. It takes a file or a dict, with keyword arguments in place of
`--set`, and returns what the command prints with `--json`:

    result = finflow.run("case.toml", fin_pitch="2.5 mm", rows=3)
    result["nu"], result["f_fanning"]
    result.fields["temperature"]    # a NumPy array
    print(result.summary)

Results are in SI units. Bad input raises InputError, and doubts about a result are issued as ResultWarning.
"""

from ._commands import compare, correlate, fit, init, optimize, rate, reduce, run, size, sweep
from ._core import version as _version
from ._results import Error, InputError, Result, ResultList, ResultWarning

__version__: str = _version
__all__ = ["Error", "InputError", "Result", "ResultList", "ResultWarning", "compare", "correlate", "fit",
           "init", "optimize", "rate", "reduce", "run", "size", "sweep"]
