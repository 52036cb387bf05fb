#!/usr/bin/env python3
"""Checks README.md, CREDITS.md and docs/ for pages that are too long and for broken relative links.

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


def faults(root: Path) -> Iterator[str]:
    for page in [root / "README.md", root / "CREDITS.md", *sorted((root / "docs").rglob("*.md"))]:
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
