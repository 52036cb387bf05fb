"""Whatever happens to a command, the interpreter goes on, and is left as it was."""

import multiprocessing
import os
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import finflow
from support import SMALL_CASE, SMALL_STUDY, InScratchFolder, python


def children() -> list[int]:
    parent = f"\nPPid:\t{os.getpid()}\n"
    found = []
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            if parent in status.read_text():
                found.append(int(status.parent.name))
        except OSError:
            continue
    return found


def press_ctrl_c(_: Any = None) -> None:
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)


def nu_at(reynolds: float) -> float:
    return float(finflow.run(SMALL_CASE, reynolds=reynolds)["nu"])


class Interpreter(InScratchFolder):
    def setUp(self) -> None:
        super().setUp()
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it

    def tearDown(self) -> None:
        self.assertEqual(children(), [])

    def test_an_interrupted_run_resumes(self) -> None:
        with self.assertRaises(KeyboardInterrupt):
            finflow.run(SMALL_CASE, resolution=0.6, output="out", progress=press_ctrl_c)
        resumed = finflow.run(SMALL_CASE, resolution=0.6, output="out", restart=True)
        self.assertAlmostEqual(resumed["nu"] / finflow.run(SMALL_CASE, resolution=0.6)["nu"], 1, delta=1e-3)

    def test_an_interrupted_sweep_resumes(self) -> None:
        with self.assertRaises(KeyboardInterrupt):
            finflow.sweep(SMALL_STUDY, progress=press_ctrl_c)
        seen: list[dict[str, Any]] = []
        self.assertEqual(finflow.sweep(SMALL_STUDY, progress=seen.append)["status"], "converged")
        self.assertTrue(seen and all(now["done"] + now["running"] <= now["cases"] <= 4 for now in seen))

    def test_a_command_that_never_asks_whether_to_stop_is_interrupted(self) -> None:
        os.mkfifo("endless.csv")

        def interrupt_the_reader() -> None:
            self.addCleanup(open("endless.csv", "w").close)
            press_ctrl_c()

        helper = threading.Thread(target=interrupt_the_reader)
        with self.assertRaises(KeyboardInterrupt):
            helper.start()
            finflow.fit("endless.csv", "nu")
        helper.join()

    def test_a_killed_solver_is_an_exception(self) -> None:
        def kill(_: Any) -> None:
            for child in children():
                os.kill(child, signal.SIGKILL)

        with self.assertRaisesRegex(finflow.Error, "was killed"):
            finflow.run(SMALL_CASE, resolution=2, progress=kill)

    def test_a_failure_of_mpi_is_an_exception(self) -> None:
        ended = python("import os\nos.environ['OMPI_MCA_pml'] = 'absent'\n"
                       "try: finflow.run(case)\nexcept finflow.Error: print('caught')\n"
                       "del os.environ['OMPI_MCA_pml']\nprint(finflow.run(case)['status'])")
        self.assertEqual((ended.returncode, ended.stdout), (0, "caught\nconverged\n"))

    def test_threads_and_pools_get_the_same_answers_and_the_environment_stays(self) -> None:
        environment = subprocess.check_output(["env"])
        alone = [nu_at(300), nu_at(500)]
        with ThreadPoolExecutor(2) as threads:
            self.assertEqual(list(threads.map(nu_at, [300, 500])), alone)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            self.assertEqual(pool.map(nu_at, [300, 500]), alone)
        self.assertEqual(subprocess.check_output(["env"]), environment)

    def test_works_beside_a_callers_mpi(self) -> None:
        ended = python("import ctypes, os\n"
                       "os.environ.update(OMPI_MCA_ess_singleton_isolated='1', OMPI_MCA_btl='self')\n"
                       "mpi = ctypes.CDLL(finflow._core.__file__)\n"
                       "mpi.MPI_Init_thread(None, None, 3, ctypes.byref(ctypes.c_int()))\n"
                       "try: finflow.run(case, progress=lambda _: 1 / 0)\nexcept ZeroDivisionError: pass\n"
                       "print(finflow.run(case)['nu'])\nmpi.MPI_Finalize()\n"
                       "try: finflow.run(case)\nexcept finflow.Error as error: print(error)")
        self.assertEqual((ended.returncode, ended.stdout.splitlines()),
                         (0, [str(nu_at(400)), "finflow cannot solve after MPI_Finalize [mpi_has_ended]"]),
                         ended.stderr)
