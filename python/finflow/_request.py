"""One call of the library, from the arguments to the result or the exception."""

from __future__ import annotations

import contextlib
import inspect
import itertools
import json
import numbers
import os
import re
import tempfile
import warnings
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from . import _core, _inputs, _worker
from ._results import Error, InputError, Outcome, Result, ResultList, ResultWarning

Function = TypeVar("Function", bound=Callable[..., Any])


def _encoded(name: str, value: Any) -> bytes:
    if not (_inputs.is_path(value) or isinstance(value, numbers.Real)):
        raise TypeError(f"{name} must be a text, a path or a number, not {type(value).__name__}")
    text = os.fspath(value) if _inputs.is_path(value) else str(value)
    encoded: bytes = text.encode(errors="surrogateescape")
    if not encoded or b"\0" in encoded:
        raise InputError(f"{name}: is empty, or holds a null character; give a value")
    return encoded


def _as_options(command: str, members: dict[str, Any]) -> dict[str, list[bytes]]:
    """The words that the program would get for each option."""
    options, request = _core.options(command), {}
    for name, value in members.items():
        is_flag, takes_list, _ = options[name]
        values = ["true"] * bool(value) if is_flag else value if takes_list else [value]
        request[name] = [_encoded(name, one) for one in values]
    return request


def documented(function: Function) -> Function:
    """Adds the program's help for each parameter that the docstring does not explain."""
    text = inspect.cleandoc(function.__doc__ or "")
    options = _core.options(function.__name__)
    for name in inspect.signature(function).parameters:
        if name in options and not re.search(rf"^(\w+, )*{name}(, \w+)*: ", text, re.MULTILINE):
            text += f"\n{name}: {options[name][2][0].lower()}{options[name][2][1:]}."
    function.__doc__ = text
    return function


def _readable(message: bytes, scratch: str) -> str:
    """A dict has no file name and no lines. A table has lines, as its CSV file would."""
    text = message.decode(errors="replace")
    text = text.replace(scratch + os.sep, "") if scratch else text
    text = re.sub(rf"{_inputs.NAME_OF_DICT}\.toml(:\d+)?: ", "", text)
    return re.sub(rf"{_inputs.NAME_OF_DICT}\.csv(?=:)", "table", text)


def _doubts(result: Result | ResultList, told: list[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """The text and the code of each. `told` are those that came during the work."""
    if isinstance(result, Result) and result.get("status", "converged") != "converged":
        reason = result.get("reason") or result.get("advice") or result.summary.partition("\n")[0]
        yield f"`{result.command}` ended as {result['status']}: {reason}", result["status"]
    yield from told
    # `correlate` shows every correlation, in its range or not, and `reduce` flags its rows.
    if result.command not in ("correlate", "reduce"):
        entries: Any = result if isinstance(result, ResultList) else [result]
        for entry in entries:
            codes = [diagnostic["code"] for diagnostic in entry.get("diagnostics") or []]
            yield from zip(entry.get("warnings") or [], itertools.chain(codes, itertools.repeat("")))


def ask(command: str, progress: _worker.Progress | None = None, **members: Any) -> Any:
    """The Result or ResultList. A member that is None is not given."""
    members = {name: value for name, value in members.items() if value is not None}
    folder = ""  # for input that the library can read only from a file
    with contextlib.ExitStack() as cleanup:
        def scratch() -> str:
            nonlocal folder
            folder = folder or cleanup.enter_context(tempfile.TemporaryDirectory(prefix="finflow-"))
            return folder

        if "with_" in members:
            sources = members["with_"]
            several = isinstance(sources, (list, tuple)) and not isinstance(sources, Outcome)
            members["with_"] = [one if _inputs.is_path(one) else _inputs.air_side_file(one, scratch())
                                for one in (sources if several else [sources])]
        if isinstance(members.get("test"), Outcome):
            members["test"] = _inputs.air_side_file(members["test"], scratch())
        if "readings" in members and not _inputs.is_path(members["readings"]):
            path = os.path.join(scratch(), _inputs.NAME_OF_DICT + ".csv")
            with open(path, "w", encoding="utf-8") as file:
                file.write(_inputs.csv_text(members["readings"]))
            members["readings"] = path
        request = _as_options(command, members)
        *messages, (kind, contents) = _worker.call(command, request, progress)
    if kind != "answer":
        error = (InputError if kind == "bad_input" else Error)(_readable(contents[0], folder))
        error.code, error.key = contents[1], contents[2].decode(errors="replace")
        raise error

    status, text, summary, tables, fields = contents
    value = json.loads(_readable(text, folder))
    result: Result | ResultList = ResultList(value) if isinstance(value, list) else Result(value)
    result.command, result.exit_status, result._tables, result._fields = command, status, tables, fields
    result.summary = _readable(summary, folder)
    result.notes = [_readable(note, folder) for sort, note in messages if sort == "note"]
    told = [(_readable(doubt[0], folder), doubt[1]) for sort, doubt in messages if sort == "warning"]
    for doubt, code in dict(_doubts(result, told)).items():
        warning = ResultWarning(doubt)
        warning.code = code
        warnings.warn(warning, stacklevel=3)
    return result
