"""Turns Python's values into the texts that the library reads."""

from __future__ import annotations

import csv
import io
import json
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Union

from ._results import InputError, Outcome, Result

Path = Union[str, "os.PathLike[str]"]
Source = Union[Path, Mapping[str, Any]]

# The name under which a dict is read. Relative paths in it start at the current folder.
NAME_OF_DICT = "from-python"


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def _plain(value: Any) -> Any:
    """NumPy's arrays and scalars as Python's own."""
    return value.tolist() if hasattr(value, "tolist") else value


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def _leaves(table: Mapping[str, Any], above: str = "") -> Iterator[tuple[str, Any]]:
    """Each value with its dotted key. None counts as not given."""
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from _leaves(value, f"{above}{name}.")
        elif value is not None:
            yield f"{above}{name}", value


def _toml_pairs(table: Mapping[str, Any], above: str) -> Iterator[str]:
    seen = set()
    for key, value in _leaves(table):
        if key in seen:
            raise InputError(f"{above}{key}: given twice; keep one")
        seen.add(key)
        parts = (part if re.fullmatch(r"[\w-]+", part,
                                      re.ASCII) else _quoted(part) for part in key.split("."))
        yield f"{'.'.join(parts)} = {_toml_value(value, above + key)}"


def _toml_value(value: Any, key: str) -> str:
    value = _plain(value)
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    if is_path(value):
        return _quoted(os.fspath(value))
    if isinstance(value, Mapping):
        return "{" + ", ".join(_toml_pairs(value, key + ".")) + "}"
    if isinstance(value, Iterable) and not isinstance(value, (bytes, set, frozenset)):
        return "[" + ", ".join(_toml_value(item, key) for item in value) + "]"
    raise InputError(f"{key}: cannot be {value!r}; give a number, a text such as \"2 mm\", a list or a dict")


def settings(values: Mapping[str, Any]) -> list[str]:
    """Each as `key=value`, in the way that it would be typed after --set."""
    return [f"{key}={value if isinstance(value, str) else _toml_value(value, key)}"
            for key, value in _leaves(values)]


def document(source: Source, overrides: Mapping[str, Any]) -> dict[str, Any]:
    """The members of a request that give a case, a study or a coil."""
    if isinstance(source, Outcome):
        raise TypeError(f"the input is a result of `{source.command}`; give a path, or a dict like the file")
    if isinstance(source, Mapping):
        text = "\n".join(_toml_pairs(source, "")) + "\n"
        return {"file": NAME_OF_DICT + ".toml", "text": text, "overrides": settings(overrides)}
    if not is_path(source):
        raise TypeError(f"the input must be a path or a dict, not {type(source).__name__}")
    return {"file": source, "overrides": settings(overrides)}


def csv_text(data: Any) -> str:
    """Of a dict of columns, a DataFrame, or a list of dicts. Numbers keep all their digits."""
    if isinstance(data, Result):
        data = data.table
    if hasattr(data, "keys"):
        columns = {name: _plain(data[name]) for name in data.keys()}
    elif isinstance(data, list) and all(isinstance(row, Mapping) for row in data):
        names = dict.fromkeys(name for row in data for name in row)
        columns = {name: [row.get(name) for row in data] for name in names}
    else:
        raise TypeError(f"a table is a path, a dict of columns or a list of dicts, not {type(data).__name__}")
    for name, column in columns.items():
        if isinstance(column, str) or not hasattr(column, "__len__"):
            raise InputError(f"{name}: is one value, and not a column; give a list or an array")
        if len(column) != len(next(iter(columns.values()))):
            raise InputError(f"{name}: differs in length from {next(iter(columns))}; fill gaps with None")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    for row in zip(*columns.values()):
        writer.writerow("; ".join(map(str, cell)) if isinstance(cell, list) else _plain(cell) for cell in row)
    return text.getvalue()


def air_side_file(source: Path | Outcome, scratch: str) -> Path:
    """A name or a file for --with. An earlier result is written to the folder `scratch`."""
    if isinstance(source, (str, os.PathLike)):
        return source
    if not isinstance(source, Outcome) or source.command not in ("run", "fit", "sweep"):
        raise TypeError("a correlation must be a name, a path, or a result of `run`, `fit` or `sweep`")
    if isinstance(source, Result) and "folder" in source:
        return os.path.join(source["folder"], "correlation.json")
    contents: object = source
    if source.command == "fit":
        laws = source if isinstance(source, list) else [source]
        contents = {"format": "finflow-correlation", "format_version": 1, "name": "fit", "fits": laws}
    path = os.path.join(scratch, f"{source.command}-{len(os.listdir(scratch)) + 1}.json")
    with open(path, "w", encoding="utf-8") as file:
        json.dump(contents, file)
    return path
