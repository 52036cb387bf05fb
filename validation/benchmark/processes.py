"""Runs one command at a time, and measures its wall time and peak memory."""

import json
import os
import shlex
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Json = dict[str, Any]


class Failed(Exception):
    """A measure could not be taken, or a run gave a wrong answer."""


class Skipped(Exception):
    """This machine lacks something that a measure needs."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int  # resident, of the largest process
    output: str
    log: str

    @property
    def result(self) -> Json:
        parsed: Json = json.loads(self.output)
        return parsed


def execute(
    command: Sequence[str], folder: Path | None = None, limit_s: float = 1800, statuses: Sequence[int] = (0,)
) -> Run:
    """Fails unless the command ends in time, with one of the given exit statuses."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as log:
        start = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=log)
        watchdog = threading.Timer(limit_s, process.terminate)
        watchdog.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - start
            process.returncode = os.waitstatus_to_exitcode(status)
        finally:
            watchdog.cancel()
            process.terminate()  # acts only if the wait was interrupted
            process.wait()
        output.seek(0)
        log.seek(0)
        run = Run(seconds, usage.ru_maxrss * 1024, output.read(), log.read())
    if seconds >= limit_s:
        raise Failed(f"no answer within {limit_s:g} s from: {shlex.join(command)}")
    if process.returncode not in statuses:
        raise Failed(f"exit status {process.returncode} from: {shlex.join(command)}\n{run.log[-2000:]}")
    return run


def quickest(runs: Sequence[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def best_of(repeats: int, attempt: Callable[[], Run]) -> Run:
    """The quickest of several attempts. Long ones vary less, and are repeated less."""
    enough_s = 10
    runs = [attempt()]
    while len(runs) < repeats and sum(run.seconds for run in runs) < enough_s:
        runs.append(attempt())
    return quickest(runs)


def pinned(cores: Sequence[int]) -> list[str]:
    return ["taskset", "--cpu-list", ",".join(map(str, cores))]


def mpirun(*options: str) -> list[str]:
    return ["mpirun", *(["--allow-run-as-root"] if os.geteuid() == 0 else []), "--bind-to", "none", *options]


# For more ranks than cores: a waiting rank gives its core up.
SHARING_CORES = ("--oversubscribe", "--mca", "mpi_yield_when_idle", "1")
