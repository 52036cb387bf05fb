from collections.abc import Callable
from typing import Any

version: str

def call(
    command: str, request: dict[str, Any], send: Callable[[str, Any], None], must_stop: Callable[[], bool]
) -> None: ...
def mpi_has_started() -> bool: ...
def prepare_to_fork() -> None: ...
