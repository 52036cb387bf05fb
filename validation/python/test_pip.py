"""`pip install` of the checkout, which goes on from this build."""

import os
import subprocess
import sys

import finflow
from support import CASES, ROOT, InScratchFolder


class Pip(InScratchFolder):
    def test_installs_a_working_package_without_an_index(self) -> None:
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        subprocess.run([sys.executable, "-m", "pip", "--isolated", "install", "--quiet", "--no-index",
                        "--disable-pip-version-check", "--no-cache-dir", "--no-compile", "--target", "site",
                        ROOT],
                       check=True, env=environment)
        coil = str(CASES / "rating/intercooler.toml")
        script = ("import finflow, importlib.metadata as about, importlib.resources as files\n"
                  "assert (files.files('finflow') / 'py.typed').is_file()\n"
                  f"print(about.version('finflow'), finflow.rate({coil!r})['heat_rate_w'])")
        printed = subprocess.check_output([sys.executable, "-W", "ignore", "-c", script], cwd="site",
                                          env=environment, text=True)
        self.assertEqual(printed.split(), [finflow.__version__, str(finflow.rate(coil)["heat_rate_w"])])
