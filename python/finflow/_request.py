"""One call of the library, from the arguments to the result or the exception."""

from __future__ import annotations

import contextlib
import json
import os
import re
import tempfile
import warnings
from collections.abc import Iterator
from typing import Any

from . import _inputs, _worker
from ._errors import Error, InputError, ResultWarning
from ._results import Outcome, Result, ResultList

_TEXTS = ("file", "text", "output", "shard", "name", "response", "power", "form", "break_group", "where",
          "decimal", "test", "re_length", "sheet", "readings", "kind", "units", "overrides", "fix", "with_",
          "vary")
_COUNTS = ("threads", "jobs")
_NUMBERS = ("film_reynolds", "frost_mass", "frost_humidity")


def _for_library(name: str, value: Any) -> Any:
    if name in _COUNTS:
        if not hasattr(value, "__index__") or abs(value) >= 2**31:
            raise InputError(f"{name}: must be a whole number of modest size, but is {value!r}")
        return int(value)
    if name in _NUMBERS:
        return float(value)
    if name not in _TEXTS:
        return bool(value)
    if isinstance(value, list) and name in ("overrides", "fix", "with_"):
        return [_for_library("text", item) for item in value]
    if not _inputs.is_path(value):
        raise TypeError(f"{name} must be a text or a path, not {type(value).__name__}")
    encoded = os.fspath(value).encode(errors="surrogateescape")
    if not encoded or b"\0" in encoded:
        raise InputError(f"{name}: is empty, or holds a null character; give a value")
    return encoded


def _readable(message: bytes, scratch: str) -> str:
    """A dict has no file name and no lines. A table has lines, as its CSV file would."""
    text = message.decode(errors="replace")
    text = text.replace(scratch + os.sep, "") if scratch else text
    text = re.sub(rf"{_inputs.NAME_OF_DICT}\.toml(:\d+)?: ", "", text)
    return re.sub(rf"{_inputs.NAME_OF_DICT}\.csv(?=:)", "table", text)


def _doubts(result: Result | ResultList) -> Iterator[str]:
    if isinstance(result, Result) and result.get("status", "converged") != "converged":
        reason = result.get("reason") or result.get("advice") or result.summary.partition("\n")[0]
        yield f"`{result.command}` ended as {result['status']}: {reason}"
    yield from (note.partition(": ")[2] for note in result.notes if note.startswith(("warning: ", "error: ")))
    # `correlate` shows every correlation, in its range or not, and `reduce` flags its rows.
    if result.command not in ("correlate", "reduce"):
        entries: Any = result if isinstance(result, ResultList) else [result]
        for entry in entries:
            yield from entry.get("warnings") or []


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
        request = {name: _for_library(name, value) for name, value in members.items()}
        kind, contents, notes = _worker.call(command, request, progress)
    if kind != "answer":
        raise (InputError if kind == "bad_input" else Error)(_readable(contents, folder))

    status, text, summary, tables, fields = contents
    value = json.loads(_readable(text, folder))
    result: Result | ResultList = ResultList(value) if isinstance(value, list) else Result(value)
    result.command, result.exit_status, result._tables, result._fields = command, status, tables, fields
    result.summary, result.notes = _readable(summary, folder), [_readable(note, folder) for note in notes]
    for doubt in dict.fromkeys(_doubts(result)):
        warnings.warn(doubt, ResultWarning, stacklevel=3)
    return result
