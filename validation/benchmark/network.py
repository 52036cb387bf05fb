"""One case across two hosts that share nothing but a TCP link: two network namespaces, made for the run."""

import contextlib
import json
import os
import shutil
import signal
from collections.abc import Iterator
from pathlib import Path

from findings import Findings
from processes import SHARING_CORES, Failed, Skipped, execute, mpirun
from program import Bench, accurate, same_answer
from traffic import flow_iterations

LINK = "wire"
# From the range kept for examples. The namespaces have no other link, so nothing leaves them.
SUBNET = "192.0.2.0/24"
ADDRESSES = ("192.0.2.1", "192.0.2.2")
LIMIT_S = 120


def remove_host(name: str) -> None:
    for process in execute(["ip", "netns", "pids", name]).output.split():
        with contextlib.suppress(ProcessLookupError):
            os.kill(int(process), signal.SIGKILL)
    execute(["ip", "netns", "delete", name])


@contextlib.contextmanager
def linked_hosts() -> Iterator[tuple[str, str]]:
    near, far = (f"finflow-{os.getpid()}-{end}" for end in ("near", "far"))
    with contextlib.ExitStack() as cleanup:
        for name in near, far:
            execute(["ip", "netns", "add", name])
            cleanup.callback(remove_host, name)
        execute(["ip", "-n", near, "link", "add", LINK, "type", "veth", "peer", "name", LINK, "netns", far])
        for name, address in zip((near, far), ADDRESSES):
            execute(["ip", "-n", name, "address", "add", f"{address}/24", "dev", LINK])
            for device in "lo", LINK:
                execute(["ip", "-n", name, "link", "set", device, "up"])
        yield near, far


def bytes_sent(host: str) -> int:
    links = json.loads(execute(["ip", "-n", host, "-statistics", "-json", "link", "show", LINK]).output)
    return int(links[0]["stats64"]["tx"]["bytes"])


def write_remote_shell(folder: Path, host: str) -> Path:
    """Takes the place of ssh. Without a host name of its own, Open MPI would see one machine."""
    script = folder / "remote-shell"
    script.write_text(
        f'#!/bin/sh\nshift\nexec ip netns exec {host} unshare --uts sh -c "hostname {host}; $*"\n'
    )
    script.chmod(0o700)
    return script


def across_network(bench: Bench) -> Findings:
    if os.geteuid() != 0 or not shutil.which("ip"):
        raise Skipped("network namespaces need root and iproute2")
    grid = accurate(0.4 if bench.quick else "standard")
    serial = bench.timed(grid).result
    with linked_hosts() as (near, far):
        parameters = {
            "plm_rsh_agent": str(write_remote_shell(bench.scratch, far)),
            "orte_tmpdir_base": str(bench.scratch),
            "pml": "ob1",
            "btl": "self,tcp",
            "btl_tcp_if_include": SUBNET,
            "oob_tcp_if_include": SUBNET,
        }
        options = [word for name, value in parameters.items() for word in ("--mca", name, value)]
        launch = mpirun(*SHARING_CORES, *options, "--host", ",".join(ADDRESSES), "-n", "2")
        run = execute(["ip", "netns", "exec", near, *launch, *bench.command(grid)], limit_s=LIMIT_S)
        sent = [bytes_sent(near), bytes_sent(far)]
    parallel = bench.record("two hosts over TCP", run).result
    halos = parallel["bytes_per_iteration"] * flow_iterations(bench)
    if not 0 < halos <= min(sent):
        raise Failed(f"the flow's halos are {halos:.0f} bytes each way, but the link carried {sent}")
    crossed = (
        f"{sent[0] / 1e6:.1f} and {sent[1] / 1e6:.1f} MB crossed the link, of which the flow's halos are "
        f"{halos / 1e6:.1f} MB each way"
    )
    return Findings([same_answer("Answer on two hosts over TCP", parallel, serial, crossed)])
