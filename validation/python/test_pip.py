"""`pip install` of the checkout, which goes on from this build, and the source archive."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import finflow
from support import CASES, ROOT, SMALL_CASE, InScratchFolder

ENVIRONMENT = {name: value for name, value in os.environ.items() if name not in ("PYTHONPATH", "CMAKE_ARGS")}


def pip_install(*words: str | Path, **variables: str) -> subprocess.CompletedProcess[str]:
    options = "--quiet --no-index --disable-pip-version-check --no-cache-dir --no-compile --target site"
    return subprocess.run([sys.executable, "-m", "pip", "--isolated", "install", *options.split(), *words],
                          env={**ENVIRONMENT, **variables}, capture_output=True, text=True)


def printed_with_site(script: str) -> list[str]:
    start = "import site, sys; site.addsitedir('site'); sys.path.sort(key=lambda f: 'packages' in f)\n"
    return subprocess.check_output([sys.executable, "-B", "-W", "ignore", "-c", start + script],
                                   env=ENVIRONMENT, text=True).splitlines()


def unpacked_sdist(tree: Path, folder: str) -> Path:
    os.mkdir(folder)
    script = f"import wheel_backend; wheel_backend.build_sdist({folder!r})"
    subprocess.run([sys.executable, "-B", "-c", script], check=True,
                   env={**ENVIRONMENT, "PYTHONPATH": str(tree / "python/backend")})
    with tarfile.open(f"{folder}/finflow-{finflow.__version__}.tar.gz") as archive:
        archive.extractall(folder)
    return Path(folder, f"finflow-{finflow.__version__}").resolve()


def files_in(tree: Path) -> set[str]:
    return {str(file.relative_to(tree)) for file in tree.rglob("*") if file.is_file()}


class Pip(InScratchFolder):
    def expect_working_package(self, *words: str | Path) -> None:
        installed = pip_install(*words)
        self.assertEqual(installed.returncode, 0, installed.stderr)
        coil = str(CASES / "rating/intercooler.toml")
        printed = printed_with_site(
            "import finflow, importlib.metadata as about, importlib.resources as files, os\n"
            "assert (files.files('finflow') / 'py.typed').is_file()\n"
            f"print(about.version('finflow'), finflow.rate({coil!r})['heat_rate_w'])\n"
            f"os.environ['PETSC_OPTIONS'] = '-log_view :petsc.log'; finflow.run({SMALL_CASE!r})")
        self.assertEqual(printed, [f"{finflow.__version__} {finflow.rate(coil)['heat_rate_w']}"])
        self.assertIn("MultigridSmooth", Path("petsc.log").read_text())

    def test_installs_a_working_package_without_an_index(self) -> None:
        self.expect_working_package(ROOT)

    def test_an_editable_package_is_the_checkouts_own(self) -> None:
        self.expect_working_package("--editable", ROOT)
        printed = printed_with_site("import finflow, os; print(os.path.realpath(finflow.__file__))")
        self.assertEqual(printed, [str(ROOT / "python/finflow/__init__.py")])

    def test_an_sdist_has_every_source_and_no_result_even_outside_git(self) -> None:
        first = unpacked_sdist(ROOT, "first")
        sources = files_in(first)
        self.assertLessEqual({"PKG-INFO", "environment.yml", "cases/cad/dimpled-fin.stl"}, sources)
        if (ROOT / ".git").exists() and shutil.which("git"):
            listed = subprocess.run(["git", "ls-files"], cwd=ROOT, capture_output=True, text=True).stdout
            tracked = {name for name in listed.splitlines() if name[:1] != "." and (ROOT / name).is_file()}
            self.assertEqual(tracked - sources, set())
        for stray in "notes.txt", "cases/out/result.json", "api/example/mine/CMakeCache.txt":
            (first / stray).parent.mkdir(exist_ok=True)
            (first / stray).touch()
        self.assertEqual(files_in(unpacked_sdist(first, "second")), sources)

    def test_a_build_that_fails_shows_no_traceback(self) -> None:
        refused = pip_install(ROOT, FINFLOW_BUILD=os.path.abspath("build"), CXX="/absent/c++")
        self.assertNotEqual(refused.returncode, 0)
        self.assertIn("/absent/c++", refused.stderr)
        self.assertNotIn("Traceback", refused.stderr)
