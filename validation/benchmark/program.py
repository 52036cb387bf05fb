"""Builds finflow, and solves variants of the nominal case with it."""

import os
import shutil
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from findings import Row
from hardware import physical_cores
from processes import Failed, Json, Run, Skipped, best_of, execute, mpirun, pinned

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("FINFLOW_BUILD", "build")
NOMINAL_CASE = ROOT / "cases/xie2009/nominal.toml"

Settings = Mapping[str, str | float]


def accurate(resolution: str | float, reynolds: int = 1000) -> Settings:
    """The nominal coil with the default method."""
    return {"method": "accurate", "reynolds": reynolds, "resolution": resolution}


def build_program() -> Path:
    if subprocess.run([ROOT / "run.sh", "--version"], stdout=subprocess.DEVNULL).returncode != 0:
        raise Failed("finflow could not be built")
    return BUILD / "finflow"


def build_target(name: str) -> Path:
    jobs = os.environ.get("FINFLOW_JOBS", str(len(physical_cores())))
    command = ["cmake", "--build", str(BUILD), "--parallel", jobs, "--target", name]
    if subprocess.run(command, stdout=sys.stderr).returncode != 0:
        raise Failed(f"{name} could not be built")
    return BUILD / name


def disagreement(one: Json, other: Json) -> float:
    """The larger of the relative differences in Nu and in f."""
    return max(abs(float(one[key] / other[key]) - 1) for key in ("nu", "f_collar"))


def same_answer(measure: str, parallel: Json, serial: Json, remark: str = "") -> Row:
    """Sharing a case out must not change its answer."""
    tolerated = 1e-5
    difference = disagreement(parallel, serial)
    result = (
        f"Nu and f differ by {difference:.0e}, in {parallel['iterations']} iterations against "
        f"{serial['iterations']}{remark and '; '}{remark}"
    )
    verdict = "met" if difference <= tolerated else "failed"
    return Row(measure, result, must=f"≤ {tolerated:g}", verdict=verdict, figure=difference)


@dataclass
class Bench:
    program: Path
    scratch: Path
    peer: Path
    quick: bool
    cores: list[int] = field(default_factory=physical_cores)
    runs: list[Json] = field(default_factory=list)  # for the record
    _timed: dict[str, Run] = field(default_factory=dict)

    @property
    def repeats(self) -> int:
        return 1 if self.quick else 5

    @property
    def results_folder(self) -> Path:
        return self.scratch / "results"

    def command(self, settings: Settings, threads: int = 1, case: Path = NOMINAL_CASE) -> list[str]:
        overrides = [word for key, value in settings.items() for word in ("--set", f"{key}={value}")]
        options = ["--json", "--threads", str(threads), "-o", str(self.results_folder)]
        return [str(self.program), "run", str(case), *overrides, *options]

    def plan(self, settings: Settings) -> Json:
        return execute([*self.command(settings), "--check"]).result

    def resolution_for(self, cells: float) -> float:
        resolution = 1.0
        for _ in range(2):
            resolution *= (cells / self.plan(accurate(resolution))["cells"]) ** (1 / 3)
        return round(resolution, 3)

    def record(self, label: str, run: Run) -> Run:
        print(f"{run.seconds:8.2f} s  {label}", file=sys.stderr, flush=True)
        self.runs.append(
            {"label": label, "seconds": run.seconds, "peak_bytes": run.peak_bytes, "result": run.result}
        )
        return run

    def once(
        self,
        settings: Settings,
        threads: int = 1,
        ranks: int = 1,
        case: Path = NOMINAL_CASE,
        statuses: tuple[int, ...] = (0,),
    ) -> Run:
        """From the command to its end, with all default outputs."""
        words: Settings = {"case": case.stem, **settings, "threads": threads, "ranks": ranks}
        shutil.rmtree(self.results_folder, ignore_errors=True)
        command = self._pinned_command(self.command(settings, threads, case), threads, ranks)
        run = execute(command, statuses=statuses)
        return self.record(" ".join(f"{key}={value}" for key, value in words.items()), run)

    def timed(self, settings: Settings, case: Path = NOMINAL_CASE) -> Run:
        """The best of several runs on one core. Measures share equal runs."""
        key = f"{case} {settings}"
        if key not in self._timed:
            self._timed[key] = best_of(self.repeats, lambda: self.once(settings, case=case))
        return self._timed[key]

    def _pinned_command(self, command: list[str], threads: int, ranks: int) -> list[str]:
        if threads * ranks > len(self.cores):
            raise Skipped(f"it needs {threads * ranks} cores")
        binding = ["env", "OMP_PROC_BIND=true"] if threads > 1 else []
        shares = [self.cores[rank * threads:][:threads] for rank in range(ranks)]
        commands = [[*pinned(cores), *binding, *command] for cores in shares]
        if ranks == 1:
            return commands[0]
        return mpirun(*[word for own in commands for word in (":", "-n", "1", *own)][1:])
