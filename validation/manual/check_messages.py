#!/usr/bin/env python3
"""Check report/messages against the source: each code has its words, and each placeholder its value."""

import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CODE = re.compile(r'"(\w+)"_code\b')
TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])\'|[{}()]')


def details_after(text: str, start: int) -> set[str] | None:
    """The names in the braces that follow a code. None if the details are not written out there."""
    if not (opening := re.compile(r"\s*,\s*(?:Record\s*)?(?=\{)").match(text, start)):
        is_made_bare = re.search(r'(\{|Error\(|fail\()[^{}();?]*$', text[max(start - 200, 0):start])
        return set() if is_made_bare and re.compile(r"\s*[)}]").match(text, start) else None
    names, depth, previous = set(), 0, ""
    for token in TOKEN.findall(text, opening.end()):
        if depth == 2 and previous == "{" and token[0] == '"':
            names.add(token[1:-1])
        depth += (token in "{(") - (token in "})")
        previous = token
        if depth == 0:
            break
    return names


def placeholders(words: str | list[str]) -> set[str]:
    return set(re.findall(r"\{(\w+)", "".join(words).replace("{{", "")))


def main() -> int:
    catalogue = tomllib.loads("".join(file.read_text() for file in ROOT.glob("report/messages/*.toml")))
    faults, used = [], set()
    for file in sorted(ROOT.glob("*/**/*.?pp")):
        if file.relative_to(ROOT).parts[0].startswith("build") or "unit" in file.relative_to(ROOT).parts:
            continue
        text = file.read_text()
        for code in CODE.finditer(text):
            used.add(code[1])
            place = f"{file.relative_to(ROOT)}:{text.count(chr(10), 0, code.start()) + 1}: {code[1]}"
            if code[1] not in catalogue:
                faults.append(f"{place} is not in report/messages")
            elif (given := details_after(text, code.end())) is not None:
                missing = placeholders(catalogue[code[1]]) - given
                faults += [f"{place} lacks the value {name}" for name in missing]
    faults += [f"report/messages: {code} is never used" for code in catalogue.keys() - used]
    print("\n".join(faults) or f"{len(catalogue)} messages agree with the source")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
