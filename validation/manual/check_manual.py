#!/usr/bin/env python3
"""Checks README.md, CREDITS.md and docs/: the length of the pages, their links, and what they cover.

The README must list every page, the manual must name every option, and a page that the code names must exist.

Usage: check_manual.py [PROJECT_FOLDER]. Prints each fault, and exits with status 1 if there is one.
"""

import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit

MAX_WORDS = 2500  # counted as by `wc -w`
GENERATED_PAGE = "docs/validation/results.md"  # may be of any length

CODE_BLOCK = re.compile(r"^ *```.*?^ *```", re.MULTILINE | re.DOTALL)
CODE_SPAN = re.compile(r"`[^`\n]*`")
HEADING = re.compile(r"^#+ +(.*?) *$", re.MULTILINE)
# The target in [text](target), in [label]: target, and in an HTML attribute.
LINK_TARGET = re.compile(r'(?:\]\(|^\[[^\]^]+\]: +|\b(?:src|href)=")([^\s)"]+)')
PAGE_PATH = re.compile(r"\bdocs/[\w/-]+\.md")
# As a C++ string, unless its line offers it to Python alone.
OPTION = re.compile(r'"(?:-\w,)?(--[a-z][a-z-]+)"(?!.*Front::python)')
OPTION_FOLDERS = {"api", "app"}
SOURCE_SUFFIXES = {".cpp", ".hpp", ".py", ".sh", ".toml", ".cmake", ".ipynb"}


def prose(page: Path) -> str:
    """The page with its code blocks blanked out, so that line numbers stay the same."""
    return CODE_BLOCK.sub(lambda block: "\n" * block[0].count("\n"), page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    """The anchors of the headings, as GitHub names them; a repeated heading gets -1, -2 and so on."""
    titles = (re.sub(r"\]\([^)]*\)", "", title).lower() for title in HEADING.findall(prose(page)))
    counts = Counter(re.sub(r"[^\w\- ]", "", title).replace(" ", "-") for title in titles)
    return {f"{name}-{n}" if n else name for name, count in counts.items() for n in range(count)}


def broken_links(page: Path) -> Iterator[tuple[int, str]]:
    """The line number and the problem of each."""
    for number, line in enumerate(prose(page).split("\n"), start=1):
        for link in LINK_TARGET.findall(CODE_SPAN.sub("", line)):
            url = urlsplit(link)
            if url.scheme or url.netloc:
                continue
            target = page.parent / unquote(url.path) if url.path else page
            if not target.exists():
                yield number, f"the link to {link} names no file"
            elif url.fragment and target.suffix == ".md" and unquote(url.fragment) not in anchors(target):
                yield number, f"the link to {link} names no heading"


def sources(root: Path) -> Iterator[Path]:
    """The code and the examples, without build folders and results."""
    code = [folder for folder in root.iterdir() if (folder / "CMakeLists.txt").exists()]
    for folder in sorted({*code, root / "cases", root / "cmake"}):
        yield from (path for path in sorted(folder.rglob("*")) if path.suffix in SOURCE_SUFFIXES)


def gaps(root: Path, pages: list[Path]) -> Iterator[str]:
    listed = PAGE_PATH.findall((root / "README.md").read_text(encoding="utf-8"))
    for page in pages:
        if (name := page.relative_to(root).as_posix()) not in listed:
            yield f"README.md: does not list {name}"
    words = set(re.findall(r"[\w-]+", " ".join(page.read_text(encoding="utf-8") for page in pages)))
    for source in sources(root):
        path, text = source.relative_to(root), source.read_text(encoding="utf-8", errors="replace")
        for name in PAGE_PATH.findall(text):
            if not (root / name).exists():
                yield f"{path}: names {name}, which does not exist"
        if path.parts[0] in OPTION_FOLDERS:
            for option in sorted(set(OPTION.findall(text)) - words):
                yield f"{path}: has the option {option}, which the manual does not name"


def faults(root: Path) -> Iterator[str]:
    pages = sorted((root / "docs").rglob("*.md"))
    yield from gaps(root, pages)
    for page in [root / "README.md", root / "CREDITS.md", root / "CHANGELOG.md", *pages]:
        name = page.relative_to(root).as_posix()
        words = len(page.read_text(encoding="utf-8").split())
        if words > MAX_WORDS and name != GENERATED_PAGE:
            yield f"{name}: has {words} words, and the limit is {MAX_WORDS}; split the page"
        for number, problem in broken_links(page):
            yield f"{name}:{number}: {problem}"


def main() -> int:
    found = list(faults(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[2]))
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
