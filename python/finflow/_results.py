"""What the functions return, raise and warn of."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Arrays = dict[str, NDArray[Any]]

# The name of a type, and the bytes of the numbers or a list of texts.
Packed = tuple[str, Any]


def _array(packed: Packed) -> NDArray[Any]:
    try:
        import numpy
    except ImportError as error:
        raise ImportError("finflow needs NumPy for fields and tables; install it for this Python") from error
    kind, contents = packed
    if kind == "text":
        return numpy.array([text.decode(errors="replace") for text in contents], dtype=str)
    if kind == "flag":
        return numpy.frombuffer(contents, "float64").astype(bool)
    return numpy.frombuffer(contents, kind)


class Outcome:
    """What a command gives besides its JSON."""

    command: str
    """The name of the function that gave this result."""
    exit_status: int
    """That of the program: 0 if it is done, 3 if it has not converged, and 1 if no coil meets the duty."""
    summary: str
    """What the program prints without `--json`."""
    notes: list[str]
    """What the program prints on standard error, such as the names of the files that it wrote."""
    _tables: dict[str, dict[str, Packed]]
    _fields: dict[str, Packed]

    @cached_property
    def tables(self) -> dict[str, Arrays]:
        """The command's CSV files by name, each as a dict of NumPy columns. A missing number is NaN."""
        return {name: {key: _array(column) for key, column in table.items()}
                for name, table in self._tables.items()}

    @property
    def table(self) -> Arrays:
        """The main one of `tables`, such as the results of a sweep."""
        for name in ("curve", "front", *self._tables):
            if name in self._tables:
                return self.tables[name]
        raise LookupError(f"this result of `{self.command}` has no table")

    @cached_property
    def fields(self) -> Arrays:
        """The cell values of a run as NumPy arrays, indexed [x, y, z], in SI units.

        They are `temperature`, `pressure`, `velocity` (with a last index for its component), `air_fraction`,
        and `region` (0 for air, 1 for fin and 2 for tube). `x`, `y` and `z` are the centres of the cells, and
        `x_faces`, `y_faces` and `z_faces` their edges.
        """
        if not self._fields:
            raise LookupError("this result has no fields; only `run` gives them, for one case that it has "
                              "solved, unless fields=False")
        arrays = {name: _array(packed) for name, packed in self._fields.items()}
        faces = {axis: arrays.pop(f"{axis}_faces") for axis in "xyz"}
        stored_shape = [len(faces[axis]) - 1 for axis in "zyx"]
        for name, values in arrays.items():
            components = [3] if name == "velocity" else []
            arrays[name] = values.reshape(stored_shape + components).swapaxes(0, 2)
        for axis, edges in faces.items():
            arrays[axis] = (edges[:-1] + edges[1:]) / 2
            arrays[f"{axis}_faces"] = edges
        return arrays

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """IPython and Jupyter show the summary."""
        printer.text(self.summary.rstrip())


class Result(Outcome, dict[str, Any]):
    """A dict with the keys that the command prints with `--json`."""

    __module__ = "finflow"


class ResultList(Outcome, list[dict[str, Any]]):
    """A list of dicts, from a command that prints a list with `--json`."""

    __module__ = "finflow"


class Error(RuntimeError):
    """A command failed, for example because the disk is full. The message is that of the program."""

    __module__ = "finflow"
    code = ""
    """Names the kind of error, as in "unknown_key". It is empty if Python itself refused an argument."""
    key = ""
    """The key or the option at fault, if there is one."""


class InputError(Error, ValueError):
    """Something in the input must change. The message names the file, the line, the key and the fix."""

    __module__ = "finflow"


class ResultWarning(UserWarning):
    """A result is missing or in doubt: it has not converged, or a model is used outside its range."""

    __module__ = "finflow"
    code = ""
    """That of the result's diagnostic, or else its status. It is empty for a note that is not stored."""
