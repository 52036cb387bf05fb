"""Runs each command that can take long in a child process.

MPI can start only once in a process, ends that process if it fails, and changes its environment and its BLAS
threads. In a child none of this reaches the interpreter, and the command can be interrupted.
"""

from __future__ import annotations

import contextlib
import gc
import os
import signal
import threading
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection, Pipe
from typing import Any, NoReturn

from . import _core
from ._results import Error

Progress = Callable[[dict[str, Any]], object]
Messages = list[tuple[str, Any]]  # each a kind and its contents

# The library serves one thread at a time, and must not be copied into a child in the middle of a call.
_library = threading.RLock()
os.register_at_fork(before=_library.acquire, after_in_parent=_library.release,
                    after_in_child=_library.release)


def _serve(command: str, request: dict[str, Any], caller: Connection) -> None:
    def send(kind: str, contents: Any) -> None:
        if kind != "progress" or request["progress"]:
            with contextlib.suppress(OSError):  # a caller that has gone also counts as a request to stop
                caller.send((kind, contents))

    _core.call(command, request, send, caller.poll)


def _live_as_child(command: str, request: dict[str, Any], caller: Connection, other: Connection) -> NoReturn:
    """Runs none of the parent's finalisers, signal handlers or exit handlers."""
    try:
        gc.disable()
        other.close()
        signal.set_wakeup_fd(-1)
        for number in signal.valid_signals():
            if callable(signal.getsignal(number)) or number == signal.SIGCHLD:
                signal.signal(number, signal.SIG_DFL)
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
        signal.pthread_sigmask(signal.SIG_SETMASK, [])
        _serve(command, request, caller)
        os._exit(0)
    finally:
        os._exit(1)


@contextlib.contextmanager
def _child(command: str, request: dict[str, Any]) -> Iterator[Connection]:
    ours, theirs = Pipe()
    child = 0
    try:
        _core.prepare_to_fork()
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            child = os.fork()
            if child == 0:
                _live_as_child(command, request, theirs, ours)
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        yield ours
    except _WorkerLost:
        ended, child = child, 0
        raise Error(f"the process that ran `{command}` {_cause_of_death(ended)}") from None
    finally:
        ours.close()
        if child:
            with contextlib.suppress(ProcessLookupError, ChildProcessError):  # if SIGCHLD is ignored
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)


def _cause_of_death(child: int) -> str:
    try:
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    except ChildProcessError:
        return "died"
    if code == -signal.SIGKILL:
        return "was killed, perhaps for lack of memory"
    if code < 0:
        return f"died ({signal.strsignal(-code)})"
    return f"ended with status {code}; see standard error"


@contextlib.contextmanager
def _thread(command: str, request: dict[str, Any]) -> Iterator[Connection]:
    """A process in which MPI already runs, as with mpi4py, cannot leave MPI calls to a child."""
    ours, theirs = Pipe()

    def work() -> None:
        with theirs, _library:
            _serve(command, request, theirs)

    worker = threading.Thread(target=work, name="finflow")
    worker.start()
    try:
        yield ours
    finally:
        ours.close()
        worker.join()


class _WorkerLost(Error):
    """The worker ended without an answer."""


def _receive(worker: Connection) -> Any:
    try:
        return worker.recv()
    except (EOFError, OSError):
        raise _WorkerLost("the solver ended without an answer") from None


def _stop_gently(worker: Connection) -> None:
    """Waits until the worker has saved what it needs to resume. A second Ctrl-C ends the wait."""
    with contextlib.suppress(OSError):
        worker.send("stop")
        while os.read(worker.fileno(), 1 << 16):
            pass


def _call_here(command: str, request: dict[str, Any]) -> Messages:
    """For a command that needs no MPI, and takes less time than starting a child would."""
    messages: Messages = []
    with _library:
        _core.call(command, request, lambda kind, contents: messages.append((kind, contents)), lambda: False)
    return messages


def call(command: str, request: dict[str, Any], progress: Progress | None) -> Messages:
    """The worker's notes and warnings, and last its answer or its error."""
    solves = command in ("run", "compare", "sweep") or b"cfd" in request.get("with_", [])
    if command in ("init", "correlate", "rate") and "vary" not in request and not solves:
        return _call_here(command, request)
    can_resume = solves and (command in ("sweep", "optimize") or "output" in request)
    start = _thread if solves and _core.mpi_has_started() else _child
    messages: Messages = []
    with start(command, {**request, "progress": progress is not None}) as worker:
        try:
            while True:
                kind, contents = _receive(worker)
                if kind in ("note", "warning"):
                    messages.append((kind, contents))
                elif kind != "progress":
                    return [*messages, (kind, contents)]
                elif progress is not None:
                    progress(contents)
        except BaseException:
            if can_resume:
                _stop_gently(worker)
            raise
