"""What the measures find, and its Markdown form."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Goal:
    """Limits on a figure. More is better, unless the aim is below the must."""

    must: float
    aim: float | None
    unit: str = ""

    @property
    def sign(self) -> int:
        return -1 if self.aim is not None and self.aim < self.must else 1

    def verdict(self, figure: float | None) -> str:
        def reaches(limit: float | None) -> bool:
            return figure is not None and limit is not None and self.sign * figure >= self.sign * limit

        return "aim reached" if reaches(self.aim) else "met" if reaches(self.must) else "missed"

    def text(self, limit: float | None) -> str:
        return "" if limit is None else f"{'≥' if self.sign > 0 else '≤'} {limit:g} {self.unit}".strip()


@dataclass(frozen=True)
class Row:
    measure: str
    result: str
    must: str = ""
    aim: str = ""
    verdict: str = ""
    figure: float | None = None


def judged(measure: str, result: str, figure: float | None, goal: Goal) -> Row:
    return Row(measure, result, goal.text(goal.must), goal.text(goal.aim), goal.verdict(figure), figure)


def speed_up(measure: str, seconds: float, against: float, goal: Goal, remark: str = "") -> Row:
    result = f"{against / seconds:.2f} times faster: {seconds:.2f} s against {against:.2f} s{remark}"
    return judged(measure, result, against / seconds, goal)


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    lines: Sequence[Sequence[str]]

    def markdown(self) -> str:
        lines = [self.header, ["---"] * len(self.header), *self.lines]
        return f"{self.title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


@dataclass
class Findings:
    rows: list[Row] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)


def verdict_table(title: str, rows: Iterable[Row]) -> Table:
    lines = [[row.measure, row.result, row.must, row.aim, row.verdict] for row in rows]
    return Table(title, ["Measure", "Result", "Must", "Aim", "Verdict"], lines)
